"""The lectures that the dashboard, a room or a site offers, and how URLs name them."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import quote

from ..parameters import Parameters
from ..text.errors import InputError, located, note, quoted
from ..text.parsing import plain
from .lesson import Lecture
from .reading import read_lecture

CLASS_GAME = "the-class-plays"  # the key of the room's own question
_PAPERS = "fairness"  # the paper's lecture, which a URL opens if it names none


class Syllabus:
    def __init__(self, lectures: Iterable[Lecture]) -> None:
        """Refuses `lectures` in which two steps have one key."""
        self.lectures = tuple(lectures)
        self.lessons = {each.key: each for lecture in self.lectures for each in lecture.lessons}
        self.challenges = {c.key: c for lecture in self.lectures if (c := lecture.challenge)}
        self._places: dict[str, tuple[Lecture, int]] = {}
        for lecture in self.lectures:
            for number, step in enumerate(lecture.steps, 1):
                if step.key in self._places or step.key == CLASS_GAME:
                    other = self._places.get(step.key)
                    raise InputError(
                        f"{_in_words(lecture, number)}: key: {quoted(step.key)} is taken by "
                        f"{_in_words(*other) if other else 'the room'}. Give it a key of its own."
                    )
                self._places[step.key] = lecture, number

    @property
    def opening(self) -> Lecture:
        """Where Learn begins: on a teacher's own course, or else on the paper's lecture."""
        return self.lecture_named("") if self is STOCK_SYLLABUS else self.lectures[0]

    @property
    def runs(self) -> list[Parameters]:
        """Those of every lesson, and the first of every challenge."""
        shown = [run.parameters for lesson in self.lessons.values() for run in lesson.runs]
        return [*shown, *(challenge.opening for challenge in self.challenges.values())]

    def lecture_named(self, name: str) -> Lecture:
        """The lecture that a URL means by this `name`, which may be empty."""
        for lecture in self.lectures:
            if lecture.key == (plain(name).lower() or _PAPERS):
                return lecture
        *first, last = (lecture.key for lecture in self.lectures)
        raise InputError(f"lecture must be {', '.join(first)} or {last}, not {quoted(name)}.")

    def query_of(self, key: str) -> str:
        """The query of the URL that opens the lesson or challenge with this `key`."""
        lecture, number = self._places[key]
        name = quote(name_in_links(lecture))
        return f"tab=learn&step={number}" + f"&lecture={name}" * bool(name)


def name_in_links(lecture: Lecture) -> str:
    """Its key, or nothing for the paper's lecture."""
    return "" if lecture.key == _PAPERS else lecture.key


def _in_words(lecture: Lecture, number: int) -> str:
    step = f"lesson {number}" if number <= len(lecture.lessons) else "the challenge"
    return f"{step} of {quoted(lecture.title)}"


_FOLDER = Path(__file__).with_name("lectures")
STOCK_SYLLABUS = Syllabus(
    read_lecture(_FOLDER / f"{name}.toml") for name in ("cooperation", "fairness", "networks")
)
_STOCK = {lecture.key: lecture for lecture in STOCK_SYLLABUS.lectures}


def read_courses(paths: Sequence[Path], with_stock: bool) -> Syllabus:
    """A teacher's course files, with each challenge's reference found or checked.

    Args:
        paths: The files. One that does not exist may be the key of a built-in lecture.
        with_stock: Whether the built-in lectures are offered too. A file that has the key of one
            replaces it.

    Returns:
        A syllabus with the files first; or the built-in one, if there are no files.
    """
    own: dict[str, Lecture] = {}
    for path in paths:
        lecture = None if path.is_file() else _STOCK.get(str(path).lower())
        lecture = lecture or _read_own(path, list(_STOCK) if with_stock else [])
        if lecture.key in own:
            raise InputError(
                f"{path}: key: another course already has {quoted(lecture.key)}. "
                "Give each course a key of its own."
            )
        if with_stock and _STOCK.get(lecture.key, lecture) is not lecture:
            note(f"{path} has the key of the built-in lecture {lecture.key}, and replaces it.")
        own[lecture.key] = lecture
    if not own:
        return STOCK_SYLLABUS
    stock = [lecture for key, lecture in _STOCK.items() if with_stock and key not in own]
    return Syllabus([*own.values(), *stock])


def _read_own(path: Path, taken: Sequence[str]) -> Lecture:
    lecture = read_lecture(path, taken)
    with located(f"{path}: challenge"):
        return lecture._replace(
            challenge=lecture.challenge and lecture.challenge.with_sound_reference()
        )
