"""The games of one generation, as `last_round` gives them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..game import Lattice


class _Round(NamedTuple):
    strategies: Lattice  # as they were played, before the update
    scores: NDArray[np.float64]  # payments included
    paid: NDArray[np.bool_]


class Round(_Round):
    """The games of the latest generation, each array shaped like `lattice`."""

    payments: NDArray[np.float64]

    @classmethod
    def of(cls, shape: tuple[int, ...], *arrays: Any) -> "Round":
        *fields, payments = (np.reshape(array, shape) for array in arrays)
        games = cls(*fields)
        games.payments = payments
        return games
