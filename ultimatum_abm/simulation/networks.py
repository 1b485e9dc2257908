"""The generated networks. networkx may change what a seed gives; these never change."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..network import TORI, Complete, Network, Torus
from ..parameters import Parameters
from .randomness import long_words, network_draws

Links = NDArray[Any]  # a pair of players a row


def network_for(parameters: Parameters, seed: int) -> Network:
    name = parameters.network
    if isinstance(name, Network):
        return name
    if name in TORI:
        return Torus(name, parameters.size)
    if name == "complete":
        return Complete(parameters.players)
    return _generated(name, parameters.players, parameters.degree, parameters.rewiring, seed)


@lru_cache(maxsize=4)  # the scenarios of a replicate share its network
def _generated(name: str, players: int, degree: int, rewiring: float, seed: int) -> Network:
    links = {
        "ring": lambda: ring(players, degree),
        "small_world": lambda: small_world(players, degree, rewiring, seed),
        "regular": lambda: regular(players, degree, seed),
        "scale_free": lambda: scale_free(players, degree // 2, seed),
        "triangles": lambda: triangles(players, seed),
    }[name]()
    return Network.from_links(name, players, links)


def ring(players: int, degree: int) -> Links:
    near = np.tile(np.arange(players, dtype=np.int32), degree // 2)
    steps = np.repeat(np.arange(1, degree // 2 + 1, dtype=np.int32), players)
    return np.column_stack([near, (near + steps) % players])


def small_world(players: int, degree: int, rewiring: float, seed: int) -> Links:
    """Watts and Strogatz (1998): each link's far end moves with probability `rewiring`.

    It moves to the first player drawn who is a *stranger*: one not yet linked to its near end.
    """
    links, degrees = ring(players, degree), [degree] * players
    moving = (long_words(seed, 0, len(links)) >> np.uint64(11)) < rewiring * 2**53
    kind = _FewStrangers if 5 * degree > 4 * players else _ManyStrangers
    strangers, ends = kind(players, degree, seed), links.reshape(-1).data
    for at in (2 * np.flatnonzero(moving)).tolist():
        near, far = ends[at], ends[at + 1]
        if degrees[near] < players - 1:
            ends[at + 1] = new = strangers.swap(near, far)
            degrees[far] -= 1
            degrees[new] += 1
    return links


class _ManyStrangers:
    """Draws one player at a time, and remembers only where the ring no longer tells."""

    def __init__(self, players: int, degree: int, seed: int) -> None:
        self.players, self.reach = players, degree // 2
        self.draws = network_draws(seed, players * degree)
        self.linked: dict[int, bool] = {}

    def swap(self, near: int, far: int) -> int:
        """Link `near` to the next stranger instead of `far`, and return that stranger."""
        players = self.players
        while True:
            new = next(self.draws) % players
            on_ring = min((new - near) % players, (near - new) % players) <= self.reach
            if not self.linked.get(pair := _code(near, new, players), on_ring):
                self.linked[_code(near, far, players)], self.linked[pair] = False, True
                return new


class _FewStrangers:
    """The same choices where most draws fail, so that it pays to try many at once."""

    def __init__(self, players: int, degree: int, seed: int) -> None:
        apart = np.minimum(np.arange(players), players - np.arange(players)) > degree // 2
        self.strange = np.array([np.roll(apart, player) for player in range(players)])
        self.at_once = 2 * players // max(1, players - 1 - degree)
        starts = count(players * degree, 2**14)
        self.blocks = (long_words(seed, start, 2**14) % np.uint64(players) for start in starts)
        self.draws = np.zeros(0, np.intp)

    def swap(self, near: int, far: int) -> int:
        strange = self.strange
        while True:
            if not len(self.draws):
                self.draws = next(self.blocks).astype(np.intp)
            found = strange[near].take(self.draws[: self.at_once]).tobytes().find(1)
            if found >= 0:
                break
            self.draws = self.draws[self.at_once :]
        new, self.draws = int(self.draws[found]), self.draws[found + 1 :]
        strange[near, far] = strange[far, near] = True
        strange[near, new] = strange[new, near] = False
        return new


def _code(one: int, other: int, players: int) -> int:
    """One number for a pair of players, in either order."""
    return one * players + other if one < other else other * players + one


def regular(players: int, degree: int, seed: int) -> Links:
    """Ends of links are paired at random; a loop or repeat then swaps ends with another link."""
    if 2 * degree >= players:  # nearly every swap would fail, so draw the links that are absent
        linked = ~np.tri(players, dtype=bool)
        linked[tuple(np.sort(regular(players, players - 1 - degree, seed)).T)] = False
        return np.argwhere(linked)
    ends = players * degree
    for attempt in count():
        # No two words are equal, so every way of sorting gives one order.
        order = np.argsort(long_words(seed, attempt << 40, ends))
        one, other = (order // max(1, degree)).reshape(-1, 2).T
        links = np.column_stack([np.minimum(one, other), np.maximum(one, other)])
        if _repaired(links, players, network_draws(seed, (attempt << 40) + ends)):
            break
    return links


def _repaired(links: Links, players: int, draws: Iterator[int]) -> bool:
    """Swap ends until no loop or repeat is left. False if 1,000 tries fail for one of them."""
    codes = links[:, 0] * players + links[:, 1]
    order = np.argsort(codes)
    codes, good = codes[order], np.zeros(len(links), bool)
    firsts = np.minimum.reduceat(order, np.flatnonzero(np.diff(codes, prepend=-1)))
    good[firsts] = links[firsts, 0] != links[firsts, 1]
    present: Any = _Present(codes.data)
    if players**2 <= 64 * len(links):  # there is much to repair, and room for a byte for each pair
        present = bytearray(players**2)
        np.frombuffer(present, bool)[codes] = True
    ends, is_good = links.reshape(-1).data, good.data
    for row in np.flatnonzero(~good).tolist():
        a, b = ends[2 * row], ends[2 * row + 1]
        for draw in islice(draws, 1000):
            end = draw % len(ends)
            c, d = ends[end], ends[end ^ 1]
            if a == c or present[first := _code(a, c, players)] or not is_good[end // 2]:
                continue
            if b != d and (second := _code(b, d, players)) != first and not present[second]:
                present[first], present[second], present[_code(c, d, players)] = True, True, False
                ends[2 * row + 1], ends[end & ~1], ends[end | 1], is_good[row] = c, b, d, True
                break
        else:
            return False
    return True


class _Present(dict[int, bool]):
    """Whether a pair is linked: as it was last set, or else whether it is among sorted `codes`."""

    def __init__(self, codes: Any) -> None:
        self.codes = codes

    def __missing__(self, code: int) -> bool:
        return self.codes[min(bisect_left(self.codes, code), len(self.codes) - 1)] == code


def scale_free(players: int, joins: int, seed: int) -> Links:
    """Barabási and Albert (1999). A random end of a link finds a player by its degree."""
    ends = array("i", [end for new in range(joins + 1) for old in range(new) for end in (old, new)])
    draws, append = network_draws(seed), ends.append
    for new in range(joins + 1, players):
        known, chosen = len(ends), set()
        for draw in draws:
            old = ends[draw % known]
            if old not in chosen:
                chosen.add(old)
                append(old)
                append(new)
                if len(chosen) == joins:
                    break
    return np.asarray(ends).reshape(-1, 2)


def triangles(players: int, seed: int) -> Links:
    """Dorogovtsev, Mendes and Samukhin (2001): a newcomer joins both ends of a random link."""
    ends = array("i", [0, 1, 0, 2, 1, 2])
    for new, draw in zip(range(3, players), network_draws(seed), strict=False):
        link = 2 * (draw % (len(ends) // 2))
        ends.extend((ends[link], new, ends[link + 1], new))
    return np.asarray(ends).reshape(-1, 2)
