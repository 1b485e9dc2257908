"""Network files, told apart by their content.

The rule: take a reading only where the file gives evidence for it, and none as good for another.
Otherwise refuse, show the first row, and say how to choose. Evidence is what the user chooses
(`choice`), what the file calls its format or its columns (`other_formats`, `headers`), or what its
cells hold (`table_layout`, `ends`, `first_row`). Whatever is read, the statement says how.

networkx's readers name no line, cannot be stopped at a limit and keep dicts for every link, so
these read as a stream into `Links`. Matrix Market goes through SciPy.
"""

import re
from collections.abc import Callable
from pathlib import Path

from ...text.errors import InputError
from .choice import Choice
from .edge_lists import read_edge_list
from .gml import read_gml
from .graphml import read_graphml
from .links import Links
from .matrix_market import read_matrix_market
from .opening import Text, opened
from .other_formats import refuse_by_marks
from .pajek import read_pajek
from .rows import Sample
from .table_layout import find_table
from .tables import read_table


def read_file(path: Path, name: str, links: Links, choice: Choice) -> None:
    with opened(path, name, links) as text:
        content = re.sub(r"(?m)^[ \t]*[#%].*", "", text.head).lstrip()
        if reader := _reader_by_marks(text, content.lower()):
            if choice.names:
                raise InputError(
                    f"columns can be chosen only in an edge list. Leave out :{choice.text}."
                )
            return reader(text, links)
        if not choice.names and re.match(r"% ?(a?sym|bip)\b", text.head):
            choice = Choice(choice.file, "1,2")  # KONECT's first line says so
        if not choice.names:
            refuse_by_marks(text.suffix, content)
        sample = Sample(text)
        if not choice.names and (table := find_table(sample, choice)):
            return read_table(text, links, table, sample)
        return read_edge_list(text, links, sample, choice)


def _reader_by_marks(text: Text, content: str) -> Callable[[Text, Links], None] | None:
    """For the formats that announce themselves."""
    head = text.head.lstrip()[:100].lower()
    if re.match(r"%+\s*matrixmarket", head) or text.suffix == ".mtx":
        return read_matrix_market
    if re.match(r"<(\?xml|!|graphml|gexf|html)", head):
        return read_graphml
    if re.match(r"\*(network|vertices|edges|arcs)|(.*\n){1,10}\*vertices[ \t]+\d", content):
        return read_pajek
    if re.search(r'(?m)(^|") *graph\s*\[', content[:5000]) or text.suffix == ".gml":
        return read_gml
    return None
