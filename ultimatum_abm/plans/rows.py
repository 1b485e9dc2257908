"""A plan as a table: a parameter a column and a scenario a row."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..inputs.values import word
from ..parameters import CHOICES
from ..text.errors import InputError, located, note, quoted
from ..text.parsing import ambiguous
from ..text.sheets import FAILED, MISSING, Rows
from .names import REMARK, SETTINGS, Names
from .ranges import MAX_SCENARIOS
from .result_tables import REPLICATE, result_columns

_OFTEN_THOUSANDS = ("size", "generations", "window", "budget", "nodes", *SETTINGS)
_ROWS_ABOVE_HEADER = 30
# Index columns as they are called once pandas or R has read them back.
_INDEX = re.compile(r"|Unnamed: \d+(\.\d+)?|index|level_\d|X(\.\d)?|\.\.\.1")
_SKIPPED = ""  # stands for the name of an index or a result


class Block(NamedTuple):
    where: str  # for messages: "row 3", or "" at the top level
    values: dict[str, Any]


class Table(NamedTuple):
    blocks: list[Block]
    of_results: bool = False


def row_blocks(rows: Rows, names: Names, labels: Sequence[Any] | None = None) -> Table:
    """Titles and comments are skipped. A data frame has `labels` for its rows."""
    at, known = find_header(rows, names)
    if not known:
        for row in rows[:1] if labels is not None or any("?" in row for row in rows[:1]) else ():
            names.checked([cell for cell in row if cell is not None])
        raise InputError(
            "no row names the columns. Add a first row with names such as scheme and theta."
        )
    for number, row in enumerate(rows[:at], 1):
        if _is_scenario(row, rows[at], names):
            raise InputError(
                f"row {number} is above the columns' names, which are in row {at + 1}. Move the "
                "names to the top."
            )
    header, body = rows[at], rows[at + 1 :]
    with located(f"row {at + 1}" if labels is None else ""):
        columns, of_results = _columns(header, body, names)
    if len(body) > MAX_SCENARIOS and REPLICATE not in columns:  # runs share their scenarios
        valued = [at for at, name in enumerate(columns) if name in names.parameters]
        count = sum(_has_values(row, valued) and row != header for row in body)
        if count > MAX_SCENARIOS:
            raise too_many(count, "rows")
    blocks, skipped = [], []
    for number, row in enumerate(body, at + 2):
        where = f"row {number}" if labels is None else f"row {quoted(labels[number - 2])}"
        if _is_blank(row) and labels is not None:
            if len(columns) > 1:
                note(f"The data frame's {where} is empty, so it runs with the defaults.")
        elif _is_blank(row) or row == header:
            continue
        elif _is_comment(row, columns, body):
            skipped += [where] if _may_be_meant(row, columns) else []
            continue
        with located(where):
            blocks.append(Block(where, _values(row, columns, names)))
    if skipped:
        note(
            "These rows were read as headings or comments, and are not run: "
            f"{', '.join(skipped[:5])}{' and more' * (len(skipped) > 5)}. To be run, a row needs "
            "at least one value, and must not begin with #."
        )
    if not blocks:
        raise InputError(f"there is no scenario below the names in row {at + 1}.")
    return Table(blocks, of_results)


def too_many(count: int, parts: str) -> InputError:
    """The refusal of a plan that has `count` `parts`, such as rows, each at least a scenario."""
    return InputError(
        f"{count:,} {parts} are past the limit of {MAX_SCENARIOS:,} scenarios. Split the plan, or "
        "give it fewer values."
    )


def every_row(rows: Rows, names: Names, labels: Sequence[Any]) -> Table:
    """A block for each row of a data frame, whatever it holds."""
    columns, of_results = _columns(rows[0], rows[1:], names)
    if not set(columns) & set(names.parameters) or not labels:
        raise InputError(
            "The data frame needs at least one row, and a column such as scheme or theta."
        )
    blocks = []
    for label, row in zip(labels, rows[1:], strict=True):
        with located(where := f"row {quoted(label)}"):
            blocks.append(Block(where, _values(row, columns, names)))
    return Table(blocks, of_results)


def find_header(rows: Rows, names: Names) -> tuple[int, int]:
    """The position of the first row that names the most parameters, and how many it names."""
    filled = [at for at, row in enumerate(rows[:1000]) if not str(_first(row)).startswith("#")]
    filled = [at for at in filled if not _is_blank(rows[at])][:_ROWS_ABOVE_HEADER]
    known = {
        at: sum(names.meant_by(c) in names.parameters for c in rows[at] if isinstance(c, str))
        for at in filled
    }
    return max(known.items(), key=lambda entry: entry[1], default=(0, 0))


def _columns(header: list[Any], body: Rows, names: Names) -> tuple[list[str | None], bool]:
    """Each column's parameter, or None if it has no name; and whether these are results."""
    header = [_unescaped(cell) for cell in header]
    results = result_columns(header, body, names)
    columns: list[str | None] = [results.get(at) for at in range(len(header))]
    for at, cell in enumerate(header):
        if names.meant_by(cell) or at in results or not _INDEX.fullmatch(str(cell or "")):
            break
        cells = [row[at] for row in body if at < len(row) and row[at] is not None]
        if cells and _is_index(cells):
            columns[at] = _SKIPPED
    named = [
        at
        for at, cell in enumerate(header)
        if columns[at] is None and cell is not None and not str(cell).startswith("Unnamed: ")
    ]
    for at, name in zip(named, names.checked([header[at] for at in named]), strict=True):
        columns[at] = name
    return columns, bool(results)


