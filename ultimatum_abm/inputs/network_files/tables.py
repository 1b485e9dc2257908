"""A cell for each pair: an adjacency matrix, or a two-mode table such as people by clubs."""

from array import array
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...text.errors import InputError, quoted
from ...text.sheets import MISSING
from ...text.wording import counted
from .links import Links, checked
from .opening import Text
from .rows import COMMENT, Sample, number
from .table_layout import Table, entry, name_key, only_count

_CELLS_A_LINK = 5  # the limit on cells follows the limit on links
_TOTALS = ("total", "totals", "grandtotal", "sum", "all")
_HOW = (
    "Give the same names across the top and down the side for an adjacency matrix, "
    "or names that all differ for a two-mode table."
)


def read_table(text: Text, links: Links, table: Table, sample: Sample) -> None:
    entries = _Entries(links, table)
    for line in text.lines():
        if text.line >= table.first_line and line.strip(' \t,;|"'):
            cells = sample.dialect.split(line)[0]
            if not line.lstrip().startswith(COMMENT) or entries.fits(cells):
                entries.take(cells, line)
    top, side = table.top, entries.side if table.has_side else None
    for names in filter(None, (top, side)):
        _check(names)
    rows, columns = entries.places()
    if matrix := _as_matrix(top, side, entries, table.first_row):
        links.taken_as = "an adjacency matrix"
        side_labels, top_labels = matrix
    else:
        links.taken_as = f"a two-mode table of {entries.height:,} rows and {table.width:,} columns"
        if not (_own(side) or _own(top)) or set(side or ()) & set(top or ()):
            side, top = _own(side), _own(top)  # the two sides cannot both go by 0, 1, 2
        side_labels = side or [f"row {n + 1}" for n in range(entries.height)]
        top_labels = top or [f"column {n + 1}" for n in range(table.width)]
    ones, others = (np.array(list(map(links.player, x))) for x in (side_labels, top_labels))
    links.join_matrix(ones[rows], others[columns], two_mode=not matrix)


class _Entries:
    """Those that are not 0."""

    def __init__(self, links: Links, table: Table) -> None:
        self.links, self.table = links, table
        self.side: list[str] = []
        self.height = 0
        self._found = array("q")  # row * width + column

    def fits(self, cells: list[str]) -> bool:
        """Whether a line that starts like a comment is a row: a name can be a hashtag."""
        given = cells[self.table.first_column :]
        return len(given) == self.table.width and None not in map(entry, given)

    def take(self, cells: list[str], line: str) -> None:
        table, links = self.table, self.links
        end = table.first_column + table.width
        if len(cells) < end or any(cells[end:]):
            found = counted(len(cells), "cell")
            raise InputError(f"{quoted(line)} has {found}, but the table's rows have {end:,}.")
        given = cells[table.first_column : end]
        linking = {cell for cell in set(given) if self._is_link(cell)}
        start = self.height * table.width
        self._found.extend([at for at, cell in enumerate(given, start) if cell in linking])
        if table.has_side:
            self.side.append(checked(cells[table.first_column - 1]))
        self.height += 1
        links.expect(self.height, len(self._found))
        if start + table.width > (most := _CELLS_A_LINK * links.max_links):
            raise InputError(
                f"the table is past the limit of {most:,} cells. Save it as an edge list."
            )
        links.announced = len(self._found) + start // 100  # a 0 takes room in the file too

    def places(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        return np.divmod(np.frombuffer(self._found, np.int64), self.table.width)

    def mirrors_itself(self) -> bool:
        """Whether the square at the top left is symmetric, and holds a link."""
        rows, columns = self.places()
        size = min(self.height, self.table.width)
        inside = (rows < size) & (columns < size)
        rows, columns = rows[inside], columns[inside]
        return len(rows) > 0 and np.array_equal(
            rows * size + columns, np.sort(columns * size + rows)
        )

    def has_loops(self) -> bool:
        return bool(np.equal(*self.places()).any())

    def _is_link(self, cell: str) -> bool:
        if (value := entry(cell)) is None:
            raise InputError(f"a cell of the table must be a number, not {quoted(cell)}.")
        if cell in MISSING:
            self.links.doubts["missing"] = f"{quoted(cell)} was read as no link."
        if value < 0:
            self.links.doubts["negative"] = "Entries below 0 were also read as links."
        if value not in (0, 1):
            self.links.drop("weights")
        return value != 0


def _check(names: list[str]) -> None:
    name, count = Counter(names).most_common(1)[0]
    if "" in names:
        raise InputError(f"row or column {names.index('') + 1} of the table has no name.")
    if count > 1:
        raise InputError(f"two rows or two columns of the table are called {quoted(name)}.")
    if name_key(names[-1]) in _TOTALS:
        raise InputError(
            f"{quoted(names[-1])} would be read as a player. Remove the table's totals."
        )


def _own(names: list[str] | None) -> list[str] | None:
    return names if names and not only_count(names) else None


def _as_matrix(
    top: list[str] | None, side: list[str] | None, entries: _Entries, first_row: str
) -> tuple[Sequence[str], Sequence[str]] | None:
    """The players of the rows and of the columns if they are of one kind; None if of two."""
    height, width = entries.height, entries.table.width
    symmetric, loops = entries.mirrors_itself(), entries.has_loops()
    if top and side:
        matched = _spelt_as(top, side)
        shared = set(matched) & set(side)
        if len(shared) == height == width:
            return side, matched
        if _own(top) and _own(side):
            if shared and not all(number(name) is not None for name in shared):
                _check_spelling(side, matched)
                lone = next(name for name in (*side, *matched) if name not in shared)
                entries.links.doubts["lone"] = f"{quoted(lone)} has only a row, or only a column."
                return side, matched
            if not shared and not (height == width > 2 and symmetric and not loops):
                return None
            raise _in_doubt(first_row)
    if height == width and (symmetric or not loops):
        first = 0 if (side or top or [""])[0] == "0" else 1
        names = _own(side) or _own(top) or list(map(str, range(first, first + height)))
        return names, names
    if height == width or (symmetric and not loops and min(height, width) > 2):
        raise _in_doubt(first_row, "" if height == width else " Is a row or a column missing?")
    return None


def _spelt_as(top: list[str], side: list[str]) -> list[str]:
    """Each name across the top as it is down the side, where it is there at all."""
    exact, by_key = set(side), {name_key(name): name for name in set(side) - set(top)}
    return [name if name in exact else by_key.pop(name_key(name), name) for name in top]


def _check_spelling(side: list[str], top: list[str]) -> None:
    """Names in the same order that differ in a few places were meant to be the same."""
    differing = [pair for pair in zip(side, top, strict=False) if pair[0] != pair[1]]
    if len(side) == len(top) and 3 * len(differing) <= len(side):
        row, column = map(quoted, differing[0])
        raise InputError(
            f"the row {row} and the column {column} are in the same position, but their names "
            f"differ. {_HOW}"
        )


def _in_doubt(first_row: str, question: str = "") -> InputError:
    return InputError(
        "it is not clear whether the table's rows and columns are the same players. The first "
        f"row is {quoted(first_row)}.{question} {_HOW}"
    )
