"""Users' own networks and games among a run's values: the one place where a value opens a file."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..game import STOCK_GAMES
from ..network import NETWORKS, Network
from ..text.parsing import plain_name, typed_path
from .payoffs import BARE_MATRIX

MAY_BE_FILES = ("network", "game")
_FILE_NAME = re.compile(r"[\\/]|\.[A-Za-z]\w*$|#[0-9a-f]{8}$")
_MATRIX = re.compile(r":\s*[-+−.,\d][^:]*(?<![A-Za-z])$")


def read_own_files(values: Mapping[str, Any], folder: Path | None = None) -> dict[str, Any]:
    """A copy that `Parameters.read` takes. Relative paths start from `folder`."""
    read = dict(values)
    for name in MAY_BE_FILES:
        if name in values:
            read |= with_goal(read_one(name, values[name], folder), values)
    return read


def read_one(name: str, value: Any, folder: Path | None = None) -> dict[str, Any]:
    """The parameters that one network or game sets: a game's file may name a goal."""
    path = path_of(name, value, folder)
    if path is None and (value is None or isinstance(value, str | Network)):
        return {name: value}
    if name == "game":
        from .games import read_game_and_goal

        return read_game_and_goal(path or value)
    from .networks import read_network

    return {name: read_network(path or value)}


def with_goal(from_file: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """What a file sets, less its goal if the user names another."""
    return {k: v for k, v in from_file.items() if k != "goal" or values.get("goal") is None}


def what_was_read(networks: Iterable[object]) -> list[str]:
    """For a command to print: a line on each user's network that no note has described."""
    own = (network for network in networks if isinstance(network, Network) and not network.noted)
    return list(dict.fromkeys(network.statement for network in own if network.statement))


def path_of(name: str, value: object, folder: Path | None = None) -> Path | None:
    """The file that a value stands for. None for a misspelt built-in name, which gets a hint."""
    if not isinstance(value, str | os.PathLike):
        return None
    path = Path(folder or "", typed_path(value))
    if not isinstance(value, str):
        return path
    if name == "game" and BARE_MATRIX.fullmatch(value):
        return None
    if plain_name(value) in (NETWORKS if name == "network" else STOCK_GAMES):
        return None
    if os.path.isfile(path):  # noqa: PTH113 (Path's raises for a long name)
        return path
    if name == "network" and ":" in value:  # FILE:2,3
        return path
    typed = name == "game" and (_MATRIX.search(value) or ": " in value)
    return path if _FILE_NAME.search(value) and not typed else None
