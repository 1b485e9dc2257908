"""One lesson: its question beside the run that settles it."""

from functools import partial

import solara

from ...course.lesson import Lesson
from ..state.course import Course
from ..state.one_game import tell
from ..state.playback import Playback
from ..widgets.controls import RunControls, Transport
from ..widgets.elements import Action, Box, Fold, Problem, Words, use_watched
from ..widgets.games import PayoffMatrix
from ..widgets.stage import Stage


@solara.component
def Step(course: Course, lesson: Lesson, playback: Playback) -> None:
    look, revealed = lesson.look, use_watched(course, lambda: lesson.key in course.revealed)
    with Box("ua-step"):
        with Box("ua-text"):
            Words(lesson.title, tag="h2")
            (Answer if revealed else Question)(course, lesson, playback)
        with Box("ua-show"):
            if look.buttons:
                Transport(playback, only=look.buttons)
            Problem(playback)
            Stage(
                playback,
                charts=look.charts,
                tools=look.tools,
                numbers=look.numbers,
                timeline=look.timeline,
                story=False,
                large=True,
            )
            if look.matrix:
                Payoffs(course, lesson, playback)


@solara.component
def Question(course: Course, lesson: Lesson, playback: Playback) -> None:
    prediction = use_watched(course, lambda: course.predictions.get(lesson.key))
    with Box("ua-words"):
        Words(lesson.setting, "ua-setting")
        Words(lesson.question, "ua-question", tag="h3")
        with Box("ua-stack", role="group", **{"aria-label": "Your prediction"}):
            for number, option in enumerate(lesson.options):
                Action(
                    option,
                    partial(course.predict, lesson, number),
                    classes=["ua-option", *["ua-chosen"] * (number == prediction)],
                    attributes={"aria-pressed": str(number == prediction).lower()},
                )
        Words("Make your prediction first." if prediction is None else lesson.task, role="status")
        reveal = partial(course.reveal, lesson)
        Action("Show the answer", reveal, primary=True, disabled=prediction is None)


@solara.component
def Answer(course: Course, lesson: Lesson, playback: Playback) -> None:
    prediction = course.predictions[lesson.key]
    right = prediction == lesson.answer
    with Box("ua-words"):
        Words(lesson.question, "ua-question", tag="h3")
        verdict = f"You chose “{lesson.options[prediction]}”. {'Right.' if right else 'Not so.'}"
        Words(verdict, "ua-good" if right else "ua-warning", role="status")
        Words(lesson.explanation)
        if lesson.ties:
            Words(lesson.ties, "ua-ties")
        if lesson.look.controls:
            RunControls(playback, lesson.look.controls)
        Action("Next", partial(course.go_to, course.step + 1, course.lecture), primary=True)
        with Fold("The setting again"):
            Words(f"{lesson.setting} {lesson.task}")


@solara.component
def Payoffs(course: Course, lesson: Lesson, playback: Playback) -> None:
    """The matrix; in the first lesson on a game, under a game that the student plays."""
    last = use_watched(course, lambda: course.games.get(lesson.key))
    given, marked = playback.settings[0], None
    with Box("ua-payoffs"):
        if lesson.partners:
            with Box("ua-stack ua-one-game"):
                Words("Play one game first", tag="h3")
                with Box("ua-choices", role="group", **{"aria-label": "Your strategy"}):
                    for name, meaning in given.stage_game.meanings.items():
                        play = partial(course.play_one_game, lesson, name)
                        Action(f"{name}: {meaning}", play, classes=["ua-option"])
                with Box("ua-told", role="status"):
                    if last:
                        told, marked = tell(given, *last), [*map(given.stage_game.position, last)]
                        Words(f"You are {last[0]}, and meet {last[1]}. {' '.join(told.moves)}")
                        Words(told.outcome, "ua-earned")
                    else:
                        Words("Choose a strategy. Your partner has chosen already.")
        Words("What the row earns", tag="h3")
        PayoffMatrix(playback, marked=marked)
