"""Solara's server, limited to the routes that the dashboard needs and to its own requests."""

import os
import re
import sys
from pathlib import Path
from urllib.parse import urlsplit

from solara.server import cdn_helper
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from .addresses import PUBLIC_URL, PublicUrl, as_number, find_public_url, is_this_machine

# Solara's routes other than pages, and those among them that the dashboard uses.
_MACHINERY = re.compile(r"/(resourcez|_solara|jupyter|static)\b")
_NEEDED = re.compile(
    r"""/(_solara/cdn|jupyter/nbextensions)/[\w@./-]+\.(js|css|woff2?|ttf|eot|svg)
      | /static/[\w-]+\.(js|css|svg)
      | /static/assets/(custom|favicon|style|theme|theme-dark|theme-light)\.(js|css|png|svg)
      | /jupyter/api/kernels/[\w-]+(/channels)?
      | /_solara/api/close/[\w-]+""",
    re.VERBOSE | re.ASCII,
)
# Solara trusts these headers from its first visitor, and builds everyone's page from them.
_UNTRUSTED = (b"script-name", b"x-script-name", b"x-forwarded-host")
_HOW = (
    "If this is your own proxy or name for the machine, start the dashboard with "
    f"`ultimatum app --public-url ADDRESS`, or set {PUBLIC_URL}=ADDRESS."
)


class Guard:
    """ASGI middleware that refuses foreign hosts, foreign origins and needless routes."""

    def __init__(self, app: ASGIApp, public: PublicUrl | None = None, name: str = "") -> None:
        self.app, self.public = app, public
        self.names = {name.lower(), public.host if public else ""} - {""}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        prefix = (self.public and self.public.prefix) or scope.get("root_path", "")
        route = scope["path"]
        if f"{route}/".startswith(f"{prefix}/"):  # some proxies take the prefix off, some do not
            route = route[len(prefix) :] or "/"
        if refusal := self._refusal(scope, route):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close", "code": 1008})
            return await refusal(scope, receive, send)
        headers = [pair for pair in scope["headers"] if pair[0] not in _UNTRUSTED]
        passed = {**scope, "root_path": prefix, "path": prefix + route, "headers": headers}
        await self.app(passed, receive, send)

    def _refusal(self, scope: Scope, route: str) -> PlainTextResponse | None:
        headers = Headers(scope=scope)
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if not self._is_ours(host, scope):
            return PlainTextResponse(f"The dashboard is not served under this name. {_HOW}", 403)
        origins = (f"http://{host}", f"https://{host}", self.public and self.public.origin)
        if origin is not None and origin.lower() not in origins:
            return PlainTextResponse(f"Another site may not use this dashboard. {_HOW}", 403)
        if _MACHINERY.match(route):
            served = bool(_NEEDED.fullmatch(route)) and "/../" not in route
        else:
            served = scope["type"] == "http"
        return None if served else PlainTextResponse("Not found.", 404)

    def _is_ours(self, host: str, scope: Scope) -> bool:
        if not re.fullmatch(r"([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?", host, re.ASCII):
            return False
        try:
            name = (urlsplit(f"//{host}").hostname or "").removesuffix(".")
        except ValueError:
            return False
        reached = as_number((scope.get("server") or [""])[0])
        return name in self.names or is_this_machine(
            name, bool(reached and not reached.is_loopback)
        )


def guard_server(public: PublicUrl | None = None, name: str = "") -> None:
    """Put the guard before Solara's server, if this process is one. A notebook's is not."""
    cdn_helper.get_path = installed_file  # type: ignore[assignment]
    server = sys.modules.get("solara.server.starlette")
    if server is None or hasattr(server.app.state, "guarded"):
        return
    server.get_path = installed_file  # type: ignore[attr-defined]
    public = public or find_public_url()
    name = name or os.environ.get("SERVER_NAME", "")  # the --host of `solara run`
    # `solara run` loads the dashboard while the server starts, too late for add_middleware.
    inner = server.app.middleware_stack or server.app.build_middleware_stack()
    server.app.middleware_stack = Guard(inner, public, name)
    server.app.state.guarded = True


def installed_file(folder: Path, path: str) -> Path:
    """Replaces Solara's lookup, which deletes a requested folder in order to download it again."""
    file = Path(os.path.normpath(folder / path))  # not resolved: uv may install by symbolic links
    if not (file.is_relative_to(os.path.normpath(folder)) and file.is_file()):
        raise FileNotFoundError(path)
    return file
