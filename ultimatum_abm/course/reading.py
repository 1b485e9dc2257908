"""A course file, read into a lecture. docs/reference/course_files.md describes the format."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..inputs.starts import own_shape
from ..inputs.values import some_of
from ..parameters import Parameters
from ..plans.plan_files import read_toml
from ..text import decoding
from ..text.errors import InputError, located, note, quoted
from ..text.parsing import read_share, read_whole
from ..text.sheets import check_is_file
from . import sections
from .challenge import ABOUT_THRESHOLD, Challenge
from .entries import INVESTOR, MOST_THETA
from .lesson import Lecture, Lesson
from .runs import DISPLAY_KEYS, RunReader, checked, read_display, read_sliders, side_by_side
from .sections import Section, each, key_from, line, one_of, text

FORMAT = 1
MAX_BYTES, MAX_LESSONS, MAX_OPTIONS, MAX_SOURCES = 2 * 10**6, 100, 8, 20
MAX_UPDATES, MAX_INVESTORS = 10**6, 200  # of a challenge: in one run, and on its grid

_LECTURE_KEYS = ("format", "key", "title", "language", "lesson", "challenge")
_LESSON_KEYS = (
    *("key", "title", "setting", "question", "options", "answer", "task", "explanation"),
    *("notes", "sources", "run", *DISPLAY_KEYS),
)
_CHALLENGE_KEYS = (
    *("key", "title", "setting", "notes", "reach", "run"),
    *("targets", "thresholds", "thetas", "reference"),
)
_THRESHOLDS = {"population": (0.2, 0.4, 0.6, 0.8, 1), "neighbourhood": (0, 0.25, 0.5, 0.75)}
_THETAS = (0.1, 0.2, 0.5, 1, 2, 5, 10)


def read_lecture(path: Path, taken: Sequence[str] = ()) -> Lecture:
    """Read and check a course file. Nothing is run.

    Args:
        path: The file. The games and networks that it names are found from its folder.
        taken: Keys that the lecture cannot get from its file's name. It may still set one itself.

    Returns:
        The lecture. A mistake raises an InputError that names the file, the lesson and the key.
    """
    with located(str(path)):
        check_is_file(path, MAX_BYTES)
        table = read_toml(path, _syntax_hint)
        if not decoding.is_unicode(path):
            note(f"{path}: {decoding.GUESSED}")
        if read_whole("format", table.get("format", FORMAT), 1, 10**6) > FORMAT:
            raise InputError(
                f"this release reads format {FORMAT}, and the file has a newer one. "
                "Upgrade ultimatum-abm."
            )
        top, runs = Section(table, _LECTURE_KEYS), RunReader(path.parent)
        title = top.needed("title", line)
        usual = key_from(re.sub(r"(?i)(\.toml)?(\.txt)?$", "", path.name, count=1))
        key = top.take("key", sections.key, "" if usual in taken else usual)
        if not key:
            raise InputError(
                "the file's name cannot be the lecture's key, because it is taken or has no "
                'letter or digit. Add a line such as key = "my-course".'
            )
        lessons = []
        for number, entry in enumerate(top.needed("lesson", each(_as_it_is, MAX_LESSONS)), 1):
            with located(where := _lesson_in_words(number, entry)):
                lessons.append(_lesson(entry, key, runs, f"{path}: {where}"))
        read_challenge = partial(_challenge, lecture=key, runs=runs, where=f"{path}: challenge")
        language = top.take("language", _language, "")
        return Lecture(
            key, title, language, tuple(lessons), top.take("challenge", read_challenge, None)
        )


def _lesson(table: object, lecture: str, runs: RunReader, where: str) -> Lesson:
    section = Section(table, _LESSON_KEYS)
    title, options = section.needed("title", line), section.needed("options", _options)
    entries = section.take("run", each(_as_it_is, MAX_LESSONS), ())
    sliders, played = read_sliders(section) if entries else (), []
    for number, entry in enumerate(entries, 1):
        with located(f"run {number}"):
            played.append(runs.run(entry, _LESSON_KEYS, f"{where}: run {number}", sliders))
    answer = section.take("answer", one_of(options), None)
    return Lesson(
        key=section.take("key", sections.key, f"{lecture}/{key_from(title) or title}"),
        title=title,
        setting=section.take("setting", text, ""),
        question=section.needed("question", text),
        options=options,
        answer=None if answer is None else options.index(answer),
        task=section.take("task", text, ""),
        explanation=section.take("explanation", text, ""),
        notes=section.take("notes", text, ""),
        sources=section.take("sources", each(line, MAX_SOURCES), ()),
        runs=side_by_side(played),
        **read_display(section, played, sliders),
    )


def _options(value: object) -> tuple[str, ...]:
    options = each(line, MAX_OPTIONS)(value)
    if len(options) < 2 or not all(options):
        raise InputError('give two or more options that are not empty, such as ["Yes", "No"].')
    option, count = Counter(options).most_common(1)[0]
    if count > 1:
        raise InputError(f"{quoted(option)} is listed twice.")
    return options


def _challenge(table: object, lecture: str, runs: RunReader, where: str) -> Challenge:
    section = Section(table, _CHALLENGE_KEYS)
    fixed: dict[str, Any] = section.take(
        "run", lambda run: runs.values(run, _CHALLENGE_KEYS, also=()), {}
    )
    with located("run"):
        for name in (name for name in INVESTOR if name in fixed):
            raise InputError(f"{name} is the student's choice, so it cannot be set here.")
        fixed = {"generations": 150} | fixed
        draft = Parameters.read(fixed)
        if "size" not in draft.unused() and not own_shape(draft.start):
            fixed = {"size": 30} | fixed
        given = checked(fixed, f"{where}: run", free=INVESTOR)
        if given.players * given.generations > MAX_UPDATES:
            raise InputError(
                f"players × generations is {given.players * given.generations:,}. The limit is "
                f"{MAX_UPDATES:,}, so that a phone can score an entry. Use fewer of either."
            )
    target = partial(some_of, "each", strategies=given.strategies)
    targets = section.take("targets", _some(target), (given.goal,))
    challenge = Challenge(
        key=section.take("key", sections.key, f"{lecture}/challenge"),
        title=section.needed("title", line),
        setting=section.take("setting", text, ""),
        notes=section.take("notes", text, ""),
        fixed=fixed | {"target": targets[0]},
        reach=section.take("reach", partial(read_share, "it"), 0.9),
        targets=targets,
        thresholds=section.take("thresholds", _thresholds, _THRESHOLDS),
        thetas=section.take("thetas", _some(_theta), _THETAS),
    )
    if (investors := len(challenge.grid)) > MAX_INVESTORS:
        raise InputError(
            f"targets, thresholds and thetas make {investors:,} investors, "
            f"and the limit is {MAX_INVESTORS}."
        )
    return section.take("reference", partial(_with_reference, challenge), challenge)


def _with_reference(challenge: Challenge, table: object) -> Challenge:
    entry = Section(table, INVESTOR).values
    if len(challenge.targets) == 1 and "target" in entry:  # then an entry has no such field
        one_of(challenge.targets)(entry.pop("target"))
    return challenge.with_reference(challenge.read(entry))


def _thresholds(table: object) -> dict[str, tuple[float, ...]]:
    section = Section(table, ABOUT_THRESHOLD)
    if not section.values:
        raise InputError(
            "give thresholds for at least one scheme, such as { population = [0.5, 1] }."
        )
    shares = _some(partial(read_share, "each"))
    return {scheme: section.needed(scheme, shares) for scheme in section.values}


def _theta(value: object) -> float:
    if not 0 < (theta := Parameters.read({"theta": value}).theta) <= MOST_THETA:
        raise InputError(f"each must be above 0 and at most {MOST_THETA:,}, not {quoted(value)}.")
    return theta


def _some(read: Any) -> Any:
    def read_some(value: object) -> tuple[Any, ...]:
        if value == []:
            raise InputError("the list is empty.")
        return tuple(dict.fromkeys(each(read, MAX_INVESTORS)(value)))

    return read_some


def _language(value: object) -> str:
    if not re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})*", tag := line(value)):
        raise InputError(
            f'it must be a language code such as "de" or "pt-BR", not {quoted(value)}.'
        )
    return tag


def _as_it_is(value: object) -> object:
    return value


def _lesson_in_words(number: int, table: object) -> str:
    title = table.get("title") if isinstance(table, Mapping) else None
    return f"lesson {number} ({quoted(title)})" if title else f"lesson {number}"


def _syntax_hint(lines: Sequence[str]) -> str:
    """Which lesson and key the last of these lines is in, and what TOML may want there."""
    lesson, where, key = 0, "", ""
    for each_line in lines:
        if heading := re.match(r"(?i)\s*\[+\s*(lesson|challenge)\s*([].])", each_line):
            lesson += heading[0].lower().replace(" ", "").endswith("lesson]")
            where, key = f"lesson {lesson}" if heading[1].lower() == "lesson" else "challenge", ""
        elif assigned := re.match(r"\s*([\w-]{1,40})\s*=", each_line):
            key = assigned[1]
    place = ": ".join(filter(None, [where, key]))
    if re.match(r"\s*\[", lines[-1]):
        advice = "Begin each lesson with [[lesson]], and each of its runs with [[lesson.run]]."
    elif "\\" in lines[-1]:
        advice = "Write each backslash twice. In a path, you can write / instead."
    else:
        advice = (
            "Give each key only once. Text needs quotes. If it contains quotes or several lines, "
            "put three quotes at each end. Write a decimal number with a point, such as 0.5."
        )
    return f"See {place}. {advice}" if place else advice
