"""The arrays that each kernel works in. Both kinds answer the same five calls."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...game import Lattice
from ...network import Complete, Network
from ...simulation import randomness
from ..accounts import AMOUNT, COLUMNS, UNPAID
from ..settings import Settings, Table
from . import kernel, passes

_SPARE_ENTRIES = 2**16  # of a network's payments, beyond two generations' worth
MostAllies = Callable[[int], int]  # by degree, at which a member of the target is still paid


class NetworkBuffers:
    """About 50 bytes a player, beside the network's 8 a link."""

    def __init__(self, network: Network) -> None:
        self.network, players = network, network.players
        self.complete = isinstance(network, Complete)
        self.strategies = np.zeros((passes.BYTE_ROWS, _whole_blocks(players)), np.uint8)
        self.numbers = np.zeros((passes.NUMBER_ROWS, players), np.int32)
        self.numbers[passes.DEGREE] = network.degrees
        self.scores = np.zeros(players, np.int64)
        self.keys = randomness.cell_keys(players)
        self.slots = nothing = np.zeros(1, np.int32)
        self.offsets = nothing if self.complete else network.offsets
        self.targets = nothing if self.complete or not network.links else network.targets
        self.offsets, self.targets = (np.require(a, np.int32, ["C", "W"]) for a in self._lists())

    def read(self) -> Lattice:
        return (
            self.strategies[passes.HELD, : self.network.players].reshape(self.network.shape).copy()
        )

    def write(self, lattice: Lattice) -> None:
        self.strategies[passes.HELD, : lattice.size] = lattice.ravel()
        self.around = np.ascontiguousarray(self.network.counts_around(lattice).T)

    def prepare(self, game: Any, settings: Settings, most_allies: MostAllies) -> Table:
        if settings.own_investor:
            entries = 2 * self.network.players + _SPARE_ENTRIES
            self.slots = np.zeros(2 ** (entries.bit_length() + 1), np.int32)
            return np.zeros((entries, COLUMNS), np.int64)
        by_degree = np.bincount(self.network.degrees)
        for degree in np.flatnonzero(by_degree).tolist():
            by_degree[degree] = most_allies(degree)
        self.numbers[passes.MOST_ALLIES] = by_degree[self.network.degrees]
        payments = np.zeros((2, COLUMNS), np.int64)
        payments[:, AMOUNT] = UNPAID, settings.theta
        return payments

    def kernel(self, settings: tuple[Any, ...], seed: int, elapsed: int, more: int) -> Any:
        state = self.strategies, self.around, self.scores, self.numbers, self.keys, self.slots
        return kernel.advance, (*self._lists(), int(self.complete), *state)

    def last_games(self, payments: Table) -> tuple[Any, ...]:
        previous = self.strategies[passes.PLAYED, : self.network.players].copy()
        amounts = payments[self.numbers[passes.ENTRY], AMOUNT]
        return previous, self.network.counts_around(previous), amounts, slice(None)

    def _lists(self) -> tuple[Any, Any]:
        return self.offsets, self.targets


def _whole_blocks(cells: int) -> int:
    return -(-cells // 64) * 64
