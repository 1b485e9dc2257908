"""What students and the teacher may do in a room. Only the server's event loop calls these."""

import math
import secrets
from collections import Counter
from typing import Any, NamedTuple

from ..course.challenge import Attempt
from ..course.syllabus import CLASS_GAME, STOCK_SYLLABUS, Syllabus
from ..dashboard.state.links import NotUploaded, read_query
from ..engines import rules_for
from ..simulation.describing import investor_in_words, population_in_words
from ..text.errors import InputError, quoted
from ..text.parsing import plain, read_whole
from ..user_classes.records import Rules
from . import teams
from .bargaining import PRIZE
from .later import Later
from .questions import questions_of
from .roster import Roster, read_name
from .store import Store, Student

MAX_ENTRIES = 30
GAME = CLASS_GAME
OPEN, REVEALED, CONCLUDED = "open", "revealed", "concluded"
# The presenter has a slide for each stage, and for a lesson two more.
SETTING, RUNNING = "setting", "running"
_STAGE_OF = {SETTING: OPEN, OPEN: OPEN, REVEALED: REVEALED, RUNNING: REVEALED, CONCLUDED: CONCLUDED}


class Progress(NamedTuple):
    """Of one question. To conclude is to show the answer, or to let the class evolve."""

    round: int = 1
    stage: str = OPEN
    seed: int = 0  # of the latest evolution


