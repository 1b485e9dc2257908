"""The agent engine's bookkeeping, which keeps model.py to the rules."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..game import MAX_AMOUNT, Lattice
from ..mesa_compat.spaces import SEATED, Stationary
from ..parameters import Parameters
from ..text.errors import InputError, note
from ..user_classes.reading import overrides
from . import randomness
from .run import Round, Run

MAX_SIZE = 1000  # a million agents take about a gigabyte
MAX_LINKS = 4_000_000


class Population(Run):
    players: list[Any]
    MAX_SCORE = MAX_AMOUNT  # past which floats no longer hold nine decimals

    def last_round(self) -> Round | None:
        if not self.generation:
            return None
        scores = np.array([player.score for player in self.players], float)
        paid = np.array([player.paid for player in self.players])
        payments = np.where(paid, (scores - self._earned).round(9), 0)
        return Round.of(
            self.interaction_graph.shape, self._positions(self._held), scores, paid, payments
        )

    def register_agent(self, agent: Any) -> None:
        if isinstance(agent, Stationary) and self.counts:
            raise InputError(SEATED)
        super().register_agent(agent)

    def remove_all_agents(self) -> None:
        """To tidy up: the run cannot go on."""
        for agent in list(self.agents):
            self.deregister_agent(agent) if isinstance(agent, Stationary) else agent.remove()

    def deregister_agent(self, agent: Any) -> None:
        self._seated -= isinstance(agent, Stationary)
        super().deregister_agent(agent)

    def __getstate__(self) -> tuple[Any, ...]:
        """Players first, with nothing in them, so that saving never goes from one to the next."""
        return self.players, [vars(player) for player in self.players], vars(self)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        players, attributes, own = state
        for player, held in zip(players, attributes, strict=True):
            vars(player).update(held)
        self.__dict__.update(own)

    def _open(self, player_class: type) -> None:
        """Once the players are seated."""
        self._seated, self._earned = len(self.players), [0.0]
        self._players_step = bool(overrides(player_class, "step"))
        if self._players_step and overrides(type(self), "step"):
            self._players_step = False  # it may be calling them already
            note(f"{type(self).__name__}.step is your own, so it must call the players' `step`.")
        self._look_at_players()
        self._take_census()
        self._record()

    def _begin_generation(self) -> None:
        if self._seated != len(self.players) or self._seated != self.interaction_graph.players:
            raise InputError(SEATED)
        self._take_own_parameters()
        self.generation += 1
        self._look_at_players()
        chances = self.parameters.mutation_rate, self._degrees, len(self.stage_game.strategies)
        self.dice = randomness.roll(self.seed, self.generation, *chances)

    def _look_at_players(self) -> None:
        self._held = [player.strategy for player in self.players]
        self._degrees = np.fromiter([len(player.neighbours) for player in self.players], np.int32)

    def _end_generation(self, earned: list[float]) -> None:
        self._earned = earned
        if self._players_step:
            for player in self.players:
                player.step()
            for player in self.players:
                if player.next_strategy != player.strategy:
                    player.strategy = player.next_strategy
        self.paid = sum([player.paid for player in self.players])
        self._take_census()
        self._record()

    def _take_census(self) -> None:
        held = [player.strategy for player in self.players]
        self.counts = [held.count(strategy) for strategy in self.stage_game.strategies]

    def _positions(self, strategies: list[str]) -> Lattice:
        return np.fromiter(map(self.stage_game.strategies.index, strategies), np.uint8)

    def _read_lattice(self) -> Lattice:
        held = [player.strategy for player in self.players]
        return self._positions(held).reshape(self.interaction_graph.shape)

    def _write_lattice(self, lattice: Lattice) -> None:
        for player, position in zip(self.players, lattice.flat, strict=True):
            player.strategy = self.stage_game.strategies[position]
        self._take_census()

    def _follow_parameters(self) -> None:
        for player in self.players:
            player.strategy = player.strategy  # refreshes p and q: `high` or `low` may have moved

    def _holders(self) -> dict[str, Sequence[Any]]:
        return super()._holders() | {"player": self.players}

    def _check_limits(self) -> None:
        check_agent_limits(self.parameters)


def check_agent_limits(given: Parameters) -> None:
    if given.on_torus and given.size > MAX_SIZE:
        raise InputError(
            f"size {given.size:,} is past the agent engine's limit of {MAX_SIZE:,}. "
            "The compiled engine goes further."
        )
    links = getattr(given.network, "links", 0)
    links = links or given.players * (given.degree_of_all or given.degree) // 2
    if given.players > MAX_SIZE**2 or links > MAX_LINKS:
        raise InputError(
            f"The agent engine takes up to {MAX_SIZE**2:,} players and {MAX_LINKS:,} links, "
            f"not {given.players:,} and {links:,}. The compiled engine goes further."
        )
