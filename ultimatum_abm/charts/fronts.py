"""The Pareto plot: how far each scenario falls short of the goal, against what it costs."""

from collections.abc import Mapping
from itertools import cycle, islice
from typing import Any

import altair as alt
import pandas as pd

from ..experiments.analysis import Summary, on_front
from ..experiments.analysis.choices import note_guesses
from ..experiments.analysis.summary import SOURCE
from ..text.parsing import read_share
from .captions import titled
from .data import inert, inline
from .front_bars import ErrorBars
from .front_labels import clearings, front_labels, label_layers, read_marks, shortfall, star_layers
from .scales import LogAxis, money
from .style import INK, MUTED, RAMP, SERIES, capitalised, percent, styled, title
from .wording import BARS, cells, details, drawable, field_title, heading, in_words, listed

MAX_PANELS = 24
_NARROW = 400  # pixels
_FEW = 60  # dots; more are drawn smaller, and their error bars would hide them
_SHAPES = ["circle", "triangle-up", "square", "diamond", "triangle-down", "cross"]


def pareto(
    summary: Any,
    column: str | None = None,
    width: int | None = None,
    height: int | None = None,
    *,
    marks: Mapping[Any, tuple[float, float]] | None = None,
    floor: float | None = None,
    word: str | None = None,
) -> Any:
    """Draw the share of players outside the goal against cost, and mark the Pareto front.

    Each dot is a scenario, and the lower left is best. Scenarios with the same result share a dot.
    Both axes have log scales, with a place for zero. Each dot has bars of one standard error; in a
    panel of more than 60 dots, only those on the front do. Points on the front are labelled where
    there is room, starting with the cheapest for 75%, 90% and 99%. If there are several schemes, or
    several summaries, each has its own colour and its own thin front.

    Each combination of the conditions has its own panel. If that would make more than 24 panels, or
    if the scenarios are a scattered sample, they share one panel and the plot says what varies.

    A sweep's data frames record in their `attrs` which of your own parameters belong to the
    investor and which to the players. `pandas.read_csv` and `pandas.concat` lose that record. Your
    parameters are then treated as the investor's, and a note says so. If one belongs to the
    players, name it in `column`.

    Args:
        summary: A sweep's summary, with any number of rows. You can also give its results, its runs
            or the rows of `mesa.batch_run` (runs are averaged), or a dict of any of these.
            The summaries of a dict are drawn in one plot.
        column: One more parameter whose values each get their own panel and front.
        width: The width of a panel, in pixels.
        height: The height of a panel, in pixels.
        marks: A dict from names to points `(fairness, cost)`, which are drawn as stars. Their
            names replace the labels of the front. With marks, `summary` may be `None`.
        floor: A minimum fairness, from 0 to 1, to draw as a dashed line.
        word: What the chart calls fairness. The default is the game's own word, such as
            "cooperation".

    Returns:
        An Altair chart. Its subtitle names the conditions and replicates, as far as the data tell
        them. A data frame that was read from a file, or joined to another, no longer records its
        seed or that its sweep is unfinished. Use `load_results` to keep both.

    Example:
        >>> from ultimatum_abm import charts, sweep
        >>> plan = {"scheme": "population", "threshold": [0.3, 0.6], "theta": [0.1, 0.5]}
        >>> results = sweep(plan | {"size": 20, "generations": 50}, replicates=3, progress=False)
        >>> charts.pareto(results, floor=0.9, marks={"my guess": (0.95, 500)}).save("pareto.png")
    """
    stars = read_marks(marks or {})
    floor = None if floor is None else read_share("floor", floor)
    scenarios = None if summary is None and marks is not None else _Dots(drawable(summary), column)
    parts = scenarios.panels if scenarios else {"": stars[:0]}
    alone = len(parts) == 1
    width, height = width or (560 if alone else 330), height or (340 if alone else 260)

    panels = []
    for name, points in parts.items():
        goal = word or (scenarios.words[name] if scenarios else "fairness")
        short = "Unfair proposers" if goal == "fairness" else f"100% − {goal}"
        shown = pd.concat([points, stars])[["fairness", "cost"]]
        if shown.empty:
            shown = pd.DataFrame({"fairness": [0.5, 0.99], "cost": [100, 10_000]})
        bars = ErrorBars(points[points.barred] if scenarios else points[:0])
        shortfalls = shortfall([*shown.fairness, *[floor] * (floor is not None)])
        across = LogAxis([*shown.cost, *bars.costs], width, (20, 20))
        up = LogAxis([*shortfalls, *bars.shortfalls], height, (20, 14))
        labels = front_labels(points, across, up) if scenarios and not marks else []
        axis = up.axis(percent, 28, 1, title=field_title(f"{short} (log scale)"))
        base = alt.Chart(width=width, height=height).encode(
            alt.X("x:Q", title="Cost (log scale)", scale=across.scale, axis=across.axis(money, 50)),
            alt.Y("y:Q", scale=up.scale, axis=axis),
        )
        points = points[::-1]  # of dots that coincide, the first is on top, as in the tables
        points = points.assign(x=across.place(points.cost), y=up.place(shortfall(points.fairness)))
        layers = [base.mark_point(aria=False)]
        if scenarios:
            layers = scenarios.layers(base, faint=bool(marks), narrow=alone and width < _NARROW)
            layers[:0] = bars.layers(base, across, up) + clearings(base, labels)
        gaps = shortfall(stars.fairness)
        layers += label_layers(base, labels)
        layers += star_layers(base, stars.assign(y=up.place(gaps)), across, up.pixel(gaps), height)
        if floor is not None:
            layers += _floor(height - float(up.pixel(shortfall(floor))), width, floor, goal)
        panel = alt.layer(*layers, data=inline(points.drop(columns="text", errors="ignore")))
        panels.append(panel.properties(title=alt.Title(inert(name), fontSize=12, frame="group")))

    lines = ["Lower left is best.", *(scenarios.remarks() if scenarios else ())]
    chart = panels[0] if alone else alt.concat(*panels, columns=2 if len(panels) == 4 else 3)
    lines, room = [" ".join(lines)], width + (50 if alone else 400)
    if scenarios:
        words = titled("Pareto plot", scenarios.table, lines, room, scenarios.errors)
    else:
        words = heading("Pareto plot", lines, room)
    return styled(chart.properties(title=words))


