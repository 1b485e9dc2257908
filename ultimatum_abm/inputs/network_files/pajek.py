"""Pajek: numbered vertices, then sections of edges, arcs, lists or a matrix."""

import re

from ...text.errors import InputError, quoted
from .links import Links, checked
from .opening import Text
from .rows import NUMBER

_VERTEX = re.compile(r'\s*\S+\s+(?:"((?:[^"]|"(?=\S))*)"|(\S+))')
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_TITLES = ("", "*network", "*description")  # no heading at all comes first


def read_pajek(text: Text, links: Links) -> None:
    links.taken_as = "Pajek"
    reader = _Reader(links)
    for line in text.lines():
        words = line.split()
        if words[0][0] == "*":
            reader.begin(words[0].lower(), words[1:])
        elif words[0][0] not in "%#":
            reader.take(line, words)
    reader.end_section()
    links.labels = range(1, reader.players + 1)
    links.go_by_names()
    if len(reader.relations) > 1:
        links.doubts["relations"] = f"Its {len(reader.relations):,} relations were joined into one."


class _Reader:
    def __init__(self, links: Links) -> None:
        self.links, self.section = links, ""
        self.relations: set[str] = set()
        self.players = self.cells = 0
        self.first_kind = 0  # of a network with two kinds of vertex, whose matrix is not square

    def begin(self, heading: str, words: list[str]) -> None:
        self.end_section()
        if heading == "*vertices" and self.section in _OTHER_DATA:
            return
        self.section, self.cells = heading, 0
        if heading == "*vertices":
            if self.players:
                raise InputError("a second network starts here. Keep one network in a file.")
            counts = [int(word) for word in words[:2] if word.isdecimal() and len(word) < 30]
            if not counts or not counts[0] or counts[1:] >= counts[:1]:
                raise InputError("*Vertices must be followed by the number of vertices.")
            self.players, self.first_kind = counts[0], sum(counts[1:])
            self.links.expect(self.players, 0)
        elif heading not in (*_LINKS, *_OTHER_DATA, *_TITLES):
            raise InputError(f"{quoted(heading)} is not a supported section of a Pajek file.")
        elif heading in _LINKS and not self.players:
            raise InputError("*Vertices and their number must come before the links.")
        elif heading in _LINKS and (relation := re.match(r": ?(\d+)", " ".join(words))):
            self.relations.add(relation[1])

    def end_section(self) -> None:
        size = (self.first_kind or self.players) * (self.players - self.first_kind)
        if self.section == "*matrix" and self.cells < size:
            raise InputError(
                f"the matrix is cut short: it has {self.cells:,} numbers, but needs {size:,}."
            )

    def take(self, line: str, words: list[str]) -> None:
        if self.section == "*matrix":
            self._take_cells(words)
        elif self.section in _LINKS:
            self._take_links(line, words)
        elif self.section == "*vertices":
            if (number := self._vertex(words[0])) in self.links.names:
                raise InputError(f"vertex {words[0]} is listed twice.")
            if found := _VERTEX.match(line):
                self.links.names[number] = checked(found[2] or found[1])
                self.links.announced += 1
        elif self.section in _TITLES and all(map(str.isdecimal, words)):
            raise InputError(f"expected *Vertices or *Edges, not {quoted(line)}.")

    def _take_links(self, line: str, words: list[str]) -> None:
        listed = self.section.endswith("list")
        if len(words) < 2 and not listed:
            raise InputError(f"a link needs two players, but the line is {quoted(line)}.")
        for word in words[1:] if listed else words[1:2]:
            self.links.join(self._vertex(words[0]), self._vertex(word))
        if len(words) > 2 and not listed and NUMBER.fullmatch(words[2]):
            self.links.weigh(words[2])
        if self.section.startswith("*arcs"):
            self.links.drop("direction")

    def _take_cells(self, words: list[str]) -> None:
        for at, word in enumerate(words, self.cells):
            row, column = divmod(at, self.players - self.first_kind)
            if row >= (self.first_kind or self.players) or not NUMBER.fullmatch(word):
                raise InputError(f"{quoted(word)} is not a number within the matrix.")
            if float(word.replace(",", ".")):
                self.links.join(row, self.first_kind + column)
                self.links.weigh(word)
        self.cells += len(words)

    def _vertex(self, word: str) -> int:
        if not (word.isdecimal() and len(word) < 12 and 1 <= int(word) <= self.players):
            raise InputError(
                f"a vertex must be a number from 1 to {self.players:,}, not {quoted(word)}."
            )
        return int(word) - 1
