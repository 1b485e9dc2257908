"""`runs.sqlite`: its tables, and connections that suit the drive and the folder's state."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from ..text.errors import InputError
from .locking import sqlite_can_lock
from .manifest import MANIFEST

DATABASE = "runs.sqlite"
# Any game's shares go into these in its own order; those it does not need are NULL.
SHARES = ("HH", "HL", "LH", "LL")
RESULT = (*SHARES, "fairness", "cost")
TABLES = {
    "runs": f"(key INTEGER, replicate INTEGER, {', '.join(f'{name} REAL' for name in RESULT)}, "
    "PRIMARY KEY (key, replicate)) WITHOUT ROWID",
    "histories": "(key INTEGER, replicate INTEGER, rows BLOB, PRIMARY KEY (key, replicate))",
    "lengths": "(key INTEGER, replicate INTEGER, generations_run INTEGER, "
    "PRIMARY KEY (key, replicate)) WITHOUT ROWID",
}
_SECONDS_TO_WAIT = 600  # a report may be reading


@contextmanager
def writing(folder: Path, tables: list[str]) -> Iterator[sqlite3.Connection]:
    with explained(folder), _connected(folder / DATABASE, "rwc", folder) as database:
        for name in tables:
            database.execute(f"CREATE TABLE IF NOT EXISTS {name} {TABLES[name]}")
        yield database


@contextmanager
def reading(folder: Path) -> Iterator[sqlite3.Connection]:
    """Changes nothing in the folder. A table that was never made reads as empty."""
    path = folder / DATABASE
    with explained(folder), ExitStack() as stack:
        mode = "ro" if path.exists() else "memory"
        database = stack.enter_context(_connected(path, mode, folder))
        try:
            made = _tables_of(database)
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_READONLY_ROLLBACK:
                raise
            # A writer was killed in mid-chunk. Undoing that is writing, so it is done in a copy.
            scratch = Path(stack.enter_context(TemporaryDirectory()))
            for name in (DATABASE, f"{DATABASE}-journal"):
                shutil.copyfile(folder / name, scratch / name)
            database = stack.enter_context(_connected(scratch / DATABASE, "rw", folder))
            made = _tables_of(database)
        for name in TABLES.keys() - made:
            database.execute(f"CREATE TEMP TABLE {name} {TABLES[name]}")
        yield database


def address(path: Path, mode: str, folder: Path) -> str:
    locks = "" if sqlite_can_lock(folder / MANIFEST) else "&nolock=1"
    return f"file:{quote(os.fsencode(path), safe='')}?mode={mode}{locks}"


def _connected(path: Path, mode: str, folder: Path) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(address(path, mode, folder), timeout=_SECONDS_TO_WAIT, uri=True))


def _tables_of(database: sqlite3.Connection) -> set[str]:
    return {name for (name,) in database.execute("SELECT name FROM sqlite_master")}


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    path = folder / DATABASE
    try:
        yield
    except sqlite3.OperationalError as error:
        raise OSError(f"Cannot use {path}: {error}.") from error
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path} is damaged ({error}). Delete it to repeat the runs.") from error
