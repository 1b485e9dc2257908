"""Runs of the population scheme that turn out to be one run, and so are made once.

Every threshold between the target's highest share when it was paid and its lowest when it was not
makes the same decisions. If it was never paid, θ makes no difference either.
"""

from collections import defaultdict
from typing import Any

from ..parameters import MARGIN
from ..user_classes.records import STOCK


class SharedRuns:
    """The runs made so far in one chunk of jobs, which later jobs may share."""

    def __init__(self) -> None:
        self._made: dict[Any, list[tuple[float, float, Any]]] = defaultdict(list)

    def find(self, job: Any) -> Any:
        if family := _family(job):
            for theta in (None, job.scenario.theta):
                for paid, unpaid, found in self._made.get((family, theta), ()):
                    if paid <= job.scenario.threshold + MARGIN < unpaid:
                        return found
        return None

    def add(self, job: Any, model: Any, found: Any) -> None:
        if family := _family(job):
            paid, unpaid = model._shares_at_decisions()
            self._made[family, job.scenario.theta if paid else None].append((paid, unpaid, found))


def _family(job: Any) -> tuple[Any, ...] | None:
    given = job.scenario
    if given.scheme != "population" or given.budget is not None:
        return None
    if given.rules != STOCK or job.engine == "agents":
        return None
    rest = (value for name, value in vars(given).items() if name not in ("threshold", "theta"))
    return job.seed, job.history_every, *rest
