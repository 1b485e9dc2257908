"""What a lecture and a lesson consist of. docs/reference/course_files.md explains each part."""

from typing import NamedTuple

from ..parameters import Parameters
from .challenge import Challenge


class LessonRun(NamedTuple):
    name: str  # shown above it
    parameters: Parameters
    seed: int


class Lesson(NamedTuple):
    """A prediction, the runs that settle it, and the reason. Blank lines separate paragraphs."""

    key: str  # stored with a room's votes
    title: str
    setting: str
    question: str
    options: tuple[str, ...]  # a room stores a vote as the option's text
    answer: int | None  # none in a poll
    task: str
    explanation: str
    notes: str  # only for the teacher's browser
    sources: tuple[str, ...]
    runs: tuple[LessonRun, ...] = ()
    show: tuple[str, ...] = ()
    sliders: tuple[str, ...] = ()
    partners: tuple[str, ...] = ()
    speed: int = 20
    follow: int | None = None
    time_axis: str = "linear"


class Lecture(NamedTuple):
    """What one course file holds."""

    key: str  # used in URLs
    title: str
    language: str
    lessons: tuple[Lesson, ...]
    challenge: Challenge | None

    @property
    def steps(self) -> tuple[Lesson | Challenge, ...]:
        return (*self.lessons, self.challenge) if self.challenge else self.lessons
