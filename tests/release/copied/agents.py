"""The players (Cimpeanu, Perret and Han 2021, "Population structure and dynamics")."""

from __future__ import annotations

from math import fsum
from typing import Any

from ultimatum_abm.game import TICKS, averaged, fermi, offer_and_demand, payoff, proportional, ticks
from ultimatum_abm.mesa_compat.spaces import Seated
from ultimatum_abm.simulation.run import Run


class Player(Seated):
    """A Mesa agent. It offers `p`, accepts `q` or more, and imitates neighbours who do well."""

    model: Run
    p: Any = None
    q: Any = None

    def __init__(self, model: Run, cell: int, strategy: str) -> None:
        super().__init__(model)
        model.give_own_parameters(self, "player")
        self.cell = cell  # its number in reading order, which finds its dice
        self.neighbours: list[Player] = []  # above, left, right, below
        self.score = 0.0
        self.paid = False
        self.strategy = strategy

    @property
    def strategy(self) -> str:
        """HH, HL, LH or LL, which sets `p` and `q`; or a strategy of another game."""
        return self._strategy

    @strategy.setter
    def strategy(self, strategy: str) -> None:
        rules = self.model.parameters
        if rules.game == "ultimatum":
            self.p, self.q = offer_and_demand(strategy, rules.high, rules.low)
        else:
            self.model.played.position(strategy)  # refuses a name that the game lacks
        self._strategy = self.shown_strategy = self.next_strategy = strategy

    def play(self) -> None:
        """The score is what this generation's games earn; nothing carries over."""
        self.paid = False
        self.score = 0.0
        if self.model.four_games_summed:  # as in the paper
            for other in self.neighbours:
                self.score += self.payoff_against(other)
        elif opponents := self._opponents():
            self.score = fsum([self.payoff_against(other) for other in opponents])
            if self.model.parameters.scores == "averaged":
                self.score = averaged(ticks(self.score), len(opponents)) / TICKS

    def payoff_against(self, other: Player) -> float:
        if self.p is None:  # another game
            return self.model.played.table[self.strategy][other.strategy]
        return payoff(self.p, self.q, other.p, other.q)

    def decide(self) -> None:
        """Choose the next strategy, by mutation or by imitation."""
        if self.mutates():
            self.next_strategy = self.model.played.strategies[self.model.dice.mutant[self.cell]]
            if self.model.parameters.mutation_timing == "immediate":
                self.shown_strategy = self.next_strategy
        elif self.neighbours:
            other = self.role_model()
            if self.model.dice.luck[self.cell] < self.chance_of_copying(other):
                self.next_strategy = other.shown_strategy

    def mutates(self) -> bool:
        return self.model.dice.mutates[self.cell]

    def role_model(self) -> Player:
        """The neighbour to compare with: the first of the best, or one at random."""
        if self.model.parameters.update == "deterministic":
            return max(self.neighbours, key=lambda other: ticks(other.score))
        return self.neighbours[self.model.dice.pick[self.cell]]

    def chance_of_copying(self, other: Player) -> float:
        rules = self.model.parameters
        if rules.update == "fermi":
            return fermi(other.score - self.score, rules.noise)
        if rules.update == "deterministic":
            return 1.0 if ticks(other.score) > ticks(self.score) else 0.0
        games = max(len(self._opponents()), len(other._opponents()))
        widest = self.model.played.spread * (1 if rules.scores == "averaged" else games)
        return proportional(other.score - self.score, widest)

    def advance(self) -> None:
        """Switch only when everyone has decided, so that all update at once."""
        if self.next_strategy != self._strategy:
            self.strategy = self.next_strategy

    def _opponents(self) -> list[Player]:
        plays_itself = self.model.parameters.self_play == "yes"
        return [*self.neighbours, self] if plays_itself else self.neighbours
