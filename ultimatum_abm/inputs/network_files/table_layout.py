"""Evidence that rows are a table with a cell for each pair of players, and who heads them."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ...text.errors import InputError, quoted
from .choice import Choice
from .headers import named_ends
from .rows import MISSING, MOST_LIST_COLUMNS, MOST_TITLES, Rows, Sample, number

_MARKS = dict.fromkeys(("", "-", "–", ".", "false", "no", *map(str.lower, MISSING)), 0.0)
_MARKS |= dict.fromkeys(("x", "true", "yes"), 1.0)
_MOST_ROWS = 300  # that are weighed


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
        splits = list(filter(_Split.has_fit_labels, splits))
        found = next(filter(_Split.is_square_matrix, splits), None)
        found = found or next(filter(_Split.is_full_of_zeros, splits), None)
        if not found and (_is_muddled(grid) or any(map(_Split.may_be_matrix, splits))):
            at, headed = margin + (not grid[0][0]), not grid[0][0] or _are_words(grid[0])
            advice = choice.advice((at, at + 1), max(margin + len(grid[0]), at + 2), headed)
            raise table_in_doubt(sample.line_of(start), advice)
    if not found:
        return None
    line, has_side = sample.numbers[start + bool(found.top)], bool(found.side)
    return Table(sample.line_of(start), line, margin + has_side, found.width, found.top, has_side)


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
        f"we cannot tell whether this is a matrix or a list of links. The first row is "
        f"{quoted(line)}. A matrix needs one row of names at the top, one column of them at "
        f"the left, an empty corner, and numbers in all other cells, with 0 for no link. "
        f"If it is a list, {advice}"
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
    """One way to part the cells into names across the top, names down the side, and entries."""

    def __init__(self, grid: Rows, top: bool, side: bool, is_all: bool) -> None:
        self.corner = grid[0][0] if top and side else None
        self.top = grid[0][side:] if top else None
        self.side = [row[0] for row in grid[top:]] if side else None
        self.cells = [row[side:] for row in grid[top:]]
        self.height, self.width, self.is_all = len(self.cells), len(self.cells[0]), is_all
        self.is_wide = len(grid[0]) > MOST_LIST_COLUMNS + (self.corner == "")

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """NaN where a cell is no entry."""
        return np.array([list(map(entry, row)) for row in self.cells], float)

    @cached_property
    def is_binary(self) -> bool:
        return set(np.unique(self.values[~np.isnan(self.values)])) == {0, 1}

    def repeats_its_names(self) -> bool:
        """The names across the top come again down the side."""
        if not (self.top and self.side) or number(self.corner or "") is not None:
            return False
        top, side = set(map(name_key, self.top)), set(map(name_key, self.side))
        if only_count(self.top) and only_count(self.side):
            return False  # so they do in a list that pandas has numbered
        least = max(2, 0.6 * min(len(top), len(side)), 0.6 * self.height * (not self.is_wide))
        return len(top & side - {""}) >= least and np.isnan(self.values).mean() < 0.3

    def has_fit_labels(self) -> bool:
        """A row or column of numbers is taken for names only where it cannot be entries."""
        # The reader names a bad cell, so a few do not count against a table.
        few = max(self.values.size > 8, self.values.size / 20) * self.is_binary
        if np.isnan(self.values).sum() > few:
            return False
        marked = self.corner is not None and number(self.corner) is None
        for names in filter(None, (self.top, self.side)):
            if 4 * len(set(names)) < 3 * len(names):
                return False
            if not (marked or _are_words(names) or all(entry(name) is None for name in names)):
                if not any((entry(name) or 0) > 1 for name in names):
                    return False
                mirrored = self.corner is None and self._may_be_square() and self._is_symmetric()
                if not (self.is_binary or only_count(names) or mirrored):
                    return False
        return True

    def is_square_matrix(self) -> bool:
        """Symmetric and with no player linked to itself; a wide one needs only one of the two."""
        if self.width < 3 or not self._may_be_square():
            return False
        signs = self._is_symmetric(), not self.values.diagonal().any()
        return all(signs) or (any(signs) and self.is_wide and self.height > 2)

    def is_full_of_zeros(self) -> bool:
        """As a list it would link nearly everyone to player 0, or player 0 to itself."""
        zeros = self.values == 0
        if not (self.is_binary or zeros.mean() >= 0.25):
            return False
        if _are_words(self.side):
            plainly = self.corner == "" or (self.is_binary and self.width > 2)
            return plainly or (bool(zeros[:, 0].any()) and self._varies())
        if self.values.size < 8:
            return False
        if not self.side and self.is_binary:
            return self.width > 2 or self._has_self_loops()
        if not self.side:
            return self.is_wide and self._links_zero_to_itself()
        if self.corner == "" and self._links_zero_to_itself():
            return self.is_binary or self.is_wide or _are_words(self.top)
        headed = self.is_binary and bool(self.top)
        return self._varies() and zeros[:, 0].mean() >= 0.2 and (self.is_wide or headed)

    def may_be_matrix(self) -> bool:
        """There is some evidence for a table, but not enough to rule out a list."""
        zeros, ends = self.values == 0, self.values[:, :2]
        if (not self.side or self.corner == "") and self._links_zero_to_itself():
            return bool(zeros.mean() >= 0.25 and self.height > 2)
        if self.corner == "" and _are_words(self.side):
            return self._has_self_loops() or not np.isin(*ends.T).any()
        if self.corner and self.height > 2 and self._varies():
            tops = self.values.max(axis=0)
            of_one_scale = self.width > 2 and _are_words(self.side) and tops.max() < 5 * tops.min()
            return bool(of_one_scale or (self.height > 3 and (zeros.mean(axis=0) >= 0.3).all()))
        if self.width < 3 or self.height < 3 or not self._may_be_square():
            return False
        no_list = (np.floor(ends) != ends).any() or (self.is_wide and self._has_self_loops())
        return bool(no_list or not self.values.diagonal().any())

    def _has_self_loops(self) -> bool:
        """If its first two columns were a list."""
        return bool((self.values[:, 0] == self.values[:, 1]).any())

    def _varies(self) -> bool:
        """A column that is all alike may be the centre of a star, or weights of 1."""
        constant = (self.values == self.values[0]).all(axis=0)
        return self.width > 2 * MOST_LIST_COLUMNS or not constant[:2].any()

    def _links_zero_to_itself(self) -> bool:
        return bool((self.values[:, :2] == 0).all(axis=1).mean() >= 0.1)

    def _may_be_square(self) -> bool:
        return self.height == self.width if self.is_all else 1 < self.height <= self.width

    def _is_symmetric(self) -> bool:
        block = self.values[:, : self.height]
        return bool((block == block.T).all())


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


def _is_muddled(grid: Rows) -> bool:
    """A table with more around it than names, or with those in another place."""
    index = not grid[0][0]
    values = np.array([list(map(entry, row[index:])) for row in grid[1:]], float)
    if min(values.shape) < 3 or (values == 0).mean() < 0.25:
        return False
    if (values[:, :2] == 0).all(axis=1).mean() >= 0.15:
        return True
    tops = [{cell for cell in row if entry(cell) is None} for row in grid[:2]]
    sides = [{row[at] for row in grid[1:]} for at in (0, -1)]
    return any(len(top & side) >= max(3, len(grid[0]) - 2) for top in tops for side in sides)
