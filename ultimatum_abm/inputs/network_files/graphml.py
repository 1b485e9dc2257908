"""GraphML, and Gephi's GEXF, which has nodes and edges of the same form."""

import re
from xml.parsers import expat

from ...text.errors import InputError
from .declared import Declared
from .links import MAX_LABEL, Links
from .opening import Text

_MAX_DEPTH = 100


def read_graphml(text: Text, links: Links) -> None:
    reader = _Reader(text, links)
    try:
        for number, chunk in enumerate(text.chunks()):
            if not number:  # XML allows nothing before its declaration, but people do
                chunk = re.sub(r"\A(\s+)(<\?xml.*?\?>)", r"\2\1", chunk)
            reader.parser.Parse(chunk, False)
        reader.parser.Parse("", True)
    except expat.ExpatError as error:
        text.line = error.lineno
        raise InputError(
            f"the XML is broken or cut short ({expat.ErrorString(error.code)})."
        ) from None
    reader.nodes.finish()
    # igraph and yEd make up the ids n0, n1 and so on, and keep the user's names beside them.
    made_up = all(re.fullmatch(r"n\d+(::n\d+)*", str(key)) for key in links.numbers)
    if made_up and links.taken_as == "GraphML":
        links.go_by_names()


class _Reader:
    def __init__(self, text: Text, links: Links) -> None:
        self.text, self.links, self.nodes = text, links, Declared(text, links)
        self.open: list[str] = []
        self.keys: dict[str | None, str] = {}  # those of names and weights
        self.node = self.graphs = 0
        self.wanted, self.content = "", ""
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self._refuse_entity

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, get = tag.rpartition(":")[2], attributes.get
        self.text.line = self.parser.CurrentLineNumber
        parent = self.open[-1] if self.open else None
        self.open.append(tag)
        if parent is None and tag not in ("graphml", "gexf"):
            raise InputError(f"this is <{tag[:30]}>, not GraphML. Was a web page saved by mistake?")
        if parent is None:
            self.links.taken_as = "GEXF" if tag == "gexf" else "GraphML"
        if parent == "node" and tag in ("graph", "nodes"):
            self.nodes.boxes.add(self.node)
        if len(self.open) > _MAX_DEPTH:
            raise InputError(f"elements are nested past the limit of {_MAX_DEPTH}.")
        if tag == "edge" and parent in ("graph", "edges"):
            self.nodes.edge(get("source"), get("target"))
            self.links.weigh(get("weight", 1))
            if get("directed") == "true" or get("type") == "directed":
                self.links.drop("direction")
        elif tag == "node" and parent in ("graph", "nodes"):
            self.node = self.nodes.node(get("id"))
            if parent == "nodes" and (label := get("label")):
                self.nodes.name(self.node, label[:MAX_LABEL])
        elif tag == "data" and (kind := self.keys.get(get("key"))):
            if (kind, parent) in (("weight", "edge"), ("name", "node"), ("label", "node")):
                self._listen(kind)
        elif tag == "NodeLabel":
            self._listen("label")
        elif tag == "key" and get("attr.name", "").lower() in ("weight", "name", "label"):
            self.keys[get("id")] = attributes["attr.name"].lower()
        elif tag == "hyperedge":
            raise InputError("a hyperedge is not a link between two players.")
        elif tag == "graph":
            self.graphs += len(self.open) == 2
            if self.graphs > 1:
                raise InputError("a second graph starts here. Keep one graph in a file.")
            if "directed" in (get("edgedefault"), get("defaultedgetype")):
                self.links.drop("direction")

    def _listen(self, kind: str) -> None:
        self.wanted, self.content = kind, ""
        self.parser.CharacterDataHandler = self._characters

    def _characters(self, data: str) -> None:
        self.content = (self.content + data).lstrip()[: MAX_LABEL + 1]

    def _end(self, tag: str) -> None:
        self.open.pop()
        if self.wanted == "weight":
            self.links.weigh(self.content)
        elif self.wanted:
            self.nodes.name(self.node, self.content)
        else:
            return
        self.wanted, self.parser.CharacterDataHandler = "", None

    def _refuse_entity(self, *_: object) -> None:
        self.text.line = self.parser.CurrentLineNumber
        raise InputError("it declares an XML entity, which can hide any amount of text. Remove it.")
