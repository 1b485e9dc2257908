"""Formats that we do not read. Each would pass for an edge list, and give another network."""

import re

from ...text.errors import InputError, quoted
from .rows import MOST_LIST_COLUMNS, MOSTLY, NUMBER, Rows, Sample, is_count

_BEYOND_CHANCE = 50  # neighbours who all name each other in return
_BY_SUFFIX = {
    ".adjlist": "an adjacency list",
    ".dl": "UCINET's DL",
    ".dot": "Graphviz's DOT",
    ".g6": "graph6",
    ".gdf": "GDF",
    ".gv": "Graphviz's DOT",
    ".json": "JSON",
    ".sif": "Cytoscape's SIF",
    ".tgf": "TGF",
    ".vna": "Netdraw's VNA",
}
_BY_START = {
    r"[{\[]\s*[\"{\[\d]": "JSON",
    r"(strict )?(di)?graph\b[^\n]*\{": "Graphviz's DOT",
    r"dl\s+n\b": "UCINET's DL",
    r"nodedef>": "GDF",
    r"\d+,\d+,[ud],\w": "the format of Graphs.jl",
    r"(c\b.*\n)*p (edge|col|sp) \d+ \d+": "DIMACS",
    r"([^\s:]+ ?:([ \t]+[^\s:]+)*[ \t]*(\n|$)){3}": "an adjacency list",
}


def refuse_by_marks(suffix: str, content: str) -> None:
    """`content` is the start of the file, without comments."""
    starts = (name for start, name in _BY_START.items() if re.match(start, content[:5000].lower()))
    if name := _BY_SUFFIX.get(suffix) or next(starts, None):
        raise _refusal(name, content.partition("\n")[0])


def refuse_by_rows(sample: Sample, start: int) -> None:
    """`start` rows are titles or a header."""
    rows = [[cell for cell in row if cell] for row in sample.rows[start:]]
    if len(rows) > 2 and _is_metis(rows, sample.is_all):
        raise _refusal("METIS", sample.line_of(start))
    if len(rows) > 2 and _is_adjacency_list(rows):
        raise _refusal("an adjacency list", sample.line_of(start))


def _refusal(name: str, line: str) -> InputError:
    return InputError(
        f"this looks like {name}, which is not a supported format. The first row is "
        f"{quoted(line)}. Save it as an edge list under the headings source and target, or as an "
        "adjacency matrix, GraphML, GEXF, GML, Pajek or Matrix Market."
    )


def _is_metis(rows: Rows, is_all: bool) -> bool:
    """The numbers of players and of links, and then each player's neighbours on a line."""
    first, *below = rows
    cells = [cell for row in rows for cell in row]
    if not 2 <= len(first) <= 4 or not all(map(is_count, cells)):
        return False
    players, links = int(first[0]), int(first[1])
    if len(below) > players:
        return False
    widths = {len(row) for row in below}
    if not is_all:
        return len(widths) > MOST_LIST_COLUMNS or _is_mutual(_by_place(below), len(below))
    # Weights may follow each neighbour, or begin each line.
    sizes = {each * links + own * players for each in (2, 4) for own in (0, 1, 2, 3)}
    if sum(map(len, below)) not in (sizes if len(first) > 2 else {2 * links}):
        return False
    if len(first) > 2 and not re.fullmatch("[01]{1,3}", first[2]):
        return False
    return widths != {len(first)} or _is_mutual(_by_place(below), links)


def _by_place(rows: Rows) -> dict[str, list[str]]:
    return {str(at): row for at, row in enumerate(rows, 1)}


def _is_adjacency_list(rows: Rows) -> bool:
    """A player and then its neighbours on each line, so no two lines start alike."""
    around = {row[0]: row[1:] for row in rows if row}
    widths = {len(row) for row in rows}
    if len(around) < len(rows) or max(widths) < 3:
        return False
    if sum(len(set(row)) == len(row) for row in rows) <= MOSTLY * len(rows):
        return False  # nobody has the same neighbour twice
    if _is_mutual(around, len(rows)):
        return True
    further = [cell for row in rows for cell in row[2:]]
    players = {cell for row in rows for cell in row[:2]}
    weights = 1 not in widths and all(map(NUMBER.fullmatch, further))
    if len(widths) == 1 or (weights and not players.issuperset(further)):
        return False
    return 2 * sum(cell in players for cell in further) > len(further)


def _is_mutual(around: dict[str, list[str]], least: int) -> bool:
    """Whether each that is named as a neighbour, and has a line, names the other in return."""
    named = {(one, other) for one, others in around.items() for other in others if other in around}
    mutual = all(one != other and (other, one) in named for one, other in named)
    lines_with_two = any(sum(other in around for other in row) > 1 for row in around.values())
    return mutual and lines_with_two and len(named) >= min(least, _BEYOND_CHANCE)
