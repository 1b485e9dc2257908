"""How the agent engine learns whom an investor pays: from `payment`, or else from `choose`."""

from collections.abc import Sequence
from typing import Any

from ..game import TICKS, ticks
from ..network import hub_ranks
from ..user_classes.purity import Impure, inputs_of_payment
from ..user_classes.reading import overrides
from ..user_classes.sending import Extensible, is_ours
from .seen import UNPAID, Asker, Outlook, Seen

_PARTS_OF_CHOOSE = ("choose", "is_isolated", "affordable_payments", "is_rare", "targets")


class Billing(metaclass=Extensible):
    """The base of `Investor`, with the methods that look at `Player` objects."""

    model: Any
    spent_ticks: int
    scheme: Any
    theta: Any
    budget: Any
    payment: Any
    targets: Any
    is_rare: Any

    def _bill(self, players: Sequence[Any]) -> list[tuple[Any, float]]:
        """Each player to be paid, with its amount."""
        if overrides(self, "payment") and callable(self.payment):
            chooses = overrides(self, "choose", "is_isolated")
            return self._asked_about(list(self.choose(players)) if chooses else players)
        if overrides(self, *_PARTS_OF_CHOOSE):
            chosen, theta = list(self.choose(players)), self.theta
            affordable = len(chosen) <= self.affordable_payments()
            return [(player, theta) for player in chosen if affordable]
        return [] if self.scheme == "none" else self._asked_about(players)

    def choose(self, players: Sequence[Any]) -> list[Any]:
        """Who is paid θ. If this and `payment` are both your own, who that is asked about."""
        if self.scheme == "none":
            return []
        members = [player for player in players if self.targets(player.strategy)]
        if self.scheme == "population":
            return members if self.is_rare(len(members), len(players)) else []
        if self.scheme == "hubs":
            ranks = hub_ranks([len(player.neighbours) for player in players]).tolist()
            return [p for p in members if self.is_rare(ranks[len(p.neighbours)], len(players))]
        return [player for player in members if self.is_isolated(player)]

    def is_isolated(self, player: Any) -> bool:
        """Whether the target is rare among a player's neighbours."""
        allies = [other for other in player.neighbours if self.targets(other.strategy)]
        return bool(player.neighbours) and self.is_rare(len(allies), len(player.neighbours))

    def affordable_payments(self) -> float:
        """How many payments of θ the rest of the budget covers."""
        if self.budget is None or self.theta == 0:
            return float("inf")
        return max(0, ticks(self.budget) - self.spent_ticks) // ticks(self.theta)

    def _asked_about(self, players: Sequence[Any]) -> list[tuple[Any, float]]:
        model, names = self.model, self.model.stage_game.strategies
        ask, reusable = Asker(self), is_ours(type(self)) and self._is_pure()
        # A class of the user's may have changed strategies since the generation began.
        held = model._held if reusable else [player.strategy for player in model.players]
        counts = {name: held.count(name) for name in names}
        outlook = Outlook().look(model.generation, counts, self.spent_ticks)
        ranks = hub_ranks(model._degrees).tolist()
        answers: dict[Any, int | None] = {}  # by strategy, or else by situation
        if reusable:
            answers |= {name: ask.for_all_of(name, outlook) for name in names}
        bill = []
        for player in players:
            amount = answers.get(held[player.cell])
            if amount is None:
                around = [held[other.cell] for other in player.neighbours]
                situation = (held[player.cell], player.score, *around)
                amount = answers.get(situation) if reusable else None
            if amount is None:
                neighbours = {name: around.count(name) for name in names}
                score = ticks(player.score) / TICKS
                seen = Seen(
                    player.strategy, score, neighbours, ranks[model._degrees[player.cell]], outlook
                )
                amount = answers[situation] = ask(seen)
            if amount != UNPAID:
                bill.append((player, amount / TICKS))
        return bill

    def _is_pure(self) -> bool:
        """The stock one is, unless investor.py has been edited."""
        try:
            return bool(inputs_of_payment(self))
        except Impure:
            return False
