"""Times CP-SAT, SCIP and HiGHS with and without fzndom, in CPU seconds on one thread.

Without files it takes the paper's problems. A .mzn is flattened with `expert = false`; a .fzn that was
flattened for Chuffed goes to CP-SAT alone."""

import argparse
import importlib
import json
import resource
import shlex
import sys
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from statistics import geometric_mean

from markdown import heading, row
from problems import MODELS, Instance
from programs import Result, check_agreement, digest, last_match, run

# Sizes at which CP-SAT and the MIP solvers take about a second.
SIZES = {"photo": ("9", "6"), "knapsack": ("100", "100"), "blackhole": ("10", "4"), "nurse": ("12x14", "4x7"),
         "rcpsp": ("18", "10"), "talent": ("12", "6"), "steelmill": ("14", "6"), "pcboard": ("6x5", "3x3")}
# Differences below this many seconds are noise.
FLOOR = 0.05


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Trial:
    solver: str
    fzndom: Path
    folder: Path
    limit: float

    def flatten(self, name: str, *sources: str | Path) -> Path:
        flat = self.folder / f"{name}.{'cp-sat' if self.solver == 'cp-sat' else 'linear'}.fzn"
        compiler = importlib.import_module("dialects").compiler(self.solver, self.folder)
        run(*compiler, *sources, "-O-", "--fzn", flat)
        return flat

    def generated(self, problem: str, seed: int) -> Path:
        instance = Instance(problem, "a", SIZES[problem][self.solver != "cp-sat"], seed)
        data = self.folder / "instance.dzn"
        generator = MODELS / "generate.py"
        data.write_text(run(sys.executable, generator, problem, instance.size, f"--seed={seed}")[0])
        return self.flatten(instance.name, instance.model, data)

    def search(self, text: str) -> Result:
        flat = importlib.import_module("flatzinc").read(text)
        flat.outputs = {} if flat.objective is None else {"objective": flat.objective}
        if self.solver == "cp-sat":
            engine = importlib.import_module("cp_sat")
            output, seconds = engine.solve(flat, limit=self.limit, translate=engine.WithChuffedsNames)
        else:
            engine = importlib.import_module("mip")
            output, seconds = engine.solve(getattr(engine, self.solver), flat, self.limit)
        objective = last_match(r"objective = (-?\d+)", output)
        finished = "==========" in output or "UNSATISFIABLE" in output
        return Result(finished, "-" * 10 in output, None if objective is None else int(objective), 0, seconds)

    def solve(self, text: str) -> Result:
        """The same text is solved once, also across runs."""
        saved = self.folder / f"{digest(text.encode(), f'{self.solver} {self.limit}'.encode())}.json"
        if not saved.exists():
            saved.write_text(json.dumps(asdict(self.search(text))))
        return Result(**json.loads(saved.read_text()))

    def solve_filtered(self, flat: Path, options: str) -> Result:
        start = children_seconds()
        text = run(self.fzndom, "-q", "--for", self.solver, *shlex.split(options), flat)[0]
        seconds = children_seconds() - start
        result = self.solve(text)
        return replace(result, seconds=result.seconds + seconds)


def cell(result: Result) -> str:
    best = "" if result.finished or result.objective is None else f" ({result.objective})"
    return f"{'' if result.finished else '> '}{result.seconds:.2f}{best}"


def measure(trial: Trial, files: list[Path], seeds: int, variants: list[str]) -> None:
    heading(trial.solver, "problem", "alone", *(f"fzndom {options}".strip() for options in variants))
    flats = [] if files else [trial.generated(name, seed + 1) for name in SIZES for seed in range(seeds)]
    flats += [trial.flatten(file.stem, file, "-D", "expert=false") for file in files if file.suffix == ".mzn"]
    flats += [file for file in files if file.suffix == ".fzn" and trial.solver == "cp-sat"]
    ratios = []
    for flat in flats:
        alone = trial.solve(flat.read_text())
        filtered = [trial.solve_filtered(flat, options) for options in variants]
        check_agreement(flat, alone, *filtered)
        row(flat.name.split(".")[0], *map(cell, [alone, *filtered]))
        ratios.append([(result.seconds + FLOOR) / (alone.seconds + FLOOR) for result in filtered])
    row("geometric mean of the ratios", 1, *(f"{geometric_mean(column):.2f}" for column in zip(*ratios)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=["cp-sat", "scip", "highs"])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--fzndom", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="for files and earlier results")
    parser.add_argument("--limit", type=float, default=4, help="CPU seconds of each search")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--also", action="append", default=[], help="fzndom's options for one more column")
    options = parser.parse_intermixed_args()
    options.work.mkdir(parents=True, exist_ok=True)
    trial = Trial(options.solver, options.fzndom, options.work, options.limit)
    measure(trial, options.files, options.seeds, ["", *options.also])


if __name__ == "__main__":
    main()
