"""The scenarios of a replicate draw the same random numbers, so one run records them for all."""

import math
import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...game import TICKS, fermi
from ...simulation.randomness import IMITATION_RANGE, imitation_limit
from ..settings import WIDEST_LEAD, Plane, Settings, Words
from .draws import GUESS_SHIFT, record

MAX_BYTES = 32 * 10**6  # for one seed; later generations are drawn as they come
KEPT = 3
RUNS_BEFORE_RECORDING = 8  # recording costs as much as it saves in about this many runs
NO_DRAWS = np.zeros((0, 2, 64), np.uint8)

_cache: dict[tuple[Any, ...], tuple[int, Plane]] = {}  # with the runs that asked for each
_lock = threading.Lock()


def cached_draws(
    size: int, keys: Words, seed: int, settings: Settings, elapsed: int, more: int
) -> Plane:
    """The draws of a seed's first generations, if enough runs have asked for them; else none.

    The run that asks is about to play `more` generations after `elapsed`. The result is indexed by
    generation less 1, by byte (see draws.py) and by cell.
    """
    length = min(elapsed + more, MAX_BYTES // (2 * keys.size))
    if more == 1 or settings.has_no_chance or length <= elapsed:
        return NO_DRAWS
    bars = settings.unit and (settings.unit, settings.noise)
    draws = seed, size, settings.mutation_limit, settings.strategies, bars
    with _lock:
        # What one replicate of a sweep needed, the next will too.
        most_runs = max([runs for key, (runs, _) in _cache.items() if key[1:] == draws[1:]] or [0])
        runs, cached = _cache.pop(draws, (0, NO_DRAWS))
        if most_runs >= RUNS_BEFORE_RECORDING and len(cached) < length and elapsed <= 1:
            cached = aligned((length, 2, keys.size))
            search = *_limits_by_lead(settings), np.empty_like(keys[0])
            record(keys, size, np.uint64(seed), tuple(settings), search, cached)
        _cache[draws] = runs + 1, cached
        if len(_cache) > KEPT:
            del _cache[next(iter(_cache))]
    return cached


def _limits_by_lead(settings: Settings) -> tuple[Words, Plane]:
    """Each lead's imitation limit; and by a draw's top bits, how many limits it surely reaches."""
    leads = range(-WIDEST_LEAD, WIDEST_LEAD + 1)
    copying = np.array([fermi(lead * settings.unit / TICKS, settings.noise) for lead in leads])
    limits = imitation_limit(copying).astype(np.uint32)
    least_draws = np.arange(0, IMITATION_RANGE, 2**GUESS_SHIFT)
    return limits, np.searchsorted(limits, least_draws, "right").astype(np.uint8)


def aligned(shape: tuple[int, ...], dtype: type[np.generic] = np.uint8) -> NDArray[Any]:
    """Zeros that start on a cache line, so that no vector store straddles two."""
    length = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(length + 64, np.uint8)
    skip = -raw.__array_interface__["data"][0] % 64
    return raw[skip : skip + length].view(dtype).reshape(shape)
