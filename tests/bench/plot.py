"""An SVG scatter plot of seconds without fzndom against seconds with it, one point a model."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from folder import Comparison, Run

LEFT, TOP, SIDE = 90, 45, 420
BOTTOM = TOP + SIDE
WIDTH, HEIGHT = LEFT + SIDE + 165, BOTTOM + 60
LEAST_POWER = -2
UNFINISHED_BAND = 36

# The mark for each outcome: its label, its colour, and its outline as a path from the centre.
DOT = "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"
MARKS = {
    "unchanged": ("nothing added", "#b4b4b4", DOT),
    "open": ("neither finished", "#8c6bb1", DOT),
    "same": ("little change", "#444444", DOT),
    "helped": ("helped", "#0072b2", "m0 6l-5.5-10h11z"),
    "harmed": ("harmed", "#d55e00", "m0-6l-5.5 10h11z"),
    "wrong": ("wrong answer", "#cc0000", "m-5-5h10v10h-10z"),
}


@dataclass(frozen=True)
class Axis:
    """Logarithmic, with a band at the far end for runs that did not finish."""

    longest: float

    def offset(self, seconds: float) -> float:
        power = max(math.log10(max(seconds, 1e-9)), LEAST_POWER)
        share = (power - LEAST_POWER) / (math.log10(self.longest) - LEAST_POWER)
        return 8 + share * (SIDE - UNFINISHED_BAND - 16)

    def place(self, run: Run) -> float:
        return self.offset(run.seconds) if run.finished else SIDE - UNFINISHED_BAND / 2

    def ticks(self) -> Iterator[tuple[float, str]]:
        for power in range(LEAST_POWER, math.floor(math.log10(self.longest)) + 1):
            yield self.offset(10.0 ** power), f"{'≤ ' if power == LEAST_POWER else ''}{10.0 ** power:g}"
        yield SIDE - UNFINISHED_BAND / 2, "cut off"


def text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{escape(words)}</text>'


def mark(x: float, y: float, outcome: str, title: str) -> str:
    _, colour, outline = MARKS[outcome]
    return (f'<path d="M{x:.1f} {y:.1f}{outline}" fill="{colour}" fill-opacity="0.8">'
            f"<title>{escape(title)}</title></path>")


def frame(axis: Axis) -> Iterator[str]:
    band = f"M{LEFT} {TOP}h{SIDE}v{SIDE}h-{UNFINISHED_BAND}V{TOP + UNFINISHED_BAND}H{LEFT}z"
    yield f'<path d="{band}" fill="#f3f3f3"/>'
    for offset, label in axis.ticks():
        x, y = LEFT + offset, BOTTOM - offset
        yield f'<path d="M{x:.1f} {TOP}v{SIDE}M{LEFT} {y:.1f}h{SIDE}" stroke="#e0e0e0"/>'
        yield text(x, BOTTOM + 18, label)
        yield text(LEFT - 8, y + 4, label, "end")
    yield f'<path d="M{LEFT} {BOTTOM}l{SIDE}-{SIDE}" stroke="#888" stroke-dasharray="4 4"/>'
    yield f'<rect x="{LEFT}" y="{TOP}" width="{SIDE}" height="{SIDE}" fill="none" stroke="#888"/>'
    yield text(LEFT + SIDE / 2, BOTTOM + 44, "solver alone, seconds")
    yield text(-(TOP + SIDE / 2), 24, "fzndom and solver, seconds", more=' transform="rotate(-90)"')
    yield text(LEFT + SIDE / 2, TOP - 16, "One point a model. Below the diagonal, fzndom saves time.")


def points(axis: Axis, comparisons: list[Comparison]) -> Iterator[str]:
    legend_y = TOP + 12
    for outcome, (label, _, _) in MARKS.items():
        group = [each for each in comparisons if each.outcome == outcome]
        for each in group:
            yield mark(LEFT + axis.place(each.plain), BOTTOM - axis.place(each.dom), outcome, each.name)
        if group:
            yield mark(LEFT + SIDE + 20, legend_y, outcome, label)
            yield text(LEFT + SIDE + 32, legend_y + 4, f"{label} ({len(group)})", "start")
            legend_y += 22


def draw(comparisons: list[Comparison]) -> str:
    times = [run.seconds for each in comparisons for run in (each.plain, each.dom) if run.finished]
    axis = Axis(max([1.0, *times]))
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}"'
        f' viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        *frame(axis), *points(axis, comparisons), "</svg>\n",
    ])
