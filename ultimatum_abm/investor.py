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

    In each generation the model calls `invest`. That applies the scheme with `choose`, asks
    `payment` what each player gets, and hands it out with `pay`. To change a rule, override its
    method and give your class to the model as `investor_class`.

    Example:
        >>> from ultimatum_abm import Investor, UltimatumModel
        >>> class Early(Investor):
        ...     until: int = 5  # a new parameter
        ...     def payment(self, seen):
        ...         return 0.1 if seen.generation <= self.until else 0
        >>> model = UltimatumModel(investor_class=Early, until=3, size=10, generations=20)
        >>> model.run_model()
        >>> model.cost  # 0.1 for each of 100 players, in 3 generations
        30.0
    """

    # Each of these reads and writes the model's parameter of the same name.
    scheme = Setting()  # "none", "population", "neighbourhood" or "hubs"
    target = Setting()  # the strategies that can be paid, such as "HH+LH"
    threshold = Setting()  # the target is rare while its share is at most this
    theta = Setting()  # θ, one payment
    budget = Setting()  # the most to spend in a run, or None
    # For a new parameter, add a line such as `bonus: float = 0.3`. It gets a flag and a control.

    def __init__(self, model: Run) -> None:
        """The model makes its own investor, which is `model.investor`.

        Args:
            model: The model that it belongs to.
        """
        self.model = model
        self.spent_ticks = 0  # money is counted in whole ticks, so that the cost never drifts
        model.give_own_parameters(self, "investor")  # those that a subclass declares

    def invest(self, players: Sequence[Player]) -> None:
        """Make all of this generation's payments if the budget covers them, and otherwise none.

        Args:
            players: All players, after their games.
        """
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
        """Decide what one player gets. Override this method for an investor of your own.

        Args:
            seen: That player's situation. It has `chosen` (whether the scheme chose the player),
                `strategy`, `score`, `neighbours` (a count by strategy), `degree`, `rank`,
                `players`, `generation`, `shares` and `spent`.

        Returns:
            The amount for this generation, up to 1,000,000, or 0 to pay nothing.
        """
        return self.theta if seen.chosen else 0

    def choose(self, players: Sequence[Player]) -> list[Player]:
        """Apply the scheme. If you add one, add its name to `scheme` in parameters.py too.

        Args:
            players: All players, after their games.

        Returns:
            The players to pay in this generation.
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
        """Check whether a strategy is in the target.

        Args:
            strategy: Its name, such as "HH".

        Returns:
            True if a player with this strategy can be paid.
        """
        return strategy in self.model.parameters.targets

    def is_isolated(self, player: Player) -> bool:
        """Apply the neighbourhood scheme to one player.

        Args:
            player: A player in the target.

        Returns:
            True if it has neighbours, and the target is rare among them.
        """
        allies, degree = 0, len(player.neighbours)
        for other in player.neighbours:
            if self.targets(other.strategy):
                allies += 1
        return degree > 0 and self.is_rare(allies, degree)

    def is_rare(self, members: float, among: int) -> bool:
        """Compare a share with the threshold.

        Args:
            members: How many players of a group are in the target (under "hubs", a hub's rank).
            among: The size of that group.

        Returns:
            True if `members / among` is at most the threshold, allowing for rounding errors.
        """
        return members / among <= self.model.parameters.threshold + MARGIN

    def pay(self, player: Player, amount: float) -> None:
        """Make one payment. This method does not check the budget.

        Args:
            player: The player to pay.
            amount: What to add to its score, and to the cost.
        """
        player.score += amount
        player.paid = True
        self.spent_ticks += ticks(amount)

    @property
    def cost(self) -> float:
        """All that has been spent so far."""
        return self.spent_ticks / TICKS
