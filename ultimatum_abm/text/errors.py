"""The one error that a user's mistake raises, the one warning, and helpers for wording them."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

_LIBRARIES = {__name__.partition(".")[0], "mesa", "contextlib", "functools", "pydantic", "tqdm"}


class InputError(ValueError):
    """The error for a value, file or class of yours that cannot be used.

    The functions and models of this package raise it for a mistake in their input, such as an
    unknown parameter, a number that is out of range, or a file that is not in the expected format.
    The message says what is wrong, and what is allowed. For a file, it also gives the file's name,
    and the row or line if that is known.

    It is a subclass of `ValueError`. The `ultimatum` command prints its message with no traceback,
    and exits with status 2.

    Example:
        >>> from ultimatum_abm import InputError, Parameters
        >>> try:
        ...     Parameters(start="HH=0.5 LL=0.3")
        ... except InputError as error:
        ...     print(error)
        The shares in start must add up to 1, not 0.8.
    """


class Note(UserWarning):
    """A warning that something worked, but perhaps not as the user expects."""


def note(text: str) -> None:
    """Warn, from the user's own line: Python prints the line that a warning comes from."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _LIBRARIES:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Note, stacklevel=level)


@contextmanager
def located(where: str) -> Iterator[None]:
    """Put a file's name or a row's number before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}" if where else str(error)) from None


def quoted(value: object) -> str:
    """A value as a message shows it: on one line, and short however long it was typed."""
    text = repr(value) if isinstance(value, str) else " ".join(str(value).split())
    return text if len(text) <= 60 else text[:57] + "..."


def suggestion(typed: object, known: Iterable[str]) -> str:
    """A sentence proposing the nearest known name, or nothing if none is near."""
    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(str(typed).lower()[:60], by_lower, n=1)
    return f" Did you mean {by_lower[near[0]]}?" if near else ""
