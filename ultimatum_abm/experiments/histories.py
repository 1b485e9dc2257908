"""Stored time series as data frames: every run's, and each scenario's mean."""

from collections.abc import Container, Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..parameters import Parameters
from ..plans.plan import Plan
from ..simulation.run import history_names
from .columns import Columns
from .recording import Rows, rows_a_run
from .store import Store


def histories_of(store: Store, plan: Plan) -> pd.DataFrame:
    """The rows of histories.csv."""
    columns = Columns(plan)
    runs, blocks = [], [np.empty((0, len(columns.history)))]
    for scenario, histories in store.histories(plan):
        cells = columns.cells(scenario)
        places = [columns.history.index(name) for name in history_names(scenario.strategies)]
        for replicate, rows in histories:
            runs.append((*cells, replicate, plan.seeds[replicate]))
            blocks.append(np.full((len(rows), len(columns.history)), np.nan))
            blocks[-1][:, places] = rows
    which = np.repeat(np.arange(len(runs)), [len(block) for block in blocks[1:]])
    left = pd.DataFrame(runs, columns=columns.of_a_run).take(which).reset_index(drop=True)
    right = pd.DataFrame(np.concatenate(blocks), columns=columns.history, copy=False)
    right = right.astype({"generation": int, "paid": int})
    return columns.labelled(pd.concat([left, right], axis=1))


def mean_histories(
    store: Store, plan: Plan, rows: Container[int]
) -> Iterator[tuple[int, pd.DataFrame]]:
    """The position and the mean history of each of these `rows` of the summary that has one."""
    if every := store.history_every:
        for row, (scenario, histories) in enumerate(store.histories(plan)):
            if row in rows:
                mean = _mean_history(scenario, every, (history for _, history in histories))
                if mean.runs[0]:
                    yield row, mean


def _mean_history(scenario: Parameters, every: int, runs: Iterable[Rows]) -> pd.DataFrame:
    """Means and standard errors by generation, holding one run at a time (Welford's method).

    A run that ended early counts with its last state; a mean of the survivors would be biased.
    """
    names = history_names(scenario.strategies)
    generations = np.minimum(np.arange(rows_a_run(scenario, every)) * every, scenario.generations)
    mean, squares = np.zeros((2, len(generations), len(names)))
    count = 0
    for count, rows in enumerate(runs, 1):
        held = rows[np.searchsorted(rows[:, 0], generations, "right") - 1]
        held[generations > rows[-1, 0], names.index("paid")] = 0
        step = held - mean
        mean += step / count
        squares += step * (held - mean)
    errors = np.sqrt(squares / (count - 1) / count) if count > 1 else squares * np.nan
    columns: dict[str, Any] = {"generation": generations, "runs": count}
    for at, name in enumerate(names[1:], 1):
        columns |= {name: mean[:, at], f"{name}_se": errors[:, at]}
    return pd.DataFrame(columns)
