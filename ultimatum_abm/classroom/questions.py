"""All that a room can ask, and the order in which a lecture asks it."""

from typing import NamedTuple

from ..course.lesson import Lesson
from ..course.syllabus import CLASS_GAME, Syllabus
from ..parameters import DEFAULTS
from .matrix_games import MatrixGame, games_of

GAME_TITLE = "The class plays the Ultimatum Game"


class Question(NamedTuple):
    key: str
    kind: str  # vote, challenge, matrix, or game for the Ultimatum Game with 100 points
    title: str
    lecture: str  # its key
    optional: bool = False  # offered in the menu, but passed over by Next


def questions_of(
    syllabus: Syllabus, with_games: bool
) -> tuple[dict[str, Question], dict[str, MatrixGame]]:
    """The questions of a `syllabus` and their matrices, both by key.

    If `with_games`, a game comes before the first step that has it. It is optional if its lecture
    has had one of that kind already.
    """
    questions: dict[str, Question] = {}
    games: dict[str, MatrixGame] = {}

    def add(key: str, kind: str, title: str, optional: bool = False) -> None:
        questions[key] = Question(key, kind, title, lecture.key, optional)

    for lecture in syllabus.lectures:
        offered, played = list(games_of(lecture)) * with_games, set()
        games |= {game.key: game for game in offered}
        for step in lecture.steps:
            for game in (game for game in offered if game.step == step.key):
                if game.game == DEFAULTS.stage_game and CLASS_GAME not in questions:
                    add(CLASS_GAME, "game", GAME_TITLE)
                    played.add(game.name)
                add(game.key, "matrix", game.title, optional=game.name in played)
                played.add(game.name)
            add(step.key, "vote" if isinstance(step, Lesson) else "challenge", step.title)
    if with_games and CLASS_GAME not in questions:
        add(CLASS_GAME, "game", GAME_TITLE, optional=True)
    return questions, games
