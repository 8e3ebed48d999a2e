"""Real solvers solve what fzndom writes for them, and agree on what each predicate means.

SOLVERS_FOLDER is where they are installed. PREDICATE_SAMPLES sets how many calls are tried, and VARIANTS
which of each problem's models."""

import functools
import os
import re
import subprocess
import sys
from pathlib import Path

import dialects
import flatzinc
import mip
from support import EAGER, PATIENCE, ROOT, Case
from test_predicates import Samples, printed_solutions, repeats_a_variable
from test_traps import TRAPS, expectation

INSTALLED = Path(os.environ.get("SOLVERS_FOLDER", ROOT / "build/solvers"))
SAMPLES = int(os.environ.get("PREDICATE_SAMPLES", 16))
VARIANTS = os.environ.get("VARIANTS", "ab")
PROBLEMS = {"photo": "5", "knapsack": "15", "blackhole": "4", "nurse": "3x4", "rcpsp": "5", "talent": "5",
            "steelmill": "5", "pcboard": "3x3"}
AS_DATA = ["--output-mode", "dzn"]
# What fzndom may write for any CP solver.
PORTABLE = """int_eq int_ne int_le int_lin_eq int_lin_ne int_lin_le int_eq_reif int_ne_reif int_le_reif
    int_lin_eq_reif int_lin_ne_reif int_lin_le_reif bool_clause bool2int bool_eq bool_not array_bool_and
    set_in_reif array_int_element array_var_int_element array_bool_element int_times int_min int_max
    int_abs""".split()
# To which fzndom gives no meaning.
LONE_CIRCUIT = r"_circuit\((\d+,)?\[v0]|= \[v0].*_circuit"
# Neither MiniZinc nor fzndom writes an empty array, a coefficient of 0, or array_bool_and without a result.
NEVER_WRITTEN = "|".join([r"constraint (?!\w*bool_clause).*\[]|\(\[],\[]|= \[]",
                          r"lin_\w+\(\[([-\d]+,)*0[],]", r"array_bool_and\((\w+|\[[^]]*])\)"])


@functools.cache
def data_of(problem):
    command = [sys.executable, ROOT / "models/generate.py", problem, PROBLEMS[problem]]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def answer_in(printed, model):
    """In the words of a trap's expectation; None if the solver gave none."""
    objective = re.search(r"imize (\w+);", model)
    if "=====UNSATISFIABLE=====" in printed:
        return "=====UNSATISFIABLE====="
    if "----------" not in printed or (objective and "==========" not in printed):
        return None
    return "optimal " + re.findall(rf"(?m)^{objective[1]} = (-?\d+);", printed)[-1] if objective else "sat"


