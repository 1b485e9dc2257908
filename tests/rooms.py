"""A room's visitors, without a browser; shared by the room's tests and its benchmark."""

import csv
import io
import json
import re
import socket
import threading
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection

GAME = "the-class-plays"


def room_command(folder, port=0):
    return ["-m", "ultimatum_abm", "app", "--no-open", "--port", str(port), "--room", str(folder)]


def until(found):
    """What `found()` gives, once it gives anything. Only a failing test meets the deadline."""
    deadline = time.monotonic() + 120
    while not (result := found()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


def printed_key(process):
    return until(lambda: re.search(r"/room/teacher#key=(\w+)\n", process.log.read_text()))[1]


@contextmanager
def room_alone(folder, port=0, **options):
    """The room's routes on a thread of this process. Yields the address and the desk."""
    import uvicorn
    from starlette.applications import Starlette

    from ultimatum_abm.classroom.room import Room
    from ultimatum_abm.classroom.routes import Desk
    from ultimatum_abm.classroom.store import open_store
    from ultimatum_abm.dashboard.server.guard import Guard

    with open_store(folder) as store, socket.create_server(("127.0.0.1", port)) as listener:
        desk = Desk(Room(store, **options), lambda: ["http://192.0.2.7:8765"])
        app = Guard(Starlette(routes=desk.routes()))
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none", lifespan="off"))
        thread = threading.Thread(target=server.run, args=([listener],))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        try:
            until(lambda: server.started)
            yield address, desk
        finally:
            server.should_exit = True
            thread.join()


class Visitor:
    def __init__(self, address, **headers):
        self.address, self.headers = address, headers

    def request(self, path, body=None):
        """The status and the content. With a body, it is a POST."""
        sent = json.dumps(body) if isinstance(body, dict) else body
        with closing(HTTPConnection(self.address.removeprefix("http://"), timeout=120)) as line:
            line.request("GET" if body is None else "POST", f"/room{path}", sent, self.headers)
            with line.getresponse() as response:
                if cookie := response.getheader("Set-Cookie"):
                    self.headers["Cookie"] = cookie.partition(";")[0]
                content, kind = response.read(), response.getheader("Content-Type")
        return response.status, json.loads(content) if kind == "application/json" else content

    def ok(self, path, body=None):
        status, content = self.request(path, body)
        assert status == 200, (status, content)
        return content


class Phone(Visitor):
    def join(self, name):
        self.ok("/api/join", {"name": name})
        return self

    def view(self):
        return self.ok("/api/state")

    def send(self, action, **given):
        """To the question that the phone shows."""
        asked = self.view()["question"]
        where = {"question": asked["key"], "round": asked["round"]}
        return self.request(f"/api/{action}", where | given)

    def answer(self, **given):
        status, view = self.send("answer", **given)
        assert status == 200, view
        return self


class Teacher(Visitor):
    def __init__(self, address, key):
        super().__init__(address, **{"X-Room-Key": key})

    def do(self, action, what=""):
        return self.ok(f"/api/teacher/{action}", {"what": what})

    def show(self, question, slide=None, round=None, jump=False):
        move = {"what": question, "slide": slide, "round": round, "jump": jump}
        return self.ok("/api/teacher/show", move)["question"]

    def view(self):
        return self.ok("/api/teacher/state")

    def download(self, name="answers.csv"):
        """Its rows, without their empty cells."""
        text = self.ok(f"/api/teacher/{name}").decode("utf-8-sig")
        return [{k: v for k, v in row.items() if v} for row in csv.DictReader(io.StringIO(text))]


def refusal(reply):
    status, content = reply
    assert status >= 400
    return content["problem"]
