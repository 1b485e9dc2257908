"""Charts of runs over time."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import pandas as pd

from ..experiments.analysis import Summary
from .captions import flagged, replication, titled
from .data import inert, inline
from .histories import Trajectory, read_histories, thinned
from .style import INK, PAID, SERIES, strategy_colour, styled, title
from .wording import field_title, heading

BANDS = "Bands are ± one standard error."
_SHARE_AXIS = alt.Axis(format="%", values=[0, 0.25, 0.5, 0.75, 1])
_X = alt.X(
    "generation:Q",
    title="Generation",
    scale=alt.Scale(nice=False),
    axis=alt.Axis(tickCount=5, tickMinStep=1, format=",d"),
)
_THEORY = (alt.StrokeDashValue([6, 4]), alt.StrokeWidthValue(1.5))
_SHARE: dict[str, Any] = {"scale": alt.Scale(domain=[0, 1], clamp=True), "axis": _SHARE_AXIS}


def time_series(histories: Any, *, theory: pd.DataFrame | None = None) -> Any:
    """Draw each strategy's share over time, beside the cost so far.

    If nothing is spent, there is no panel for the cost. A history may have any number of rows.

    Args:
        histories: A model or its `history()`. A dict or a list of these gives a row of panels for
            each. You can also give the results of a sweep with `history_every`, or their
            `histories`. Each scenario, up to a limit of 24, then has a row that shows its mean
            with a band of one standard error.
        theory: A history to draw with dashed lines in every row, such as the result of
            `theory.well_mixed`.

    Returns:
        An Altair chart. For a model or a sweep, its subtitle names the conditions and the runs. A
        `history()` does not record its parameters, so give the model itself if you want them named.

    Example:
        >>> from ultimatum_abm import CompiledModel, charts, theory
        >>> model = CompiledModel(size=20, generations=50, seed=1)
        >>> model.run_model()
        >>> charts.time_series(model, theory=theory.well_mixed(generations=50)).save("shares.png")
    """
    trajectories = read_histories(histories)
    expected = [] if theory is None else list(read_histories(theory).values())
    spends = any("cost" in each.frame and each.frame.cost.any() for each in trajectories.values())
    captions = {name: _caption(trajectory) for name, trajectory in trajectories.items()}
    first, *others = captions.values()
    shared = [line for line in first if all(line in other for other in others)]
    width = 800 if spends else 600
    rows = []
    for name, trajectory in trajectories.items():
        colour = strategy_colour(trajectory.strategies)
        data = _long({s: (trajectory, s) for s in trajectory.strategies}, "strategy")
        shares = _lines(data, colour, title="Share", **_SHARE)
        for other in expected:
            data = _long({s: (other, s) for s in other.strategies}, "strategy")
            shares += _lines(data, colour, *_THEORY, title="Share", **_SHARE)
        panels = [shares if spends else shares.properties(width=520)]
        if spends and "cost" in trajectory.frame:
            panels.append(
                _cost(_long({"": (trajectory, "cost")}, "strategy"), alt.ColorValue(PAID))
            )
        below = [line for line in captions[name] if line not in shared]
        below += ["Dashed: the well-mixed theory."] * bool(expected)
        words = heading(name, [" ".join(below)], width) if name or below else ""
        rows.append(alt.hconcat(*panels, title=words))
    chart = alt.vconcat(*rows)
    unfinished = any(trajectory.origin.unfinished for trajectory in trajectories.values())
    if shared or unfinished:
        chart = chart.properties(title=heading(flagged("Over time", unfinished), shared, width))
    if len({trajectory.strategies for trajectory in trajectories.values()}) > 1:
        chart = chart.resolve_scale(color="independent")
    return styled(chart)


def compared(histories: Mapping[str, pd.DataFrame], table: Summary) -> Any:
    """The goal's share and the cost of the table's few scenarios, a colour each."""
    trajectories = read_histories(histories)
    names = inert(list(trajectories))
    unpaid = (table.frame.scheme == "none").tolist()
    colours = SERIES[: len(trajectories)]
    if sum(unpaid) == 1:
        colours.insert(unpaid.index(True), INK)
    look: dict[str, Any] = {"symbolType": "stroke", "symbolSize": 500, "symbolStrokeWidth": 3}
    legend = alt.Legend(title=None, orient="bottom", direction="vertical", symbolOpacity=1, **look)
    key = legend if len(trajectories) > 1 else None
    colour = alt.Color(
        "name:N", scale=alt.Scale(domain=names, range=colours[: len(names)]), legend=key
    )
    # With no investor, a line is dashed and on top: an investor who pays nothing would hide it.
    dashes = [[6, 3] if dashed and not all(unpaid) else [1, 0] for dashed in unpaid]
    dash = alt.StrokeDash("name:N", scale=alt.Scale(domain=names, range=dashes), legend=key)
    order = sorted(trajectories, key=dict(zip(trajectories, unpaid, strict=True)).__getitem__)
    goal, cost = (
        _long({name: (trajectories[name], measure) for name in order}, "name")
        for measure in ("fairness", "cost")
    )
    panels = [
        _lines(goal, colour, dash, title=field_title(title("fairness", table.word)), **_SHARE)
    ]
    panels += [_cost(cost, colour, dash)] if cost.value.any() else []
    words = titled("Over time", table, [], 450 * len(panels), BANDS)
    panels = [panel.properties(width=400, height=240) for panel in panels]
    return styled(alt.hconcat(*panels, title=words))


def _caption(trajectory: Trajectory) -> list[str]:
    seed = trajectory.origin.seed
    means = replication([trajectory.runs], seed) if trajectory.runs > 1 or seed is not None else ""
    lines = [trajectory.setting, f"{means} {BANDS}" if trajectory.runs > 1 else means]
    return list(filter(None, [*lines, trajectory.origin.unfinished]))


def _long(lines: dict[str, tuple[Trajectory, str]], field: str) -> pd.DataFrame:
    """A row for each point of each named line."""
    parts = []
    for name, (trajectory, column) in lines.items():
        frame = trajectory.frame
        part = pd.DataFrame({"generation": frame.generation, "value": frame[column]})
        if column in trajectory.errors:
            error = trajectory.errors[column].fillna(0)
            part = part.assign(low=(part.value - error).clip(lower=0), high=part.value + error)
        parts.append(thinned(part).round(6).assign(**{field: name}))
    return pd.concat(parts)


def _cost(rows: pd.DataFrame, colour: Any, *dash: Any) -> Any:
    scale = alt.Scale(zero=True) if rows.value.any() else alt.Scale(domain=[0, 1])
    axis = alt.Axis(tickCount=4, format=",~r")
    return _lines(rows, colour, *dash, title="Cost so far", scale=scale, axis=axis)


def _lines(rows: pd.DataFrame, colour: Any, *dash: Any, **y: Any) -> Any:
    base = alt.Chart(inline(rows)).encode(_X, colour)
    line = base.mark_line(point=rows.generation.nunique() == 1, aria=False)
    layers = [line.encode(alt.Y("value:Q", **y), *dash)]
    if "low" in rows:
        band = base.mark_area(opacity=0.2, aria=False)
        layers.insert(0, band.encode(alt.Y("low:Q", **y), alt.Y2("high")))
    return alt.layer(*layers, width=340, height=150)
