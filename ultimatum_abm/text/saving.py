"""Writing files so that a crash or a full disk leaves the old one, never half of the new."""

import errno
import filecmp
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

PARTIAL = ".partial"
# How file systems say that they cannot lock or flush at all, as some network drives do.
UNSUPPORTED = {errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL}
_IN_USE = {errno.EACCES, errno.EPERM, errno.EBUSY, errno.ETXTBSY}
_PAUSES = (0.05, 0.2, 0.5)  # a virus scanner or a sync client soon lets go of a file
_LEFT_BY_SYSTEMS = {
    "$RECYCLE.BIN",
    "Icon\r",
    "System Volume Information",
    "Thumbs.db",
    "__MACOSX",
    "desktop.ini",
    "lost+found",
}


class FileInUse(OSError):
    """Another program holds the file that was to be replaced."""


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path to write to, which becomes `path` if the block succeeds."""
    if path.exists() and not path.is_file():  # a pipe or /dev/stdout must not be replaced
        yield path
        return
    target = path.resolve()
    scratch = target.with_name(target.name + PARTIAL)
    try:
        scratch.unlink(missing_ok=True)
        yield scratch
        _flush(scratch)
        _put_in_place(scratch, target, path)
    except OSError as error:
        if error.errno and str(error.filename or scratch) == str(scratch):
            error.filename = str(path)  # the user has never heard of the scratch file
        raise
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def as_text(text: str) -> str:
    """For a CSV cell: an apostrophe keeps a spreadsheet from running it as a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r", "'")) else text


def for_excel(csv: str) -> str:
    """Excel garbles accents unless a CSV file starts with a byte-order mark."""
    return csv if csv.isascii() else f"\ufeff{csv}"


def is_clutter(name: str) -> bool:
    """Whether a system or an open document left it: `.DS_Store`, `._runs.csv`, `~$plan.xlsx`."""
    return name.startswith((".", "~$")) or name in _LEFT_BY_SYSTEMS


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        try:
            os.fsync(file.fileno())
        except OSError as error:
            if error.errno not in UNSUPPORTED:
                raise


def _put_in_place(scratch: Path, target: Path, shown: Path) -> None:
    for pause in (0, *_PAUSES):
        time.sleep(pause)
        try:
            scratch.replace(target)
            return
        except OSError as error:
            if error.errno not in _IN_USE:
                raise
        with suppress(OSError):
            if filecmp.cmp(scratch, target, shallow=False):
                return
    raise FileInUse(
        f"{shown} could not be replaced: it is open in another program, such as Excel, "
        "or is read-only. Close it and try again."
    )
