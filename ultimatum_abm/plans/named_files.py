"""The networks and games that a plan names, each read once."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..inputs.kept_networks import split_digest
from ..inputs.network_files.choice import split_choice
from ..inputs.own_files import path_of, read_one
from ..text.errors import note

FileContents = Mapping[str, Mapping[str, Any]]  # "game:hawk.csv" gives the parameters that it sets


class NamedFiles:
    def __init__(self, folder: Path | None, kept: FileContents | None) -> None:
        self.folder, self.kept = folder, kept or {}
        self.contents: dict[str, Mapping[str, Any]] = {}
        self._read: dict[tuple[str, object], tuple[Any, Mapping[str, Any]]] = {}

    def parameters_of(self, name: str, value: Any) -> Mapping[str, Any]:
        if not isinstance(value, str | os.PathLike):
            return self._once(name, id(value), value)
        key = f"{name}:{os.fspath(value)}"
        if key in self.contents:
            return self.contents[key]
        path = path_of(name, value, self.folder)
        if path and not _exists(path):
            path = path_of(name, str(value).replace("\\", "/"), self.folder)  # written on Windows
        if key in self.kept and not (path and _exists(path)):
            if not split_digest(key):
                note(f"{value} was not found, so the sweep's own copy of it is used.")
            self.contents[key] = self.kept[key]
        elif path is None:
            return {name: value}
        else:
            self.contents[key] = self._once(name, os.path.normpath(path), path)
        return self.contents[key]

    def _once(self, name: str, identity: object, value: Any) -> Mapping[str, Any]:
        if (name, identity) not in self._read:
            # The value is held too, so that no other can come to have its id.
            self._read[name, identity] = value, read_one(name, value)
        return self._read[name, identity][1]


def _exists(path: Path) -> bool:
    file = split_choice(str(path))[0]
    return os.path.exists(file)  # noqa: PTH110 (Path's raises for a long name)
