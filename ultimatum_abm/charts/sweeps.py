"""Charts of a sweep's summary. `column` names a parameter to spread across the page."""

import math
from typing import Any

import altair as alt
import pandas as pd

from ..experiments.analysis import POLICY, on_front, split
from ..game import STRATEGIES
from .style import GREY, INK, RAMP, label, strategy_colour, styled

_TOOLTIP = [
    *(alt.Tooltip(name, title=label(name)) for name in ("target:N", "threshold:Q", "theta:Q")),
    alt.Tooltip("fairness:Q", format=".1%"),
    alt.Tooltip("cost:Q", format=",.0f"),
]
_THETA = "θ, the size of a payment"
_SHAPES = {"population": "circle", "neighbourhood": "triangle-up", "none": "square"}
_GREY_SYMBOLS: dict[str, Any] = {"symbolFillColor": "grey", "symbolStrokeWidth": 0}


def heat_maps(
    summary: pd.DataFrame, width: int = 300, height: int = 150, among: pd.DataFrame | None = None
) -> Any:
    """Fairness beside cost, over θ × threshold, with a row for each target.

    Maps drawn `among` the same larger summary share their colour scales.
    """
    whole = summary if among is None else among
    maps = [_heat_map(summary, whole, name, None, width, height) for name in ("fairness", "cost")]
    return styled(alt.hconcat(*maps, spacing=30).resolve_scale(color="independent"))


def heat_map(summary: pd.DataFrame, measure: str, column: str | None = None) -> Any:
    """Fairness or cost alone."""
    return styled(_heat_map(summary, summary, measure, column, 260, 150))


def _heat_map(
    summary: pd.DataFrame,
    whole: pd.DataFrame,
    measure: str,
    column: str | None,
    width: int,
    height: int,
) -> Any:
    if measure == "fairness":
        title = alt.Title("Fairness", subtitle="share of fair proposers")
        lowest = max(0, math.floor(whole.fairness.min() * 10 - 1e-9) / 10)
        colour: Any = alt.Color(
            "fairness:Q",
            scale=alt.Scale(range=RAMP, domain=[lowest, 1]),
            legend=alt.Legend(title=None, format=".0%", gradientLength=120),
        )
    else:
        free = "; grey: nothing spent" if (summary.cost == 0).any() else ""
        title = alt.Title("Cost", subtitle=f"log scale{free}")
        decades = _decades(whole.cost)
        colour = (
            alt.when(alt.datum.cost > 0)
            .then(
                alt.Color(
                    "cost:Q",
                    scale=alt.Scale(range=RAMP, type="log", domain=[decades[0], decades[-1]]),
                    legend=alt.Legend(title=None, values=decades, format=",~r", gradientLength=120),
                )
            )
            .otherwise(alt.value(GREY))
        )
    cells = alt.Chart(_data(summary, column), width=width, height=height).mark_rect(
        cursor="pointer"
    )
    cells = cells.encode(
        alt.X(
            "theta:O",
            title=_THETA,
            axis=alt.Axis(labelAngle=0, labelOverlap=True, labelSeparation=5),
        ),
        alt.Y("threshold:O", sort="descending", axis=alt.Axis(labelOverlap=True)),
        color=colour,
        tooltip=_TOOLTIP,
    )
    return cells.facet(row=alt.Row("target:N", title=None), **_across(summary, column), title=title)


