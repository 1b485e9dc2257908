"""Charts of runs over time."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import pandas as pd

from ..game import STRATEGIES, Lattice
from .style import PAID, strategy_colour, styled

SHARE_AXIS = alt.Axis(format="%", values=[0, 0.25, 0.5, 0.75, 1])


def time_series(histories: pd.DataFrame | Mapping[str, pd.DataFrame]) -> Any:
    """The four shares beside the cost so far: for one history, or a row for each of several."""
    named = histories if isinstance(histories, Mapping) else {"": histories}
    rows = []
    for title, history in named.items():
        base = alt.Chart(history.round(6), width=340, height=150).encode(
            alt.X("generation:Q", axis=alt.Axis(tickCount=5))
        )
        shares = base.transform_fold(list(STRATEGIES), ["strategy", "share"]).mark_line()
        shares = shares.encode(
            alt.Y("share:Q", scale=alt.Scale(domain=[0, 1]), axis=SHARE_AXIS), strategy_colour()
        )
        cost = base.mark_line(color=PAID).encode(alt.Y("cost:Q", title="cost so far"))
        rows.append(alt.hconcat(shares.properties(title=title), cost))
    return styled(alt.vconcat(*rows))


def lattices(named: Mapping[str, Lattice], side: int = 200) -> Any:
    """Pictures of lattices, side by side."""
    panels = []
    for title, lattice in named.items():
        rows = pd.DataFrame({"y": range(len(lattice)), "cell": lattice.tolist()})
        rows["x"] = [list(range(len(lattice)))] * len(lattice)
        panels.append(
            alt.Chart(rows, width=side, height=side, title=title)
            .transform_flatten(["x", "cell"])
            .transform_calculate(strategy=f"{list(STRATEGIES)}[datum.cell]")
            .mark_rect(strokeWidth=0.6)
            .encode(
                alt.X("x:O", axis=None),
                alt.Y("y:O", axis=None),
                strategy_colour(),
                alt.Stroke("strategy:N", legend=None, scale=strategy_colour()["scale"]),
            )
        )
    return styled(alt.hconcat(*panels))
