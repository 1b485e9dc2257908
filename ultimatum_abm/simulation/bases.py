"""The bases of `Player` and `Investor`, with what a reader of their rules need not see."""

from collections.abc import Mapping
from typing import Any, Self

from ..game import ticks
from ..text.errors import InputError
from ..user_classes.sending import Extensible
from .schemes import watched_share
from .seen import Seen

STATIONARY = (
    "Every place holds one player for the whole run, so players cannot be added, moved or removed. "
    "Set a player's `strategy` or `neighbours`, or give a `network` without it."
)


class BasePlayer(metaclass=Extensible):
    """Keeps an agent in its place, and lets it be copied and sent to other processes."""

    model: Any
    p: Any = None
    q: Any = None

    def remove(self) -> None:
        raise InputError(STATIONARY)

    def __getstate__(self) -> dict[str, Any]:
        # The model saves the rest. Followed from neighbour to neighbour, it overflows the stack.
        return {"model": self.model}

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(vars(self))
        return twin


class BaseInvestor(metaclass=Extensible):
    """Applies the scheme to one situation, for the compiled engine, which has no players."""

    spent_ticks: int
    scheme: Any
    theta: Any
    budget: Any
    targets: Any
    is_rare: Any

    def affordable_payments(self) -> float:
        """How many payments of θ the rest of the budget covers."""
        if self.budget is None or self.theta == 0:
            return float("inf")
        return max(0, ticks(self.budget) - self.spent_ticks) // ticks(self.theta)

    def _deserves(self, seen: Seen) -> bool:
        if self.scheme == "none" or not self.targets(seen.strategy):
            return False
        # Only what the scheme needs is read, so that the answer can be kept for longer.
        members = allies = 0
        if self.scheme == "population":
            members = round(self._in_target(seen.shares) * seen.players)
        elif self.scheme == "neighbourhood":
            allies = round(self._in_target(seen.neighbours))
        situation = {"degree": seen.degree, "rank": seen.rank, "players": seen.players}
        count, among = watched_share(self.scheme, allies=allies, members=members, **situation)
        return among > 0 and self.is_rare(count, among)

    def _in_target(self, by_strategy: Mapping[str, float]) -> float:
        return sum(part for strategy, part in by_strategy.items() if self.targets(strategy))
