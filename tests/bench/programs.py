"""Runs the generator, MiniZinc, fzndom and the solvers, and times them."""

import hashlib
import json
import re
import subprocess
import sys
import time
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from problems import MODELS, Instance

TOOLS = MODELS.parent / "tests/tools"
CHUFFED = [str(TOOLS / "minizinc-wasm.cjs"), "--solver", "chuffed"]
COMPILERS = {"gecode": ["minizinc", "--solver", str(TOOLS / "gecode-native.msc")], "chuffed": CHUFFED}
SOLVERS = {"gecode": ["fzn-gecode"], "chuffed": CHUFFED}

# Only keeps a hung program from hanging the benchmark.
PATIENCE = 120


class BenchError(Exception):
    """A program failed, or two runs contradict each other."""


@dataclass(frozen=True)
class Result:
    finished: bool  # proved optimal or unsatisfiable, or satisfied if there is no objective
    solved: bool  # found a solution
    objective: int | None
    failures: int
    seconds: float


def run(*command: str | Path, patience: float = PATIENCE) -> tuple[str, float]:
    """The standard output and the wall-clock seconds."""
    start = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=patience)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise BenchError(error) from error
    if done.returncode:
        raise BenchError(f"{' '.join(map(str, command))}: exit status {done.returncode}\n{done.stderr}")
    return done.stdout, time.perf_counter() - start


def last_match(pattern: str, text: str) -> str | None:
    matches: list[str] = re.findall(pattern, text)
    return matches[-1] if matches else None


def read_result(output: str, seconds: float) -> Result:
    failures = last_match(r"failures=(\d+)", output)
    if failures is None:
        raise BenchError(f"the solver gave no statistics:\n{output[-500:]}")
    objective = last_match(r"(?m)^objective = (-?\d+)", output)
    solved = "----------" in output
    finished = "==========" in output or "=UNSATISFIABLE=" in output or solved and objective is None
    return Result(finished, solved, None if objective is None else int(objective), int(failures), seconds)


def digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


@dataclass
class Bench:
    fzndom: Path
    folder: Path  # for files made on the way
    solver: str = "gecode"
    limit: float = 5
    cached: bool = False
    results: dict[str, Result] = field(default_factory=dict)

    def compile(self, instance: Instance, flat: Path) -> float:
        """MiniZinc's seconds."""
        data = self.folder / "instance.dzn"
        switch = ["--reference"] if instance.reference else []
        data.write_text(run(sys.executable, MODELS / "generate.py", instance.problem, instance.size,
                            f"--seed={instance.seed}", *switch)[0])
        return run(*COMPILERS[self.solver], "-c", instance.model, data, "--no-output-ozn", "--fzn", flat)[1]

    def flatten(self, instance: Instance) -> Path:
        """Reuses an earlier file while the model, the generator and the library are unchanged."""
        sources = [*instance.model.parent.glob("*.mzn"), *MODELS.glob("*.py"), *TOOLS.glob("gecode-native/*")]
        version = digest(*(source.read_bytes() for source in sorted(sources)))
        flat = self.folder / f"{instance.name}.{version}.{self.solver}.fzn"
        if not flat.exists():
            self.compile(instance, partial := self.folder / "partial.fzn")
            partial.rename(flat)
        return flat

    def filter(self, flat: Path, *options: str) -> tuple[Path, float]:
        """The output, which the next call overwrites, and fzndom's seconds."""
        filtered = self.folder / "filtered.fzn"
        return filtered, run(self.fzndom, "-q", *options, flat, "-o", filtered)[1]

    def solve(self, flat: Path, reusable: bool = False) -> Result:
        """The same bytes are solved once. With `cached`, a reusable result may come from an earlier run."""
        key = digest(flat.read_bytes(), f"{self.solver} {self.limit}".encode())
        saved = self.folder / f"{key}.json"
        if key not in self.results:
            known = reusable and self.cached and saved.exists()
            self.results[key] = Result(**json.loads(saved.read_text())) if known else self.run_solver(flat)
            if reusable:
                saved.write_text(json.dumps(asdict(self.results[key])))
        return self.results[key]

    def run_solver(self, flat: Path) -> Result:
        output, seconds = run(*SOLVERS[self.solver], "-s", "-t", str(int(self.limit * 1000)), flat,
                              patience=self.limit + PATIENCE)
        if self.solver == "chuffed":
            # Starting WebAssembly takes longer than most of these searches.
            seconds = float(last_match(r"solveTime=([\d.e+-]+)", output) or seconds)
        return read_result(output, seconds)

    def solve_filtered(self, flat: Path, *options: str) -> tuple[Result, float]:
        """The result, whose time includes fzndom's, and fzndom's alone."""
        filtered, seconds = self.filter(flat, *options)
        result = self.solve(filtered)
        return replace(result, seconds=result.seconds + seconds), seconds


def check_agreement(flat: Path, *results: Result) -> None:
    """Raises if one run on an instance found what another proved impossible."""
    sign = -1 if b" maximize " in flat.read_bytes() else 1
    for proof in (result for result in results if result.finished):
        for other in (result for result in results if result.solved):
            if not proof.solved or sign * (other.objective or 0) < sign * (proof.objective or 0):
                raise BenchError(f"contradicting answers for {flat}: {proof} and {other}")
