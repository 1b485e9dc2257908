"""One writer for a folder, and what to do on a file system that has no locks."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..text.errors import InputError, note
from ..text.saving import UNSUPPORTED

LOCK = ".lock"


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """The system drops the lock when a process dies, however it dies."""
    import filelock

    folder.mkdir(parents=True, exist_ok=True)
    # A marker file in place of a real lock would outlive a killed job, and stop it from resuming.
    lock = filelock.FileLock(folder / LOCK, fallback_to_soft=False)
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        raise InputError(
            f"Another sweep is writing to {folder}. Wait for it, or give another folder."
        ) from None
    except OSError as error:
        if error.errno not in UNSUPPORTED:
            raise
        note(
            f"The drive of {folder} has no file locks, so nothing stops two commands from "
            "writing there at once. Run one command at a time on this folder."
        )
    try:
        yield
    finally:
        lock.release()


def sqlite_can_lock(beside: Path) -> bool:
    """Try SQLite's kind of lock on a file beside the database.

    Where there is none, SQLite fails, or waits for a writer that does not exist. The database
    itself will not do: closing it would drop the locks that this process has on it.
    """
    if sys.platform == "win32":
        return True
    import fcntl

    try:
        with beside.open("rb") as file:
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in UNSUPPORTED
    return True
