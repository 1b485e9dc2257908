"""The user's choice of an edge list's two columns, `FILE:2,3`, and the advice to make one."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...text.errors import InputError, quoted, suggestion
from ...text.parsing import plain

Pair = tuple[int, int]  # of columns, from 0


def split_choice(value: str) -> tuple[str, str | None]:
    """The file, and what follows its colon. A file whose own name has a colon stays whole."""
    file, _, columns = value.rpartition(":")
    on_a_drive = re.fullmatch(r"(.*[\\/])?[A-Za-z]", file) and columns.startswith(("/", "\\"))
    # Path's own methods raise for a long name.
    if not file or on_a_drive or os.path.exists(value):  # noqa: PTH110
        return value, None
    return (file, columns) if "," in columns or os.path.isfile(file) else (value, None)  # noqa: PTH113


@dataclass(frozen=True)
class Choice:
    file: str | None  # as it was typed; None for an upload, which has no name to add columns to
    text: str | None = None  # after the colon

    def __post_init__(self) -> None:
        if self.text is not None and (len(self.names) != 2 or not all(self.names)):
            raise InputError(
                f"give two columns after the colon, as in :2,3 or :source,target, not "
                f"{quoted(self.text)}. In a plan that is a CSV file, put quotes around the cell."
            )

    @property
    def names(self) -> list[str]:
        return [] if self.text is None else [name.strip() for name in self.text.split(",")]

    @property
    def numbers(self) -> Pair | None:
        """The columns, if they were given by number."""
        if not self.names or not all(re.fullmatch("[0-9]{1,9}", name) for name in self.names):
            return None
        return int(self.names[0]) - 1, int(self.names[1]) - 1

    def among(self, row: Sequence[str]) -> Pair | None:
        """The columns, if they were given by name and this row has those names."""
        for fold in (str, lambda name: plain(name).casefold()):
            cells, names = list(map(fold, row)), list(map(fold, self.names))
            if names and all(name in cells for name in names):
                if twice := [name for name in names if cells.count(name) > 1]:
                    raise InputError(
                        f"two columns are called {quoted(twice[0])}. Choose the columns by "
                        "number, as in :1,2."
                    )
                return cells.index(names[0]), cells.index(names[1])
        return None

    def not_found(self, row: Sequence[str], line: str) -> InputError:
        hints = "".join(suggestion(name, row[:1000]) for name in self.names if name not in row)
        return InputError(
            f"no row names the columns {' and '.join(map(quoted, self.names))}. The first row is "
            f"{quoted(line)}.{hints} Columns can also be given by number, as in :1,2."
        )

    def advice(self, columns: Pair, width: int, has_header: bool) -> str:
        """What to do so that these columns are read, to follow an `If ..., `."""
        one, other = columns
        names = ["other"] * max(width, other + 1)
        names[one], names[other] = "source", "target"
        if has_header or width > 12:
            edit = "call them source and target in a row of headings"
        else:
            edit = f"put the headings '{' '.join(names)}' in a new row above the links"
        if self.file is None:
            return f"{edit}, and upload the file again."
        return f"{self.to_add(f'{one + 1},{other + 1}')}, or {edit}."

    def to_add(self, columns: str) -> str:
        value = f"{self.file}:{columns}"
        typed = f'"{value}"' if re.search(r"[^\w.,:/\\~-]", value) else value
        return f"add :{columns} to the file's name, as in --network {typed}"
