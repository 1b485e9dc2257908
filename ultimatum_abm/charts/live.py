"""Charts that are embedded once and then fed rows, which is fast enough to animate.

Their named data: `series` (history rows, with the number of their `run`), `paying` (spans of
generations), `marks` (edits) and `theory`. Their signals: `horizon` and `cursor`,
both generations, and `dearest`, the top of the cost axis.
"""

from typing import Any

import altair as alt

from ..game import STRATEGIES
from .runs import SHARE_AXIS
from .style import COLOURS, INK, PAID, RUNS, styled

_X = alt.X(
    "generation:Q",
    scale=alt.Scale(domain=[0, alt.ExprRef("horizon")], nice=False),
    axis=alt.Axis(tickCount=5, tickMinStep=1, format=",d", grid=False, title="generation"),
)
_SHARES: dict[str, Any] = {"scale": alt.Scale(domain=[0, 1]), "axis": SHARE_AXIS, "title": None}
_MONEY: dict[str, Any] = {
    "scale": alt.Scale(domain=[0, alt.ExprRef("dearest")], nice=True),
    "axis": alt.Axis(tickCount=4, format=",~r"),
    "title": None,
}


def one_run() -> list[Any]:
    """The four shares, and the cost so far."""

    def shares(data: str, **look: Any) -> list[Any]:
        return [
            _rows(data)
            .mark_line(color=COLOURS[name], **look)
            .encode(_X, alt.Y(f"{name}:Q", **_SHARES))
            for name in STRATEGIES
        ]

    cost = (
        _rows("series").mark_line(color=PAID, strokeWidth=3).encode(_X, alt.Y("cost:Q", **_MONEY))
    )
    theory = shares("theory", strokeWidth=2, strokeDash=[6, 4])
    return [
        _framed(
            [_paying(alt.value(PAID)), *theory, *shares("series", strokeWidth=3)], labels=False
        ),
        _framed([_paying(alt.value(PAID)), cost], labels=True),
    ]


def two_runs() -> list[Any]:
    """Fairness and cost, with a line for each run."""
    colour = alt.Color("run:N", scale=alt.Scale(domain=[0, 1], range=RUNS), legend=None)
    lines = _rows("series").mark_line(strokeWidth=3).encode(_X, colour)
    return [
        _framed([lines.encode(alt.Y("fairness:Q", **_SHARES))], labels=False),
        _framed([_paying(colour), lines.encode(alt.Y("cost:Q", **_MONEY))], labels=True),
    ]


def _rows(name: str) -> Any:
    return alt.Chart(alt.NamedData(name))


def _paying(colour: Any) -> Any:
    """A strip above the plot, wide enough to see a single generation."""
    top = "-11 - 8 * datum.run"
    return (
        _rows("paying")
        .mark_rect(y=alt.ExprRef(top), y2=alt.ExprRef(f"{top} + 6"), x2Offset=2)
        .encode(_X, alt.X2("until:Q"), color=colour)
    )


def _framed(layers: list[Any], labels: bool) -> Any:
    marks = _rows("marks").encode(_X)
    layers = [*layers, marks.mark_rule(color=INK, strokeDash=[3, 3])]
    if labels:
        text = marks.mark_text(
            align=alt.ExprRef("datum.generation > 0.7 * horizon ? 'right' : 'left'"),
            dx=alt.ExprRef("datum.generation > 0.7 * horizon ? -4 : 4"),
            y=alt.ExprRef("height - 12 - 15 * datum.line"),  # under the curve, which only rises
            fontSize=13,
            color=INK,
        )
        layers.append(text.encode(text="text:N"))
    here = alt.Chart(alt.InlineData([{}])).transform_calculate(generation="cursor")
    chart = alt.layer(*layers, here.mark_rule(color=INK, opacity=0.35).encode(_X))
    # A fixed frame spares Vega a new layout at each update.
    chart = chart.add_params(
        *(alt.param(name, 1) for name in ("horizon", "cursor", "dearest"))
    ).properties(autosize="none", padding={"left": 76, "right": 22, "top": 22, "bottom": 42})
    return styled(chart, font_size=14)
