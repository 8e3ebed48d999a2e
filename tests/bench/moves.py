"""Value moves: problems on which swapping two variables is not enough."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import geometric_mean

from markdown import cell, heading, judged, mean_failures, mean_seconds, row
from problems import VALUE_MOVE_PROBLEMS, Instance
from programs import Bench, Result, check_agreement

WITH_NOGOODS = {"coverage", "maxcut"}


@dataclass(frozen=True)
class Runs:
    references: tuple[Result, ...]  # plain, then with every nogood if the problem has them
    dom: Result
    filter_seconds: float
    flatten_seconds: float


def measure(bench: Bench, instance: Instance, with_plain: bool) -> Runs:
    flat = bench.folder / f"{instance.name}.fzn"
    flatten_seconds = bench.compile(instance, flat)
    files = [flat] if with_plain else []
    if instance.problem in WITH_NOGOODS:
        files.append(bench.flatten(replace(instance, expert=True)))
    references = tuple(bench.solve(file, reusable=True) for file in files)
    dom, filter_seconds = bench.solve_filtered(flat)
    check_agreement(flat, dom, *references)
    return Runs(references, dom, filter_seconds, flatten_seconds)


def targets(instance: Instance, runs: Sequence[Runs]) -> list[tuple[str, float, float]]:
    """What is held to a target, its value, and the most that it may be."""
    dom = [run.dom for run in runs]
    if instance.problem in WITH_NOGOODS:
        nogoods = mean_failures(run.references[-1] for run in runs)
        return [("failures ÷ nogoods'", mean_failures(dom) / nogoods, 1.25),
                ("longest filtering", max(run.filter_seconds for run in runs), 0.1)]
    if instance.title == "knapsack-200":
        flattening = geometric_mean(run.flatten_seconds for run in runs)
        return [("failures", mean_failures(dom), 1000),
                ("time ÷ flattening", mean_seconds(dom) / flattening, 5)]
    allowed = 1 if instance.title == "knapsack-100" else 5
    return [("longest time", max(result.seconds for result in dom), allowed)]


def table(bench: Bench, seeds: range) -> None:
    heading("Value moves", "problem", "plain", "every nogood up to length 3", "fzndom", "of which filtering",
            "targets")
    for problem, size in VALUE_MOVE_PROBLEMS:
        instance, full = Instance(problem, "a", size), problem in WITH_NOGOODS
        # A plain knapsack only runs into the limit, and one seed shows that.
        runs = [measure(bench, replace(instance, seed=seed), full or seed == seeds[0]) for seed in seeds]
        proved = all(run.dom.finished for run in runs)
        verdicts = (judged(f"{name} {value:,.{0 if value >= 100 else 2}f} (≤ {most:,})",
                           proved and value <= most)
                    for name, value, most in targets(instance, runs))
        row(instance.title, cell([run.references[0] for run in runs if run.references]),
            cell([run.references[-1] for run in runs]) if full else "", cell([run.dom for run in runs]),
            f"{geometric_mean(run.filter_seconds for run in runs):.3f}", "; ".join(verdicts))
