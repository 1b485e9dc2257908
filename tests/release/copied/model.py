"""The agent engine: every cell is a Mesa agent that plays and updates by itself."""

from typing import Any

from .agents import Player
from .investor import Investor
from ultimatum_abm.mesa_compat.spaces import seat
from ultimatum_abm.simulation.asynchronous import update_one_by_one
from ultimatum_abm.simulation.population import Population
from ultimatum_abm.simulation.rules import subclass


class UltimatumModel(Population):
    """Players on a torus, an investor, and a record of what happens.

    Takes the parameters by name (see `Parameters`), a seed as `rng` or `seed`, and your own
    subclasses of `Player` and `Investor`.
    """

    players: list[Player]
    investor: Investor

    def __init__(
        self,
        *,
        rng: Any = None,
        player_class: type[Player] = Player,
        investor_class: type[Investor] = Investor,
        **kwargs: Any,  # the parameters; SolaraViz knows them only by this name
    ) -> None:
        subclass("player_class", player_class, Player)
        subclass("investor_class", investor_class, Investor)
        super().__init__(rng, investor_class, player_class, kwargs)
        self.players = [
            player_class(self, cell, self.played.strategies[position])
            for cell, position in enumerate(self._start().flat)
        ]
        self.grid = seat(self.players, self.wiring)  # a MultiGrid, or off the torus a NetworkGrid
        self._open(player_class)

    def step(self) -> None:
        """One generation: play, invest, update."""
        if self.settled:
            return
        self._begin_generation()  # rolls the dice

        for player in self.players:
            player.play()
        earned = [player.score for player in self.players]

        self.investor.invest(self.players)

        if self.parameters.schedule == "synchronous":
            for player in self.players:  # in reading order, which immediate mutation depends on
                player.decide()
            for player in self.players:
                player.advance()
        else:
            update_one_by_one(self, self.players, earned)

        self._end_generation(earned)  # counts the strategies, and collects the data
