"""A challenge's plot: what each team reached, against what it spent."""

from collections.abc import Mapping
from math import floor
from typing import Any

import altair as alt
import pandas as pd

from .data import inline
from .front_labels import read_marks, star_layers
from .scales import LogAxis, money
from .style import MUTED, PAID, capitalised, percent, styled
from .wording import field_title, heading


def standings(
    marks: Mapping[str, tuple[float, float]],
    survey: pd.DataFrame | None,
    reach: float,
    word: str,
    width: int,
) -> Any:
    """An Altair chart, with the goal's share going up on a plain scale.

    Args:
        marks: Each team's share of the goal, and its cost.
        survey: Other investors to draw as dots, with their `fairness` and `cost`.
        reach: The share to reach. The part of the plot above it is shaded.
        word: What that share is called.
        width: Of the plot, in pixels.
    """
    stars, height = read_marks(marks), round(0.8 * width)
    dots = (stars[:0] if survey is None else survey)[["fairness", "cost"]]
    across = LogAxis([*stars.cost, *dots.cost] or [100, 10_000], width, (20, 20))
    low = floor(10 * min([reach - 0.05, *stars.fairness, *dots.fairness])) / 10
    low = max(0, low)
    base = alt.Chart(width=width, height=height).encode(
        alt.X("x:Q", title="Cost (log scale)", scale=across.scale, axis=across.axis(money, 50)),
        alt.Y(
            "y:Q",
            scale=alt.Scale(domain=[low, 1], nice=False),
            axis=alt.Axis(format="%", tickCount=5, title=field_title(capitalised(word))),
        ),
    )
    once = alt.Chart(inline(pd.DataFrame({"once": [0]})))
    enough = once.mark_rect(
        x=0,
        x2=width,
        y=0,
        y2=height * (1 - reach) / (1 - low),
        color=PAID,
        opacity=0.15,
        aria=False,
    )
    others = base.properties(data=inline(dots.assign(x=across.place(dots.cost), y=dots.fairness)))
    heights = height * (stars.fairness - low) / (1 - low)
    layers = star_layers(base, stars.assign(y=stars.fairness), across, heights, height)
    chart = alt.layer(enough, others.mark_circle(color=MUTED, opacity=0.5, aria=False), *layers)
    lines = [f"The green band is {percent(reach)} or more. Within it, further left is better."]
    lines += ["Grey dots are the other investors that we tried."] * (survey is not None)
    return styled(chart.properties(title=heading("What each team bought", lines, width + 50)))
