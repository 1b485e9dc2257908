"""The arrays that the network's kernel works in, seen from Python."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...game import Game, Lattice, ticks
from ...network import Complete, Network
from ...simulation import randomness
from ..accounts import AMOUNT, COLUMNS, UNPAID
from ..settings import WIDEST_LEAD, Settings, Table
from ..vectors import padded
from .by_units import MOST_UNITS
from .graph import (
    DEGREE,
    ENTRY,
    FIRST_LINK,
    HELD,
    MOST_ALLIES,
    NUMBER_ROWS,
    PLAYED,
    PLAYER,
    SMALL_ROWS,
)
from .kernel import advance
from .leaders import GROUPS

_SPARE_ENTRIES = 2**16  # of the payment table, beyond two generations' worth


class NetworkBuffers:
    """About 75 bytes a player, beside the network's 8 a link. It answers as `TorusBuffers` does."""

    def __init__(self, network: Network) -> None:
        self.network, players = network, network.players
        self.complete = isinstance(network, Complete)
        self.small = np.zeros((SMALL_ROWS, padded(players)), np.uint8)
        self.numbers = np.zeros((NUMBER_ROWS, players), np.int32)
        self.numbers[PLAYER] = np.arange(players)
        self.numbers[DEGREE] = network.degrees
        self.numbers[FIRST_LINK] = 0 if self.complete else network.offsets[:-1]
        self.scores = np.zeros(players, np.int64)
        self.leaders = np.zeros(GROUPS, np.int64)
        self.keys = randomness.cell_keys(players)
        self.slots = nothing = np.zeros(1, np.int32)
        lists = (nothing, nothing) if self.complete else (network.offsets, network.targets)
        self.offsets, self.targets = (np.require(each, np.int32, ["C", "W"]) for each in lists)

    def read(self) -> Lattice:
        return self.small[HELD, : self.network.players].reshape(self.network.shape).copy()

    def write(self, lattice: Lattice) -> None:
        self.small[HELD, : lattice.size] = lattice.ravel()
        self.around = np.ascontiguousarray(self.network.counts_around(lattice).T)

    def prepare(self, game: Game, settings: Settings, most_allies: Callable[[int], int]) -> Table:
        most = ticks(game.largest) * (int(self.network.degrees.max()) + 1) + settings.theta
        by_units = most < MOST_UNITS * settings.unit and not settings.immediate
        self.limits = np.zeros(2 * WIDEST_LEAD + 1 if by_units else 0, np.uint32)
        if settings.own_investor:
            entries = 2 * self.network.players + _SPARE_ENTRIES
            self.slots = np.zeros(2 ** (entries.bit_length() + 1), np.int32)
            return np.zeros((entries, COLUMNS), np.int64)
        by_degree = np.bincount(self.network.degrees)
        for degree in np.flatnonzero(by_degree).tolist():
            by_degree[degree] = most_allies(degree)
        self.numbers[MOST_ALLIES] = by_degree[self.network.degrees]
        payments = np.zeros((2, COLUMNS), np.int64)
        payments[:, AMOUNT] = UNPAID, settings.theta
        return payments

    def kernel(self, settings: Settings, seed: int, elapsed: int, more: int) -> tuple[Any, Any]:
        links = self.offsets, self.targets, int(self.complete), self.around
        players = self.small, self.numbers, self.scores, self.keys
        return advance, (*links, *players, self.slots, self.leaders, self.limits)

    def last_games(self, payments: Table) -> tuple[Any, ...]:
        played = self.small[PLAYED, : self.network.players].copy()
        # If nobody was billed, the entries may be those of an earlier investor's longer table.
        amounts = payments[:, AMOUNT].take(self.numbers[ENTRY], mode="clip")
        return played, self.network.counts_around(played), amounts, slice(None)
