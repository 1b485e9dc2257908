"""The arrays that each kernel works in. Both kinds answer the same five calls."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..game import Lattice
from ..network import Complete, Network
from ..simulation import randomness
from . import network_kernel, network_passes, torus_kernel, torus_passes, torus_tables
from .common import AMOUNT, LEDGER, STRATEGY, UNPAID, Settings, Table
from .draw_cache import NO_DRAWS, aligned, cached_draws

_CODES = bytes(torus_tables.CODES * 64)
_SPARE_ENTRIES = 2**16  # of a network's ledger, beyond two generations' worth
MostAllies = Callable[[int], int]  # by degree, at which a member of the target is still paid


class TorusBuffers:
    """About 11 bytes a cell, laid out as torus_kernel.py describes."""

    def __init__(self, network: Network) -> None:
        self.size = size = network.shape[0]
        self.first, self.span = _whole_blocks(size + 3), _whole_blocks(size * (size + 2))
        self.keys, inside = _layout(size, self.span)
        self.planes = aligned((torus_passes.PLANES, self.span + 2 * self.first))
        self.blocks = np.zeros((torus_passes.BLOCK_ROWS, len(inside)), np.uint64)
        self.blocks[torus_passes.INSIDE] = inside
        self.tables = np.zeros((torus_tables.BYTE_TABLES, torus_tables.CLASSES), np.uint8)
        self.scores = np.zeros((torus_tables.WHOLE_TABLES, torus_tables.WHOLE_WIDTH), np.int64)

    def read(self) -> Lattice:
        return self._view(torus_passes.CODE) >> np.uint8(6)

    def write(self, lattice: Lattice) -> None:
        codes = np.frombuffer(lattice.tobytes().translate(_CODES), np.uint8)
        self._view(torus_passes.CODE)[:] = codes.reshape(lattice.shape)

    def new_ledger(self, settings: Settings, most_allies: MostAllies) -> Table:
        self.planes[torus_passes.DICE] = 0  # a run without chance rolls none
        ledger = torus_tables.SITUATIONS.copy()
        if settings.own_investor:
            return ledger
        paid = self.tables[torus_tables.KINDS] = _paid_by_scheme(settings.targets, most_allies(4))
        ledger[:, AMOUNT][paid] = settings.theta
        return ledger

    def kernel(self, settings: tuple[Any, ...], seed: int, elapsed: int, more: int) -> Any:
        """The kernel and its first arguments."""
        cached = (
            cached_draws(self.size, self.keys, seed, settings, elapsed, more)
            if more > 1
            else NO_DRAWS
        )
        buffers = self.planes, self.blocks, self.keys, self.size, self.first
        return torus_kernel.advance, (buffers, self.tables, self.scores, cached)

    def last_games(self, ledger: Table) -> tuple[Any, ...]:
        """Situations (strategy, counts of neighbours, amount), and which is each player's."""
        classes = self._view(torus_passes.CLASS).astype(np.intp)
        return ledger[:, STRATEGY].astype(np.uint8), ledger[:, :4], ledger[:, AMOUNT], classes

    def _view(self, plane: int) -> NDArray[np.uint8]:
        return _square(self.planes[plane, self.first :], self.size)


class NetworkBuffers:
    """About 50 bytes a player, beside the network's 8 a link."""

    def __init__(self, network: Network) -> None:
        self.network, players = network, network.players
        self.complete = isinstance(network, Complete)
        self.strategies = np.zeros((network_passes.BYTE_ROWS, _whole_blocks(players)), np.uint8)
        self.numbers = np.zeros((network_passes.NUMBER_ROWS, players), np.int32)
        self.numbers[network_passes.DEGREE] = network.degrees
        self.scores = np.zeros(players, np.int64)
        self.keys = randomness.cell_keys(players)
        self.slots = nothing = np.zeros(1, np.int32)
        self.offsets = nothing if self.complete else network.offsets
        self.targets = nothing if self.complete or not network.links else network.targets
        self.offsets, self.targets = (np.require(a, np.int32, ["C", "W"]) for a in self._lists())

    def read(self) -> Lattice:
        return (
            self.strategies[network_passes.HELD, : self.network.players]
            .reshape(self.network.shape)
            .copy()
        )

    def write(self, lattice: Lattice) -> None:
        self.strategies[network_passes.HELD, : lattice.size] = lattice.ravel()
        self.around = np.ascontiguousarray(self.network.counts_around(lattice).T)

    def new_ledger(self, settings: Settings, most_allies: MostAllies) -> Table:
        if settings.own_investor:
            entries = 2 * self.network.players + _SPARE_ENTRIES
            self.slots = np.zeros(2 ** (entries.bit_length() + 1), np.int32)
            return np.zeros((entries, LEDGER), np.int64)
        by_degree = np.bincount(self.network.degrees)
        for degree in np.flatnonzero(by_degree).tolist():
            by_degree[degree] = most_allies(degree)
        self.numbers[network_passes.MOST_ALLIES] = by_degree[self.network.degrees]
        ledger = np.zeros((2, LEDGER), np.int64)
        ledger[:, AMOUNT] = UNPAID, settings.theta
        return ledger

    def kernel(self, settings: tuple[Any, ...], seed: int, elapsed: int, more: int) -> Any:
        state = self.strategies, self.around, self.scores, self.numbers, self.keys, self.slots
        return network_kernel.advance, ((*self._lists(), int(self.complete), *state),)

    def last_games(self, ledger: Table) -> tuple[Any, ...]:
        previous = self.strategies[network_passes.PLAYED, : self.network.players].copy()
        amounts = ledger[self.numbers[network_passes.ENTRY], AMOUNT]
        return previous, self.network.counts_around(previous), amounts, slice(None)

    def _lists(self) -> tuple[Any, Any]:
        return self.offsets, self.targets


@lru_cache(maxsize=2)
def _layout(size: int, span: int) -> tuple[NDArray[np.uint32], NDArray[np.uint64]]:
    """The cells' keys, and a bit for each cell that is not of the border."""
    keys, real = aligned((span,), np.uint32), np.zeros(span, np.bool_)
    _square(keys, size)[:] = randomness.cell_keys(size * size).reshape(size, size)
    _square(real, size)[:] = True
    return keys, np.packbits(real, bitorder="little").view(np.uint64)


@lru_cache(maxsize=128)
def _paid_by_scheme(targets: int, most_allies: int) -> NDArray[np.bool_]:
    """By class."""
    ledger, targeted = torus_tables.SITUATIONS, targets >> np.arange(4) & 1
    return (targeted[ledger[:, STRATEGY]] == 1) & (ledger[:, :4] @ targeted <= most_allies)


def _square(flat: NDArray[Any], size: int) -> NDArray[Any]:
    return flat[: size * (size + 2)].reshape(size, -1)[:, :size]


def _whole_blocks(cells: int) -> int:
    return -(-cells // 64) * 64
