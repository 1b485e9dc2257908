"""What an investor sees of each player, and asking it what it pays."""

import numbers
import traceback
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Any

from ..game import DECIMALS, MAX_AMOUNT, TICKS, ticks
from ..text.errors import InputError, quoted
from ..user_classes.bytecode import functions_in
from ..user_classes.sending import PACKAGE

GENERATION, SHARES, SPENT = 1, 2, 4
_BILLION = 10**DECIMALS
_TICKS_A_BILLIONTH = TICKS // _BILLION
_PLAIN = (float, int)
_PARTS_OF_CHOOSE = {"choose", "is_isolated", "is_rare", "targets"}


class Seen:
    """One player's situation, after its games and before any payment.

    The model makes these, and gives one to `Investor.payment` as `seen`.

    Attributes:
        strategy: The name of the player's strategy, such as "HH".
        score: What it has earned from its games in this generation.
        neighbours: How many of its neighbours have each strategy, as in `seen.neighbours["LL"]`.
        degree: How many neighbours it has.
        rank: How many players, including itself, have at least as many neighbours as it has.

    Example:
        >>> from ultimatum_abm import Investor, Seen, UltimatumModel
        >>> class Frontier(Investor):
        ...     def payment(self, seen: Seen) -> float:
        ...         return 0.1 * seen.neighbours["LL"] if seen.strategy == "HH" else 0
        >>> model = UltimatumModel(investor_class=Frontier, size=5, start="invader HH in LL")
        >>> model.step()
        >>> model.paid, model.cost  # the one HH player has four LL neighbours
        (1, 0.4)
    """

    __slots__ = ("_survey", "degree", "neighbours", "rank", "score", "strategy")

    def __init__(
        self, strategy: str, score: float, neighbours: dict[str, int], rank: int, survey: "Asker"
    ) -> None:
        self.strategy = strategy
        self.score = score
        self.neighbours: Mapping[str, int] = MappingProxyType(neighbours)
        self.degree = sum(neighbours.values())
        self.rank = rank
        self._survey = survey

    @property
    def chosen(self) -> bool:
        """Whether the investor's scheme chooses this player for a payment."""
        return self._survey.investor._deserves(self)

    @property
    def players(self) -> int:
        """The number of players in the run."""
        return self._survey.players

    @property
    def generation(self) -> int:
        """The number of the generation that is being played. The first is 1."""
        self._survey.read |= GENERATION
        return self._survey.generation

    @property
    def shares(self) -> Mapping[str, float]:
        """Each strategy's share of all players, as in `seen.shares["HH"]`."""
        self._survey.read |= SHARES
        return self._survey.shares

    @property
    def spent(self) -> float:
        """All that the investor has spent before this generation."""
        self._survey.read |= SPENT
        return self._survey.spent

    def __repr__(self) -> str:
        around = ", ".join(f"{count} {name}" for name, count in self.neighbours.items() if count)
        return (
            f"a player of {self.strategy} with score {self.score:g} and neighbours "
            f"{around or 'none'}, in generation {self._survey.generation}"
        )


class Asker:
    """Asks `payment`, and holds what all players' situations share. `read` notes what was used."""

    __slots__ = ("__dict__", "generation", "read", "shares", "spent")  # these are read most often

    def __init__(self, investor: Any) -> None:
        self.investor = investor

    @cached_property
    def pays_nothing(self) -> bool:
        """The built-in investor pays those that it chose even if θ is 0."""
        return not _is_own(self.investor.payment) and self.investor.theta == 0

    def look(self, generation: int, counts: Mapping[str, int], spent_ticks: int) -> None:
        self.generation, self.spent, self.read = generation, spent_ticks / TICKS, 0
        self.players = sum(counts.values())
        self.shares = MappingProxyType({name: n / self.players for name, n in counts.items()})

    def ask(self, payment: Callable[[Seen], Any], seen: Seen) -> float | None:
        """The amount, or None if the player is not paid. An error says where and when it arose."""
        try:
            amount = payment(seen)
        except Exception as error:
            raise self._raised(error, seen) from error
        return self._rounded(amount, seen)

    def ask_each(self, situations: list[Seen], unpaid: int) -> tuple[list[int], list[int]]:
        """The same for many: their amounts in ticks, or else `unpaid`; and what each one read."""
        payment, amounts, reads, pays_nothing = self.investor.payment, [], [], self.pays_nothing
        for seen in situations:
            self.read = 0
            try:
                amount = payment(seen)
            except Exception as error:
                raise self._raised(error, seen) from error
            # The usual answers come first, as one more call would take a tenth longer.
            if pays_nothing or type(amount) not in _PLAIN or not 0 <= amount <= MAX_AMOUNT:
                amount = self._rounded(amount, seen)
                amounts.append(unpaid if amount is None else ticks(amount))
            else:
                amounts.append((amount and _TICKS_A_BILLIONTH * round(amount * _BILLION)) or unpaid)
            reads.append(self.read)
        return amounts, reads

    def _rounded(self, amount: Any, seen: Seen) -> float | None:
        if type(amount) not in _PLAIN or not 0 <= amount <= MAX_AMOUNT:
            amount = self._checked(amount, seen)
        if amount:
            return round(amount * _BILLION) / _BILLION or None
        return 0.0 if self.pays_nothing and seen.chosen else None

    def _raised(self, error: Exception, seen: Seen) -> InputError:
        frames = traceback.extract_tb(error.__traceback__)
        file = self._code().co_filename
        line = next((f.lineno for f in reversed(frames) if f.filename == file), None)
        what = f"raised {type(error).__name__}: {error}"
        if isinstance(error, AttributeError) and error.obj is seen:
            known = ", ".join(name for name in dir(Seen) if not name.startswith("_"))
            what = f"read seen.{error.name}, but `seen` has only {known}"
        return self._fault(what, seen, line)

    def _checked(self, amount: Any, seen: Seen) -> float:
        if amount is None:
            raise self._fault(
                "returned nothing, but must return an amount (0 for no payment)", seen
            )
        if getattr(amount, "shape", None) == ():
            amount = amount.item()
        number = isinstance(amount, numbers.Real | Decimal) and not isinstance(amount, bool)
        if amount is not False and not (
            number and 0 <= round(float(amount), DECIMALS) <= MAX_AMOUNT
        ):
            allowed = f"an amount must be a number from 0 to {MAX_AMOUNT:,}"
            raise self._fault(f"returned {quoted(amount)}, but {allowed}", seen)
        return max(0.0, float(amount))

    def _code(self) -> Any:
        functions = functions_in(self.investor.payment) or functions_in(type(self.investor).payment)
        return functions[-1].__code__

    def _fault(self, what: str, seen: Seen, line: int | None = None) -> InputError:
        code = self._code()
        place = f"{Path(code.co_filename).name}, line {line or code.co_firstlineno}"
        place = place.removeprefix("<dynamic-code>, ")  # all that a worker knows of the file
        name = type(self.investor).__name__
        return InputError(f"{name}.payment ({place}) {what}. It was called for {seen}.")


