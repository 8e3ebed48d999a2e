"""fzndom's own time and memory, each as a ratio to something measured in the same run."""

from pathlib import Path

import large
from markdown import heading, row
from problems import PAPER_PROBLEMS, Instance
from programs import PATIENCE, Bench, BenchError, run

REPEATS = 3
LARGE_INSTANCES = [Instance("steelmill", "b", "200x200"), Instance("rcpsp", "b", "60"),
                   Instance("talent", "a", "18", reference=True)]


def fastest(*command: str | Path) -> float:
    return min(run(*command)[1] for _ in range(REPEATS))


def megabytes(path: Path) -> float:
    return path.stat().st_size / 1e6


def reading(bench: Bench) -> None:
    heading("Reading and writing", "file", "MB", "`fzn-gecode -node 1`", "`--mappings none`", "times as fast")
    for instance in LARGE_INSTANCES:
        flat = bench.flatten(instance)
        # In turns, so that a slow spell of the machine falls on both.
        turns = [(run("fzn-gecode", "-node", "1", flat)[1],
                  run(bench.fzndom, "-q", "--mappings", "none", flat, "-o", "/dev/null")[1])
                 for _ in range(REPEATS)]
        gecode, ours = (min(times) for times in zip(*turns))
        row(f"{instance.title} {instance.variant}{', reference' if instance.reference else ''}",
            f"{megabytes(flat):.1f}", f"{gecode:.3f}", f"{ours:.3f}", f"{gecode / ours:.1f}")


def against_flattening(bench: Bench) -> None:
    heading("A default run at the paper's sizes", "model", "flattening", "fzndom")
    flat = bench.folder / "paper-size.fzn"
    for problem, sizes in PAPER_PROBLEMS.items():
        for variant in "ab":
            instance = Instance(problem, variant, sizes.paper)
            flattening = min(bench.compile(instance, flat) for _ in range(REPEATS))
            ours = fastest(bench.fzndom, "-q", flat, "-o", "/dev/null")
            row(f"{instance.title} {variant}", f"{flattening:.2f}", f"{ours:.3f}")


def cost(bench: Bench, shape: large.Shape, size: int) -> tuple[float, float, float]:
    """The file's MB, and fzndom's seconds and peak MB."""
    flat, peak = bench.folder / "large.fzn", bench.folder / "peak.txt"
    large.write(shape, size, flat)
    try:
        # A child of this process would inherit its peak, so GNU time takes the measurement.
        summary, seconds = run("time", "-f", "%M", "-o", peak, "timeout", str(PATIENCE), "sh", "-c",
                               'exec "$0" "$1" -o /dev/null 2>&1', bench.fzndom, flat, patience=2 * PATIENCE)
        if "nothing added" in summary:
            raise BenchError(f"{shape.__name__} at {size} MB says nothing about the full cost: {summary}")
        return megabytes(flat), seconds, int(peak.read_text()) * 1024 / 1e6
    finally:
        flat.unlink()


def scaling(bench: Bench) -> None:
    heading("From 10 MB to 100 MB", "shape", "seconds", "growth", "peak MB", "growth", "peak ÷ file size")
    for shape in large.SHAPES:
        sizes, seconds, peaks = zip(cost(bench, shape, 10), cost(bench, shape, 100))
        row(shape.__name__, f"{seconds[0]:.2f} → {seconds[1]:.2f}", f"{seconds[1] / seconds[0]:.1f}",
            f"{peaks[0]:.0f} → {peaks[1]:.0f}", f"{peaks[1] / peaks[0]:.1f}",
            " → ".join(f"{peak / size:.1f}" for peak, size in zip(peaks, sizes)))
