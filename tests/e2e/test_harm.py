"""Models on which added constraints would do harm: a search that they fight, a warm start, neighbourhoods."""

import random
import re

from support import Case, flatten

OFFSETS = """array[1..24] of var -80..80: x;
constraint forall(i, j in 1..24 where i < j)(x[i] != x[j]);
constraint x[12] + x[24] + x[9] = -1 /\\ x[14] + x[12] + x[6] = -11 /\\ x[9] + x[5] + x[15] + x[8] = 4;
constraint x[14] + x[8] + x[9] = -4 /\\ x[6] + x[24] + x[13] + x[20] = -10 /\\ x[14] + x[6] + x[7] = 10;
constraint x[6] + x[10] + x[17] + x[24] = 13 /\\ x[7] + x[6] + x[13] + x[17] = 21;
constraint x[8] + x[13] + x[14] + x[3] = -11 /\\ x[8] + x[14] + x[24] + x[6] = 8;
constraint x[8] + x[13] + x[20] = -18;
solve :: int_search(x, first_fail, indomain_max) minimize max(i in 1..24)(abs(x[i]));"""


def colouring(solve):
    """A graph that is hard to colour, but for the colouring `known`, which it was made around."""
    rng = random.Random(1)
    known = [4] + [rng.randint(1, 4) for _ in range(119)]
    edges = [(a, b) for a in range(120) for b in range(a) if known[a] != known[b] and rng.random() < 0.09]
    differ = "".join(f"constraint c[{a + 1}] != c[{b + 1}];" for a, b in edges)
    return known, f"array[int] of int: known = {known}; array[1..120] of var 1..4: c; {differ} {solve};"


class Harm(Case):
    def gecode(self, flat, *flags):
        return self.call("fzn-gecode", "-s", *flags, self.write("solved.fzn", flat)).stdout

    def test_constraints_that_fight_a_dynamic_search_are_dropped(self):
        flat = flatten(OFFSETS)
        for options, proved in ([], True), (["--tune", "probe_work=0"], False):
            filtered = self.fzndom(*options, input=flat).stdout
            self.assertEqual("==========" in self.gecode(filtered, "-fail", "10000"), proved, options)

    def test_many_lines_that_cut_nothing_are_dropped(self):
        flat = flatten("""array[1..12, 1..12] of var 0..1: x;
            constraint forall(i in 1..12)(sum(x[i, ..]) <= 6 /\\ sum(x[.., i]) <= 6); solve satisfy;""")
        lines = [self.fzndom(*options, input=flat).stdout.count("\n") - flat.count("\n")
                 for options in ([], ["--tune", "probe_work=0"])]
        self.assertLess(lines[0], 100)
        self.assertGreater(lines[1], 500)

    def assert_start_holds(self, flat, known):
        names = re.search(r"of var int: c\b.*= \[(.*)\];", flat)[1].split(",")
        fixed = "".join(f"constraint int_eq({name},{value});\n" for name, value in zip(names, known))
        self.assertIn("----------", self.gecode(flat.replace("solve ", fixed + "solve ")))

    def test_a_warm_start_stays_a_solution(self):
        known, model = colouring("solve :: warm_start(c, known) satisfy")
        flat = flatten(model)
        filtered = self.fzndom("--select", "all", "--mode", "sym", input=flat).stdout
        self.assertNotEqual(filtered, flat)
        self.assert_start_holds(filtered, known)

    def test_a_start_on_the_numbering_of_a_tour_is_not_cut(self):
        flat = flatten("""include "alldifferent.mzn"; array[1..5] of var 1..5: s; array[1..5] of var 1..5: o;
            constraint alldifferent(s) /\\ o[1] = 1;
            constraint forall(i in 1..5)(s[i] != i /\\ (s[i] != 1 -> o[s[i]] = o[i] + 1));
            solve :: warm_start(o, [1, 5, 4, 3, 2])
            minimize sum(i in 1..5)([abs(i * i - j * j) mod 7 | j in 1..5][s[i]]);""")
        done = self.fzndom("--select", "all", input=flat)
        self.assertEqual(done.stdout, flat)
        self.assertIn("the start", done.stderr)

    def test_neighbourhood_search_gets_nothing_unless_asked(self):
        known, model = colouring('include "gecode.mzn"; solve :: relax_and_reconstruct(c, 80, known) '
                                 ":: restart_constant(200) maximize sum(i in 2..120)(c[i] = c[i - 1])")
        flat = flatten(model)
        done = self.fzndom(input=flat)
        self.assertEqual(done.stdout, flat)
        self.assertIn("relax_and_reconstruct", done.stderr)
        filtered = self.fzndom("--select", "all", "--mode", "sym", input=flat).stdout
        self.assertNotEqual(filtered, flat)
        self.assert_start_holds(filtered, known)

    def test_select_all_holds_the_limit_on_nogoods(self):
        rng = random.Random(1)
        weights, values = ([rng.randint(1, 99) for _ in range(40)] for _ in range(2))
        flat = flatten(f"""array[1..40] of var 0..1: x;
            constraint sum(i in 1..40)({weights}[i] * x[i]) <= 900;
            solve maximize sum(i in 1..40)({values}[i] * x[i]);""")
        for limit, exceeded in (100, False), (40000, True):
            done = self.fzndom("--select", "all", "--mappings", "value_move", "--tune",
                               f"nogood_count={limit}", input=flat)
            singles = 2 * 40
            self.assertEqual(int(re.search(r"added (\d+)", done.stderr)[1]) > 100 + singles, exceeded)
