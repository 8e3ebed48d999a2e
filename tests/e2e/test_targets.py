"""Gecode, Chuffed and HiGHS solve what each --target writes."""

import re

from support import (EAGER, KNAPSACK, KNAPSACK_OPTIMUM, NEW_MINIZINC, PHOTO, PHOTO_OPTIMUM, Case, flatten,
                     flatten_new)

# Knapsack's additions are clauses; the photo's have tables, and those of the rows are lexicographic.
ROWS = """
array[1..3, 1..3] of var 0..2: grid;
var int: load = max(i in 1..3)(sum(grid[i, ..]));
constraint forall(j in 1..3)(sum(grid[.., j]) = j + 2);
solve minimize load;
"""
MODELS = [(KNAPSACK.read_text(), KNAPSACK_OPTIMUM), (PHOTO.read_text(), PHOTO_OPTIMUM), (ROWS, 4)]

CUTS = """
include "circuit.mzn";
array[1..8] of int: weight = [23, 31, 29, 44, 53, 38, 63, 85];
array[1..8] of int: value = [92, 57, 49, 68, 60, 43, 67, 84];
array[1..8] of var 0..3: x;
array[1..4] of var 1..4: next;
constraint circuit(next) /\\ sum(i in 1..8)(weight[i] * x[i]) <= 300;
solve maximize sum(i in 1..8)(value[i] * x[i]) - next[1];
"""
ALL = ["--select", "all", "--effort", "0"]

PERMUTATION = """
predicate PREDICATE(array[int] of var int: x);
array[1..5] of var 1..5: x;
constraint PREDICATE(x);
solve minimize sum(i in 1..4)(abs(x[i] - x[i + 1]) * i);
"""

BOXES = "".join(f"var 0..8: {axis}{i};\n" for axis in "xy" for i in range(5)) + """\
var 0..8: right;
var 0..8: top;
var 0..16: size :: output_var;
array [1..5] of var int: x = [x0,x1,x2,x3,x4];
array [1..5] of var int: y = [y0,y1,y2,y3,y4];
constraint fzn_diffn(x,y,[2,2,2,3,3],[2,2,2,1,1]);
constraint array_int_maximum(right,x);
constraint array_int_maximum(top,y);
constraint int_lin_eq([1,1,-1],[right,top,size],0);
solve minimize size;
"""


class Targets(Case):
    def assert_solved(self, model, optimum, target, *solver):
        objective = re.search(r"imize (\w+);", model)[1]
        model = re.sub(rf"^(var [^:]*: {objective})\b(?!.*output_var)", r"\1 :: output_var", model,
                       flags=re.M)
        filtered = self.write("out.fzn", self.fzndom(*EAGER, "--target", target, input=model).stdout)
        added = set(self.read("out.fzn").splitlines()) - set(model.splitlines())
        predicates = {match[1] for line in added if (match := re.match(r"constraint (\w+)", line))}
        self.assertTrue(predicates)
        if target == "mip":
            self.assertLessEqual(predicates, {"int_lin_le", "int_lin_eq"})
        out = self.call(*solver, filtered).stdout
        self.assertIn("==========", out)
        self.assertEqual(int(re.findall(rf"^{objective} = (\d+)", out, re.M)[-1]), optimum)

    def test_gecode(self):
        for model, optimum in MODELS:
            for target in "auto", "cp", "mip":
                with self.subTest(model=model, target=target):
                    self.assert_solved(flatten(model), optimum, target, "fzn-gecode")

    def test_chuffed(self):
        for model, optimum in MODELS:
            for target in "cp", "mip":
                with self.subTest(model=model, target=target):
                    flat = flatten_new(model, "chuffed")[0]
                    self.assert_solved(flat, optimum, target, NEW_MINIZINC, "--solver", "chuffed")

    def test_highs_gets_linear_constraints_without_asking(self):
        for model, optimum in (KNAPSACK.read_text(), KNAPSACK_OPTIMUM), (ROWS, 4):
            with self.subTest(model):
                flat = flatten_new(model, "highs")[0]
                self.assertTrue(self.report(*EAGER, input=flat)["summary"]["linear_only"])
                self.assert_solved(flat, optimum, "auto", NEW_MINIZINC, "--solver", "highs")

    def test_a_predicate_of_the_mip_back_ends_keeps_the_additions_linear(self):
        flat = self.read(self.compile(CUTS, "-Glinear", "-D", "nSECcuts=1"))
        filtered = self.fzndom(*ALL, input=flat).stdout
        self.assertGreater(filtered.count("constraint "), flat.count("constraint "))
        self.assertEqual(set(re.findall(r"(?m)^constraint (\w+)", filtered)),
                         {"int_lin_le", "int_lin_eq", "circuit__SECcuts"})


class NativeNames(Case):
    def added(self, model):
        return self.report("--for", "cp-sat", *ALL, input=model)["summary"]["posted"]

    def test_each_solvers_all_different_gives_the_same_constraints(self):
        flat = flatten(PERMUTATION)
        names = "fzn_all_different_int huub_all_different_int pumpkin_all_different jacop_alldiff".split()
        counts = {self.added(flat.replace("PREDICATE", name)) for name in names}
        self.assertEqual(len(counts), 1)
        self.assertGreater(counts.pop(), self.added(flat.replace("PREDICATE", "unknown")))

    def test_equal_boxes_of_cp_sats_diffn_are_ordered(self):
        ordered = self.fzndom(input=BOXES).stdout
        self.assertNotEqual(ordered, BOXES)
        for_gecode = re.sub(r"fzn_diffn\(x,y,(\[.*?]),", r"gecode_nooverlap(x,\1,y,", ordered)
        self.assertRegex(self.call("fzn-gecode", "-", input=for_gecode).stdout, r"size = 4;\n-+\n=+\n$")
