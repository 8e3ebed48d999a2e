"""A registered solver from the `minizinc` Python package, which `make test-python` installs."""

import sys

from support import CHOICE, CHOICE_SOLUTIONS, KNAPSACK, KNAPSACK_OPTIMUM, Case

PROGRAM = """
import datetime, sys, minizinc
solver = minizinc.Solver.lookup("gecode-dom")
instance = minizinc.Instance(solver, minizinc.Model(sys.argv[1]))
result = instance.solve(time_limit=datetime.timedelta(seconds=300), **{"dom-effort": 2})
print(result.status, result.objective, result.statistics["domWinner"] in ("original", "filtered"))
values = [each.objective for each in instance.solve(intermediate_solutions=True, processes=2).solution]
print(values == sorted(set(values)), values[-1])
print(len(minizinc.Instance(solver, minizinc.Model(sys.argv[2])).solve(all_solutions=True)))
"""


class Package(Case):
    def test_optimum_intermediate_solutions_and_all_solutions(self):
        self.fzndom("register", "gecode", "--select", "all")
        models = self.write("model.mzn", KNAPSACK.read_text()), self.write("choice.mzn", CHOICE)
        self.assertEqual(self.call(sys.executable, "-B", "-c", PROGRAM, *models).stdout.splitlines(), [
            f"OPTIMAL_SOLUTION {KNAPSACK_OPTIMUM} True", f"True {KNAPSACK_OPTIMUM}", str(CHOICE_SOLUTIONS)])