class _Dots:
    """A summary's scenarios, in panels."""

    def __init__(self, table: Summary, column: str | None) -> None:
        self.table = table
        asked = [] if column is None else [table.parameter(column)]
        if not asked:
            note_guesses(table, "column")
        rest = [name for name in table.conditions if name not in asked]
        # Summaries that the user set side by side stay so, whatever they differ in.
        by = [
            name for name in rest if SOURCE not in table.policy or not table.follows(name, SOURCE)
        ]
        if table.is_sample or len(table.frame[[*asked, *by]].drop_duplicates()) > MAX_PANELS:
            by = []
        self.pooled = [name for name in rest if name not in by]

        series = next((name for name in (SOURCE, "scheme") if name in table.choices), None)
        named = [name for name in table.choices if name not in (series, *asked)]
        named = [n for n in named if n != "scheme" or not table.follows(n, SOURCE)]
        numbers = [name for name in named if table.is_number(name)]
        self.shade = min(numbers, key=lambda n: (n != "threshold", n == "theta"), default=None)
        rows, self.tooltip = details(table)
        self.rows = rows.assign(
            text=in_words(table.frame, named),
            series=cells(table.frame, series) if series else "",
            symbol=cells(table.frame, "target").fillna("none") if "target" in named else "",
            shade=table.frame[self.shade] if self.shade else None,
        )
        settings, parts = zip(*table.split([*asked, *by]), strict=True)
        crowded = max(len(part.frame) for part in parts) > _FEW
        self.errors = BARS.replace("Bars", "Bars, on the front only,") if crowded else BARS
        self.panels, self.words = {}, {}
        for words, part in zip(in_words(pd.DataFrame(settings), [*asked, *by]), parts, strict=True):
            rows = self.rows.loc[part.frame.index]
            best = pd.concat([on_front(own) for _, own in rows.groupby("series", dropna=False)])
            front = on_front(rows)
            self.panels[words] = rows.assign(front=front, best=best, barred=front | (not crowded))
            self.words[words] = part.word

    def remarks(self) -> list[str]:
        lines = ["Each dot is a scenario; the dark line and rings mark the front."]
        lines += ["Each panel has its own scales."] * (len(self.panels) > 1)
        if self.pooled:
            verb = "vary" if self.pooled[1:] else "varies"
            lines.append(capitalised(f"{listed(self.pooled)} also {verb} among the dots."))
        return lines

    def layers(self, base: Any, faint: bool, narrow: bool) -> list[Any]:
        place: dict[str, Any] = {"orient": "bottom", "direction": "vertical"} if narrow else {}
        steps: dict[str, Any] = {"interpolate": "step-after", "aria": False}
        front = base.transform_filter("datum.front")
        lines = [front.mark_line(color=INK, strokeWidth=1.5, **steps)]
        look: dict[str, Any] = {"tooltip": self.tooltip, "color": alt.value(SERIES[0])}
        if len(series := self.rows.series.unique().tolist()) > 1:
            scale = alt.Scale(domain=inert(series), range=list(islice(cycle(SERIES), len(series))))
            key = alt.Legend(title=None, symbolOpacity=1, **place)
            look["color"] = alt.Color("series:N", scale=scale, legend=key)
            own = base.transform_filter("datum.best").mark_line(strokeWidth=1, **steps)
            lines.insert(0, own.encode(alt.Stroke("series:N", scale=scale, legend=None)))
        elif self.shade:
            form = "~%" if self.shade == "threshold" else ",.4~r"
            length = 60 if narrow else 110
            key = alt.Legend(format=form, gradientLength=length, gradientOpacity=1, **place)
            scale = alt.Scale(range=RAMP[:-1])  # small yellow dots are lost on white
            words = field_title(title(self.shade))
            look["color"] = alt.Color("shade:Q", title=words, scale=scale, legend=key)
        if 1 < len(symbols := self.rows.symbol.unique().tolist()) <= len(_SHAPES):
            scale = alt.Scale(domain=inert(symbols), range=_SHAPES[: len(symbols)])
            key = alt.Legend(symbolFillColor=MUTED, symbolStrokeWidth=0, symbolOpacity=1, **place)
            look["shape"] = alt.Shape("symbol:N", title="Target", scale=scale, legend=key)
        dots: dict[str, Any] = {"filled": True, "cursor": "pointer", "aria": False}
        size = 45 if len(self.rows) <= _FEW else 28
        behind = base.transform_filter("!datum.front")
        behind = behind.mark_point(size=size, opacity=0.25 if faint else 0.65, **dots)
        ringed = front.mark_point(size=size + 25, opacity=1, stroke=INK, strokeWidth=1.2, **dots)
        return [behind.encode(**look), *lines, ringed.encode(**look)]


def _floor(y: float, width: int, floor: float, word: str) -> list[Any]:
    once = alt.Chart(inline(pd.DataFrame({"text": [f"{word} {percent(floor)}"]})))
    rule = once.mark_rule(color=MUTED, strokeDash=[5, 4], aria=False)
    text = once.mark_text(x=width - 2, y=y - 9, align="right", fontSize=12, color=INK, aria=False)
    return [rule.encode(y=alt.value(y)), text.encode(text="text:N")]
