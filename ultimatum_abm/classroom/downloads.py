"""A room's answers as CSV: with a row for each answer, or for each student."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..course.lesson import Lesson
from ..text.saving import as_text
from . import bargaining, matrix_games, teams
from .room import GAME, Room

Row = dict[str, Any]
COLUMNS = (
    *("question", "round", "name", "offer", "least_accepted", "earnings", "vote", "correct"),
    *("team", "investor", "fairness", "cost", "points"),
)
_OF_A_STUDENT = ("offer", "least_accepted", "vote", "earnings", "correct", "team", "points")


def answers_csv(room: Room) -> bytes:
    """A row for each answer, and for each entry to a challenge, of every round."""
    return _as_csv(COLUMNS, _answers(room))


def students_csv(room: Room) -> bytes:
    """A row for each student, with two counts and then columns for each question and round."""
    names = sorted((student.name for student in room.store.students.values()), key=str.casefold)
    rows: dict[str, Row] = {name: {"name": name, "answered": 0, "correct": 0} for name in names}
    order = {key: place for place, key in enumerate(room.questions)}

    def in_order(answer: Row) -> tuple[Any, ...]:
        asked = order.get(answer["question"], len(order)), answer["question"], answer["round"]
        return *asked, teams.rank(answer) if "points" in answer else ()

    best: dict[tuple[str, int, str], Row] = {}  # only a challenge has more than one
    for answer in sorted(_answers(room), key=in_order):
        best.setdefault((answer["question"], answer["round"], answer["name"]), answer)
    columns = dict.fromkeys(("name", "answered", "correct"))
    for (question, round, name), answer in best.items():
        cells = {f"{question} {round} {n}": answer[n] for n in _OF_A_STUDENT if n in answer}
        columns |= dict.fromkeys(cells)
        rows[name] |= cells
        rows[name]["answered"] += 1
        rows[name]["correct"] += answer.get("correct") or 0
    return _as_csv(list(columns), rows.values())


def _answers(room: Room) -> Iterator[Row]:
    for (question, round), answers in sorted(room.store.answers.items()):
        earned: dict[Any, float] = {}
        if question == GAME:
            earned = bargaining.earnings(bargaining.pairs_of(answers.values()))
        elif played := room.games.get(question):
            earned = matrix_games.earnings(played.game, room.tally(question, round))
        for number, value in sorted(answers.items()):
            row = {"question": question, "round": round, "name": room.store.students[number].name}
            if question == GAME:
                p, q = value
                yield row | {"offer": p, "least_accepted": q, "earnings": earned.get((p, q))}
            elif question in room.games:
                yield row | {"vote": value, "earnings": earned.get(value)}
            elif isinstance(value, str):
                lesson = room.syllabus.lessons.get(question)
                yield row | {"vote": value, "correct": _is_correct(lesson, value)}
            else:
                yield from (row | entry for entry in teams.entries_of(value))


def _is_correct(lesson: Lesson | None, vote: str) -> int | None:
    """Unknown for a poll, and for a lesson that has been changed or is not on the syllabus."""
    if lesson is None or lesson.answer is None or vote not in lesson.options:
        return None
    return int(vote == lesson.options[lesson.answer])


def _as_csv(columns: Sequence[str], rows: Iterable[Row]) -> bytes:
    text = io.StringIO()
    for cells in (columns, *([row.get(name) for name in columns] for row in rows)):
        csv.writer(text).writerow(as_text(c) if isinstance(c, str) else c for c in cells)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents
