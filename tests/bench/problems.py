"""The models in models/, and the sizes at which they are measured."""

from dataclasses import dataclass
from pathlib import Path

MODELS = Path(__file__).resolve().parents[2] / "models"


@dataclass(frozen=True)
class Instance:
    problem: str  # as models/generate.py names it
    variant: str
    size: str
    seed: int = 1
    reference: bool = False

    @property
    def model(self) -> Path:
        if self.problem == "conflict":
            return MODELS / "knapsack/conflict.mzn"
        return MODELS / self.problem / f"{self.variant}.mzn"

    @property
    def title(self) -> str:
        return f"{self.problem}-{self.size}"

    @property
    def name(self) -> str:
        return f"{self.title}.{self.variant}.{self.seed}.{'reference' if self.reference else 'plain'}"


@dataclass(frozen=True)
class Sizes:
    a: str  # at which each model takes Gecode a second or two
    b: str
    paper: str  # the largest in the paper


PAPER_PROBLEMS = {
    "photo": Sizes("11", "9", "18"),
    "knapsack": Sizes("40", "40", "100"),
    "blackhole": Sizes("10", "10", "13"),
    "nurse": Sizes("4x7", "4x7", "15x14"),
    "rcpsp": Sizes("10", "10", "60"),
    "talent": Sizes("9", "11", "18"),
    "steelmill": Sizes("12", "11", "50"),
    "pcboard": Sizes("4x4", "5x4", "8x6"),
}

VALUE_MOVE_PROBLEMS = [("knapsack", "100"), ("knapsack", "200"), ("knapsack", "300"), ("conflict", "100"),
                       ("coverage", "40"), ("maxcut", "32")]

# Problem, size, whether the reference can finish, and nodes / seconds in the paper's Table 6.
LARGER_PROBLEMS = [
    ("photo", "14", True, "57,773 / 1.09; 10,967 / 0.90"),
    ("talent", "14", True, "39,479 / 1.66; 10,122 / 0.42"),
    ("steelmill", "20", True, "40 orders: 10⁶ / 60.64; 451,636 / 22.00"),
    ("knapsack", "500", False, "100 items: 10⁸ / 900; 54,705 / 0.40"),
    ("knapsack", "1000", False, ""),
]
