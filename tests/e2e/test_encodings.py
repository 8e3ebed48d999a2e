"""Other ways to write the usual problems: the optimum stays, and with default options the search shrinks."""

import random
import re

from support import ROOT, Case, flatten


def numbers(rng, count, low, high):
    return [rng.randint(low, high) for _ in range(count)]


def matrix(rows):
    return "[|" + "|".join(",".join(map(str, row)) for row in rows) + "|]"


def minimise(variables, objective, choice="input_order"):
    return f"""var int: objective = {objective};
        solve :: int_search({variables}, {choice}, indomain_min) minimize objective;"""


def permutation(n):
    return f"""include "alldifferent.mzn"; int: n = {n};
        array[1..n] of var 1..n: x; constraint alldifferent(x);"""


def photo(rng, n=9):
    wishes = [[rng.random() < 0.25 for _ in range(n)] for _ in range(n)]
    rows = [[(i != j) * (wishes[i][j] + wishes[j][i]) for j in range(n)] for i in range(n)]
    return f"{permutation(n)} array[1..n, 1..n] of int: p = {matrix(rows)};"


def talent(rng, n=8, actors=6):
    rows = [[int(scene == actor or rng.random() < 0.3) for scene in range(n)] for actor in range(actors)]
    return f"""{permutation(n)} set of int: A = 1..{actors}; array[A, 1..n] of int: plays = {matrix(rows)};
        array[A] of int: fee = {numbers(rng, actors, 1, 20)};
        array[1..n] of int: d = {numbers(rng, n, 1, 4)};"""


def project(rng, n=6):
    return f"""int: n = {n}; array[1..n] of int: d = {numbers(rng, n, 2, 8)};
        array[1..n] of int: q = {numbers(rng, n, 3, 6)}; array[1..n] of var 0..sum(d): s;
        constraint s[1] + d[1] <= s[4];""" + minimise("s", "max(i in 1..n)(s[i] + d[i])", "smallest")


def photo_by_table(rng):
    return photo(rng) + """include "table.mzn"; array[1..n - 1] of var 0..2: met;
        constraint forall(i in 1..n - 1)(table([x[i], x[i + 1], met[i]],
            array2d(1..n * n, 1..3, [[a, b, p[a, b]][k] | a, b in 1..n, k in 1..3])));
        """ + minimise("x", "-sum(met)")


def photo_by_place(rng):
    return photo(rng) + minimise("x", "-sum(a, b in 1..n)(p[a, b] * (x[a] + 1 = x[b]))")


def talent_by_extremes(rng):
    return talent(rng) + minimise("x", """sum(a in A)(fee[a] * (max(t in 1..n)(t * plays[a, x[t]])
        - min(t in 1..n)(t + n * (1 - plays[a, x[t]]))))""")


def project_by_time(rng):
    return project(rng) + """constraint forall(t in 0..sum(d))(
        sum(i in 1..n)(q[i] * (s[i] <= t /\\ t < s[i] + d[i])) <= 9);"""


def project_by_task(rng):
    return project(rng) + """constraint forall(j in 1..n)(
        sum(i in 1..n)(q[i] * (s[i] <= s[j] /\\ s[j] < s[i] + d[i])) <= 9);"""


def colouring(rng, n=18):
    edges = [(i, j) for i in range(1, n + 1) for j in range(1, i) if rng.random() < 0.6]
    model = f"array[1..{n}] of var 1..9: x; var 1..9: k; constraint forall(v in x)(v <= k);"
    return model + "".join(f"constraint x[{i}] != x[{j}];" for i, j in edges) + minimise("x", "k")


def packing_by_flags(rng, n=8):
    return f"""array[1..{n}] of int: w = {numbers(rng, n, 4, 22)};
        array[1..{n}] of int: colour = {numbers(rng, n, 1, 4)};
        array[1..{n}] of var 1..5: x; array[1..5, 1..4] of var 0..1: has;
        constraint forall(o in 1..{n}, b in 1..5)(x[o] = b -> has[b, colour[o]] = 1);
        constraint forall(b in 1..5)(sum(has[b, ..]) <= 2);
        array[1..5] of var 0..44: load = [sum(o in 1..{n})(w[o] * (x[o] = b)) | b in 1..5];
        array[0..44] of int: waste =
            array1d(0..44, [min(c in {{0, 17, 44}} where c >= l)(c - l) | l in 0..44]);
        """ + minimise("x", "sum(b in 1..5)(waste[load[b]])")


def knapsack_as_set(rng, n=22):
    return f"""array[1..{n}] of int: w = {numbers(rng, n, 1, 100)}; var set of 1..{n}: s;
        array[1..{n}] of int: v = {numbers(rng, n, 1, 100)}; constraint 2 * sum(i in s)(w[i]) <= sum(w);
        var int: objective = sum(i in s)(v[i]); solve maximize objective;"""


def path(rng, n, stops, choice="input_order"):
    points = [numbers(rng, 2, 0, 99) for _ in range(n)]
    distances = [[abs(a - c) + abs(b - d) for c, d in points] for a, b in points]
    return f"""include "alldifferent.mzn"; array[1..{n}, 1..{n}] of int: d = {matrix(distances)};
        array[1..{stops}] of var 1..{n}: x; constraint alldifferent(x);
        """ + minimise("x", f"sum(i in 2..{stops})(d[x[i - 1], x[i]])", choice)


