"""`ultimatum app`."""

import os
import socket
from argparse import Namespace
from typing import Any

from ..text.errors import InputError
from ..text.parsing import read_whole, typed_path
from .options import (
    add_command,
    add_courses,
    add_own_classes,
    given_classes,
    given_parameters,
)
from .ports import listen

DEFAULT_PORT = 8765


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "app",
        execute,
        "",
        "--port 8000 --no-open",
        "--room my_class --host 0.0.0.0",
    )
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="Listen on this address. The default is 127.0.0.1, which only this computer can "
        "reach. With 0.0.0.0, anyone on your network can use the dashboard, with no login and no "
        "encryption, and the command prints the URL for them.",
    )
    parser.add_argument(
        "--port", metavar="N", help=f"Listen on this port. The default is {DEFAULT_PORT}."
    )
    parser.add_argument(
        "--public-url",
        metavar="URL",
        help="Accept visitors who type this URL, which may end in a path. Use it behind a proxy, "
        "or if this computer has another name. The default is the environment variable "
        "ULTIMATUM_PUBLIC_URL, if it is set.",
    )
    parser.add_argument("--no-open", action="store_true", help="Do not open a browser.")
    parser.add_argument(
        "--room",
        metavar="DIR",
        help="Let a class vote and play from its phones, and keep its answers in this folder. "
        "Give the same folder later to continue. Phones need --host 0.0.0.0 or a proxy.",
    )
    add_courses(parser, "Add your own course file to the Learn tab and to the teacher's screen.")
    add_own_classes(parser, "Its parameters become flags, which set the dashboard's first values.")
    parser.takes_parameters = True  # only those of the user's classes


def execute(options: Namespace) -> None:
    """Start the dashboard and open it in a browser.

    The dashboard shows the model as it runs, and has the lectures. The command also prints the URL
    of the teacher's screen. It keeps running until you press Ctrl-C.
    """
    # Else IPython, which Solara starts, puts another active environment's packages before ours.
    os.environ.pop("VIRTUAL_ENV", None)
    port = DEFAULT_PORT if options.port is None else read_whole("--port", options.port, 0, 65535)
    if options.room is not None and not options.room.strip():
        raise InputError("--room needs the name of a folder.")
    classes = given_classes(options)
    with listen(options.host, port) as listener:  # before the slow imports, to fail at once
        # Without this, each frame waits 40 ms for the acknowledgement of the message before it.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        print("Starting…", flush=True)
        from ..course.syllabus import read_courses
        from ..dashboard.server.addresses import find_public_url
        from .launch import serve
        from .served import Setup

        public = find_public_url(options.public_url)
        room = typed_path(options.room) if options.room else None
        syllabus = read_courses(options.course, with_stock=True)
        setup = Setup(classes, given_parameters(options), syllabus)
        serve(listener, options.host, public, setup, room, not options.no_open)
