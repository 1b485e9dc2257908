"""The colours of a heat map's cells, and the numbers that are written on them."""

import math
from typing import Any, NamedTuple

import altair as alt
import numpy as np
import pandas as pd

from .scales import money, round_values, share_steps, tick_labels
from .style import GREY, INK, RAMP, percent


class Shading(NamedTuple):
    colour: Any  # the encoding
    fields: pd.DataFrame  # that it and the numbers need
    remark: str  # on the scale


def fairness_shading(shares: pd.Series, among: pd.Series, from_zero: bool) -> Shading:
    steps = share_steps(among, 0 if from_zero else among.min())
    places = np.linspace(0, 1, len(steps)).round(6).tolist()
    ticks = tick_labels(dict(zip(places, map(percent, steps), strict=True)))
    legend = alt.Legend(title=None, gradientLength=max(120, 17 * len(steps)), **ticks)
    colour = alt.Color("shade:Q", scale=alt.Scale(range=RAMP, domain=[0, 1]), legend=legend)
    fields = _fields(shares.map(_share), np.interp(shares, steps, places))
    uneven = np.ptp(np.diff(steps)) > 1e-9
    return Shading(colour, fields, "Colour steps get smaller towards 100%." if uneven else "")


def cost_shading(costs: pd.Series, among: pd.Series) -> Shading:
    powers = np.log10(among[among > 0]) if (among > 0).any() else pd.Series([0.0])
    low = math.floor(powers.min())
    high = max(math.ceil(powers.max()), low + 1)
    scale = alt.Scale(range=RAMP, type="log", domain=[10.0**low, 10.0**high])
    ticks = tick_labels({tick: money(tick) for tick in round_values(low, high, 7)})
    legend = alt.Legend(title=None, gradientLength=126, **ticks)
    paid = alt.when(alt.datum.cost > 0).then(alt.Color("cost:Q", scale=scale, legend=legend))
    shades = (np.log10(costs.where(costs > 0, 10.0**high)) - low) / (high - low)  # grey is light
    numbers = costs.map(lambda cost: money(float(f"{cost:.3g}")))
    free = "; grey: nothing spent" if (costs == 0).any() else ""
    return Shading(paid.otherwise(alt.value(GREY)), _fields(numbers, shades), f"Log scale{free}.")


def _share(share: float) -> str:
    """Never rounded up to 100%."""
    if share in (0, 1):
        return percent(share)
    return f"{min(share, 0.9999):.2%}" if share > 0.999 else f"{share:.1%}"


def _fields(numbers: pd.Series, shades: Any) -> pd.DataFrame:
    ink = np.where(shades > 0.55, INK, "white")
    return pd.DataFrame({"number": numbers, "shade": shades, "ink": ink})
