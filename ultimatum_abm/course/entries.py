"""What a team fills in to enter a challenge."""

from typing import Any, NamedTuple

from ..game import Game
from ..parameters import Parameters
from ..text.errors import InputError, quoted
from ..text.parsing import plain, read_decimal, written
from ..web.labels import OPTION_WORDS

INVESTOR = ("scheme", "target", "threshold", "theta")
MOST_THETA = 1000


class Entry(NamedTuple):
    name: str  # of the parameter
    label: str
    hint: str  # what it may be
    options: tuple[tuple[str, str], ...] = ()  # value and words; none for a typed number

    def shown(self, given: Parameters) -> str:
        value = getattr(given, self.name)
        return f"{value * 100:.12g}%" if self.name == "threshold" else written(value)

    def read(self, typed: Any) -> Any:
        text = "" if typed is None else plain(written(typed))
        value = self._option(text) if self.options else self._number(text)
        if value is None:
            found = f"not {quoted(text)}" if text else "but is empty"
            raise InputError(f"“{self.label}” must be {self.hint}, {found}.")
        return value

    def _option(self, text: str) -> str | None:
        meant = _bare(text)
        return next((value for value, _ in self.options if _bare(value) == meant), None)

    def _number(self, text: str) -> float | None:
        number, share = read_decimal(text), self.name == "threshold"
        if number is None:
            return None
        if share and number > 1 and "%" not in text:  # the field shows percent, so 25 is 25%
            number /= 100
        return float(number) if 0 <= number <= (1 if share else MOST_THETA) else None


def _bare(text: str) -> str:
    return text.replace(" ", "").casefold().replace("neighbor", "neighbour")


def entries_for(
    schemes: tuple[str, ...], targets: tuple[str, ...], game: Game
) -> tuple[Entry, ...]:
    pays = tuple((target, _target_in_words(target, game)) for target in targets)
    watches = tuple((scheme, OPTION_WORDS[scheme]) for scheme in schemes)
    return (
        Entry("scheme", "Watches", _any_of(schemes), watches),
        *([Entry("target", "Pays", _any_of(targets), pays)] if len(targets) > 1 else []),
        Entry("threshold", "Threshold", "from 0% to 100%"),
        Entry("theta", "Payment θ", f"a number from 0 to {MOST_THETA:,}"),
    )


def _any_of(values: tuple[str, ...]) -> str:
    return " or ".join(filter(None, [", ".join(values[:-1]), values[-1]]))


def _target_in_words(target: str, game: Game) -> str:
    """What all of its strategies do: `TR+NR: returns half`."""
    first, *others = (game.meanings[name].split(", ") for name in target.split("+"))
    shared = [habit for habit in first if all(habit in other for other in others)]
    return f"{target}: {', '.join(shared)}".removesuffix(": ")
