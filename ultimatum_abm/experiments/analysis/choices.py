"""The investor's best choices: the Pareto front, and the cheapest for a minimum fairness."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from ...text.errors import InputError, note
from ...text.parsing import read_share
from .reading import read_summary
from .summary import MEASURES, POLICY, SOURCE, Summary

FLOORS = (0.75, 0.9, 0.99)


def on_front(summary: pd.DataFrame) -> pd.Series:
    """Whether no other row is at least as fair and as cheap, and better in one of the two."""
    points = summary[["cost", "fairness"]]
    ranked = points.drop_duplicates().sort_values(["cost", "fairness"], ascending=[True, False])
    front = ranked[ranked.fairness > ranked.fairness.cummax().shift(fill_value=-1)]
    return pd.Series(
        pd.MultiIndex.from_frame(points).isin(pd.MultiIndex.from_frame(front)), summary.index
    )


def cheapest(summary: Any, floors: Any = FLOORS, by: Any = None) -> pd.DataFrame:
    """Find the cheapest scenario of a sweep whose mean fairness reaches each floor.

    This only compares means, and the lowest of many noisy means is often low by chance. `optimise`
    checks its answer on fresh seeds.

    A sweep's data frames record in their `attrs` which of your own parameters belong to the
    investor and which to the players. `pandas.read_csv` and `pandas.concat` lose that record. Your
    parameters are then treated as the investor's, and a note says so. If one belongs to the
    players, name it in `by`.

    Args:
        summary: A sweep's summary. You can also give its results, its runs or the rows of
            `mesa.batch_run` (runs are averaged), or a dict of any of these.
        floors: The minimum mean fairness, from 0 to 1, or a list of several.
        by: A parameter's name, or a list of names. Each combination of their values gets its own
            answer. The default is the conditions: all parameters that vary, other than `scheme`,
            `target`, `threshold`, `theta` and those of your own investor. With `by=[]`, all
            scenarios are compared with each other.

    Returns:
        A data frame with a row for each floor and each combination of `by`. It has the floor as
        `min_fairness`, the cheapest scenario's parameters, and its `fairness` and `cost` with their
        standard errors. These are blank if no scenario reaches the floor. If you sort by `budget`,
        the value `none` comes last.

    Example:
        >>> from ultimatum_abm import cheapest, sweep
        >>> plan = {"size": 20, "generations": 50, "scheme": "neighbourhood", "theta": [0.1, 0.5]}
        >>> summary = sweep(plan, replicates=3, progress=False).summary
        >>> best = cheapest(summary, [0.6, 0.9, 1])
        >>> best[["min_fairness", "theta", "fairness", "cost"]].round(2)
           min_fairness  theta  fairness    cost
        0           0.6    0.1      0.70   65.20
        1           0.9    0.5      0.99  134.17
        2           1.0    NaN       NaN     NaN
    """
    table = read_summary(summary)
    floors = [read_share("A minimum fairness", floor) for floor in _several(floors)]
    if not floors:
        raise InputError("Give at least one minimum fairness, such as 0.9.")
    if by is None:
        by = table.conditions
        note_guesses(table, "by")
    by = list(dict.fromkeys(map(table.parameter, _several(by))))
    own = [name for name in table.policy if name not in POLICY and name != SOURCE]
    named = [*[SOURCE] * (SOURCE in table.policy), *POLICY, *own, *table.conditions, *MEASURES]
    rows = table.open_to(by).reset_index(drop=True)
    rows.index = rows.groupby(by, sort=False, dropna=False).ngroup() if by else [0] * len(rows)
    settings = rows[by][~rows.index.duplicated()] if by else pd.DataFrame(index=[0])
    ranked = rows.drop(columns=by).sort_values(["cost", "fairness"], ascending=[True, False])
    answers = []
    for floor in floors:
        enough = ranked[ranked.fairness >= floor]
        answers.append(settings.assign(min_fairness=floor).join(enough[~enough.index.duplicated()]))
    answer = pd.concat(answers).sort_index(kind="stable").reset_index(drop=True).infer_objects()
    answer = answer.reindex(columns=list(dict.fromkeys([*by, "min_fairness", *named])))
    answer.attrs = {"word": table.word, "parameters": table.parameters}
    return answer


def note_guesses(table: Summary, argument: str) -> None:
    if guessed := [name for name in table.guessed if name in table.varied]:
        note(
            f"The data frame does not say who chooses {', '.join(guessed)}, so the investor is "
            f"assumed to. To get an answer for each value, give {argument}={guessed[0]!r}."
        )


def _several(given: Any) -> list[Any]:
    given = given.tolist() if hasattr(given, "tolist") else given
    return [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
