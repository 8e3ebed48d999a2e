"""Runs `fzndom verify` on folders or on the benchmark's models, and prints the share that is proved whole."""

import argparse
import lzma
import re
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from markdown import heading, row
from problems import PAPER_PROBLEMS, VALUE_MOVE_PROBLEMS, Instance
from programs import Bench

OUTCOMES = {0: "proved", 4: "refuted", 5: "undecided"}


def benchmark_models(bench: Bench) -> list[Path]:
    instances = [Instance(problem, variant, getattr(sizes, variant))
                 for variant in "ab" for problem, sizes in PAPER_PROBLEMS.items()]
    instances += [Instance(problem, "a", size) for problem, size in VALUE_MOVE_PROBLEMS]
    return [bench.flatten(instance) for instance in instances]


def verify(bench: Bench, path: Path) -> tuple[str, float, str]:
    """The outcome, the seconds, and the counts with the first finding."""
    model = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    start = time.perf_counter()
    done = subprocess.run([bench.fzndom, "verify", "--time-limit", str(int(bench.limit)), "-"], input=model,
                          capture_output=True)
    seconds, out, err = time.perf_counter() - start, done.stdout.decode(), done.stderr.decode()
    if done.returncode == 0 and "nothing added" in err:
        return "unchanged", seconds, ""
    findings = re.findall(r"(?m)^\d+ proved.*", out) + re.findall(r"(?m)^(?:refuted|undecided): .*", out)[:1]
    return OUTCOMES.get(done.returncode, "failed"), seconds, "; ".join(findings) or " ".join(err.split())


def report(bench: Bench, title: str, paths: list[Path], slow: float) -> Counter[str]:
    heading(title, "file", "outcome", "seconds", "findings")
    counts: Counter[str] = Counter()
    for path in paths:
        outcome, seconds, findings = verify(bench, path)
        counts[outcome] += 1
        if outcome != "unchanged" and (outcome != "proved" or seconds >= slow):
            row(path.name, outcome, f"{seconds:.1f}", findings)
    changed = counts.total() - counts["unchanged"]
    share = counts["proved"] / max(changed, 1)
    rest = ", ".join(f"{counts[outcome]} {outcome}" for outcome in ("refuted", "undecided", "failed"))
    print(f"\nProved whole: {counts['proved']} of {changed} changed files ({share:.1%}); {rest}.", flush=True)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="with *.fzn or *.fzn.xz; default: models/")
    parser.add_argument("--fzndom", type=Path, default=Path("build/fzndom"))
    parser.add_argument("--work", type=Path, default=Path("build/bench"), help="for the flattened models")
    parser.add_argument("--limit", type=int, default=60, help="seconds for each file")
    parser.add_argument("--every", type=int, default=1, help="take only each Nth file")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.fzndom.resolve(), arguments.work, limit=arguments.limit)
    counts = Counter() if arguments.folders else report(bench, "models", benchmark_models(bench), 0)
    for folder in arguments.folders:
        paths = sorted([*folder.rglob("*.fzn"), *folder.rglob("*.fzn.xz")])
        counts += report(bench, folder.name, paths[::arguments.every], arguments.limit / 6)
    return int(counts["refuted"] + counts["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
