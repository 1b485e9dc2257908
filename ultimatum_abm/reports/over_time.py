"""The part of a report that shows stored histories."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..charts import runs
from ..charts.captions import titled
from ..charts.style import SERIES
from ..charts.wording import in_words
from ..experiments.analysis import Summary
from ..experiments.histories import mean_histories
from ..experiments.store import Store
from ..plans.plan import Plan
from .document import Document
from .file_names import described

MAX_SCENARIOS = len(SERIES)


def add_histories(
    page: Document, store: Store, plan: Plan, table: Summary, floors: Sequence[float]
) -> None:
    means = dict(mean_histories(store, plan, worth_showing(table, floors)))
    if not means:
        return
    counts = [mean.runs.max() for mean in means.values()]
    drawn = replace(table, frame=table.frame.loc[list(means)].assign(replicates=counts))
    named = dict(
        zip(in_words(table.frame, table.leading)[list(means)], means.values(), strict=True)
    )
    caption = "If a run ended early, its last state is used for the later generations."
    if len(means) < len(table.frame):
        caption += f" These are {len(means)} of the {len(table.frame):,} scenarios."
    page.heading("Over time")
    page.text("The history of every run is in histories.csv.")
    page.figure("histories", runs.compared(named, drawn), caption, described(drawn))
    words = titled("Each strategy's share", drawn, [], 800 if drawn.spends else 600, runs.BANDS)
    shares = runs.time_series(named).properties(title=words)
    page.figure("shares", shares, caption, described(drawn))


def worth_showing(table: Summary, floors: Sequence[float]) -> set[int]:
    """The scenarios with no investor, then the cheapest for each floor, then an even spread."""
    frame, rows = table.frame, []
    unpaid = frame.index[frame.scheme == "none"]
    if len(unpaid) < len(frame) and len(frame) > MAX_SCENARIOS:
        rows = _spread(unpaid, MAX_SCENARIOS // 2)
        if len(rows) < len(unpaid):  # then show the investors that can be compared with those
            alike = _in_settings_of(rows, table).drop(unpaid)
            frame = frame.drop(unpaid)[alike | (not alike.any())]
    if table.choices and (table.is_sample or not table.conditions):
        ranked = frame.sort_values(["cost", "fairness"], ascending=[True, False])
        rows += [row for floor in floors for row in ranked.index[ranked.fairness >= floor][:1]]
    rows = list(dict.fromkeys(rows))[:MAX_SCENARIOS]
    return {*rows, *_spread(frame.index.difference(rows), MAX_SCENARIOS - len(rows))}


def _spread(rows: pd.Index, most: int) -> list[int]:
    return rows[np.linspace(0, len(rows) - 1, min(most, len(rows))).round().astype(int)].tolist()


def _in_settings_of(rows: list[int], table: Summary) -> pd.Series:
    """Whether each scenario has the conditions of one of these rows."""
    names = [name for name in table.conditions if table.frame.loc[rows, name].notna().any()]
    settings = in_words(table.frame, names)
    return settings.isin(settings[rows])
