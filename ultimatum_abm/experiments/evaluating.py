"""The model as a function of a sample's rows, as tools for sensitivity analysis want it."""

from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..engines import rules_for
from ..parameters import Parameters
from ..plans.plan import Plan, plan_as_given, plan_of_rows
from ..text.errors import InputError
from .columns import Columns, cells_of
from .manifest import kept_files
from .results import means_of
from .store import Store
from .sweeping import folder_or_scratch, run_plan


def evaluate(
    frame: Any,
    out: str | PathLike[str] | None = None,
    *,
    replicates: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    engine: str | None = None,
    progress: bool = True,
    investor_class: type | None = None,
    player_class: type | None = None,
    history_every: int | None = None,
) -> pd.DataFrame:
    """A copy of the frame, with `fairness`, `fairness_se`, `cost` and `cost_se` for each row.

    If a row sets `stop`, all also get `generations_run` and its error.
    Order, index and values are kept. Rows that are the same run are run once. A file or a dict
    gives a row for each scenario that it lists. The other arguments are those of `sweep`.
    """
    if history_every is not None and out is None:
        raise InputError("evaluate keeps histories in a folder, for load_results. Give out.")
    kept = None if out is None else kept_files(Path(out))
    settings = replicates, seed, rules_for(investor_class, player_class), kept
    frame = frame.to_frame().T.infer_objects() if isinstance(frame, pd.Series) else frame
    if isinstance(frame, pd.DataFrame):
        plan, positions = plan_of_rows(frame, *settings)
    else:
        plan, positions, given = plan_as_given(frame, *settings)
        frame = _frame_of(plan, given)
    with folder_or_scratch(out) as folder:
        where = plan, folder, workers, scheduler, engine, progress
        run_plan(*where, history_every=history_every, exported=out is not None)
        found = _results(Store(folder), plan, positions)
    # A frame of earlier results must keep none of them beside the new ones.
    columns = Columns(plan)
    names = [name for name in found if name in columns.means or name in frame]
    return columns.labelled(frame.assign(**{name: found[name].to_numpy() for name in names}))


def _frame_of(plan: Plan, given: list[Parameters]) -> pd.DataFrame:
    shown = set(plan.columns).union(*(scenario.departures() for scenario in given))
    names = [name for name in given[0].names if name in shown]
    frame = pd.DataFrame([cells_of(scenario, names) for scenario in given], columns=names)
    if plan.picks:
        frame[["replicate", "seed"]] = pd.DataFrame([pick[1:] for pick in plan.picks])
    return frame


def _results(store: Store, plan: Plan, positions: list[int]) -> pd.DataFrame:
    """A row for each position. That of a replay is one run, which has shares too."""
    columns = Columns(plan)
    names = ["replicates", *columns.means]
    if not plan.picks:
        means = {key: means_of(runs, plan) for _, key, runs in store.by_scenario(plan)}
        return pd.DataFrame([means[plan.keys[at]] for at in positions], columns=names)
    shares = slice(1, -len(plan.measures))
    replayed = {
        (key, run[0]): (*means_of([run], plan), *columns.placed(scenario, run[shares]))
        for scenario, key, runs in store.by_scenario(plan)
        for run in runs
    }
    rows = [replayed[plan.keys[at], replicate] for at, replicate, _ in plan.picks]
    return pd.DataFrame(rows, columns=[*names, *columns.strategies])
