"""What each screen is told. A student's never holds what the teacher has not revealed."""

from typing import Any

from ..charts.style import percent
from ..course.content import run_as_data
from ..course.lesson import LessonRun
from ..dashboard.state.links import Link, query_for
from ..dashboard.state.stored import are_stock
from . import bargaining, evolution, matrix_games, teams
from .room import CONCLUDED, GAME, OPEN, Room
from .roster import MAX_NAME
from .store import Student

View = dict[str, Any]


def student_view(room: Room, student: Student | None) -> View:
    view = {"version": room.version, "sent": room.store.facts.get("sent"), "longest": MAX_NAME}
    if student:
        view |= {"name": student.name, "question": question_view(room, room.current, student)}
    return view


def teacher_view(room: Room, question: str) -> View:
    students = room.store.students.values()
    return {
        "version": room.version,
        "sent": room.store.facts.get("sent"),
        "closed": bool(room.store.facts.get("closed")),
        "joining": room.joining,
        "current": room.current,
        "students": [student.name for student in students],
        "given_back": [s.name for s in students if s.id in room.roster.given_back],
        "teams": room.teams(),
        "question": question_view(room, question, None),
    }


def syllabus(room: Room) -> View:
    """The questions that a teacher can choose among: by lecture and kind, and in their order."""
    return {
        "game": GAME,
        "phones": room.phones,
        "remark": "" if are_stock(room.rules) else "The slides use the built-in rules, not yours.",
        "lectures": [
            {
                "title": lecture.title,
                "vote": [[lesson.key, lesson.title] for lesson in lecture.lessons],
                "challenge": [[each.key, each.title] for each in [lecture.challenge] if each],
            }
            for lecture in room.syllabus.lectures
        ],
        "questions": [question._asdict() for question in room.questions.values()],
    }


def question_view(room: Room, key: str, student: Student | None) -> View:
    """As the student sees it, or with none as the teacher does."""
    question, progress = room.questions[key], room.progress(key)
    view: View = {"key": key, "kind": question.kind, "title": question.title}
    view |= progress._asdict() | {"slide": room.slide(key)}
    view |= _round(room, key, progress.round, student)
    if earlier := room.last_round(key, before=progress.round):
        view["earlier"] = _round(room, key, earlier, student)
    details = {"game": _game, "matrix": _matrix, "vote": _vote, "challenge": _challenge}
    return view | details[question.kind](room, key, student)


def _round(room: Room, key: str, round: int, student: Student | None) -> View:
    """Students see the results, also of an earlier round, only while they cannot answer."""
    answers, shown = room.store.answers_to(key, round), room.progress(key).stage != OPEN
    view: View = {"round": round, "answered": len(answers)}
    view["mine"] = answers.get(student.id) if student else None
    if key == GAME:
        view["named"] = room.named(round)
        view |= _offers(room, round, student) if shown else {}
    elif key not in room.syllabus.challenges and (shown or student is None):
        counts = room.tally(key, round)
        view["tally"] = list(counts.values())
        if key in room.games:
            view["earned"] = matrix_games.earnings(room.games[key].game, counts)
    return view


def _offers(room: Room, round: int, student: Student | None) -> View:
    answers = room.store.answers_to(GAME, round)
    pairs = bargaining.pairs_of(answers.values())
    earned, rows = bargaining.earnings(pairs), []
    for number, (p, q) in answers.items():
        known = student is None or number == student.id or room.named(round)
        rows.append((room.store.students[number].name * known, p, q, earned.get((p, q))))
    rows.sort(key=lambda row: (-(row[3] or 0), row[1:3], row[0]))
    return bargaining.distribution(pairs) | {"earnings": list(map(list, rows))}


def evolved(room: Room) -> evolution.Evolution | None:
    progress, pairs = room.progress(GAME), bargaining.pairs_of(room.answers(GAME).values())
    if progress.stage != CONCLUDED or not pairs:
        return None
    return room.later.get(evolution.evolve, pairs, progress.seed)


def _game(room: Room, key: str, student: Student | None) -> View:
    view: View = {"prize": bargaining.PRIZE}
    if run := evolved(room):
        pairs = bargaining.pairs_of(room.answers(key).values())
        view["evolution"] = {
            "method": evolution.method(len(pairs), room.progress(key).seed),
            "generations": evolution.GENERATIONS,
            "four": evolution.as_four_strategies(pairs),
            "midway": evolution.MIDWAY,
        }
        if student and (mine := room.answers(key).get(student.id)):
            view["evolution"]["began"] = percent(pairs.count(tuple(mine)) / len(pairs), 3)
            view["evolution"]["ended"] = percent(run.final_share(tuple(mine)), 3)
    return view


def _matrix(room: Room, key: str, student: Student | None) -> View:
    """Its run is random until the class's mix may be seen."""
    played, progress = room.games[key], room.progress(key)
    view: View = {"options": played.game.strategies}
    counts, given = room.tally(key, progress.round), played.lattice
    if progress.stage == CONCLUDED and any(counts.values()):
        given = given.replace(start=evolution.as_start(counts))
        view["query"] = query_for(Link(settings=(given,), seed=progress.seed))
    return view | {"runs": [run_as_data(LessonRun("", given, progress.seed))]}


def _vote(room: Room, key: str, student: Student | None) -> View:
    lesson = room.syllabus.lessons[key]
    view: View = {"setting": lesson.setting, "text": lesson.question, "options": lesson.options}
    view |= {"query": room.syllabus.query_of(key), "runs": list(map(run_as_data, lesson.runs))}
    view["follow"] = lesson.follow
    if room.progress(key).stage == CONCLUDED:
        view |= {"answer": lesson.answer, "explanation": lesson.explanation}
        view["sources"] = lesson.sources
    return view


def _challenge(room: Room, key: str, student: Student | None) -> View:
    challenge, stage = room.syllabus.challenges[key], room.progress(key).stage
    view: View = {
        "brief": challenge.brief,
        "word": challenge.word,
        "query": room.syllabus.query_of(key),
    }
    hidden = ("values", "why", "investor") if stage == OPEN else ("values", "why")
    view["board"] = [
        {name: value for name, value in entry.items() if name not in hidden}
        for entry in board(room, key).values()
    ]
    view["fields"] = [
        {"name": field.name, "label": field.label, "options": field.options, "hint": field.hint}
        | {"value": field.shown(challenge.opening)}
        for field in challenge.fields
    ]
    if stage == CONCLUDED and (best := room.later.get(challenge.reference)):
        view["reference"] = {"investor": best.investor, "fairness": best.fairness}
        view["reference"] |= {"cost": best.cost}
        view["reference"]["query"] = query_for(Link(settings=(best.parameters,)))
    return view


def board(room: Room, key: str) -> dict[str, View]:
    """Of the present round of the challenge with this `key`."""
    return teams.board(room.answers(key).values())
