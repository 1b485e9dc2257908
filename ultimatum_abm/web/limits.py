"""The largest runs in a browser. A server is shared, and a browser must draw every player."""

from collections.abc import Mapping
from typing import Any

from ..inputs.values import is_none
from ..network import Network
from ..parameters import Parameters
from ..text.errors import InputError
from ..text.parsing import read_whole

MAX_SIZE = 300
MAX_GENERATIONS = 20_000
MAX_PLAYERS = 10_000  # off the torus
MAX_LINKS = 500_000
MAX_TRIES = 5 * 10**6  # to rewire a small world in the browser, which takes seconds
MAX_UPLOAD_BYTES = 4 * 10**6
RANGES = {"size": (3, MAX_SIZE), "generations": (1, MAX_GENERATIONS), "nodes": (3, MAX_PLAYERS)}


def check_typed(values: Mapping[str, Any]) -> None:
    """Check `values` before `Parameters` does, since its messages give the model's wider limits."""
    for name, bounds in RANGES.items():
        if name in values and not (name == "nodes" and is_none(values[name])):
            read_whole(name, values[name], *bounds)


def check_limits(given: Parameters) -> Parameters:
    check_typed({"size": given.size, "generations": given.generations})
    if not given.on_torus:
        counts = (given.players, MAX_PLAYERS, "players"), (_links(given), MAX_LINKS, "links")
        for count, most, what in counts:
            if count > most:
                raise InputError(
                    f"In a browser, a network can have up to {most:,} {what}, not {count:,}. "
                    "For a larger one, use the command ultimatum run."
                )
    return given


def _links(given: Parameters) -> int:
    if isinstance(given.network, Network):
        return given.network.links
    degree = 4 if given.network == "triangles" else given.degree_of_all or given.degree
    return given.players * degree // 2