class Solver:
    """A subclass has the solver's `name` for --for, and `run`, which gives what it prints for each file."""

    # Keeps the constraints that a trial search would show to be needless at these sizes.
    more = ["--tune", "probe_work=0"]

    def answers(self, paths):
        outputs = zip(paths, self.run_on(paths), strict=True)
        return [answer_in(printed, path.read_text()) for path, printed in outputs]

    def flattened(self, name, *sources):
        self.call(*dialects.compiler(self.name, self.folder), *sources, "-O-", "--fzn", f"{name}.fzn")
        return self.folder / f"{name}.fzn"

    def assert_answers_stay(self, expected, eager):
        """Returns how many of the files got additions."""
        outputs = {}
        for path, answer in expected.items():
            for label, options in ("default", []), ("eager", eager):
                text = self.fzndom("--for", self.name, *options, path).stdout
                if text != path.read_text():
                    outputs[text] = self.write(f"{path.stem}.{label}.fzn", text), path, answer
        answers = self.answers([output for output, _, _ in outputs.values()])
        for (output, _, answer), found in zip(outputs.values(), answers):
            with self.subTest(output.name):
                self.assertEqual(found, answer)
        return len({path for _, path, _ in outputs.values()})

    def test_the_papers_problems(self):
        expected = {}
        for problem in PROBLEMS:
            for variant in VARIANTS:
                sources = ROOT / f"models/{problem}/{variant}.mzn", self.write("data.dzn", data_of(problem))
                reference = self.call("minizinc", "--solver", "gecode", "-Gstd", *AS_DATA, *sources)
                path = self.flattened(f"{problem}-{variant}", *sources)
                expected[path] = answer_in(reference.stdout, path.read_text())
        self.assertNotIn(None, expected.values())
        self.assertGreaterEqual(self.assert_answers_stay(expected, self.more), len(expected) // 4)

    def trap_files(self, traps):
        return traps

    def test_the_traps(self):
        traps = [trap for trap in TRAPS if expectation(trap) != "brute force"]
        paths = self.trap_files(traps)
        right = {path: found for trap, path, found in zip(traps, paths, self.answers(paths))
                 if found == expectation(trap)}
        self.assertGreaterEqual(len(right), len(traps) // 2)
        self.assertGreater(self.assert_answers_stay(right, EAGER), 0)


class CpSolver(Solver, Samples):
    prefix = ""  # of its own predicates
    also = ""  # the other predicates that its library writes, or that fzndom writes for it
    untested = ""  # those of its own to which no sample is fit
    gets_wrong = ()  # patterns for the calls on which it disagrees with MiniZinc's definition

    def suits(self, sample):
        unfit = "|".join([NEVER_WRITTEN, *self.gets_wrong])
        return not repeats_a_variable(sample) and not re.search(unfit, sample["model"], re.DOTALL)

    def text_of(self, sample):
        return sample["model"]

    def test_it_has_the_checkers_solutions(self):
        own = {name for sample in self.samples(1) if (name := sample["predicate"]).startswith(self.prefix)}
        names = {*PORTABLE, *self.also.split(), *own} - {*self.untested.split()}
        samples = [sample for sample in self.samples(SAMPLES, " ".join(names)) if self.suits(sample)]
        paths = [self.write(f"{i}.fzn", self.text_of(sample)) for i, sample in enumerate(samples)]
        answers = map(printed_solutions, self.run_on(paths, every=True))
        self.assertEqual(self.assert_agreement(samples, answers), names)


class MipSolver(Solver):
    more = ["--mappings", "all", "--effort", "0"]

    def trap_files(self, traps):
        """As MiniZinc makes them linear; a trap stays as it is if it has a predicate that MiniZinc lacks."""
        paths = []
        for trap in traps:
            model = self.write(f"{trap.stem}.mzn", re.sub(r":: *output_\w+(\(.*?\))?", "", trap.read_text()))
            command = [*dialects.compiler(self.name, self.folder), "-O-", model]
            done = subprocess.run(command, capture_output=True)
            paths.append(trap if done.returncode else model.with_suffix(".fzn"))
        return paths

    def run_on(self, paths):
        return [unless_refused(functools.partial(mip.solve, getattr(mip, self.name)), path) for path in paths]


def unless_refused(solve, path, **options):
    """Only what MiniZinc wrote is certain to have its items in order."""
    text = path.read_text()
    try:
        return solve(flatzinc.read(text, strict="X_INTRODUCED" in text), **options)[0]
    except flatzinc.Refused as refusal:
        return f"% {refusal}"


def printed_by(*command, cpu_seconds=3):
    """The limit ends the few calls on which a solver loops."""
    limited = ["prlimit", f"--cpu={cpu_seconds}", "--core=0", *command]
    return subprocess.run(limited, capture_output=True, text=True, errors="replace").stdout


def in_java(main, flags, paths):
    java = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", INSTALLED / "java/*"]
    batch = Path(__file__).with_name("Batch.java")
    return printed_by(*java, batch, main, flags, *paths, cpu_seconds=PATIENCE).split("\f")[:-1]


class Scip(MipSolver, Case):
    name = "scip"


class Highs(MipSolver, Case):
    name = "highs"


class CpSat(CpSolver, Case):
    name, prefix = "cp-sat", "ortools_table_int"
    also = """bool_lin_le fzn_all_different_int fzn_cumulative fzn_disjunctive_strict fzn_diffn
        ortools_inverse ortools_regular ortools_circuit ortools_subcircuit"""

    def run_on(self, paths, every=False):
        import cp_sat
        return [unless_refused(cp_sat.solve, path, every=every) for path in paths]


class Pumpkin(CpSolver, Case):
    name, prefix = "pumpkin", "pumpkin_"
    also = "bool_lin_le pumpkin_bool_xor_reif pumpkin_table_int_reif"
    gets_wrong = [r"cumulative.*[,[]0[],]"]  # a task of duration 0 must fit, or makes it loop

    def run_on(self, paths, every=False):
        return [printed_by(INSTALLED / "pumpkin/bin/pumpkin-solver", *["-a"] * every, path) for path in paths]


class Huub(CpSolver, Case):
    name, prefix = "huub", "huub_"
    also = "huub_bool_clause_reif"
    untested = "huub_bool_clause"  # it has only the reified form
    gets_wrong = [r"var -.*cumulative", r"nonstrict.*[,[]0[],]|(var 0\.\.2: .*){5}nonstrict",
                  r"bool_element.*\[(true,)*true]"]

    def text_of(self, sample):
        """It relies on an element's index being in range, as MiniZinc and fzndom make it."""
        text = sample["model"]
        if not (call := re.search(r"_element\((\w+|-\d+),(\w+|\[.*?])", text)):
            return text
        items = call[2] if "[" in call[2] else re.search(rf"{call[2]} .*= (.*)", text)[1]
        size = items.count(",") + 1
        return text.replace("solve", f"constraint set_in({call[1]},1..{size});\nsolve")

    def run_on(self, paths, every=False):
        return [printed_by(INSTALLED / "huub/target/debug/fzn-huub", *["-a"] * every, path) for path in paths]


class Choco(CpSolver, Case):
    name, prefix = "choco", "choco_"
    also = "bool_lin_le bool_clause_reif " + " ".join("fzn_" + name for name in """
        all_different_int alldifferent_except_0 all_disjoint disjoint among at_least_int at_most_int
        exactly_int bin_packing bin_packing_capa bin_packing_load circuit subcircuit count_eq
        count_neq count_leq count_geq count_lt count_gt cumulative disjunctive disjunctive_strict
        diffn inverse knapsack maximum_int minimum_int maximum_arg_int minimum_arg_int
        maximum_arg_bool minimum_arg_bool nvalue regular sort value_precede_int
        value_precede_chain_int""".split())
    # This release accepts too much for these: indices out of range.
    untested = """choco_array_int_element2d_nonshifted choco_array_bool_element2d_nonshifted
        choco_array_var_int_element2d_nonshifted choco_array_var_bool_element2d_nonshifted"""
    gets_wrong = [
        LONE_CIRCUIT,
        r"^var -.*(disjunctive_strict|knapsack)",  # it is not made for negative starts and amounts
        r"lin_eq_reif\(\[-?\d+]",  # it rounds the quotient; fzndom divides a lone term's coefficient out
    ]

    def run_on(self, paths, every=False):
        outputs = in_java("org.chocosolver.parser.flatzinc.ChocoFZN", "-lvl COMPET" + " -a" * every, paths)
        # It often leaves out the line that ends an enumeration.
        return [text + "=" * 10 * (every and text.endswith("-\n")) for text in outputs]


class Jacop(CpSolver, Case):
    name, prefix = "jacop", "jacop_"
    also = "bool_lin_le bool_clause_reif"
    untested = "jacop_knapsack"  # it refuses the weights and profits of 0 that most samples have
    gets_wrong = [LONE_CIRCUIT, r"bin_packing.*[,[]0[],]", r"(var 0\.\..*cumulative|cumulative.*[,[]0[],])"]

    def run_on(self, paths, every=False):
        return in_java("org.jacop.fz.Fz2jacop", "-a" * every, paths)
