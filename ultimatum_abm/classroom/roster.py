"""Who is in a room: joining, the door, and giving a name back."""

import hashlib

from ..text.errors import InputError, quoted
from ..text.parsing import plain
from .store import Store, Student

MAX_STUDENTS, MAX_NAME = 500, 24


class Roster:
    def __init__(self, store: Store) -> None:
        self.store = store
        # Whose names another browser may take. It is not stored, so a restart makes them safe.
        self.given_back: frozenset[int] = frozenset()

    def student(self, cookie: str) -> Student | None:
        return self.store.by_token.get(_hashed(cookie))

    def join(self, cookie: str, name: object) -> str:
        """Gives a remark for a student who has come back."""
        if self.student(cookie):  # the reply to the first try was lost
            return ""
        name = read_name("A name", name)
        alike = (s for s in self.store.students.values() if s.name.casefold() == name.casefold())
        if holder := next(alike, None):
            if holder.id not in self.given_back:
                raise InputError(
                    f"Someone here is called {name} already. If that is you, ask your teacher to "
                    "give you the name back, and then try again. If not, choose another name."
                )
            self.store.move_student(holder, _hashed(cookie))
            self.given_back -= {holder.id}
            return f"Welcome back, {holder.name}. Your earlier answers are yours again."
        if self.store.facts.get("closed"):
            raise InputError("The teacher has closed the room, so no new student can join.")
        if len(self.store.students) >= MAX_STUDENTS:
            raise InputError(f"The room is full. It allows up to {MAX_STUDENTS} students.")
        self.store.add_student(_hashed(cookie), name)
        return ""

    # The teacher

    def give_back(self, name: str) -> None:
        """Let the next browser that joins under this name have it, with its answers."""
        if not (holders := self._called(name)):
            raise InputError(f"Nobody here is called {quoted(name)}.")
        self.given_back |= set(holders)

    def give_back_all(self, state: str) -> None:
        self.given_back = frozenset(() if state == "stop" else self.store.students)

    def remove(self, name: str) -> None:
        self.store.remove_students(self._called(name))

    def door(self, state: str) -> None:
        self.store.set(closed=state == "closed")

    def _called(self, name: str) -> list[int]:
        return [student.id for student in self.store.students.values() if student.name == name]


def read_name(what: str, typed: object) -> str:
    """The name that was `typed`. `what` says in a refusal whose it is."""
    name = plain(typed) if isinstance(typed, str) else ""
    if not 1 <= len(name) <= MAX_NAME or not name.isprintable():
        raise InputError(f"{what} must have 1 to {MAX_NAME} letters, digits or symbols.")
    return name


def _hashed(cookie: str) -> str:
    return hashlib.sha256(cookie.encode()).hexdigest()
