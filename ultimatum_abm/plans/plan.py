"""A plan: validated scenarios, each to be run on the same replicates."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..network import Network
from ..parameters import GENERATIONS_RUN, NAMES, RELEASED_NAMES, Parameters
from ..simulation.randomness import replicate_seeds
from ..text.errors import InputError, located
from ..text.parsing import written
from ..user_classes.records import STOCK, Rules
from .named_files import FileContents, NamedFiles
from .names import Names
from .plan_files import read_table
from .ranges import MAX_SCENARIOS
from .scenarios import Grids, note_what_no_scenario_uses
from .settings import MAX_RUNS, is_replay, replayed, replicates_and_seed
from .settings import REPLICATES as REPLICATES

_ONE_A_ROW = "here each row must be one scenario"


@dataclass(frozen=True)
class Plan:
    scenarios: tuple[Parameters, ...]
    replicates: int
    seed: int
    merged: int = 0  # scenarios left out because they differ only in what has no effect
    # Only these runs, if any: a position in `scenarios`, a replicate and the run's own seed.
    picks: tuple[tuple[int, int, int], ...] = ()
    files: FileContents = field(default_factory=dict, compare=False)  # what its files held

    @cached_property
    def keys(self) -> list[int]:
        """For each scenario, a number shared by exactly those that are the same run."""
        return [_run_key(scenario) for scenario in self.scenarios]

    @cached_property
    def distinct(self) -> dict[int, Parameters]:
        return dict(zip(self.keys, self.scenarios, strict=True))

    @cached_property
    def positions(self) -> dict[int, int]:
        """Of each key, in `distinct`."""
        return {key: position for position, key in enumerate(self.distinct)}

    @cached_property
    def seeds(self) -> list[int]:
        """By replicate."""
        seeds: list[int] = replicate_seeds(self.seed, self.replicates).tolist()
        for _, replicate, seed in self.picks:
            seeds[replicate] = seed
        return seeds

    @cached_property
    def wanted(self) -> NDArray[np.bool_]:
        """Which runs belong to the plan, by [replicate, distinct scenario]."""
        wanted = np.full((self.replicates, len(self.distinct)), not self.picks)
        for position, replicate, _ in self.picks:
            wanted[replicate, self.positions[self.keys[position]]] = True
        return wanted

    @property
    def runs(self) -> int:
        return int(self.wanted.sum()) if self.picks else len(self.distinct) * self.replicates

    @property
    def rules(self) -> Rules:
        return self.scenarios[0].rules if self.scenarios else STOCK

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The parameters that its tables show. One beyond the paper's shows only if it is set."""
        shown = {*RELEASED_NAMES, *dict(self.rules.defaults)}
        shown.update(*(scenario.departures() for scenario in self.scenarios))
        own = [field.name for field in self.rules.fields]
        return (*(name for name in NAMES if name in shown and name not in own), *own)

    @cached_property
    def counts_generations(self) -> bool:
        """Whether its results say how long each run lasted: they do if a scenario sets `stop`."""
        return any(scenario.stopping_rule != "auto" for scenario in self.scenarios)

    @property
    def measures(self) -> tuple[str, ...]:
        """The results of a run of which its summary has the mean and error."""
        return ("fairness", "cost", *[GENERATIONS_RUN] * self.counts_generations)


def read_plan(
    source: Any,
    replicates: object = None,
    seed: object = None,
    rules: Rules = STOCK,
    kept: FileContents | None = None,
) -> Plan:
    """A plan from a file, a mapping shaped like the TOML, or a data frame shaped like a sheet.

    `kept` is the `files` of an earlier reading, and stands in for files that are gone.
    """
    return _read(source, replicates, seed, rules, kept, one_a_row=False)[0]


def plan_of_rows(
    frame: Any,
    replicates: object = None,
    seed: object = None,
    rules: Rules = STOCK,
    kept: FileContents | None = None,
) -> tuple[Plan, list[int]]:
    """The plan of a frame with one scenario a row, and each row's position in its scenarios."""
    return _read(frame, replicates, seed, rules, kept, one_a_row=True)[:2]


def plan_as_given(
    source: Any, replicates: object, seed: object, rules: Rules, kept: FileContents | None
) -> tuple[Plan, list[int], list[Parameters]]:
    """Any plan; and for all that it lists, repeats too, their positions and their own values."""
    return _read(source, replicates, seed, rules, kept, one_a_row=False)


def _read(
    source: Any,
    replicates: object,
    seed: object,
    rules: Rules,
    kept: FileContents | None,
    one_a_row: bool,
) -> tuple[Plan, list[int], list[Parameters]]:
    is_file = isinstance(source, str | PathLike)
    files = NamedFiles(Path(source).parent if is_file else None, kept)
    with located(str(source) if is_file else ""):
        table, origin = read_table(source, Names(rules), whole=one_a_row)
        replay = is_replay(table, replicates, seed)
        count, seed = (1, 0) if replay else replicates_and_seed(table, origin, replicates, seed)
        grids = Grids(table.blocks, rules)
        if replay or one_a_row:
            grids.check_one_a_row("a row with a replicate is one run" if replay else _ONE_A_ROW)
        else:
            _check_size(sum(grids.sizes), count)
        given = list(grids.scenarios(files))
        scenarios, positions = _distinct(given)
        picks: tuple[tuple[int, int, int], ...] = ()
        if replay:
            runs = replayed(table.blocks, len(scenarios))
            picks = tuple((at, *run) for at, run in zip(positions, runs, strict=True))
            count = max(replicate for replicate, _ in runs) + 1
        _check_size(len(scenarios), count)
    merged = len(positions) - len(set(picks) or scenarios)
    return Plan(scenarios, count, seed, merged, picks, files.contents), positions, given


def _distinct(given: list[Parameters]) -> tuple[tuple[Parameters, ...], list[int]]:
    """Without what has no effect, and so without repeats; and where each of those given went."""
    objects = {id(scenario): scenario for scenario in given}
    note_what_no_scenario_uses(objects.values())
    places: dict[Parameters, int] = {}
    went = {key: places.setdefault(s.without_unused(), len(places)) for key, s in objects.items()}
    return tuple(places), [went[id(scenario)] for scenario in given]


def _check_size(scenarios: int, replicates: int) -> None:
    if scenarios > MAX_SCENARIOS or scenarios * replicates > MAX_RUNS:
        raise InputError(
            f"{scenarios:,} scenarios × {replicates:,} replicates is past the limit of "
            f"{MAX_SCENARIOS:,} scenarios and {MAX_RUNS:,} runs. Split the plan, or give it fewer "
            "values."
        )


def _run_key(scenario: Parameters) -> int:
    """Part of the stored format: only departures count, so a new parameter changes no key."""
    departures = scenario.same_run().departures()
    if isinstance(scenario.network, Network):
        departures["network"] = scenario.network.digest
    text = ";".join(f"{name}={written(value)}" for name, value in sorted(departures.items()))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], "big", signed=True)
