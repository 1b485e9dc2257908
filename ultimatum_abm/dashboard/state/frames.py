"""One generation of a run, as the dashboard keeps it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...game import TICKS, Lattice, ticks
from ...network import Network
from ...parameters import Parameters
from ...user_classes.edits import current_edits


class Frame(NamedTuple):
    """The players after a generation, and the games that led to it; arrays have one dimension.

    Nothing has led to generation 0, so its frame looks ahead to the first games.
    """

    generation: int
    cells: NDArray[np.uint8]  # bits 0-1: strategy now; 2-3: as played; 4: paid
    parameters: Parameters
    network: Network
    own: NDArray[np.float32] | None  # scores and payments, kept if a user's rules made them

    @property
    def lattice(self) -> Lattice:
        return self.cells & np.uint8(3)

    @property
    def previous(self) -> Lattice:
        return self.cells >> np.uint8(2) & np.uint8(3)

    @property
    def paid(self) -> NDArray[np.bool_]:
        return self.cells >= 16

    @property
    def bytes(self) -> int:
        return self.cells.nbytes + (0 if self.own is None else self.own.nbytes)

    def shares(self) -> NDArray[np.float64]:
        return (
            np.bincount(self.lattice, minlength=len(self.parameters.strategies)) / self.cells.size
        )

    def games(self) -> NDArray[Any]:
        """How many each player plays."""
        return self.network.degrees + (self.parameters.self_play == "yes")

    def payments(self) -> NDArray[Any]:
        return self.parameters.theta * self.paid if self.own is None else self.own[1]

    def scores(self) -> NDArray[Any]:
        if self.own is not None:
            return self.own[0]
        given, previous = self.parameters, self.previous
        around, self_play = self.network.counts_around(previous), given.self_play == "yes"
        earned = given.stage_game.scores(previous, around, self_play, given.scores == "averaged")
        return (earned + ticks(given.theta) * self.paid) / TICKS

    def ties(self) -> NDArray[np.intp]:
        """The players whose equally best neighbours played differently, so that order decided."""
        given, network = self.parameters, self.network
        by_order = given.update == "deterministic" and given.schedule == "synchronous"
        if not by_order or given.rules.player or current_edits() or not network.links:
            return np.empty(0, np.intp)
        linked = np.flatnonzero(network.degrees)
        starts, scores = network.offsets[linked], self.scores()
        theirs = scores[network.targets]
        best = np.maximum.reduceat(theirs, starts)
        among_best = theirs == np.repeat(best, network.degrees[linked])
        kinds = np.bitwise_or.reduceat((1 << self.previous[network.targets]) * among_best, starts)
        return linked[(best > scores[linked]) & (np.bitwise_count(kinds) > 1)]
