"""Reading a summary from whatever a user gives: results, runs, or a loaded or joined frame."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

import pandas as pd

from ...parameters import NAMES
from ...text.errors import InputError, note
from ...text.wording import counted
from .parameter_columns import (
    RUN_COLUMNS,
    flat,
    repeats,
    uniform,
    with_parameters,
    without_unused_conditions,
    without_unused_policy,
)
from .summary import LENGTHS, MEASURES, POLICY, SOURCE, Origin, Summary

_KEPT = (*MEASURES, *LENGTHS, "replicates")  # blank where a frame does not say


def read_summary(given: Any) -> Summary:
    """A summary, a sweep's results, its runs (which are averaged), or a dict of any of these."""
    if isinstance(given, Summary):
        return given
    if isinstance(given, Mapping) and given and "fairness" not in given:
        return _joined({str(name): read_summary(part) for name, part in given.items()})
    frame = _frame(given)
    origin = Origin.of(frame.attrs)
    players = set(frame.attrs.get("own_player") or ())
    investors = set(frame.attrs.get("own_investor") or ())
    own = frame.attrs.get("investor")
    frame, names = with_parameters(frame)
    frame = _averaged(frame, names) if _holds_runs(frame) else frame
    frame = frame.reindex(columns=[*names, *_KEPT])
    frame = frame.assign(**{name: pd.to_numeric(frame[name], errors="coerce") for name in _KEPT})
    # Repeats of a row add nothing; the same scenario with other results must not be hidden.
    frame = frame[~frame.duplicated()]
    if (repeat := repeats(frame, names)).any():
        frame, names = frame.assign(repeat=repeat + 1), [*names, "repeat"]
        investors.add("repeat")
    unknown = [name for name in names if name not in {*NAMES, *players, *investors}]
    guessed = tuple(unknown) if (frame.cost > 0).any() else ()
    policy = tuple(name for name in names if name in {*POLICY, *investors, *guessed})
    frame = without_unused_policy(frame, own, [name for name in policy if name not in NAMES])
    return Summary(without_unused_conditions(frame), tuple(names), policy, guessed, origin)


def read_runs(given: Any) -> tuple[pd.DataFrame, Summary]:
    """Runs, indexed by the row of their scenario in their summary; and that summary."""
    runs = given if isinstance(given, pd.DataFrame) else getattr(given, "runs", given)
    runs = _frame(runs, "runs")
    if not _holds_runs(runs):
        raise InputError(
            "A summary does not have the single runs. "
            "Give a sweep's runs, or its runs.csv as a data frame."
        )
    if runs.empty:
        raise InputError("There are no runs.")
    table = read_summary(runs)
    runs, names = with_parameters(runs)
    return runs.set_axis(_scenarios(runs, names).ngroup()), table


def _frame(given: Any, wanted: str = "summary") -> pd.DataFrame:
    frame = given if isinstance(given, pd.DataFrame) else getattr(given, "summary", given)
    if isinstance(frame, str | PathLike):
        raise InputError(f"Give a data frame, such as load_results({str(frame)!r}).{wanted}.")
    if isinstance(frame, pd.Series) and "fairness" in frame.index:
        frame = [frame.to_dict()]
    if isinstance(frame, list) and frame and all(isinstance(row, dict) for row in frame):
        frame = pd.DataFrame(frame)
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Give a sweep's {wanted}, not this {type(given).__name__}.")
    frame = flat(frame)
    for name in ("fairness", "cost"):
        if name not in frame:
            raise InputError(f"Results need the column {name}, but this data frame has none.")
        try:
            frame[name] = frame[name].astype(float)
        except (TypeError, ValueError):
            raise InputError(f"The column {name} must hold numbers.") from None
    if not frame.fairness.dropna().between(0, 1 + 1e-9).all():
        raise InputError("The column fairness must hold shares, from 0 to 1.")
    if (blank := frame.fairness.isna() | frame.cost.isna()).any():
        note(f"Left out {counted(blank.sum(), 'row')} with no fairness or cost.")
    return frame[~blank]


def _holds_runs(frame: pd.DataFrame) -> bool:
    return "replicates" not in frame and any(name in frame for name in (*RUN_COLUMNS, "generation"))


def _averaged(runs: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    keys = [*names, *(name for name in RUN_COLUMNS if name in runs)]
    if "generation" in runs and repeats(runs, keys).any():
        raise InputError(
            "These are histories, which only time_series can draw. Give a sweep's results."
        )
    groups = _scenarios(runs, names)
    means = groups[["fairness", "cost"]].agg(["mean", "sem"]).set_axis(MEASURES, axis=1)
    return means.assign(replicates=groups.size().to_numpy()).reset_index(drop=not names)


def _scenarios(runs: pd.DataFrame, names: list[str]) -> Any:
    return runs.groupby(names or (lambda _: 0), sort=False, dropna=False)


def _joined(parts: dict[str, Summary]) -> Summary:
    def union(part: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for each in parts.values() for name in getattr(each, part)))

    names = union("parameters")
    frames = []
    for source, part in parts.items():
        frame = part.frame.reindex(columns=[*names, *_KEPT])
        absent = [n for n in names if n in NAMES and n not in (*part.parameters, *POLICY)]
        frames.append(frame.assign(**{n: uniform(frame, n) for n in absent}, **{SOURCE: source}))
    frame, policy = pd.concat(frames, ignore_index=True), (SOURCE, *union("policy"))
    origin = Origin.joined({source: part.origin for source, part in parts.items()})
    return Summary(frame, (SOURCE, *names), policy, union("guessed"), origin)
