"""Files, dicts and data frames, read into blocks: each a product of the values it names."""

import re
import tomllib
import zipfile
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ..text import decoding, sheets
from ..text.errors import InputError, located, quoted
from .names import REMARK, Names
from .ranges import MAX_SCENARIOS, range_hint
from .result_tables import check_classes, is_results, origin_beside
from .rows import Block, Table, every_row, find_header, row_blocks, too_many

# tomllib's time and memory grow with the square of a key's dotted parts.
_LONG_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){16}""")
# Word processors and web pages swap in these quotes and spaces.
_STRAIGHT = str.maketrans("“”„\xa0", '""" ')
_PASTED = re.compile(r"(?m)^[ \t\xa0]*+[\w-]++[ \t\xa0]*+=[ \t\xa0[]*+(?:[“”„].*)?")


def read_table(source: Any, names: Names, whole: bool = False) -> tuple[Table, Mapping[str, Any]]:
    """The blocks, and what is known of the sweep if they are its results.

    With `whole`, no row of a data frame is taken for a title or a comment.
    """
    if isinstance(source, str | PathLike):
        origin = origin_beside(Path(source))
        return _file_table(Path(source), names, origin), origin
    if isinstance(source, Mapping):
        if not is_results(list(source)):
            return Table(_mapping_blocks(source, names)), {}
        if any(isinstance(value, list | Mapping) for value in source.values()):
            raise InputError("Give several rows of results as a data frame, not as a dict.")
        cells = [None if value != value else value for value in source.values()]
        return every_row([list(source), cells], names, [0]), {}
    origin = getattr(source, "attrs", {})
    if hasattr(source, "to_frame"):  # one row of a frame
        source = source.to_frame().T
    if not hasattr(source, "columns"):
        raise InputError(f"A plan must be a file, a dict or a data frame, not {quoted(source)}.")
    labels = list(source.index)
    # After groupby or set_index, parameters are in the index.
    in_index = [n for n in source.index.names if n and names.meant_by(n) and n not in source]
    frame = source.reset_index(in_index) if in_index else source
    rows = [list(frame.columns), *sheets.frame_cells(frame)]
    if is_results(rows[0]):
        check_classes(origin, names.rules)
    return (every_row if whole else row_blocks)(rows, names, labels), origin


def _file_table(path: Path, names: Names, origin: Mapping[str, Any]) -> Table:
    sheets.check_is_file(path, sheets.MAX_BYTES)
    suffix = path.suffix.lower()
    if suffix == ".toml" or path.name.lower().endswith(".toml.txt"):
        return Table(_mapping_blocks(read_toml(path, _toml_hint), names))
    if suffix in (".xlsx", ".xlsm") or (suffix == ".csv" and zipfile.is_zipfile(path)):
        _check_sheets_length(path)
        rows = _the_sheet(sheets.read_workbook(path), names)
    elif suffix in (".csv", ".tsv", ".txt"):
        rows = sheets.read_csv(path, lambda rows: find_header(rows, names)[1])
    else:
        raise InputError("a plan must be a .toml, .csv or .xlsx file.")
    if rows and is_results(rows[find_header(rows, names)[0]]):
        check_classes(origin, names.rules)
    return row_blocks(rows, names)


def _mapping_blocks(plan: Mapping[str, Any], names: Names) -> list[Block]:
    """Values at the top level are shared by the tables below, each of which is a block."""

    def named(table: Mapping[str, Any], where: str) -> dict[str, Any]:
        with located(where):
            pairs = zip(names.checked(list(table)), table.values(), strict=True)
        return {name: value for name, value in pairs if name != REMARK}

    shared, tables = {}, []
    for key, value in plan.items():
        listed = value if isinstance(value, list) else [value]
        of_tables = listed and all(isinstance(item, Mapping) for item in listed)
        if names.meant_by(key) is None and of_tables and "step" not in listed[0].keys() - names.own:
            tables += [(f"[{key}] block {n}", item) for n, item in enumerate(listed, 1)]
        else:
            shared[key] = value
    if len(tables) > MAX_SCENARIOS:
        raise too_many(len(tables), "blocks")
    top = named(shared, "")
    return [Block(where, top | named(table, where)) for where, table in tables] or [Block("", top)]


def _check_sheets_length(path: Path) -> None:
    """From the XML of a lone sheet, since openpyxl needs half a minute to get to the limit."""
    parts = sheets.unpacked_workbook(path)
    worksheets = [xml for name, xml in parts.items() if re.search(r"worksheets/[^/]+\.xml$", name)]
    if len(worksheets) == 1 and not any(b">replicate<" in xml.lower() for xml in parts.values()):
        rows = sum(b"<v>" in row or b"<is>" in row for row in worksheets[0].split(b"</row>"))
        if rows > MAX_SCENARIOS * 1.01:  # some may be titles and comments
            raise too_many(rows, "rows")


def _the_sheet(workbook: dict[str, sheets.Rows], names: Names) -> sheets.Rows:
    plans = [title for title, rows in workbook.items() if find_header(rows, names)[1]]
    plans = [title for title in plans if title.lower() == "plan"] or plans
    if len(plans) > 1:
        raise InputError(
            f"sheets {', '.join(map(quoted, plans))} each hold a plan. Rename the sheet that you "
            "want to run to 'plan'."
        )
    return workbook[plans[0]] if plans else []


def read_toml(path: Path, hint: Callable[[list[str]], str]) -> dict[str, Any]:
    """The file's tables. `hint` gives advice on a mistake, from the lines up to the faulty one."""
    text = decoding.read_text(path)
    if text.startswith("{\\rtf"):
        raise InputError("it was saved as rich text. Save it as plain text.")
    straightened = text.translate(_STRAIGHT)
    if key := _LONG_KEY.search(straightened):
        number = straightened.count("\n", 0, key.start()) + 1
        raise InputError(f"line {number}: a key has too many dots. No key needs more than two.")
    failures = []
    # Within a text such quotes are meant, so as few as possible are changed.
    for reading in (
        text,
        _PASTED.sub(lambda part: part[0].translate(_STRAIGHT), text),
        straightened,
    ):
        try:
            if table := tomllib.loads(reading):
                return table
            raise InputError("it is empty.")
        except tomllib.TOMLDecodeError as error:
            at = re.search(r"at line (\d+)", str(error))
            failures.append((reading.rstrip().split("\n")[: int(at[1]) if at else None], error))
        except RecursionError:
            raise InputError("its lists are nested too deeply.") from None
    lines, cause = max(reversed(failures), key=lambda failure: len(failure[0]))  # the further
    raise InputError(f"{cause}. {hint(lines)}")


def _toml_hint(lines: list[str]) -> str:
    key, _, value = lines[-1][:200].partition("#")[0].partition("=")
    if "\\" in value:
        return "In TOML, write a path with / in place of \\."
    if not key.isascii():
        return "In TOML, write theta and mu, or put θ and μ in quotes."
    return range_hint(value.strip()) or (
        'In TOML, words and percentages need quotes ("HH", "25%") and decimals need a point.'
    )
