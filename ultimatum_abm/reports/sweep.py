"""The report of any sweep."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..charts import fronts, maps, trends
from ..charts.captions import about
from ..charts.style import label
from ..charts.wording import in_words
from ..experiments.analysis import FLOORS, Summary, cheapest, on_front, read_summary
from ..experiments.analysis.pairing import Comparison, compare
from ..experiments.analysis.summary import MEASURES
from ..experiments.results import open_sweep, results_of, summary_of
from ..text.errors import InputError, note
from .document import Document
from .file_names import described
from .opening import add_opening
from .over_time import add_histories

MAX_SETTINGS = 24  # that get figures; the tables cover all
_LUCK = (
    "A cost of – means that nothing reaches that minimum. The cheapest of many may have been "
    "lucky in its runs. The optimise command checks a winner on fresh seeds."
)


def report_sweep(
    folder: Path, floors: Sequence[float] = FLOORS, baseline: Mapping[str, Any] | None = None
) -> Path:
    """Writes the report, and returns its path. A `baseline` adds a table of differences."""
    store, plan = open_sweep(folder)
    summary = summary_of(store, plan)
    if summary.empty:
        raise InputError(f"{folder} has no finished runs yet.")
    table = read_summary(summary)
    comparison = compare(results_of(store, plan).runs, baseline) if baseline else None
    page = Document(folder, f"Sweep: {folder.resolve().name}", table.origin.unfinished)
    add_opening(page, plan, table)
    if comparison:
        _add_differences(page, comparison)
    if table.is_sample:
        _add_sample(page, table, floors)
    else:
        _add_tables(page, table, floors)
        if len(table.leading) == 1:
            page.heading(f"The effect of {label(table.leading[0])}")
            page.figure("trend", trends.trend(table), shows=described(table))
        if table.choices or len(table.leading) != 1:
            _add_maps_and_fronts(page, table)
    add_histories(page, store, plan, table, floors)
    return page.save()


def _add_differences(page: Document, comparison: Comparison) -> None:
    frame, table, baseline, remarks = comparison
    named = in_words(pd.DataFrame([baseline]), list(baseline))[0]
    page.heading(f"Differences from {named}")
    for remark in remarks:
        page.text(remark, warning=True)
        note(remark)
    # The summary has blanks where the runs have the default of a parameter that has no effect.
    rows = table.frame[table.varied].join(frame.drop(columns=list(table.parameters)))
    caption = f"Each scenario minus its baseline ({named}), with the runs paired by seed."
    _add_table(page, "differences", table, _columns(table, rows, list(rows)), caption, remarks)


def _add_sample(page: Document, table: Summary, floors: Sequence[float]) -> None:
    page.heading("The effect of each parameter")
    page.figure("sample", trends.against_each(table), shows=described(table, errors=False))
    page.heading(f"The cheapest scenario for each minimum {table.word}")
    page.figure("pareto", fronts.pareto(table), shows=described(table))
    caption = f"The cheapest scenario for each minimum {table.word}."
    _add_table(page, "cheapest", table, _cheapest(table, floors, []), caption, [_LUCK])


def _add_tables(page: Document, table: Summary, floors: Sequence[float]) -> None:
    answers = _cheapest(table, floors, table.conditions)
    caption = f"The cheapest investor for each minimum {table.word}."
    if not table.choices and not table.spends:  # there is no investor to choose
        page.table("cheapest", answers, caption, about(table), described(table), on_page=False)
        page.heading("Results")
        results = _columns(
            table, table.frame, [*table.varied, "fairness", "fairness_se", *table.lengths]
        )
        _add_table(page, "results", table, results, f"The {table.word} of each scenario.")
        return
    page.heading("The cheapest investors")
    _add_table(page, "cheapest", table, answers, caption, [_LUCK])
    if "scheme" in table.varied:
        by_scheme = _cheapest(table, floors, [*table.conditions, "scheme"])
        caption = f"The cheapest investor of each scheme, for each minimum {table.word}."
        _add_table(page, "cheapest_by_scheme", table, by_scheme, caption, [_LUCK])


def _add_maps_and_fronts(page: Document, table: Summary) -> None:
    x, y = table.axes()
    apart = maps.panel_names(table, [name for name in (x, y) if name])
    by = [name for name in apart if name not in table.policy]
    naming = [name for name in by if name in table.leading]
    settings = list(table.split(by))
    headings = in_words(pd.DataFrame([setting for setting, _ in settings]), by)
    for number, (words, (_, part)) in enumerate(zip(headings, settings, strict=True), 1):
        if number > MAX_SETTINGS:
            page.text(
                f"Only the first {MAX_SETTINGS} of {len(settings):,} settings have figures. "
                "The tables cover all of them.",
                warning=True,
            )
            break
        suffix = f"_{number}" if by else ""
        page.heading(f"Figures for {words}" if words else "Figures")
        if part.varied:
            axes = (name if name in part.varied else None for name in (x, y))
            _add_maps(page, part, suffix, naming, *axes)
        if part.choices or not table.varied:
            page.figure(f"pareto{suffix}", fronts.pareto(part), shows=described(part, naming))
        if part.choices and not part.conditions:
            front = part.frame[on_front(part.frame)].sort_values("cost", kind="stable")
            front = front.drop_duplicates("cost")
            front = _columns(part, front, [*part.choices, *MEASURES, *part.lengths])
            caption = "The Pareto front. If investors tie, the first in the plan is shown."
            page.table(f"front{suffix}", front, caption, about(part), described(part, naming))


def _add_maps(
    page: Document, table: Summary, suffix: str, naming: list[str], x: str | None, y: str | None
) -> None:
    schemes = [name for name in table.values("scheme") if name != "none"]
    if not schemes or "scheme" in table.axes(x, y):
        parts = {"": table}
    else:  # having no investor is drawn for comparison beside each scheme
        parts = {name: table.only(table.frame.scheme.isin([name, "none"])) for name in schemes}
    for scheme, part in parts.items():
        across, up = part.axes(*(name if name in part.varied else None for name in (x, y)))
        if not across:
            continue
        axes = [name for name in (across, up) if name]
        rest = maps.panel_names(part, axes)
        panels = part.frame.groupby(rest, sort=False, dropna=False).ngroup() if rest else None
        caption = ""
        if panels is not None and panels.max() >= maps.MAX_PANELS:
            caption = f"Only the first {maps.MAX_PANELS} of {panels.max() + 1:,} panels are shown."
            part = part.only(panels < maps.MAX_PANELS)
        name = re.sub(r"\W", "_", f"heat_maps{'_' * bool(scheme)}{scheme}{suffix}")
        chart = maps.heat_maps(part, among=table, x=across, y=up)
        page.figure(name, chart, caption, described(part, naming, errors=False))


def _add_table(
    page: Document,
    name: str,
    table: Summary,
    frame: pd.DataFrame,
    caption: str,
    notes: Sequence[str] = (),
) -> None:
    page.table(name, frame, caption, [*notes, *about(table)], described(table))


def _cheapest(table: Summary, floors: Sequence[float], by: list[str]) -> pd.DataFrame:
    answers = cheapest(table, floors, by)
    unused = [name for name in table.policy if table.frame[name].isna().all()]
    return answers.drop(columns=unused) if table.spends else answers


def _columns(table: Summary, rows: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    chosen = rows[names]
    chosen.attrs = {"word": table.word, "parameters": table.parameters}
    return chosen
