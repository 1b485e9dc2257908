"""What an investor sees of one player, and asking it what it pays."""

import numbers
import traceback
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from types import MappingProxyType
from typing import Any

from ..game import DECIMALS, MAX_AMOUNT, TICKS
from ..text.errors import InputError, quoted
from ..user_classes.reading import overrides
from ..user_classes.source import functions_in

GENERATION, SHARES, SPENT = 1, 2, 4
UNPAID = -1  # unlike 0, which is a payment of the stock investor when θ is 0
_BILLION, _TICKS_IN_A_BILLIONTH = 10**DECIMALS, TICKS // 10**DECIMALS


class Outlook:
    """The part of a situation that all players share. It notes which of it was read."""

    __slots__ = ("generation", "players", "read", "shares", "spent")

    def look(self, generation: int, counts: Mapping[str, int], spent_ticks: int) -> "Outlook":
        self.generation, self.spent, self.read = generation, spent_ticks / TICKS, 0
        self.players = sum(counts.values())
        self.shares = MappingProxyType({name: n / self.players for name, n in counts.items()})
        return self


class Seen:
    """One player's situation, after its games and before any payment."""

    __slots__ = ("_outlook", "degree", "neighbours", "rank", "score", "strategy")

    def __init__(
        self, strategy: str, score: float, neighbours: dict[str, int], rank: int, outlook: Outlook
    ) -> None:
        self.strategy = strategy
        self.score = score
        self.neighbours = MappingProxyType(neighbours)  # a count by strategy
        self.degree = sum(neighbours.values())
        self.rank = rank  # how many players have at least as many neighbours
        self._outlook = outlook

    @property
    def players(self) -> int:
        return self._outlook.players

    @property
    def generation(self) -> int:
        """The one being played, from 1."""
        self._outlook.read |= GENERATION
        return self._outlook.generation

    @property
    def shares(self) -> Mapping[str, float]:
        """Of all players, by strategy."""
        self._outlook.read |= SHARES
        return self._outlook.shares

    @property
    def spent(self) -> float:
        """Before this generation."""
        self._outlook.read |= SPENT
        return self._outlook.spent

    def __repr__(self) -> str:
        around = ", ".join(f"{count} {name}" for name, count in self.neighbours.items() if count)
        return (
            f"a player of {self.strategy} with score {self.score:g} and neighbours "
            f"{around or 'none'}, in generation {self._outlook.generation}"
        )


class Asker:
    """Gives `payment`'s answer in ticks, or an error that says where and when it went wrong."""

    def __init__(self, investor: Any) -> None:
        self.investor, self.payment = investor, investor.payment
        self.pays_nothing = not overrides(investor, "payment") and investor.theta == 0

    def __call__(self, seen: Seen) -> int:
        try:
            amount = self.payment(seen)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            file = self._code().co_filename
            line = next((f.lineno for f in reversed(frames) if f.filename == file), None)
            raise self._fault(f"raised {type(error).__name__}: {error}", seen, line) from error
        if self.pays_nothing and self.investor._deserves(seen):
            return 0
        if type(amount) not in (int, float) or not 0 <= amount <= MAX_AMOUNT:
            amount = self._checked(amount, seen)
        return round(amount * _BILLION) * _TICKS_IN_A_BILLIONTH or UNPAID

    def for_all_of(self, strategy: str, outlook: Outlook) -> int | None:
        """A pure method's answer, if it needs to know nothing more about a player."""
        unknown = Seen.__new__(Seen)
        unknown.strategy, unknown._outlook = strategy, outlook
        try:
            return self(unknown)
        except AttributeError:
            return None

    def _checked(self, amount: Any, seen: Seen) -> float:
        if amount is None:
            raise self._fault("returned nothing; return 0 to pay nothing", seen)
        if getattr(amount, "shape", None) == ():
            amount = amount.item()
        number = isinstance(amount, numbers.Real | Decimal) and not isinstance(amount, bool)
        if amount is not False and not (
            number and 0 <= round(float(amount), DECIMALS) <= MAX_AMOUNT
        ):
            allowed = f"an amount is a number from 0 to {MAX_AMOUNT:,}"
            raise self._fault(f"returned {quoted(amount)}, but {allowed}", seen)
        return max(0.0, float(amount))

    def _code(self) -> Any:
        return (functions_in(self.payment) or functions_in(type(self.investor).payment))[
            -1
        ].__code__

    def _fault(self, what: str, seen: Seen, line: int | None = None) -> InputError:
        code = self._code()
        place = f"{Path(code.co_filename).name}, line {line or code.co_firstlineno}"
        place = place.removeprefix("<dynamic-code>, ")  # all that a worker knows of the file
        name = type(self.investor).__name__
        return InputError(f"{name}.payment ({place}) {what}. It was asked about {seen}.")
