"""What a lecture and a lesson consist of."""

from typing import Any, NamedTuple

from ..parameters import Parameters
from .challenge import Challenge

SEED = 1


class Look(NamedTuple):
    """The part of the page that a lesson needs. The names are those of Stage and Transport."""

    buttons: tuple[str, ...] = ("play", "reset", "seed")
    tools: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ("generation", "goal")
    charts: tuple[str, ...] = ("goal",)
    timeline: bool = True
    matrix: bool = False
    controls: tuple[str, ...] = ()  # parameters to try once the answer is known
    theory: bool = False


# A few players, whose scores can be checked by hand.
CLOSE_UP = Look(("step", "reset"), ("explain",), ("generation",), (), timeline=False, matrix=True)
SIDE_BY_SIDE = Look(charts=())  # two runs, as large as they can be
WITH_BILL = Look(tools=("show",), numbers=("generation", "goal", "cost"), charts=("goal", "cost"))


class Lesson(NamedTuple):
    """A prediction, a run that settles it, and the reason."""

    key: str  # stored with a room's votes, so never changed
    title: str
    setting: str
    question: str
    options: tuple[str, ...]
    answer: int
    task: str
    explanation: str
    scenarios: dict[str, dict[str, Any]]  # by the name shown above each lattice
    speed: int = 80
    look: Look = Look()
    ties: str = ""  # why equal scores make the run look lopsided, if they do
    partners: tuple[str, ...] = ()  # whom the student plays first, in turn

    def parameters(self) -> list[Parameters]:
        return [Parameters.read(scenario) for scenario in self.scenarios.values()]


class Lecture(NamedTuple):
    key: str
    title: str
    lessons: tuple[Lesson, ...]
    challenge: Challenge

    @property
    def steps(self) -> tuple[Lesson | Challenge, ...]:
        return (*self.lessons, self.challenge)
