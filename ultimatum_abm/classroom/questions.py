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

    If `with_games`, the class plays for 100 points before it has learnt anything of that game. A
    matrix comes after the first step that has it, whose answer its evolution might give away. It
    is optional if its lecture has had a game of that kind already.
    """
    questions: dict[str, Question] = {}
    games: dict[str, MatrixGame] = {}

    def add(key: str, kind: str, title: str, optional: bool = False) -> None:
        questions[key] = Question(key, kind, title, lecture.key, optional)

    for lecture in syllabus.lectures:
        offered, played = list(games_of(lecture)) * with_games, set()
        games |= {game.key: game for game in offered}
        for step in lecture.steps:
            new = [game for game in offered if game.step == step.key]
            for game in new:
                if game.game == DEFAULTS.stage_game and CLASS_GAME not in questions:
                    add(CLASS_GAME, "game", GAME_TITLE)
                    played.add(game.name)
            voted = isinstance(step, Lesson)
            add(step.key, "vote" if voted else "challenge", step.title)
            for game in new:
                add(game.key, "matrix", game.title, optional=game.name in played or not voted)
                played.add(game.name)
    if with_games and CLASS_GAME not in questions:
        add(CLASS_GAME, "game", GAME_TITLE, optional=True)
    return questions, games