def _is_index(cells: list[Any]) -> bool:
    """Row numbers or row names, and so not the values of a parameter that lacks its name."""
    texts = [str(cell) for cell in cells if not str(cell).startswith("#")]
    words = {word(choice) for choices in CHOICES.values() for choice in choices}
    if all(re.fullmatch(r"\d+", text) for text in texts):
        return True
    return not any(word(text) in words or re.match(r"[-+.,]?\d+[.,%e ]", text) for text in texts)


def _values(row: list[Any], columns: list[str | None], names: Names) -> dict[str, Any]:
    values = {}
    for at, cell in enumerate(row):
        name = columns[at] if at < len(columns) else None
        if cell is None or name in (_SKIPPED, REMARK):
            continue
        if name is None:
            raise InputError(
                f"{quoted(cell)} is in column {at + 1}, which has no name. If commas separate the "
                "columns, a value with a comma needs quotes."
            )
        if isinstance(cell, str):
            if not cell.strip() or (cell in MISSING and not _is_value(cell, name, row, names)):
                continue
            if FAILED.fullmatch(cell) and name not in names.own:
                raise InputError(
                    f"{name} is {quoted(cell)}, which is a spreadsheet's error value. Fix that "
                    "cell."
                )
            if name in _OFTEN_THOUSANDS and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell):
                raise InputError(f"{name}: {ambiguous(cell, '.')}")
        values[name] = _unescaped(cell)
    if REPLICATE in columns:
        values.setdefault(REPLICATE, None)
    return values


def _is_value(cell: str, name: str, row: list[Any], names: Names) -> bool:
    """Whether a word for a missing value is meant as itself, as a strategy called NA is."""
    if name in ("target", "goal", "start"):
        return any(re.search(rf"(^|/ ){cell}: ", other) for other in row if isinstance(other, str))
    own = next((field for field in names.rules.fields if field.name == name), None)
    if cell == "None":
        return own.optional or cell in own.choices if own else name in ("scheme", "budget", "nodes")
    return own is not None and cell in own.choices


def _unescaped(cell: Any) -> Any:
    """Our files put an apostrophe before text that a spreadsheet would take for a formula."""
    return cell[1:] if isinstance(cell, str) and re.match(r"'[-=+@'\s]", cell) else cell


def _first(row: list[Any]) -> Any:
    return next((cell for cell in row if cell is not None), None)


def _has_values(row: list[Any], columns: list[int]) -> bool:
    filled = any(at < len(row) and row[at] is not None for at in columns)
    return filled and not str(_first(row)).startswith("#")


def _is_blank(row: list[Any]) -> bool:
    return _first(row) is None


def _is_scenario(row: list[Any], header: list[Any], names: Names) -> bool:
    """Whether a row is filled like one, as when sorting a sheet has moved its header down."""
    under = [cell for cell, name in zip(row, header, strict=False) if names.meant_by(name)]
    numbers = [cell for cell in under if re.fullmatch(r"\d*[.,]\d+|\d+%", str(cell))]
    filled = None not in under and len(row) == len(header)
    return filled and bool(numbers) and not str(_first(row)).startswith("#")


def _is_comment(row: list[Any], columns: list[str | None], body: Rows) -> bool:
    at, *others = (at for at, cell in enumerate(row) if cell is not None)
    if not isinstance(cell := row[at], str):
        return False
    in_remarks = columns[at : at + 1] == [REMARK]
    if in_remarks and not others:  # a heading; after empty values, a note on the defaults
        return cell.startswith("#") or not set(columns[:at]) - {None, _SKIPPED, REMARK}
    if not cell.startswith("#") or (FAILED.fullmatch(cell) and (at or others or cell.strip("#"))):
        return False
    if in_remarks and any(columns[:at]):
        return False
    if in_remarks and re.match(r"#\d", cell):  # a label such as #1, unless others are plain numbers
        return any(re.match(r"\d", str(other[at])) for other in body[:50] if len(other) > at)
    return not (at and others and any(columns[:at]))


def _may_be_meant(row: list[Any], columns: list[str | None]) -> bool:
    """Whether a row that is skipped might have been meant as a scenario."""
    at, *others = (at for at, cell in enumerate(row) if cell is not None)
    marked = row[at].startswith("#")
    filled = bool(others) and len(row) == len(columns)
    return columns[at : at + 1] == [REMARK] and (filled or not marked)
