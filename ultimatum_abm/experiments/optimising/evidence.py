"""What an investor's runs show: which side of the floor it is on, and how cheap it could be.

A few runs can agree by luck, so they are judged by how much the runs of other investors vary.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple, Self

from ...parameters import Parameters
from ..results import mean_and_error

_MARGIN = 3  # standard errors, before a side of the floor counts as known
_RUNS_BORROWED = 20  # the usual spread weighs as much as this many of an investor's own runs
_NEAREST = 8  # the investors nearest the floor, whose runs tell the usual spread


class Spread(NamedTuple):
    """How much single runs vary."""

    fairness: float  # variance ÷ (mean × (1 − mean)): 1 if runs end at all or nothing
    cost: float  # variance ÷ mean²


_LEAST_SPREAD = Spread(0.01, 0.0025)


@dataclass(eq=False)
class Candidate:
    """An investor, and the results of its runs so far."""

    scenario: Parameters
    fairness: list[float] = field(default_factory=list)
    cost: list[float] = field(default_factory=list)
    mean_fairness: float = math.nan
    mean_cost: float = math.nan
    spread: Spread = Spread(0, 0)  # noqa: RUF009 (a tuple)
    rejected: bool = False  # by fresh seeds

    @property
    def runs(self) -> int:
        return len(self.cost)

    def add(self, fairness: Iterable[float], cost: Iterable[float]) -> None:
        self.fairness += fairness
        self.cost += cost
        self.mean_fairness = share = mean_and_error(self.fairness)[0]
        self.mean_cost = mean_and_error(self.cost)[0]
        self.spread = Spread(
            _variance(self.fairness, share) / (share * (1 - share) or 1),
            _variance(self.cost, self.mean_cost) / (self.mean_cost**2 or 1),
        )


class Judge(NamedTuple):
    """Weighs a candidate's runs against the floor."""

    floor: float
    replicates: int  # the fewest runs with which an investor can pass
    usual: Spread

    @classmethod
    def of(cls, candidates: Sequence[Candidate], floor: float, replicates: int) -> Self:
        """A judge that takes the usual spread from the `candidates` that have enough runs."""
        near = nearest([c for c in candidates if c.runs >= replicates], floor)
        by_measure = zip(_LEAST_SPREAD, *(c.spread for c in near), strict=True)
        usual = (max(least, fmean(seen)) for least, *seen in by_measure)
        return cls(floor, replicates, Spread(*usual))

    def passes(self, candidate: Candidate) -> bool:
        """Whether its runs show that its true mean reaches the floor."""
        return candidate.runs >= self.replicates and self.lead(candidate) >= _MARGIN

    def fails(self, candidate: Candidate) -> bool:
        """Whether its runs show that its true mean is under the floor."""
        return self.lead(candidate) <= -_MARGIN

    def least_cost(self, candidate: Candidate) -> float:
        """The lowest mean cost that it could yet turn out to have."""
        error = math.sqrt(self._spread(candidate).cost / candidate.runs)
        return candidate.mean_cost / (1 + _MARGIN * error)

    def lead(self, candidate: Candidate) -> float:
        """How many standard errors its mean is above the floor.

        This is a quasi-binomial test. Unlike a t test, it knows that a share has two ends.
        """
        mean = candidate.mean_fairness
        sign = 1 if mean >= self.floor else -1
        if self.floor in (0, 1):
            return sign * math.inf
        sides = (mean, self.floor), (1 - mean, 1 - self.floor)
        deviance = 2 * candidate.runs * sum(a * math.log(a / b) for a, b in sides if a > 0)
        return sign * math.sqrt(max(0, deviance) / self._spread(candidate).fairness)

    def _spread(self, candidate: Candidate) -> Spread:
        """The candidate's spread; if that is below the usual one, a weighted mean of the two."""
        weight = _RUNS_BORROWED / (_RUNS_BORROWED + candidate.runs - 1)
        pairs = zip(candidate.spread, self.usual, strict=True)
        return Spread(*(own + weight * max(0, usual - own) for own, usual in pairs))


def nearest(candidates: Iterable[Candidate], floor: float) -> list[Candidate]:
    """The few `candidates` whose mean fairness is nearest the `floor`."""
    return sorted(candidates, key=lambda c: abs(c.mean_fairness - floor))[:_NEAREST]


def _variance(values: list[float], mean: float) -> float:
    return sum([(value - mean) ** 2 for value in values]) / len(values)
