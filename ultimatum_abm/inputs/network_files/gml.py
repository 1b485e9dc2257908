"""GML: keys and values, with lists in square brackets."""

import html
import re
from collections.abc import Iterator

from ...text.errors import InputError, quoted
from .declared import Declared
from .links import Links
from .opening import MAX_LINE, Text

_TOKEN = re.compile(r'\n\s*|"[^"]*"?|#.*|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[A-Za-z_][\w.]*")
_WANTED = {"id", "label", "name", "source", "target", "weight", "value", "isgroup"}
_MAX_DEPTH = 100


def read_gml(text: Text, links: Links) -> None:
    links.taken_as = "GML"
    nodes = Declared(text, links)
    inside: list[str] = []
    entry: dict[str, str] = {}
    key, graphs, first_line = None, 0, 0
    for token in _tokens(text):
        if key is None and token != "]":
            if token not in _WANTED and not _KEY.fullmatch(token):
                raise InputError(f"expected a GML key, such as node or id, not {quoted(token)}.")
            key = token.lower()
            continue
        if token == "]":
            if key or not inside:
                raise InputError(f"{key} has no value." if key else "this ] has no matching [.")
            if len(inside) == 2 and inside[0] == "graph":
                last_line, text.line = text.line, first_line
                _take(inside[1], entry, nodes)
                text.line = last_line
            inside.pop()
        elif token == "[":
            inside.append(str(key))
            graphs += inside == ["graph"]
            if graphs > 1:
                raise InputError("a second graph starts here. Keep one graph in a file.")
            if len(inside) > _MAX_DEPTH:
                raise InputError(f"lists are nested past the limit of {_MAX_DEPTH}.")
            if len(inside) == 2:
                entry, first_line = {}, text.line
        elif len(inside) == 2 and key in _WANTED:
            entry[key] = html.unescape(token[1:-1]) if token[0] == '"' else token
        elif key == "directed" and token == "1":
            links.drop("direction")
        key = None
    if inside or key:
        raise InputError("the file ends before its brackets are closed.")
    nodes.finish()
    links.go_by_names()


def _take(kind: str, entry: dict[str, str], nodes: Declared) -> None:
    if kind == "edge":
        nodes.edge(entry.get("source"), entry.get("target"))
        nodes.links.weigh(entry.get("weight", entry.get("value", 1)))
    elif kind == "node":
        number = nodes.node(entry.get("id"))
        if name := entry.get("label", entry.get("name")):
            nodes.name(number, name)
        if entry.get("isgroup") == "1":
            nodes.boxes.add(number)


def _tokens(text: Text) -> Iterator[str]:
    """Going by chunks, since a string can span lines and a whole file can be one line."""
    text.line, rest = 1, ""
    for chunk in text.chunks():
        joined = rest + chunk
        tokens = _TOKEN.findall(joined)
        rest = tokens.pop() if tokens and joined.endswith(tokens[-1]) else ""
        for token in tokens:
            if token[0] not in "\n#":
                yield token
            if token[0] in '\n"':
                text.line += token.count("\n")
        if len(rest) > MAX_LINE:
            raise InputError(
                f"a quote is not closed, or a value is longer than {MAX_LINE:,} characters."
            )
    if rest.count('"') == 1 and rest[0] == '"':
        raise InputError("a quote is not closed.")
    if rest.strip("\x1a") and rest[0] not in "\n#":
        yield rest
