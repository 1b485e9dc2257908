"""The outside investor (Cimpeanu, Perret and Han 2021, "Cost-Efficient Interference")."""

from collections.abc import Mapping, Sequence

from .agents import Player
from ultimatum_abm.game import TICKS, ticks
from ultimatum_abm.parameters import MARGIN
from ultimatum_abm.simulation.attributes import Setting
from ultimatum_abm.simulation.billing import Billing
from ultimatum_abm.simulation.run import Run
from ultimatum_abm.simulation.seen import Seen


class Investor(Billing):
    """Adds θ to the score of players in its target, where or when they are rare."""

    scheme = Setting()
    target = Setting()
    threshold = Setting()
    theta = Setting()
    budget = Setting()

    def __init__(self, model: Run) -> None:
        self.model = model
        self.spent_ticks = 0  # a whole number, so the cost never drifts
        model.give_own_parameters(self, "investor")

    def payment(self, seen: Seen) -> float:
        """What one player gets in this generation. Override it for an investor of your own."""
        return self.theta if self._deserves(seen) else 0

    def _deserves(self, seen: Seen) -> bool:
        if self.scheme == "none" or not self.targets(seen.strategy):
            return False
        if self.scheme == "population":
            return self.is_rare(round(self._in_target(seen.shares) * seen.players), seen.players)
        if self.scheme == "neighbourhood":
            return seen.degree > 0 and self.is_rare(self._in_target(seen.neighbours), seen.degree)
        return self.is_rare(seen.rank, seen.players)  # hubs: few have as many neighbours

    def targets(self, strategy: str) -> bool:
        return strategy in self.model.parameters.targets

    def is_rare(self, members: float, among: int) -> bool:
        return members / among <= self.model.parameters.threshold + MARGIN

    def invest(self, players: Sequence[Player]) -> None:
        """Pay the whole bill if the rest of the budget covers it, and otherwise nobody."""
        bill = self._bill(players)
        if self.budget is not None:
            left = max(0, ticks(self.budget) - self.spent_ticks)
            if sum(ticks(amount) for _, amount in bill) > left:
                return
        for player, amount in bill:
            self.pay(player, amount)

    def pay(self, player: Player, amount: float) -> None:
        player.score += amount
        player.paid = True
        self.spent_ticks += ticks(amount)

    @property
    def cost(self) -> float:
        """All that has been spent so far."""
        return self.spent_ticks / TICKS

    def _in_target(self, by_strategy: Mapping[str, float]) -> float:
        return sum(part for strategy, part in by_strategy.items() if self.targets(strategy))
