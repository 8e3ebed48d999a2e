"""Every dominance nogood up to length 3 (Lee and Zhong, JAIR 78, 2023), by enumeration and without fzndom.

An assignment of a few 0/1 variables is a nogood if another assignment of them is no worse whatever the rest
are, and wins the tie. The last tie-break is the search's: 1 before 0, the first variable first.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, product

Assignment = dict[int, int]  # variables count from 0
Nogood = frozenset[int]  # i stands for x[i] = 1 and -i for x[i] = 0, counting from 1

# What replacing the first assignment by the second is sure to gain, as a tuple to compare with zeros.
Gain = Callable[[Assignment, Assignment], tuple[int, ...]]

LONGEST = 3


def dominated(old: Assignment, new: Assignment, gain: Gain) -> bool:
    change = (*gain(old, new), *(new[i] - old[i] for i in old))
    return change > (0,) * len(change)


def enumerate_nogoods(count: int, gain: Gain) -> list[Nogood]:
    """Leaves out those that contain a shorter one."""
    found: set[Nogood] = set()
    for length in range(1, LONGEST + 1):
        for scope in combinations(range(count), length):
            assignments = [dict(zip(scope, values)) for values in product((0, 1), repeat=length)]
            for old in assignments:
                nogood = frozenset(i + 1 if value else -i - 1 for i, value in old.items())
                parts = (frozenset(part) for size in range(1, length) for part in combinations(nogood, size))
                if found.isdisjoint(parts) and any(dominated(old, new, gain) for new in assignments):
                    found.add(nogood)
    return sorted(found, key=lambda nogood: (len(nogood), sorted(nogood)))


def for_coverage(cost: Sequence[int], covers: Sequence[frozenset[int]]) -> list[Nogood]:
    """The new sets cover all that the old ones do, for no more cost."""
    masks = [sum(1 << element for element in elements) for elements in covers]

    def covered(assignment: Assignment) -> int:
        mask = 0
        for i, value in assignment.items():
            mask |= masks[i] * value
        return mask

    def gain(old: Assignment, new: Assignment) -> tuple[int, ...]:
        if covered(old) & ~covered(new):
            return (-1,)
        return (sum(cost[i] * (old[i] - new[i]) for i in old),)

    return enumerate_nogoods(len(cost), gain)


def for_maxcut(count: int, edges: dict[tuple[int, int], int]) -> list[Nogood]:
    """The cut does not shrink even if each outside node takes the side that is worst for the change."""
    neighbours: list[dict[int, int]] = [{} for _ in range(count)]
    for (a, b), weight in edges.items():
        neighbours[a][b] = neighbours[b][a] = weight

    def gain(old: Assignment, new: Assignment) -> tuple[int, ...]:
        inside = sum(neighbours[a].get(b, 0) * ((new[a] != new[b]) - (old[a] != old[b]))
                     for a, b in combinations(old, 2))
        pull: dict[int, int] = {}
        for a in old:
            for b, weight in neighbours[a].items():
                if b not in old:
                    pull[b] = pull.get(b, 0) + weight * (new[a] - old[a])
        return (inside - sum(abs(amount) for amount in pull.values()),)

    return enumerate_nogoods(count, gain)
