"""The outside investor (Cimpeanu, Perret and Han 2021, "Cost-Efficient Interference")."""

from bisect import bisect_left
from collections.abc import Sequence

from .agents import Player
from .game import TICKS, ticks
from .parameters import MARGIN
from .simulation.attributes import Setting
from .simulation.bases import BaseInvestor
from .simulation.run import Run
from .simulation.seen import Seen, Survey, pays_theta


class Investor(BaseInvestor):
    """Adds θ to the score of players in its target, where or when they are rare.

    In each generation the model calls `invest`. That has `choose` apply the scheme, asks `payment`
    what each player gets, and hands it out with `pay`.
    """

    # Each of these reads and writes the model's parameter of the same name.
    scheme = Setting()  # "none", "population", "neighbourhood" or "hubs"
    target = Setting()  # the strategies that can be paid, such as "HH+LH"
    threshold = Setting()  # the target is rare while its share is at most this
    theta = Setting()  # θ, one payment
    budget = Setting()  # the most to spend in a run, or None
    # For a new parameter, add a line such as `bonus: float = 0.3`. It gets a flag and a control.

    def __init__(self, model: Run) -> None:
        self.model = model
        self.spent_ticks = 0  # money is counted in whole ticks, so that the cost never drifts
        model.give_own_parameters(self, "investor")  # those that a subclass declares

    def invest(self, players: Sequence[Player]) -> None:
        """Pay the whole bill if the rest of the budget covers it, and otherwise nobody."""
        bill = self._bill(players)
        if self.budget is not None:
            left = max(0, ticks(self.budget) - self.spent_ticks)
            if sum(ticks(amount) for _, amount in bill) > left:
                return
        for player, amount in bill:
            self.pay(player, amount)

    def _bill(self, players: Sequence[Player]) -> list[tuple[Player, float]]:
        if pays_theta(self):  # a short cut, which ends when you edit this file or `payment`
            chosen, theta = list(self.choose(players)), self.theta
            return [(player, theta) for player in chosen]
        survey = Survey(self, players, chosen_by=self.choose)
        bill = []
        for player, seen in survey:
            amount = survey.ask(self.payment, seen)  # calls `payment`, and checks its answer
            if amount is not None:
                bill.append((player, amount))
        return bill

    def payment(self, seen: Seen) -> float:
        """What one player gets in this generation. Override it for an investor of your own.

        Args:
            seen: That player's situation. It has `chosen` (whether the scheme chose the player),
                `strategy`, `score`, `neighbours` (a count by strategy), `degree`, `rank`,
                `players`, `generation`, `shares` and `spent`.

        Returns:
            The amount, or 0 to pay nothing.
        """
        return self.theta if seen.chosen else 0

    def choose(self, players: Sequence[Player]) -> list[Player]:
        """The three schemes: those of `players` who deserve a payment in this generation.

        If you add a scheme, add its name to the field `scheme` in parameters.py too.
        """
        if self.scheme == "none":
            return []
        members = [player for player in players if self.targets(player.strategy)]

        if self.scheme == "population":  # all of the target, while it is rare among all players
            return members if self.is_rare(len(members), len(players)) else []

        if self.scheme == "hubs":  # a member, if few players have at least as many neighbours
            degrees = sorted(len(player.neighbours) for player in players)
            rank = {degree: len(degrees) - bisect_left(degrees, degree) for degree in set(degrees)}
            return [hub for hub in members if self.is_rare(rank[len(hub.neighbours)], len(players))]

        # "neighbourhood": a member, if the target is rare around it
        return [player for player in members if self.is_isolated(player)]

    def targets(self, strategy: str) -> bool:
        """Whether a player of this strategy can be paid."""
        return strategy in self.model.parameters.targets

    def is_isolated(self, player: Player) -> bool:
        """Whether the target is rare among the neighbours of `player`."""
        allies, degree = 0, len(player.neighbours)
        for other in player.neighbours:
            if self.targets(other.strategy):
                allies += 1
        return degree > 0 and self.is_rare(allies, degree)

    def is_rare(self, members: float, among: int) -> bool:
        """Whether `members` out of `among` is at most the threshold, give or take rounding."""
        return members / among <= self.model.parameters.threshold + MARGIN

    def pay(self, player: Player, amount: float) -> None:
        """Add `amount` to the score of `player`, and to the cost."""
        player.score += amount
        player.paid = True
        self.spent_ticks += ticks(amount)

    @property
    def cost(self) -> float:
        """All that has been spent so far."""
        return self.spent_ticks / TICKS
