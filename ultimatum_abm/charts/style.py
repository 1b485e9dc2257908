"""The one palette, and the look that every chart shares."""

from typing import Any

import altair as alt

from ..game import STRATEGIES

# From Okabe and Ito's colour-blind-safe set. Blues make the fair offer, oranges the unfair one.
COLOURS = dict(zip(STRATEGIES, ("#0072B2", "#56B4E9", "#D55E00", "#F0B429"), strict=True))
PAID = "#009E73"
INK = "#1B2430"
RUNS = [INK, "#CC79A7"]  # of two that are compared
GREY = "#D5D9DE"
# Viridis (van der Walt and Smith), for every ordered quantity.
RAMP = ["#440154", "#414487", "#2A788E", "#22A884", "#7AD151", "#FDE725"]

LABELS = {
    "theta": "θ",
    "mutation_rate": "μ",
    "noise": "K",
    "mutation_timing": "timing",
    "min_fairness": "minimum fairness",
}


def label(name: str) -> str:
    return LABELS.get(name, name.replace("_", " "))


def strategy_colour(legend: bool = True) -> alt.Color:
    scale = alt.Scale(domain=list(COLOURS), range=list(COLOURS.values()))
    return alt.Color("strategy:N", scale=scale, legend=alt.Legend(title=None) if legend else None)


def styled(chart: Any, font_size: int = 12) -> Any:
    text = {"labelFontSize": font_size, "titleFontSize": font_size + 1, "labelColor": INK}
    return (
        chart.configure(font="Liberation Sans, Arial, Helvetica, sans-serif", background="white")
        .configure_axis(**text, titleFontWeight="normal", titleColor=INK, gridColor="#EBEDF0")
        .configure_legend(**text, titleFontWeight="normal")
        .configure_header(**text, labelFontWeight="bold")
        .configure_title(fontSize=font_size + 2, anchor="start", color=INK)
        .configure_view(stroke=None)
    )
