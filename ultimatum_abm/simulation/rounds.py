"""The games of one generation, as `last_round` gives them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..game import Lattice


class _Round(NamedTuple):
    strategies: Lattice
    scores: NDArray[np.float64]
    paid: NDArray[np.bool_]


class Round(_Round):
    """The games of one generation. Each attribute is an array with the shape of `model.lattice`.

    It is also a tuple of the first three, so `strategies, scores, paid = model.last_round()` works.

    Attributes:
        strategies: What each player played, before the update, numbered as in `model.lattice`.
        scores: Each player's score, including any payment.
        paid: True for each player that the investor paid.
        payments: The amount that each player was paid, or 0.
    """

    payments: NDArray[np.float64]

    @classmethod
    def of(cls, shape: tuple[int, ...], *arrays: Any) -> "Round":
        *fields, payments = (np.reshape(array, shape) for array in arrays)
        games = cls(*fields)
        games.payments = payments
        return games
