"""Evidence, in the cells themselves, for which two columns of a list hold the players.

The two ends of links draw on one set of players, so their columns share values, and yet no row has
the same value in both. A time, a weight or a verb shares values with them only by chance.
"""

import math
import re
from itertools import combinations

from .choice import Pair
from .rows import MISSING, NUMBER, Rows, number

_TIME = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?\b.*|\d\d?[-/.]\d\d?[-/.]\d{4}\b.*|\d\d?:\d\d(:\d\d)?")
_UNIX_TIMES = 5e8, 2.2e9  # 1985 to 2039, in seconds
_MOST_COMPARED = 12  # columns
_MOST_GRADES = 10  # a column with no more values than this may be a rating or a class


def is_time(cell: str) -> bool:
    return bool(_TIME.fullmatch(cell))


class Columns:
    def __init__(self, rows: Rows, first: int) -> None:
        """Those before `first` are empty, or number the rows."""
        width = min(map(len, rows), default=0)
        places = range(first, min(width, first + _MOST_COMPARED))
        self._columns = {at: _Column([row[at] for row in rows]) for at in places}

    def rival(self, usual: Pair) -> Pair | None:
        """Two other columns for which there is as much evidence as for the usual two."""
        if not set(usual) < self._columns.keys():
            return None
        first, second = (self._columns[at] for at in usual)
        able = [at for at, column in self._columns.items() if column.may_be_players]
        pairs = [
            (a, b)
            for a, b in combinations(able, 2)
            if (a, b) != usual and self._columns[a].has_words == self._columns[b].has_words
        ]
        if first.is_clock_beside(second):
            pairs = [pair for pair in pairs if usual[0] not in pair]
        elif first.is_measure == second.is_measure and (
            not first.is_measure or first.sharing(second)
        ):
            pairs = [pair for pair in pairs if self._is_rival(pair, usual)]
        return max(pairs, key=self.sharing, default=None)

    def weakness(self, usual: Pair) -> str:
        """Why the usual two are in doubt although they have no rival; nothing if they are not."""
        if not set(usual) < self._columns.keys():
            return ""
        first, second = (self._columns[at] for at in usual)
        further = (column for at, column in self._columns.items() if at not in usual)
        third = next((c for c in further if c.may_be_players and len(c.kinds) > 1), None)
        if third and not first.pairs_with(second):
            return "seem to have no player in common"
        if third and first.is_sorted and second.pairs_with(third) and not second.loops(third):
            poor = first.loops(second) or first.repeats_with(second)
            return "hold self-loops or many repeats" if poor else ""
        return ""

    def are_entries(self, pair: Pair) -> bool:
        """Whether they hold only the 0 and 1 of a table, and would link a player to itself."""
        one, other = (self._columns.get(at) for at in pair)
        return bool(one and other and one.kinds | other.kinds == {0, 1} and one.loops(other))

    def sharing(self, pair: Pair) -> float:
        one, other = (self._columns.get(at) for at in pair)
        return one.sharing(other) if one and other else 0

    def are_measures(self, pair: Pair) -> bool:
        return all(at in self._columns and self._columns[at].is_measure for at in pair)

    def _is_rival(self, pair: Pair, usual: Pair) -> bool:
        first, second, one, other = (self._columns[at] for at in (*usual, *pair))
        if one.loops(other) > one.rows / 50:
            return False
        if one is first:
            return _is_around_a_verb(first, second, other)
        if one is second:
            return _is_after_a_time(first, second, other)
        varied = len(one.kinds | other.kinds) > (3 if one.has_words else _MOST_GRADES)
        return varied and not first.pairs_with(second) and one.sharing(other) >= 0.3


def _is_around_a_verb(one: "_Column", middle: "_Column", other: "_Column") -> bool:
    """`Ann knows Bo`, and not `Ann Bo friend`."""
    shared, usual = one.sharing(other), one.sharing(middle)
    is_verb = len(middle.kinds) < len(other.kinds) and 2 * len(middle.kinds) <= middle.rows
    if not (one.has_words or middle.has_words):
        few = len(middle.kinds) < len(other.kinds) / 3
        return few and shared > max(0.3, 2 * usual) and not one.adjoins(middle)
    if one.has_words:
        return shared > 2 * usual or (is_verb and not usual and not other.is_serial)
    many = len(other.kinds) > _MOST_GRADES
    return shared >= 0.2 or one.adjoins(other) or (is_verb and many)


