"""Small models on which a careless derivation loses the optimum. Each states its right answer."""

import re

from support import EAGER, ORACLE, ROOT, Case

TRAPS = sorted((ROOT / "tests/traps").glob("*.fzn"))
RUNS_EACH = 60


def expectation(path):
    return re.search(r"^% expect: (.*)$", path.read_text(), re.MULTILINE)[1]


class Traps(Case):
    def answer(self, path):
        printed = self.call("fzn-gecode", path).stdout
        objective = re.search(r"(?:minimize|maximize) (\w+);", path.read_text())
        if "----------" not in printed:
            return printed.strip()
        if not objective:
            return "sat"
        self.assertIn("==========", printed)
        return "optimal " + re.findall(rf"^{objective[1]} = (-?\d+);", printed, re.MULTILINE)[-1]

    def assert_gecode_is_right(self, *options):
        for trap in TRAPS:
            if expectation(trap) != "brute force":
                with self.subTest(trap.name):
                    self.fzndom(*options, "-o", "out.fzn", trap)
                    self.assertEqual(self.answer(self.folder / "out.fzn"), expectation(trap))

    def test_the_stated_answers_are_right(self):
        self.assert_gecode_is_right("--mappings", "none")

    def test_default_options(self):
        self.assert_gecode_is_right()

    def test_all_that_can_be_derived(self):
        self.assert_gecode_is_right(*EAGER)

    def test_brute_force_under_many_options(self):
        # The checker does not read the domains of floats.
        traps = [trap for trap in TRAPS if not re.search(r"var [\d.]+\.\.\d+\.", trap.read_text())]
        runs = RUNS_EACH * len(traps)
        summary = self.call(ORACLE, "judge", ".", "0", str(runs), *traps).stdout
        self.assertIn(f"judged={runs} faults=0", summary)
