"""The filter and diff."""

import subprocess

from support import BROKEN, CHOICE, CHOICE_SOLUTIONS, EAGER, TINY, Case, flatten, knapsack


class Filter(Case):
    def solutions(self, model):
        return self.call("fzn-gecode", "-a", "-", input=model).stdout.count("----------")

    def test_a_knapsack_gets_additions_and_one_summary_line(self):
        done = self.fzndom(input=knapsack())
        self.assertRegex(done.stderr, r"\Afzndom: added \d+ dominance breaking constraints \([^;\n]*\)\n\Z")
        self.assertGreater(len(done.stdout), len(knapsack()))
        rest = iter(done.stdout.splitlines())
        self.assertTrue(all(line in rest for line in knapsack().splitlines()))

    def test_a_file_and_standard_input_give_the_same(self):
        self.write("a.fzn", knapsack())
        self.assertEqual(self.fzndom("a.fzn").stdout, self.fzndom("-", input=knapsack()).stdout)

    def test_without_mappings_the_output_is_the_input(self):
        done = self.fzndom("--mappings", "none", input=knapsack())
        self.assertEqual(done.stdout, knapsack())
        self.assertRegex(done.stderr, r"\Afzndom: nothing added.*\n\Z")

    def test_the_summary_says_when_solutions_are_lost(self):
        done = self.fzndom(*EAGER, input=flatten(CHOICE))
        self.assertIn("symmetric solutions are lost", done.stderr)
        self.assertIn(self.solutions(done.stdout), range(1, CHOICE_SOLUTIONS))

    def test_strict_loses_no_solution(self):
        done = self.fzndom(*EAGER, "--mode", "strict", input=flatten(CHOICE))
        self.assertNotIn("lost", done.stderr)
        self.assertEqual(self.solutions(done.stdout), CHOICE_SOLUTIONS)

    def test_the_summary_gives_the_reason_for_a_refusal(self):
        model = "var 0..1: x;\nvar 0..1: y;\nsolve :: goal_hierarchy([int_max_goal(x)]) satisfy;\n"
        done = self.fzndom(input=model)
        self.assertEqual(done.stdout, model)
        self.assertRegex(done.stderr, "nothing added: .*goal_hierarchy")

    def test_quiet_and_verbose(self):
        self.assertEqual(self.fzndom("-q", input=TINY).stderr, "")
        self.assertIn("--effort 2", self.fzndom("-v", "--effort=2", input=TINY).stderr)

    def test_bad_input_gives_its_place_and_no_output(self):
        self.write("bad.fzn", BROKEN)
        done = self.fzndom("bad.fzn", status=1)
        self.assertEqual(done.stdout, "")
        self.assertIn("bad.fzn:2:22", done.stderr)

    def test_a_missing_file_is_an_io_failure(self):
        self.assertIn("absent.fzn", self.fzndom("absent.fzn", status=3).stderr)

    def test_bad_usage_points_to_the_help(self):
        done = self.fzndom("batch", "only-one", status=2)
        self.assertEqual(done.stdout, "")
        self.assertIn("fzndom batch --help", done.stderr)

    def test_version(self):
        self.assertRegex(self.fzndom("--version").stdout, r"\Afzndom \d+\.\d+\.\d+\n\Z")


class Diff(Case):
    def setUp(self):
        super().setUp()
        self.write("a model.fzn", knapsack())

    def coloured(self, *words):
        shown = self.on_terminal("stdout", "diff", "a model.fzn", *words, stderr=subprocess.DEVNULL)
        self.assertIn("+constraint", shown)
        return "\033[" in shown

    def test_patch_turns_the_input_into_the_output(self):
        filtered = self.fzndom("a model.fzn").stdout
        self.call("patch", "a model.fzn", input=self.fzndom("diff", "a model.fzn").stdout)
        self.assertNotEqual(filtered, knapsack())
        self.assertEqual(self.read("a model.fzn"), filtered)

    def test_no_additions_give_no_diff(self):
        self.assertEqual(self.fzndom("diff", "--mappings=none", "a model.fzn").stdout, "")

    def test_colour_on_a_terminal_unless_refused(self):
        self.assertTrue(self.coloured())
        self.assertFalse(self.coloured("--color=no"))
        self.env["NO_COLOR"] = "1"
        self.assertFalse(self.coloured())
        self.assertTrue(self.coloured("--color=yes"))

    def test_no_colour_in_a_file_written_from_a_terminal(self):
        self.on_terminal("stdout", "diff", "-q", "a model.fzn", "-o", "a.diff")
        self.assertIn("\n+constraint", self.read("a.diff"))
