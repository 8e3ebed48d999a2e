"""The hints of fzndom.mzn, through real compilers and solvers. tests/unit/test_hints.c has malformed ones."""

import json
import re

from support import NEW_MINIZINC, ROOT, Case

LIBRARY = (ROOT / "share/minizinc/fzndom.mzn").read_text()

MODEL = """
include "fzndom.mzn";
array[0..2, 1..2] of var 1..3: m;
array[2..6] of var 0..3: s;
array[1..3] of var bool: b;
constraint sum(m) + sum(s) + sum(b) <= 17;
var int: f :: output_var;
constraint f = m[0, 1] + 2 * m[1, 2] + 3 * s[4] + s[5] + 4 * b[2];
solve :: int_search(array1d(m) ++ s ++ b, input_order, indomain_max) :: %s maximize f;
"""
OPTIMUM = "f = 25;"

# Each hint with its family, and what the report says of its mapping.
MAPPINGS = [
    ("dom_var_perm([s[2], s[4], s[6]], [s[4], s[6], s[2]])", "var_perm",
     "s[2], s[4], s[6] := s[4], s[6], s[2]"),
    ("dom_var_swap(b[1], b[2])", "var_swap", "swap b[1] <-> b[2]"),
    ("dom_row_swap(m, 0, 2)", "row_swap", "swap m[0,..] <-> m[2,..]"),
    ("dom_col_swap(m, 1, 2)", "col_swap", "swap m[..,1] <-> m[..,2]"),
    ("dom_shift_sub_seq(s, 2, 3, 5)", "shift_sub_seq",
     "s[2], s[3], s[4], s[5], s[6] := s[4], s[5], s[6], s[2], s[3]"),
    ("dom_flip_sub_seq(s, 3, 6)", "flip_sub_seq", "reverse s[3..6]"),
    ("dom_val_perm(m, [1, 2, 3], [2, 3, 1])", "val_perm", "values 1 -> 2, 2 -> 3, 3 -> 1 in m"),
    ("dom_shift_val([s[2], s[3]], 2)", "shift_val", "values v -> v + 2 in s[2], s[3]"),
    ("dom_value_move([s[2], b[2]], [3, 0], [1, 1])", "value_move",
     "s[2], b[2] := 1, true when s[2] = 3 /\\ not b[2]"),
    ("dom_product([dom_val_swap(s, 0, 1), dom_row_swap(m, 0, 1)])", "val_perm",
     "swap m[0,..] <-> m[1,..]; values 0 <-> 1 in s"),
    ("dom_reflect([s[2], s[3]], s[6])", "reflect", "s[2] := s[6] - s[2]; s[3] := s[6] - s[3]"),
    ("dom_var_perm([s[2], s[3]], [s[6] - s[3], 0])", "var_perm", "s[2] := s[6] - s[3]; s[3] := 0"),
    ("dom_shift_sub_seq(s, 5, 5, 3)", "shift_sub_seq",
     "s[3], s[4], s[5] := s[5], s[3], s[4]"),
]
ALL = f"dom_hints([{', '.join(hint for hint, _, _ in MAPPINGS)}])"

MISFITS = """dom_hints([
    dom_row_swap(m, 0, 3), dom_col_swap(m, 0, 1), dom_flip_sub_seq(s, 1, 4), dom_flip_sub_seq(s, 5, 3),
    dom_shift_sub_seq(s, 3, 5, 5), dom_shift_sub_seq(s, 4, 2, 3), dom_var_perm(m, s), dom_var_swap(f, 3),
    dom_val_perm(s, [1], [2, 3]), dom_value_move(s, [1], [2]), dom_order(s, [true]), dom_product([]),
    dom_product([dom_order(s)]), dom_shift_val(s, 1000000000), dom_hints([indomain_min])])"""


