"""The library that stands in for Debian's: each global is native, with the solutions of its definition."""

import re

from support import ROOT, Case

LIBRARY = ROOT / "share/minizinc/gecode-6.2"

# Few values, and index sets that do not start at 1.
DECLARATIONS = {
    "x": "array[0..2] of var 0..3: x;",
    "y": "array[0..2] of var 0..2: y;",
    "z": "array[-1..1] of var -1..2: z;",
    "w": "array[0..2] of var -1..1: w;",
    "t": "array[0..3] of var set of 0..2: t;",
    "n": "var 0..3: n;",
    "b": "array[1..4] of var bool: b;",
    "s": "array[1..2] of var set of 1..3: s;",
}
GLOBALS = {
    "all_different_int": ("x", "all_different(x)"),
    "all_equal_int": ("x", "all_equal(x)"),
    "alldifferent_except_0": ("z", "alldifferent_except_0(z)"),
    "among": ("xn", "among(n, x ++ [x[0]], {1, 3})"),
    "at_least_int": ("x", "at_least(2, x, 1)"),
    "at_most_int": ("x", "at_most(1, x, 1)"),
    "bin_packing": ("z", "bin_packing(3, array1d(z), [1, 2, 2])"),
    "bin_packing_capa": ("x", "bin_packing_capa([2, 4], array1d(x), [1, 2, 2])"),
    "bin_packing_load": ("xy", "bin_packing_load(y, array1d(x), [1, 2, 0])"),
    "circuit": ("xz", "circuit(z) /\\ circuit(x)"),
    "count_eq": ("xn", "count(x, n, n)"),
    "count_eq_reif": ("xn", "count(x, 1, n) xor n = 1"),
    "cumulative": ("xn", "cumulative(array1d(x), [2, n, 1], [1, 2, 1], 2)"),
    "decreasing_bool": ("b", "decreasing(b)"),
    "decreasing_int": ("x", "decreasing(x)"),
    "diffn": ("xy", "diffn(array1d(x), array1d(y), [2, 3, 1], [1, 2, 2])"),
    "disjoint": ("s", "disjoint(s[1], s[2])"),
    "disjunctive_strict": ("x", "disjunctive(array1d(x), [2, 1, 1])"),
    "global_cardinality": ("xn", "global_cardinality(x, [3, 1], [n, 1])"),
    "global_cardinality_closed": ("xn", "global_cardinality_closed(x, [3, 1], [n, 1])"),
    "global_cardinality_low_up": ("x", "global_cardinality(x, [3, 1], [0, 1], [1, 2])"),
    "global_cardinality_low_up_closed": ("x", "global_cardinality_closed(x, [3, 1], [0, 1], [1, 2])"),
    "increasing_bool": ("b", "increasing(b)"),
    "increasing_int": ("x", "increasing(x)"),
    "int_set_channel": ("yt", "int_set_channel(y, t)"),
    "inverse": ("wz", "inverse(w, z)"),
    "inverse_set": ("st", "inverse_set(s, t)"),
    "lex_less_bool": ("b", "lex_less(b[1..2], b[2..4])"),
    "lex_less_int": ("xy", "lex_less(x, y)"),
    "lex_lesseq_bool": ("b", "lex_lesseq(b[1..2], b[3..4])"),
    "lex_lesseq_int": ("xn", "lex_lesseq(x, [n, x[0]])"),
    "link_set_to_booleans": ("sb", "link_set_to_booleans(s[1], b)"),
    "member_int": ("xn", "member(x, n)"),
    "nvalue": ("xn", "nvalue(n, x)"),
    "partition_set": ("s", "partition_set(s, 1..3)"),
    "regular": ("x", "regular(x, 2, 2, [|1, 2|0, 1|], 1, {1})"),
    "sort": ("xy", "sort(x, y)"),
    "table_int": ("xn", "table([x[0], n, x[0]], [|1, 2, 1|1, 3, 2|0, 3, 0|])"),
    "value_precede_int": ("x", "value_precede(2, 1, x)"),
}


def one_model():
    """Every global on variables of its own, since compiling globals.mzn takes most of the time."""
    yield 'include "globals.mzn";'
    for name, (variables, call) in GLOBALS.items():
        items = "".join(DECLARATIONS[each] for each in variables) + f"constraint {call};"
        yield re.sub(rf"\b([{variables}])\b", rf"\1_of_{name}", items)


def part_of(flat, name):
    """The items that are connected to the variables of one global."""
    items = flat.splitlines()
    variables = set(re.findall(r"^(?:array .*? of )?var [^:]*: (\w+)", flat, re.M))
    scopes = [variables.intersection(re.findall(r"\w+", item)) for item in items]
    reached = {variable for variable in variables if variable.endswith(f"_of_{name}")}
    while more := set().union(*(scope for scope in scopes if scope & reached)) - reached:
        reached |= more
    return "\n".join(item for item, scope in zip(items, scopes) if scope <= reached)


class Library(Case):
    def flattened(self, *flags):
        self.call("minizinc", "-c", *flags, self.write("model.mzn", "\n".join(one_model())))
        return self.read("model.fzn")

    def solutions(self, flat):
        return set(self.call("fzn-gecode", "-a", "-", input=flat).stdout.split("----------\n"))

    def test_every_global(self):
        self.assertEqual({path.stem.removeprefix("fzn_") for path in LIBRARY.glob("fzn_*")}, set(GLOBALS))
        native = self.flattened("--solver", f"{LIBRARY}.msc")
        decomposed = self.flattened("--solver", "gecode", "-G", "std")
        predicates = "|".join(re.findall(r"^predicate (\w+)", native, re.M))
        for name in GLOBALS:
            with self.subTest(name):
                part = part_of(native, name)
                self.assertRegex(part, rf"constraint ({predicates})\(")
                expected = self.solutions(part_of(decomposed, name))
                self.assertGreater(len(expected), 2)
                self.assertEqual(self.solutions(part), expected)