class Room:
    def __init__(
        self,
        store: Store,
        rules: Rules | None = None,
        syllabus: Syllabus = STOCK_SYLLABUS,
        phones: bool = True,
    ) -> None:
        """Without `phones` nobody can join or play, and votes are by a show of hands."""
        self.store, self.rules, self.later = store, rules or rules_for(), Later()
        self.syllabus, self.phones = syllabus, phones
        self.questions, self.games = questions_of(syllabus, with_games=phones)
        self._first = next(q for q in self.questions.values() if q.lecture == syllabus.opening.key)
        self.roster = Roster(store)
        self.joining = phones  # whether the projector shows how; each class begins so
        self._opening = secrets.token_hex(4)

    @property
    def version(self) -> str:
        """Changes whenever a screen might."""
        unstored = hash((self.joining, self.roster.given_back, self.later.finished))
        return f"{self._opening}-{self.store.changes}-{unstored:x}"

    @property
    def current(self) -> str:
        """The question on the projector and on the students' phones."""
        asked = self.store.facts.get("current", GAME if self.answers(GAME) else "")
        return asked if asked in self.questions else self._first.key

    def known(self, question: str) -> str:
        """The same key, if it is that of a question which can be asked here."""
        if question not in self.questions:
            raise InputError(f"There is no question {quoted(question)}.")
        return question

    def progress(self, question: str) -> Progress:
        return Progress(*self.store.facts.get(f"progress {question}", ()))

    def slide(self, question: str) -> str:
        """Only the current question's is stored. That of any other follows from its stage."""
        facts, stage = self.store.facts, self.progress(question).stage
        shown = facts.get("slide", "") if facts.get("current") == question else SETTING
        fits = question in self.syllabus.lessons and _STAGE_OF.get(shown) == stage
        return shown if fits else stage

    def answers(self, question: str) -> dict[int, Any]:
        return self.store.answers_to(question, self.progress(question).round)

    def last_round(self, question: str, before: float = math.inf) -> int:
        """The latest round that has answers, or 0."""
        used = (n for (key, n), given in self.store.answers.items() if key == question and given)
        return max((n for n in used if n < before), default=0)

    def named(self, round: int) -> bool:
        """Whether the class sees who made each offer in this round."""
        return bool(self.store.facts.get(f"named {round}"))

    def teams(self) -> list[str]:
        """The names of the teams in every challenge and round."""
        every = (value for answers in self.store.answers.values() for value in answers.values())
        return sorted(teams.names(value for value in every if isinstance(value, dict)))

    # Students

    def answer(self, student: Student, question: str, round: object, given: dict) -> None:
        """A second answer takes the place of the first."""
        number = self._open_round(question, round)
        value: Any = given.get("option")  # its words, which outlast a reordering of the options
        if question == GAME:
            if self.named(number) and given.get("named") is False:  # as the phone had been told
                raise InputError("The class will now see your name. Send again if you agree.")
            names = {"offer": "Your offer", "demand": "The least you accept"}
            value = [_read_points(words, given.get(n, "")) for n, words in names.items()]
        elif question in self.syllabus.challenges:
            raise InputError("The challenge takes entries, not answers.")
        elif value not in self.options(question):
            raise InputError("Choose one of the options.")
        self.store.put_answers(question, number, {student.id: value})

    def options(self, question: str) -> tuple[str, ...]:
        """Of a vote, or of a game with a matrix."""
        if question in self.games:
            return self.games[question].game.strategies
        return self.syllabus.lessons[question].options

    def tally(self, question: str, round: int) -> dict[str, int]:
        """How many chose each of its options. One that was since reworded is left out."""
        chosen = Counter(self.store.answers_to(question, round).values())
        return {option: chosen[option] for option in self.options(question)}

    def check_entry(self, student: Student, question: str, round: object, team: object) -> str:
        """Gives the team's name as its first member spelt it."""
        self._open_round(question, round)
        if question not in self.syllabus.challenges:
            raise InputError("This question is not a challenge.")
        if len(self.answers(question).get(student.id, {}).get("entries", [])) >= MAX_ENTRIES:
            raise InputError(f"You have made all your {MAX_ENTRIES} entries.")
        name = read_name("A team's name", team)
        others = self._other_teams(student, question)
        return next((other for other in others if other.casefold() == name.casefold()), name)

    def enter(
        self, student: Student, question: str, round: object, team: object, attempt: Attempt
    ) -> str:
        """Gives a remark for a student who has changed teams."""
        name = self.check_entry(student, question, round, team)
        before = self.answers(question).get(student.id, {})
        value, remark = teams.entered(before, name, attempt, self._other_teams(student, question))
        self.store.put_answers(question, self.progress(question).round, {student.id: value})
        return remark

    def _other_teams(self, student: Student, question: str) -> set[str]:
        return teams.names(a for n, a in self.answers(question).items() if n != student.id)

    def _open_round(self, question: str, round: object) -> int:
        progress = self.progress(question)
        if question != self.current or round != progress.round:
            raise InputError("The teacher has moved on, so that answer was not counted.")
        if progress.stage != OPEN:
            raise InputError("The results are already shown, so that answer was not counted.")
        if self.slide(question) == SETTING:
            raise InputError("The vote is not open, so that answer was not counted.")
        return progress.round

    # The teacher

    def show(self, question: str, slide: str = "", round: object = None) -> None:
        """Go to any slide, forward or back. No answer is lost, and a repeat changes nothing.

        Args:
            question: Its key.
            slide: By default the one at which it was left, or its first if its vote was open.
                "start" opens it for answers, unless it has some and was closed.
            round: By default its present one.
        """
        progress, last = self.progress(self.known(question)), self.last_round(question)
        if not last:  # whoever answered may have been removed
            progress = progress._replace(round=1)
            if question in (GAME, *self.games):
                slide = slide or OPEN
        if slide == "start":
            slide = REVEALED if self.answers(question) and progress.stage != OPEN else OPEN
        slide = slide or self.slide(question)
        if slide not in _STAGE_OF:
            raise InputError(f"A slide is one of {', '.join(_STAGE_OF)}, not {quoted(slide)}.")
        most = max(last + 1, progress.round)
        number = progress.round if round is None else read_whole("round", round, 1, most)
        seed = progress.seed or int(slide == CONCLUDED)
        moved = {f"progress {question}": Progress(number, _STAGE_OF[slide], seed)}
        self.store.set(current=question, slide=slide, **moved)
        self.joining = False

    def forget_unanswered(self) -> None:
        """Reset the questions that nobody answered, so that Back shows no rehearsal's answer."""
        shown = (key for key in self.questions if self.progress(key) != Progress())
        self.store.set(**{f"progress {key}": () for key in shown if not self.last_round(key)})

    def invite(self, _: str) -> None:
        """Show how to join, until the next move."""
        self.joining = self.phones

    def ask(self, question: str) -> None:
        self.store.set(current=self.known(question), slide="")
        self.joining = False

    def reveal(self, question: str) -> None:
        if self.progress(self.known(question)).stage == OPEN:
            self._advance(question, stage=REVEALED)

    def conclude(self, question: str) -> None:
        if self.known(question) in (GAME, *self.games) and not self.answers(question):
            raise InputError("Nobody has played yet, so there is nothing to evolve.")
        self._advance(question, stage=CONCLUDED, seed=self.progress(question).seed + 1)

    def reset(self, question: str) -> None:
        """Begin a new round. The earlier ones stay in the download."""
        fresh = max(self.last_round(self.known(question)) + 1, self.progress(question).round)
        self._advance(question, round=fresh, stage=OPEN, seed=0)

    def names(self, state: str) -> None:
        """Show or hide who made each offer. A student who was promised privacy keeps it."""
        round = self.progress(GAME).round
        if state == "shown" and self.answers(GAME) and not self.named(round):
            raise InputError(
                "The students who have played were told that their names are not shown. "
                "Begin a new round first."
            )
        self.store.set(**{f"named {round}": state == "shown"})

    def remove_team(self, name: str) -> None:
        """The entries stay, off the board, until their student gives another name."""
        for (question, round), answers in self.store.answers.items():
            made = ((n, answer) for n, answer in answers.items() if isinstance(answer, dict))
            self.store.put_answers(
                question, round, {n: teams.without_team(answer, name) for n, answer in made}
            )
        self.store.forget()

    def send(self, address: str) -> None:
        """Send everyone a scenario on the dashboard. Only the query of its URL is kept."""
        query = address.strip().partition("#")[0].split("?", 1)[-1]
        if "=" not in query:
            raise InputError(
                f"Give a scenario's URL, such as ?scheme=population, not {quoted(address)}."
            )
        try:
            link = read_query(query, self.rules, syllabus=self.syllabus)
        except NotUploaded:
            raise InputError(
                "An uploaded network cannot be sent. Share its file instead."
            ) from None
        words = f"The {link.tab} tab."
        if link.tab == "Explore" and link.settings:
            given = link.settings[0]
            words = f"{population_in_words(given)}. {investor_in_words(given)}"
        self.store.set(sent={"query": query, "words": words, "id": secrets.token_hex(4)})

    def withdraw(self, _: str) -> None:
        self.store.set(sent=None)

    def _advance(self, question: str, **changes: Any) -> None:
        facts: dict[str, Any] = (
            {"current": question, "slide": ""} if question == self.current else {}
        )
        facts[f"progress {question}"] = self.progress(question)._replace(**changes)
        self.store.set(**facts)


def _read_points(what: str, typed: object) -> int:
    """The prize is 100, so 40% of it is 40 points and not 0.4."""
    typed = plain(typed).removesuffix("%") if isinstance(typed, str) else typed
    return read_whole(what, typed, 0, PRIZE)
