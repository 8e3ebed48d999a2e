"""The race of fzndom solve, with real solvers and with scripts that die, hang, lie or stop halfway."""

import contextlib
import json
import os
import re
import signal
import subprocess
import time
import unittest
from pathlib import Path

from support import (CHOICE, EAGER, FZNDOM, KNAPSACK, KNAPSACK_OPTIMUM, PATIENCE, ROOT, Case, flatten,
                     knapsack)

SATISFY = """var 0..1: a :: output_var;
var 0..1: b :: output_var;
var 0..1: c :: output_var;
var 0..99: gain :: output_var;
constraint int_lin_le([4,4,4],[a,b,c],9);
constraint int_lin_eq([5,5,5,-1],[a,b,c,gain],0);
solve satisfy;
"""
MAXIMIZE = SATISFY.replace("satisfy", "maximize gain")
PROOF, NONE, UNKNOWN = "==========\n", "=====UNSATISFIABLE=====\n", "=====UNKNOWN=====\n"

# The two runs wait for each other by files. Each notes its process, and one that it starts.
PRELUDE = """for model; do :; done
await() { until test -e "$1"; do sleep 0.01; done; }
gone() { await "$1"; while test -e "/proc/$(cat "$1")"; do sleep 0.01; done; }
found() { printf 'gain = %s;\\n----------\\n' "$@"; }
hang() { sleep 1000 & echo $! >> children; touch "$side-hangs"; while :; do wait; done; }
if test "$model" = a.fzn; then side=original; else side=filtered; fi
echo "$*" >> $side-arguments; echo $$ > $side.new; mv $side.new $side"""


def solutions(*gains):
    return "".join(f"gain = {gain};\n----------\n" for gain in gains)


def state_of(process):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0]
    return "Z"


class RaceCase(Case):
    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)

    def wait_for(self, *names):
        self.wait_until(lambda: all((self.folder / name).exists() for name in names))

    def processes(self):
        paths = (self.folder / name for name in ("original", "filtered", "children"))
        return [process for path in paths if path.exists() for process in path.read_text().split()]

    def command(self, original, filtered, *flags, model=MAXIMIZE):
        for path in self.folder.iterdir():
            path.unlink()
        self.write("a.fzn", model)
        self.script("solver", f"{PRELUDE}\nif test $side = original; then {original}; else {filtered}; fi")
        return FZNDOM, "solve", "-q", *EAGER, "--", "./solver", *flags, "a.fzn"

    def race(self, *words, status=0, model=MAXIMIZE):
        done = self.call(*self.command(*words, model=model), status=status)
        self.assertEqual({state_of(process) for process in self.processes()}, {"Z"})
        self.assert_no_temporary_files()
        return done


