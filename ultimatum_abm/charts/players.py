"""Pictures of who plays what, on a torus or a network."""

import base64
import io
import math
from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from PIL import Image, ImageColor

from ..game import STRATEGIES
from ..network import Network
from ..text.errors import InputError, note, quoted
from .data import inline
from .histories import by_title
from .style import GREY, colours, strategy_colour, styled
from .wording import heading

MOST_LINKED = 400  # players whose links can be told apart
MOST_DOTS = 10_000
_MOST_NAMED = 40
_ACROSS, _LETTERS = 1000, 9  # pixels


def lattices(named: Any, side: int = 200, *, model: Any = None) -> Any:
    """Draw each player in the colour of its strategy, for one model or for several side by side.

    A lattice is drawn as a grid of squares. A network of up to 400 players and 4,000 links is drawn
    with its links. A larger one, of up to 10,000 players, is drawn as dots with no links; the hubs
    are large and in the middle. Above that, each player is a square, in order of degree.

    Args:
        named: A model, or its `lattice` array. For several pictures, give a dict from titles to
            models or arrays, or a list of them.
        side: The width and height of each picture, in pixels.
        model: The model that the arrays come from. An array does not record its game or network,
            so without this it is drawn as a lattice of the Ultimatum Game.

    Returns:
        An Altair chart, with a legend of the strategies.

    Example:
        >>> from ultimatum_abm import CompiledModel, charts
        >>> model = CompiledModel(size=20, generations=50, seed=1)
        >>> start = model.lattice
        >>> model.run_model()
        >>> charts.lattices({"start": start, "end": model}, model=model).save("lattices.png")
    """
    if isinstance(named, list) and named and isinstance(named[0], list):
        named = np.array(named)
    panels, games, guessed = [], set(), []
    for name, given in by_title(named).items():
        source = given if hasattr(given, "lattice") else model
        strategies = STRATEGIES if source is None else source.parameters.strategies
        cells = _cells(name, getattr(given, "lattice", given), strategies)
        guessed += [int(cells.max())] if source is None else []
        colour = strategy_colour(strategies, "Ultimatum Game" if source is None else None)
        if cells.ndim == 2:
            chart, words = _picture(cells, strategies, colour, side), ""
        elif source is None or source.interaction_graph.players != len(cells):
            raise InputError(
                "To draw a network, give the model that has these players, with model=."
            )
        else:
            chart, words = _network(cells, source.interaction_graph, strategies, colour, side)
        panels.append(chart.properties(width=side, height=side, title=heading(name, [words], side)))
        games.add(strategies)
    if not panels:
        raise InputError("There is no lattice to draw.")
    if max(guessed, default=0) == 1:
        note("The two strategies are drawn as HH and HL. For another game, give model=.")
    chart = alt.concat(*panels, columns=max(1, _ACROSS // (side + 20)))
    return styled(chart.resolve_scale(color="independent" if len(games) > 1 else "shared"))


def _cells(name: str, given: Any, strategies: tuple[str, ...]) -> np.ndarray:
    cells = np.asarray(given)
    if cells.dtype.kind in "UO" and np.isin(cells, strategies).all():
        cells = (cells[..., None] == np.array(strategies)).argmax(axis=-1)
    numbers = cells.dtype.kind in "iufb" and np.isin(cells, range(len(strategies))).all()
    if cells.ndim not in (1, 2) or not cells.size or not numbers:
        raise InputError(
            f"{quoted(name) if name else 'This'} is neither a model nor a lattice. "
            f"A lattice is an array of the numbers 0 to {len(strategies) - 1}, "
            f"for {', '.join(strategies)}."
        )
    return cells.astype(np.uint8)


def _picture(cells: np.ndarray, strategies: tuple[str, ...], colour: Any, side: int) -> Any:
    """One embedded image, since a mark for each of a million cells could not be drawn."""
    picture = Image.fromarray(cells)
    palette = [*colours(strategies).values(), "white"]
    picture.putpalette([part for each in palette for part in ImageColor.getrgb(each)])
    zoom = math.ceil(3 * side / max(cells.shape))  # some viewers blur what they enlarge
    picture = picture.resize(
        (picture.width * zoom, picture.height * zoom), Image.Resampling.NEAREST
    )
    picture.save(file := io.BytesIO(), "PNG")
    url = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
    image = alt.Chart(inline(pd.DataFrame({"url": [url]}))).mark_image(
        width=side, height=side, x=side / 2, y=side / 2, aria=False
    )
    key = alt.Chart(inline(pd.DataFrame({"strategy": []}))).mark_square(opacity=1).encode(colour)
    return image.encode(url="url:N") + key


def _network(
    cells: np.ndarray, network: Network, strategies: tuple[str, ...], colour: Any, side: int
) -> tuple[Any, str]:
    count, degrees = network.players, np.asarray(network.degrees)
    by_degree = np.argsort(-degrees.astype(np.int64), kind="stable")
    if count > MOST_DOTS:
        length = math.ceil(math.sqrt(count))
        tiles = np.pad(cells[by_degree], (0, length**2 - count), constant_values=len(strategies))
        picture = _picture(tiles.reshape(length, length), strategies, colour, side)
        return picture, "Hubs first; links not drawn."
    linked = count <= MOST_LINKED and network.links <= 10 * MOST_LINKED
    places = _by_links(network) if linked else _sunflower(degrees, by_degree)
    names = [str(network.name_of(player)) for player in range(count)]
    rows = pd.DataFrame(places.round(4), columns=["x", "y"]).assign(
        player=names, neighbours=degrees, strategy=np.array(strategies)[cells]
    )
    weights = np.maximum(degrees, 1)
    rows["area"] = (weights / weights.sum() * side**2 * (0.1 if linked else 0.6)).clip(max=side * 2)
    fixed = alt.Scale(domain=[-1.08, 1.08], nice=False)
    x, y = alt.X("x:Q", scale=fixed, axis=None), alt.Y("y:Q", scale=fixed, axis=None)
    dots = alt.Chart(inline(rows.round(4))).mark_circle(opacity=1, aria=False)
    tooltip = ["player:N", "strategy:N", "neighbours:Q"]
    dots = dots.encode(x, y, colour, alt.Size("area:Q", scale=None), tooltip=tooltip)
    if named := _names(network, rows, side):
        dots += named.encode(x, y)
    if not linked:
        return dots, "Hubs in the middle; links not drawn."
    ends = places[network.pairs()].reshape(-1, 4).round(4)
    links = alt.Chart(inline(pd.DataFrame(ends, columns=["x", "y", "x2", "y2"])))
    return links.mark_rule(color=GREY, aria=False).encode(x, y, x2="x2:Q", y2="y2:Q") + dots, ""


def _names(network: Network, rows: pd.DataFrame, side: int) -> Any:
    """A layer of the names that have room, or None."""
    radii = np.sqrt(rows["area"]) / 2 / side
    dots = np.column_stack([0.5 + rows["x"] / 2.16, 0.5 - rows["y"] / 2.16, radii])
    if not (shown := placed_names(network, dots, _LETTERS / side)):
        return None
    placed = pd.DataFrame(shown, columns=["x", "y", "name"])
    placed = placed.assign(x=(placed["x"] - 0.5) * 2.16, y=(0.5 - placed["y"]) * 2.16)
    text = alt.Chart(inline(placed.round(4))).encode(text="name:N")
    style: dict[str, Any] = {"fontSize": _LETTERS, "baseline": "middle", "aria": False}
    return text.mark_text(
        stroke="white", strokeWidth=2.5, strokeJoin="round", **style
    ) + text.mark_text(**style)


def placed_names(network: Network, dots: np.ndarray, size: float) -> list[tuple[float, float, str]]:
    """The middle and the text of each name that has room under its dot or on it, hubs first.

    `dots` has x, y and radius in the unit square, with y going down. `size` is a letter's height.
    """
    shown: list[tuple[float, float, str]] = []
    for player in np.argsort(-network.degrees, kind="stable")[:_MOST_NAMED].tolist():
        name = network.name_of(player)
        if not isinstance(name, str) or name.isdigit():
            continue
        text = name if len(name) <= 18 else f"{name[:17]}…"
        x, y, radius = dots[player].tolist()
        half = 0.3 * size * len(text)
        x, under = min(max(x, half), 1 - half), y + radius + 0.6 * size
        gaps = np.maximum(abs(dots[:, :2] - (x, under)) - (half, size / 2), 0)
        if under < 1 - size / 2 and (np.hypot(*gaps.T) > 0.7 * dots[:, 2]).all():
            y = under
        elif radius < 0.9 * size:  # the name would hide its own dot, or seem to be another's
            continue
        if all(abs(x - a) > half + 0.3 * size * len(t) or abs(y - b) > size for a, b, t in shown):
            shown.append((round(x, 4), round(y, 4), text))
    return shown


def _by_links(network: Network) -> np.ndarray:
    if network.name in ("ring", "small_world", "complete"):
        turns = np.linspace(0, 2 * np.pi, network.players, endpoint=False)
        return np.column_stack([np.sin(turns), np.cos(turns)])
    import networkx as nx

    graph = nx.empty_graph(network.players)
    graph.add_edges_from(network.pairs().tolist())
    return np.array(list(nx.spring_layout(graph, seed=0).values()))


def _sunflower(degrees: np.ndarray, order: np.ndarray) -> np.ndarray:
    """A disc filled from the middle, in which each player has room in proportion to its degree."""
    room = np.maximum(degrees[order], 1)
    radii = np.sqrt((room.cumsum() - room / 2) / room.sum())
    turns = np.arange(len(order)) * np.pi * (3 - np.sqrt(5))
    places = np.empty((len(order), 2))
    places[order] = np.column_stack([radii * np.sin(turns), radii * np.cos(turns)])
    return places
