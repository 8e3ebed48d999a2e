"""What fzndom takes each predicate to mean, against real solvers.

For random calls on small domains, a solver must list the solutions that the oracle's checker does, and the
oracle must find that the recovered problem has those too. PREDICATE_SAMPLES sets how many calls are tried."""

import collections
import json
import os
import re
import subprocess
import unittest

from support import NEW_MINIZINC, ORACLE, PATIENCE, ROOT, SANITIZED, Case

GECODE_SAMPLES = int(os.environ.get("PREDICATE_SAMPLES", 4))
WASM_SAMPLES = int(os.environ.get("PREDICATE_SAMPLES", 1))
RECOVERY_SAMPLES = max(GECODE_SAMPLES, 2 if SANITIZED else 6)

OTHER_SOLVERS = "chuffed_", "ortools_", "huub_", "pumpkin_", "choco_", "jacop_", "yuck_"
COMPARISONS = "int_eq int_ne int_le int_lt int_lin_eq int_lin_ne int_lin_le".split()
CHUFFED_BUILTINS = COMPARISONS + [f"{name}_reif" for name in COMPARISONS] + """
    int_abs int_plus int_times int_min int_max array_int_element array_var_int_element
    array_bool_element array_var_bool_element bool2int bool_eq bool_not bool_le bool_lt bool_eq_reif
    bool_le_reif bool_lt_reif bool_xor bool_and bool_or array_bool_and bool_clause
    bool_clause_reif set_in set_in_reif""".split()
# MiniZinc hands these to Chuffed only if the file declares them.
CHUFFED_OWN = [f"{name}_imp" for name in COMPARISONS] + """
    chuffed_array_int_minimum chuffed_array_int_maximum bool_sum_eq bool_sum_le
    bool_sum_lt bool_sum_ge bool_sum_gt fzn_all_different_int inverse_offsets
    chuffed_table_int chuffed_regular chuffed_cumulative chuffed_cumulative_vars chuffed_disjunctive_strict
    chuffed_circuit chuffed_value_precede chuffed_seq_precede""".split()
CHUFFED_GETS_WRONG = [
    r"int_lin\w+\(\[([-\d]+,)*0[],]",  # crashes on a zero coefficient
    r"_imp\(.*false\)",  # posts the negation
    r"set of|\{|\[]",  # has no set variables, reads only ranges, and crashes on some empty arrays
    r"strict\(.*[,[]0[],]",  # finds no solution if a task has duration 0
    r"inverse_offsets\(.*-",  # accepts non-solutions under negative offsets
    r"chuffed_circuit\(\[v0(,v1)?]",  # and if the domains are wider than the index set
]
# The names that the Gecode inside MiniZinc 2.10 reads and Gecode 6.2 does not.
NEWER_GECODE = ["fzn_" + name for name in """
    all_different_int all_equal_int increasing_int decreasing_int increasing_bool decreasing_bool table_int
    regular at_least_int at_most_int member_int member_bool among nvalue global_cardinality
    global_cardinality_closed global_cardinality_low_up global_cardinality_low_up_closed sort""".split()]
PARAMETER_TYPES = {"i": "var int", "c": "var int", "b": "var bool", **dict.fromkeys("Fv", "set of int"),
                   **dict.fromkeys("koqaz", "int"), **dict.fromkeys("XDN", "array [int] of var int"),
                   **dict.fromkeys("KWTACMU", "array [int] of int"),
                   "B": "array [int] of var bool"}


def value_of(text):
    if ".." in text:
        low, high = text.split("..")
        return tuple(range(int(low), int(high) + 1))
    if text.startswith("{"):
        return tuple(int(member) for member in re.findall(r"-?\d+", text))
    return int({"true": 1, "false": 0}.get(text, text))


def printed_solutions(printed):
    """None if the solver refused the model."""
    if "==========" not in printed and "=====UNSATISFIABLE=====" not in printed:
        return None
    blocks = (re.findall(r"v(\d+) = (.*);", block) for block in printed.split("----------")[:-1])
    return {tuple(value_of(text) for _, text in sorted(block, key=lambda x: int(x[0]))) for block in blocks}


def readings_of(sample):
    return [{tuple(tuple(value) if isinstance(value, list) else value for value in row) for row in reading}
            for reading in sample["readings"]]


def repeats_a_variable(sample):
    """Gecode finds that 2 mod 2 is 2 if one variable is all three arguments."""
    names = re.findall(r"v\d+", sample["model"].split("constraint")[1])
    return len(names) != len(set(names))


def suits_chuffed(sample):
    model = sample["model"]
    if (sample["predicate"], len(sample["signature"])) in {("bool_xor", 2), ("array_bool_and", 1)}:
        return False
    return not any(re.search(pattern, model, re.DOTALL) for pattern in CHUFFED_GETS_WRONG)


