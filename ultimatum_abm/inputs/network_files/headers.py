"""Evidence that a row names the columns, and for which of them it names as a link's two ends."""

import re

from ...text.errors import InputError, quoted
from ...text.sheets import MISSING
from .choice import Pair
from .links import WHOLE
from .rows import MOST_TITLES, MOSTLY, NUMBER, Rows, is_time

_NODE = "(?:node|vertex|id|name|label|user|player)*"
_END_NAMES = [
    (re.compile(_NODE + one + _NODE), re.compile(_NODE + other + _NODE))
    for one, other in map(
        str.split,
        (
            *("source target", "from to", "src (?:dst|dest|tgt|trg)", "source destination"),
            *("origin destination", "start end", "head tail", "ego alter", "sender receiver"),
        ),
    )
]
_NUMBERED = re.compile(r"(node|vertex|id|name|user|player|person)_?[1a]"), re.compile(r"\D+_?[2b]")
_SHORT_NAMES = (["u", "v"], ["i", "j"], ["v1", "v2"], ["x1", "x2"])
_TWINS = re.compile(r"(.*)(?:1 \1[2]|a \1b|i \1j|u \1v|x \1y)|subject object")


def named_ends(row: list[str], below: Rows) -> Pair | None:
    """The columns that a row calls source and target, or the like."""
    names = _folded(row)
    for patterns in (*_END_NAMES, _NUMBERED):
        one, other = ([n for n, name in enumerate(names) if p.fullmatch(name)] for p in patterns)
        if one and other:
            return (one[0], other[0]) if patterns is not _NUMBERED or _unique(row, below) else None
    if names[:2] == ["id", "label"] and below:
        raise InputError(
            f"{quoted(row[0])} is a heading in a table of nodes. Give the table of edges instead."
        )
    if names == ["subject", "predicate", "object"]:
        return 0, 2
    return (0, 1) if names[:2] in _SHORT_NAMES and _unique(row, below) else None


def are_twins(one: str, other: str) -> bool:
    """Whether two headings belong together, as i and j, or actor1 and actor2."""
    return bool(_TWINS.fullmatch(" ".join(_folded([one, other]))))


def names_a_time(heading: str) -> bool:
    return heading.lower() in ("t", "time", "timestamp", "date", "datetime", "layer")


def heads_an_index(row: list[str], below: Rows) -> bool:
    """pandas and R give the column of row numbers no heading."""
    if len(row) < 3 or row[0] or not all(row[1:3]) or not (below and below[0][0]):
        return False
    return row[1:3] == ["0", "1"] or wholes(row, (1, 2)) < 2


def header_by_contrast(rows: Rows) -> int | None:
    """The place of a header whose names we do not know, if it differs from the rows below it."""
    words = next((n for n, row in enumerate(rows) if wholes(row, (0, 1))), 0)
    first, later = rows[0], rows[max(1, words) :]
    numbered = sum(wholes(row, (0, 1)) == 2 for row in later)
    if 0 < words <= MOST_TITLES and numbered > MOSTLY * len(later):
        return words - 1
    if len(rows) < 2 or len(first) < 2 or any(len(row) != len(first) for row in rows):
        return None
    columns = list(zip(*rows[1:], strict=True))
    measured = [all(map(_is_measure, column)) for column in columns]
    words_above = [bool(cell) and cell not in MISSING and not _is_measure(cell) for cell in first]
    if (all(words_above) and any(measured)) or (len(first) > 2 and words_above[2] and measured[2]):
        return 0
    if first == list(map(str, range(len(first)))):  # as pandas calls columns that have no names
        return None if any(map(_is_measure, columns[0] + columns[1])) else 0
    if not (re.fullmatch(r"\D{3,}(?:1|[ _.][aAiu]|[a-z]A)", first[0]) and are_twins(*first[:2])):
        return None
    stem = _folded(first)[0][:-1]  # actor1 and actor2, unless there is an actor3
    return None if any(name.startswith(stem) for name in _folded([*columns[0], *columns[1]])) else 0


def is_spelt_unlike(names: list[str], others: set[str]) -> bool:
    """Whether all the other players have capitals, or digits, and these words do not."""
    if len(others) < 3 or not all(re.fullmatch(r"[^\W\d]+(?: [^\W\d]+)?", n) for n in names):
        return False
    signs = (str.islower, str.isupper, lambda name: bool(re.search(r"\d", name)))
    return any({*map(sign, others)}.isdisjoint(map(sign, names)) for sign in signs)


def wholes(row: list[str], columns: Pair) -> int:
    return sum(at < len(row) and bool(WHOLE.fullmatch(row[at])) for at in columns)


def _folded(row: list[str]) -> list[str]:
    return [re.sub(r"[\W_]", "", cell.lower()[:50]) for cell in row]


def _is_measure(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell)) or is_time(cell)


def _unique(row: list[str], below: Rows) -> bool:
    """Whether no cell of a row comes again, nor one like it: node3 below node1 and node2."""
    stems = {cell.rstrip("0123456789") for cell in row[:2]} - {""}
    return not any(cell.rstrip("0123456789") in stems for cells in below for cell in cells[:2])
