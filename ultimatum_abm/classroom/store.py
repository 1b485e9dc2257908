"""What a room keeps. Each change is on the disk before anyone is told of it.

Reads come from a copy in memory: SQLite hands the interpreter to other threads at every row,
which is slow while a class is playing.
"""

import json
import os
import secrets
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ..experiments.locking import sole_writer
from ..text.errors import InputError

FORMAT = 1
DATABASE, KEY_FILE = "room.sqlite", "teacher.key"
_APPLICATION = int.from_bytes(b"UGRM")
_SCHEMA = f"""
BEGIN;
CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE students (
    id INTEGER PRIMARY KEY AUTOINCREMENT, token TEXT NOT NULL UNIQUE, name TEXT NOT NULL);
CREATE TABLE answers (
    question TEXT, round INTEGER, student INTEGER REFERENCES students ON DELETE CASCADE,
    value TEXT NOT NULL, PRIMARY KEY (question, round, student));
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Student(NamedTuple):
    id: int
    token: str  # a hash of the random text in the browser's cookie
    name: str


class Store:
    def __init__(self, database: sqlite3.Connection, key: str) -> None:
        self._database, self.key = database, key
        self.changes = 0
        self._load()

    def set(self, **facts: Any) -> None:
        rows = [(name, json.dumps(value)) for name, value in facts.items()]
        self._write("INSERT OR REPLACE INTO facts VALUES (?, ?)", *rows)
        self.facts |= facts

    def add_student(self, token: str, name: str) -> None:
        self._write("INSERT INTO students (token, name) VALUES (?, ?)", (token, name))
        (number,) = self._database.execute("SELECT last_insert_rowid()").fetchone()
        self.students[number] = self.by_token[token] = Student(number, token, name)

    def move_student(self, student: Student, token: str) -> None:
        """Move a student to another browser. The old browser is no longer recognised."""
        self._write("UPDATE students SET token = ? WHERE id = ?", (token, student.id))
        del self.by_token[student.token]
        self.students[student.id] = self.by_token[token] = student._replace(token=token)

    def put_answers(self, question: str, round: int, values: dict[int, Any]) -> None:
        """By student. A value is [p, q], an option's words, or as in teams.py."""
        rows = [(question, round, student, json.dumps(value)) for student, value in values.items()]
        self._write("INSERT OR REPLACE INTO answers VALUES (?, ?, ?, ?)", *rows)
        self.answers[question, round].update(values)

    def answers_to(self, question: str, round: int) -> dict[int, Any]:
        return self.answers.get((question, round), {})

    def remove_students(self, numbers: list[int]) -> None:
        """Their answers are removed too."""
        self._write("DELETE FROM students WHERE id = ?", *[(number,) for number in numbers])
        self._load()
        self.forget()

    def forget(self) -> None:
        """Empty SQLite's log, which still holds what was removed."""
        self._database.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def _write(self, statement: str, *rows: tuple) -> None:
        with self._database:
            self._database.executemany(statement, rows)
        self.changes += 1

    def _load(self) -> None:
        read = self._database.execute
        self.facts = {name: json.loads(value) for name, value in read("SELECT * FROM facts")}
        self.students = {row[0]: Student(*row) for row in read("SELECT * FROM students")}
        self.by_token = {student.token: student for student in self.students.values()}
        self.answers: dict[tuple[str, int], dict[int, Any]] = defaultdict(dict)
        for question, round, student, value in read("SELECT * FROM answers ORDER BY rowid"):
            self.answers[question, round][student] = json.loads(value)


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """The room in `folder`, or a new one there."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--room takes a folder, and {folder} is a file.")
    path = folder / DATABASE
    with ExitStack() as held:
        try:
            held.enter_context(sole_writer(folder))
        except InputError:
            raise InputError(f"Another `ultimatum` is using {folder}. Stop it first.") from None
        try:
            path.touch(0o600)
            database = sqlite3.connect(path, timeout=1, check_same_thread=False)
            _prepare(held.enter_context(closing(database)), path)
            store = Store(database, _teacher_key(folder / KEY_FILE))
        except (sqlite3.Error, json.JSONDecodeError) as error:
            raise InputError(
                f"{path} cannot be opened ({error}). Give --room another folder, on a local disk."
            ) from None
        yield store


@contextmanager
def store_in_memory(key: str) -> Iterator[Store]:
    """For a lecture with no room, where only the presenter's place is kept."""
    with closing(sqlite3.connect(":memory:", check_same_thread=False)) as database:
        database.executescript(_SCHEMA)
        yield Store(database, key)


def _prepare(database: sqlite3.Connection, path: Path) -> None:
    if not database.execute("SELECT * FROM sqlite_master").fetchall():
        database.executescript(_SCHEMA)
    if database.execute("PRAGMA application_id").fetchone() != (_APPLICATION,):
        raise InputError(f"{path} is another program's database. Give --room another folder.")
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > FORMAT:
        raise InputError(
            f"{path} has format {version}, and this release reads formats up to {FORMAT}. "
            "Upgrade ultimatum-abm."
        )
    for setting in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "secure_delete=ON"):
        database.execute(f"PRAGMA {setting}")


def _teacher_key(path: Path) -> str:
    """Apart from the answers, so that they can be shared, and deleting it changes the key."""
    key = path.read_text("utf-8-sig", errors="replace").strip() if path.exists() else ""
    if not key:
        key = secrets.token_hex(16)
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as file:
            file.write(key + "\n")
    elif not (key.isascii() and key.isalnum() and len(key) >= 16):
        raise InputError(
            f"{path} must hold 16 or more letters and digits. Delete it for a new key."
        )
    return key
