"""A 100-item knapsack, solved without fzndom and with it."""

from problems import Instance
from programs import Bench, Result, check_agreement


def describe(result: Result) -> str:
    verdict = "proved optimal" if result.finished else "cut off with no proof"
    return f"value {result.objective}, {verdict}; {result.failures:,} failures, {result.seconds:.2f} s"


def show(bench: Bench) -> None:
    flat = bench.flatten(Instance("knapsack", "a", "100"))
    print(f"A knapsack of 100 items (models/knapsack/a.mzn), for at most {bench.limit:g} s each way.")
    print("Gecode alone:      ", end="", flush=True)
    print(describe(plain := bench.solve(flat)))
    print("fzndom and Gecode: ", end="", flush=True)
    print(describe(dom := bench.solve_filtered(flat)[0]))
    check_agreement(flat, plain, dom)
    print(f"To see what was added and why: {bench.fzndom} explain {flat}")
