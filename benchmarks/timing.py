"""Timing whole runs through `batch_run`, in turns with plain Mesa."""

import gc
import time
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from statistics import median
from typing import Any, NamedTuple

import mesa

from .plain_mesa import PlainModel

PAPER: dict[str, Any] = {"update": "fermi", "mutation_rate": 0.01, "size": 100, "generations": 500}
PAPER |= {"scheme": "neighbourhood", "threshold": 0.25, "theta": 0.3}
RATES = (1e-4, 0.01, 0.2)  # the paper's three values of μ
_seeds = count()  # never the same twice, so that no run finds its random numbers cached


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
    rules: dict[str, Any], ours: Mapping[str, Callable[[], float]], runs: int = 1, slices: int = 10
) -> dict[str, Timing]:
    """Play plain Mesa in slices, and take each of our measurements after every slice.

    A machine's speed drifts, so each measurement is compared only with the slice before it.

    Args:
        rules: How the plain runs differ from `PAPER`.
        ours: Functions that each measure the seconds of one run.
        runs: The number of plain runs.
        slices: Those of each. A slice should not be much shorter than our measurements.

    Returns:
        The timing of each of `ours`, under the same name.
    """
    plain, seconds = [], {name: list[float]() for name in ours}
    for _ in range(runs):
        for whole_run in _plain_slices(rules, slices):
            plain.append(whole_run)
            for name, measure in ours.items():
                seconds[name].append(measure())
    timings = {}
    for name, each in seconds.items():
        ratios = [slow / fast for slow, fast in zip(plain, each, strict=True)]
        timings[name] = Timing(
            median(each), median(plain), median(ratios), min(ratios), max(ratios)
        )
    return timings


def _plain_slices(rules: dict[str, Any], slices: int) -> Iterator[float]:
    """The seconds that a whole run would take, at the pace of each slice."""
    started = time.perf_counter()
    model = PlainModel(**PAPER | rules, seed=next(_seeds))
    set_up = time.perf_counter() - started
    for _ in range(slices):
        started = time.perf_counter()
        for _ in range(PAPER["generations"] // slices):
            model.step()
        yield set_up + (time.perf_counter() - started) * slices
