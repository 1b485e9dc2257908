"""Bars of one standard error on a Pareto plot."""

from typing import Any

import altair as alt
import pandas as pd

from .data import inline
from .front_labels import shortfall
from .scales import LogAxis
from .style import MUTED


class ErrorBars:
    def __init__(self, points: pd.DataFrame) -> None:
        points = points.reindex(columns=["cost", "cost_se", "fairness", "fairness_se"])
        points = points.dropna(how="all", subset=["cost_se", "fairness_se"]).fillna(0)
        self.x, self.x_error = points.cost.to_numpy(), points.cost_se.to_numpy()
        self.y, self.y_error = shortfall(points.fairness), points.fairness_se.to_numpy()

    @property
    def costs(self) -> list[float]:
        """For the axis to make room for."""
        return _reach(self.x, self.x_error)

    @property
    def shortfalls(self) -> list[float]:
        return _reach(self.y, self.y_error)

    def layers(self, base: Any, across: LogAxis, up: LogAxis) -> list[Any]:
        x, y = across.place(self.x), up.place(self.y)
        left, right = (across.within(self.x + side * self.x_error) for side in (-1, 1))
        low, high = (up.within(self.y + side * self.y_error) for side in (-1, 1))
        level = pd.DataFrame({"x": left, "x2": right, "y": y, "y2": y, "turn": 90})
        upright = pd.DataFrame({"x": x, "x2": x, "y": low, "y2": high, "turn": 0})
        bars = pd.concat([level[self.x_error > 0], upright[self.y_error > 0]])
        if bars.empty:
            return []
        look: dict[str, Any] = {"color": MUTED, "opacity": 0.6, "strokeWidth": 1, "aria": False}
        lines = base.properties(data=inline(bars)).mark_rule(**look).encode(x2="x2:Q", y2="y2:Q")
        # Caps show where a bar ends that runs along the line of the front.
        ends = pd.concat([bars, bars.assign(x=bars.x2, y=bars.y2)])
        ends = ends[(ends.x > 10**across.low) & (ends.y > 10**up.low)]
        turn = alt.ExprRef("datum.turn")
        caps = base.properties(data=inline(ends)).mark_point(shape="stroke", angle=turn, **look)
        return [lines, caps]


def _reach(means: Any, errors: Any) -> list[float]:
    """On a log scale, a bar that ends near zero has no end: it runs off the axis instead."""
    lower = means - errors
    return [*(means + errors), *lower[lower > means / 5]]
