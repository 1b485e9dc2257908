"""The class's own Ultimatum Game: everyone meets everyone else, in both roles."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from statistics import fmean
from typing import Any

from ..game import payoff

PRIZE = 100
Pair = tuple[int, int]  # the offer and the least accepted offer, in points
BINS = [*(f"{low}–{low + 9}" for low in range(0, 90, 10)), "90–100"]


def pairs_of(answers: Iterable[Sequence[int]]) -> tuple[Pair, ...]:
    """Stored `answers` in one order, so that equal classes share their results."""
    return tuple(sorted((p, q) for p, q in answers))


@lru_cache(maxsize=8)
def earnings(pairs: tuple[Pair, ...]) -> dict[Pair, float]:
    """The mean points a game of each strategy. Nobody plays themselves, so one alone earns none."""
    if len(pairs) < 2:
        return {}
    holders = Counter(pairs)
    shares = {pair: (pair[0] / PRIZE, pair[1] / PRIZE) for pair in holders}

    def total(own: Pair) -> float:
        return sum(
            (count - (other == own)) * payoff(*shares[own], *shares[other])
            for other, count in holders.items()
        )

    return {pair: round(PRIZE * total(pair) / (len(pairs) - 1), 9) for pair in holders}


@lru_cache(maxsize=8)
def distribution(pairs: tuple[Pair, ...]) -> dict[str, Any]:
    offers, demands = [p for p, _ in pairs], [q for _, q in pairs]
    found: dict[str, Any] = {"bins": BINS, "offers": _binned(offers), "demands": _binned(demands)}
    if len(pairs) > 1:
        accepting = [sum(q <= offer for q in demands) for offer in range(PRIZE + 1)]
        deals = sum(accepting[p] - (q <= p) for p, q in pairs)
        refused = 1 - deals / (len(pairs) * (len(pairs) - 1))
        best = max(range(PRIZE + 1), key=lambda offer: (PRIZE - offer) * accepting[offer])
        found["summary"] = (
            f"The mean offer is {fmean(offers):.1f}, and the mean least accepted offer "
            f"{fmean(demands):.1f}. Responders refused {refused:.0%} of offers. "
            f"An offer of {best} earns a proposer the most in this class."
        )
    return found


def _binned(points: Sequence[int]) -> list[int]:
    counts = Counter(min(point // 10, len(BINS) - 1) for point in points)
    return [counts[place] for place in range(len(BINS))]
