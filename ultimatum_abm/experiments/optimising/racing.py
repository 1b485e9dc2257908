"""Spending runs on the investors that could still win."""

import math
from collections.abc import Callable

from .evidence import Candidate, Judge, nearest

_CONTENDERS_A_ROUND = 8
_LARGE_SAVING = 1.15  # one investor costs this many times as much as another
# The most runs of a close call, and of one that may save a lot, as multiples of the replicates.
_MOST_RUNS, MOST_RUNS_FOR_A_SAVING = 16, 128

Batch = list[tuple[Candidate, int]]  # who gets how many more runs
Measure = Callable[[Batch], None]


def screen(candidates: list[Candidate], floor: float, replicates: int, measure: Measure) -> None:
    """Run all twice, and those nearest the floor in full, to learn how much runs vary."""
    measure([(candidate, 2) for candidate in candidates])
    measure([(c, replicates - c.runs) for c in nearest(candidates, floor)])


def race(
    candidates: list[Candidate], floor: float, replicates: int, allowance: int, measure: Measure
) -> None:
    """Double the runs of the cheapest investors in doubt, until none is left.

    Args:
        candidates: All the investors, after `screen`.
        floor: The mean fairness to reach.
        replicates: Each investor in doubt gets this many runs before a close call gets more.
        allowance: The most runs to spend on close calls.
        measure: Makes the runs of a batch.
    """
    while in_doubt := _in_doubt(candidates, Judge.of(candidates, floor, replicates)):
        batch = [(c, min(c.runs, replicates - c.runs)) for c in in_doubt if c.runs < replicates]
        batch = batch[:_CONTENDERS_A_ROUND]
        if not batch:
            # Those with the fewest runs go first, so that none takes the whole allowance.
            fewest = min(candidate.runs for candidate in in_doubt)
            equals = [candidate for candidate in in_doubt if candidate.runs == fewest]
            batch = [(c, fewest) for c in equals[: min(_CONTENDERS_A_ROUND, allowance // fewest)]]
            allowance -= fewest * len(batch)
        if not batch:
            return
        measure(batch)


def _in_doubt(candidates: list[Candidate], judge: Judge) -> list[Candidate]:
    """Those that more runs might show to be the winner, cheapest first."""
    left = [c for c in candidates if not c.rejected]
    passing = set(filter(judge.passes, left))
    to_beat = min((candidate.mean_cost for candidate in passing), default=math.inf)

    def is_in_doubt(candidate: Candidate) -> bool:
        least_cost = judge.least_cost(candidate)
        if least_cost >= to_beat or judge.fails(candidate):
            return False
        saves = least_cost * _LARGE_SAVING < to_beat
        if candidate in passing and not saves:  # its cost is known well enough
            return False
        most = MOST_RUNS_FOR_A_SAVING if saves and judge.lead(candidate) > -1 else _MOST_RUNS
        return candidate.runs < most * judge.replicates

    return sorted(filter(is_in_doubt, left), key=judge.least_cost)
