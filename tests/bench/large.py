"""FlatZinc files of any size, in shapes that each strain another part of fzndom."""

from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random

Shape = Callable[[int], Iterator[str]]


def name(letter: str, number: int) -> str:
    """All names are equally long, so ten times the bytes are ten times the model."""
    return f"{letter}_INTRODUCED_{number:07}_"


def wide(count: int) -> Iterator[str]:
    """A knapsack: one sum over all the variables as its constraint, and one as its objective."""
    random = Random(1)
    weights, values = (",".join(str(random.randint(1, 100)) for _ in range(count)) for _ in range(2))
    items = ",".join(name("X", i) for i in range(count))
    yield from (f"var 0..1: {name('X', i)};" for i in range(count))
    yield f"var 0..{100 * count}: profit :: output_var :: is_defined_var;"
    yield f"constraint int_lin_le([{weights}],[{items}],{25 * count});"
    yield f"constraint int_lin_eq([{values},-1],[{items},profit],0) :: defines_var(profit);"
    yield "solve maximize profit;"


def chain(count: int, linear: bool) -> Iterator[str]:
    yield from (f"var 0..3: {name('X', i)};" for i in range(count))
    yield f"var 0..3: {name('Y', 0)};"
    for i in range(1, count + 1):
        yield f"var 0..{3 * i + 3}: {name('Y', i)} :: var_is_introduced :: is_defined_var;"
    for i in range(count):
        arguments = f"{name('Y', i)},{name('X', i)},{name('Y', i + 1)}"
        call = f"int_max({arguments})" if i % 2 and not linear else f"int_lin_eq([1,1,-1],[{arguments}],0)"
        yield f"constraint {call} :: defines_var({name('Y', i + 1)});"
    yield f"solve maximize {name('Y', count)};"


def deep(count: int) -> Iterator[str]:
    """A chain of definitions, by turns a sum and a maximum, so that it does not fold into one sum."""
    return chain(count, linear=False)


def deep_linear(count: int) -> Iterator[str]:
    """Running totals: written out, they would be quadratic in size."""
    return chain(count, linear=True)


def symmetric(count: int) -> Iterator[str]:
    """Interchangeable rows, each of four interchangeable variables with four interchangeable values."""
    yield from (f"var 1..4: {name('X', i)};" for i in range(4 * count))
    for first in range(0, 4 * count, 4):
        for i in range(first, first + 4):
            yield from (f"constraint int_ne({name('X', j)},{name('X', i)});" for j in range(first, i))
    yield "solve satisfy;"


SHAPES: list[Shape] = [wide, deep, deep_linear, symmetric]


def write(shape: Shape, megabytes: int, path: Path) -> None:
    sample = 10_000
    bytes_each = sum(len(line) + 1 for line in shape(sample)) / sample
    with path.open("w") as file:
        file.writelines(f"{line}\n" for line in shape(int(megabytes * 1e6 / bytes_each)))