ENCODINGS = [photo_by_table, photo_by_place, talent_by_extremes, project_by_time, project_by_task, colouring,
             packing_by_flags, knapsack_as_set]


class Solving(Case):
    def solve(self, flat, *flags):
        """The objective of the last solution, and the failures."""
        name = re.search(r"m..imize (\w+);", flat).group(1)
        shown = re.sub(rf"(?m)^(var .*: {name})\b", r"\1 :: output_var", flat)
        output = self.call("fzn-gecode", "-s", *flags, self.write("solved.fzn", shown)).stdout
        values = re.findall(rf"(?m)^{name} = (-?\d+)", output)
        return values[-1], int(re.search(r"failures=(\d+)", output).group(1))

    def filtered(self, flat, *options):
        return self.fzndom("-q", *options, input=flat).stdout


class Encodings(Solving):
    def check(self, encoding):
        failures = [0, 0]
        for seed in range(3):
            flat = flatten(encoding(random.Random(seed)))
            plain, dom = self.solve(flat), self.solve(self.filtered(flat))
            self.assertEqual(dom[0], plain[0])
            failures = [failures[0] + plain[1], failures[1] + dom[1]]
        self.assertLess(2 * failures[1], failures[0])


for each in ENCODINGS:
    setattr(Encodings, f"test_{each.__name__}", lambda self, encoding=each: self.check(encoding))


class Selection(Solving):
    def test_protect_first_keeps_the_first_solution(self):
        weights = numbers(random.Random(1), 12, 1, 50)
        knapsack = f"""array[1..12] of int: w = {weights}; array[1..12] of var 0..1: x;
            constraint sum(i in 1..12)(w[i] * x[i]) <= 150;""" + minimise("x", "-sum(i in 1..12)(i * x[i])")
        for model in knapsack, photo_by_table(random.Random(1)):
            flat = flatten(model)
            protected = self.filtered(flat, "--protect-first", "yes")
            self.assertNotEqual(protected, flat)
            first = self.solve(flat, "-n", "1")[0]
            self.assertEqual(self.solve(protected, "-n", "1")[0], first)
            self.assertNotEqual(self.solve(self.filtered(flat, "--protect-first", "no"), "-n", "1")[0], first)
            self.assertEqual(self.solve(protected)[0], self.solve(flat)[0])

    def assert_keeps_a_first_solution(self, flat):
        for setting, failures, found in ("auto", 100, True), ("no", 1000, False):
            self.write("first.fzn", self.filtered(flat, "--protect-first", setting))
            printed = self.call("fzn-gecode", "-n", "1", "-fail", str(failures), "first.fzn").stdout
            self.assertEqual("----------" in printed, found, setting)

    def test_a_long_tour_still_gets_a_first_solution(self):
        for choice in "input_order", "first_fail":
            with self.subTest(choice):
                self.assert_keeps_a_first_solution(flatten(path(random.Random(1), 24, 24, choice)))

    def test_a_large_assignment_still_gets_a_first_solution(self):
        data = self.call(ROOT / "models/generate.py", "pcboard", "8x6", "--seed", "1").stdout
        self.write("board.dzn", data)
        self.call("minizinc", "-c", "--solver", "gecode", ROOT / "models/pcboard/b.mzn", "board.dzn",
                  "--fzn", "board.fzn", "-O-")
        self.assert_keeps_a_first_solution(self.read("board.fzn"))

    def test_letting_the_first_solution_pass_keeps_the_optimum(self):
        for seed in range(3):
            flat = flatten(path(random.Random(seed), 16, 5))
            filtered = self.filtered(flat)
            self.assertNotIn(filtered, (flat, self.filtered(flat, "--protect-first", "no")))
            self.assertEqual(self.solve(filtered)[0], self.solve(flat)[0])

    def test_an_integer_knapsack_exchanges_units(self):
        rng = random.Random(1)
        weights, values = numbers(rng, 10, 15, 90), numbers(rng, 10, 15, 90)
        flat = flatten(f"""array[1..10] of var 0..40: x;
            constraint sum(i in 1..10)({weights}[i] * x[i]) <= 400;
            var int: objective = sum(i in 1..10)({values}[i] * x[i]);
            solve :: int_search(x, input_order, indomain_max) maximize objective;""")
        plain, dom = self.solve(flat), self.solve(self.filtered(flat))
        self.assertEqual(dom[0], plain[0])
        self.assertLess(4 * dom[1], plain[1])

    def test_a_learning_solver_gets_no_left_shifts(self):
        flat = flatten(project_by_task(random.Random(0)))
        shifts = {learning: self.filtered(flat, "--mappings", "shift_val", "--learning", learning).count("\n")
                  for learning in ("no", "yes")}
        self.assertGreater(shifts["no"] - flat.count("\n"), 4 * (shifts["yes"] - flat.count("\n")))

    def test_auto_posts_less_than_all(self):
        flat = flatten(packing_by_flags(random.Random(0)))
        self.assertLess(2 * len(self.filtered(flat)), len(self.filtered(flat, "--select", "all")))
