"""Text and spreadsheet files, as people really save them, read into rows of cells."""

import csv
import io
import os
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .decoding import read_text
from .errors import InputError, quoted, suggestion

MAX_BYTES = 20 * 10**6
MAX_CELLS = 2 * 10**6
_MAX_MERGED = 200_000
_SPAN = re.compile(rb"(?:mergeCell|hyperlink)\s[^<>]{0,500}?\bref\s*=\s*[\"']([^\"']{1,40})")
Rows = list[list[Any]]  # None is an empty cell
# A formula's failure, in any language: #DIV/0!, #NAME?, #N/A, or a column too narrow to show.
FAILED = re.compile(r"#[¡¿]?[^\W\d][\w/.]*[!?]|#(N/[AD]|N\.A\.|NV|N/B|Н/Д|GETTING_DATA)|#{5,}")
MISSING = frozenset(("NA", "<NA>", "NaN", "nan", "NULL", "None"))  # as pandas and R write it
_INVISIBLE = " \t\n\xa0\u2009\u202f\u3000\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"


def check_is_file(path: Path, max_bytes: int | None = None) -> None:
    if not os.path.isfile(path):  # noqa: PTH113 (Path's raises for a long name)
        if os.path.isdir(path):  # noqa: PTH112
            raise InputError("it is a folder, not a file.")
        try:
            beside = [entry.name for entry in path.parent.iterdir() if entry.suffix == path.suffix]
        except (OSError, ValueError):
            beside = []
        if os.path.isfile(f"{path}.txt"):  # noqa: PTH113 (Notepad adds it, and Windows hides it)
            beside = [f"{path.name}.txt"]
        raise InputError(f"there is no such file.{suggestion(path.name, beside[:1000])}")
    if max_bytes and path.stat().st_size > max_bytes:
        raise InputError(f"it is past the limit of {max_bytes:,} bytes.")


def frame_cells(frame: Any) -> Rows:
    """Column by column, so that a whole number stays whole and a float32 is known as one."""
    columns = [
        [
            None if absent else cell
            for cell, absent in zip(_cells(column), column.isna(), strict=True)
        ]
        for _, column in frame.items()
    ]
    return [[column[at] for column in columns] for at in range(len(frame))]


def _cells(column: Any) -> list[Any]:
    return list(column.array) if column.dtype.kind == "f" else column.tolist()


def read_csv(path: Path, merit: Callable[[Rows], int], separators: str = ";,\t|") -> Rows:
    """The rows under whichever separator `merit` rates best."""
    # A lone quote in a comment opens no cell.
    text = re.sub(r'(?m)^(# .*?[,;\t|] *)"(?=[^"\n]*$)', r"\1", read_text(path))
    if text.startswith('"') and " " not in separators:
        separators += " "  # R's write.table
    # The semicolon comes first, so a lone column of decimal commas stays one column.
    best = max(separators, key=lambda mark: merit(_split(text[:20_000], mark, checked=False)))
    rows = _split(text, best, checked=True)
    if len(rows) > 1 and len(rows[0]) == 1:
        for at, line in enumerate(text.split("\n")[: len(rows)]):
            if line == '""' and rows[at] == [None]:  # pandas's row of one missing value
                rows[at] = ["NA"]
    if _has_row_names(text, rows):
        rows[0].insert(0, None)
    return rows


def _split(text: str, separator: str, checked: bool) -> Rows:
    lines = io.StringIO(text.removesuffix("\n") + "\n").readlines()
    reader = csv.reader([*lines, ""], delimiter=separator, skipinitialspace=True)
    spaced = f"{separator} " in next((x for x in lines if separator in x and x[0] != "#"), "")
    rows: Rows = []
    first = 0
    try:
        for row in reader:
            if checked and first < len(lines) and '"' in lines[first]:
                _check_quotes(row, lines[first], separator, spaced, reader.line_num > len(lines))
            rows.append([cell.strip(_INVISIBLE) or None for cell in row])
            first = reader.line_num
    except (csv.Error, InputError) as error:
        if checked:
            raise InputError(f"row {len(rows) + 1}: {error}. Check the quotes.") from None
    return rows


