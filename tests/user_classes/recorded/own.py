import enum
from dataclasses import dataclass, field
from typing import NamedTuple

from ultimatum_abm import Investor, Seen


class Early(Investor):
    until: int = 2

    def payment(self, seen: Seen) -> float:
        return 0.5 if seen.generation <= self.until else 0


class Later(Early):
    until: int = 5


@dataclass(frozen=True)
class Rates:
    low: float
    high: float
    more: list = field(default_factory=lambda: [1])


class Span(NamedTuple):
    first: int
    last: int = 2


class Mood(enum.Enum):
    MILD = 1


class Helped(Later):
    def invest(self, players):
        amount = Rates(1, 2).low * Span(1).last * Mood.MILD.value
        self.pay(players[0], amount)
