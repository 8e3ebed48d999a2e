"""Tours as modellers write them and libraries decompose them: the optimum stays, and the search shrinks."""

import random

from support import ROOT, flatten, flatten_new
from test_encodings import Solving, matrix


def distances(count, seed=1):
    rng = random.Random(seed)
    points = [(rng.randint(0, 99), rng.randint(0, 99)) for _ in range(count)]
    return [[abs(x - u) + abs(y - v) for u, v in points] for x, y in points]


def tour(n, rest, table=None):
    return f"""int: n = {n}; array[1..n, 1..n] of int: d = {matrix(table or distances(n))};
        array[1..n] of var 1..n: next; {rest}"""


CIRCUIT = 'include "circuit.mzn"; constraint circuit(next);'
SEARCH = "solve :: int_search(next, first_fail, indomain_min)"
LENGTH = "sum(i in 1..n)(d[i, next[i]])"
TSP = tour(11, f"{CIRCUIT} {SEARCH} minimize {LENGTH};")
BOTH_WAYS = tour(11, f"""{CIRCUIT} array[1..n] of var 1..n: prev; constraint circuit(prev);
    constraint forall(i in 1..n)(prev[next[i]] = i); {SEARCH} minimize sum(i in 1..n)(d[prev[i], i]);""")
OPEN_PATH = tour(11, f"{CIRCUIT} {SEARCH} minimize {LENGTH};", [[0, *row[1:]] for row in distances(11)])
PRIZES = tour(9, f"""include "subcircuit.mzn"; constraint subcircuit(next) /\\ next[1] != 1;
    {SEARCH} minimize {LENGTH} + sum(i in 1..n)(12 * i * (next[i] = i));""")
GIANT = f"""include "circuit.mzn"; array[1..7, 1..7] of int: d = {matrix(distances(7))};
    array[1..12] of var 1..12: next; array[1..12] of var 1..3: truck; constraint circuit(next);
    constraint forall(v in 1..3)(next[9 + v] = 7 + v mod 3 /\\ truck[6 + v] = v /\\ truck[9 + v] = v);
    constraint forall(i in 1..9)(truck[next[i]] = truck[i]);
    constraint forall(v in 1..3)(sum(i in 1..6)(i * (truck[i] = v)) <= 9);
    {SEARCH} minimize sum(i in 1..9)(d[min(i, 7), [min(k, 7) | k in 1..12][next[i]]]);"""

DEPOTS_FIRST = f"""include "circuit.mzn"; array[1..7, 1..7] of int: d = {matrix(distances(7))};
    array[1..12] of var 1..12: next; array[1..12] of var 1..3: truck; constraint circuit(next);
    constraint forall(v in 1..3)(next[2 * v] = 2 * v mod 6 + 1 /\\ truck[2 * v - 1] = v /\\ truck[2 * v] = v);
    constraint forall(i in {{1, 3, 5}} union 7..12)(truck[next[i]] = truck[i]);
    {SEARCH} minimize max(v in 1..3)(
        sum(i in 1..12)((truck[i] = v) * [d[max(i - 5, 1), max(k - 5, 1)] | k in 1..12][next[i]]));"""
LIMITED = tour(9, f"""include "subcircuit.mzn"; constraint subcircuit(next) /\\ next[1] != 1;
    constraint sum(i in 1..n)(if next[i] != i then d[i, next[i]] + 2 else 0 endif) <= 300;
    {SEARCH} maximize sum(i in 1..n)(i * (next[i] != i));""")


class Routing(Solving):
    def flattened(self, model, *flags):
        self.call("minizinc", "-c", *flags, self.write("model.mzn", model))
        return self.read("model.fzn")

    def assert_shrinks(self, flat, factor):
        plain, dom = self.solve(flat), self.solve(self.filtered(flat))
        self.assertEqual(dom[0], plain[0])
        self.assertLess(factor * dom[1], plain[1])

    def test_each_way_to_write_a_tour(self):
        library = ROOT / "share/minizinc/gecode-6.2.msc"
        for name, model, factor in [("successors", TSP, 5), ("predecessors", BOTH_WAYS, 5),
                                    ("open", OPEN_PATH, 2), ("prizes", PRIZES, 2), ("giant", GIANT, 3),
                                    ("depots first", DEPOTS_FIRST, 3), ("limited", LIMITED, 2)]:
            for flags in ["--solver", library], ["--solver", "gecode", "-G", "std"]:
                with self.subTest(name, flags=flags):
                    self.assert_shrinks(self.flattened(model, *flags), factor)

    def test_the_decomposition_for_chuffed_is_recovered(self):
        for model, name in (TSP, "circuit"), (PRIZES, "subcircuit"):
            problem = self.fzndom("explain", "--format", "problem", input=flatten_new(model, "chuffed")[0])
            self.assertIn(f"constraint {name}(", problem.stdout)

    def test_a_constraint_on_the_numbering_keeps_it(self):
        numbered = f"""include "alldifferent.mzn"; constraint alldifferent(next);
            array[1..n] of var 1..n: rank; constraint rank[1] = 1;
            constraint forall(i in 1..n)(next[i] != i /\\ (next[i] != 1 -> rank[next[i]] = rank[i] + 1));
            {SEARCH} minimize {LENGTH};"""
        for more, recovered in ("", True), ("constraint rank[2] < rank[3];", False):
            problem = self.fzndom("explain", "--format", "problem", input=flatten(tour(6, numbered + more)))
            self.assertEqual("circuit(" in problem.stdout, recovered)
