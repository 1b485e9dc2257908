"""Investors written as one method, on the compiled engine."""

from functools import partial
from typing import Any

from ultimatum_abm import Investor, WholeRun

from .output import speeds, speeds_table
from .timing import against_plain_mesa, seconds_a_run


class Frontier(Investor):
    """its neighbours"""

    def payment(self, seen: Any) -> float:
        return 0.1 if seen.strategy == "HH" and seen.neighbours["LL"] >= 2 else 0


class Graded(Investor):
    """its neighbours and score, paying many amounts"""

    def payment(self, seen: Any) -> float:
        return max(0, 2.1 - seen.score) / (1 + seen.neighbours["HH"]) * (seen.strategy == "HH")


class Retiring(Investor):
    """generation, shares and spending, for isolated HH players"""

    def payment(self, seen: Any) -> float:
        if seen.strategy != "HH" or seen.neighbours["HH"] > 1:
            return 0
        return 0.3 * (seen.generation < 400 and seen.shares["LL"] > 0.001 and seen.spent < 10**4)


class Anxious(Investor):
    """all of that for everyone, with new amounts in each generation"""

    def payment(self, seen: Any) -> float:
        urgency = (1 - seen.shares["HH"]) / (1 + seen.spent / 10**4) + 0.1 / seen.generation
        return urgency * seen.neighbours["LL"] / 4 if seen.strategy == "HH" else 0


def main() -> None:
    seconds_a_run(WholeRun, {})  # compile
    speeds_table("Own investors", "it reads")
    ours = {
        str(investor.__doc__): partial(
            seconds_a_run, WholeRun, {"investor_class": investor, "engine": "compiled"}, 10
        )
        for investor in (Frontier, Graded, Retiring, Anxious)
    }
    speeds(against_plain_mesa({}, ours))
