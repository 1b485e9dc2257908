"""How far one student has come: the step, predictions, games played and scores."""

from collections.abc import Callable, Mapping
from typing import Any

from ...course.challenge import Attempt, Challenge
from ...course.entries import Entry
from ...course.lectures import CHALLENGES, LESSONS, lecture_named, name_in_links
from ...course.lesson import SEED, Lecture, Lesson
from ...text.errors import InputError
from .observable import Observable
from .playback import Playback

MOST_ATTEMPTS = 12  # kept for each challenge
_FORMAT = 1


class Course(Observable):
    """Everything is kept by the key of its lesson or challenge."""

    def __init__(self) -> None:
        super().__init__()
        self.predictions: dict[str, int] = {}
        self.revealed: frozenset[str] = frozenset()  # answers and references
        self.games: dict[str, tuple[str, str]] = {}  # the student's last strategy, and the other's
        self.attempts: dict[str, tuple[Attempt, ...]] = {}  # the latest first
        self.contested: Callable[[str], bool] = lambda key: False  # a room hides its reference
        self._entries: dict[str, Playback] = {}
        self.go_to(0)

    @property
    def lecture(self) -> str:
        """As links name it."""
        return name_in_links(self.taught)

    @property
    def current(self) -> Lesson | Challenge:
        return self.taught.steps[self.step]

    def go_to(self, step: int, lecture: str = "") -> None:
        taught = lecture_named(lecture)
        self.playback = self._playback_for(taught.steps[step])
        self.taught: Lecture = taught
        self.step, self.problem = step, ""
        self.announce()

    def predict(self, lesson: Lesson, option: int) -> None:
        if lesson.key not in self.revealed:
            self.predictions[lesson.key] = option
            self.announce()

    def reveal(self, step: Lesson | Challenge) -> None:
        with self.acting():
            if isinstance(step, Challenge) and self.contested(step.key):
                raise InputError("The class is still competing. Your teacher will show it.")
            self.revealed |= {step.key}

    def play_one_game(self, lesson: Lesson, strategy: str) -> None:
        """Each game is against the next of the lesson's partners."""
        last = self.games.get(lesson.key)
        turn = lesson.partners.index(last[1]) + 1 if last else 0
        self.games[lesson.key] = strategy, lesson.partners[turn % len(lesson.partners)]
        self.announce()

    def adjust(self, challenge: Challenge, field: Entry, typed: Any) -> None:
        """Always from the start, so that the run on show is one of those that are scored."""
        with self.acting():
            value, entry = field.read(typed), self._playback_for(challenge)
            if entry.latest:
                entry.reset()
            entry.set(field.name, value)

    def submit(self, challenge: Challenge) -> None:
        """Score the investor in the controls, and show its first run from the start."""
        with self.acting():
            entry = self._playback_for(challenge)
            attempt = challenge.score(challenge.values_of(entry.settings[0]))
            others = [a for a in self.attempts.get(challenge.key, ()) if a != attempt]
            if len(others) >= MOST_ATTEMPTS:  # the oldest of the worst goes, so the best stays
                others.remove(min(reversed(others), key=lambda other: other.points))
            self.attempts[challenge.key] = (attempt, *others)
            entry.load([attempt.parameters], SEED, "")
            entry.play()

    def kept(self) -> dict[str, Any]:
        """What the browser holds over a reload. It has no scores: they are worked out again."""
        return {
            "format": _FORMAT,
            "predictions": dict(self.predictions),
            "revealed": sorted(self.revealed),
            "games": {key: list(game) for key, game in self.games.items()},
            "attempts": {key: [a.values for a in made] for key, made in self.attempts.items()},
        }

    def restore(self, data: Mapping[str, Any]) -> None:
        """All of `kept`, or an exception and none of it. What was done meanwhile stays."""
        if data["format"] != _FORMAT:
            raise InputError("Your answers were kept by another version of this page.")
        predictions = {
            key: range(len(LESSONS[key].options)).index(option)
            for key, option in data["predictions"].items()
        }
        revealed = {key for key in data["revealed"] if key in predictions or CHALLENGES[key]}
        games = {key: _game_of(LESSONS[key], *game) for key, game in data["games"].items()}
        attempts = {
            key: tuple(CHALLENGES[key].score(values) for values in entries[:MOST_ATTEMPTS])
            for key, entries in data["attempts"].items()
        }
        self.predictions, self.games = predictions | self.predictions, games | self.games
        self.revealed |= {key for key in revealed if key in LESSONS or not self.contested(key)}
        for key, earlier in attempts.items():
            since = self.attempts.get(key, ())
            self.attempts[key] = (*since, *(a for a in earlier if a not in since))
            if earlier and not since and key in self._entries:
                self._entries[key].load([earlier[0].parameters], SEED, "")

    def _playback_for(self, step: Lesson | Challenge) -> Playback:
        if isinstance(step, Lesson):
            names = list(step.scenarios)
            playback = Playback(step.parameters(), SEED, names=names, speed=step.speed)
            playback.with_theory = step.look.theory
            return playback
        if step.key not in self._entries:
            made = self.attempts.get(step.key)
            given = made[0].parameters if made else step.opening
            self._entries[step.key] = Playback([given], SEED, speed=40)
        return self._entries[step.key]


def _game_of(lesson: Lesson, mine: str, theirs: str) -> tuple[str, str]:
    if mine not in lesson.parameters()[0].strategies or theirs not in lesson.partners:
        raise InputError(f"“{lesson.title}” has no such game.")
    return mine, theirs
