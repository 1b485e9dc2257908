"""The games of a course as the class plays them: each student picks one row of the matrix."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..course.lesson import Lecture, Lesson
from ..course.syllabus import CLASS_GAME
from ..game import Game
from ..parameters import Parameters, of_game
from .evolution import GENERATIONS, SIZE


class MatrixGame(NamedTuple):
    key: str  # stored with a room's answers
    name: str  # of the kind of game, such as "snowdrift"
    step: str  # the key of the lecture's first step with this matrix
    lattice: Parameters  # on which the class's mix evolves

    @property
    def title(self) -> str:
        return f"The class plays {self.name}"

    @property
    def game(self) -> Game:
        return self.lattice.stage_game


def games_of(lecture: Lecture) -> Iterator[MatrixGame]:
    """One for each different matrix of a `lecture`, in the order in which they come."""
    seen = set()
    for step in lecture.steps:
        runs = [run.parameters for run in step.runs] if isinstance(step, Lesson) else [step.opening]
        for side, given in enumerate(runs):
            if given.stage_game not in seen:
                seen.add(given.stage_game)
                key = f"{CLASS_GAME}:{step.key}" + ":2" * side
                rules = {
                    name: getattr(given, name) for name in ("game", "goal", *of_game(given.game))
                }
                rules |= {"size": SIZE, "generations": GENERATIONS, "mutation_rate": 0}
                yield MatrixGame(key, _name_of(given), step.key, Parameters.read(rules))


def _name_of(given: Parameters) -> str:
    if given.game == "dilemma":
        if given.temptation > 1:
            return "snowdrift" if given.sucker > 0 else "the prisoner's dilemma"
        return "the stag hunt" if given.sucker < 0 else "the harmony game"
    stock = {"ultimatum": "the Ultimatum Game with four strategies", "trust": "the trust game"}
    *first, last = given.strategies
    return stock.get(given.game, f"{', '.join(first)} and {last}")


def earnings(game: Game, counts: Mapping[str, int]) -> dict[str, float]:
    """The mean payoff of each strategy that was picked, against everyone else in the class."""
    others = sum(counts.values()) - 1

    def mean(own: str) -> float:
        met = ((count - (name == own)) * game.table[own][name] for name, count in counts.items())
        return round(sum(met) / others, 9)

    return {name: mean(name) for name, count in counts.items() if count and others}
