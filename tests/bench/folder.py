"""Compares plain and fzndom on any folder, through `fzndom batch --check` and its summary table."""

import csv
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from markdown import heading, row
from programs import SOLVERS, Bench, BenchError

OUTCOMES = "helped", "harmed", "same", "open", "unchanged", "failed", "wrong"


@dataclass(frozen=True)
class Run:
    status: str
    finished: bool
    failures: int
    seconds: float

    def __str__(self) -> str:
        return f"{self.status}, {self.failures:,} / {self.seconds:.2f}"


@dataclass(frozen=True)
class Comparison:
    name: str
    result: str
    extended: bool
    filter_seconds: float
    plain: Run
    dom: Run  # its time includes fzndom's

    @property
    def outcome(self) -> str:
        plain, dom = self.plain, self.dom
        if self.result in ("failed", "contradiction"):
            return "failed" if self.result == "failed" else "wrong"
        if not self.extended:
            return "unchanged"
        if not plain.finished:
            lost_solution = plain.status != "unknown" and dom.status == "unknown"
            return "helped" if dom.finished else "harmed" if lost_solution else "open"
        if not dom.finished or dom.seconds > 1.25 * plain.seconds + 0.25:
            return "harmed"
        return "helped" if plain.failures >= max(100, 2 * dom.failures) else "same"


def read_run(line: dict[str, str], prefix: str, extra_seconds: float) -> Run:
    status = line[f"{prefix}_status"]
    satisfied = status == "satisfied" and not line[f"{prefix}_objective"]
    finished = satisfied or status in ("optimal", "unsatisfiable")
    return Run(status, finished, int(line[f"{prefix}_failures"] or 0),
               float(line[f"{prefix}_seconds"] or 0) + extra_seconds)


def read_line(line: dict[str, str]) -> Comparison:
    seconds, extended = float(line["seconds"] or 0), int(line["added_constraints"] or 0) > 0
    # Two runs of the same bytes differ only by noise.
    return Comparison(line["file"], line["result"], extended, seconds, read_run(line, "plain", 0),
                      read_run(line, "fzndom" if extended else "plain", seconds))


def read(results: Path) -> list[Comparison]:
    try:
        with results.open(newline="") as file:
            comparisons = [read_line(line) for line in csv.DictReader(file)]
    except (OSError, KeyError, ValueError) as error:
        raise BenchError(f"{results} is no summary of `fzndom batch --check`: {error}") from error
    if not comparisons:
        raise BenchError(f"{results} lists no file")
    return comparisons


def measure(bench: Bench, folder: Path, pattern: str, results: Path) -> None:
    files = sorted(folder.rglob(pattern))
    if not files:
        raise BenchError(f"nothing under {folder} matches {pattern}")
    results.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(dir=bench.folder) as scratch:
        for file in files:
            link = Path(scratch, "in", file.relative_to(folder))
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(file.resolve())
        # Files that fail are rows of the table, so the exit status adds nothing.
        subprocess.run([bench.fzndom, "batch", "-j", "1", "--check", "--csv", results,
                        "--solver", " ".join(SOLVERS[bench.solver]), "--time-limit", f"{bench.limit:g}",
                        f"{scratch}/in", f"{scratch}/out"])


def tables(comparisons: list[Comparison]) -> None:
    outcomes = [each.outcome for each in comparisons]
    ratios = [(each.dom.seconds + 0.1) / (each.plain.seconds + 0.1) for each in comparisons
              if each.outcome in ("helped", "harmed", "same") and each.plain.finished and each.dom.finished]
    filtering = [each.filter_seconds for each in comparisons]
    heading("Folder", "files", *OUTCOMES, "time ratio", "median filtering", "longest filtering")
    row(len(comparisons), *map(outcomes.count, OUTCOMES), f"{geometric_mean(ratios):.2f}" if ratios else "",
        f"{median(filtering):.3f}", f"{max(filtering):.3f}")
    heading("Where it made a difference", "file", "outcome", "plain", "fzndom")
    for outcome in "wrong", "failed", "harmed", "helped":
        for each in (each for each in comparisons if each.outcome == outcome):
            row(each.name.replace("|", r"\|"), outcome, each.plain, each.dom)
