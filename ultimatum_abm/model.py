"""The model: every cell is a Mesa agent that plays and updates by itself."""

from functools import partial
from typing import Any

import mesa
from mesa.space import MultiGrid, NetworkGrid

from .agents import Player
from .game import TICKS, ticks
from .investor import Investor
from .signatures import takes_parameters
from .simulation.run import Run, share_of
from .user_classes.reading import subclass


class UltimatumModel(Run):
    """Players on a lattice or another network, an investor, and a record of what happens.

    Its base, `Run`, is a `mesa.Model` that checks the parameters, keeps the seed and ends the run.
    `step()` plays one generation, and `run_model()` plays all that are left.

    Attributes:
        parameters: The run's `Parameters`. Each is an attribute too, such as `model.theta`.
        generation: How many generations have been played.
        shares: A dict of each strategy's present share. In a built-in game these are attributes
            too, such as `model.HH`, `model.C` or `model.TR`.
        paid: How many players were paid in the latest generation.
        investor: The `Investor`.
        players: A list of every `Player`, in the order of their numbers.
        grid: The Mesa space. It is a `MultiGrid` on a torus, and otherwise a `NetworkGrid`.

    Example:
        >>> from ultimatum_abm import UltimatumModel
        >>> model = UltimatumModel(size=10, generations=50, scheme="neighbourhood", rng=1)
        >>> model.run_model()
        >>> model.result()["fairness"], model.cost
        (0.994, 8.6)
    """

    @takes_parameters  # shows each of them in `help` and in your editor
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
        # Sets `seed`, `parameters`, `stage_game` (the payoffs) and `interaction_graph`.
        super().__init__(rng, investor_class, player_class, kwargs)
        strategies, graph = self.stage_game.strategies, self.interaction_graph

        self.datacollector = mesa.DataCollector(
            model_reporters={  # the results need all of these; you can add more
                "generation": "generation",
                **{strategy: partial(share_of, strategy) for strategy in strategies},
                "fairness": "fairness",  # the share of HH and HL
                "paid": "paid",  # how many players, in the latest generation
                "cost": "cost",  # so far
            }
        )
        self.investor: Investor = investor_class(self)
        self.players: list[Player] = [
            player_class(self, cell, strategies[start])
            for cell, start in enumerate(self._start().flat)
        ]

        if graph.side:
            self.grid = MultiGrid(graph.side, graph.side, torus=True)
        else:
            self.grid = NetworkGrid(graph.to_networkx())
        for player in self.players:
            self.grid.place_agent(player, graph.position(player.cell))
            # Nobody moves, and asking the grid in every generation would be four times slower.
            player.neighbours = [self.players[other] for other in graph.neighbours(player.cell)]

        self._open(player_class)  # counts the strategies, and collects the first row

    def step(self) -> None:
        """Play one generation: the players play, the investor pays, and the players update."""
        if self.settled:  # the run has ended early; see the parameter `stop`
            return
        self._begin_generation()  # adds 1 to `generation`, and draws new `random_numbers`

        for player in self.players:
            player.play()
        earned = [player.score for player in self.players]

        self.investor.invest(self.players)

        if self.parameters.schedule == "synchronous":
            for player in self.players:  # row by row, which immediate mutation depends on
                player.decide()
            for player in self.players:
                player.advance()
        else:
            update_one_by_one(self, earned)

        # Calls each player's `step`, if you write one. Then counts the strategies, calls
        # `datacollector.collect`, and sets `running`.
        self._end_generation(earned)


def update_one_by_one(model: UltimatumModel, earned: list[float]) -> None:
    """The asynchronous schedule: players are drawn with replacement, and each updates at once.

    A payment counts until its holder changes strategy.

    Args:
        model: The model, after its investor has paid.
        earned: Each player's score before any payment.
    """
    players = model.players
    invested = [(player.score, player.paid) for player in players]
    payments = [ticks(player.score - earned[player.cell]) / TICKS for player in players]
    affected = [[player] for player in players]  # whose score depends on each player's strategy
    for player in players:
        for other in player.neighbours:
            affected[other.cell].append(player)

    for player in model._turns():  # as many as there are players, each with new random numbers
        before = player.strategy
        player.decide()
        player.advance()
        if player.strategy != before:
            payments[player.cell] = 0
            for other in affected[player.cell]:
                other.play()
                other.score += payments[other.cell]
                other.paid = bool(payments[other.cell])

    for player, (score, paid) in zip(players, invested, strict=True):
        player.score, player.paid = score, paid  # as the investor left them, for `last_round`
