"""The paper's examples as whole MiniZinc models, with no hints.

fzndom's constraints from one family must leave the same solutions as the paper's, or fewer where the family
has more mappings or a more general scond. The unit tests show of each mapping by itself that it gives just
the paper's constraint."""

import json
import re

from support import Case, flatten

# The family also flips values, which with these preferences cuts nothing more.
PHOTO = """
include "all_different.mzn";
int: n = 6;
array[1..n, 1..n] of int: p =
    array2d(1..n, 1..n, [(a != b) * ((a * b + (a + b) div 3) mod 3) | a, b in 1..n]);
array[1..n] of var 1..n: x;
constraint all_different(x);
function var int: gain(int: i, int: j) =
    if i > 1 then p[x[i - 1], x[j]] - p[x[i - 1], x[i]] else 0 endif +
    if j < n then p[x[i], x[j + 1]] - p[x[j], x[j + 1]] else 0 endif;
solve :: int_search(x, input_order, indomain_min) maximize sum(i in 1..n - 1)(p[x[i], x[i + 1]]);
"""

KNAPSACK = """
array[1..9] of int: w = [3, 3, 4, 2, 5, 4, 3, 6, 2];
array[1..9] of int: v = [4, 4, 4, 3, 7, 6, 2, 7, 5];
array[1..9] of var 0..1: x;
constraint sum(i in 1..9)(w[i] * x[i]) <= 16;
solve :: int_search(x, input_order, indomain_min) maximize sum(i in 1..9)(v[i] * x[i]);
"""

# Four suits of four ranks, in piles of three.
BLACK_HOLE = """
include "fzn_inverse.mzn";
int: n = 16;
array[1..5, 1..3] of int: l = [| 2, 7, 12 | 4, 9, 6 | 11, 16, 5 | 14, 3, 13 | 15, 10, 8 |];
array[1..n] of var 1..n: x;
array[1..n] of var 1..n: y;
constraint x[1] = 1 /\\ fzn_inverse(x, y);
constraint forall(i in 1..5, j in 1..2)(x[l[i, j]] < x[l[i, j + 1]]);
constraint forall(t in 1..n - 1)([| 0, 1, 0, 1 | 1, 0, 1, 0 | 0, 1, 0, 1 | 1, 0, 1, 0 |]
                                 [(y[t] - 1) mod 4 + 1, (y[t + 1] - 1) mod 4 + 1] = 1);
solve :: int_search([x[l[i, j]] | j in 1..3, i in 1..5], input_order, indomain_min) satisfy;
"""

RCPSP = """
include "cumulative.mzn";
array[1..4] of int: p = [2, 1, 2, 3];
array[1..2, 1..4] of int: r = [| 0, 2, 2, 1 | 1, 1, 0, 1 |];
array[1..4] of var 0..7: x;
constraint x[1] + p[1] <= x[3] /\\ cumulative(x, p, r[1, ..], 3) /\\ cumulative(x, p, r[2, ..], 2);
solve :: int_search(x, input_order, indomain_min) minimize max(i in 1..4)(x[i] + p[i]);
"""

# Each nurse has one day off in three.
NURSES = """
array[1..2, 1..3] of int: p = [| 4, 1, 3 | 2, 1, 4 |];
array[1..2, 1..3] of var 1..4: x;
constraint forall(j in 1..3)(sum(i in 1..2)(x[i, j] = 3) <= 1);
constraint forall(i in 1..2)(sum(j in 1..3)(x[i, j] = 4) = 1);
solve :: int_search([x[i, j] | j in 1..3, i in 1..2], input_order, indomain_min)
      maximize sum(i in 1..2, j in 1..3)(x[i, j] = p[i, j]);
"""

# With one day, every swap is one of the paper's.
ONE_DAY = """
array[1..5] of int: p = [4, 2, 1, 2, 3];
array[1..5] of var 1..4: x;
constraint forall(shift in 1..3)(sum(i in 1..5)(x[i] = shift) >= 1);
solve :: int_search(x, input_order, indomain_min) maximize sum(i in 1..5)(x[i] = p[i]);
"""

# Example 8's first choice of scond: the image of the capacity, where item j is taken in place of item i.
NO_ROOM = "sum(k in 1..9)(w[k] * x[k]) - w[i] + w[j] > 16"