class RealSolvers(RaceCase):
    def against_stalled_original(self, model, *command, name="a.fzn"):
        """The filtered run has to win, since the original never prints."""
        self.write(name, model)
        self.script("solver", 'case "$*" in *" -a "*) exec sleep 1000;; esac; exec "$@"')
        return self.fzndom("solve", *EAGER, "--", "./solver", *command, name).stdout

    def test_the_output_is_that_of_the_solver_alone(self):
        impossible = MAXIMIZE.replace("solve", "constraint int_le(11, gain);\nsolve")
        for model in knapsack(), impossible:
            self.write("a.fzn", model)
            alone = self.call("fzn-gecode", "a.fzn").stdout
            self.assertEqual(self.fzndom("solve", "--", "fzn-gecode", "a.fzn").stdout, alone)
            self.assertEqual(self.against_stalled_original(model, "fzn-gecode"), alone)
        self.assert_no_temporary_files()

    def test_each_solution_is_better_and_the_statistics_are_one_block(self):
        self.compile(KNAPSACK.read_text())
        for flags in [], ["-p", "1"], ["-p", "2"]:
            output = self.fzndom("solve", "--", "fzn-gecode", "-a", "-s", *flags, "model.fzn").stdout
            self.assertEqual(output.count("%%%mzn-stat-end"), 1)
            self.assertRegex(output, r'==========\n(%%%mzn-stat: .*\n)+%%%mzn-stat: domWinner="\w+"\n')
            shown = self.call("minizinc", "--ozn-file", "model.ozn", input=output).stdout
            values = [int(value) for value in re.findall(r"value = (\d+)", shown)]
            self.assertEqual(values, sorted(set(values)))
            self.assertEqual(values[-1], KNAPSACK_OPTIMUM)

    def test_a_satisfy_model_gives_one_solution(self):
        self.write("a.fzn", flatten(CHOICE))
        done = self.fzndom("solve", *EAGER, "--", "fzn-gecode", "a.fzn")
        self.assertRegex(done.stdout, r"\Ax = .*;\n----------\n\Z")

    def test_objectives_however_they_are_written(self):
        hidden = MAXIMIZE.replace("gain :: output_var", "gain")
        models = {
            "hidden": '% var: gain\npredicate p(var int: gain);\n' + hidden,
            "alias": hidden.replace("gain;", "gain;\nvar int: o = gain;", 1).replace("e gain", "e o"),
            "element": "array [1..1] of var 0..99: g;\n" + re.sub(r"(?<!: )gain", "g[1]", hidden),
            "float": "var 0.0..99.0: f;\n" + hidden.replace(
                "solve maximize gain", "constraint int2float(gain,f);\nsolve maximize f"),
            "constant": "var 1..1: k = 1;\n" + hidden.replace("e gain", "e k").replace("0..99", "10..10"),
        }
        for name, model in models.items():
            with self.subTest(name):
                self.write("a.fzn", model)
                done = self.fzndom("solve", *EAGER, "--", "fzn-gecode", "a.fzn")
                self.assertRegex(done.stdout, r"\Aa = \d;\nb = \d;\nc = \d;\n----------\n==========\n\Z")
                self.assertEqual(done.stdout.count("= 1;"), 2)
                self.assertNotIn("warning", done.stderr)

    def test_json(self):
        variables = {name: {"type": "int", "domain": [[0, 1]]} for name in "abc"}
        model = {
            "variables": {"gain": {"type": "int", "domain": [[0, 99]]}, **variables},
            "arrays": {},
            "constraints": [{"id": "int_lin_le", "args": [[4, 4, 4], [*"abc"], 9]},
                            {"id": "int_lin_eq", "args": [[5, 5, 5, -1], [*"abc", "gain"], 0]}],
            "solve": {"method": "maximize", "objective": "gain"},
        }
        solver = ROOT / "tests/e2e/json_solver.py"
        for shown, printed in ([], ""), (["a"], r"a = \d;\n"), (["gain"], "gain = 10;\n"):
            text = json.dumps({**model, "output": shown}, indent=1)
            output = self.against_stalled_original(text, solver, name="a.fzn.json")
            self.assertRegex(output, rf"\A{printed}----------\n{PROOF}\Z")

    def test_the_incumbent_bounds_the_filtered_run(self):
        cases = [(MAXIMIZE, 10, [10]), (MAXIMIZE, 5, [5, 10]),
                 (MAXIMIZE.replace("maximize", "minimize"), 0, [0])]
        for model, incumbent, expected in cases:
            # The filter cannot finish until its summary line fits into this pipe.
            reader, writer = os.pipe()
            os.write(writer, bytes(65536))
            scripts = f"found {incumbent}; hang", 'fzn-gecode -a "$model" | tee log'
            command = self.command(*scripts, "-a", model=model)
            with subprocess.Popen([word for word in command if word != "-q"], cwd=self.folder, env=self.env,
                                  stdout=subprocess.PIPE, stderr=writer, text=True) as process:
                output = process.stdout.readline()
                os.read(reader, 65536)
                output += process.stdout.read()
            os.close(reader)
            os.close(writer)
            self.assertEqual([int(gain) for gain in re.findall(r"gain = (\d+)", output)], expected)
            self.assertTrue(output.endswith("----------\n" + PROOF))
            self.assertEqual(self.read("log").count("----------"), len(expected) - 1)


