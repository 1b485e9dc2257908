"""A challenge: reach a goal at the least cost, in a setting that no lesson has shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from functools import cache, cached_property
from itertools import product
from math import floor
from typing import Any, NamedTuple, Self

import pandas as pd

from ..charts.style import percent
from ..engines import model_for
from ..experiments.results import mean_and_error
from ..parameters import Parameters
from ..text.errors import InputError, quoted
from ..text.wording import amount
from ..user_classes.edits import current_edits, unknown_to_browsers
from .entries import INVESTOR, Entry, entries_for

SEEDS = range(1, 21)  # the first is the run that the student watches
ABOUT_REFERENCE = "It was chosen from only a few investors, so a cheaper one may exist."
ABOUT_THRESHOLD = {  # for each scheme that a challenge can offer
    "population": "If you watch the population, you pay only while your target's share of all "
    "players is at most the threshold.",
    "neighbourhood": "If you watch each neighbourhood, you pay a player only while your target's "
    "share of its neighbours is at most the threshold.",
    "hubs": "If you watch the hubs, you pay only the players with the most neighbours. The "
    "threshold is their share of all players.",
}


class Attempt(NamedTuple):
    parameters: Parameters
    values: dict[str, str]  # as a team would type them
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
    key: str  # stored with a room's scores
    title: str
    setting: str
    notes: str  # for the teacher
    fixed: dict[str, Any]
    reach: float  # the goal's share that an investor must reach
    targets: tuple[str, ...]
    thresholds: Mapping[str, Sequence[float]]  # of the grid, for each scheme that may be chosen
    thetas: Sequence[float]  # of the grid
    cheapest: dict[str, Any] = dataclass_field(default_factory=dict)  # the reference's settings

    @property
    def word(self) -> str:
        return self.opening.word

    @property
    def rules(self) -> str:
        return (
            f"Reach {percent(self.reach)} {self.word} at the least cost. Your result is the mean "
            f"of {len(SEEDS)} runs. You earn 100 points for matching the cost of our reference "
            "investor, and 50 for spending twice as much."
        )

    @property
    def about_threshold(self) -> dict[str, str]:
        """What the threshold means, under each scheme that may be chosen."""
        return {scheme: ABOUT_THRESHOLD[scheme] for scheme in self.thresholds}

    @property
    def brief(self) -> str:
        parts = self.setting, self.rules, " ".join(self.about_threshold.values())
        return "\n\n".join(parts).strip()

    @cached_property
    def opening(self) -> Parameters:
        scheme = next(iter(self.thresholds))
        return Parameters.read(self.fixed | {"scheme": scheme, "threshold": 0.5})

    @property
    def grid(self) -> list[dict[str, Any]]:
        """The investors among which the reference is looked for."""
        return [
            {"scheme": scheme, "target": target, "threshold": threshold, "theta": theta}
            for scheme, thresholds in self.thresholds.items()
            for target, threshold, theta in product(self.targets, thresholds, self.thetas)
        ]

    @cached_property
    def fields(self) -> tuple[Entry, ...]:
        return entries_for(tuple(self.thresholds), self.targets, self.opening.stage_game)

    def values_of(self, given: Parameters) -> dict[str, str]:
        return {field.name: field.shown(given) for field in self.fields}

    def read(self, values: Mapping[str, Any]) -> Parameters:
        """The parameters of the run that a team's entry describes."""
        for name in values.keys() - {field.name for field in self.fields}:
            free = ", ".join(field.label for field in self.fields)
            raise InputError(
                f"This challenge does not let you set {quoted(name)}. You can set: {free}."
            )
        chosen = {field.name: field.read(values.get(field.name)) for field in self.fields}
        return Parameters.read(self.fixed | chosen)

    def score(self, values: Mapping[str, Any]) -> Attempt:
        given = self.read(values)
        means = _means([given])[0]
        fairness, cost, to_beat = means["fairness"], means["cost"], self.reference().cost
        reached = f"{share_reached(fairness)} {self.word}"
        if fairness >= self.reach and not (cost and to_beat):  # possible with an edited model
            points, why = 100, f"It reached {reached}, and it or the reference cost nothing."
        elif fairness >= self.reach:
            points = max(1, round(100 * to_beat / cost))
            why = f"It reached {reached} for {cost / to_beat:,.2f} times the reference's cost."
        elif cost:
            points, why = 0, f"No points: it reached {reached}, but needs {percent(self.reach)}."
        else:
            cause = "its threshold was never met" if given.theta else "its payment is 0"
            points, why = 0, f"No points: it paid nobody, because {cause}. It reached {reached}."
        return Attempt(given, self.values_of(given), fairness, cost, points, why + _rounding(given))

    def with_reference(self, given: Parameters) -> Self:
        """A copy whose reference is the investor of these parameters."""
        return replace(self, cheapest={name: getattr(given, name) for name in INVESTOR})

    def with_sound_reference(self) -> Self:
        """A copy whose reference reaches the goal: its own, or else the cheapest on its grid."""
        aim = f"{percent(self.reach)} {self.word}"
        if unknown_to_browsers():  # then Python would not score as the browser does
            if self.cheapest:
                return self
            raise InputError(
                "reference is missing. It cannot be found automatically while the model files "
                "are edited, so give it in the course file."
            )
        if _means([Parameters.read(self.fixed)])[0]["fairness"] >= self.reach:
            raise InputError(
                f"reach: the players reach {aim} with no investor. Raise reach, or make the "
                "run harder."
            )
        if self.cheapest:
            if (reached := self.reference().fairness) < self.reach:
                raise InputError(
                    f"reference: it reaches only {share_reached(reached)}, but needs {aim}. "
                    "Give another reference, or lower reach."
                )
            return self
        survey = _survey(self)
        if (best := survey.fairness.max()) < self.reach:
            raise InputError(
                f"reach: no investor on the grid reaches {aim}. The best reaches "
                f"{share_reached(best)}. Lower reach, or give other thetas or targets."
            )
        return replace(
            self, cheapest=self.grid[survey.cost[survey.fairness >= self.reach].idxmin()]
        )

    def reference(self) -> Attempt:
        return _reference(self)

    def survey(self) -> pd.DataFrame | None:
        """The results of every investor on the grid, as a sweep's summary. It takes seconds.

        It is None if the model has been edited, since the agent engine would take an hour.
        """
        return None if current_edits() else _survey(self).copy()


def share_reached(share: float) -> str:
    """Rounded down, so that a near miss never reads as the goal."""
    return f"{floor(round(share * 1000, 6)) / 10:.1f}%"


@cache
def _reference(challenge: Challenge) -> Attempt:
    given = Parameters.read(challenge.fixed | challenge.cheapest)
    means = _means([given])[0]
    outcome = means["fairness"], means["cost"], 100, ABOUT_REFERENCE
    return Attempt(given, challenge.values_of(given), *outcome)


@cache
def _survey(challenge: Challenge) -> pd.DataFrame:
    grid = [Parameters.read(challenge.fixed | investor) for investor in challenge.grid]
    return pd.DataFrame(
        given.as_dict() | means for given, means in zip(grid, _means(grid), strict=True)
    )


def _means(scenarios: Sequence[Parameters]) -> list[dict[str, float]]:
    """Seed by seed, since the runs of one seed share their network and random numbers."""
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