def _is_after_a_time(time: "_Column", one: "_Column", other: "_Column") -> bool:
    """`140 11 12`, and not `11 12 140`."""
    shared, usual = one.sharing(other), time.sharing(one)
    if one.has_words:
        return shared > 2 * usual or (time.counts_rows and not other.is_category_beside(one))
    if time.has_words:
        return shared >= (0.3 if len(one.kinds | other.kinds) > _MOST_GRADES else 0.6)
    if not time.pairs_with(one):
        few = len(one.kinds | other.kinds) <= _MOST_GRADES
        return (shared >= 0.2 or one.adjoins(other)) and (time.is_sorted or not few)
    if not (time.is_sorted and one.pairs_with(other)) or (other.is_sorted and not one.is_sorted):
        return False
    # Small times are among the players' numbers by chance, and then make poor links.
    has_loops = time.loops(one) > 3 * one.loops(other)
    repeats = time.repeats_with(one)
    runs_past = time.numbers[-1] > max(one.numbers[-1], other.numbers[-1]) + 1
    if has_loops and (time.counts_rows or shared > (0.8 * usual if repeats else max(0.6, usual))):
        return True
    # The first rows of a large network share few players, but its two columns reach as high.
    low, high = sorted((one.numbers[-1], other.numbers[-1]))
    if time.counts_rows and time.rows > 200 and low > 0.98 * high > time.rows:
        return True
    return shared > max(0.2, 1.5 * usual) and (runs_past or repeats)


class _Column:
    def __init__(self, cells: list[str]) -> None:
        texts = set(cells)
        # A float cannot tell long ids apart.
        read = {c: number(c) for c in texts if len(c) < 16 or not c.isdigit()}
        self.values: list[object] = [
            cell if read.get(cell) is None else read[cell] for cell in cells
        ]
        self.rows, self.kinds = len(cells), set(self.values)
        self.numbers = sorted({value for value in read.values() if value is not None})
        self._words = [text for text in texts - {"", *MISSING} if not NUMBER.fullmatch(text)]
        self.has_words = bool(self._words)
        self._all_numbers = len(self.numbers) == len(self.kinds)
        in_order = [read.get(cell) or 0 for cell in cells]
        self.is_sorted = self._all_numbers and in_order == sorted(in_order)
        self.is_measure = (
            all(map(is_time, self._words))
            if self.has_words
            else not all(value.is_integer() for value in self.numbers)
        )
        self.may_be_players = not self.is_measure and "" not in texts

    @property
    def counts_rows(self) -> bool:
        counts: list[object] = [list(range(start, start + self.rows)) for start in (0, 1)]
        return self.rows > 3 and self.values in counts

    @property
    def is_serial(self) -> bool:
        """As the ids of links are: e0, e1, e2."""
        stems = {word.rstrip("0123456789") for word in self._words}
        return len(self.kinds) == self.rows and len(stems) == 1

    def loops(self, other: "_Column") -> int:
        return sum(a == b for a, b in zip(self.values, other.values, strict=True))

    def repeats_with(self, other: "_Column") -> bool:
        return len(set(zip(self.values, other.values, strict=True))) < 0.9 * self.rows

    def sharing(self, other: "_Column") -> float:
        """The part of their values that both have; 0 if they often link a player to itself."""
        if 4 * self.loops(other) > self.rows + 4:
            return 0
        return len(self.kinds & other.kinds) / len(self.kinds | other.kinds)

    def adjoins(self, other: "_Column") -> bool:
        """Whether the two number the players from 0 or 1 between them, as in a star."""
        numbers = sorted({*self.numbers, *other.numbers})
        if len(numbers) != len(self.kinds) + len(other.kinds):
            return False
        return 0 <= numbers[0] <= 1 + len(numbers) / 4 and numbers[-1] < 2 * len(numbers)

    def pairs_with(self, other: "_Column") -> bool:
        return bool(self.sharing(other)) or self.adjoins(other)

    def is_category_beside(self, players: "_Column") -> bool:
        return len(self.kinds) <= max(2, len(players.kinds) / 2)

    def is_clock_beside(self, players: "_Column") -> bool:
        """Whether it holds Unix times, or goes up in even steps, and the other does not."""
        ticks = self.is_sorted and len(self.numbers) > 3 and self._step() >= 5 * players._step()
        unix = self._is_unix_time() and not players._is_unix_time() and not self.sharing(players)
        return ticks or unix

    def _step(self) -> int:
        wholes = (int(value) for value in self.numbers if value.is_integer())
        return (math.gcd(*wholes) if len(self.numbers) > 1 else 1) or 1

    def _is_unix_time(self) -> bool:
        low, high = _UNIX_TIMES
        return (
            self._all_numbers
            and len(self.numbers) > 1
            and any(low < self.numbers[0] / n and self.numbers[-1] / n < high for n in (1, 1000))
        )
