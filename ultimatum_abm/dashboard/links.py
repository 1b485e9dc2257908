"""A run as the query of an address: `?scheme=population&theta=0.3&seed=1`."""

from urllib.parse import parse_qsl, urlencode

from ..errors import InputError
from ..parameters import Parameters
from ..parsing import plain_name, read_seed, written
from .playback import check_limits

_TRACKERS = ("utm_", "fbclid", "gclid")  # added by mail and chat programs
DEFAULT_SEED = 1


def query_for(given: Parameters, seed: int) -> str:
    return urlencode({name: written(v) for name, v in given.departures().items()} | {"seed": seed})


def read_query(query: str) -> tuple[Parameters, int] | None:
    """The run that an address names, if it names one."""
    pairs = [(plain_name(name), value) for name, value in parse_qsl(query, keep_blank_values=True)]
    pairs = [(name, value) for name, value in pairs if not name.startswith(_TRACKERS)]
    values = dict(pairs)
    if len(values) < len(set(pairs)):
        raise InputError("It gives a parameter two values.")
    if not values:
        return None
    seed = read_seed(values.pop("seed", DEFAULT_SEED))
    return check_limits(Parameters.read(values)), seed
