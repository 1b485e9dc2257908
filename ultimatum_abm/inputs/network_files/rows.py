"""Lines as rows of cells, and the first of them as the evidence for how a file is laid out."""

import csv
import re
from dataclasses import dataclass
from itertools import islice

from ...text.errors import InputError
from ...text.sheets import FAILED
from .opening import Text

COMMENT = ("#", "%", "//")
NUMBER = re.compile(r"[+-]?(\d+([.,]\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
MOST_TITLES = 10  # lines above the header
MOST_LIST_COLUMNS = 4  # that are usual: two ends, a weight and a time
MOSTLY = 2 / 3  # of rows or names are evidence; the others may be mistakes
_SAMPLE, _FOR_SEPARATOR = 5000, 200
_TIME = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?\b.*|\d\d?[-/.]\d\d?[-/.]\d{4}\b.*|\d\d?:\d\d(:\d\d)?")
_ATTRIBUTES = re.compile(r"[\s,;](\{(?:'.*)?\})\s*$")  # as networkx writes them
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_TUPLE = re.compile(r'\([^()"]*\)')  # as networkx names the players of a grid
_TWO_TUPLES = re.compile(rf"{_TUPLE.pattern}[ \t,;]{_TUPLE.pattern}(?:[\s,;]|$)")

Rows = list[list[str]]


@dataclass(frozen=True)
class Dialect:
    separator: str  # a space stands for any run of spaces and tabs
    tuples: bool = False  # a pair of brackets holds one name, as quotes do
    commas_too: bool = False  # beside tabs, as Cytoscape allows

    def split(self, line: str) -> tuple[list[str], str]:
        """A line's cells, and networkx's dict of attributes if it ends in one."""
        attributes = ""
        if line.rstrip().endswith("}") and (found := _ATTRIBUTES.search(line)):
            line, attributes = line[: found.start()], found[1]
        if self.tuples:
            line = _TUPLE.sub(r'"\g<0>"', line)
        if self.commas_too:
            line = line.replace(",", self.separator)
        if self.separator == " ":
            line = line.partition(" # ")[0]
            if '"' not in line:
                return line.split(), attributes
            words = _WORD.findall(line)
            return [bare or inner.replace('""', '"') for inner, bare in words], attributes
        if '"' not in line:
            cells = line.split(self.separator)
        else:
            try:
                cells = next(
                    csv.reader([line + "\n"], delimiter=self.separator, skipinitialspace=True)
                )
            except csv.Error as error:
                raise InputError(f"{error}.") from None
        return [cell if cell.endswith("\n") else cell.strip() for cell in cells], attributes


class Sample:
    """The first rows of a file, without its comments and empty lines."""

    def __init__(self, text: Text) -> None:
        self._lines = text.head.split("\n")
        if not text.is_short and len(self._lines) > 1:
            self._lines.pop()  # it may be cut
        filled = (at for at, line in enumerate(self._lines, 1) if line.strip(' \t,;|"\x1a'))
        data = (at for at in filled if not _is_comment(self._line(at).lstrip()))
        self.numbers = list(islice(data, _SAMPLE))  # of each row's line
        self.is_all = text.is_short and len(self.numbers) < _SAMPLE
        lines = [self._line(at).rstrip("\x1a") for at in self.numbers]
        self.dialect = _dialect(lines[:_FOR_SEPARATOR])
        self.rows: Rows = [self.dialect.split(line)[0] for line in lines]

    def line_of(self, row: int) -> str:
        return self._line(self.numbers[row]).strip()

    def comment_above(self) -> list[str]:
        """The cells of the last comment above the rows, where NumPy and SNAP name the columns."""
        above = (line.strip(" \t-=#%/") for line in reversed(self._lines[: self.numbers[0] - 1]))
        return words_of(self.dialect.split(next(filter(None, above), ""))[0])

    def _line(self, number: int) -> str:
        return self._lines[number - 1]


def words_of(row: list[str]) -> list[str]:
    """Its cells; or, if it fills only one, the words in that."""
    filled = [cell for cell in row if cell]
    return re.split(r"[\s,;|]+", filled[0]) if len(filled) == 1 else row


def number(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if NUMBER.fullmatch(cell) else None


def is_count(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{1,11}", cell))


def is_time(cell: str) -> bool:
    return bool(_TIME.fullmatch(cell))


def _is_comment(line: str) -> bool:
    failed = FAILED.match(line)  # a spreadsheet's #DIV/0! is a cell
    is_cell = failed and failed[0].strip("#") and line.startswith(tuple(",;|\t"), failed.end())
    return line.startswith((*COMMENT, "sep=")) and not is_cell


def _dialect(lines: list[str]) -> Dialect:
    def below_any_header(pattern: str | re.Pattern[str]) -> bool:
        return all(re.match(pattern, line) for line in lines[1:] or lines)

    if below_any_header(_TWO_TUPLES):
        return Dialect(_separator([_TUPLE.sub("q", line) for line in lines]), tuples=True)
    commas_too = below_any_header(r'[^\t,"]+\t[^\t,"]+\t\d+,[A-Za-z][^"]*$')
    return Dialect("\t" if commas_too else _separator(lines), commas_too=commas_too)


def _separator(lines: list[str]) -> str:
    bare = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in lines]
    if any(line.endswith("}") and re.search(r" \{['}]", line) for line in bare):
        return " "

    def mostly(pattern: str) -> bool:
        return 2 * sum(bool(re.match(pattern, line)) for line in bare) > len(bare)

    if mostly(r"\s*\d+\s+\d+(\s|$)") and not mostly(r"(?!\d+\t\d+(\t|$)).*[;|]|\d+\t\d+(\t|$)"):
        return " "
    if mostly(r"[^\s,;|]+ +[^\s,;|]+ +-?\d+,\d+$"):  # a weight with a decimal comma
        return " "
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    if best == "\t" and any(re.fullmatch(r"\d+ +\d+\s*", line) for line in bare):
        return " "
    return best if 2 * counts[best] >= max(1, len(bare)) else " "
