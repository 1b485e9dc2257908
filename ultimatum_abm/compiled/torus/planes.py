"""How the lattice lies in memory.

A plane has a byte for each cell, row after row, and a border one cell wide that repeats the far
side of the torus. So neighbours are always at -stride, -1, +1 and +stride, where the stride is the
side plus 2. A pass runs from the first cell to the last, a vector at a time, straight through the
borders. What it writes there is meaningless until `wrap` replaces it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from ..jit import helper, phase
from ..settings import Plane, Table, Words
from ..vectors import LANES, STRETCH, load, store

# Planes 0 and 1 take turns to hold the strategies.
LEVEL, CLASS, CHOICE, CHANCE, WITH_MUTANTS, REMEMBERED, PLANES = range(2, 9)


class Grid(NamedTuple):
    """The arrays of a run. `cell` counts from the first cell, and `at` from a plane's start."""

    planes: Plane
    latest: Table  # one number: the plane with the present strategies
    inside: Plane  # by cell: all bits set, except on the border
    keys: Words  # for the random stream; cell c has keys[c % 4, c // 4]
    doubts: NDArray[np.uint64]  # a bit for each cell
    size: int
    first: int  # where the first cell is


@helper
def next_door(grid: Grid, earlier: Plane, later: Plane, at: int) -> Any:
    """The vectors above and to the left from one plane, and right and below from another."""
    above, left = load(earlier, at - grid.size - 2), load(earlier, at - 1)
    return above, left, load(later, at + 1), load(later, at + grid.size + 2)


@phase
def wrap(plane: Plane, source: Plane, first: int, size: int) -> None:
    """Fill a plane's border from the far sides of `source`."""
    stride, last_row = size + 2, first + (size - 1) * (size + 2)
    for x in range(0, size, LANES):  # what is too much goes into the plane's margins
        store(plane, last_row + stride + x, load(source, first + x))
        store(plane, first - 2 - x - LANES, load(source, last_row + size - x - LANES))
    for y in range(size):
        row = first + y * stride
        plane[uint64(row - 1)] = source[uint64(row + size - 1)]
        plane[uint64(row + size)] = source[uint64(row)]


@helper
def like_stretch(grid: Grid, start: int) -> int:
    """The first place where `inside` is as it is from `start` on. That part stays in the cache."""
    stride = grid.size + 2
    return start % stride if start + STRETCH <= grid.size * stride else start
