"""The one palette, the names that people see, and the look that every chart shares."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

import altair as alt

from ..game import STRATEGIES, trust
from ..text.parsing import written
from .data import inert

# From Okabe and Ito's colour-blind-safe set. Blues make the fair offer, oranges the unfair one.
COLOURS = dict(zip(STRATEGIES, ("#0072B2", "#56B4E9", "#D55E00", "#F0B429"), strict=True))
PAID = "#009E73"
INK = "#1B2430"
RUNS = [INK, "#CC79A7"]  # of two that are compared
SERIES = ["#0072B2", "#D55E00", PAID, "#CC79A7", "#E69F00", "#56B4E9", "#7A5195", "#8C6D31"]
GREY = "#D5D9DE"
MUTED = "#5B6573"
# Viridis (van der Walt and Smith), for every ordered quantity.
RAMP = ["#440154", "#414487", "#2A788E", "#22A884", "#7AD151", "#FDE725"]

_SYMBOLS = {
    "theta": ("Payment", "θ"),
    "mutation_rate": ("Mutation rate", "μ"),
    "noise": ("Noise", "K"),
    "temptation": ("Temptation", "T"),
    "sucker": ("Sucker's payoff", "S"),
}
_LABELS = {
    "mutation_timing": "timing",
    "self_play": "self-play",
    "paper_scheme": "paper's investor",
    "cost_difference": "difference in cost",
    "generations_run_difference": "difference in generations run",
}
_NETWORKS = {"scale_free": "scale-free", "small_world": "small world", "moore": "Moore lattice"}


def colours(strategies: Sequence[str]) -> dict[str, str]:
    """A colour for each strategy of any game. Fewer than four get those furthest apart."""
    blue, sky, red, yellow = COLOURS.values()
    palette = (blue, sky, red, yellow) if len(strategies) == 4 else (blue, red, yellow)
    if tuple(strategies) == trust().strategies:  # the blues return half, and TK exploits them
        palette = (blue, red, sky, yellow)
    return dict(zip(strategies, palette, strict=False))


def label(name: str, word: str = "fairness") -> str:
    """A column's name in running text. `word` is the game's own for the share of its goal."""
    if name in _SYMBOLS:
        return _SYMBOLS[name][1]
    goals = {"fairness": word, "min_fairness": f"minimum {word}"}
    goals["fairness_difference"] = f"difference in {word} (points)"
    return goals.get(name) or _LABELS.get(name) or name.replace("_", " ")


def title(name: str, word: str = "fairness") -> str:
    """A column's name on an axis or a control."""
    return " ".join(_SYMBOLS[name]) if name in _SYMBOLS else capitalised(label(name, word))


def capitalised(text: str) -> str:
    """Greek symbols stay as they are."""
    return text[:1].upper() + text[1:] if text[:1].isascii() else text


def percent(share: float, digits: int = 4) -> str:
    return f"{share * 100:.{max(digits, 3)}g}%"


def shown(name: str, value: Any, digits: int = 4) -> str:
    """A parameter's value in brief."""
    if isinstance(value, float | int) and not isinstance(value, bool):
        if name == "threshold":
            return percent(value, digits)
        whole = float(value).is_integer() or abs(value) >= 10**digits
        return f"{value:,.0f}" if whole else f"{value:.{digits}g}"
    text = written(value)
    if name == "game" and " / " in text:
        return " / ".join(unquote(row.partition(":")[0]) for row in text.split(" / "))
    if name == "network":
        return _NETWORKS.get(text) or text.rpartition("#")[0] or text
    return text


def strategy_colour(strategies: Sequence[str] = STRATEGIES, heading: str | None = None) -> Any:
    """For rows that name theirs in the field `strategy`."""
    scale = alt.Scale(domain=inert(strategies), range=list(colours(strategies).values()))
    return alt.Color("strategy:N", scale=scale, legend=alt.Legend(title=heading, symbolOpacity=1))


def styled(chart: Any) -> Any:
    text = {"labelFontSize": 12, "titleFontSize": 13, "labelColor": INK}
    return chart.configure(
        font="Liberation Sans, Arial, Helvetica, sans-serif",
        background="white",
        axis=text | {"titleFontWeight": "normal", "titleColor": INK, "gridColor": "#EBEDF0"},
        legend=text | {"titleFontWeight": "normal", "labelLimit": 0, "titleLimit": 0},
        header=text | {"labelFontWeight": "bold"},
        title={
            "fontSize": 14,
            "anchor": "start",
            "color": INK,
            "subtitleColor": MUTED,
            "subtitleLineHeight": 15,
        },
        view={"stroke": None},
    )
