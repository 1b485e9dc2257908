"""Heat maps of a summary."""

from typing import Any

import altair as alt
import numpy as np

from ..experiments.analysis import Summary
from ..text.errors import InputError
from .captions import titled
from .data import inert, inline
from .map_colours import cost_shading, fairness_shading
from .style import capitalised, label, styled, title
from .trends import against_each
from .wording import BLANK, cells, details, drawable, field_title, in_words, listed

MAX_PANELS = 48
_ROW, _TALLEST = 24, 300  # pixels
_NUMBERED = 36  # the least width of a cell that shows its value
_DILEMMAS = "Top: harmony, snowdrift. Bottom: stag hunt, prisoner's dilemma."


def heat_maps(
    summary: Any,
    width: int = 300,
    height: int | None = None,
    among: Any = None,
    *,
    x: str | None = None,
    y: str | None = None,
) -> Any:
    """Draw heat maps of fairness and cost over two parameters of a sweep.

    The axes are θ and the threshold if both vary, or else T and S if both vary. Otherwise they are
    the two parameters with the most values, where θ and then other numbers come first. Each
    combination of the remaining parameters has its own panel, up to a limit of 48. A scattered
    sample has no grid, so it is drawn as dots against each parameter instead.

    Cells that are large enough show their values. If the cells above 98% differ, the steps of the
    colour scale get smaller towards 100%, so that 99% and 99.5% have different colours. Cost has a
    log scale, on which zero is grey. If nothing is spent, there is no map of cost. On an axis, a
    `budget` of `none` comes last.

    Args:
        summary: A sweep's summary, with any number of rows. You can also give its results, its runs
            or the rows of `mesa.batch_run` (runs are averaged), or a dict of any of these.
        width: The width of a panel, in pixels.
        height: The height of a panel, in pixels. By default it depends on the number of rows of
            cells.
        among: A larger summary that sets the colour scales. Give the same one to several maps to
            make their colours comparable.
        x: The parameter on the horizontal axis.
        y: The parameter on the vertical axis.

    Returns:
        An Altair chart. Its subtitle names the conditions and replicates, as far as the data tell
        them. A data frame that was read from a file, or joined to another, no longer records its
        seed or that its sweep is unfinished. Use `load_results` to keep both.

    Example:
        >>> from ultimatum_abm import charts, sweep
        >>> plan = {"game": "dilemma", "temptation": "0 to 2 by 0.5", "sucker": "-1 to 1 by 0.5"}
        >>> results = sweep(plan | {"size": 20, "generations": 50}, replicates=3, progress=False)
        >>> charts.heat_maps(results).save("dilemmas.png")
    """
    table = drawable(summary)
    if table.is_sample and not (x or y):
        return against_each(table)
    grid = _Grid(table, table if among is None else drawable(among), x, y, None, width, height)
    if not grid.whole.spends:
        return grid.alone("fairness", columns=3)
    text = f"{title('fairness', table.word)} and cost"
    words = titled(text, grid.table, grid.remarks("fairness", "cost"), 2 * width + 220)
    maps = alt.hconcat(grid.map("fairness"), grid.map("cost"), spacing=30, title=words)
    return styled(maps.resolve_scale(color="independent"))


def heat_map(summary: Any, measure: str, column: str | None = None, width: int = 260) -> Any:
    """Fairness or cost alone. `column` names a parameter with a column for each value."""
    table = drawable(summary)
    return _Grid(table, table, None, None, column, width, None).alone(measure)


def panel_names(table: Summary, axes: list[str]) -> list[str]:
    """The parameters that need panels of their own: not those that an axis settles."""
    rest = [name for name in table.varied if name not in axes]
    return [n for n in rest if n == "scheme" or not any(table.follows(n, axis) for axis in axes)]