def pareto(
    summary: pd.DataFrame, column: str | None = None, width: int = 280, height: int = 220
) -> Any:
    """Unfair share against cost. The front is taken over all targets, and drawn in each panel."""
    groups = [group for _, group in split(summary, [column] if column else [])]
    front = pd.concat([on_front(group) for group in groups])
    points = _data(summary, column).assign(front=front, unfair=1 - summary.fairness, dot=True)
    points["target"] = points.target.where(points.scheme != "none", "no investor")
    lines = [points[points.front].assign(target=name, dot=False) for name in points.target.unique()]

    decades = _decades(summary.cost)
    if (summary.cost == 0).any():  # a log scale has no zero
        scale = alt.Scale(type="symlog", constant=decades[0] / 10, domain=[0, decades[-1]])
        decades = [0, *decades]
    else:
        scale = alt.Scale(type="log", domain=[decades[0], decades[-1]])
    money = "datum.value < 1 ? format(datum.value, '~g') : format(datum.value, '~s')"
    base = alt.Chart(width=width, height=height).encode(
        alt.X(
            "cost:Q",
            title="cost (log scale)",
            scale=scale,
            axis=alt.Axis(values=decades, labelExpr=money),
        ),
        alt.Y("unfair:Q", title="unfair proposers", axis=alt.Axis(format="%", tickCount=5)),
    )
    line = base.transform_filter("!datum.dot").mark_line(
        color=INK, strokeWidth=1, interpolate="step-after"
    )
    dots = base.transform_filter("datum.dot").mark_point(filled=True, opacity=0.8, cursor="pointer")
    dots = dots.encode(
        alt.Size(
            "theta:Q",
            title="θ",
            scale=alt.Scale(range=[25, 170], zero=False),
            legend=alt.Legend(values=_a_few(summary.theta), format=".4~g", **_GREY_SYMBOLS),
        ),
        alt.Color(
            "threshold:Q",
            scale=alt.Scale(range=RAMP),
            legend=alt.Legend(gradientLength=80, values=_a_few(summary.threshold), format=".4~g"),
        ),
        stroke=alt.when(alt.datum.front).then(alt.value(INK)).otherwise(alt.value("#8A939E")),
        strokeWidth=alt.when(alt.datum.front).then(alt.value(2)).otherwise(alt.value(0.5)),
        order=alt.Order("front:N"),
        tooltip=["scheme:N", *_TOOLTIP],
    )
    if {"population", "neighbourhood"} <= set(summary.scheme):
        schemes = [scheme for scheme in _SHAPES if scheme in set(summary.scheme)]
        shapes = alt.Scale(domain=schemes, range=[_SHAPES[scheme] for scheme in schemes])
        dots = dots.encode(alt.Shape("scheme:N", scale=shapes, legend=alt.Legend(**_GREY_SYMBOLS)))
    panels = alt.layer(line, dots, data=pd.concat([points, *lines]))
    title = alt.Title("Pareto plot", subtitle="lower left is best; line and rings mark the front")
    if column:
        facets = {"row": alt.Row("target:N", title=None), **_across(summary, column)}
    else:
        facets = {"column": alt.Column("target:N", title=None)}
    return styled(panels.facet(**facets, title=title))


def trend(summary: pd.DataFrame, name: str) -> Any:
    """Fairness and cost against one parameter, with standard errors."""
    x = alt.X(f"{name}:O", title=label(name), axis=alt.Axis(labelAngle=0, labelOverlap=True))
    panels = []
    for measure, form in (("fairness", "%"), ("cost", ",~r")):
        base = alt.Chart(summary[[name, measure, f"{measure}_se"]].fillna(0), width=340, height=200)
        base = base.encode(x, alt.Y(f"{measure}:Q", title=measure, axis=alt.Axis(format=form)))
        bars = base.mark_errorbar(color=INK).encode(yError=f"{measure}_se:Q")
        panels.append(bars + base.mark_line(color=INK, point=alt.OverlayMarkDef(color=INK)))
    return styled(alt.hconcat(*panels))


def shares_against(runs: pd.DataFrame, name: str) -> Any:
    """The four mean shares against a parameter on a log scale, with standard errors."""
    long = runs.melt([name], list(STRATEGIES), "strategy", "share")
    means = long.groupby([name, "strategy"]).share.agg(["mean", "sem"]).fillna(0).reset_index()
    axis = alt.Axis(values=_decades(runs[name]), format="~g")
    base = alt.Chart(means, width=480, height=260).encode(
        alt.X(f"{name}:Q", title=label(name), scale=alt.Scale(type="log"), axis=axis),
        alt.Y("mean:Q", title="share", axis=alt.Axis(format="%")),
        strategy_colour(),
    )
    return styled(base.mark_errorbar().encode(yError="sem:Q") + base.mark_line(point=True))


def _data(summary: pd.DataFrame, column: str | None) -> pd.DataFrame:
    data = summary[[*POLICY, "fairness", "cost"]]
    return data.assign(panel=[_panel(column, v) for v in summary[column]]) if column else data


def _panel(column: str, value: object) -> str:
    return value if isinstance(value, str) else f"{label(column)} = {value:g}"


def _across(summary: pd.DataFrame, column: str | None) -> dict[str, Any]:
    if not column:
        return {}
    order = [_panel(column, value) for value in summary[column].unique()]
    return {"column": alt.Column("panel:N", title=None, sort=order)}


def _a_few(values: pd.Series) -> list[float]:
    """Up to four of the values that were swept, for a legend."""
    swept = sorted(set(values))
    return sorted({swept[round(n * (len(swept) - 1) / 3)] for n in range(4)})


def _decades(values: pd.Series) -> list[float]:
    """Powers of ten that span the values above zero."""
    positive = values[values > 0]
    least, most = (positive.min(), positive.max()) if len(positive) else (1, 10)
    first = math.floor(math.log10(least))
    return [10.0**power for power in range(first, max(math.ceil(math.log10(most)), first + 1) + 1)]
