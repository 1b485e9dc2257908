"""What a search returns, and how it is printed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from ...parameters import Parameters
from ...simulation.describing import command_line, investor_in_words, policy_in_brief
from ...text.parsing import written
from ...text.wording import counted
from ..analysis import POLICY
from ..results import mean_and_error

_CALLS_SHOWN = 3


class Estimate(NamedTuple):
    """A mean over runs, with its 95% confidence interval (from Student's t distribution).

    Attributes:
        mean: The mean.
        low: The lower end of the interval. It is never below 0.
        high: The upper end of the interval. For fairness it is never above 1.
    """

    mean: float
    low: float
    high: float

    @classmethod
    def of(cls, values: Sequence[float], most: float = math.inf) -> Self:
        from scipy.special import stdtrit

        mean, error = mean_and_error(values)
        if len(values) == 1:
            return cls(mean, 0.0, most)
        reach = float(stdtrit(len(values) - 1, 0.975)) * error
        return cls(mean, max(0.0, mean - reach), min(most, mean + reach))


@dataclass(frozen=True)
class Trial:
    """An investor that the search proposed, measured again on fresh seeds.

    Attributes:
        parameters: The investor and the conditions, as `Parameters`.
        search_fairness: Its mean fairness in the search.
        search_cost: Its mean cost in the search.
        fairness: An `Estimate` of its fairness, from the fresh seeds alone.
        cost: An `Estimate` of its cost, from the fresh seeds alone.
        share_met: The fraction of the runs on fresh seeds that reached the floor.
        runs: The number of runs on fresh seeds.
        confirmed: Whether the fresh seeds agree with the search that it reaches the floor.
        established: Whether it is confirmed, and the mean of all its runs is at least three
            standard errors above the floor. This is never true for a floor of 1.
    """

    parameters: Parameters
    search_fairness: float
    search_cost: float
    fairness: Estimate
    cost: Estimate
    share_met: float
    runs: int
    confirmed: bool
    established: bool = False


@dataclass(frozen=True)
class CloseCall:
    """An investor that is cheaper than the winner, and whose runs could not rule it out.

    Attributes:
        parameters: The investor and the conditions, as `Parameters`.
        fairness: An `Estimate` of its fairness, from all of its runs.
        cost: An `Estimate` of its cost, from all of its runs.
        runs: The number of those runs.
    """

    parameters: Parameters
    fairness: Estimate
    cost: Estimate
    runs: int


@dataclass(frozen=True)
class Optimum:
    """What `optimise` found. Print it to read the answer in words.

    Attributes:
        min_fairness: The floor that you asked for.
        winner: The `Trial` of the cheapest investor that fresh seeds confirmed, or `None` if there
            is no such investor.
        rejected: A `Trial` for each investor that the search proposed, but that fresh seeds did
            not confirm.
        fairest: The highest mean fairness of any investor that was tried.
        search_runs: The number of runs in the search.
        fresh_runs: The number of runs on fresh seeds.
        grid_runs: The number of runs that a sweep of the whole grid would need.
        close_calls: A `CloseCall` for each investor that is cheaper than the winner and may still
            reach the floor, with the cheapest first. If there is no winner, any investor that may
            reach the floor is listed.
        searched: The grid: a list of values for each parameter that was searched.
        refined: Whether `refine` was set.
        ruled_out: The number of investors that were shown to be below the floor. If there is a
            winner, only cheaper ones are counted.
    """

    min_fairness: float
    winner: Trial | None
    rejected: tuple[Trial, ...]
    fairest: float
    search_runs: int
    fresh_runs: int
    grid_runs: int
    close_calls: tuple[CloseCall, ...] = ()
    searched: dict[str, list[Any]] = field(default_factory=dict)
    refined: bool = False
    ruled_out: int = 0

    def __str__(self) -> str:
        return "\n".join(
            [
                *self._the_search(),
                *self._the_winner(),
                *self._what_is_established(),
                *self._the_doubts(),
            ]
        )

    @property
    def _floor(self) -> str:
        return f"{self.min_fairness * 100:g}%"

    def _others(self, count: int) -> str:
        return counted(count, "cheaper investor" if self.winner else "investor")

    def _the_search(self) -> Iterator[str]:
        grid = "; ".join(f"{name} {_span(values)}" for name, values in self.searched.items())
        grid = grid or "one investor, because no parameter was given a list or a range"
        yield f"Grid: {grid}. Having no investor is a candidate too."
        share = f"{self.search_runs / self.grid_runs:.0%} of the full grid's {self.grid_runs:,}"
        yield (
            f"Searched {'and refined ' * self.refined}with {self.search_runs:,} runs"
            f"{f', {share}' * (self.search_runs < self.grid_runs)}"
            f"{f'; checked with {self.fresh_runs:,} more' * bool(self.fresh_runs)}."
        )
        in_doubt = [call.parameters for call in self.close_calls]
        for trial in self.rejected:
            yield (
                f"Not confirmed: {self._brief(trial.parameters)} had {trial.search_fairness:.2%} "
                f"in the search, but {trial.fairness.mean:.2%} on fresh seeds."
                + " It was lucky."
                * (trial.parameters not in in_doubt)
            )

    def _the_winner(self) -> Iterator[str]:
        if not (winner := self.winner):
            verdict = "was shown to reach" if self.close_calls else "on the grid reaches"
            yield (
                f"None of the investors {verdict} {self._floor}. "
                f"The best in the search had {self.fairest:.2%}."
            )
            return
        given, fairness, cost = winner.parameters, winner.fairness, winner.cost
        label = given.word[0].upper() + given.word[1:]
        cheapest = "Cheapest" if winner.established and not self.close_calls else "Best found"
        yield f"{cheapest} for {self._floor} {given.word}: {self._brief(given)}"
        yield f"  {investor_in_words(given)}"
        yield f"On {winner.runs:,} fresh seeds, with 95% confidence intervals:"
        yield f"  {label}  {_percentages(fairness)}"
        yield f"  {'Cost':{len(label)}}  {cost.mean:,.1f} ({cost.low:,.1f} to {cost.high:,.1f})"
        yield f"  {winner.share_met:.0%} of the runs reached {self._floor}."
        yield f"Try it: {command_line(given, 1)}"

    def _what_is_established(self) -> Iterator[str]:
        if self.winner and self.winner.established:
            yield f"Established: its mean reaches {self._floor}, over all of its runs."
        if self.ruled_out:
            others = self._others(self.ruled_out)
            yield f"Established: {others} fell short of {self._floor} by more than chance explains."

    def _the_doubts(self) -> Iterator[str]:
        if self.winner and self.min_fairness == 1:
            yield "Not established: that no run ever falls short. No number of runs can show that."
        elif self.winner and not self.winner.established:
            yield f"Not established: that its mean reaches {self._floor}. Try more --replicates."
        if self.close_calls:
            others = self._others(len(self.close_calls))
            yield f"Not established: {others} may reach {self._floor}. Try more --replicates."
        for call in self.close_calls[:_CALLS_SHOWN]:
            yield (
                f"  {self._brief(call.parameters)}: {_percentages(call.fairness)} "
                f"in {call.runs:,} runs, at a cost of {call.cost.mean:,.1f}"
            )
        if more := self.close_calls[_CALLS_SHOWN:]:
            yield f"  and {len(more):,} more."
        if not self.winner or self.winner.cost.mean:
            yield f"Not searched: {self._what_lies_outside()}"

    def _what_lies_outside(self) -> str:
        if self.refined:
            return "values outside the grid, except near the best investors."
        theta = self.winner.parameters.theta if self.winner else math.nan
        if theta == min(self.searched.get("theta", [None])):
            return f"values outside the grid. Its lowest θ is {theta:g}; --refine looks below that."
        return "values outside the grid."

    def _brief(self, given: Parameters) -> str:
        """The investor in brief, with every searched value, even one that is a default."""
        brief = policy_in_brief(given)
        if given.scheme == "none" and not given.rules.investor:
            return brief
        shown = [*dict(given.own), *(given.departures() if given.rules.pays else POLICY)]
        others = [name for name in self.searched if name not in shown]
        return ", ".join([brief, *(f"{name} {written(getattr(given, name))}" for name in others)])


def _span(values: list[Any]) -> str:
    if len(values) > 4 and all(isinstance(value, int | float) for value in values):
        return f"{min(values):g} to {max(values):g} ({len(values)} values)"
    return ", ".join(map(written, values))


def _percentages(share: Estimate) -> str:
    if share.low == share.high:
        return f"{share.mean:.2%} (in every run)"
    return f"{share.mean:.2%} ({share.low:.2%} to {share.high:.2%})"
