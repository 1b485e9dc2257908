"""Results against one parameter at a time."""

import math
from typing import Any

import altair as alt
import pandas as pd

from ..experiments.analysis import Summary, read_summary
from ..game import STRATEGIES
from .captions import titled
from .data import inline
from .scales import LogAxis, money
from .style import INK, SERIES, label, strategy_colour, styled, title
from .wording import BARS, BLANK, cells, details, drawable, field_title

_ACROSS = 4  # parameters in a row of panels


def trend(summary: Any) -> Any:
    """Fairness and cost against the one parameter that varies, with standard errors."""
    table = drawable(summary)
    name = table.axes()[0]
    assert name
    rows, tooltip = details(table)
    x = _x(table, name, rows, 0, 340)
    panels = []
    for measure in ("fairness", "cost")[: 1 + table.spends]:
        error = table.frame[f"{measure}_se"].fillna(0)
        rows[f"{measure}_low"], rows[f"{measure}_high"] = (
            rows[measure] - error,
            rows[measure] + error,
        )
        axis = alt.Axis(format="~%" if measure == "fairness" else ",~r", tickCount=5)
        words = field_title(title(measure, table.word))
        base = alt.Chart(width=340, height=200).encode(
            x, alt.Y(f"{measure}:Q", title=words, axis=axis)
        )
        bars = base.mark_rule(color=INK, aria=False).encode(
            alt.Y(f"{measure}_low:Q", title=words), alt.Y2(f"{measure}_high")
        )
        layers = [
            base.mark_circle(color=INK, size=45, opacity=1, aria=False).encode(tooltip=tooltip)
        ]
        if table.is_number(name):
            layers.append(base.mark_line(color=INK, strokeWidth=1.5, aria=False))
        panels.append(alt.layer(*layers, bars))
    words = titled(f"The effect of {label(name)}", table, [], 400 * len(panels), BARS)
    return styled(alt.hconcat(*panels, data=inline(rows), title=words))


def against_each(summary: Any) -> Any:
    """A scattered sample: fairness above cost, against each parameter that varies."""
    table = drawable(summary)
    rows, tooltip = details(table)
    costs = LogAxis(rows.cost, 160, (8, 8))
    rows["spent"] = costs.place(rows.cost)
    size = 30 if len(rows) <= 300 else 10
    dots = alt.Chart(width=210, height=160).mark_circle(size=size, opacity=0.65, aria=False)
    columns, count = [], len(table.leading)
    across = math.ceil(count / math.ceil(count / _ACROSS))
    for number, name in enumerate(table.leading):
        x, first = _x(table, name, rows, number, 210), number % across == 0
        fairness = alt.Y(
            "fairness:Q",
            title=field_title(title("fairness", table.word)) if first else None,
            scale=alt.Scale(zero=False),
            axis=alt.Axis(format="~%", tickCount=5),
        )
        cost = alt.Y(
            "spent:Q",
            title="Cost (log scale)" if first else None,
            scale=costs.scale,
            axis=costs.axis(money, 24),
        )
        pairs = ((fairness, SERIES[0]), (cost, SERIES[2]))[: 1 + table.spends]
        columns.append(
            alt.vconcat(*(dots.encode(x, y, alt.ColorValue(c), tooltip=tooltip) for y, c in pairs))
        )
    lines = ["Each dot is a scenario. In each panel the other parameters vary too."]
    text = f"A sample of {len(rows):,} scenarios"
    words = titled(text, table, lines, 250 * across, "Their errors are not drawn.")
    return styled(alt.concat(*columns, columns=across, data=inline(rows), title=words))


def shares_against(runs: pd.DataFrame, name: str) -> Any:
    """The four mean shares against a parameter on a log scale, with standard errors."""
    long = runs.melt([name], list(STRATEGIES), "strategy", "share")
    means = long.groupby([name, "strategy"]).share.agg(["mean", "sem"]).fillna(0).reset_index()
    across = LogAxis(runs[name], 480, (8, 8))
    base = alt.Chart(inline(means), width=480, height=260).encode(
        alt.X(
            f"{name}:Q", title=title(name), scale=across.scale, axis=across.axis("{:g}".format, 80)
        ),
        alt.Y("mean:Q", title="Share", axis=alt.Axis(format="%")),
        strategy_colour(),
    )
    chart = base.mark_errorbar().encode(yError="sem:Q") + base.mark_line(point=True)
    words = titled("Each strategy's share", read_summary(runs), [], 560, BARS)
    return styled(chart.properties(title=words))


def _x(table: Summary, name: str, rows: pd.DataFrame, number: int, width: int) -> Any:
    """Adds a parameter to the rows, on the kind of scale that suits its values."""
    field, column, words = f"x{number}", table.frame[name], field_title(title(name))
    if column.dtype.kind not in "iuf" or column.isna().any():
        rows[field] = cells(table.frame, name).fillna(BLANK)
        ranks = {value: n for n, value in enumerate(table.values(name))}
        rows[f"{field}_rank"] = [ranks.get(value, -1) for value in column]
        crowded = 7 * rows[field].str.len().max() * rows[field].nunique() > width
        axis = alt.Axis(
            labelAngle=-35 if crowded else 0, labelOverlap=table.is_number(name), labelLimit=0
        )
        sort = alt.EncodingSortField(f"{field}_rank", "min")
        return alt.X(f"{field}:O", title=words, sort=sort, axis=axis)
    positive = column[column > 0]
    if (
        column.min() >= 0
        and positive.quantile(0.25) < positive.max() / 25
        and positive.median() < positive.max() / 4
    ):  # spread over decades
        logs = LogAxis(column, width, (8, 8))
        rows[field] = logs.place(column)
        axis = logs.axis(lambda v: f"{v * 100:g}%" if name == "threshold" else f"{v:g}", 48)
        return alt.X(f"{field}:Q", title=f"{words} (log scale)", scale=logs.scale, axis=axis)
    rows[field] = column
    axis = alt.Axis(tickCount=width // 50, format="~%" if name == "threshold" else ",~r")
    return alt.X(
        f"{field}:Q", title=words, scale=alt.Scale(zero=False, nice=False, padding=10), axis=axis
    )
