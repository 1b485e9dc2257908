"""What is played: the Ultimatum Game, other small games, and the Fermi rule."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any
from urllib.parse import quote, unquote

import numpy as np
from numpy.typing import NDArray

from .text.errors import InputError, quoted
from .text.parsing import plain, read_decimal, written

# First letter: the offer p. Second: the least accepted offer q.
STRATEGIES = ("HH", "HL", "LH", "LL")
Lattice = NDArray[np.uint8]  # positions in a game's strategies, indexed [y, x] or by player

# (dx, dy) of the neighbours in reading order. Among equal best neighbours the first wins.
NEIGHBOURS = {"above": (0, -1), "left": (-1, 0), "right": (1, 0), "below": (0, 1)}

# Amounts have nine decimals and a payoff halves them, so every score is a whole number of ticks.
DECIMALS = 9
TICKS = 2 * 10**DECIMALS
MAX_AMOUNT = 10**6

STOCK_GAMES = ("ultimatum", "dilemma", "trust")
MAX_NAME = 24


def offer_and_demand(strategy: str, high: float, low: float) -> tuple[float, float]:
    """The (p, q) that a strategy's name stands for."""
    if strategy not in STRATEGIES:
        raise InputError(f"A strategy is one of {', '.join(STRATEGIES)}, not {quoted(strategy)}.")
    return (high if strategy[0] == "H" else low, high if strategy[1] == "H" else low)


def payoff(p: float, q: float, other_p: float, other_q: float) -> float:
    """What (p, q) earns against another player: the mean of proposing and responding."""
    as_proposer = 1 - p if p >= other_q else 0.0
    as_responder = other_p if other_p >= q else 0.0
    return (as_proposer + as_responder) / 2


def payoff_matrix(high: float = 0.5, low: float = 0.1) -> NDArray[np.float64]:
    """The row player's payoffs; rows and columns are HH, HL, LH, LL."""
    pairs = [offer_and_demand(strategy, high, low) for strategy in STRATEGIES]
    return np.array([[ticks(payoff(*own, *other)) / TICKS for other in pairs] for own in pairs])


def ticks(amount: float) -> int:
    """An amount as a whole number, so that 0.3 + 0.3 + 0.1 ties with 0.7 as it does on paper."""
    return round(amount * TICKS)


def averaged(earned: Any, games: Any) -> Any:
    """A sum of ticks over a number of games, to the nearest tick."""
    return (2 * earned + games) // (2 * games)


def scoring(network: object, self_play: str, scores: str) -> Callable[[list[float]], float]:
    """The function that makes a player's score of its payoffs, under these parameters."""
    if scores == "averaged":
        return _mean
    # Floats depend on the order of adding, and released seeds have run with each of these.
    return _sum_in_order if (network, self_play) == ("lattice", "no") else math.fsum


def _sum_in_order(payoffs: list[float]) -> float:
    score = 0.0
    for earned in payoffs:  # from Python 3.12 on, `sum` corrects its rounding
        score += earned
    return score


def _mean(payoffs: list[float]) -> float:
    return averaged(ticks(math.fsum(payoffs)), len(payoffs)) / TICKS if payoffs else 0.0


@lru_cache(maxsize=4096)
def fermi(lead: float, noise: float) -> float:
    """The probability of copying a player whose score is `lead` above one's own."""
    lead = ticks(lead) / TICKS
    if lead == 0:
        return 0.5
    # The exponent is never positive, so no score or noise can overflow it.
    odds = math.exp(-abs(lead) / noise) if noise else 0.0
    return 1 / (1 + odds) if lead > 0 else odds / (1 + odds)


def proportional(lead: float, most: int) -> float:
    """The probability of copying, if the widest lead is `most` ticks (Santos and Pacheco 2005)."""
    return min(1.0, max(0, ticks(lead)) / max(1, most))


@dataclass(frozen=True)
class Game:
    """A symmetric game of two to four strategies."""

    name: str
    strategies: tuple[str, ...]
    payoffs: tuple[tuple[float, ...], ...]  # of the row against the column
    goal: tuple[str, ...]  # what the investor hopes to spread, unless told otherwise
    word: str  # for the goal's share
    described: tuple[str, ...] = ("",) * 4

    @property
    def matrix(self) -> NDArray[np.float64]:
        return np.array(self.payoffs, float)

    @property
    def meanings(self) -> dict[str, str]:
        return dict(zip(self.strategies, self.described, strict=False))

    @cached_property
    def table(self) -> dict[str, dict[str, float]]:
        """What a strategy earns against another, by their names."""
        rows = zip(self.strategies, self.payoffs, strict=True)
        return {own: dict(zip(self.strategies, row, strict=True)) for own, row in rows}

    @cached_property
    def in_ticks(self) -> NDArray[np.int64]:
        """The payoffs, filled with zeros to 4 × 4."""
        whole = np.array([[ticks(cell) for cell in row] for row in self.payoffs], np.int64)
        return np.pad(whole, (0, 4 - len(whole)))

    @cached_property
    def spread(self) -> int:
        """The largest payoff less the smallest, in ticks."""
        return ticks(max(map(max, self.payoffs))) - ticks(min(map(min, self.payoffs)))

    @cached_property
    def unit(self) -> int:
        """The most ticks of which every payoff is a multiple."""
        return math.gcd(*self.in_ticks.ravel().tolist())

    @cached_property
    def largest(self) -> float:
        return max(abs(cell) for row in self.payoffs for cell in row)

    def scores(self, own: Any, around: Any, self_play: bool, mean: bool) -> NDArray[np.int64]:
        """In ticks, from strategies' positions and a row of four counts of neighbours for each."""
        summed = (self.in_ticks[own] * around).sum(axis=-1) + self_play * self.in_ticks[own, own]
        return averaged(summed, np.maximum(1, around.sum(axis=-1) + self_play)) if mean else summed

    def check(self, strategy: str) -> None:
        """Refuse a name that is not one of this game's strategies."""
        if strategy not in self.strategies:
            known = ", ".join(self.strategies)
            raise InputError(f"A strategy is one of {known}, not {quoted(strategy)}.")

    def position(self, strategy: str) -> int:
        self.check(strategy)
        return self.strategies.index(strategy)