class Hints(Case):
    def prepare(self, hints):
        self.write("fzndom.mzn", LIBRARY)
        self.write("model.mzn", MODEL % hints)

    def report(self, name, *options):
        self.fzndom(name, "-o", f"out-{name}", "--report", "report.json", *options)
        return json.loads(self.read("report.json"))

    def compiled(self, hints, *options):
        self.prepare(hints)
        self.call("minizinc", "-c", "--solver", "gecode", "model.mzn")
        return self.report("model.fzn", *options)

    def assert_optimal(self, printed):
        self.assertIn("==========", printed)
        self.assertEqual(re.findall(r"f = \d+;", printed)[-1], OPTIMUM)

    def assert_hints_come_first(self, report):
        for family in {family for _, family, _ in MAPPINGS}:
            expected = [words for _, own, words in MAPPINGS if own == family]
            posted = [each["mapping"] for each in report["constraints"] if each["family"] == family]
            self.assertEqual(posted[:len(expected)], expected)

    def test_each_hint_is_posted_first_in_its_family(self):
        self.assert_hints_come_first(self.compiled(ALL))
        for name in "model.fzn", "out-model.fzn":
            solved = self.call("fzn-gecode", name)
            self.assert_optimal(solved.stdout)
            self.assertEqual(solved.stderr, "")

    def test_the_new_minizinc_in_both_formats_and_its_solvers(self):
        self.prepare(ALL)
        compile_for = "-c", "model.mzn", "--solver"
        self.call(NEW_MINIZINC, *compile_for, "chuffed", "--fzn", "model.fzn", "--ozn", "model.ozn", "--then",
                  *compile_for, "chuffed", "--fzn-format", "json", "--fzn", "model.json", "--then",
                  *compile_for, "highs", "--fzn", "linear.fzn")
        self.assert_hints_come_first(self.report("model.fzn"))
        self.assert_hints_come_first(self.report("model.json"))
        self.report("linear.fzn")
        solved = self.call(NEW_MINIZINC, "--solver", "chuffed", "model.mzn", "--then", "--solver", "chuffed",
                           "out-model.fzn", "--then", "--solver", "highs", "out-linear.fzn")
        for printed in solved.stdout.split("\f"):
            self.assert_optimal(printed)

    def test_a_hint_needs_its_families(self):
        posted = [each["mapping"] for each in self.compiled(ALL, "--mappings", "val_perm")["constraints"]]
        found = [hint for hint, _, words in MAPPINGS if words in posted]
        self.assertEqual(found, ["dom_val_perm(m, [1, 2, 3], [2, 3, 1])"])

    def test_hints_that_do_not_fit_change_nothing(self):
        self.assertEqual(self.compiled(MISFITS)["summary"], self.compiled("dom_hints([])")["summary"])
        self.compiled(MISFITS)
        self.assert_optimal(self.call("fzn-gecode", "out-model.fzn").stdout)

    def test_the_order(self):
        hints = """dom_hints([dom_tie_break([2 * s[2] - s[3], s[2] * s[3]]), dom_order([b[3], b[1]]),
                              dom_order([s[6], s[5]], [true, false])])"""
        order = [(level["kind"], level["better"], level["text"]) for level in self.compiled(hints)["order"]]
        self.assertEqual(order[1:5], [
            ("sum", "smaller", "2*s[2] - s[3]"), ("decisions", "smaller", "b[3], b[1]"),
            ("decisions", "larger", "s[6]"), ("decisions", "smaller", "s[5]")])
        self.assert_optimal(self.call("fzn-gecode", "out-model.fzn").stdout)

    def test_a_registered_solver_finds_the_library(self):
        self.call("install", "-D", self.env["FZNDOM"], "prefix/bin/fzndom")
        self.write("prefix/share/fzndom/fzndom.mzn", LIBRARY)
        self.write("model.mzn", MODEL % ALL)
        self.call("prefix/bin/fzndom", "register", "gecode")
        self.assert_optimal(self.call("minizinc", "--solver", "gecode-dom", "model.mzn").stdout)
