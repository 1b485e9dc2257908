"""A challenge: reach a goal at the least cost, in a setting that no lesson has shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from math import floor
from typing import Any, NamedTuple

import pandas as pd

from ..charts.style import percent
from ..engines import model_for
from ..experiments.results import mean_and_error
from ..parameters import Parameters
from ..text.errors import InputError, quoted
from ..text.wording import amount
from ..user_classes.edits import current_edits
from .entries import Entry, entries_for

SEEDS = range(1, 21)  # the first is the run that the page shows


class Attempt(NamedTuple):
    parameters: Parameters
    values: dict[str, str]  # typed again, they score the same
    fairness: float
    cost: float
    points: int
    why: str

    @property
    def investor(self) -> str:
        given = self.parameters
        threshold = percent(given.threshold)
        return f"{given.scheme}, {given.target}, threshold {threshold}, θ {amount(given.theta)}"


@dataclass(frozen=True, eq=False)
class Challenge:
    key: str  # stored with a room's scores, so never changed
    title: str
    setting: str
    fixed: dict[str, Any]
    goal: float
    targets: tuple[str, ...]
    thresholds: dict[str, Sequence[float]]  # of the survey, for each scheme that may be chosen
    thetas: Sequence[float]  # of the survey
    cheapest: dict[str, Any]  # of the survey's investors that reach the goal; a test finds it again

    @property
    def word(self) -> str:
        return self.opening.word

    @property
    def brief(self) -> str:
        return (
            f"{self.setting} Reach {percent(self.goal)} {self.word} at the least cost, as the mean "
            f"of {len(SEEDS)} runs. Matching the reference's cost earns 100 points; twice it, 50."
        )

    @cached_property
    def opening(self) -> Parameters:
        return Parameters.read(self.fixed | {"scheme": "population", "threshold": 0.5})

    @cached_property
    def fields(self) -> tuple[Entry, ...]:
        return entries_for(tuple(self.thresholds), self.targets, self.opening.stage_game)

    def values_of(self, given: Parameters) -> dict[str, str]:
        return {field.name: field.shown(given) for field in self.fields}

    def read(self, values: Mapping[str, Any]) -> Parameters:
        """The run that a team's entry stands for."""
        for name in values.keys() - {field.name for field in self.fields}:
            free = ", ".join(field.label for field in self.fields)
            raise InputError(f"This challenge does not let you set {quoted(name)}, only: {free}.")
        chosen = {field.name: field.read(values.get(field.name)) for field in self.fields}
        return Parameters.read(self.fixed | chosen)

    def score(self, values: Mapping[str, Any]) -> Attempt:
        given = self.read(values)
        means = _means([given])[0]
        fairness, cost, to_beat = means["fairness"], means["cost"], self.reference().cost
        reached = f"{share_reached(fairness)} {self.word}"
        if fairness >= self.goal and not (cost and to_beat):  # as an edited model may
            points, why = 100, f"It reached {reached}, and it or the reference cost nothing."
        elif fairness >= self.goal:
            points = max(1, round(100 * to_beat / cost))
            why = f"It reached {reached} for {cost / to_beat:,.2f} times the reference's cost."
        elif cost:
            points, why = 0, f"No points: it reached {reached}, short of {percent(self.goal)}."
        else:
            cause = "its threshold was never met" if given.theta else "its payment is 0"
            points, why = 0, f"No points: it paid nobody, as {cause}, and left {reached}."
        return Attempt(given, self.values_of(given), fairness, cost, points, why + _rounding(given))

    def reference(self) -> Attempt:
        return _reference(self)

    def survey(self) -> pd.DataFrame | None:
        """A grid of investors, scored as entries are, as a sweep's summary. It takes seconds.

        There is none if the model has been edited, since the agents would take an hour.
        """
        return None if current_edits() else _survey(self).copy()


def share_reached(share: float) -> str:
    """Rounded down, so that a near miss never reads as the goal."""
    return f"{floor(round(share * 1000, 6)) / 10:.1f}%"


@cache
def _reference(challenge: Challenge) -> Attempt:
    given = Parameters.read(challenge.fixed | challenge.cheapest)
    means = _means([given])[0]
    why = "It is the cheapest on a coarse grid, so it can be beaten."
    return Attempt(given, challenge.values_of(given), means["fairness"], means["cost"], 100, why)


@cache
def _survey(challenge: Challenge) -> pd.DataFrame:
    grid = [
        Parameters.read(
            challenge.fixed
            | {"scheme": scheme, "target": target, "threshold": threshold, "theta": theta}
        )
        for scheme, thresholds in challenge.thresholds.items()
        for target, threshold, theta in product(challenge.targets, thresholds, challenge.thetas)
    ]
    return pd.DataFrame(
        given.as_dict() | means for given, means in zip(grid, _means(grid), strict=True)
    )


def _means(scenarios: Sequence[Parameters]) -> list[dict[str, float]]:
    """Seed by seed, since the runs of one seed share their network and their draws."""
    by_seed = [[_result(given, seed) for given in scenarios] for seed in SEEDS]
    rows = []
    for results in zip(*by_seed, strict=True):
        row: dict[str, float] = {"replicates": len(SEEDS)}
        for name in ("fairness", "cost"):
            row[name], row[f"{name}_se"] = mean_and_error([result[name] for result in results])
        rows.append(row)
    return rows


def _result(given: Parameters, seed: int) -> dict[str, float]:
    model = model_for(given, seed)
    model.run_model()
    return model.result()


def _rounding(given: Parameters) -> str:
    acting = given.same_run().threshold
    if not given.theta or acting == given.threshold:
        return ""
    return (
        f" With {given.degree_of_all} neighbours, a threshold of {percent(given.threshold)} "
        f"acts as {percent(acting)}."
    )