def _check_quotes(row: list[str], line: str, separator: str, spaced: bool, at_end: bool) -> None:
    """A stray quote opens a cell that swallows the rows below it, up to the next quote."""
    if at_end:
        raise InputError(f"a quote is never closed, at {quoted(row[-1])}")
    mark = re.escape(separator)
    if glued := re.search(rf'(?:^|{mark}) *("[\d.,]+"\.?\d+)(?={mark}|$)', line):
        raise InputError(f"{glued[1]} has a quote inside the number")
    # In prose a comma has a space after it; between the cells of most files it has none.
    parts = rf"{mark}(?= *[\d{mark}])|(?<=\d){mark}" if spaced else rf"{mark}(?![ \n])"
    for column, cell in enumerate(row):
        if "\n" in cell and cell.count(separator) >= max(1, column) and re.search(parts, cell):
            raise InputError(
                f"a quote opens a cell that continues for {cell.count(chr(10)) + 1} lines, which "
                f"look like rows: {quoted(cell)}. Remove the quote or, if this is really one "
                "cell, remove its line breaks"
            )


def _has_row_names(text: str, rows: Rows) -> bool:
    """R's write.table quotes the names of rows, and gives their column no heading."""
    below = [row for row in rows[1:] if row]
    wider = bool(below) and all(len(row) == len(rows[0]) + 1 for row in below)
    return wider and all(line.startswith('"') for line in text.split("\n") if line)


def read_workbook(path: Path, max_bytes: int = MAX_BYTES) -> dict[str, Rows]:
    """The visible sheets by name, with merged cells filled in."""
    import openpyxl

    _check_merged(unpacked_workbook(path, max_bytes))
    with _as_xlsx(), warnings.catch_warnings(action="ignore"), path.open("rb") as file:
        values = openpyxl.load_workbook(file, data_only=True)
        formulas = openpyxl.load_workbook(file)
    return {
        sheet.title: _sheet_rows(sheet, formulas[sheet.title])
        for sheet in values.worksheets
        if sheet.sheet_state == "visible"
    }


def unpacked_workbook(path: Path, max_bytes: int = MAX_BYTES) -> dict[str, bytes]:
    """The files in an xlsx, by name. Together they may be five times `max_bytes`."""
    with _as_xlsx(), zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > 5 * max_bytes:
            raise InputError(f"its unpacked size is past the limit of {5 * max_bytes:,} bytes.")
        return {entry.filename: archive.read(entry) for entry in archive.infolist()}


@contextmanager
def _as_xlsx() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl fails on damaged files in many ways
        raise InputError(f"it cannot be read as xlsx ({error}). Save it as xlsx or CSV.") from None


@_as_xlsx()
def _check_merged(parts: dict[str, bytes]) -> None:
    from openpyxl.utils import range_boundaries

    cells = 0  # openpyxl makes an object for each cell of these ranges
    for xml in parts.values():
        for span in _SPAN.findall(xml):
            left, top, right, bottom = range_boundaries(span.decode())
            cells += abs((right or 2**14) - (left or 1) + 1) * abs(
                (bottom or 2**20) - (top or 1) + 1
            )
    if cells > _MAX_MERGED:
        raise InputError(f"its merged cells are past the limit of {_MAX_MERGED:,}. Unmerge them.")


def _sheet_rows(sheet: Any, formulas: Any) -> Rows:
    # Going by stored cells, since one formatted far corner would make `iter_rows` visit billions.
    cells = {place: cell.value for place, cell in sheet._cells.items() if cell.value is not None}
    for place, cell in formulas._cells.items():
        if cell.data_type == "f" and place not in cells and sheet.cell(*place).data_type == "n":
            cells[place] = f"{cell.value} (a formula that was never calculated)"
    for merged in sheet.merged_cells.ranges:
        if (value := cells.get((merged.min_row, merged.min_col))) is not None:
            cells |= {
                (row, merged.min_col): value for row in range(merged.min_row, merged.max_row + 1)
            }
    height, width = (max((place[axis] for place in cells), default=0) for axis in (0, 1))
    if height * width > MAX_CELLS:
        raise InputError(f"sheet {sheet.title!r} spans more than {MAX_CELLS:,} cells.")
    rows: Rows = [[None] * width for _ in range(height)]
    for (row, column), value in cells.items():
        cell = (value.strip(_INVISIBLE) or None) if isinstance(value, str) else value
        rows[row - 1][column - 1] = cell
    return rows
