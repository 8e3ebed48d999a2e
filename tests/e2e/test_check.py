"""fzndom check, with real solvers and with scripts that give wrong answers."""

import os
import signal

from support import (CHOICE, FZNDOM, KNAPSACK, KNAPSACK_OPTIMUM, NEW_MINIZINC, ROOT, TINY, Case, flatten,
                     flatten_new, knapsack)


class Check(Case):
    def table(self, *words, **arguments):
        lines = self.fzndom("check", *words, **arguments).stdout.splitlines()
        self.assertEqual(lines[0].split(), ["plain", "fzndom"])
        self.assert_no_temporary_files()
        return {name: cells for name, *cells in map(str.split, lines[1:])}

    def assert_knapsack_solved(self, table):
        self.assertEqual(table["status"], ["optimal"] * 2)
        self.assertEqual(table["objective"], [str(KNAPSACK_OPTIMUM)] * 2)

    def compile_new(self, solver, name, *flags):
        self.write(name, flatten_new(KNAPSACK.read_text(), solver, *flags)[0])
        return name

    def test_gecode_finds_the_same_optimum_with_fewer_failures(self):
        table = self.table(input=knapsack())
        self.assert_knapsack_solved(table)
        plain, filtered = map(int, table["failures"])
        self.assertLess(filtered, plain)

    def test_json(self):
        name = self.compile_new("chuffed", "a.fzn.json", "--fzn-format", "json")
        table = self.table(name, "--solver", ROOT / "tests/e2e/json_solver.py")
        self.assert_knapsack_solved(table)
        self.assertLess(int(table["failures"][1]), int(table["failures"][0]))

    def test_highs(self):
        name = self.compile_new("highs", "a.fzn")
        self.assert_knapsack_solved(self.table(name, "--solver", f"{NEW_MINIZINC} --solver highs"))

    def test_objectives_however_they_are_written(self):
        models = {
            "var 2..5: x :: output_var;\nsolve minimize x;": "2",
            "var 2..5: checked_objective; solve maximize checked_objective;": "5",
            "var -4..5: x;\narray [1..1] of var int: a = [x];\nsolve minimize a[1];": "-4",
            "var 1.5..2.5: x;\nconstraint float_eq(x, 1.75);\nsolve minimize x;": "1.75",
            "int: c = 3;\nvar 1..2: x :: output_var;\nsolve minimize c;": "-",
        }
        for model, objective in models.items():
            with self.subTest(model):
                self.assertEqual(self.table(input=model)["objective"], [objective] * 2)

    def test_satisfy_and_unsatisfiable(self):
        self.assertEqual(self.table(input=flatten(CHOICE))["status"], ["satisfied"] * 2)
        impossible = "var 1..2: x;\nconstraint int_le(3, x);\nsolve satisfy;\n"
        self.assertEqual(self.table(input=impossible)["status"], ["unsatisfiable"] * 2)

    def test_a_contradiction_is_shown_and_exits_4(self):
        self.script("a solver", 'test -e ran && echo =====UNSATISFIABLE===== || echo ----------; touch ran')
        table = self.table("--solver", "./a solver", input=TINY, status=4)
        self.assertEqual(table["status"], ["satisfied", "unsatisfiable"])

    def test_the_solver_is_not_read_by_a_shell(self):
        self.script("solver", 'printf "%s\\n" "$@" > arguments')
        self.table("--solver", "./solver $HOME ;x", "--time-limit", "7", input=TINY)
        self.assertEqual(self.read("arguments").split()[:-1], ["$HOME", ";x", "-s", "-t", "7000"])

    def test_a_failing_solver_exits_3(self):
        self.script("solver", "echo licence expired >&2; exit 1")
        for solver, why in ("./solver", "licence expired"), ("./absent", "cannot run ./absent"):
            done = self.fzndom("check", "--solver", solver, input=TINY, status=3)
            self.assertIn(why, done.stderr)
            self.assertEqual(done.stdout, "")
        self.assert_no_temporary_files()

    def test_a_solver_that_ignores_the_limit_is_ended(self):
        self.script("solver", 'test -e ran && exit; touch ran; trap "" TERM; sleep 1000')
        table = self.table("--solver", "./solver", "--time-limit", "1", input=TINY)
        self.assertEqual(table["status"], ["unknown"] * 2)

    def test_an_interrupt_ends_the_solver_and_its_children(self):
        self.write("a.fzn", TINY)
        os.mkfifo(self.folder / "alive")
        self.script("solver", "sleep 1000 > alive; exit")
        process = self.start(FZNDOM, "check", "--solver", "./solver", "a.fzn")
        with open(self.folder / "alive") as alive:
            process.terminate()
            self.assertEqual(alive.read(), "")
        process.communicate()
        self.assertEqual(process.returncode, -signal.SIGTERM)
        self.assert_no_temporary_files()
