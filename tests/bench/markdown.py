"""Prints Markdown tables row by row, and the figures in them."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean

from programs import Result


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    """The first column is text, and the others are figures."""
    print(f"\n### {title}\n")
    row(*columns)
    print("|---|" + "--:|" * (len(columns) - 1))


def mean_failures(results: Iterable[Result]) -> float:
    return geometric_mean(max(result.failures, 1) for result in results)


def mean_seconds(results: Iterable[Result]) -> float:
    return geometric_mean(max(result.seconds, 0.001) for result in results)


def cell(results: Sequence[Result]) -> str:
    """Failures / seconds. Runs that were cut off make both lower bounds, and are counted in brackets."""
    figures = f"{mean_failures(results):,.0f} / {mean_seconds(results):.2f}"
    cut_off = sum(not result.finished for result in results)
    return f"≥ {figures} ({cut_off})" if cut_off else figures


def ratios(ours: Sequence[Result], theirs: Sequence[Result]) -> tuple[str, str]:
    """Of failures and of seconds."""
    return (f"{mean_failures(ours) / mean_failures(theirs):.2f}",
            f"{mean_seconds(ours) / mean_seconds(theirs):.2f}")
