"""Where to draw the players of a network: near their neighbours, none hidden, hubs large."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..network import Network
from .players import placed_names

MOST_LINKS_DRAWN = 30_000  # more would only make a grey disc
_IN_A_ROW = ("ring", "small_world", "complete")
_MOST_ON_A_CIRCLE = 100
_MOST_PLACED_EXACTLY = 200
_PIVOTS = 24
_LETTERS = 0.028  # their height in a name, as a part of the picture; also in stage.css
_FILLED = 0.42  # the part of the disc that the dots cover

Points = NDArray[np.float64]


@lru_cache(maxsize=16)
def layout(network: Network) -> NDArray[np.float32]:
    """A row of x, y and radius for each player, within the unit square."""
    count = network.players
    # A dot's area follows its degree, within bounds that keep every dot visible.
    areas = np.clip(network.degrees / max(1.0, network.degrees.mean()), 0.4, 60)
    radii = np.sqrt(areas / areas.sum() * (_FILLED if count > _MOST_PLACED_EXACTLY else 0.17))
    if count < 3 or (network.labels is None and network.name in _IN_A_ROW):
        points, room = _coiled(count)
        radii = np.sqrt(areas / areas.max()) * min(room, 0.12)
    elif count <= _MOST_PLACED_EXACTLY:
        points = _separated(_by_distance(network), radii)
    else:
        points = _separated(_spread(_by_pivots(network), areas), radii)
    low, high = (points.T - radii).min(axis=1), (points.T + radii).max(axis=1)
    scale = 0.98 / (high - low).max()
    centred = (points - (low + high) / 2) * scale + 0.5
    return np.column_stack([centred, radii * scale]).astype(np.float32)


def links_drawn(network: Network) -> NDArray[np.int32]:
    return network.pairs() if network.links <= MOST_LINKS_DRAWN else np.empty((0, 2), np.int32)


def names_drawn(network: Network) -> list[tuple[float, float, str]]:
    """The place and the text of each name for which there is room."""
    return placed_names(network, layout(network), _LETTERS)


def _coiled(count: int) -> tuple[Points, float]:
    """In order on a circle, or on a spiral if they are many; and the radius that each has."""
    if count <= _MOST_ON_A_CIRCLE:
        return _polar(np.ones(count), 2 * np.pi * np.arange(count) / count), 2.6 / count
    step = np.sqrt(np.pi * 0.96 / (1.5 * count))  # the turns lie one and a half steps apart
    reach = np.sqrt(np.linspace(0.04, 1, count))
    return _polar(reach, 2 * np.pi * reach / (1.5 * step)), 0.48 * step


def _polar(reach: Any, angle: Any) -> Points:
    return np.column_stack([reach * np.cos(angle), reach * np.sin(angle)])


def _hops(network: Network, sources: Any) -> Points:
    """The distance from each source to each player. With no path, it is the longest plus one."""
    from scipy.sparse import csgraph, csr_array

    shape = network.players, network.players
    graph = csr_array((np.ones(len(network.targets)), network.targets, network.offsets), shape)
    hops = csgraph.dijkstra(graph, unweighted=True, indices=sources)
    return np.minimum(hops, hops[np.isfinite(hops)].max() + 1)


def _by_pivots(network: Network) -> Points:
    """Pivot multidimensional scaling (Brandes and Pich, 2007)."""
    rng = np.random.default_rng(0)
    pivots = rng.choice(network.players, min(_PIVOTS, network.players), replace=False)
    squares = _hops(network, pivots).T ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    points = np.linalg.svd(centred, full_matrices=False)[0][:, :2]
    return points + rng.normal(0, 0.02 * points.std(), points.shape)  # separates equal points


def _by_distance(network: Network) -> Points:
    """Stress majorisation (Gansner, Koren and North, 2005): distances in proportion to hops."""
    hops = _hops(network, np.arange(network.players))
    weights = np.divide(1, hops**2, where=hops > 0, out=np.zeros_like(hops))
    solver = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, 1e-9, hermitian=True)
    points = _by_pivots(network)
    for _ in range(60):
        pulls = weights * hops / (np.linalg.norm(points[:, None] - points, axis=2) + 1e-9)
        np.fill_diagonal(pulls, 0)
        points = solver @ (pulls.sum(axis=1)[:, None] * points - pulls @ points)
    return points / np.linalg.norm(points, axis=1).max()


def _spread(points: Points, areas: Points) -> Points:
    """Evenly over the unit disc, keeping the order of distances from the centre and of angles."""
    points = points - np.median(points, axis=0)
    outwards = np.argsort(np.linalg.norm(points, axis=1))
    reach, angle = np.empty(len(points)), np.arctan2(points[:, 1], points[:, 0])
    reach[outwards] = np.sqrt(_middles(areas[outwards]))
    band = (reach * 6).astype(int)
    for members in (np.flatnonzero(band == number) for number in np.unique(band)):
        around = members[np.argsort(angle[members])]
        angle[around] = np.pi * (2 * _middles(areas[around]) - 1)
    return _polar(reach, angle)


def _middles(sizes: Points) -> Points:
    """The middle of each size, when they are laid end to end from 0 to 1."""
    return (sizes.cumsum() - sizes / 2) / sizes.sum()


def _separated(points: Points, radii: Points) -> Points:
    """Push overlapping dots apart. The smaller of two moves further."""
    from scipy.spatial import KDTree

    radii = radii * 1.15
    small = np.quantile(radii, 0.9)
    large = np.flatnonzero(radii > small)
    for _ in range(12):
        tree = KDTree(points)
        near = tree.query_ball_point(points[large], 2.2 * radii[large])
        around = [np.repeat(large, [len(n) for n in near]), np.concatenate([[], *near]).astype(int)]
        pairs = np.vstack(
            [tree.query_pairs(2.4 * small, output_type="ndarray"), np.transpose(around)]
        )
        codes = np.unique(pairs.min(axis=1) * len(points) + pairs.max(axis=1))
        one, other = np.divmod(codes, len(points))
        yields = radii[other] ** 2 / (radii[one] ** 2 + radii[other] ** 2)
        for _ in range(4):
            gaps = points[one] - points[other]
            lengths = np.hypot(*gaps.T) + 1e-12
            pushes = np.maximum(radii[one] + radii[other] - lengths, 0) / lengths
            for axis, push in enumerate(gaps.T * pushes):
                points[:, axis] += np.bincount(one, push * yields, len(points))
                points[:, axis] -= np.bincount(other, push * (1 - yields), len(points))
    return points