def has_no_holey_argument(sample):
    """MiniZinc 2.10 fails on one."""
    return "{" not in sample["model"].split("constraint")[1]


def declaration(sample):
    parameters = (f"{PARAMETER_TYPES[letter]}: p{i}" for i, letter in enumerate(sample["signature"]))
    return f"predicate {sample['predicate']}({', '.join(parameters)});\n"


def table_rows():
    """The names in each row of fzndom's table that gives a meaning."""
    table = re.sub(r'"\s+"', "", (ROOT / "ir/predicates/predicates.c").read_text())
    rows = re.findall(r'\{"([\w ]+)",\s+"\S+", \S+, (\w+), (\w+),', table)
    return [names.split() for names, condition, value in rows if (condition, value) != ("NULL", "NULL")]


class Samples:
    def samples(self, count, *names):
        printed = self.call(ORACLE, "samples", str(count), *names).stdout
        return [json.loads(line) for line in printed.splitlines()]

    def assert_agreement(self, samples, answers):
        """Returns the predicates that were compared on a call with solutions."""
        compared = set()
        for sample, solutions in zip(samples, answers, strict=True):
            if solutions is not None:
                with self.subTest(sample["predicate"]):
                    self.assertTrue(solutions in readings_of(sample), sample["model"])
            if solutions:
                compared.add(sample["predicate"])
        return compared


class Predicates(Samples, Case):
    def unchecked(self, *command, **arguments):
        return subprocess.run(command, env=self.env, capture_output=True, text=True, timeout=PATIENCE,
                              cwd=self.folder, **arguments).stdout

    def gecode(self, sample):
        return printed_solutions(self.unchecked("fzn-gecode", "-a", "-", input=sample["model"]))

    def inside_minizinc(self, solver, samples, undeclared):
        words = []
        for i, sample in enumerate(samples):
            text = ("" if sample["predicate"] in undeclared else declaration(sample)) + sample["model"]
            words += ["--then", "--solver", solver, "-a", self.write(f"{i}.fzn", text)]
        return [printed_solutions(part) for part in self.unchecked(NEW_MINIZINC, *words[1:]).split("\f")]

    def test_the_checker_knows_every_name_in_the_table(self):
        known = {re.sub("^(gecode|fzn)_", "", sample["predicate"]) for sample in self.samples(1)}
        names = {re.sub("^(gecode|fzn)_", "", name) for row in table_rows() for name in row}
        self.assertGreater(len(names), 100)
        self.assertEqual(names - known, set())

    def test_the_recovered_problem_has_the_checkers_solutions(self):
        samples = self.samples(RECOVERY_SAMPLES)
        names = [self.write(f"{i}.fzn", sample["model"]).name for i, sample in enumerate(samples)]
        self.assertIn("faults=0", self.call(ORACLE, "judge", ".", "0", str(len(names)), *names).stdout)

    @unittest.skipIf(SANITIZED, "runs none of fzndom's passes")
    def test_gecode_has_the_checkers_solutions(self):
        known = {sample["predicate"] for sample in self.samples(1)
                 if not sample["predicate"].startswith(OTHER_SOLVERS) and self.gecode(sample) is not None}
        samples = [s for s in self.samples(GECODE_SAMPLES, " ".join(known)) if not repeats_a_variable(s)]
        self.assertGreater(len(self.assert_agreement(samples, map(self.gecode, samples))), 170)

    def assert_each_agrees_inside_minizinc(self, solver, names, suits, undeclared=()):
        chosen = collections.defaultdict(list)
        for sample in self.samples(16 + 4 * WASM_SAMPLES, " ".join(names)):
            if sample["readings"][0] and suits(sample) and not repeats_a_variable(sample):
                chosen[sample["predicate"]].append(sample)
        samples = [sample for some in chosen.values() for sample in some[:WASM_SAMPLES]]
        answers = self.inside_minizinc(solver, samples, undeclared)
        self.assertEqual(self.assert_agreement(samples, answers), set(names))

    @unittest.skipIf(SANITIZED, "runs none of fzndom's passes")
    def test_the_newer_gecode_has_the_checkers_solutions(self):
        self.assert_each_agrees_inside_minizinc("gecode", NEWER_GECODE, has_no_holey_argument)

    @unittest.skipIf(SANITIZED, "runs none of fzndom's passes")
    def test_chuffed_has_the_checkers_solutions(self):
        self.assert_each_agrees_inside_minizinc("chuffed", CHUFFED_BUILTINS + CHUFFED_OWN, suits_chuffed,
                                                CHUFFED_BUILTINS)
