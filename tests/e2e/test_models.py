"""The models in models/: every encoding, plain, by the reference and through fzndom, has the same optimum."""

import os
import re
import sys

from support import NEW_MINIZINC, ROOT, Case

MODELS = ROOT / "models"
SEEDS = range(1, 1 + int(os.environ.get("MODEL_SEEDS", 1)))
TINY_SIZES = {"photo": "7", "knapsack": "12", "conflict": "12", "blackhole": "4", "nurse": "3x7",
              "rcpsp": "6", "talent": "6x4", "steelmill": "7", "pcboard": "3x3", "coverage": "12",
              "maxcut": "10"}

NATIVE = ["minizinc", "--solver", ROOT / "tests/tools/gecode-native.msc"]
STOCK = ["minizinc", "--solver", "gecode"]
LIBRARIES = {"stock": STOCK, "std": [*STOCK, "-G", "std"]}


def models_of(problem):
    return sorted(MODELS.glob("knapsack/conflict.mzn" if problem == "conflict" else f"{problem}/[ab].mzn"))


class Models(Case):
    def generate(self, problem, *words):
        return self.call(sys.executable, MODELS / "generate.py", problem, TINY_SIZES[problem], *words).stdout

    def flatten(self, compiler, model, data):
        self.call(*compiler, "-c", model, self.write("data.dzn", data), "-O-", "--fzn", "model.fzn")
        return self.read("model.fzn")

    def answer(self, flat, solver=("fzn-gecode",)):
        output = self.call(*solver, self.write("solved.fzn", flat)).stdout
        self.assertRegex(output, r"(?m)^(==========|=====UNSATISFIABLE=====|----------)\n\Z")
        objectives = re.findall(r"(?m)^objective = (-?\d+)", output)
        return int(objectives[-1]) if objectives else "----------" in output

    def filtered(self, flat):
        return self.fzndom("-q", input=flat).stdout

    def test_an_array_whose_pairs_of_dimensions_are_equally_large(self):
        data = self.call(sys.executable, MODELS / "generate.py", "nurse", "4x7", "--seed=5").stdout
        flat = self.flatten(NATIVE, MODELS / "nurse/b.mzn", data)
        symmetric = self.fzndom("-q", "--mode", "sym", input=flat).stdout
        self.assertEqual(self.answer(self.filtered(symmetric)), self.answer(self.filtered(flat)))

    def assert_same_optimum(self, problem, seed):
        plain_data = self.generate(problem, f"--seed={seed}")
        reference_data = self.generate(problem, f"--seed={seed}", "--reference")
        answers = {}
        for model in models_of(problem):
            plain, reference = (self.flatten(NATIVE, model, data) for data in (plain_data, reference_data))
            self.assertGreater(reference.count("\nconstraint "), plain.count("\nconstraint "))
            forms = {"plain": plain, "reference": reference, "fzndom": self.filtered(plain),
                     "reference and fzndom": self.filtered(reference)}
            for library, compiler in LIBRARIES.items():
                forms[library] = self.filtered(self.flatten(compiler, model, plain_data))
            # What the second knapsack model minimises is the value that the first does not take.
            left_behind = problem == "knapsack" and model.stem == "b"
            for form, flat in forms.items():
                answer = self.answer(flat)
                answers[model.stem, form] = self.total_value(plain_data) - answer if left_behind else answer
        self.assertEqual(len(set(answers.values())), 1, answers)
        self.assertIs(type(answer), bool if problem == "blackhole" else int)

    @staticmethod
    def total_value(data):
        return sum(map(int, re.search(r"^value = \[(.*)\]", data, re.M)[1].split(",")))

    def test_same_optimum(self):
        for problem in TINY_SIZES:
            for seed in SEEDS:
                with self.subTest(problem=problem, seed=seed):
                    self.assert_same_optimum(problem, seed)

    def test_no_model_is_left_out(self):
        tested = {model for problem in TINY_SIZES for model in models_of(problem)}
        self.assertEqual(tested, {model for model in MODELS.glob("*/*.mzn") if model.stem != "common"})

    def test_the_seed_decides_the_instance(self):
        first, again, second = (self.generate("steelmill", f"--seed={seed}") for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first, second)

    def test_chuffed_agrees_with_gecode(self):
        chuffed = [NEW_MINIZINC, "--solver", "chuffed"]
        model, data = MODELS / "steelmill/a.mzn", self.generate("steelmill")
        expected = self.answer(self.flatten(NATIVE, model, data))
        self.assertEqual(self.answer(self.filtered(self.flatten(chuffed, model, data)), chuffed), expected)
