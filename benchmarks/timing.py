"""Timing whole runs through `batch_run`, in turns with plain Mesa."""

import gc
import time
from collections.abc import Callable, Mapping
from itertools import count
from statistics import median
from typing import Any, NamedTuple

import mesa

from .plain_mesa import PlainModel

PAPER: dict[str, Any] = {"update": "fermi", "mutation_rate": 0.01, "size": 100, "generations": 500}
PAPER |= {"scheme": "neighbourhood", "threshold": 0.25, "theta": 0.3}
RATES = (1e-4, 0.01, 0.2)  # the paper's three values of μ
_seeds = count()  # never the same twice, so that no run finds its draws in the cache


class Timing(NamedTuple):
    seconds: float  # of one of our runs
    plain: float  # of one run of plain Mesa
    ratio: float  # the median of the turns' ratios
    least: float
    most: float


def seconds_a_run(model: type, rules: dict[str, Any], runs: int = 1) -> float:
    """The mean time of `runs` runs with seeds of their own, with all set-up and overhead."""
    seeds = [next(_seeds) for _ in range(runs)]
    gc.collect()
    started = time.perf_counter()
    mesa.batch_run(model, PAPER | rules | {"seed": seeds}, display_progress=False)
    return (time.perf_counter() - started) / runs


def against_plain_mesa(
    rules: dict[str, Any], ours: Mapping[str, Callable[[], float]], turns: int = 10
) -> dict[str, Timing]:
    """Play one run of plain Mesa in slices, and take each of our measurements after every slice.

    A machine's speed drifts, so each measurement is compared only with the slice before it.

    Args:
        rules: How the plain run differs from `PAPER`.
        ours: Functions that each measure the seconds of one run.
        turns: The number of slices.

    Returns:
        The timing of each of `ours`, under the same name.
    """
    started = time.perf_counter()
    model = PlainModel(**PAPER | rules, seed=next(_seeds))
    set_up, generations = time.perf_counter() - started, PAPER["generations"] // turns
    plain, seconds = [], {name: list[float]() for name in ours}
    for _ in range(turns):
        started = time.perf_counter()
        for _ in range(generations):
            model.step()
        plain.append(set_up + (time.perf_counter() - started) * PAPER["generations"] / generations)
        for name, measure in ours.items():
            seconds[name].append(measure())
    timings = {}
    for name, each in seconds.items():
        ratios = [slow / fast for slow, fast in zip(plain, each, strict=True)]
        timings[name] = Timing(
            median(each), median(plain), median(ratios), min(ratios), max(ratios)
        )
    return timings
