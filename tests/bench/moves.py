"""Value moves: problems on which swapping two variables is not enough."""

from dataclasses import dataclass, replace
from statistics import geometric_mean

from markdown import cell, heading, row
from problems import VALUE_MOVE_PROBLEMS, Instance
from programs import Bench, Result, check_agreement

WITH_NOGOODS = {"coverage", "maxcut"}


@dataclass(frozen=True)
class Runs:
    references: tuple[Result, ...]  # plain, then with every nogood if the problem has them
    dom: Result
    filter_seconds: float


def measure(bench: Bench, instance: Instance, with_plain: bool) -> Runs:
    flat = bench.flatten(instance)
    files = [flat] if with_plain else []
    if instance.problem in WITH_NOGOODS:
        files.append(bench.flatten(replace(instance, reference=True)))
    references = tuple(bench.solve(file, reusable=True) for file in files)
    dom, filter_seconds = bench.solve_filtered(flat)
    check_agreement(flat, dom, *references)
    return Runs(references, dom, filter_seconds)


def table(bench: Bench, seeds: range) -> None:
    heading("Value moves", "problem", "plain", "every nogood up to length 3", "fzndom", "of which filtering")
    for problem, size in VALUE_MOVE_PROBLEMS:
        instance, full = Instance(problem, "a", size), problem in WITH_NOGOODS
        # A plain knapsack only runs into the limit, and one seed shows that.
        runs = [measure(bench, replace(instance, seed=seed), full or seed == seeds[0]) for seed in seeds]
        row(instance.title, cell([run.references[0] for run in runs if run.references]),
            cell([run.references[-1] for run in runs]) if full else "", cell([run.dom for run in runs]),
            f"{geometric_mean(run.filter_seconds for run in runs):.3f}")
