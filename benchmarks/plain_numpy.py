"""The model as one would first write it in NumPy."""

from typing import Any

import mesa
import numpy as np
from numpy.typing import NDArray

from ultimatum_abm.game import payoff_matrix

PAYOFFS = payoff_matrix()


def neighbours(values: NDArray[Any]) -> NDArray[Any]:
    return np.stack([np.roll(values, *move) for move in ((1, 0), (1, 1), (-1, 1), (-1, 0))])


class NumpyModel(mesa.Model):
    """Takes what `PlainModel` takes."""

    def __init__(self, rng: Any = None, **rules: Any) -> None:
        super().__init__(rng=rules.pop("seed"))
        self.__dict__.update(rules)
        self.lattice = self.rng.integers(4, size=(self.size, self.size))
        self.cost = 0.0
        shares = {"shares": lambda m: np.bincount(m.lattice.ravel(), minlength=4) / m.size**2}
        self.datacollector = mesa.DataCollector({**shares, "cost": "cost"})
        self.datacollector.collect(self)

    def step(self) -> None:
        own, around, shape = self.lattice, neighbours(self.lattice), self.lattice.shape
        share = (around == 0).mean(axis=0) if self.scheme == "neighbourhood" else (own == 0).mean()
        paid = (own == 0) & (share <= self.threshold)
        score = PAYOFFS[own, around].sum(axis=0) + self.theta * paid
        self.cost += self.theta * paid.sum()

        scores, fermi = neighbours(score), self.update == "fermi"
        pick = (self.rng.integers(4, size=shape) if fermi else scores.argmax(axis=0))[None]
        lead = np.take_along_axis(scores, pick, 0)[0] - score
        copies = self.rng.random(shape) < 1 / (1 + np.exp(-lead / 0.1)) if fermi else lead > 0
        self.lattice = np.where(copies, np.take_along_axis(around, pick, 0)[0], own)
        mutants = self.rng.random(shape) < self.mutation_rate
        self.lattice[mutants] = self.rng.integers(4, size=mutants.sum())
        self.datacollector.collect(self)
        self.running = self.steps < self.generations
