"""The server behind `ultimatum app`."""

import ipaddress
import os
import secrets
import socket
import threading
import warnings
import webbrowser
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import solara.settings
import uvicorn
from solara.server import settings

from ..charts.export import vega_bundle
from ..classroom.room import Room
from ..classroom.routes import Desk
from ..classroom.store import open_store, store_in_memory
from ..course.syllabus import STOCK_SYLLABUS
from ..dashboard.server.addresses import PublicUrl, bracketed, network_urls
from ..dashboard.server.guard import guard_server
from ..engines import make_model, rules_for
from ..inputs.own_files import what_was_read
from ..parameters import Parameters
from ..text.errors import InputError
from . import served


def serve(
    listener: socket.socket,
    name: str,
    public: PublicUrl | None,
    setup: served.Setup,
    room: Path | None,
    open_browser: bool,
) -> None:
    rules, syllabus = rules_for(**setup.classes), setup.syllabus
    # A mistake belongs in the terminal, not on every visitor's dashboard.
    Parameters.read(setup.opening, rules)
    host, port = listener.getsockname()[:2]
    prefix = public.prefix if public else ""
    shown = "localhost" if ipaddress.ip_address(host).is_unspecified else bracketed(host)
    url = f"http://{shown}:{port}{prefix}"
    proxied = [str(public)] if public else []

    def for_phones() -> list[str]:
        return proxied + [direct + prefix for direct in network_urls(host, port)]

    with ExitStack() as held:
        private = ipaddress.ip_address(host).is_loopback and not public
        kept = (
            open_store(room) if room else store_in_memory("" if private else secrets.token_hex(16))
        )
        live = Room(held.enter_context(kept), rules, syllabus, phones=bool(room))
        served.SETUP = replace(setup, room=live)
        app = _solara_app(public, name)
        first, outside = url + "/" * bool(prefix), for_phones()[: len(proxied) + 1]
        lines = [*what_was_read(run.network for run in syllabus.runs), *greeting(first, outside)]
        if syllabus is not STOCK_SYLLABUS:
            first = f"{url}/?{syllabus.query_of(syllabus.opening.lessons[0].key)}"
            lines.append(f"Your course is at {first}")
        app.router.routes[:0] = Desk(live, for_phones).routes()
        key = live.store.key and f"#key={live.store.key}"  # a browser never sends the fragment
        teacher = f"{url}/room/teacher{key}"
        if room:
            first = teacher
            lines += room_greeting(teacher, url, outside)
        else:
            lines.append(f"To present a lecture, open {teacher}")

        class Server(uvicorn.Server):
            async def startup(self, sockets: Any = None) -> None:
                await super().startup(sockets)
                print(*lines, sep="\n", flush=True)
                if open_browser:
                    threading.Thread(target=webbrowser.open, args=(first,), daemon=True).start()

            async def shutdown(self, sockets: Any = None) -> None:
                await super().shutdown(sockets)
                held.close()  # after SIGTERM, `run` does not return

        config = uvicorn.Config(
            app,
            log_level="error",
            timeout_graceful_shutdown=2,
            h11_max_incomplete_event_size=2**18,  # a URL can hold a painted lattice
        )
        Server(config).run([listener])


def greeting(url: str, outside: list[str]) -> list[str]:
    lines = [f"The dashboard is at {url} (Ctrl-C stops it)."]
    if outside:
        lines.insert(0, f"There is no login: anyone who reaches {' or '.join(outside)} can use it.")
    return lines


def room_greeting(teacher: str, url: str, outside: list[str]) -> list[str]:
    students = f"Students join at {(outside or [url])[0]}/room"
    return [
        students
        if outside
        else f"{students} (from this computer only). To let phones join, add --host 0.0.0.0.",
        f"Keep this URL of the teacher's screen secret: {teacher}",
    ]


def check_scripts(folder: Path) -> None:
    """Without Solara's scripts, the dashboard would be blank and give no reason."""
    if not any(folder.glob("@widgetti/solara-vuetify-app@*/dist/*.js")):
        raise InputError(
            f"The dashboard's scripts are missing from {folder}. Install them again with `uv sync "
            "--reinstall-package solara-assets`, or `pip install --force-reinstall --no-deps "
            "solara-assets==1.58.1`."
        )


def _solara_app(public: PublicUrl | None, name: str) -> Any:
    """Set up in code: a user's class file may have imported Solara, which reads variables once."""
    check_scripts(settings.assets.proxy_cache_dir)
    solara.settings.assets.proxy = True  # else, under VS Code, the dashboard uses a CDN
    if "SOLARA_THEME_SHOW_BANNER" not in os.environ:
        settings.theme.show_banner = False
    if "SOLARA_KERNEL_CULL_TIMEOUT" not in os.environ:
        settings.kernel.cull_timeout = "15m"  # for a tab that closed without telling us
    warnings.filterwarnings("ignore", "Cookies with samesite")  # about embedding in other sites
    os.environ.pop("SOLARA_APP", None)
    from solara.server.app import AppScript, apps  # importing these patches ipywidgets
    from solara.server.starlette import app

    apps["__default__"] = AppScript(served.__name__)
    guard_server(public, name)
    make_model(size=3).step()  # so that the first visitor waits for neither
    vega_bundle()
    # Not a daemon thread: Python could crash if it exits while Numba compiles.
    threading.Thread(target=_compile_for_networks).start()
    return app


def _compile_for_networks() -> None:
    """On a fresh install this takes seconds, better spent while the visitor is on the lattice."""
    make_model(network="ring", nodes=9).step()
