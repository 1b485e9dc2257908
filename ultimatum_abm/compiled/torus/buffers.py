"""The arrays that the lattice's kernel works in, seen from Python."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...game import Game, Lattice
from ...network import Network
from ...simulation import randomness
from ..accounts import AMOUNT, STRATEGY
from ..settings import Plane, Settings, Table, Words
from ..vectors import WIDEST, padded
from . import tables
from .draw_cache import aligned, cached_draws
from .draws import IMITATES
from .kernel import advance
from .planes import CHOICE, PLANES


class TorusBuffers:
    """About 13 bytes a cell, laid out as planes.py describes."""

    def __init__(self, network: Network) -> None:
        self.size = size = network.shape[0]
        self.first = padded(size + 3) + WIDEST  # each margin has a row and a vector
        self.inside, self.keys = _layout(size)
        self.planes = aligned((PLANES, len(self.inside) + 2 * self.first))
        self.latest = np.zeros(1, np.int64)
        self.doubts = np.zeros(len(self.inside) // 64, np.uint64)
        self.small = np.zeros((tables.SMALL_ROWS, tables.CLASSES), np.uint8)
        self.large = np.zeros((tables.LARGE_ROWS, tables.LARGE_WIDTH), np.int64)

    def read(self) -> Lattice:
        """A copy of the strategies."""
        return self._view(self.latest[0]).copy()

    def write(self, lattice: Lattice) -> None:
        """Replace the strategies."""
        self._view(self.latest[0])[:] = lattice

    def prepare(self, game: Game, settings: Settings, most_allies: Callable[[int], int]) -> Table:
        """Get ready for new settings, and return a payment table.

        `most_allies(degree)` is the most neighbours in the target that a chosen player can have.
        """
        if settings.has_no_chance:  # nothing will be drawn
            self.planes[CHOICE, : len(self.inside)] = self.inside & IMITATES
        terms = tables.terms(game, bool(settings.self_play), settings.unit)
        self.small[tables.FIRST_TERMS : tables.TERMS + 1, :16] = terms
        payments = tables.SITUATIONS.copy()
        if not settings.own_investor:
            self.small[tables.SCHEME, :16], chosen = tables.scheme(settings.targets, most_allies(4))
            payments[chosen, AMOUNT] = settings.theta
        return payments

    def kernel(self, settings: Settings, seed: int, elapsed: int, more: int) -> tuple[Any, Any]:
        """The kernel and its first argument, for `more` generations after `elapsed`."""
        grid = self.planes, self.latest, self.inside, self.keys, self.doubts, self.size, self.first
        cached = cached_draws(self.size, self.keys, seed, settings, elapsed, more)
        return advance, (grid, (self.small, self.large), cached)

    def last_games(self, payments: Table) -> tuple[Any, ...]:
        """Situations (strategy, counts of neighbours, amount), and which was each player's."""
        played = self._view(1 - self.latest[0])
        weights = np.pad(tables.WEIGHTS[played], 1, "wrap")
        around = weights[:-2, 1:-1] + weights[1:-1, :-2] + weights[1:-1, 2:] + weights[2:, 1:-1]
        classes = (played << 6 | around).astype(np.intp)
        return payments[:, STRATEGY].astype(np.uint8), payments[:, :4], payments[:, AMOUNT], classes

    def _view(self, plane: int) -> Plane:
        return _square(self.planes[plane, self.first :], self.size)


@lru_cache(maxsize=2)
def _layout(size: int) -> tuple[Plane, Words]:
    """`Grid.inside` and `Grid.keys`."""
    cells = padded(size * (size + 2))
    inside, in_order = aligned((cells,)), np.zeros(cells, np.uint32)
    _square(inside, size)[:] = 255
    _square(in_order, size)[:] = randomness.cell_keys(size * size).reshape(size, size)
    keys = aligned((4, cells // 4), np.uint32)
    keys[:] = in_order.reshape(-1, 4).T
    return inside, keys


def _square(flat: NDArray[Any], size: int) -> NDArray[Any]:
    return flat[: size * (size + 2)].reshape(size, -1)[:, :size]
