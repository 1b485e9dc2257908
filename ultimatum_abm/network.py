"""Who plays whom. Players are numbered from 0; on a torus, in reading order."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .game import NEIGHBOURS
from .text.errors import InputError

TORI = {
    "lattice": tuple(NEIGHBOURS.values()),
    "moore": tuple((dx, dy) for dy in (-1, 0, 1) for dx in (-1, 0, 1) if dx or dy),
}
NETWORKS = (*TORI, "ring", "small_world", "regular", "scale_free", "triangles", "complete")
MAX_PLAYERS = 4_000_000
MAX_LINKS = 20_000_000
MAX_TRIES = 4_000_000_000  # to rewire a small world; about as long as making the largest network

Numbers = NDArray[np.int32]


class Network:
    """Simple and undirected. Player i's neighbours are `targets[offsets[i] : offsets[i + 1]]`."""

    side: int | None = None  # of a torus
    labels: Sequence[Any] | None = None  # what the user calls the players; all are different
    names: Sequence[str] | None = None  # from a file that has both names and ids (the labels)
    self_loops = repeats = 0  # how many such links were dropped
    statement = ""  # what was read, in words
    noted = False  # whether a note has said that already

    def __init__(self, name: str, offsets: Numbers, targets: Numbers) -> None:
        self.name, self.players = name, len(offsets) - 1
        self.offsets, self.targets = offsets, targets

    @classmethod
    def from_links(
        cls, name: str, players: int, ends: ArrayLike, labels: Sequence[Any] | None = None
    ) -> Self:
        """From pairs of players' numbers, in any order and direction."""
        pairs = np.asarray(ends).reshape(-1, 2)
        check_limits(players, 0)
        if not players:
            raise InputError("The network has no players.")
        one, other = pairs.T.astype(np.int64)
        proper = one != other
        codes = np.minimum(one, other) * players + np.maximum(one, other)
        codes = np.sort(codes[proper])
        codes = codes[np.diff(codes, prepend=-1) != 0]
        links = len(codes)
        check_limits(players, links)
        codes = np.concatenate([codes, codes % players * players + codes // players])
        codes.sort()
        offsets = np.searchsorted(codes, np.arange(players + 1) * players).astype(np.int32)
        network = cls(name, offsets, np.remainder(codes, players, out=codes).astype(np.int32))
        network.labels = labels
        network.self_loops = len(pairs) - int(proper.sum())
        network.repeats = len(pairs) - network.self_loops - links
        return network

    @property
    def shape(self) -> tuple[int, ...]:
        """Of an array with an entry for each player."""
        return (self.side, self.side) if self.side else (self.players,)

    @cached_property
    def degrees(self) -> Numbers:
        return np.diff(self.offsets)

    @property
    def links(self) -> int:
        return int(self.degrees.sum(dtype=np.int64)) // 2

    def neighbours(self, player: int) -> Numbers:
        return self.targets[self.offsets[player] : self.offsets[player + 1]]

    def position(self, player: int) -> Any:
        """Its place in a Mesa space: (x, y) on a torus, and elsewhere its label or number."""
        if self.side:
            return player % self.side, player // self.side
        return player if self.labels is None else self.labels[player]

    def name_of(self, player: int) -> Any:
        """What to show for it: its name if it has one, else its label or number."""
        if self.names and self.names[player]:
            return self.names[player]
        return player if self.labels is None else self.labels[player]

    def to_networkx(self) -> Any:
        """A graph whose nodes are the players' positions."""
        import networkx

        places = [self.position(player) for player in range(self.players)]
        graph = networkx.Graph()
        graph.add_nodes_from(places)
        graph.add_edges_from((places[a], places[b]) for a, b in self.pairs().tolist())
        return graph

    def pairs(self) -> Numbers:
        """Each link once, the lower number first."""
        sources = np.repeat(np.arange(self.players, dtype=np.int32), self.degrees)
        once = sources < self.targets
        return np.column_stack([sources[once], self.targets[once]])

    def counts_around(self, strategies: NDArray[np.uint8]) -> Numbers:
        """How many of each player's neighbours hold each of the strategies 0 to 3."""
        counts = np.zeros((self.players, 4), np.int32)
        held, linked = strategies.ravel()[self.targets], self.degrees > 0
        for strategy in range(4 if len(held) else 0):
            starts = self.offsets[:-1][linked]
            counts[linked, strategy] = np.add.reduceat(held == strategy, starts, dtype=np.int32)
        return counts

    @cached_property
    def digest(self) -> str:
        parts = (self.offsets.astype("<i4", copy=False), self.targets.astype("<i4", copy=False))
        return hashlib.sha256(b"".join(hashlib.sha256(p.data).digest() for p in parts)).hexdigest()

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Network) and self.digest == other.digest)

    def __hash__(self) -> int:
        return hash(self.digest)

    def __str__(self) -> str:
        return f"{self.name}#{self.digest[:8]}"

    def __repr__(self) -> str:
        return f"<Network {self.name}: {self.players:,} players, {self.links:,} links>"


