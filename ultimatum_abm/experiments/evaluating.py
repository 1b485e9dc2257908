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
    """Run each row of a data frame as a scenario, and add its results to the row.

    Use this for a sample, as in a sensitivity analysis. Unlike `sweep`, it returns a row for every
    row that you give, even if some rows are the same. Such rows are run only once.

    Args:
        frame: A data frame with a column for each parameter that you set, and a row for each
            scenario. You can also give a dict or a file, as for `sweep`. The result then has a row
            for each scenario that it lists.
        out: A folder in which to store the runs. If it already holds some of them, only the
            missing ones are run. With no folder, nothing is saved.
        replicates: The number of runs of each row. The default is the frame's `replicates`, or 30
            if it has none.
        seed: The seed from which the replicates' seeds are made. The default is the frame's
            `seed`, or 0 if it has none.
        workers: The number of processes to use. The default is one for each core, or only this
            process if the work takes just a few seconds.
        scheduler: The address of a Dask scheduler, to run on a cluster. Do not give `workers`
            with it.
        engine: `"compiled"` or `"agents"`. By default the compiled engine is used if it can run
            your rules.
        progress: Whether to print the number of runs and the estimated time, and show a progress
            bar.
        investor_class: Your own subclass of `Investor`. Its annotated attributes can be columns.
        player_class: Your own subclass of `Player`. Its annotated attributes can be columns.
        history_every: A number N, to record generation 0, every Nth generation and the last one
            of each run. This needs `out`. Read the histories with `load_results`.

    Returns:
        A copy of the frame, with the same order, index and values. It has the new columns
        `fairness` and `cost`, which are means over the replicates, and their standard errors
        `fairness_se` and `cost_se`. If any row sets `stop`, it also has `generations_run` and
        `generations_run_se`.

    Example:
        >>> import pandas as pd
        >>> from ultimatum_abm import evaluate
        >>> sample = pd.DataFrame({"theta": [0.5, 0.1, 0.5]})
        >>> sample = sample.assign(scheme="neighbourhood", size=20, generations=50)
        >>> evaluate(sample, replicates=3, progress=False)[["theta", "fairness", "cost"]].round(2)
           theta  fairness    cost
        0    0.5      0.99  134.17
        1    0.1      0.70   65.20
        2    0.5      0.99  134.17
    """
    if history_every is not None and out is None:
        raise InputError(
            "evaluate can only save histories in a folder, where load_results reads them. "
            "Give a folder with out=."
        )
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
    """A row for each position. In a replay a row is one run, so it has the shares too."""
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
