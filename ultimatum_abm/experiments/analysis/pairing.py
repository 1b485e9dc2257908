"""Differences from a baseline, between runs of the same seed."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from ...parameters import COLUMNS
from ...text.errors import InputError, note
from ...text.wording import counted
from .baselines import baselines_of, in_brief, read_baseline
from .reading import read_runs
from .summary import Summary

_RESULTS = [name for name in COLUMNS if f"{name}_se" in COLUMNS]
_SEEDS = ("seed", "rng")  # the column in our runs, and in those of mesa.batch_run


class Comparison(NamedTuple):
    frame: pd.DataFrame  # the parameters as they were given, then `pairs` and the differences
    table: Summary  # of the same rows
    baseline: dict[str, Any]
    remarks: list[str]  # on what could not be compared


def differences(runs: Any, **baseline: Any) -> pd.DataFrame:
    """Measure how much each scenario differs from its baseline, with the runs paired by seed.

    All scenarios of a sweep run on the same seeds. If a seed is lucky for both a scenario and its
    baseline, that luck cancels out in their difference. So the standard error of the difference
    can be much smaller than the errors of the two means.

    The keywords pick the baselines. Each scenario is compared with the baseline that has the same
    values of all other parameters. For example, an investor on a ring is compared with no investor
    on a ring. Three rules make this precise:

    - A parameter may differ if it has no effect on one of the two. For example, θ has no effect
      when there is no investor.
    - A default that comes with the game or the update rule, such as the target, may differ too,
      unless the baselines differ from each other in that parameter.
    - The scheme must be the same unless you name it. So `theta=0.5` finds no baseline for a
      scenario whose scheme is `none`.

    A scenario's differences are blank if no baseline fits it, if several do, or if it has no seed
    in common with its baseline. A note says which of these happened. There is also a note if only
    some seeds are shared, or if the sweep is unfinished.

    Args:
        runs: A sweep's results, its `runs`, its `runs.csv` read with pandas, or the rows of
            `mesa.batch_run`. A summary is refused, because it does not have the single runs.
        **baseline: The values that make a scenario a baseline. You can give any parameters, and
            several at once. The default is `scheme="none"`.

    Returns:
        A data frame with a row for each scenario, in the summary's order. It has these columns.

        - The parameters, as in the runs.
        - `pairs` is the number of seeds on which both the scenario and its baseline were run.
        - `fairness_difference` and `cost_difference` are the means of the scenario minus its
          baseline. They are 0 for a baseline itself.
        - `fairness_difference_se` and `cost_difference_se` are their standard errors. They are
          blank if there is only one pair.
        - `generations_run_difference` and `generations_run_difference_se` are there only if a
          scenario sets `stop`.

    Example:
        >>> from ultimatum_abm import differences, sweep
        >>> plan = {"size": 20, "generations": 50, "scheme": ["none", "neighbourhood"]}
        >>> results = sweep(plan, replicates=5, progress=False)
        >>> found = differences(results.runs, scheme="none")
        >>> found[["scheme", "pairs", "fairness_difference", "fairness_difference_se"]].round(2)
                  scheme  pairs  fairness_difference  fairness_difference_se
        0           none      5                 0.00                    0.00
        1  neighbourhood      5                 0.24                    0.08
    """
    comparison = compare(runs, baseline or {"scheme": "none"})
    for remark in filter(None, [comparison.frame.attrs["unfinished"], *comparison.remarks]):
        note(remark)
    return comparison.frame


def compare(given: Any, wanted: Mapping[str, Any]) -> Comparison:
    """The work of `differences`, with its notes as sentences."""
    runs, table = read_runs(given)
    baseline = read_baseline(table, wanted)
    results, remarks = _by_seed(runs, table)
    candidates = _without_duplicates(baselines_of(table, baseline), results)
    partners = {row: rows[0] for row, rows in candidates.items() if len(rows) == 1}

    own = results[results.index.get_level_values("scenario").isin(list(partners))]
    rows, seeds = (own.index.get_level_values(level) for level in ("scenario", "seed"))
    theirs = results.reindex(pd.MultiIndex.from_arrays([rows.map(partners), seeds]))
    paired = (own - theirs.to_numpy()).dropna(how="all").groupby("scenario")

    frame = runs.loc[~runs.index.duplicated(), list(table.parameters)]
    frame["pairs"] = paired.size().reindex(frame.index, fill_value=0)
    for name in results:
        frame[f"{name}_difference"] = paired[name].mean().round(12) + 0.0  # turns -0 into 0
        frame[f"{name}_difference_se"] = paired[name].sem().round(12)

    gaps = _gaps(table, candidates, frame.pairs, results.groupby("scenario").size())
    if not any(frame.pairs[row] for row, partner in partners.items() if partner != row):
        raise InputError(" ".join([f"Nothing can be compared with {in_brief(baseline)}.", *gaps]))
    frame.attrs = {"word": table.word, "parameters": table.parameters}
    frame.attrs["unfinished"] = table.origin.unfinished
    return Comparison(frame.reset_index(drop=True), table, baseline, remarks + gaps)


def _by_seed(runs: pd.DataFrame, table: Summary) -> tuple[pd.DataFrame, list[str]]:
    """The results of each scenario and seed, once; and a remark if some were there twice."""
    seed = next((name for name in _SEEDS if name in runs and runs[name].notna().all()), None)
    if seed is None:
        raise InputError("Runs are paired by seed, so each run needs a value in the column seed.")
    results = runs[[name for name in _RESULTS if name in runs]]
    results = results.assign(scenario=runs.index, seed=runs[seed]).drop_duplicates()
    results = results.set_index(["scenario", "seed"]).astype(float)
    for row, repeated in results.index[results.index.duplicated()][:1]:
        raise InputError(
            f"Two runs of {_named(table, row)} have the seed {repeated} but different results. "
            "Add a column that tells them apart."
        )
    repeats = len(runs) - len(results)
    return results, [f"Left out {counted(repeats, 'repeat')} of the same run."] * bool(repeats)


def _without_duplicates(
    candidates: dict[int, list[int]], results: pd.DataFrame
) -> dict[int, list[int]]:
    """Baselines with identical runs count as one. `mesa.batch_run` makes one for each unused θ."""
    rivals = {row for rows in candidates.values() if len(rows) > 1 for row in rows}
    runs = {row: frozenset(results.loc[row].itertuples(name=None)) for row in rivals}
    return {
        row: list({runs.get(other): other for other in rows}.values())
        for row, rows in candidates.items()
    }


def _gaps(
    table: Summary, candidates: dict[int, list[int]], pairs: pd.Series, runs: pd.Series
) -> list[str]:
    """A sentence for each reason why scenarios were not compared, or not on all their runs."""
    reasons: dict[str, list[int]] = {}
    for row, rows in candidates.items():
        if not rows:
            reason = "No baseline agrees with {} in the other parameters."
        elif len(rows) > 1:
            apart = table.only(rows).varied or [n for n in table.varied if n in table.conditions]
            reason = f"Several baselines fit {{}}. Also give the baseline's {' and '.join(apart)}."
        elif not pairs[row]:
            reason = "The baseline has no seed in common with {}."
        elif pairs[row] < max(runs[row], runs[rows[0]]):
            reason = "Only the seeds that the baseline shares are used for {}."
        else:
            continue
        reasons.setdefault(reason, []).append(row)
    return [reason.replace("{}", _some(table, rows), 1) for reason, rows in reasons.items()]


def _some(table: Summary, rows: list[int]) -> str:
    such_as = "such as " * (len(rows) > 1)
    return f"{counted(len(rows), 'scenario')} ({such_as}{_named(table, rows[0])})"


def _named(table: Summary, row: int) -> str:
    return in_brief(table.frame.loc[row, table.varied].dropna().to_dict()) or "one scenario"
