"""How often a plan's scenarios are run, and on which seeds."""

from collections.abc import Mapping
from typing import Any

from ..parameters import RELEASED_NAMES
from ..text.errors import InputError, located, note
from ..text.parsing import read_seed, read_whole
from .result_tables import REPLICATE
from .rows import Block, Table

MAX_RUNS = 10_000_000
REPLICATES = 30


def is_replay(table: Table, replicates: object, seed: object) -> bool:
    """Whether these are rows of runs.csv, each to be run once more on its own seed."""
    if REPLICATE not in table.blocks[0].values:
        return False
    if seed is None and (replicates is None or _read("replicates", replicates) == 1):
        return True
    note(
        "Because you gave replicates or a seed, these rows of runs are not replayed. Their "
        "scenarios are run again, and the seeds in the rows are not used."
    )
    return False


def replicates_and_seed(
    table: Table, origin: Mapping[str, Any], replicates: object, seed: object
) -> tuple[int, int]:
    """Those given, or else the plan's, or else those of the sweep that its rows came from."""
    blocks, first = table.blocks, table.blocks[0].values
    if seed is None and "seed" in first and REPLICATE not in first:
        _warn_of_a_runs_seed(table)
    if replicates is None:
        counts = _found(blocks, "replicates", differing=table.of_results)
        replicates = max(counts, default=REPLICATES)
        if len(counts) > 1:
            note(
                f"The rows have {min(counts)} to {replicates} replicates, so all get {replicates}."
            )
    if seed is None:
        seeds = set() if REPLICATE in first else _found(blocks, "seed")
        seed = seeds.pop() if seeds else origin.get("seed", 0) if table.of_results else 0
    return _read("replicates", replicates), _read("seed", seed)


def replayed(blocks: list[Block], scenarios: int) -> list[tuple[int, int]]:
    """Each row's replicate and seed. A replicate has one seed, so rows of two sweeps may move."""
    pairs = []
    for where, values in blocks:
        with located(where):
            if values.get("seed") is None:
                raise InputError("a run is replayed from its seed, which is missing.")
            replicate = read_whole(REPLICATE, values[REPLICATE], 0, MAX_RUNS - 1)
            pairs.append((replicate, read_seed(values["seed"])))
    if len(dict(pairs)) == len(set(pairs)) and (max(pairs)[0] + 1) * scenarios <= MAX_RUNS:
        return pairs
    note(
        "These runs are not all from one sweep, so their replicates get new numbers, one for "
        "each seed."
    )
    numbers = {seed: at for at, seed in enumerate(dict.fromkeys(seed for _, seed in pairs))}
    return [(numbers[seed], seed) for _, seed in pairs]


def _warn_of_a_runs_seed(table: Table) -> None:
    """Rows of runs.csv without `replicate` look like a plan that has a seed."""
    first = table.blocks[0].values
    if "replicates" not in first and (table.of_results or first.keys() >= set(RELEASED_NAMES)):
        note(
            "The column seed was read as the seed of the whole sweep, from which each run's seed "
            "is derived. To replay rows of runs.csv, keep their column replicate."
        )


def _found(blocks: list[Block], name: str, differing: bool = False) -> set[int]:
    found = set()
    for where, values in blocks:
        with located(where):
            if name in values:
                found.add(_read(name, values[name]))
            if len(found) > 1 and not differing:
                raise InputError(f"{name} must be the same in the whole plan, not {sorted(found)}.")
    return found


def _read(name: str, value: object) -> int:
    if name == "seed" and isinstance(value, list | tuple | range):
        raise InputError("A plan has one seed. For several runs of each scenario, set replicates.")
    return read_seed(value) if name == "seed" else read_whole(name, value, 1, MAX_RUNS)
