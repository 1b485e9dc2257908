"""Players in Mesa's spaces. Mesa 4 drops `mesa.space`, so only this module knows of it."""

from collections.abc import Sequence
from typing import Any, Self

import mesa
from mesa.space import MultiGrid, NetworkGrid

from ..text.errors import InputError
from ..user_classes.sending import Extensible

SEATED = (
    "Every place holds one player for the whole run, so players cannot be added, moved or removed. "
    "Set a player's `strategy` or `neighbours`, or give a `network` without it."
)


class Stationary(mesa.Agent, metaclass=Extensible):
    """An agent that keeps its place."""

    def remove(self) -> None:
        raise InputError(SEATED)

    def __getstate__(self) -> dict[str, Any]:
        # The model saves the rest. Followed from neighbour to neighbour, it overflows the stack.
        return {"model": self.model}

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(vars(self))
        return twin


class _KeepsSeats:
    """Mesa moves an agent by removing it first. Agents of other kinds may come and go."""

    def remove_agent(self, agent: Any) -> None:
        if isinstance(agent, Stationary):
            raise InputError(SEATED)
        super().remove_agent(agent)  # type: ignore[misc]


class _Grid(_KeepsSeats, MultiGrid):
    pass


class _Graph(_KeepsSeats, NetworkGrid):
    pass


def seat(players: Sequence[Any], network: Any) -> MultiGrid | NetworkGrid:
    """Place the players in order, and tell each its neighbours.

    Nobody moves, and asking the space for neighbours in every generation is four times slower.
    """
    if network.side:
        space = _Grid(network.side, network.side, torus=True)
        places: Sequence[Any] = [(x, y) for y in range(network.side) for x in range(network.side)]
    else:
        import networkx

        places = range(network.players) if network.labels is None else list(network.labels)
        graph = networkx.Graph()
        graph.add_nodes_from(places)
        graph.add_edges_from((places[a], places[b]) for a, b in network.pairs().tolist())
        space = _Graph(graph)
    for number, (player, place) in enumerate(zip(players, places, strict=True)):
        space.place_agent(player, place)
        player.neighbours = [players[other] for other in network.neighbours(number).tolist()]
    return space
