"""The agent engine's players as a whole: their limits, their places and their arrays."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ..game import Lattice
from ..parameters import Parameters
from ..text.errors import InputError
from .bases import STATIONARY, BasePlayer

MAX_SIZE = 1000  # a million agents take about a gigabyte
MAX_LINKS = 4_000_000


def as_lattice(held: Sequence[str], strategies: Sequence[str], shape: tuple[int, ...]) -> Lattice:
    """The position of each player's strategy among the game's."""
    return np.fromiter(map(strategies.index, held), np.uint8).reshape(shape)


def keep_places(space: Any) -> None:
    """Mesa moves an agent by removing it first. Agents of other kinds may come and go."""
    space.remove_agent = partial(_remove_unless_player, space)


def _remove_unless_player(space: Any, agent: Any) -> None:
    if isinstance(agent, BasePlayer):
        raise InputError(STATIONARY)
    type(space).remove_agent(space, agent)


def check_agent_limits(given: Parameters) -> None:
    if given.on_torus and given.size > MAX_SIZE:
        raise InputError(
            f"size {given.size:,} is past the agent engine's limit of {MAX_SIZE:,}. "
            "Choose a smaller size, or use the compiled engine."
        )
    links = getattr(given.network, "links", 0)
    links = links or given.players * (given.degree_of_all or given.degree) // 2
    if given.players > MAX_SIZE**2 or links > MAX_LINKS:
        raise InputError(
            f"The agent engine takes up to {MAX_SIZE**2:,} players and {MAX_LINKS:,} links, "
            f"not {given.players:,} and {links:,}. "
            "Choose a smaller network, or use the compiled engine."
        )