@lru_cache(maxsize=256)
def ultimatum(high: float, low: float) -> Game:
    payoffs = tuple(map(tuple, payoff_matrix(high, low).tolist()))
    described = tuple(
        f"offers {offer}, {answer}"
        for offer in ("fair", "unfair")
        for answer in ("refuses unfair", "accepts anything")
    )
    return Game("ultimatum", STRATEGIES, payoffs, ("HH", "HL"), "fairness", described)


@lru_cache(maxsize=256)
def dilemma(temptation: float, sucker: float) -> Game:
    """The prisoner's dilemma, snowdrift and stag hunt are regions of T and S."""
    payoffs = (1.0, sucker), (temptation, 0.0)
    return Game("dilemma", ("C", "D"), payoffs, ("C",), "cooperation", ("cooperates", "defects"))


@lru_cache
def trust() -> Game:
    """The sender keeps 1 (N), or trusts (T) and it is tripled. Half is returned, or none."""

    def earns(own: str, other: str) -> float:
        as_sender = 1 if own[0] == "N" else 1.5 if other[1] == "R" else 0
        as_trustee = 0 if other[0] == "N" else 1.5 if own[1] == "R" else 3
        return (as_sender + as_trustee) / 2

    names = ("TR", "TK", "NR", "NK")
    payoffs = tuple(tuple(earns(own, other) for other in names) for own in names)
    described = tuple(
        f"{sender}, {trustee}"
        for sender in ("trusts", "does not trust")
        for trustee in ("returns half", "keeps all")
    )
    return Game("trust", names, payoffs, ("TR",), "trusting and returning", described)


def own_game(names: Iterable[object], payoffs: Iterable[Iterable[object]]) -> str:
    """A matrix as the line of text that `game` takes: `Hawk: -1 4 / Dove: 0 2`."""
    strategies = [_strategy_name(name) for name in names]
    rows = [list(row) for row in payoffs]
    if not 2 <= len(strategies) <= 4:
        raise InputError(f"A game has 2 to 4 strategies, not {len(strategies)}.")
    if len({name.casefold() for name in strategies}) < len(strategies):
        raise InputError(f"Two strategies have one name: {', '.join(strategies)}.")
    if {len(rows), *map(len, rows)} != {len(strategies)}:
        raise InputError(f"{len(strategies)} strategies need as many rows and columns of payoffs.")
    lines = []
    for own, row in zip(strategies, rows, strict=True):
        cells = (_payoff(cell, own, other) for other, cell in zip(strategies, row, strict=True))
        safe = re.sub(r"[^\w .-]", lambda odd: quote(odd[0], safe=""), own)
        lines.append(f"{re.sub('^-', '%2D', safe)}: {' '.join(cells)}")
    return " / ".join(lines)


@lru_cache(maxsize=256)
def game_of(text: str) -> Game:
    """The game of a line that `own_game` wrote."""
    rows = [row.split(": ") for row in text.split(" / ")]
    names = tuple(unquote(name) for name, _ in rows)
    payoffs = tuple(tuple(map(float, cells.split())) for _, cells in rows)
    return Game("own", names, payoffs, names[:1], f"share of {names[0]}")


def _strategy_name(given: object) -> str:
    name = plain(str(given))
    if not 1 <= len(name) <= MAX_NAME or "+" in name or not name.isprintable():
        raise InputError(
            f"A strategy's name has 1 to {MAX_NAME} characters and no '+', unlike {quoted(name)}."
        )
    return name


def _payoff(cell: object, own: str, other: str) -> str:
    number = read_decimal(cell)
    place = f"The payoff of {own} against {other}"
    if number is None or abs(number) > MAX_AMOUNT:
        raise InputError(
            f"{place} must be a number from -{MAX_AMOUNT:,} to {MAX_AMOUNT:,}, not {quoted(cell)}."
        )
    rounded = round(float(number), DECIMALS) + 0.0
    if number and not rounded:
        raise InputError(f"{place}, {quoted(cell)}, is too small: amounts have nine decimals.")
    return written(rounded)
