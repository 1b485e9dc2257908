"""What the parameters' controls act on: a run, two runs, or the setting of a sweep."""

from collections.abc import Callable, Mapping
from typing import Any

from ...parameters import Parameters
from .observable import Observable
from .uploads import read_upload


class Editable(Observable):
    loads = 0  # whole scenarios and files taken in; Back undoes each

    @property
    def settings(self) -> list[Parameters]:
        raise NotImplementedError

    def enter(self, entries: Mapping[str, Any], side: int | None = None) -> None:
        """Take entries for one side or for all. Raises InputError, and then changes nothing."""
        raise NotImplementedError

    def set(self, name: str, value: Any, side: int | None = None) -> None:
        with self.acting():
            self.enter({name: value}, side)

    def edit(self, entries_for: Callable[..., Mapping[str, Any]], *arguments: Any) -> None:
        """Take the entries that a function of `editing` makes of the present scenario."""
        with self.acting():
            self.enter(entries_for(self.settings[0], *arguments))

    def upload(self, kind: str, name: str, size: int, content: bytes) -> None:
        with self.acting():
            entries, statement = read_upload(kind, name, size, content)
            self.enter(entries)
            self.loads += 1
            self.remark = f"{statement} {self.remark}".strip()
