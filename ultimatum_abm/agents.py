"""The players (Cimpeanu, Perret and Han 2021, "Population structure and dynamics")."""

from __future__ import annotations

import mesa

from .game import fermi, offer_and_demand, payoff, proportional, ticks
from .simulation.bases import BasePlayer, Offer
from .simulation.run import Run


class Player(BasePlayer, mesa.Agent):
    """One player. It offers `p`, accepts `q` or more, and imitates neighbours who do well.

    To change a rule, override its method and give your class to the model as `player_class`.

    Attributes:
        cell: Its number, counted row by row. This is its index in `model.random_numbers`.
        neighbours: The players that it meets. On the lattice: above, left, right, below.
        strategy: "HH", "HL", "LH" or "LL" (offer, then demand), or one of another game's.
        p: Its offer in the Ultimatum Game. In other games it is None, and so is `q`.
        q: Its demand, which is the least offer that it accepts.
        shown_strategy: What imitators copy. It differs only for an "immediate" mutant.
        next_strategy: What it will play once everyone has decided.
        score: This generation's earnings, with any payment from the investor.
        paid: Whether the investor has paid it in this generation.

    Example:
        >>> from ultimatum_abm import Player, UltimatumModel
        >>> class Principled(Player):  # never copies a neighbour who offers less
        ...     def chance_of_copying(self, other):
        ...         return 0 if other.p < self.p else super().chance_of_copying(other)
        >>> model = UltimatumModel(player_class=Principled, size=10, generations=50, rng=1)
        >>> model.run_model()
        >>> model.fairness
        0.99
    """

    model: Run
    # For a new parameter, add a line such as `greed: float = 0.5`. It gets a flag and a control.

    # You can set these by hand, and a note explains the effect.
    # The rules below read them as `_p_value` and `_q_value`, which is faster.
    p = Offer("_p_value")  # the offer
    q = Offer("_q_value")  # the least offer that it accepts

    def __init__(self, model: Run, cell: int, strategy: str) -> None:
        """The model makes its own players, and then gives them their neighbours.

        Args:
            model: The model that it belongs to.
            cell: Its number.
            strategy: The name of its first strategy.
        """
        super().__init__(model)
        model.give_own_parameters(self, "player")  # those that a subclass declares
        self.cell = cell
        self.neighbours: list[Player] = []
        self.score = 0.0
        self.paid = False
        self.strategy = strategy

    @property
    def strategy(self) -> str:
        """The name of its strategy. In the Ultimatum Game, setting it also sets `p` and `q`."""
        return self._strategy

    @strategy.setter
    def strategy(self, strategy: str) -> None:
        parameters = self.model.parameters
        self.model.stage_game.check(strategy)  # refuses a name that the game lacks
        self._strategy = self.shown_strategy = self.next_strategy = strategy
        if parameters.game == "ultimatum":
            high, low = parameters.high, parameters.low
            self._p_value, self._q_value = offer_and_demand(strategy, high, low)

    def play(self) -> None:
        """Set `score` from one game with each opponent. Earlier generations do not count."""
        self.score, self.paid = 0.0, False
        payoffs = []
        for other in self._opponents():
            payoffs.append(self.payoff_against(other))
        self.score = self.model.score_from(payoffs)  # their sum, or their mean

    def payoff_against(self, other: Player) -> float:
        """Work out what it earns in one game.

        Args:
            other: Its opponent.

        Returns:
            The payoff. In the Ultimatum Game, this is the mean of proposing and responding.
        """
        if self._p_value is None:  # not the Ultimatum Game
            return self.model.stage_game.table[self.strategy][other.strategy]
        return payoff(self._p_value, self._q_value, other._p_value, other._q_value)

    def decide(self) -> None:
        """Set `next_strategy`, by mutation or by imitation."""
        drawn = self.model.random_numbers  # for more of your own, use self.model.random
        if self.mutates():
            self.next_strategy = self.model.stage_game.strategies[drawn.strategy[self.cell]]
            if self.model.parameters.mutation_timing == "immediate":
                self.shown_strategy = self.next_strategy
        elif self.neighbours:
            other = self.role_model()
            if drawn.uniform[self.cell] < self.chance_of_copying(other):
                self.next_strategy = other.shown_strategy

    def mutates(self) -> bool:
        """Decide whether it takes a random strategy in this generation.

        Returns:
            True with probability μ, the parameter `mutation_rate`.
        """
        return self.model.random_numbers.mutates[self.cell]

    def role_model(self) -> Player:
        """Choose the neighbour that it may copy.

        Returns:
            A random neighbour, or under the deterministic rule the first with the highest score.
        """
        if self.model.parameters.update == "deterministic":
            # `ticks` makes a whole number of a score, so that 0.3 + 0.3 + 0.1 ties with 0.7.
            return max(self.neighbours, key=lambda other: ticks(other.score))
        return self.neighbours[self.model.random_numbers.neighbour[self.cell]]

    def chance_of_copying(self, other: Player) -> float:
        """Compare its score with a neighbour's, by the rule that the parameter `update` names.

        Args:
            other: The neighbour that `role_model` chose.

        Returns:
            The probability that it adopts the strategy of `other`.
        """
        parameters = self.model.parameters
        lead = other.score - self.score
        if parameters.update == "fermi":
            return fermi(lead, parameters.noise)  # 1 / (1 + exp(-lead / K))
        if parameters.update == "deterministic":
            return 1.0 if ticks(other.score) > ticks(self.score) else 0.0
        games = max(len(self._opponents()), len(other._opponents()))
        widest = self.model.stage_game.spread * (games if parameters.scores == "summed" else 1)
        return proportional(lead, widest)  # the lead as a share of the widest that can occur

    def advance(self) -> None:
        """Adopt `next_strategy`. It is separate from `decide` so that all update at once."""
        if self.next_strategy != self._strategy:
            self.strategy = self.next_strategy

    def _opponents(self) -> list[Player]:
        plays_itself = self.model.parameters.self_play == "yes"
        return [*self.neighbours, self] if plays_itself else self.neighbours
