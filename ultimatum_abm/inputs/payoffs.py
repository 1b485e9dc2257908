"""Payoffs as people write them: numbers, fractions, or both players' in one cell."""

import re
import string
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple
from urllib.parse import unquote

from ..game import own_game
from ..text.errors import InputError, located, note, quoted
from ..text.parsing import ambiguous, plain, read_decimal, without_float_error, written

# Numbers in rows, as in `4 0 / 6 2` or `[[4, 0], [6, 2]]`.
BARE_MATRIX = re.compile(r"(?s)(?=.*[/;\]])(?=.*[ ,])(?:[-+−\d.,;/()\[\]\s]|(?<=[\d.])e)+")
_NUMBER = r"\s*([-+]?[\d.]+)\s*"
_PAIR = re.compile(rf"\(?{_NUMBER}[,;/|]{_NUMBER}\)?")
_FRACTION = re.compile(rf"{_NUMBER}[/⁄]{_NUMBER}")
_MIXED_NUMBER = re.compile(r"\d[¼-¾⅐-⅞]")  # 1½, which `plain` would turn into 11/2


class Row(NamedTuple):
    where: str  # for messages
    name: Any
    cells: list[Any]


def is_payoff(cell: object) -> bool:
    """Whether a cell is a number, a fraction or a pair, and so is not a word."""
    try:
        return read_payoff(cell) is not None or _pair(cell) is not None
    except InputError:  # ambiguous, which `game_of_rows` will say
        return True


def read_payoff(cell: object) -> Decimal | None:
    """The number that a cell such as `0.5`, `0,5` or `1/2` stands for; None if there is none."""
    is_text = isinstance(cell, str) and not _MIXED_NUMBER.search(cell)
    if is_text and (fraction := _FRACTION.fullmatch(plain(str(cell)))):
        above, below = map(read_decimal, fraction.groups())
        return above / below if above is not None and below else None
    return read_decimal(without_float_error(cell))


def game_of_rows(rows: Sequence[Row]) -> str:
    """The line that `game` takes, for rows whose cells are in the order of the rows."""
    names = [written(row.name) for row in rows]
    if any(len(row.cells) != len(rows) for row in rows):
        odd = next(row for row in rows if len(row.cells) != len(rows))
        raise InputError(
            f"{len(rows)} strategies need as many rows and columns of payoffs, but {odd.name} has "
            f"{quoted(odd.cells)}. On one line, a game is written like this: C: 3 0 / D: 5 1."
        )
    if own := _own_payoffs(rows):
        return own_game(names, own)
    commas = any(re.search(r"\d,\d", str(cell)) for row in rows for cell in row.cells)
    for row in rows:
        with located(row.where):
            for other, cell in zip(names, row.cells, strict=True):
                if commas and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", str(cell)):
                    raise ambiguous(str(cell), ".")
                if read_payoff(cell) is None:
                    shown = "empty" if cell is None else f"{quoted(cell)}, not a number"
                    raise InputError(f"the payoff of {row.name} against {other} is {shown}.")
    return own_game(names, [map(read_payoff, row.cells) for row in rows])


def game_without_names(cells: Sequence[Sequence[Any]]) -> str:
    """The line that `game` takes, for a matrix with no names. A note tells the names we give."""
    if not 2 <= len(cells) <= 4:
        raise InputError(f"A game has 2 to 4 strategies, not {len(cells):,}.")
    names = string.ascii_uppercase[: len(cells)]
    game = game_of_rows([Row("", name, list(row)) for name, row in zip(names, cells, strict=True)])
    note(f"The payoffs have no names, so the strategies are named with letters: {game}.")
    return game


def tidy_game(text: str) -> str:
    """The standard form of a matrix that was typed in one line, with names or without."""
    text = text[:2000].strip(" /;")
    if ":" not in text:
        rows = re.split(r"\]\s*,?\s*\[|;(?![^(]*\))|\s/|/\s", text.strip("[] "))
        commas_separate = "[" in text or not any(" " in row.strip() for row in rows)
        return game_without_names([_cells(row, commas_separate) for row in rows])
    named = [row.rpartition(":") for row in re.split("[/;](?=[^/;]*:)", text) if row.strip()]
    return game_of_rows([Row("", unquote(name), _cells(cells)) for name, _, cells in named])


def _cells(text: str, commas_separate: bool = False) -> list[str]:
    spaced = re.sub(rf",{' ?' if commas_separate else ' '}(?![^(]*\))", " ", text.strip(" /;"))
    return re.findall(r"\([^)]*\)|\S+", spaced)


def _own_payoffs(rows: Sequence[Row]) -> list[list[Decimal]] | None:
    """The row's payoffs, if each cell holds both players', as in textbooks: `(3, 0)`.

    `3,0` and `3/2` may be one number too. They count as pairs only if the numbers before the mark
    are the same as those after it, as they are where both players have the same stakes.
    """
    pairs = [[pair for cell in row.cells if (pair := _pair(cell))] for row in rows]
    if not rows or any(len(row) != len(rows) for row in pairs):
        return None
    each, example = [pair for row in pairs for pair in row], quoted(rows[0].cells[-1])
    may_be_numbers = all(read_payoff(cell) is not None for row in rows for cell in row.cells)
    if may_be_numbers and sorted(own for own, _ in each) != sorted(other for _, other in each):
        note(f"A cell such as {example} was read as one number, not as two players' payoffs.")
        return None
    advice = " If each cell is one number, write it with a decimal point." * may_be_numbers
    for i, row in enumerate(rows):
        for j, other in enumerate(rows):
            if pairs[i][j] != pairs[j][i][::-1]:
                flaw = (
                    "both players must earn the same there"
                    if i == j
                    else f"the reverse is {quoted(other.cells[i])}"
                )
                raise InputError(
                    f"the game must be symmetric, but {row.name} against {other.name} is "
                    f"{quoted(row.cells[j])}, and {flaw}.{advice}"
                )
    if may_be_numbers:
        note(f"A cell such as {example} was read as two players' payoffs.{advice}")
    return [[own for own, _ in row] for row in pairs]


def _pair(cell: object) -> tuple[Decimal, Decimal] | None:
    found = _PAIR.fullmatch(plain(cell)) if isinstance(cell, str) else None
    both = found.groups() if found else cell if isinstance(cell, tuple | list) else ()
    numbers = [number for part in both if (number := read_decimal(part)) is not None]
    return (numbers[0], numbers[1]) if len(numbers) == len(both) == 2 else None
