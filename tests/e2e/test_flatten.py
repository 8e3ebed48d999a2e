"""The commands on a MiniZinc model and its data."""

import csv
import os

from support import KNAPSACK, KNAPSACK_OPTIMUM, PHOTO, Case

COLOURS = """include "globals.mzn";
int: n;
array[1..n] of var 1..n: colour;
constraint all_different(colour[1..3]);
solve minimize max(colour);
"""
PICK = """int: n;
array[1..n] of var 0..1: x;
constraint sum(x) <= 2;
constraint symmetry_breaking_constraint(x[1] >= x[2]);
solve maximize sum(i in 1..n)((WEIGHT) * x[i]);
"""


class OneModel(Case):
    def setUp(self):
        super().setUp()
        self.write("colours.mzn", COLOURS)
        self.write("five.dzn", "n = 5;")

    def test_the_output_is_solved_and_shown_by_its_ozn(self):
        self.assertIn("fzndom: added", self.fzndom(KNAPSACK, "-o", "a.fzn", "--ozn", "a.ozn").stderr)
        solved = self.call("fzn-gecode", "a.fzn").stdout
        shown = self.call("minizinc", "--ozn-file", "a.ozn", input=solved).stdout
        self.assertIn(f"value = {KNAPSACK_OPTIMUM}", shown)
        self.assert_no_temporary_files()

    def test_data_in_any_form_gives_the_same_bytes_with_native_globals(self):
        self.write("five.json", '{"n": 5}')
        outputs = {self.fzndom(*words).stdout for words in (
            ["colours.mzn", "five.dzn"], ["five.json", "colours.mzn"], ["-Dn=5", "colours.mzn"])}
        self.assertEqual(len(outputs), 1)
        self.assertIn("constraint all_different_int(", outputs.pop())

    def test_explain_and_diff(self):
        self.assertIn("colour", self.fzndom("explain", "colours.mzn", "five.dzn").stdout)
        self.assertIn("\n+constraint ", self.fzndom("diff", "colours.mzn", "five.dzn").stdout)
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"colours.mzn", "five.dzn"})

    def test_explain_ends_quietly_at_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.assertEqual(self.fzndom("explain", PHOTO, stdout=writer).stderr, "")
        os.close(writer)

    def test_includes(self):
        self.write("lib/size.mzn", "int: n = 2;")
        self.write("a.mzn", 'include "fzndom.mzn"; include "size.mzn"; var 1..n: x;')
        self.assertIn("var 1..2: x", self.fzndom("a.mzn", "-I", "lib").stdout)

    def test_the_solver_of_for_flattens_and_checks(self):
        self.script("other", 'echo "$*" >> calls; exec minizinc $(echo "$*" | sed s/chuffed/gecode/)')
        done = self.fzndom("check", "--for", "chuffed", "--minizinc", "./other", KNAPSACK)
        self.assertRegex(done.stdout, rf"objective +{KNAPSACK_OPTIMUM} +{KNAPSACK_OPTIMUM}\n")
        self.assertTrue(all("--solver chuffed" in call for call in self.read("calls").splitlines()))

    def test_errors_of_minizinc_pass_through(self):
        self.write("bad.mzn", "var 1..3: x;\nconstraint y > 1;\n")
        own = self.call("minizinc", "-c", "-G", "std", "bad.mzn", status=1).stderr
        done = self.fzndom("bad.mzn", "-o", "a.fzn", status=1)
        self.assertEqual(done.stderr, own)
        self.assertFalse((self.folder / "a.fzn").exists())
        self.assertIn("cannot run ./absent", self.fzndom("bad.mzn", "--minizinc=./absent", status=3).stderr)
        self.assertIn("cannot read absent.dzn", self.fzndom("bad.mzn", "absent.dzn", status=3).stderr)
        self.assert_no_temporary_files()

    def test_bad_usage_replaces_nothing(self):
        both = ["colours.mzn", "five.dzn"]
        for words in ([*both, "-o", "./colours.mzn"], [*both, "--ozn", "five.dzn"], [*both, "a.fzn"],
                      [*both, "-o", "a", "--ozn", "a"], ["a.fzn", "-D", "n=1"], ["batch", *both]):
            self.fzndom(*words, status=2)
        self.assertEqual((self.read("colours.mzn"), self.read("five.dzn")), (COLOURS, "n = 5;"))

    def test_check_also_runs_without_the_models_own_symmetry_breaking(self):
        self.write("right.mzn", PICK.replace("WEIGHT", "1"))
        lines = self.fzndom("check", "right.mzn", "five.dzn").stdout.splitlines()
        self.assertEqual(lines[0].split(), ["plain", "fzndom", "bare", "bare+fzndom"])
        self.assertIn(lines[-1].removeprefix("fastest: "), lines[0].split())
        self.assertNotIn("changes the optimum", lines[-2])
        self.write("wrong.mzn", PICK.replace("WEIGHT", "[0, 5, 1, 1, 1][i]"))
        output = self.fzndom("check", "wrong.mzn", "five.dzn").stdout
        self.assertRegex(output, r"objective +5 +5 +6 +6\n(.*\n)*.*changes the optimum.\nfastest: bare")


class Batch(Case):
    def results(self, *words, status=0):
        self.fzndom("batch", *words, "out", status=status)
        with open(self.folder / "out/summary.csv", newline="") as file:
            self.rows = {row["file"]: row for row in csv.DictReader(file)}
        return {name: row["result"] for name, row in self.rows.items()}

    def test_a_folder_is_paired_when_asked(self):
        self.write("in/pick/model.mzn", 'include "part.mzn"; int: n; var 1..n + more: x; solve satisfy;')
        self.write("in/pick/part.mzn", "int: more = 1; % nothing to solve")
        self.write("in/pick/a.dzn", "n = 2;")
        self.write("in/pick/large/a.json", '{"n": 7}')
        self.write("in/pick/bad.dzn", "n = true + [];")
        self.write("in/pick/other/alone.mzn", "var 1..2: y; solve satisfy;")
        self.assertEqual(self.results("in"), {})
        self.assertEqual(self.results("--pair", "in", status=1), {
            "pick/model/a.fzn": "written", "pick/model/bad.fzn": "failed",
            "pick/model/large/a.json.fzn": "written", "pick/other/alone.fzn": "written"})
        self.assertRegex(self.rows["pick/model/bad.fzn"]["message"], "type error.*bad.dzn:1")
        self.assertIn("var 1..8: x", self.read("out/pick/model/large/a.json.fzn"))
        self.assertIn("output", self.read("out/pick/model/a.ozn"))
        (self.folder / "in/pick/bad.dzn").unlink()
        self.write("in/pick/part.mzn", "int: more = 2;")
        self.assertEqual(list(self.results("--pair", "in").values()), ["written", "written", "up-to-date"])

    def test_a_model_and_its_data_files(self):
        self.write("m.mzn", "int: n; int: k; var k..n: x; solve satisfy;")
        for name in "a.dzn", "data/b.dzn", "data/a.dzn":
            self.write(name, "n = 4;")
        self.assertEqual(list(self.results("m.mzn", "a.dzn", "data/b.dzn", "-Dk=2")), ["m/a.fzn", "m/b.fzn"])
        self.assertIn("var 2..4: x", self.read("out/m/b.fzn"))
        self.assertIn("both", self.fzndom("batch", "m.mzn", "a.dzn", "data/a.dzn", "out", status=2).stderr)
