"""Evidence that rows are a table with a cell for each pair of players, and who heads them.

There are three kinds: the names across the top come again down the side; the entries are square,
symmetric and 0 on the diagonal; or they are full of 0. Half of such evidence gets a refusal.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ...text.errors import InputError, quoted
from ...text.sheets import MISSING
from .choice import Choice
from .headers import named_ends
from .rows import MOST_LIST_COLUMNS, MOST_TITLES, MOSTLY, Rows, Sample, is_time, number

_MARKS = dict.fromkeys(("", "-", "–", ".", "false", "no", *map(str.lower, MISSING)), 0.0)
_MARKS |= dict.fromkeys(("x", "true", "yes"), 1.0)
_MOST_ROWS = 300  # that are weighed
_WIDEST_LIST = 8  # columns
_SPARSE = 0.25  # at least this fraction of a table's entries are 0


@lru_cache(maxsize=1024)
def entry(cell: str) -> float | None:
    """What a cell says of a link: 0 for none, and None if it is no entry at all."""
    return _MARKS.get(cell.lower(), number(cell))


@dataclass
class Table:
    first_row: str  # as it is in the file
    first_line: int  # of the entries
    first_column: int
    width: int  # of the entries
    top: list[str] | None  # the names of the columns
    has_side: bool  # each row has a name before its entries


def find_table(sample: Sample, choice: Choice) -> Table | None:
    """None if there is no evidence for one. Refuses if there is some, but not enough."""
    rows = sample.rows[:_MOST_ROWS]
    start = _below_titles(rows)
    grid, margin = _as_grid(rows[start:])
    if len(grid) < 2 or len(grid[0]) < 2:
        return None
    splits = _splits(grid, is_all=sample.is_all and len(rows) == len(sample.rows))
    found = next(filter(_Split.repeats_its_names, splits), None)
    even = len(set(map(len, rows[start + 1 :]))) == 1
    if not found and even and not _names_a_list(rows):
        fit = list(filter(_Split.is_clean, splits))
        found = next(chain(filter(_Split.is_matrix, fit), filter(_Split.is_two_mode, fit)), None)
        if not found and any(map(_Split.may_be_table, splits)):
            at, headed = margin + (not grid[0][0]), not grid[0][0] or _are_words(grid[0])
            advice = choice.advice((at, at + 1), margin + len(grid[0]), headed)
            raise table_in_doubt(sample.line_of(start), advice)
    if not found:
        return None
    line, has_side = sample.numbers[start + bool(found.top)], bool(found.side)
    return Table(
        sample.line_of(start), line, margin + has_side, found.values.shape[1], found.top, has_side
    )


def _as_grid(rows: Rows) -> tuple[Rows, int]:
    """Rows of one length, without the empty columns around them; and how many are at the left."""
    if len(rows) < 2:
        return rows, 0
    first, *below = rows
    margin = min(map(_first_filled, rows))
    end = max(len(row) - _first_filled(row[::-1]) for row in rows)
    if all(len(row) == len(first) + 1 for row in below):  # R and pandas leave out the corner
        first = ["", *first]
    return [(row + [""] * end)[margin:end] for row in (first, *below)], margin


def _splits(grid: Rows, is_all: bool) -> list["_Split"]:
    corner, *top = grid[0]
    sides = (True, False) if len(top) > 1 else (False,)
    splits = [_Split(grid, has_top, side, is_all) for has_top in (True, False) for side in sides]
    return splits[:1] if not corner and (only_count(top) or _are_words(top)) else splits


def table_in_doubt(line: str, advice: str) -> InputError:
    return InputError(
        "it is not clear whether this is a matrix or a list of links. The first row is "
        f"{quoted(line)}. A matrix needs one row of names at the top, one column of them at the "
        "left, an empty corner, and numbers in all other cells, with 0 for no link. If it is a "
        f"list, {advice}"
    )


def name_key(name: str) -> str:
    """R writes `Ann Lee` as `Ann.Lee` across the top, and `7` as `X7`."""
    if (value := number(name)) is not None and value.is_integer() and not name.isdigit():
        return str(int(value))
    return re.sub(r"^X(?=\d)|[\W_]", "", name).casefold() or name


def only_count(names: list[str]) -> bool:
    """Whether they are what pandas or R puts where there are no names: 0, 1, 2 or V1, V2, V3."""
    keys = [name_key(name).removeprefix("v") for name in names]
    return any(keys == list(map(str, range(start, start + len(keys)))) for start in (0, 1))


class _Split:
    """One way to split the cells into names across the top, names down the side, and entries.

    Among the `values`, a cell that is no entry is NaN.
    """

    def __init__(self, grid: Rows, top: bool, side: bool, is_all: bool) -> None:
        self.corner = grid[0][0] if top and side else None
        self.is_headed = self.corner is not None and number(self.corner) is None
        self.top = grid[0][side:] if top else None
        self.side = [row[0] for row in grid[top:]] if side else None
        self.is_wide = len(grid[0]) > MOST_LIST_COLUMNS + (self.corner == "")
        self.values = np.array([list(map(entry, row[side:])) for row in grid[top:]], float)
        height, width = self.values.shape
        self.is_square = height > 2 and (height == width if is_all else height <= width)
        self.is_binary = set(np.unique(self.values)) == {0, 1}
        self.ends = self.values[:, :2]  # if this were a list
        self.has_loops = bool(np.equal(*self.ends.T).any())
        # A column that is all alike may be the centre of a star, or weights of 1.
        self.varies = width > _WIDEST_LIST or (self.ends != self.ends[0]).any(axis=0).all()
        # A list has few 0 among its players, and no row that starts 0 0.
        self.links_0_to_0 = _is_sparse(self.ends) and not self.ends.any(axis=1).all()

    def repeats_its_names(self) -> bool:
        """The names across the top come again down the side."""
        if not (self.top and self.side and self.is_headed):
            return False
        if only_count(self.top) and only_count(self.side):
            return False  # so they do in a list that pandas has numbered
        top, side = set(map(name_key, self.top)), set(map(name_key, self.side))
        # The first row of a long list may well name players of its first column.
        names = min(len(top), len(side)) if self.is_wide else len(self.side)
        repeated = len(top & side - {""})
        return repeated >= max(2, MOSTLY * names) and np.isfinite(self.values).mean() > MOSTLY

    def is_clean(self) -> bool:
        """Whether its entries are all entries, and its names are not just more of them."""
        is_bare = self.corner and not (self.is_headed or self.is_binary)
        if is_bare and not only_count(self.top or []):
            return False  # a matrix without its first row and column is a matrix too
        names = filter(None, (self.top, self.side))
        return not np.isnan(self.values).any() and all(map(_are_names, names))

    def is_matrix(self) -> bool:
        """Symmetric, and with no player linked to itself; a wide one needs only one of the two."""
        if not self.is_square:
            return False
        block = self.values[:, : len(self.values)]
        signs = (block == block.T).all(), not block.diagonal().any()
        return any(signs) if self.is_wide else all(signs)

    def is_two_mode(self) -> bool:
        """It has only 0 and 1, or many 0 beside names that are words."""
        if self.side and _are_words(self.side) and _is_sparse(self.values):
            is_dated = all(map(is_time, self.side))  # as a list of contacts is
            return self.corner == "" or (self.varies and 0 in self.ends[:, 0] and not is_dated)
        if self.corner == "":
            return self.is_binary or (_are_words(self.top) and self.links_0_to_0)
        if self.side:
            return self.is_binary and self.varies and (self.is_wide or bool(self.top))
        height, width = self.values.shape
        return self.is_binary and height > 1 and (width > 2 or self.has_loops)

    def may_be_table(self) -> bool:
        """There is some evidence for a table, but not enough to rule out a list."""
        if self.side and self.corner != "":
            return self.is_headed and _are_names(self.side) and self.varies and self.links_0_to_0
        if self.links_0_to_0:
            return True
        no_list = (np.floor(self.ends) != self.ends).any() or (self.is_wide and self.has_loops)
        almost_a_matrix = self.is_square and (no_list or not self.values.diagonal().any())
        wide_and_sparse = self.corner == "" and self.is_wide and _is_sparse(self.ends)
        return self.is_clean() and (almost_a_matrix or wide_and_sparse or _are_words(self.side))


def _is_sparse(values: NDArray[np.float64]) -> bool:
    return bool((values == 0).mean() >= _SPARSE)


def _are_names(cells: list[str]) -> bool:
    return len(set(cells)) > MOSTLY * len(cells) and not set(map(entry, cells)) <= {0, 1}


def _below_titles(rows: Rows) -> int:
    """A title has fewer cells than the table, or fills only one."""
    width = len(rows[-1]) if rows else 0
    for at, row in enumerate(rows[:MOST_TITLES]):
        filled = len(row) - row.count("")
        if len(row) >= width - 1 and (filled > 1 or entry("".join(row)) is not None):
            return at
    return 0


def _first_filled(row: list[str]) -> int:
    return next((at for at, cell in enumerate(row) if cell), len(row))


def _are_words(names: list[str] | None) -> bool:
    if not names or only_count(names):
        return False
    return 2 * sum(entry(name) is None for name in names) > len(names)


def _names_a_list(rows: Rows) -> bool:
    for at, row in enumerate(rows[:MOST_TITLES]):
        if len(row) <= MOST_LIST_COLUMNS and "weight" in map(str.lower, row):
            return True
        if ends := named_ends(row, rows[at + 1 :]):
            return row[ends[0]][:-1] + "3" not in row  # V1, V2 and V3 may head any table
    return False
