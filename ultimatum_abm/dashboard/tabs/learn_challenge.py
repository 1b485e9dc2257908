"""A lecture's challenge: set an investor, have it scored, and at last ask for the reference."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import solara

from ...charts import pareto
from ...charts.export import to_spec
from ...charts.style import capitalised, percent
from ...course.challenge import Attempt, Challenge, share_reached
from ...course.entries import Entry
from ...parameters import Parameters
from ...text.parsing import written
from ..state.course import Course
from ..state.playback import Playback
from ..widgets.controls import Transport
from ..widgets.elements import Action, Box, Problem, Table, Words, use_watched
from ..widgets.fields import control
from ..widgets.scripted import ChartWidget
from ..widgets.stage import Stage

_FOR_A_PHONE: dict[str, Any] = {"width": 360, "height": 260}  # larger screens magnify it
_THETAS = (0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1, 1.5, 2, 3, 4, 6, 10, 20)


@solara.component
def Contest(course: Course, challenge: Challenge, playback: Playback) -> None:
    attempts = use_watched(course, lambda: course.attempts.get(challenge.key, ()))
    given = use_watched(playback, lambda: playback.settings[0])
    with Box("ua-step ua-contest"):
        with Box("ua-text"):
            Words(f"Challenge: {challenge.title.lower()}", tag="h2")
            with Box("ua-words"):
                Words(challenge.brief, "ua-question")
                for field in challenge.fields:
                    adjust = partial(course.adjust, challenge, field)
                    control(field.label, field.shown(given), adjust, **_look(field, given))
                Action("Score my investor", partial(course.submit, challenge), primary=True)
                Problem(course)
                with Box(role="status"):
                    if attempts:
                        Verdict(attempts[0])
        with Box("ua-show"):
            Transport(playback, only=("play", "reset"))
            Problem(playback)
            Stage(
                playback, charts=("goal", "cost"), tools=(), timeline=False, story=False, large=True
            )
            Scores(course, challenge)


@solara.component
def Verdict(attempt: Attempt) -> None:
    if attempt.points:
        Words(f"Points: {attempt.points:,}. {attempt.why}", "ua-good")
    else:
        Words(attempt.why, "ua-warning")


@solara.component
def Scores(course: Course, challenge: Challenge) -> None:
    attempts, revealed = use_watched(
        course, lambda: (course.attempts.get(challenge.key, ()), challenge.key in course.revealed)
    )
    with Box("ua-stack ua-scores"):
        if attempts:
            rows = [
                [a.investor, share_reached(a.fairness), f"{a.cost:,.0f}", f"{a.points:,}"]
                for a in attempts
            ]
            Table([["Your investors", capitalised(challenge.word), "Cost", "Points"], *rows])
        if revealed:
            best = challenge.reference()
            Words(
                f"The reference is {best.investor}: {share_reached(best.fairness)} "
                f"{challenge.word} for {best.cost:,.0f}. {best.why}",
                "ua-reference",
            )
            Front(challenge, attempts)
        else:
            with Box("ua-row"):
                Action("Show the reference", partial(course.reveal, challenge))


@solara.component
def Front(challenge: Challenge, attempts: Sequence[Attempt]) -> None:
    """The grid that the reference won, with the student's best attempt among it."""
    best = max(attempts, key=lambda attempt: (attempt.points, attempt.fairness), default=None)

    def draw() -> dict[str, Any]:
        marked = {"Reference": challenge.reference()} | ({"Your best": best} if best else {})
        marks = {name: (attempt.fairness, attempt.cost) for name, attempt in marked.items()}
        return to_spec(
            pareto(challenge.survey(), **_FOR_A_PHONE, marks=marks, floor=challenge.goal)
        )

    ChartWidget.element(spec=solara.use_memo(draw, [challenge, best]))


def _look(field: Entry, given: Parameters) -> dict[str, Any]:
    if field.options:
        return {"kind": "menu", "options": [list(option) for option in field.options]}
    if field.name == "theta":
        return {"kind": "slider", "options": [written(float(stop)) for stop in _THETAS]}
    parts = (given.scheme == "neighbourhood" and given.degree_of_all) or 20
    return {"kind": "slider", "options": [percent(n / parts) for n in range(parts + 1)]}
