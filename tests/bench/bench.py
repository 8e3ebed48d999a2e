#!/usr/bin/env python3
"""Runs one part of the benchmarks and prints Markdown tables. See docs/benchmarks.md."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

import demo
import folder
import moves
import paper
import plot
import speed
from problems import PAPER_PROBLEMS
from programs import SOLVERS, Bench, BenchError


def paper_part(bench: Bench, options: argparse.Namespace) -> None:
    for variant in options.variants:
        paper.table(bench, variant, options.problems, range(1, options.seeds + 1))


def folder_part(bench: Bench, options: argparse.Namespace) -> None:
    if not options.folder:
        raise BenchError("name a folder of .fzn files, as in `make bench-folder FOLDER=instances`")
    folder.measure(bench, options.folder, options.match, options.results)
    plot_part(bench, options)


def plot_part(_: Bench, options: argparse.Namespace) -> None:
    comparisons = folder.read(options.results)
    folder.tables(comparisons)
    options.plot.write_text(plot.draw(comparisons), encoding="utf-8")
    print(f"\nDrew {options.plot} from {options.results}.", file=sys.stderr)
    if any(each.outcome in ("wrong", "failed") for each in comparisons):
        raise BenchError(f"a file failed or got a wrong answer: see {options.results}")


PARTS: dict[str, Callable[[Bench, argparse.Namespace], None]] = {
    "demo": lambda bench, _: demo.show(bench),
    "paper": paper_part,
    "larger": lambda bench, options: paper.larger_table(bench, range(1, options.seeds + 1)),
    "moves": lambda bench, options: moves.table(bench, range(1, options.seeds + 1)),
    "reading": lambda bench, _: speed.reading(bench),
    "flattening": lambda bench, _: speed.against_flattening(bench),
    "scaling": lambda bench, _: speed.scaling(bench),
    "folder": folder_part,
    "plot": plot_part,
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--fzndom", type=Path, default=Path("build/fzndom"))
    parser.add_argument("--work", type=Path, default=Path("build/bench"), help="for files made on the way")
    parser.add_argument("--solver", choices=SOLVERS, default="gecode")
    parser.add_argument("--limit", type=float, default=5, help="seconds for each run of the solver")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--cached", action="store_true", help="reuse plain and reference results")
    parser.add_argument("--variants", nargs="+", choices=["a", "b"], default=["a"])
    parser.add_argument("--problems", nargs="+", choices=PAPER_PROBLEMS, default=list(PAPER_PROBLEMS))
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--match", default="*.fzn", help="which files of the folder")
    parser.add_argument("--results", type=Path, help="the folder's table; default WORK/folder.csv")
    parser.add_argument("--plot", type=Path, help="default: as the table, with .svg")
    options = parser.parse_args()
    if options.seeds < 1 or options.limit <= 0:
        parser.error("--seeds and --limit must be positive")
    options.results = options.results or options.work / "folder.csv"
    options.plot = options.plot or options.results.with_suffix(".svg")
    return options


def main() -> None:
    options = parse_options()
    try:
        options.work.mkdir(parents=True, exist_ok=True)
        bench = Bench(options.fzndom, options.work, options.solver, options.limit, options.cached)
        PARTS[options.part](bench, options)
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
