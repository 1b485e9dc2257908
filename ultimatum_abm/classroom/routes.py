"""The room over HTTP. Students are known by a cookie, and the teacher by the key in a header."""

import asyncio
import hashlib
import json
import re
import secrets
import sqlite3
from collections.abc import Awaitable, Callable
from functools import cached_property
from importlib.resources import files
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from ..charts.export import vega_bundle
from ..course.content import content_of
from ..course.site import STYLES as SITE_STYLES
from ..text.errors import InputError
from ..text.parsing import read_whole
from ..web.bundle import script, styles
from . import downloads, pictures, views
from .rates import Rate
from .room import CONCLUDED, Room
from .store import Student

COOKIE, COOKIE_DAYS = "ultimatum_student", 180
STUDENT_BYTES, TEACHER_BYTES = 4096, 2**17
_ON_THE_ROSTER = ("give_back", "give_back_all", "remove", "door")
ACTIONS = (
    *("show", "invite", "ask", "reveal", "conclude", "reset"),
    *("names", "remove_team", "send", "withdraw", *_ON_THE_ROSTER),
)
_PAGE = (files(__package__) / "assets/page.html").read_text(encoding="utf-8")
_PAGES = {"student": "Room", "teacher": "Teacher's screen", "notes": "Notes"}
_DOWNLOADS = {"answers.csv": downloads.answers_csv, "students.csv": downloads.students_csv}
_STYLES = (*SITE_STYLES, "classroom/assets/room.css")
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    # The chart library compiles its expressions, and adds a style sheet.
    "Content-Security-Policy": "default-src 'self'; script-src 'self' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'",
}
Handler = Callable[[Request], Awaitable[Any]]


class Refused(Exception):
    def __init__(self, status: int, message: str) -> None:
        self.status, self.message = status, message


class Desk:
    """Takes the requests for one room. `addresses` gives the server's, if phones can reach it."""

    def __init__(self, room: Room, addresses: Callable[[], list[str]]) -> None:
        self.room, self.addresses = room, addresses
        # A whole class may share one address, so only strangers are counted by theirs.
        self.strangers, self.joins = Rate(2000, 500), Rate(600, 10)
        self.polls, self.writes = Rate(60, 10), Rate(20, 1)
        self._scoring = asyncio.Lock()

    def routes(self) -> list[Route]:
        def route(path: str, handler: Handler, method: str = "GET") -> Route:
            return Route(
                f"/room{path}", _answering(handler, lambda: self._edition), methods=[method]
            )

        students = [
            *(route(path, self.page) for path in ("", "/")),
            route("/api/state", self.student_state),
            route("/api/vocabulary", self.vocabulary),
            route("/api/join", self.join, "POST"),
            route("/api/{action}", self.student_acts, "POST"),
        ]
        return [
            *(route(path, self.page) for path in ("/teacher", "/teacher/", "/notes", "/notes/")),
            route("/assets/{name}", self.asset),
            route("/api/teacher/{what}", self.teacher_asks),
            route("/api/teacher/{action}", self.teacher_acts, "POST"),
            *students * self.room.phones,
        ]

    @cached_property
    def _notes(self) -> dict[str, str]:
        return {step.key: step.notes for each in self.room.syllabus.lectures for step in each.steps}

    @cached_property
    def _edition(self) -> str:
        """A page that was left open reloads if a restart has changed this."""
        lectures = content_of(self.room.syllabus)["lectures"]
        taught = json.dumps([lectures, self._notes, list(self.room.questions)])
        return hashlib.sha256(taught.encode()).hexdigest()[:12]

    async def page(self, request: Request) -> Response:
        who = request.scope["path"].rstrip("/").rpartition("/")[2].replace("room", "student")
        page = _PAGE.format(prefix=request.scope.get("root_path", ""), who=who, title=_PAGES[who])
        return _with_cookie(Response(page, media_type="text/html"), request, _cookie(request))

    async def asset(self, request: Request) -> Response:
        name = request.path_params["name"]
        if name == "room.css":
            return Response(styles(*_STYLES), media_type="text/css")
        if name == "vega.js":
            return Response(vega_bundle(), media_type="text/javascript")
        if name in (f"{who}.js" for who in _PAGES):
            return Response(script(f"classroom/assets/{name}"), media_type="text/javascript")
        raise Refused(404, "Not found.")

    async def vocabulary(self, request: Request) -> Any:
        """What a phone needs to draw a run. It has no lesson in it, and so no answer."""
        _pace(self.strangers, _address(request))
        return content_of(self.room.syllabus)["vocabulary"]

    async def student_state(self, request: Request) -> Any:
        student = self.room.roster.student(_cookie(request))
        _pace(*((self.polls, student.id) if student else (self.strangers, _address(request))))
        if request.query_params.get("seen") == self.room.version:
            return Response(status_code=204)
        if "brief" in request.query_params:  # for the dashboard's banner
            asked = {"asked": self.room.questions[self.room.current].title, "joined": bool(student)}
            return views.student_view(self.room, None) | asked
        return views.student_view(self.room, student)

    async def join(self, request: Request) -> Response:
        _pace(self.joins, _address(request))
        cookie = _cookie(request)
        remark = self.room.roster.join(cookie, (await _read(request, STUDENT_BYTES)).get("name"))
        view = views.student_view(self.room, self.room.roster.student(cookie)) | {"remark": remark}
        return _with_cookie(JSONResponse(view), request, cookie)

    async def student_acts(self, request: Request) -> Any:
        _pace(self.writes, self._student(request).id)
        action, given = request.path_params["action"], await _read(request, STUDENT_BYTES)
        asked, remark = (str(given.get("question")), given.get("round")), ""
        if action == "answer":
            self.room.answer(self._student(request), *asked, given)
        elif action == "enter":
            team, typed = given.get("team"), given.get("values")
            if not isinstance(typed, dict) or not all(isinstance(v, str) for v in typed.values()):
                raise InputError("An entry gives each of its settings as text.")
            async with self._scoring:  # one at a time leaves room for everyone's clicks
                self.room.check_entry(self._student(request), *asked, team)
                challenge = self.room.syllabus.challenges[asked[0]]
                attempt = await asyncio.to_thread(challenge.score, typed)
            remark = self.room.enter(self._student(request), *asked, team, attempt)
        else:
            raise Refused(404, "Not found.")
        return views.student_view(self.room, self._student(request)) | {"remark": remark}

    async def teacher_asks(self, request: Request) -> Any:
        self._check_key(request)
        room, what, query = self.room, request.path_params["what"], request.query_params
        question = room.known(query.get("question") or room.current)
        if what == "state":
            unchanged = query.get("seen") == room.version
            return Response(status_code=204) if unchanged else views.teacher_view(room, question)
        if what == "syllabus":
            return views.syllabus(room) | {"marked": pictures.MARKED}
        if what == "content":
            return content_of(room.syllabus)
        if what == "addresses":
            outside, here = self.addresses(), str(request.base_url).rstrip("/")
            urls = [f"{url}/room" for url in outside or [here]]
            return {"local": not outside, "codes": [[url, pictures.qr_code(url)] for url in urls]}
        if what == "notes":  # the projector's page never asks for these
            link = f"/room/notes#key={room.store.key}"
            codes = [[url, pictures.qr_code(url + link)] for url in self.addresses()]
            return {"notes": self._notes, "codes": codes}
        if table := _DOWNLOADS.get(what):
            return Response(table(room), media_type="text/csv")
        if what == "film":
            return pictures.film(run) if (run := views.evolved(room)) else JSONResponse(None)
        if what == "plot" and (challenge := room.syllabus.challenges.get(question)):
            width = read_whole("width", query.get("width", 560), 200, 2000)
            shown = views.board(room, question), room.progress(question).stage == CONCLUDED
            return await asyncio.to_thread(pictures.teams_plot, challenge, *shown, width)
        raise Refused(404, "Not found.")

    async def teacher_acts(self, request: Request) -> Any:
        self._check_key(request)
        action, given = request.path_params["action"], await _read(request, TEACHER_BYTES)
        if action not in ACTIONS:
            raise Refused(404, "Not found.")
        question = self.room.known(request.query_params.get("question") or self.room.current)
        what = str(given.get("what", ""))
        if action == "show":
            if given.get("jump"):
                self.room.forget_unanswered()
            self.room.show(question := what, str(given.get("slide") or ""), given.get("round"))
        else:
            getattr(self.room.roster if action in _ON_THE_ROSTER else self.room, action)(what)
        return views.teacher_view(self.room, question)

    def _student(self, request: Request) -> Student:
        """Call it again after each await, as the teacher may have removed the student meanwhile."""
        if student := self.room.roster.student(_cookie(request)):
            return student
        raise Refused(403, "Join the room first.")

    def _check_key(self, request: Request) -> None:
        """There is no key only if there is no room, and no other computer can reach the server."""
        shown = request.headers.get("x-room-key", "")  # Authorization is for a proxy's login
        key = self.room.store.key
        if key and not secrets.compare_digest(shown.encode(), key.encode()):
            _pace(self.strangers, _address(request))
            raise Refused(403, "This is for the teacher. Open the URL that the command printed.")


