"""Evidence, in the cells themselves, for which two columns of a list hold the players.

Players are no times or fractions. The two ends of links come from one set of players, so their
columns share values, and yet no row has the same value in both. The usual two columns are refused
if they break these rules and two others keep them better. A lesser doubt gets a note.
"""

import math
import re
from itertools import combinations, islice

from ...text.sheets import MISSING
from .choice import Pair
from .rows import NUMBER, Rows, is_time, number

_MOST_COMPARED = 12  # columns
_CHANCE = 0.2  # weights or times may share this fraction of their values with the players
_LEAST_TICK = 5  # of a clock, as in 20, 40, 60; players are numbered in smaller steps
_FEWEST_TICKS = 4  # so that hubs 0 and 33 are no clock
_UNIX_TIME = re.compile(r"[12]\d{9}(\d{3})?")  # in seconds or milliseconds, from 2001


class Column:
    def __init__(self, cells: list[str]) -> None:
        read = {cell: _value(cell) for cell in set(cells)}
        self.cells, self.values = [read[cell] for cell in cells], set(read.values())
        self.numbers = [cell for cell in self.cells if not isinstance(cell, str)]
        words = [cell for cell in read.keys() - {"", *MISSING} if not NUMBER.fullmatch(cell)]
        self.has_words = bool(words)
        self.is_measure = all(map(is_time, words)) if words else any(n % 1 for n in self.numbers)
        self.may_be_players = not self.is_measure and "" not in read
        self.is_sorted = self.cells == sorted(self.numbers)
        self.counts_rows = any(self.cells == list(range(n, n + len(cells))) for n in (0, 1))
        self._is_unix = all(map(_UNIX_TIME.fullmatch, read))
        self._is_round = math.gcd(*(n for n in self.values if isinstance(n, int))) >= _LEAST_TICK

    def is_clock_beside(self, other: "Column") -> bool:
        """Whether it holds Unix times, or rises in even ticks, and the other does not."""
        if self._is_unix and not other._is_unix:
            return len(self.values) > 1 and self.values.isdisjoint(other.values)
        ticks = self.is_sorted and self._is_round and len(self.values) >= _FEWEST_TICKS
        return ticks and not other._is_round


class Ends:
    """Two columns, as if they were the ends of the links."""

    def __init__(self, one: Column, other: Column) -> None:
        self.one, self.other = one, other
        links = set(zip(one.cells, other.cells, strict=True))
        self.players = one.values | other.values
        self.sharing = len(one.values & other.values) / len(self.players)
        self.have_loops = any(a == b for a, b in links)
        self.are_poor = self.have_loops or len(links) < len(one.cells)  # loops or repeats
        able = one.may_be_players and other.may_be_players
        self.are_alike = able and one.has_words == other.has_words
        # A star's columns share nobody, but between them they use most of the numbers from 0.
        is_dense = max(one.numbers + other.numbers, default=0) < 2 * len(self.players)
        self.are_numbered = is_dense and not (one.has_words or other.has_words)
        self.are_strangers = self.sharing <= _CHANCE and not self.are_numbered

    def fit_better_than(self, usual: "Ends") -> bool:
        return self.are_alike and not self.have_loops and self.sharing > max(_CHANCE, usual.sharing)


class Columns:
    """The columns that all the rows have. The usual two are the one `at` and the next."""

    def __init__(self, rows: Rows, at: int) -> None:
        columns = islice(zip(*rows, strict=False), at + _MOST_COMPARED)
        self._columns, self._at = [Column(list(cells)) for cells in columns], at

    def ends(self, pair: Pair) -> Ends | None:
        return Ends(*(self._columns[at] for at in pair)) if max(pair) < len(self._columns) else None

    def sharing(self, pair: Pair) -> float:
        return ends.sharing if (ends := self.ends(pair)) else 0

    def are_measures(self, pair: Pair) -> bool:
        return bool((ends := self.ends(pair)) and ends.one.is_measure and ends.other.is_measure)

    def rival(self) -> Pair | None:
        """Two columns that are likelier to hold the players than the usual two."""
        at = self._at
        if not (after := self.ends((at + 1, at + 2))):
            return None
        first, second, third = self._columns[at : at + 3]
        usual = Ends(first, second)
        if first.is_measure != second.is_measure or (first.is_measure and not usual.sharing):
            pairs = combinations(range(at, len(self._columns)), 2)
            alike = (pair for pair in pairs if (ends := self.ends(pair)) and ends.are_alike)
            return max(alike, key=self.sharing, default=None)
        if first.is_clock_beside(second) and third.may_be_players:
            return at + 1, at + 2
        # Small times are among the players' numbers by chance, and then make poor links.
        timed = first.is_sorted and not third.is_sorted and usual.are_poor
        if (usual.are_strangers or timed) and after.fit_better_than(usual):
            return at + 1, at + 2
        around_a_verb = second.has_words and usual.are_strangers
        return (at, at + 2) if around_a_verb and Ends(first, third).fit_better_than(usual) else None

    def weakness(self) -> str:
        """Why the usual two are in doubt although they have no rival; nothing if they are not."""
        usual, after = (self.ends((at, at + 1)) for at in (self._at, self._at + 1))
        if not (usual and after):
            return ""
        if usual.are_strangers and (not usual.sharing or after.sharing > _CHANCE):
            further = self._columns[self._at + 2 :]
            has_choice = any(column.may_be_players and len(column.values) > 1 for column in further)
            return "have few players in common, or none" if has_choice else ""
        may_be_links = after.are_alike and not after.have_loops and len(after.other.values) > 1
        has_signs = after.sharing or after.are_numbered or usual.one.counts_rows
        if not (usual.one.is_sorted and may_be_links and has_signs):
            return ""
        if usual.are_poor:
            return "hold self-loops or repeats"
        return "may be row numbers and players" if usual.one.counts_rows else ""


def _value(cell: str) -> str | float:
    value = number(cell)
    if value is None or abs(value) >= 2**53:  # a float cannot tell longer ids apart
        return cell
    return int(value) if value.is_integer() else value
