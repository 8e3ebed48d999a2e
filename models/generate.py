#!/usr/bin/env python3
"""Prints a random instance as MiniZinc data. The same problem, size and seed give the same instance."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from random import Random

import nogoods

Data = dict[str, object]


@dataclass(frozen=True)
class Request:
    random: Random
    size: int
    second_size: int | None
    reference: bool

    def numbers(self, count: int, low: int, high: int) -> list[int]:
        return [self.random.randint(low, high) for _ in range(count)]

    def subset(self, count: int, size: int) -> frozenset[int]:
        return frozenset(self.random.sample(range(1, count + 1), min(size, count)))


def photo(r: Request) -> Data:
    """SIZE people, each with three wishes"""
    people = range(r.size)
    wishes = [r.random.sample([b for b in people if b != a], min(3, r.size - 1)) for a in people]
    return {"n": r.size, "p": [[(b in wishes[a]) + (a in wishes[b]) for b in people] for a in people]}


def knapsack(r: Request) -> Data:
    """SIZE items with weights and values in 1..100; half the weight fits"""
    weight = r.numbers(r.size, 1, 100)
    return {"n": r.size, "weight": weight, "value": r.numbers(r.size, 1, 100), "capacity": sum(weight) // 2}


def conflict(r: Request) -> Data:
    """as knapsack, with a conflicting pair for every five items"""
    data = knapsack(r)
    pairs = r.random.sample(list(combinations(range(1, r.size + 1), 2)), max(1, r.size // 5))
    return data | {"conflict": [list(pair) for pair in sorted(pairs)]}


def blackhole(r: Request) -> Data:
    """four suits of SIZE ranks, where SIZE is 4, 7, 10, 13, ..."""
    if r.size % 3 != 1:
        raise ValueError("the cards do not make piles of three")
    cards = list(range(2, 4 * r.size + 1))
    r.random.shuffle(cards)
    return {"ranks": r.size, "layout": [cards[i:i + 3] for i in range(0, len(cards), 3)]}


def nurse(r: Request) -> Data:
    """NURSESxDAYS, or 7 days; four nurses in five are needed each day"""
    days, needed = r.second_size or 7, r.size * 4 // 5
    return {"nurses": r.size, "days": days, "required": [(needed + 2 - shift) // 3 for shift in range(3)],
            "wish": [r.numbers(days, 1, 4) for _ in range(r.size)]}


def rcpsp(r: Request) -> Data:
    """SIZE tasks of 1..10 time units on four resources"""
    use = [[amount * (r.random.random() < 0.8) for amount in r.numbers(r.size, 1, 10)] for _ in range(4)]
    return {"n": r.size, "duration": r.numbers(r.size, 1, 10), "use": use, "capacity": r.numbers(4, 13, 18),
            "predecessors": [r.subset(task, int(r.random.random() < 0.25)) for task in range(r.size)]}


def talent(r: Request) -> Data:
    """SCENESxACTORS, or 8 actors"""
    actors = r.second_size or 8
    roles = [r.subset(r.size, r.random.randint(2, r.size // 2 + 1)) for _ in range(actors)]
    return {"n": r.size, "fee": r.numbers(actors, 1, 20),
            "plays": [[int(scene in role) for scene in range(1, r.size + 1)] for role in roles]}


def steelmill(r: Request) -> Data:
    """ORDERSxSLABS, or a slab for every two orders and one more"""
    return {"n": r.size, "slabs": r.second_size or (r.size + 1) // 2 + 1, "size": r.numbers(r.size, 4, 22),
            "colour": r.numbers(r.size, 1, (r.size + 1) // 2), "capacities": frozenset({26, 44})}


def pcboard(r: Request) -> Data:
    """MACHINESxSPOTS, or as many spots as machines"""
    spots = r.second_size or r.size
    types = range(1, r.size * spots * 2 // 3 + 1)
    # Types that meet in this hidden solution never clash, so every instance has a solution.
    hidden = [r.numbers(spots, 1, len(types)) for _ in range(r.size)]
    apart = [(a, b) for a, b in combinations(types, 2) if not any(a in row and b in row for row in hidden)]
    clashes = {pair for pair in apart if r.random.random() < 0.1}
    return {"machines": r.size, "spots": spots, "types": len(types),
            "type_of": sorted(kind for row in hidden for kind in row),
            "utility": [r.numbers(len(types), 1, 20) for _ in range(r.size)],
            "clash": [[(min(a, b), max(a, b)) in clashes for b in types] for a in types]}


def coverage(r: Request) -> Data:
    """SIZE sets over as many elements; a fifth of the cost can be paid"""
    cost, weight = r.numbers(r.size, 10, 40), r.numbers(r.size, 1, 20)
    covers = [r.subset(r.size, r.random.randint(1, 5)) for _ in range(r.size)]
    return {"cost": cost, "weight": weight, "covers": covers, "budget": sum(cost) // 5,
            "nogoods": nogoods.for_coverage(cost, covers) if r.reference else []}


def maxcut(r: Request) -> Data:
    """SIZE nodes; a tenth of the pairs, and at least SIZE, are edges with weights in 1..10"""
    pairs = list(combinations(range(r.size), 2))
    chosen = sorted(r.random.sample(pairs, max(r.size, len(pairs) // 10)))
    edges = dict(zip(chosen, r.numbers(len(chosen), 1, 10)))
    return {"n": r.size, "weight": list(edges.values()), "ends": [[a + 1, b + 1] for a, b in edges],
            "nogoods": nogoods.for_maxcut(r.size, edges) if r.reference else []}


PROBLEMS: dict[str, Callable[[Request], Data]] = {
    make.__name__: make for make in (photo, knapsack, blackhole, nurse, rcpsp, talent, steelmill, pcboard,
                                     conflict, coverage, maxcut)
}


def literal(value: object) -> str:
    if isinstance(value, frozenset):
        return "{" + ", ".join(map(literal, sorted(value))) + "}"
    if not isinstance(value, list):
        return str(value).lower()
    if value and isinstance(value[0], list):
        return "[|" + "".join(f"\n    {literal(row)[1:-1]} |" for row in value) + "]"
    return "[" + ", ".join(map(literal, value)) + "]"


def main() -> None:
    sizes = "\n".join(f"  {name:10} {make.__doc__}" for name, make in PROBLEMS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"problems:\n{sizes}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", choices=PROBLEMS, metavar="PROBLEM")
    parser.add_argument("size", metavar="SIZE", help="at least 3, as N or NxM")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--reference", "--expert", action="store_true",
                        help="switch on the model's own dominance breaking")
    options = parser.parse_args()
    try:
        size, cross, second = options.size.partition("x")
        request = Request(Random(options.seed), int(size), int(second) if cross else None, options.reference)
        if request.size < 3 or cross and int(second) < 1:
            raise ValueError("too small")
        data = PROBLEMS[options.problem](request)
    except ValueError as error:
        parser.error(f"size {options.size}: {error}")
    for name, value in ({"reference": options.reference} | data).items():
        print(f"{name} = {literal(value)};")


if __name__ == "__main__":
    main()