def _answering(handler: Handler, edition: Callable[[], str]) -> Handler:
    async def answer(request: Request) -> Response:
        try:
            given = await handler(request)
            response = given if isinstance(given, Response) else JSONResponse(given)
        except InputError as error:
            response = _problem(400, str(error))
        except Refused as refusal:
            response = _problem(refusal.status, refusal.message)
        except sqlite3.Error as error:
            response = _problem(503, f"The teacher's computer could not store that: {error}.")
        response.headers.update(_HEADERS | {"X-Edition": edition()})
        return response

    return answer


def _problem(status: int, message: str) -> Response:
    # Escaped, since the message may quote what is not valid Unicode.
    return Response(json.dumps({"problem": message}), status, media_type="application/json")


async def _read(request: Request, most: int) -> dict[str, Any]:
    body = b""
    try:
        async for chunk in request.stream():
            if len(body := body + chunk) > most:
                raise Refused(413, f"That is too long: the limit is {most:,} bytes.")
        given = json.loads(body)
        json.dumps(given, ensure_ascii=False).encode()  # refuses half a character
        if isinstance(given, dict):
            return given
    except (ValueError, RecursionError, ClientDisconnect):
        pass
    raise InputError("The request is not a JSON object.")


def _pace(rate: Rate, sender: int | str) -> None:
    if not rate.allows(sender):
        raise Refused(429, "Too many requests. Wait a moment.")


def _address(request: Request) -> str:
    return request.client.host if request.client else ""


def _cookie(request: Request) -> str:
    held = request.cookies.get(COOKIE, "")
    return held if re.fullmatch("[0-9a-f]{32}", held) else secrets.token_hex(16)


def _with_cookie(response: Response, request: Request, cookie: str) -> Response:
    path = f"{request.scope.get('root_path', '')}/room"
    response.set_cookie(COOKIE, cookie, COOKIE_DAYS * 86400, path=path, httponly=True)
    return response
