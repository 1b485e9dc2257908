"""Points between and below those tried, around the best investors so far."""

import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, pairwise
from typing import Any

from ...parameters import Parameters
from ...text.errors import InputError
from .evidence import Candidate

_FAMILIES = 4


def axes_of(searched: dict[str, list[Any]]) -> dict[str, float]:
    """The searched parameters that are numbers, each with the narrowest gap in its grid."""
    numbers = {name: sorted(filter(_is_number, values)) for name, values in searched.items()}
    return {
        name: min((high - low for low, high in pairwise(values)), default=math.inf)
        for name, values in numbers.items()
        if values
    }


def nearby(
    candidates: Sequence[Candidate], floor: float, axes: dict[str, float]
) -> list[Parameters]:
    """Untried scenarios halfway from each leader to its neighbours."""
    tried = {candidate.scenario.same_run() for candidate in candidates}
    found = []
    for leader in _leaders(candidates, floor, axes):
        family = [c.scenario for c in candidates if _differ_only_in(axes, leader, c.scenario)]
        steps = [
            {axis: value}
            for axis, gap in axes.items()
            for value in _halfway(getattr(leader, axis), _line(leader, family, axis), gap)
        ]
        # Two at once as well: a lower θ may pass only with a higher threshold.
        steps += [
            one | other for one, other in combinations(steps, 2) if one.keys() != other.keys()
        ]
        for step in steps:
            with suppress(InputError):  # past a parameter's own limits
                scenario = _in_whole_neighbours(leader.replace(**step))
                if scenario.same_run() not in tried:
                    tried.add(scenario.same_run())
                    found.append(scenario)
    return found


def _leaders(
    candidates: Sequence[Candidate], floor: float, axes: Collection[str]
) -> list[Parameters]:
    """The cheapest of each family (a scheme and a target), since any may gain most by refining."""
    reaching = [c for c in candidates if c.mean_fairness >= floor]
    leaders: list[Parameters] = []
    for candidate in sorted(reaching, key=lambda c: c.mean_cost):
        if candidate.mean_cost == 0 or len(leaders) == _FAMILIES:
            break
        if not any(_differ_only_in(axes, candidate.scenario, other) for other in leaders):
            leaders.append(candidate.scenario)
    return leaders


def _line(leader: Parameters, family: list[Parameters], axis: str) -> list[Any]:
    """The values tried along one axis through the leader; off the grid, those of its family."""
    line = [other for other in family if _differ_only_in([axis], leader, other)]
    return [getattr(other, axis) for other in (line if len(line) > 1 else family)]


def _halfway(value: Any, line: list[Any], gap: float) -> Iterator[float]:
    if not _is_number(value):
        return
    known = list(filter(_is_number, line))
    below = max((other for other in known if other < value), default=min(0, value))
    above = min((other for other in known if other > value), default=value)
    for other in sorted({below, above} - {value}):
        middle = (value + other) / 2
        yield math.floor(middle) if isinstance(value, int) else _rounded(middle, gap)


def _rounded(middle: float, gap: float) -> float:
    """To two digits, or to as many more as it takes to get between the grid's points."""
    scale = min(abs(middle), 2.5 * gap)
    return round(middle, 1 - math.floor(math.log10(scale))) if scale else middle


def _in_whole_neighbours(scenario: Parameters) -> Parameters:
    """A threshold of 0.12 of four neighbours is better written 0."""
    same = scenario.same_run()
    if scenario.scheme == same.scheme == "neighbourhood" and same.threshold != scenario.threshold:
        return scenario.replace(threshold=same.threshold)
    return scenario


def _differ_only_in(names: Collection[str], one: Parameters, other: Parameters) -> bool:
    return one.rules == other.rules and all(
        getattr(one, name) == getattr(other, name) for name in one.names if name not in names
    )


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
