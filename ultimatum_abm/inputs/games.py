"""A user's own payoff matrix, from CSV, xlsx, a data frame, an array or a dict."""

import re
import zipfile
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ..game import game_of
from ..text import decoding, sheets
from ..text.errors import InputError, located, note, quoted
from ..text.parsing import plain, written
from .payoffs import Row, game_of_rows, game_without_names, is_payoff

MAX_BYTES = 10**6
_MAX_ROWS = 100
_EXAMPLE = (
    "Write the strategies' names across the top and down the side, as in the three rows "
    "',Hawk,Dove', 'Hawk,-1,4' and 'Dove,0,2'."
)
_GAMBIT = re.compile(r"\s*(NFG 1|EFG 2) [RD]\b")


def read_game_and_goal(source: Any, *, name: str | None = None) -> dict[str, str]:
    """Read a payoff matrix. A cell is what its row earns against its column.

    Args:
        source: A path, a data frame, a square array, or a dict that has each strategy's row.
            Of a frame, that dict is `to_dict("index")`; `to_dict()` gives the columns.
        name: What messages call the file, if not by its path.

    Returns:
        `game`, and `goal` if the source names one.
    """
    if isinstance(source, str | PathLike):
        with located(name or str(source)):
            return _read_file(Path(source), name or Path(source).name)
    if hasattr(source, "columns"):
        return _read_frame(source)
    if isinstance(source, Mapping) and source:
        return _read_mapping(source)
    rows = source.tolist() if hasattr(source, "tolist") else source
    if isinstance(rows, list | tuple) and all(map(_is_plain_row, rows)):
        return {"game": game_without_names(rows)}
    raise InputError(
        "A game must be a name, a file, a data frame, a square array or a dict of rows such as "
        f"{{'Hawk': [-1, 4], 'Dove': [0, 2]}}, not {quoted(source)}."
    )


def _read_frame(frame: Any) -> dict[str, str]:
    if max(frame.shape) > _MAX_ROWS:
        raise InputError(f"A game has 2 to 4 strategies, not {max(frame.shape):,}.")
    top, side, cells = list(frame.columns), list(frame.index), sheets.frame_cells(frame)
    if side == list(range(len(side))) and len(top) == len(side) + 1:  # read without index_col
        top, side, cells = top[1:], [row[0] for row in cells], [row[1:] for row in cells]
    rows = [Row("", *row) for row in zip(side, cells, strict=True)]
    goal = {}
    if len(rows) > len(top) and _key(rows[-1].name) == "goal":  # as in our files
        goal["goal"] = "+".join(str(cell) for cell in rows.pop().cells if cell is not None)
    return {"game": _game(top, rows)} | goal


def _read_mapping(source: Mapping[Any, Any]) -> dict[str, str]:
    given = dict(source)
    goal = {"goal": given.pop("goal")} if "goal" in given else {}
    rows = []
    for own, cells in given.items():
        if hasattr(cells, "keys") and {*cells.keys()} == {*given}:
            cells = [cells[other] for other in given]
        elif not _is_plain_row(cells):
            raise InputError(f"{quoted(own)} needs a payoff against each of {quoted(list(given))}.")
        rows.append(Row("", own, list(cells)))
    return {"game": _game(list(given), rows)} | goal


def _is_plain_row(cells: Any) -> bool:
    """Whether they are payoffs in order, with no labels that could say otherwise."""
    if isinstance(cells, str | Mapping) or not hasattr(cells, "__len__"):
        return False
    return not hasattr(cells, "keys") or _only_counts([*cells.keys()])


def _read_file(path: Path, name: str) -> dict[str, str]:
    sheets.check_is_file(path, MAX_BYTES)
    if zipfile.is_zipfile(path) or name.lower().endswith((".xlsx", ".xlsm", ".xls", ".ods")):
        return _read_rows(_the_sheet(sheets.read_workbook(path, MAX_BYTES)))
    if _GAMBIT.match(decoding.read_text(path)):
        raise InputError(f"this is a Gambit file, and that format is not supported. {_EXAMPLE}")
    read = _read_rows(sheets.read_csv(path, _merit, ";,\t| "))
    if not decoding.is_unicode(path) and not "".join(game_of(read["game"]).strategies).isascii():
        note(f"{name}: {decoding.GUESSED}")
    return read


def _the_sheet(workbook: dict[str, sheets.Rows]) -> sheets.Rows:
    found = [title for title, rows in workbook.items() if _merit(rows) >= 4]
    found = [title for title in found if title.lower() == "game"] or found
    if len(found) > 1:
        raise InputError(
            f"sheets {', '.join(map(quoted, found))} each hold numbers. Rename the sheet with the "
            "payoffs to 'game'."
        )
    return workbook[found[0]] if found else next(iter(workbook.values()), [])


def _merit(rows: sheets.Rows) -> int:
    """How well a separator splits the file: by names that match, then by cells that are numbers."""
    filled = _filled(rows[:_MAX_ROWS])
    every = (cell for cells in filled.values() for cell in cells)
    numbers = sum(is_payoff(cell) and not re.fullmatch(r"\d+;\d+", str(cell)) for cell in every)
    return numbers + 1000 * bool(_with_both_names(filled))


def _filled(rows: sheets.Rows) -> dict[int, list[Any]]:
    """By number, the rows that have two cells or more, without the empty cells at their ends."""
    trimmed = {}
    for number, row in enumerate(rows, 1):
        used = [at for at, cell in enumerate(row) if cell is not None]
        if len(used) > 1 and not str(row[used[0]]).startswith("# "):
            trimmed[number] = _with_whole_pairs(row[used[0] : used[-1] + 1])
    return trimmed