class Scripts(RaceCase):
    def test_the_first_proof_wins(self):
        wins = 'await {}-hangs; found 10; echo ==========; echo "%%%mzn-stat: side=$side"'
        loses = 'found 5; echo "%%%mzn-stat: side=$side"; hang'
        for side, scripts in (("original", (wins.format("filtered"), loses)),
                              ("filtered", (loses, wins.format("original")))):
            output = self.race(*scripts, "-s").stdout
            self.assertTrue(output.startswith(solutions(10) + PROOF + f"%%%mzn-stat: side={side}\n"), output)
            self.assertTrue(output.endswith(f'domWinner="{side}"\n%%%mzn-stat-end\n'), output)

    def test_only_better_solutions_are_passed_on(self):
        scripts = ("found 3 6; touch first; gone filtered; found 7 9; echo ==========",
                   "await first; found 2 6 8")
        self.assertEqual(self.race(*scripts, "-i").stdout, solutions(3, 6, 8, 9) + PROOF)
        self.assertEqual(self.race(*scripts).stdout, solutions(9) + PROOF)

    def test_a_count_of_solutions_is_kept(self):
        done = self.race("gone filtered; found 1 2", "found 5 10", "-n", "2")
        self.assertEqual(done.stdout, solutions(1, 2))

    def test_without_a_proof_the_better_solution_is_kept(self):
        at_interrupt = "trap 'found 9; echo ==========; exit 0' INT; hang"
        cases = [("await filtered-hangs; found 5", at_interrupt, solutions(9)),
                 ("await filtered-hangs; found 5", "trap '' INT; hang", solutions(5)),
                 ("gone filtered; echo =====UNKNOWN=====", "found 5", solutions(5)),
                 ("gone filtered; echo =====UNKNOWN=====", "echo =====UNKNOWN=====", UNKNOWN)]
        for original, filtered, expected in cases:
            self.assertEqual(self.race(original, filtered).stdout, expected)

    def test_the_original_goes_on_when_the_filtered_run_fails(self):
        failures = ("echo no such constraint >&2; exit 1", "printf 'gain = 9;\\n-----'; kill -9 $$",
                    "echo =====ERROR=====", "echo =====UNSATISFIABLE=====; exit 1")
        for filtered in failures:
            done = self.race("gone filtered; found 5; echo ==========", filtered, "-a")
            self.assertEqual(done.stdout, solutions(5) + PROOF)
            self.assertRegex(done.stderr, r"\A.*warning: the solver failed on the filtered model: .*\n\Z")

    def test_the_filtered_run_goes_on_when_the_original_fails(self):
        done = self.race("await filtered; found 5; echo 'gain = 7;'; kill -9 $$",
                         "gone original; found 10; echo ==========", "-a")
        self.assertEqual(done.stdout, solutions(5, 10) + PROOF)
        self.assertIn("failed on the original model: ended by signal 9", done.stderr)

    def test_when_both_fail_the_status_is_the_originals(self):
        done = self.race("found 5; printf 'gain = 1'; echo why >&2; gone filtered; exit 42", "exit 1",
                         status=42)
        self.assertEqual(done.stdout, solutions(5))
        self.assertEqual(done.stderr.count("why\n"), 1)
        self.race("kill -USR1 $$", "exit 1", status=-signal.SIGUSR1)
        self.assertIn("cannot run ./absent", self.fzndom("solve", "--", "./absent", "a.fzn", status=3).stderr)

    def test_a_solver_that_hangs_after_its_proof(self):
        self.assertEqual(self.race("hang", "found 10; echo ==========; hang").stdout, solutions(10) + PROOF)

    def test_a_contradiction_keeps_the_solution(self):
        late = "await filtered; found 10; touch first; gone filtered"
        cases = [(late, "await first; echo =====UNSATISFIABLE====="),
                 (late, "await first; found 5; echo =========="),
                 ("await filtered-hangs; echo =====UNSATISFIABLE=====", "found 10; hang")]
        for original, filtered in cases:
            done = self.race(original, filtered)
            self.assertEqual(done.stdout, solutions(10))
            self.assertIn("contradict each other", done.stderr)

    def test_the_filtered_run_cannot_say_that_a_satisfy_model_has_no_other_solution(self):
        self.assertEqual(self.race("hang", "found 5; echo ==========", model=SATISFY).stdout, solutions(5))

    def test_an_unknown_flag_for_all_solutions(self):
        done = self.race("gone filtered; found 0 5 5; echo ==========", "found 0 5; echo ==========",
                         model=SATISFY)
        self.assertEqual(done.stdout, solutions(0, 5, 5) + PROOF)

    def test_a_solver_that_refuses_the_added_flag(self):
        done = self.race('test "$1" = -a && { echo usage; echo usage >&2; exit 2; }; found 5', "hang")
        self.assertEqual((done.stdout, done.stderr), (solutions(5), ""))
        self.assertEqual(self.read("original-arguments"), "-a a.fzn\na.fzn\n")
        self.race("found 5", "hang", "--dom-progress-flag", "i")
        self.assertEqual(self.read("original-arguments"), "-i a.fzn\n")

    def test_the_filtered_run_gets_what_is_left_of_the_limit(self):
        self.race("gone filtered; found 5", "true", "-time", "500000", "-p", "1")
        self.assertLess(int(self.read("filtered-arguments").split()[1]), 500000)

    @unittest.skipIf(len(os.sched_getaffinity(0)) == 1, "on one core the runs take turns")
    def test_threads_are_shared_unless_nothing_is_added(self):
        self.race("gone filtered; found 5", "true", "-p", "5")
        threads = [self.read(f"{side}-arguments").split()[1] for side in ("original", "filtered")]
        self.assertIn(threads, (["2", "3"], ["5", "5"]))  # the latter under a quota of one core
        plain = "var 9..9: gain :: output_var;\nsolve maximize gain;\n"
        done = self.race('test "$2" = 5 || hang; found 9', "exit 1", "-p", "5", model=plain)
        self.assertEqual(done.stdout, solutions(9))

    def test_with_one_thread_the_runs_take_turns(self):
        process = self.start(*self.command("hang", "hang", "-p", "1"))
        self.wait_for("original-hangs", "filtered-hangs")
        runs = self.processes()[:2]
        for paused in [True, False], [False, True], [True, False]:
            self.wait_until(lambda: [state_of(run) == "T" for run in runs] == paused)
        process.kill()
        process.communicate()
        self.wait_until(lambda: {state_of(each) for each in self.processes()} == {"Z"})

    def test_a_run_that_was_paused_is_held_to_the_limit(self):
        self.assertEqual(self.race("trap '' INT; hang", "hang", "-p", "1", "-t", "2000").stdout, UNKNOWN)


