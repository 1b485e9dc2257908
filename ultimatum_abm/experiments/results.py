"""Stored runs as tables: one with a row for each run, and one with a row for each scenario."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ..plans.plan import Plan
from ..text.errors import InputError
from ..text.parsing import written
from ..text.wording import counted
from .columns import Columns
from .histories import histories_of
from .jobs import Outcome
from .store import MANIFEST, Store


class _Pair(NamedTuple):
    runs: pd.DataFrame
    summary: pd.DataFrame


class Results(_Pair):
    """The results of a sweep, as data frames. You can unpack it as `runs, summary`.

    Attributes:
        runs: A row for each run, as in `runs.csv`: the parameters, `replicate`, `seed`, each
            strategy's share, `fairness` and `cost`.
        summary: A row for each scenario, as in `summary.csv`: the parameters, the number of
            `replicates`, the mean `fairness` and `cost`, and their standard errors `fairness_se`
            and `cost_se`. The errors are blank if there is only one replicate.
        histories: A row for each recorded generation of each run, as in `histories.csv`. Only a
            sweep with `history_every` has them; for any other, this raises an `InputError`.
    """

    _stored: tuple[Path, Plan] | None = None

    @cached_property
    def histories(self) -> pd.DataFrame:
        """The rows of histories.csv. They can be many, so they are read when first asked for."""
        if self._stored is None:
            raise InputError(
                "This sweep kept no histories. Run it with, for example, history_every=10."
            )
        folder, plan = self._stored
        store = open_sweep(folder)[0]
        histories = histories_of(store, plan)
        histories.attrs |= summary_of(store, plan).attrs
        return histories


def load_results(folder: str | PathLike[str]) -> Results:
    """Read the results of a sweep from its folder.

    The sweep does not have to be finished: you get the runs that are stored so far. Nothing in the
    folder is changed, and you do not need your own classes or files to read it.

    Args:
        folder: The folder that was given as `out` to `sweep` or `evaluate`, or as `--out` to
            `ultimatum sweep` or `ultimatum merge`.

    Returns:
        A `Results` object with `runs`, `summary` and, if they were recorded, `histories`.

    Example:
        >>> from ultimatum_abm import load_results, sweep
        >>> plan = {"size": 20, "generations": 50, "mutation_rate": [0.01, 0.1]}
        >>> results = sweep(plan, "results/example", replicates=3, progress=False)
        >>> load_results("results/example").summary[["mutation_rate", "fairness"]].round(2)
           mutation_rate  fairness
        0           0.01      0.54
        1           0.10      0.72
    """
    return results_of(*open_sweep(Path(folder)))


def open_sweep(folder: Path) -> tuple[Store, Plan]:
    check_is_a_sweep(folder)
    store = Store(folder)
    manifest = store.manifest()
    assert manifest
    return store, manifest.plan


def check_is_a_sweep(folder: Path) -> None:
    if not (folder / MANIFEST).is_file():
        near = next(chain(folder.parent.glob(MANIFEST), folder.glob(f"*/{MANIFEST}")), None)
        hint = f" Did you mean {near.parent}?" if near else ""
        raise InputError(f"{folder} is not a sweep's folder.{hint}")


def results_of(store: Store, plan: Plan) -> Results:
    columns = Columns(plan)
    rows = ((*cells, *run) for cells, runs in run_rows(store, columns) for run in runs)
    runs = columns.labelled(pd.DataFrame(rows, columns=columns.runs))
    results = Results(runs, summary_of(store, plan))
    runs.attrs |= results.summary.attrs
    if store.history_every:
        results._stored = store.folder.resolve(), plan
    return results


def summary_of(store: Store, plan: Plan) -> pd.DataFrame:
    columns = Columns(plan)
    summary = columns.labelled(pd.DataFrame(summary_rows(store, columns), columns=columns.summary))
    summary.attrs["unfinished"] = unfinished(plan, summary, store.part)
    summary.attrs["without_fixation"] = without_fixation(store, plan)
    return summary


def unfinished(plan: Plan, summary: pd.DataFrame, part: object = None) -> str:
    """A sentence for charts and tables to repeat, if the summary lacks some of the plan's runs."""
    wanted = dict(zip(plan.distinct, plan.wanted.sum(axis=0), strict=True))
    stored, planned = summary.replicates.sum(), sum(wanted[key] for key in plan.keys)
    if stored >= planned:
        return ""
    only = f" (only part {part})" if part else ""
    return f"The sweep is unfinished{only}: it has {stored:,} of its {planned:,} runs."


def run_rows(
    store: Store, columns: Columns, blank: Any = math.nan
) -> Iterator[tuple[list[Any], Iterator[tuple[Any, ...]]]]:
    """Scenario by scenario: the cells that its rows share, and the rest of each row."""
    seeds = columns.plan.seeds
    for scenario, _, runs in store.by_scenario(columns.plan):
        rest = ((r[0], seeds[r[0]], *columns.placed(scenario, r[1:], blank)) for r in runs)
        yield columns.cells(scenario), rest


def summary_rows(store: Store, columns: Columns) -> Iterator[tuple[Any, ...]]:
    for scenario, _, runs in store.by_scenario(columns.plan):
        yield *columns.cells(scenario), *means_of(runs, columns.plan)


def means_of(runs: Sequence[Outcome], plan: Plan) -> tuple[float, ...]:
    """How many runs there are, then the mean and error of each of the plan's measures.

    Args:
        runs: The runs of one scenario. Each ends in the measures.
        plan: The plan that they belong to.
    """
    measured = ([run[column] for run in runs] for column in range(-len(plan.measures), 0))
    return len(runs), *chain.from_iterable(map(mean_and_error, measured))


def without_fixation(store: Store, plan: Plan) -> str:
    """A sentence, if some runs were to stop at fixation and never got there."""
    if not plan.counts_generations:
        return ""
    fixed = [
        max(run[1 : 1 + len(scenario.strategies)]) == 1
        for scenario, _, runs in store.by_scenario(plan)
        if scenario.stopping_rule == "fixation"
        for run in runs
    ]
    if all(fixed):
        return ""
    return (
        f"{fixed.count(False):,} of {counted(len(fixed), 'run')} with stop = fixation used up "
        "their generations before they reached fixation. So the means are not the probability "
        "or the time of fixation."
    )


def mean_and_error(values: Sequence[float]) -> tuple[float, float]:
    """The mean and its standard error, which one value does not have."""
    count = len(values)
    mean = math.fsum(values) / count
    if count == 1:
        return mean, math.nan
    variance = math.fsum((value - mean) ** 2 for value in values) / (count - 1)
    return float(written(mean)), round(math.sqrt(variance / count), 12)
