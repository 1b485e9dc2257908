"""Work as bytes for another process. Users' networks stay out: a worker gets those just once."""

import io
import pickle
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import cloudpickle

from ..network import Network
from ..parameters import Parameters


def networks_in(scenarios: Iterable[Parameters]) -> list[Network]:
    """The user's networks. Two with the same links may have different labels, so both count."""
    own = (scenario.network for scenario in scenarios if isinstance(scenario.network, Network))
    return list({id(network): network for network in own}.values())


def pack(function: Callable[[Any], Any], chunk: Any, networks: Sequence[Network]) -> bytes:
    """Each of `networks` is written as its position among them."""
    positions = {id(network): position for position, network in enumerate(networks)}

    class Packer(cloudpickle.Pickler):
        def persistent_id(self, thing: object) -> int | None:
            return positions.get(id(thing))

    packed = io.BytesIO()
    Packer(packed).dump((function, chunk))
    return packed.getvalue()


def run_packed(work: bytes, networks: Sequence[Network]) -> Any:
    """The function's result for the chunk, with the worker's own copy of `networks`."""

    class Unpacker(pickle.Unpickler):
        def persistent_load(self, position: int) -> Network:
            return networks[position]

    function, chunk = Unpacker(io.BytesIO(work)).load()
    return function(chunk)