class _Grid:
    def __init__(
        self,
        table: Summary,
        whole: Summary,
        x: str | None,
        y: str | None,
        column: str | None,
        width: int,
        height: int | None,
    ) -> None:
        self.x, self.y = table.axes(x, y)
        self.baseline = None  # the one row with no investor, which is given in words
        if "scheme" in table.varied and "scheme" not in (self.x, self.y):
            unpaid = table.frame.scheme == "none"
            if unpaid.sum() == 1 and not table.conditions:
                self.baseline, table = table.frame.fairness[unpaid].iloc[0], table.only(~unpaid)
        self.table, self.whole, self.column, self.width = table, whole, column, width
        frame, axes = table.frame, [name for name in (self.x, self.y) if name]
        split = [name for name in panel_names(table, axes) if name != column]
        self.followers = [name for name in table.varied if name not in (*axes, *split, column)]
        if "target" in frame and "target" not in (*axes, *table.varied):
            split.append("target")  # the paper's maps always name it
        self.rows, self.tooltip = details(table)
        self.rows["panel"] = in_words(frame, split)
        self.rows["across"] = in_words(frame, [column] if column else [])
        for field, name in (("x", self.x), ("y", self.y)):
            ranks = {value: n for n, value in enumerate(table.values(name))} if name else {}
            self.rows[field] = cells(frame, name).fillna(BLANK) if name else ""
            self.rows[f"{field}_rank"] = [ranks.get(v, -1) for v in frame[name]] if name else 0
        self.panels = self.rows.groupby(["panel", "across"], sort=False)
        if self.panels.ngroups > MAX_PANELS:
            raise InputError(
                f"Maps over {listed(axes)} would need {self.panels.ngroups:,} panels for "
                f"{listed(n for n in split if n in table.varied)}; the limit is {MAX_PANELS}. "
                "Select some rows of the summary first, or choose other axes with x= and y=."
            )
        self.is_plane = (self.x, self.y) == ("temptation", "sucker")
        lines = self.panels.y.nunique().max()
        usual = width if self.is_plane else min(lines * _ROW, max(_TALLEST, lines))
        usual = max(usual, min(lines * 2 * _ROW, 4 * _ROW))
        self.step = (height or usual) / lines
        self.shadings = {
            "fairness": fairness_shading(frame.fairness, whole.frame.fairness, self.is_plane),
            "cost": cost_shading(frame.cost, whole.frame.cost),
        }
        self.own_axes = {
            field: (self.panels[field].nunique() < self.rows[field].nunique()).any()
            for field in "xy"
        }
        self.borders = self._borders() if self.is_plane and not any(self.own_axes.values()) else []

    def alone(self, measure: str, columns: int = 1) -> Any:
        """A map that is a whole figure, so it has a title and a subtitle."""
        beside = self.rows.across.nunique() if self.column else min(columns, self.panels.ngroups)
        lines = [*self.remarks(measure), self.shadings[measure].remark]
        text = title(measure, self.table.word)
        words = titled(text, self.table, lines, beside * self.width + 110)
        return styled(self.map(measure, columns).properties(title=words))

    def map(self, measure: str, columns: int = 1) -> Any:
        own = dict(self.own_axes)
        colour, shades, remark = self.shadings[measure]
        base = alt.Chart(width=self.width, height=alt.Step(self.step)).encode(
            self._position(alt.X, "x", self.x),
            self._position(alt.Y, "y", self.y),
            tooltip=self.tooltip,
        )
        snug = alt.RelativeBandSize(1.02)  # or viewers show seams between the cells
        look: dict[str, Any] = {"cursor": "pointer", "aria": False}
        drawn = [base.mark_rect(width=snug, height=snug, **look).encode(color=colour)]
        if self.step >= 14 and self.width / self.panels.x.nunique().max() >= _NUMBERED:
            numbers = base.mark_text(fontSize=10, color=alt.ExprRef("datum.ink"), **look)
            drawn.append(numbers.encode(text="number:N"))
        layers: Any = alt.layer(*drawn, *self.borders, data=inline(self.rows.join(shades)))
        head = alt.Header(labelOrient="top", labelAnchor="start", labelPadding=4, labelLimit=0)
        panel: dict[str, Any] = {"title": None, "sort": alt.EncodingSortField("row", "min")}
        if self.column:
            across = self.rows.across.unique().tolist()
            layers = layers.facet(
                row=alt.Row("panel:N", **panel),
                column=alt.Column("across:N", title=None, sort=across),
            )
        elif self.rows.panel.any():
            facet = alt.Facet("panel:N", **panel, header=head)
            layers = layers.facet(facet, columns=columns, spacing=14)
        else:
            own = {}
        layers = layers.resolve_scale(**{f: "independent" for f, apart in own.items() if apart})
        # A blank line keeps this title level with that of the map beside it.
        words = alt.Title(inert(title(measure, self.table.word)), subtitle=remark or " ", offset=8)
        return layers.properties(title=words)

    def _position(self, channel: Any, field: str, name: str | None) -> Any:
        if not name:
            return channel(f"{field}:O", axis=None)
        upwards = field == "y" and self.table.is_number(name)
        sort = alt.EncodingSortField(
            f"{field}_rank", "min", "descending" if upwards else "ascending"
        )
        look: dict[str, Any] = {"labelAngle": 0, "labelLimit": 0}
        if self.table.is_number(name):
            look |= {"labelOverlap": True, "labelSeparation": 6 if field == "x" else 2}
            look["ticks"] = len(self.table.values(name)) <= 30
        elif field == "x" and 7 * self.rows.x.str.len().max() * self.rows.x.nunique() > self.width:
            look["labelAngle"] = -35
        return channel(
            f"{field}:O", title=field_title(title(name)), sort=sort, axis=alt.Axis(**look)
        )

    def remarks(self, *measures: str) -> list[str]:
        """What a reader must know of these maps, apart from their colours."""
        table, lines = self.table, []
        if "fairness" in measures:
            lines += ["Fairness is the share of fair proposers."] * (table.word == "fairness")
            if table.has_errors:
                most = float(f"{100 * table.frame.fairness_se.max():.2g}")
                lines.append(f"The {table.word} has standard errors of up to {most:g} points.")
            lines += ["Nothing is spent."] * (not self.whole.spends)
            if self.baseline is not None:
                lines.append(f"With no investor: {self.baseline:.1%}.")
        for name in self.followers:
            axis = next(a for a in (self.x, self.y) if a and table.follows(name, a))
            lines.append(capitalised(f"{label(name)} changes with {label(axis)}."))
        return [" ".join(lines), *[_DILEMMAS] * (len(self.borders) == 2 and "fairness" in measures)]

    def _borders(self) -> list[Any]:
        """Lines at T = 1 and S = 0, which divide the plane into its four games."""
        once = alt.Chart().transform_aggregate(cells="count()")
        rules = []
        for name, border in (("temptation", 1), ("sucker", 0)):
            values = self.table.values(name)
            if values[0] < border < values[-1]:
                place = float(np.interp(border, values, range(len(values)))) + 0.5
                height = len(self.table.values("sucker")) * self.step
                if name == "temptation":
                    at = {"x": place / len(values) * self.width, "y": 0, "y2": height}
                else:
                    at = {"y": height - place * self.step, "x": 0, "x2": self.width}
                rule = once.mark_rule(color="#8A94A0", strokeDash=[4, 3], aria=False)
                rules.append(rule.encode(**{end: alt.value(pixel) for end, pixel in at.items()}))
        return rules
