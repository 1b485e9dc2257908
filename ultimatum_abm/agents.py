"""The players (Cimpeanu, Perret and Han 2021, "Population structure and dynamics")."""

from __future__ import annotations

from typing import TYPE_CHECKING

import mesa

from .game import STRATEGIES, fermi, offer_and_demand, payoff, ticks

if TYPE_CHECKING:
    from .model import UltimatumModel


class Player(mesa.Agent):
    """One cell. It offers `p`, accepts `q` or more, and imitates neighbours who do well."""

    model: UltimatumModel

    def __init__(self, model: UltimatumModel, cell: int, strategy: str) -> None:
        super().__init__(model)
        self.cell = cell  # its number in reading order, which finds its dice
        self.neighbours: list[Player] = []  # above, left, right, below
        self.score = 0.0
        self.paid = False
        self.strategy = strategy

    @property
    def strategy(self) -> str:
        """HH, HL, LH or LL. Setting it sets `p` and `q`."""
        return self._strategy

    @strategy.setter
    def strategy(self, strategy: str) -> None:
        rules = self.model.parameters
        self.p, self.q = offer_and_demand(strategy, rules.high, rules.low)
        self._strategy = self.shown_strategy = self.next_strategy = strategy

    def play(self) -> None:
        """The score is what this generation's four games earn; nothing carries over."""
        self.paid = False
        self.score = 0.0
        for other in self.neighbours:
            self.score += self.payoff_against(other)

    def payoff_against(self, other: Player) -> float:
        return payoff(self.p, self.q, other.p, other.q)

    def decide(self) -> None:
        """Choose the next strategy, by mutation or by imitation."""
        if self.mutates():
            self.next_strategy = STRATEGIES[self.model.dice.pick[self.cell]]
            if self.model.parameters.mutation_timing == "immediate":
                self.shown_strategy = self.next_strategy
        else:
            other = self.role_model()
            if self.model.dice.luck[self.cell] < self.chance_of_copying(other):
                self.next_strategy = other.shown_strategy

    def mutates(self) -> bool:
        return self.model.dice.mutates[self.cell]

    def role_model(self) -> Player:
        """The neighbour to compare with: one at random, or the first of the best."""
        if self.model.parameters.update == "fermi":
            return self.neighbours[self.model.dice.pick[self.cell]]
        return max(self.neighbours, key=lambda other: ticks(other.score))

    def chance_of_copying(self, other: Player) -> float:
        rules = self.model.parameters
        if rules.update == "fermi":
            return fermi(other.score - self.score, rules.noise)
        return 1.0 if ticks(other.score) > ticks(self.score) else 0.0

    def advance(self) -> None:
        """Switch only when everyone has decided, so that all update at once."""
        if self.next_strategy != self._strategy:
            self.strategy = self.next_strategy
