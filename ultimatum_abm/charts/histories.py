"""Reading histories from whatever a user gives: a model, several, or a sweep's many runs."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..experiments.analysis import read_summary
from ..experiments.analysis.parameter_columns import RUN_COLUMNS, defaults_of, flat, with_parameters
from ..experiments.analysis.summary import Origin
from ..game import STRATEGIES
from ..parameters import NEED_A_RESTART, Parameters
from ..text.errors import InputError
from .captions import setting
from .wording import in_words, listed

MAX_ROWS = 24
_STRETCHES = 1000  # of a long line; more than a chart has pixels


class Trajectory(NamedTuple):
    """One run, or the mean of several."""

    frame: pd.DataFrame  # generation, the shares, fairness, cost
    errors: pd.DataFrame  # of those that are means
    strategies: tuple[str, ...]
    runs: int
    setting: str = ""  # in words, as far as it is known
    origin: Origin = Origin()


def by_title(given: Any) -> dict[str, Any]:
    """One thing, a list of them, or a dict with keys of any kind."""
    if isinstance(given, Mapping):
        titles = [", ".join(map(str, k)) if isinstance(k, tuple) else str(k) for k in given]
        if len(set(titles)) < len(titles):
            titles = [repr(key) for key in given]
        return dict(zip(titles, given.values(), strict=True))
    if isinstance(given, list | tuple):
        return {str(number): part for number, part in enumerate(given, 1)}
    return {"": given}


def read_histories(given: Any) -> dict[str, Trajectory]:
    if hasattr(given, "summary") and not isinstance(given, pd.DataFrame):  # a sweep's results
        given = given.histories
    elif isinstance(given, list) and given and all(isinstance(row, dict) for row in given):
        given = pd.DataFrame(given)  # from mesa.batch_run
    trajectories = {}
    for name, history in by_title(given).items():
        frame = _frame(history)
        words, origin = _setting(history, frame), Origin.of(frame.attrs)
        for scenario, trajectory in _scenarios(frame):
            title = ", ".join(filter(None, (name, scenario)))
            trajectories[title] = trajectory._replace(setting=words, origin=origin)
    if not trajectories:
        raise InputError("There is no history to draw.")
    return trajectories


def thinned(line: pd.DataFrame) -> pd.DataFrame:
    """A long line's ends, and each stretch's least and greatest `value`, so no spike is lost."""
    if len(line) <= 2 * _STRETCHES:
        return line
    values = line.value.reset_index(drop=True).dropna()
    stretches = values.groupby(values.index * _STRETCHES // len(line))
    return line.iloc[np.unique([0, *stretches.idxmin(), *stretches.idxmax(), len(line) - 1])]


def _frame(history: Any) -> pd.DataFrame:
    if not isinstance(history, pd.DataFrame):
        if not callable(getattr(history, "history", None)):
            raise InputError(
                f"Give a model, its history() or a dict of them, not this {type(history).__name__}."
            )
        history = history.history()
    history = flat(history)
    if "generation" not in history:
        raise InputError("A history needs the column generation, but this data frame has none.")
    return history


def _setting(history: Any, frame: pd.DataFrame) -> str:
    """What the runs share. A bare history does not say."""
    if isinstance(given := getattr(history, "parameters", None), Parameters):
        # The others may have been changed in mid-run.
        kept = [name for name in NEED_A_RESTART if name not in given.unused()]
        values = {name: getattr(given, name) for name in kept} | {"network": str(given.network)}
        return f"{setting(values)} One run (seed {history.seed})."
    if frame.empty or not {"seed", "fairness", "cost"} <= set(frame):
        return ""
    rows, names = with_parameters(frame.drop(columns=_before_fairness(frame)))
    ends = rows.sort_values("generation").drop_duplicates([*names, "seed"], keep="last")
    table = read_summary(ends.drop(columns="generation"))
    return setting(table.fixed, table.origin)


def _strategies(frame: pd.DataFrame) -> tuple[str, ...]:
    """The columns that hold the strategies' shares."""
    if "game" in frame and frame.game.nunique() == 1:
        named = defaults_of(frame.game.dropna().iloc[0]).strategies
        if set(named) <= set(frame):
            return named
    if set(STRATEGIES) <= set(frame) and frame[list(STRATEGIES)].notna().any(axis=None):
        return STRATEGIES
    shares = [
        name
        for name in _before_fairness(frame)
        if frame[name].notna().any() and frame[name].dropna().between(0, 1).all()
    ]
    if not 1 <= len(shares) <= len(STRATEGIES):
        raise InputError(
            "A history needs a column for each strategy's share, between generation and fairness."
        )
    return tuple(shares)


def _before_fairness(frame: pd.DataFrame) -> list[str]:
    columns = list(frame)
    end = columns.index("fairness") if "fairness" in columns else len(columns)
    others = {"runs", "paid", "cost", *(f"{name}_se" for name in columns)}
    between = columns[columns.index("generation") + 1 : end]
    return [name for name in between if name not in others and frame[name].dtype.kind in "iuf"]


def _scenarios(frame: pd.DataFrame) -> Iterator[tuple[str, Trajectory]]:
    if frame.empty:
        return
    if frame.generation.is_unique:
        frame = frame.sort_values("generation")
        errors = {name: frame[f"{name}_se"] for name in frame if f"{name}_se" in frame}
        runs = int(frame.runs.max()) if errors and "runs" in frame else 1
        yield (
            "",
            Trajectory(frame, pd.DataFrame(errors if runs > 1 else {}), _strategies(frame), runs),
        )
        return
    labels, names = with_parameters(frame.drop(columns=_before_fairness(frame)))
    labels = labels[names]
    varied = [name for name in names if labels[name].nunique(dropna=False) > 1]
    groups = frame.groupby(in_words(labels, varied), sort=False)
    if groups.ngroups > MAX_ROWS:
        raise InputError(
            f"These are {groups.ngroups:,} scenarios, which differ in {listed(varied)}; "
            f"the limit is {MAX_ROWS}. Select some rows of the data frame first."
        )
    for words, rows in groups:
        yield str(words), _mean(rows)


def _mean(rows: pd.DataFrame) -> Trajectory:
    """A run that ended early counts with its last state, so that it does not bias the mean."""
    strategies = _strategies(rows)
    keys = [name for name in RUN_COLUMNS if name in rows]
    run = rows.groupby(keys, dropna=False).ngroup() if keys else pd.Series(0, rows.index)
    if pd.concat([run, rows.generation], axis=1).duplicated().any():
        run = (rows.generation.diff() <= 0).cumsum()
    means, errors = {}, {}
    for name in (*strategies, *(name for name in ("fairness", "cost") if name in rows)):
        wide = rows[name].set_axis([rows.generation, run]).unstack().sort_index()
        wide = wide.fillna(wide.ffill().where(wide.bfill().isna())).dropna()
        means[name], errors[name] = wide.mean(axis=1), wide.sem(axis=1)
    count = run.nunique()
    spread = pd.DataFrame(errors if count > 1 else {}).reset_index(drop=True)
    return Trajectory(pd.DataFrame(means).reset_index(), spread, strategies, count)
