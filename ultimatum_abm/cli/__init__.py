"""The `ultimatum` command. Each subcommand imports what it needs late, so `--help` is instant."""

import atexit
import gc
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from .. import __version__
from ..text.errors import InputError, Note
from . import app, export, merge, optimise, report, reproduce, run, sweep
from .options import Parser
from .streams import prepare_streams

COMMANDS = (app, export, run, sweep, merge, report, reproduce, optimise)


def make_parser() -> Parser:
    parser = Parser(
        prog="ultimatum",
        description="Simulate the spatial Ultimatum Game, with an investor who pays for fairness. "
        "If you are new here, start with `ultimatum app`. Commands print their results to standard "
        "output, and their progress to standard error. The exit status is 2 for a mistake in your "
        "input, 1 for a failure such as a full disk, and 130 after Ctrl-C.",
        examples=["app", "run --scheme neighbourhood --theta 0.2", "run --help"],
    )
    parser.add_argument(
        "--version", action="version", version=__version__, help="Show the version and exit."
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in COMMANDS:
        command.register(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    parser = make_parser()
    try:
        with _notes_as_lines():
            options = parser.parse_args(arguments)
            if "execute" not in options:
                parser.print_help()
                return 0
            if (
                arguments is None and options.execute is not app.execute
            ):  # a short process of our own
                _put_off_collecting()
            return options.execute(options) or 0
    except InputError as error:
        return _fail(str(error), 2)
    except BrokenPipeError:
        return 1
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        return _fail(f"{error.strerror or error}{where}", 1, error)
    except KeyboardInterrupt as stop:
        return _fail("Stopped.", 130, stop)


def _put_off_collecting() -> None:
    """Mesa and Numba load half a million objects. Searching them for garbage takes a second."""
    usual = gc.get_threshold()

    def go_back_to_usual(*_: object) -> None:
        gc.set_threshold(*usual)
        gc.callbacks.remove(go_back_to_usual)

    gc.set_threshold(600_000)
    gc.callbacks.append(go_back_to_usual)
    atexit.register(gc.freeze)


@contextmanager
def _notes_as_lines() -> Iterator[None]:
    """Print each note once, without Python's file name and line of source."""
    said, usual = set(), warnings.showwarning

    def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, Note):
            usual(message, category, *place, **more)
        elif str(message) not in said:
            said.add(str(message))
            print(f"Note: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", Note)
        warnings.showwarning = show
        yield


def _fail(message: str, status: int, cause: BaseException | None = None) -> int:
    print(f"ultimatum: {message}", *getattr(cause, "__notes__", ()), sep="\n", file=sys.stderr)
    return status
