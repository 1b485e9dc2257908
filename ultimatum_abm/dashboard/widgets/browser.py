"""What the dashboard needs of the browser itself: the URL, storage, downloads and connection."""

from typing import Any

import traitlets

from ...web.bundle import script
from ..state.visit import Visit
from .scripted import ASSETS, Scripted


class Browser(Scripted):
    _esm = script(f"{ASSETS}/browser.js")
    address = traitlets.Dict().tag(sync=True)

    def __init__(self, visit: Visit) -> None:
        super().__init__(address={"query": visit.query, "turns": visit.turns, "returns": 0})
        self._visit, self._returns = visit, 0
        self._sent: dict[str, str] = {}
        visit.listeners.append(self._follow)
        self.on_msg(self._receive)

    def close(self) -> None:
        if self._follow in self._visit.listeners:
            self._visit.listeners.remove(self._follow)
        super().close()

    def download(self, name: str, content: bytes) -> None:
        self.send({"save": name}, [content])

    def _follow(self) -> None:
        visit = self._visit
        self.address = {"query": visit.query, "turns": visit.turns, "returns": self._returns}
        kept, sent = visit.kept, self._sent
        self._sent = kept
        if news := {name: text for name, text in kept.items() if sent.get(name) != text}:
            self.send({"keep": news})

    def _receive(self, _: object, message: dict[str, Any], buffers: object) -> None:
        if "returned" in message:
            self._returns = message["returns"]
            self._visit.follow_query(message["returned"])
        else:  # the dashboard has loaded, or has its connection back and may have missed something
            self._visit.sweep.screen, self._sent = int(message["width"]), {}
            self._visit.restore(message["kept"])
            self._follow()