def _with_whole_pairs(cells: list[Any]) -> list[Any]:
    """Without quotes, the separator cuts `(4,0)` in two."""
    joined: list[Any] = []
    for cell in cells:
        if joined and re.fullmatch(r"\([^()]+", str(joined[-1])) and str(cell).endswith(")"):
            joined[-1] = f"{joined[-1].rstrip(',;')}, {cell}"
        else:
            joined.append(cell)
    return joined


def _read_rows(rows: sheets.Rows) -> dict[str, str]:
    goal: dict[str, str] = {}
    for number, row in enumerate(rows, 1):
        line = " ".join(str(cell) for cell in row if cell is not None)
        if found := re.fullmatch(r"goal ?[:= ] ?(.+)", plain(line), re.IGNORECASE):
            if goal:
                raise InputError(f"row {number}: the goal is given twice.")
            goal, rows[number - 1] = {"goal": found[1]}, []
    filled = _filled(rows)
    if len(filled) > _MAX_ROWS:
        raise InputError(f"a game has 2 to 4 strategies, but this has {len(filled):,} rows.")
    named = _with_both_names(filled)
    return {"game": _game(*named) if named else _with_some_names(filled)} | goal


def _with_both_names(rows: dict[int, list[Any]]) -> tuple[list[Any], list[Row]] | None:
    """A row that ends in the names which the rows below it have before their payoffs."""
    numbers = list(rows)
    for place, number in enumerate(numbers):
        for count in range(min(len(rows[number]), 10), 1, -1):
            top, below = rows[number][-count:], numbers[place + 1 : place + 1 + count]
            if any(map(is_payoff, rows[number][:-count])):  # a row of payoffs, not of names
                continue
            if len(below) < count or any(len(rows[at]) <= count for at in below):
                continue
            body = [Row(f"row {at}", rows[at][-count - 1], rows[at][-count:]) for at in below]
            others = [at for at in numbers if at != number and at not in below]
            if sorted(map(_key, top)) == sorted(_key(row.name) for row in body) and not any(
                sum(map(is_payoff, rows[at])) > 1 for at in others
            ):
                return top, body
    return None


def _with_some_names(rows: dict[int, list[Any]]) -> str:
    """The game, if it has names on one side or none. `_game` explains a faulty matrix."""
    first = next((at for at, cells in rows.items() if any(map(is_payoff, cells))), None)
    if first is None:
        raise InputError(f"there are no payoffs in it. {_EXAMPLE}")
    top = next((rows[at] for at in reversed(rows) if at < first), [])
    body = {at: cells for at, cells in rows.items() if at >= first}
    if _only_counts(body[first]) and len(body) == len(body[first]) + 1:  # as pandas writes it
        top = body.pop(first)
    side = [cells[0] for cells in body.values()]
    widths = {len(cells) for cells in body.values()}
    if not is_payoff(side[0]) or (top and _only_counts(side) and widths == {len(body) + 1}):
        named = [Row(f"row {at}", cells[0], cells[1:]) for at, cells in body.items()]
        corner = len(top) >= max(widths) and _key(top[0]) not in map(_key, side)
        return _game(top[corner:] or side, named)
    if top[:1] == ["#"]:  # a comment, which spaces have cut into words
        top = []
    if len(top) == len(body):
        return _game(top, [Row(f"row {at}", n, body[at]) for at, n in zip(body, top, strict=True)])
    if top or widths != {len(body)}:
        raise InputError(
            f"row {first}: {quoted(body.get(first, top))} does not begin a square matrix of "
            f"payoffs. Either all strategies or none must have a name. {_EXAMPLE}"
        )
    if body[first][1:] == side[1:] and len({*side[1:]}) == len(side) - 1 > 1:
        raise InputError(
            f"row {first}: {quoted(body[first])} could be payoffs, or the strategies' names. "
            f"{_EXAMPLE}"
        )
    return game_without_names(list(body.values()))


def _game(top: list[Any], rows: list[Row]) -> str:
    """Of a matrix with names across the `top`, which may be in another order than the `rows`."""
    side = [row.name for row in rows]
    if len(top) == len(side) and {*map(_key, top)} != {*map(_key, side)}:
        if _only_counts(side) and _are_names(top):
            rows = [row._replace(name=name) for row, name in zip(rows, top, strict=True)]
        elif _only_counts(top) and _are_names(side):
            top = side
    keys = [_key(name) for name in top]
    for row in rows:
        with located(row.where):
            if _key(row.name) not in keys:
                raise InputError(
                    f"{quoted(row.name)} has a row, but the columns are {quoted(top)}."
                )
            if len(row.cells) != len(top):
                raise InputError(
                    f"{quoted(row.name)} needs {len(top)} payoffs, not {len(row.cells)}. If "
                    "commas separate the columns, put quotes around a number with a decimal "
                    "comma."
                )
    for name in top:
        if _key(name) not in {_key(row.name) for row in rows}:
            raise InputError(f"{quoted(name)} has a column, but no row.")
    order = [keys.index(_key(row.name)) for row in rows]
    return game_of_rows([row._replace(cells=[row.cells[at] for at in order]) for row in rows])


def _are_names(cells: list[Any]) -> bool:
    """Other numbers may be the payoffs of a bare matrix, which pandas took for its header."""
    return _only_counts(cells) or not any(map(is_payoff, cells))


def _only_counts(names: list[Any]) -> bool:
    """Whether these are what R and pandas put in place of names: 0, 1 or 1, 2 or V1, V2."""
    numbers = [re.sub("^[vx]", "", _key(name)) for name in names]
    return any(numbers == [str(n) for n in range(start, start + len(names))] for start in (0, 1))


def _key(name: object) -> str:
    return plain(written(name)).casefold()