class _Even(Network):
    """All players have the same degree. Lists of neighbours are made only when needed."""

    def __init__(self, name: str, players: int, degree: int) -> None:
        self.name, self.players, self.degree = name, players, degree

    @cached_property
    def degrees(self) -> Numbers:
        return np.broadcast_to(np.int32(self.degree), self.players)

    @cached_property
    def offsets(self) -> Numbers:  # type: ignore[override]
        return np.arange(self.players + 1, dtype=np.int32) * np.int32(self.degree)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(f"{self.name} {self.players}".encode()).hexdigest()


class Torus(_Even):
    side: int

    def __init__(self, name: str, side: int) -> None:
        super().__init__(name, side * side, len(TORI[name]))
        self.side = side

    @cached_property
    def targets(self) -> Numbers:  # type: ignore[override]
        cells = np.arange(self.players, dtype=np.int32).reshape(self.shape)
        shifted = [np.roll(cells, (-dy, -dx), (0, 1)) for dx, dy in TORI[self.name]]
        return np.stack(shifted, axis=-1).ravel()


class Complete(_Even):
    def __init__(self, players: int) -> None:
        super().__init__("complete", players, players - 1)

    @cached_property
    def targets(self) -> Numbers:  # type: ignore[override]
        check_limits(self.players, self.links)
        return np.concatenate([self.neighbours(player) for player in range(self.players)])

    def neighbours(self, player: int) -> Numbers:
        return np.delete(np.arange(self.players, dtype=np.int32), player)

    def counts_around(self, strategies: NDArray[np.uint8]) -> Numbers:
        everyone = np.bincount(strategies, minlength=4).astype(np.int32)
        return everyone - np.eye(4, dtype=np.int32)[strategies]


def hub_ranks(degrees: ArrayLike) -> NDArray[np.int64]:
    """By degree: how many players have at least that many neighbours."""
    return np.bincount(np.asarray(degrees))[::-1].cumsum()[::-1]


def check_limits(players: int, links: int) -> None:
    for count, most, what in ((players, MAX_PLAYERS, "players"), (links, MAX_LINKS, "links")):
        if count > most:
            raise InputError(f"A network of {count:,} {what} is past the limit of {most:,}.")


def check_generated(name: str, players: int, degree: int, rewiring: float) -> None:
    """Refuse numbers with which the network `name`, one of `NETWORKS`, cannot be made."""
    fixed = {"triangles": 4, "complete": 0} | {key: len(steps) for key, steps in TORI.items()}
    check_limits(players, players * fixed.get(name, degree) // 2)
    if name in fixed:
        return
    if degree >= players:
        raise InputError(f"degree ({degree:,}) must be below the number of players ({players:,}).")
    if name == "regular" and players * degree % 2:
        raise InputError("A regular network needs an even degree, or an even number of players.")
    if name != "regular" and degree % 2:
        raise InputError(f"The degree of a {name} network must be even, not {degree}.")
    if name == "small_world":
        check_rewiring(players, degree, rewiring, MAX_TRIES)


def check_rewiring(players: int, degree: int, rewiring: float, most: int) -> None:
    """Refuse a small world that would take more than `most` tries at new neighbours."""
    strangers = players - 1 - degree
    tries = strangers and rewiring * (players * degree / 2) * players / strangers
    if tries > most:
        raise InputError(
            f"A small world of {players:,} players with degree {degree:,} is nearly complete. "
            f"Rewiring it would take {tries:,.0f} tries, and the limit is {most:,}. "
            "Choose a lower degree or rewiring, or set network to complete."
        )
