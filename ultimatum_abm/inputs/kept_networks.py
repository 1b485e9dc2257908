"""The copy of a user's network that a sweep keeps: data only, with the user's labels."""

import json
import numbers
import re
import zipfile
from copy import copy
from pathlib import Path
from typing import Any

import numpy as np

from ..network import MAX_LINKS, Network
from ..text.errors import InputError
from ..text.saving import replacing

FORMAT = 1
FOLDER = "networks"
_DAMAGE = ValueError, KeyError, TypeError, EOFError, MemoryError, RecursionError, zipfile.BadZipFile

# A data frame of results names its networks, but has no folder to find them in.
_recent: dict[str, Network] = {}


def save_network(network: Network, path: Path) -> None:
    """The same network gives the same bytes."""
    labels = None if network.labels is None else list(network.labels)
    about = {"format": FORMAT, "name": network.name, "players": network.players}
    about |= {"digest": network.digest, "statement": network.statement, "labels": labels}
    about |= {"names": list(network.names)} if network.names else {}
    text = np.frombuffer(json.dumps(about, default=_as_data).encode(), np.uint8)
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(file, about=text, ends=network.pairs().astype("<i4", copy=False))
    _remember(network)


def load_network(path: Path) -> Network:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > path.stat().st_size:
                raise ValueError("we do not compress them")
        with np.load(path, allow_pickle=False) as arrays:
            about, ends = json.loads(arrays["about"].tobytes()), arrays["ends"]
        network = _rebuilt(about, ends) if about["format"] <= FORMAT else None
    except FileNotFoundError:
        raise InputError(f"{path}, the sweep's copy of a network, is missing.") from None
    except _DAMAGE:
        raise InputError(f"{path}, the sweep's copy of a network, is damaged.") from None
    if network is None:
        raise InputError(
            f"{path} was written by a later release. Upgrade ultimatum_abm to read it."
        )
    _remember(network)
    return network


def split_digest(cell: str) -> tuple[str, str] | None:
    """The name and the digest in `karate.txt#1a2b3c4d`."""
    found = re.fullmatch(r"(.+)#([0-9a-f]{8})", cell)
    return (found[1], found[2]) if found else None


def find_kept(cell: Path) -> Network | None:
    """The network that a cell of results names, given as a path in the folder of those results."""
    name, digest = split_digest(cell.name) or ("", "")
    for path in sorted((cell.parent / FOLDER).glob(f"{digest}*.npz")):
        network = copy(load_network(path))
        if network.digest.startswith(digest):
            network.name = name
            return network
    return _recent.get(cell.name)


def _rebuilt(about: dict[str, Any], ends: Any) -> Network:
    players, labels = int(about["players"]), about["labels"]
    if ends.dtype.kind != "i" or ((ends < 0) | (ends >= players)).any():
        raise ValueError("a link to nobody")
    if labels is not None:
        labels = [_as_label(label) for label in labels]
    network = Network.from_links(str(about["name"]), players, ends, labels)
    if "names" in about:
        network.names = list(map(str, about["names"]))
    counts = {len(each) for each in (labels, network.names) if each is not None}
    if network.digest != about["digest"] or counts - {players}:
        raise ValueError("not what was saved")
    network.statement = str(about["statement"])
    return network


def _as_data(label: object) -> int | str:
    return int(label) if isinstance(label, numbers.Integral) else str(label)


def _as_label(data: Any) -> Any:
    return tuple(map(_as_label, data)) if isinstance(data, list) else data


def _remember(network: Network) -> None:
    _recent.pop(str(network), None)
    _recent[str(network)] = network
    # A label takes about as much memory as ten links.
    while len(_recent) > 1 and sum(n.links + 10 * n.players for n in _recent.values()) > MAX_LINKS:
        del _recent[next(iter(_recent))]