class Examples(Case):
    def solutions(self, flat):
        self.write("all.fzn", re.sub(r"(maximize|minimize) \w+;\s*$", "satisfy;", flat))
        printed = self.call("fzn-gecode", "-a", "all.fzn").stdout
        self.assertIn("==========", printed)
        return set(re.findall(r"^x = .*", printed, re.M))

    def derive(self, model, family, *options):
        """The filtered FlatZinc, and the report's constraints."""
        words = "--mappings", family, "--select", "all", "--report", "report.json", *options
        flat = self.fzndom(*words, input=flatten(model)).stdout
        return flat, json.loads(self.read("report.json"))["constraints"]

    def assert_gives(self, model, papers, family, *options):
        flat, constraints = self.derive(model, family, *options)
        expected = self.solutions(flatten(f"{model}constraint {papers};"))
        self.assertLess(expected, self.solutions(flatten(model)))
        self.assertEqual(self.solutions(flat), expected)
        return constraints

    def assert_gives_at_least(self, model, papers, family, *options):
        """A family may cut more than the paper: by Example 8's exact condition, or by swaps across days."""
        flat, constraints = self.derive(model, family, *options)
        expected = self.solutions(flatten(f"{model}constraint {papers};"))
        self.assertLess(expected, self.solutions(flatten(model)))
        self.assertLessEqual(self.solutions(flat), expected)
        return constraints

    def test_example_2(self):
        model = """array[1..5] of var 1..5: x; constraint forall(i, j in 1..5 where i < j)(x[i] != x[j]);
                   solve minimize sum(i in 1..5)(i * x[i]);"""
        self.assert_gives(model, "forall(i in 1..4)(x[i] > x[i + 1])", "var_swap", "--mode", "strict")

    def test_example_3(self):
        flips = "forall(i, j in 1..n where i < j)(gain(i, j) <= 0)"
        self.assert_gives(PHOTO, flips, "flip_sub_seq", "--mode", "strict")

    def test_example_9(self):
        flips = "forall(i, j in 1..n where i < j)(gain(i, j) + (x[j] < x[i]) <= 0)"
        constraints = self.assert_gives(PHOTO, flips, "flip_sub_seq")
        flipped = [each for each in constraints if each["mapping"].startswith(("swap x", "reverse x"))]
        self.assertEqual(len(flipped), 15)
        for each in flipped:
            self.assertIn(len(re.findall(r"\w\[x\[", each["db"])), (0, 2, 4), each["db"])

    def test_example_4(self):
        pairs = "forall(i, j in 1..9 where w[i] >= w[j] /\\ v[i] < v[j])(x[i] <= x[j])"
        self.assert_gives_at_least(KNAPSACK, pairs, "var_swap", "--mode", "strict")

    def test_example_4_with_the_exact_scond(self):
        pairs = f"forall(i, j in 1..9 where v[i] < v[j])(x[i] <= x[j] \\/ {NO_ROOM})"
        self.assert_gives(KNAPSACK, pairs, "var_swap", "--mode", "strict")

    def test_example_10(self):
        pairs = """forall(i, j in 1..9 where w[i] >= w[j] /\\ v[i] <= v[j]
                                          /\\ (w[i] > w[j] \\/ v[i] < v[j] \\/ i < j))(x[i] <= x[j])"""
        self.assert_gives_at_least(KNAPSACK, pairs, "var_swap")

    def test_example_10_with_the_exact_scond(self):
        pairs = f"""forall(i, j in 1..9 where v[i] < v[j] \\/ v[i] = v[j] /\\ w[i] > w[j]
                                           \\/ v[i] = v[j] /\\ w[i] = w[j] /\\ i < j)
                          (x[i] <= x[j] \\/ {NO_ROOM})"""
        self.assert_gives(KNAPSACK, pairs, "var_swap")

    def test_example_11(self):
        _, constraints = self.derive(BLACK_HOLE, "var_swap")
        # The threes 7 and 3 are in the middle of the piles 2, 7, 12 and 14, 3, 13.
        [swap] = [each for each in constraints if re.search(r"x\[3\] <-> x\[7\]", each["mapping"])]
        compared = [sorted(map(int, re.findall(r"\[(\d+)", part))) for part in swap["db"].split("\\/")]
        self.assertEqual(sorted(compared), [[2, 3], [3, 7], [7, 13]], swap["db"])

    def test_example_12(self):
        ends = """forall(i in 1..4)(x[i] = 0 \\/ exists(j in 1..4 where j != i /\\ (
                      (j = 1 /\\ i = 3) \\/ exists(k in 1..2)(r[k, i] * r[k, j] > 0)))(x[i] = x[j] + p[j]))"""
        self.assert_gives(RCPSP, ends, "shift_val")

    def test_example_13(self):
        swaps = """forall(j in 1..3)(x[1, j] = 4 \\/ x[2, j] = 4 \\/
                       (x[2, j] = p[1, j]) + (x[1, j] = p[2, j]) + (x[2, j] < x[1, j])
                       <= (x[1, j] = p[1, j]) + (x[2, j] = p[2, j]))"""
        constraints = self.assert_gives_at_least(NURSES, swaps, "var_swap")
        self.assertIn("swap x[1,1] <-> x[2,1]", [each["mapping"] for each in constraints])

    def test_example_13_on_one_day(self):
        swaps = """forall(i, j in 1..5 where i < j)(
                       (x[j] = p[i]) + (x[i] = p[j]) + (x[j] < x[i]) <= (x[i] = p[i]) + (x[j] = p[j]))"""
        self.assert_gives(ONE_DAY, swaps, "var_swap")

    def test_example_14(self):
        model = """array[1..100] of var 0..1: x; constraint sum(x) <= 50;
                   solve :: int_search(x, input_order, indomain_min) maximize x[1] + sum(x);"""
        self.write("best.fzn", self.fzndom(input=flatten(model)).stdout)
        printed = self.call("fzn-gecode", "-s", "best.fzn").stdout
        self.assertIn("==========", printed)
        self.assertRegex(printed, r"x = array1d\(1..100, \[1, ")
        self.assertLess(int(re.search(r"failures=(\d+)", printed)[1]), 200)
