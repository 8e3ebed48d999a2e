"""Gecode, Chuffed and HiGHS solve what each --target writes."""

import re
import unittest

from support import (EAGER, KNAPSACK, KNAPSACK_OPTIMUM, NEW_MINIZINC, PHOTO, PHOTO_OPTIMUM, SANITIZED,
                     Case, flatten, flatten_new)

# Knapsack's additions are clauses; the photo's have tables, and those of the rows are lexicographic.
ROWS = """
array[1..3, 1..3] of var 0..2: grid;
var int: load = max(i in 1..3)(sum(grid[i, ..]));
constraint forall(j in 1..3)(sum(grid[.., j]) = j + 2);
solve minimize load;
"""
MODELS = [(KNAPSACK.read_text(), KNAPSACK_OPTIMUM), (PHOTO.read_text(), PHOTO_OPTIMUM), (ROWS, 4)]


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

    @unittest.skipIf(SANITIZED, "Gecode's test runs the same code")
    def test_chuffed(self):
        for model, optimum in MODELS:
            for target in "cp", "mip":
                with self.subTest(model=model, target=target):
                    flat = flatten_new(model, "chuffed")[0]
                    self.assert_solved(flat, optimum, target, NEW_MINIZINC, "--solver", "chuffed")

    @unittest.skipIf(SANITIZED, "Gecode's test runs the same code")
    def test_highs_gets_linear_constraints_without_asking(self):
        for model, optimum in (KNAPSACK.read_text(), KNAPSACK_OPTIMUM), (ROWS, 4):
            with self.subTest(model):
                flat = flatten_new(model, "highs")[0]
                self.assertTrue(self.report(*EAGER, input=flat)["summary"]["linear_only"])
                self.assert_solved(flat, optimum, "auto", NEW_MINIZINC, "--solver", "highs")
