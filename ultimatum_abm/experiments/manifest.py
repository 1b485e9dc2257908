"""`sweep.json`, and the networks kept beside it: all that says which sweep a folder holds."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from .. import __version__
from ..inputs.kept_networks import FOLDER as NETWORKS
from ..inputs.kept_networks import load_network, save_network
from ..network import Network
from ..parameters import CHOICES, RELEASED_NAMES, Parameters
from ..plans.plan import Plan
from ..plans.settings import MAX_RUNS
from ..text.errors import InputError
from ..text.parsing import read_seed, read_whole
from ..text.saving import write_text
from ..user_classes.records import STOCK, Rules
from .array_jobs import Part, read_part
from .recording import read_every

FORMAT = 3  # 2 added users' files and classes, and histories; 3 added edits, and `stop`
PRODUCT = "ultimatum_abm"
MANIFEST = "sweep.json"


class Manifest(NamedTuple):
    plan: Plan
    history_every: int | None = None
    part: Part | None = None
    common_runs: tuple[tuple[Any, ...], ...] = ()  # that every part makes, for merging to compare


def read_manifest(folder: Path) -> Manifest:
    stored, networks = _opened(folder)
    with _if_damaged(folder):
        rules = Rules.from_json(stored["rules"]) if "rules" in stored else STOCK
        plan = Plan(
            tuple(Parameters.read(_linked(s, networks), rules) for s in stored["scenarios"]),
            read_whole("replicates", stored["replicates"], 1, MAX_RUNS),
            read_seed(stored["seed"]),
            picks=tuple((int(at), int(n), int(seed)) for at, n, seed in stored.get("picks", ())),
            files=_file_contents(stored, networks),
        )
        part = read_part(stored["part"]) if "part" in stored else None
        common = tuple(
            (int(key), int(replicate), *map(float, result))
            for key, replicate, *result in stored.get("common_runs", ())
        )
        return Manifest(plan, read_every(stored.get("history_every")), part, common)


def kept_files(folder: Path) -> dict[str, Any]:
    """What the files that the plan named were read as, for when they are gone."""
    if not (folder / MANIFEST).is_file():
        return {}
    stored, networks = _opened(folder)
    with _if_damaged(folder):
        return _file_contents(stored, networks)


def apart_from_part(folder: Path) -> tuple[bytes, Part | None]:
    """The bytes that all parts of a sweep share, and the part. Quicker than reading the plan."""
    text = (folder / MANIFEST).read_bytes()
    if line := re.search(rb'^"part": "(\d+/\d+)",\r?\n', text, re.MULTILINE):
        return text.replace(line[0], b""), read_part(line[1].decode())
    return text, None


def write_manifest(folder: Path, manifest: Manifest) -> str:
    """Write it in the oldest format that can hold it, so that earlier releases can open it too."""
    plan, every, part, common_runs = manifest
    scenarios = [scenario.departures() for scenario in plan.scenarios]
    named = (values.get("network") for values in (*plan.files.values(), *scenarios))
    networks = {str(network): network for network in named if isinstance(network, Network)}
    newer = {
        "history_every": every,
        "networks": {name: network.digest for name, network in sorted(networks.items())},
        "files": dict(sorted(plan.files.items())),
        "rules": plan.rules != STOCK and plan.rules.to_json(),
        "picks": plan.picks,
    }
    newer = {name: value for name, value in newer.items() if value}
    needed = 1 if not newer and all(map(_is_released, scenarios)) else 2
    needed = 3 if plan.rules.edits or plan.counts_generations else needed
    head = {"product": PRODUCT, "format": needed, "version": __version__}
    head |= {"seed": plan.seed, "replicates": plan.replicates} | newer
    head |= {"part": str(part)} if part else {}
    head |= {"common_runs": common_runs} if common_runs else {}
    for network in {network: None for _, network in sorted(networks.items())}:
        save_network(network, _network_path(folder, network.digest))
    fields = "".join(
        f"{json.dumps(name)}: {json.dumps(head[name], default=str)},\n" for name in head
    )
    lines = ",\n".join(json.dumps(scenario, default=str) for scenario in scenarios)
    text = f'{{\n{fields}"scenarios": [\n{lines}\n]}}\n'
    write_text(folder / MANIFEST, text)
    return text


def _is_released(departures: dict[str, Any]) -> bool:
    return (
        departures.keys() <= set(RELEASED_NAMES)
        and departures.get("update") != "proportional"
        and departures.get("scheme") != "hubs"
        and departures.get("target", "HH") in CHOICES["target"]
    )


def _opened(folder: Path) -> tuple[dict[str, Any], dict[str, Network]]:
    with _if_damaged(folder):
        stored = json.loads((folder / MANIFEST).read_bytes())
        if stored["product"] != PRODUCT:
            raise KeyError("product")
        later = stored["format"] > FORMAT
        digests = {} if later else dict(stored.get("networks", {}))
    if later:
        raise InputError(
            f"{folder} has format {stored['format']}, from a later release. "
            f"This release reads up to format {FORMAT}. Please upgrade."
        )
    return stored, {name: _kept_network(folder, name, str(digests[name])) for name in digests}


@contextmanager
def _if_damaged(folder: Path) -> Iterator[None]:
    try:
        yield
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{folder / MANIFEST} is damaged, or another program wrote it. Nothing was changed."
        ) from None


def _linked(values: dict[str, Any], networks: dict[str, Network]) -> dict[str, Any]:
    shown = values.get("network")
    return values | {"network": networks[shown]} if shown in networks else values


def _file_contents(stored: dict[str, Any], networks: dict[str, Network]) -> dict[str, Any]:
    return {name: _linked(values, networks) for name, values in stored.get("files", {}).items()}


def _network_path(folder: Path, digest: str) -> Path:
    return folder / NETWORKS / f"{digest[:16]}.npz"


def _kept_network(folder: Path, shown: str, digest: str) -> Network:
    path, network = _network_path(folder, digest), None
    with suppress(InputError):
        network = load_network(path) if re.fullmatch("[0-9a-f]{64}", digest) else None
    if network is None or network.digest != digest:
        raise InputError(
            f"{path}, the sweep's copy of {shown}, is missing or damaged. "
            "Restore it, or give another folder. Nothing was changed."
        )
    network.name = shown.rpartition("#")[0]  # two files may have held one network
    return network
