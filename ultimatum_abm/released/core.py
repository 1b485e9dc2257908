"""What the released agents.py, investor.py and model.py were built on, made of today's parts."""

from collections.abc import Sequence
from typing import Any

import mesa
from mesa.space import MultiGrid, NetworkGrid

from .. import model as stock
from ..compiled.history import History
from ..investor import Investor
from ..network import Network, Torus
from ..simulation.bases import BaseInvestor, BasePlayer
from ..simulation.run import Run

LatticeModel = Run


class Seated(BasePlayer, mesa.Agent):
    """The base of `Player`."""


class Billing(BaseInvestor):
    """The base of `Investor`."""

    _bill, choose, is_isolated = Investor._bill, Investor.choose, Investor.is_isolated


class Population(Run):
    """The base of `UltimatumModel`, which made the collector and the investor."""

    def __init__(
        self, rng: Any, investor_class: type, player_class: type, given: dict[str, Any]
    ) -> None:
        super().__init__(rng, investor_class, player_class, given)
        self.datacollector = History(self.stage_game.strategies)
        self.investor = investor_class(self)


def seat(players: Sequence[Any], graph: Network) -> MultiGrid | NetworkGrid:
    """A space with the players in their places, each of whom is told its neighbours."""
    side = graph.side
    space = MultiGrid(side, side, torus=True) if side else NetworkGrid(graph.to_networkx())
    for cell, player in enumerate(players):
        space.place_agent(player, graph.position(cell))
        player.neighbours = [players[other] for other in graph.neighbours(cell)]
    return space


def seat_on_torus(players: Sequence[Any], size: int) -> MultiGrid:
    """The same, on the paper's lattice of side `size`."""
    return seat(players, Torus("lattice", size))


def update_one_by_one(model: Any, players: Sequence[Any], earned: list[float]) -> None:
    """The asynchronous schedule. `players` are the model's."""
    stock.update_one_by_one(model, earned)


def let_models_be_freed() -> None:
    """There is nothing to do: a model that nobody holds is always freed."""
