"""Tables 6 and 7 of the paper: each problem plain, with symmetry breaking, by the reference and by fzndom."""

from dataclasses import replace

from markdown import cell, heading, ratios, row
from problems import LARGER_PROBLEMS, PAPER_PROBLEMS, Instance
from programs import Bench, Result, check_agreement

RATIOS = "failures ÷ reference's", "time ÷ reference's"


def solve_reference(bench: Bench, instance: Instance) -> Result:
    return bench.solve(bench.flatten(replace(instance, reference=True)), reusable=True)


def measure(bench: Bench, instance: Instance) -> tuple[Result, Result, Result, Result]:
    flat = bench.flatten(instance)
    results = (bench.solve(flat, reusable=True), bench.solve_filtered(flat, "--mode", "sym")[0],
               solve_reference(bench, instance), bench.solve_filtered(flat)[0])
    check_agreement(flat, *results)
    return results


def table(bench: Bench, variant: str, problems: list[str], seeds: range) -> None:
    heading(f"{bench.solver.title()}, models {variant}", "problem", "plain", "`--mode sym`", "reference",
            "fzndom", *RATIOS)
    for problem in problems:
        instance = Instance(problem, variant, getattr(PAPER_PROBLEMS[problem], variant))
        plain, sym, reference, dom = zip(*(measure(bench, replace(instance, seed=seed)) for seed in seeds))
        row(instance.title, cell(plain), cell(sym), cell(reference), cell(dom), *ratios(dom, reference))


def larger_table(bench: Bench, seeds: range) -> None:
    heading("Larger instances", "problem", "reference", "fzndom", *RATIOS, "in the paper: base; dom")
    for problem, size, has_reference, published in LARGER_PROBLEMS:
        instances = [Instance(problem, "a", size, seed) for seed in seeds]
        dom = [bench.solve_filtered(bench.flatten(instance))[0] for instance in instances]
        if not has_reference:
            row(instances[0].title, "", cell(dom), "", "", published)
            continue
        reference = [solve_reference(bench, instance) for instance in instances]
        for instance, ours, theirs in zip(instances, dom, reference):
            check_agreement(bench.flatten(instance), ours, theirs)
        row(instances[0].title, cell(reference), cell(dom), *ratios(dom, reference), published)
