#!/usr/bin/env python3
"""Tries changes to the tuning table on FlatZinc files, and says by cross-validation whether choosing the best
of them would help on other files."""

import argparse
import resource
import subprocess
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from markdown import heading, row
from programs import digest

DEFAULTS = ""
FOLDS = 5
SLACK = 0.1  # seconds, so that files that are solved at once count for little
PENALTY = 2  # times the limit, for a run that is cut off

Costs = dict[str, list[float]]  # for each value of --tune, one for each file


def timed(command: Sequence[str | Path], limit: int, given: bytes = b"") -> tuple[bytes, float]:
    """The output and the CPU seconds, which a busy machine does not change much."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(["prlimit", f"--cpu={limit}", *command], input=given, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return done.stdout, PENALTY * limit if done.returncode else seconds


def costs_of(fzndom: Path, file: Path, tunings: Sequence[str], limit: int) -> list[float]:
    """Equal outputs are solved once, so that noise cannot tell them apart."""
    known: dict[str, float] = {}
    costs = []
    for tuning in tunings:
        options = ["--tune", tuning] if tuning else []
        output = subprocess.run([fzndom, "-q", *options, file], check=True, stdout=subprocess.PIPE).stdout
        if (key := digest(output)) not in known:
            known[key] = timed(["fzn-gecode", "-"], limit, output)[1]
        costs.append(known[key] + SLACK)
    return costs


def ratio(costs: Costs, tuning: str, files: Sequence[int]) -> float:
    return geometric_mean(costs[tuning][file] / costs[DEFAULTS][file] for file in files)


def cross_validate(costs: Costs, count: int) -> None:
    heading("Cross-validation", "fold", "best on the other folds", "time there", "time on this fold")
    for fold in range(min(FOLDS, count)):
        training = [file for file in range(count) if file % FOLDS != fold]
        best = min(costs, key=lambda tuning: ratio(costs, tuning, training))
        row(fold + 1, best or "the defaults", f"{ratio(costs, best, training):.3f}",
            f"{ratio(costs, best, range(fold, count, FOLDS)):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--try", dest="tunings", action="append", required=True, metavar="NAME=VALUE,...")
    parser.add_argument("--fzndom", type=Path, default=Path("build/fzndom"))
    parser.add_argument("--limit", type=int, default=2, help="CPU seconds for each run of Gecode")
    options = parser.parse_args()
    if len(options.files) < 2:
        parser.error("cross-validation needs at least two files")
    tunings = [DEFAULTS, *options.tunings]
    by_file = [costs_of(options.fzndom, file, tunings, options.limit) for file in options.files]
    costs = {tuning: list(column) for tuning, column in zip(tunings, zip(*by_file))}
    heading("Against the defaults", "`--tune`", "time", "twice as fast", "twice as slow")
    for tuning in options.tunings:
        pairs = list(zip(options.files, costs[tuning], costs[DEFAULTS]))
        row(tuning, f"{ratio(costs, tuning, range(len(pairs))):.3f}",
            " ".join(file.name for file, new, old in pairs if 2 * new < old),
            " ".join(file.name for file, new, old in pairs if new > 2 * old))
    cross_validate(costs, len(by_file))


if __name__ == "__main__":
    main()
