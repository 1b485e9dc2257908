"""The course of the Learn tab. tests/course checks every statement on the model."""

from ...text.errors import InputError, quoted
from ..lesson import Lecture
from .cooperation import COOPERATION
from .fairness import FAIRNESS
from .networks import NETWORKS

LECTURES = (COOPERATION, FAIRNESS, NETWORKS)
LESSONS = {lesson.key: lesson for lecture in LECTURES for lesson in lecture.lessons}
CHALLENGES = {lecture.challenge.key: lecture.challenge for lecture in LECTURES}


def lecture_named(name: str) -> Lecture:
    """A link that names no lecture means the paper's."""
    for lecture in LECTURES:
        if lecture.key == (name.strip().lower() or FAIRNESS.key):
            return lecture
    *first, last = (lecture.key for lecture in LECTURES)
    raise InputError(f"lecture must be {', '.join(first)} or {last}, not {quoted(name)}.")


def name_in_links(lecture: Lecture) -> str:
    return "" if lecture is FAIRNESS else lecture.key


def query_of(key: str) -> str:
    """The query of the address that opens a lesson or a challenge."""
    for lecture in LECTURES:
        for number, step in enumerate(lecture.steps, 1):
            if step.key == key:
                name = name_in_links(lecture)
                return f"tab=learn&step={number}" + f"&lecture={name}" * bool(name)
    raise KeyError(key)
