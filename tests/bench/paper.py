"""Tables 6 and 7 of the paper: each problem plain, with symmetry breaking, by the expert and by fzndom."""

from dataclasses import replace

from markdown import at_most, cell, heading, mean_failures, mean_seconds, row
from problems import PAPER_PROBLEMS, Instance
from programs import Bench, Result, check_agreement

FAILURE_TARGET = 1.25
TIME_FACTOR, TIME_SLACK = 1.5, 0.2


def measure(bench: Bench, instance: Instance) -> tuple[Result, Result, Result, Result]:
    flat = bench.flatten(instance)
    results = (bench.solve(flat, reusable=True),
               bench.solve_filtered(flat, "--mode", "sym")[0],
               bench.solve(bench.flatten(replace(instance, expert=True)), reusable=True),
               bench.solve_filtered(flat)[0])
    check_agreement(flat, *results)
    return results


def table(bench: Bench, variant: str, problems: list[str], seeds: range) -> None:
    heading(f"{bench.solver.title()}, models {variant}", "problem", "plain", "`--mode sym`", "expert",
            "fzndom", f"failures ÷ expert's (≤ {FAILURE_TARGET})",
            f"time ÷ ({TIME_FACTOR} × expert's + {TIME_SLACK} s) (≤ 1)")
    for problem in problems:
        instance = Instance(problem, variant, getattr(PAPER_PROBLEMS[problem], variant))
        plain, sym, expert, dom = zip(*(measure(bench, replace(instance, seed=seed)) for seed in seeds))
        proved = all(ours.finished or not theirs.finished for ours, theirs in zip(dom, expert))
        row(instance.title, cell(plain), cell(sym), cell(expert), cell(dom),
            at_most(mean_failures(dom) / mean_failures(expert), FAILURE_TARGET, proved),
            at_most(mean_seconds(dom) / (TIME_FACTOR * mean_seconds(expert) + TIME_SLACK), 1, proved))
