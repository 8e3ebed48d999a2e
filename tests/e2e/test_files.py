"""Files as people have them: each gives the same constraints as the clean file."""

import json
import re

from json_solver import written
from support import EAGER, KNAPSACK, PHOTO, Case, flatten_new

CLEAN = """% café
array [1..4] of int: weight = [7,4,3,5];
var 0..1: a;
var 0..1: b;
var 0..1: c;
var 0..1: d;
var 0..19: gain :: output_var :: is_defined_var;
array [1..4] of var int: x = [a,b,c,d];
constraint int_lin_le(weight,x,12) :: mzn_constraint_name("é");
constraint int_lin_eq([5,6,6,2,-1],[a,b,c,d,gain],0) :: defines_var(gain);
solve :: int_search(x,input_order,indomain_max,complete) maximize gain;
"""
COMMENT, WEIGHT, *VARIABLES, CAPACITY, GAIN, SOLVE = CLEAN.splitlines(keepends=True)

WRITTEN_OTHERWISE = {
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "no final newline": CLEAN.rstrip(),
    "one line": CLEAN.removeprefix(COMMENT).replace("\n", " "),
    "tabs": CLEAN.replace(" ", "\t"),
    "constants among the variables": "".join([*VARIABLES, WEIGHT, CAPACITY, GAIN, SOLVE]),
    "array elements as arguments": CLEAN.replace("[a,b,c,d,gain]", "[x[1],x[2],x[3],x[4],gain]"),
    "annotated parameter": CLEAN.replace("weight =", "weight :: var_is_introduced ="),
    "named constants": "int: five = 5;\n" + CLEAN.replace("[5,6", "[five,6"),
}
# Gecode reads none of these.
OUT_OF_STANDARD = {
    "items in any order": "".join([SOLVE, CAPACITY, *VARIABLES, GAIN, WEIGHT]),
    "defines_var of an absent variable": CLEAN.replace("x,12)", "x,12) :: defines_var(gain)"),
    "mzn_path after a right side": CLEAN.replace("[a,b,c,d];", '[a,b,c,d] :: mzn_path("m.mzn|1");'),
    "type variables in a predicate": "predicate p(array [$$1] of var $$2: x);\n" + CLEAN,
}
ENCODINGS = "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"
OLD = """array [1..4] of int: weight = [7,4,3,5];
array [1..4] of var 0..1: x;
var 0..19: gain :: output_var :: is_defined_var;
""" + CAPACITY + GAIN.replace("a,b,c,d", "x[1],x[2],x[3],x[4]") + SOLVE


class Files(Case):
    def filter(self, text, encoding="utf-8", options=()):
        (self.folder / "in.fzn").write_bytes(text.encode(encoding))
        report = self.report(*EAGER, *options, "in.fzn", "-o", "out.fzn")
        self.assertGreater(report["summary"]["posted"], 0)
        return [each["db"] for each in report["constraints"]]

    def assert_solved(self):
        self.assertIn("gain = 14;\n----------\n==========", self.call("fzn-gecode", "out.fzn").stdout)

    def test_other_ways_to_write_it(self):
        expected = self.filter(CLEAN)
        for name, text in {**WRITTEN_OTHERWISE, **OUT_OF_STANDARD}.items():
            with self.subTest(name):
                self.assertEqual(self.filter(text), expected)
                if name in WRITTEN_OTHERWISE:
                    self.assert_solved()
                self.fzndom("diff", *EAGER, "in.fzn", "-o", "in.diff")
                self.call("patch", "--binary", "in.fzn", "in.diff")
                self.call("cmp", "in.fzn", "out.fzn")

    def test_other_encodings_come_out_as_utf8(self):
        expected = self.filter(CLEAN), self.read("out.fzn")
        for encoding in ENCODINGS:
            with self.subTest(encoding):
                self.assertEqual((self.filter(CLEAN, encoding), self.read("out.fzn")), expected)

    def test_an_array_without_an_initialiser(self):
        renaming = str.maketrans({name: f"x[{i}]" for i, name in enumerate("abcd", 1)})
        expected = [db.translate(renaming) for db in self.filter(CLEAN)]
        self.assertEqual(self.filter(OLD), expected)
        self.assert_solved()

    def test_json_gives_json_with_the_same_constraints(self):
        for model in KNAPSACK.read_text(), PHOTO.read_text():
            text = flatten_new(model, "chuffed")[0]
            structure = flatten_new(model, "chuffed", "--fzn-format", "json")[0]
            own = len(json.loads(structure)["constraints"])
            expected = self.filter(text)
            lines = re.findall(r"^constraint (.*\))", self.read("out.fzn"), re.M)[own:]
            self.assertEqual(self.filter(structure, options=["--for", "chuffed"]), expected)
            added = json.loads(self.read("out.fzn"))["constraints"][own:]
            self.assertEqual([written(each) for each in added], lines)