class Signals(RaceCase):
    def signalled(self, send, number, original, filtered):
        process = self.start(*self.command(original, filtered))
        self.wait_for("original-hangs", "filtered-hangs")
        send(process.pid, number)
        output = process.communicate(timeout=PATIENCE)[0]
        self.wait_until(lambda: {state_of(each) for each in self.processes()} == {"Z"})
        self.assert_no_temporary_files()
        return output, process.returncode

    def test_the_best_solution_is_printed_and_nothing_is_left(self):
        for send in os.kill, os.killpg:
            ended = self.signalled(send, signal.SIGTERM, "found 5; hang", "found 7; hang")
            self.assertEqual(ended, (solutions(7), -signal.SIGTERM))
            self.assertEqual(self.signalled(send, signal.SIGKILL, "hang", "hang"), ("", -signal.SIGKILL))

    def test_a_solver_that_answers_the_signal(self):
        output, status = self.signalled(os.kill, signal.SIGTERM, "trap 'found 8; exit 0' TERM; hang",
                                        "trap 'echo =====UNSATISFIABLE=====; exit 0' TERM; hang")
        self.assertEqual((output, status), (solutions(8), 0))

    def test_a_solver_that_is_slow_to_end_costs_no_solution(self):
        process = self.start(*self.command("trap '' TERM; found 5; hang", "hang"))
        self.wait_for("original-hangs")
        process.terminate()
        self.assertEqual(process.stdout.readline(), "gain = 5;\n")

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.call(*self.command("found 5; hang", "hang", "-a"), stdout=writer, status=-signal.SIGPIPE)
        os.close(writer)
        self.assert_no_temporary_files()

    def test_the_solver_inherits_no_ignored_or_blocked_signal(self):
        show = "grep ^Sig[BI] /proc/self/status"
        done = self.race(f"exec {show}", "hang", model=SATISFY)
        self.assertEqual(done.stdout, self.call(*show.split()).stdout)