class Survey(Asker):
    """The agent engine's players in one generation, each with what is seen of it.

    It covers them all, unless a subclass has its own `choose` or `is_isolated`. Then it covers
    those that were chosen.
    """

    def __init__(
        self, investor: Any, players: Sequence[Any], chosen_by: Callable[[Any], Any]
    ) -> None:
        own = {name for name in _PARTS_OF_CHOOSE if _is_own(getattr(investor, name))}
        own_payment = _is_own(investor.payment)
        # If a subclass has both, `super().payment` still applies the scheme to each situation.
        by_situation = own_payment if own else _is_own(investor._deserves)
        only_chosen = own & {"choose", "is_isolated"}
        chosen = list(chosen_by(players)) if only_chosen or not by_situation else []
        if not own_payment and _is_own(investor.affordable_payments):
            chosen = chosen if len(chosen) <= investor.affordable_payments() else []
        self.covered = chosen if only_chosen else players
        self.chosen = None if by_situation else set(chosen)

        super().__init__(investor)
        model = investor.model
        self.held = [player.strategy for player in model.players]
        counts = {name: self.held.count(name) for name in model.stage_game.strategies}
        self.look(model.generation, counts, investor.spent_ticks)

    def __iter__(self) -> Iterator[tuple[Any, Seen]]:
        return ((player, _SeenPlayer(player, self)) for player in self.covered)

    @cached_property
    def degrees(self) -> list[int]:
        return sorted(len(player.neighbours) for player in self.investor.model.players)


class _SeenPlayer(Seen):
    """Most investors read little of a player, so each part is worked out when it is read."""

    __slots__ = ("_counts", "_player", "_score")
    _survey: Survey
    _counts: Mapping[str, int] | None

    def __init__(self, player: Any, survey: Survey) -> None:
        self._player, self._survey, self._counts = player, survey, None
        self.strategy, self._score = survey.held[player.cell], player.score

    @property
    def chosen(self) -> bool:
        chosen = self._survey.chosen
        return super().chosen if chosen is None else self._player in chosen

    @property
    def score(self) -> float:  # type: ignore[override]
        return ticks(self._score) / TICKS

    @property
    def neighbours(self) -> Mapping[str, int]:  # type: ignore[override]
        if self._counts is None:
            held, counts = self._survey.held, dict.fromkeys(self._survey.shares, 0)
            for other in self._player.neighbours:
                counts[held[other.cell]] += 1
            self._counts = MappingProxyType(counts)
        return self._counts

    @property
    def degree(self) -> int:  # type: ignore[override]
        return len(self._player.neighbours)

    @property
    def rank(self) -> int:  # type: ignore[override]
        degrees = self._survey.degrees
        return len(degrees) - bisect_left(degrees, self.degree)


def pays_theta(investor: Any) -> bool:
    """Whether `payment` is known to give θ to the chosen, and nothing to the others."""
    if not callable(investor.payment):  # in the first release, a subclass could use the name
        return True
    parts = investor.payment, investor._deserves, investor.affordable_payments
    return not (investor.model._investor_is_edited or any(map(_is_own, parts)))


def _is_own(method: Any) -> bool:
    home = getattr(method, "__globals__", {}).get("__name__", "")  # `wraps` copies `__module__`
    return home.partition(".")[0] != PACKAGE
