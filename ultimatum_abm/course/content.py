"""Lectures as the lesson player takes them. web/types.d.ts has the shapes."""

from functools import cache

from ..web.vocabulary import Data, settings_of, vocabulary
from .challenge import ABOUT_REFERENCE, SEEDS, Challenge
from .entries import MOST_THETA
from .lesson import Lecture, Lesson, LessonRun
from .syllabus import Syllabus

# Only these are sent, so that students never get the teacher's notes or a key added later.
_OF_A_LESSON = (
    *("key", "title", "setting", "question", "options", "answer", "task", "explanation"),
    *("sources", "show", "sliders", "partners", "speed", "follow", "time_axis"),
)


@cache
def content_of(syllabus: Syllabus) -> Data:
    """The `lectures` of a `syllabus`, without the teacher's notes, and the `vocabulary`.

    Learn, the room and a site share the result, so none may change it.
    """
    return {
        "vocabulary": vocabulary(syllabus.runs),
        "lectures": [_lecture(lecture) for lecture in syllabus.lectures],
    }


def _lecture(lecture: Lecture) -> Data:
    return {
        "key": lecture.key,
        "title": lecture.title,
        "language": lecture.language,
        "lessons": [_lesson(lesson) for lesson in lecture.lessons],
        "challenge": lecture.challenge and _challenge(lecture.challenge),
    }


def run_as_data(run: LessonRun) -> Data:
    """A `run` as the browser's engine takes it."""
    return {"name": run.name, "settings": settings_of(run.parameters), "seed": str(run.seed)}


def _lesson(lesson: Lesson) -> Data:
    runs = list(map(run_as_data, lesson.runs))
    return {name: getattr(lesson, name) for name in _OF_A_LESSON} | {"runs": runs}


def _challenge(challenge: Challenge) -> Data:
    told = ("key", "title", "setting", "rules", "about_threshold", "word", "reach", "grid")
    return {name: getattr(challenge, name) for name in told} | {
        "seeds": len(SEEDS),
        "opening": settings_of(challenge.opening),
        "fields": [field._asdict() for field in challenge.fields],
        "most_theta": MOST_THETA,
        "reference": challenge.cheapest,
        "about_reference": ABOUT_REFERENCE,
    }
