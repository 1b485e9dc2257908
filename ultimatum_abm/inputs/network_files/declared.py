"""Nodes of formats that declare each one by an id, before or after its links."""

from ...text.errors import InputError, quoted
from ...text.wording import counted
from .links import Links, checked
from .opening import Text


class Declared:
    def __init__(self, text: Text, links: Links) -> None:
        self.text, self.links = text, links
        self.boxes: set[int] = set()  # nodes that a drawing puts around a group of others
        self._awaited: dict[str, int] = {}  # the line of the first link to each

    def node(self, key: str | None) -> int:
        if key is None:
            raise InputError("a node has no id.")
        if key in self.links.numbers and self._awaited.pop(key, None) is None:
            raise InputError(f"two nodes have the id {quoted(key)}.")
        return self.links.player(key)

    def name(self, number: int, name: str) -> None:
        self.links.names.setdefault(number, checked(name.strip()))

    def edge(self, source: str | None, target: str | None) -> None:
        if source is None or target is None:
            raise InputError("an edge needs a source and a target.")
        for key in (source, target):
            if key not in self.links.numbers:
                self._awaited[key] = self.text.line
        self.links.add(source, target)

    def finish(self) -> None:
        for key, line in self._awaited.items():
            self.text.line = line
            raise InputError(f"an edge leads to {quoted(key)}, but no node has that id.")
        self.text.line = 0
        if self.boxes and (unlinked := self.boxes.difference(self.links.ends)):
            self.links.leave_out(unlinked)
            self.links.drop(f"the frame of {counted(len(unlinked), 'group')}")
