"""A user's own network, from a file or from networkx."""

import re
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from ..network import MAX_LINKS, MAX_PLAYERS, Network
from ..text.errors import InputError, located, note, quoted
from ..text.wording import counted
from .kept_networks import find_kept, split_digest
from .network_files import read_file
from .network_files.choice import Choice, split_choice
from .network_files.links import Links
from .values import is_graph


def read_network(
    source: Any,
    *,
    name: str | None = None,
    max_players: int = MAX_PLAYERS,
    max_links: int = MAX_LINKS,
) -> Network:
    """The network in `source`: a graph, a file, or a file with two columns, as `FILE:2,3`.

    `name` is for an upload, whose path means nothing to the user. Players are numbered in the
    order of their labels, so a graph runs alike in any format.
    """
    links = Links(min(max_players, MAX_PLAYERS), min(max_links, MAX_LINKS))
    if isinstance(source, str | PathLike):
        if split_digest(Path(source).name) and not Path(source).exists():
            return _named_by_results(Path(source))
        file, columns = split_choice(fspath(source))
        own_name = name or Path(file).name
        with located(name or file):
            read_file(Path(file), own_name, links, Choice(None if name else file, columns))
            network = links.network(_short(own_name + _as_suffix(columns)))
    elif is_graph(source):
        _read_graph(source, links)
        network = links.network(_short(name or str(source.name) or "graph"))
    else:
        raise InputError(
            f"A network must be a name, a file or a networkx graph, not {quoted(source)}. To turn "
            "a table or a matrix into a graph, use a networkx function such as "
            "from_pandas_edgelist."
        )
    _state(network, links)
    return network


def _read_graph(graph: Any, links: Links) -> None:
    links.expect(len(graph), graph.number_of_edges())
    for node in graph:
        links.player(node)
    for one, other, weight in graph.edges(data="weight", default=1):
        links.add(one, other)
        links.weigh(weight)
    if graph.is_directed():
        links.drop("direction")


def _named_by_results(path: Path) -> Network:
    """`karate.txt#1a2b3c4d`: the sweep's copy, or else the file itself if it has not changed."""
    if kept := find_kept(path):
        return kept
    name, digest = split_digest(path.name) or ("", "")
    if not Path(split_choice(str(path.with_name(name)))[0]).is_file():
        raise InputError(
            f"The network {path.name} is kept in its sweep's folder, under networks/. "
            "Put the plan in that folder, or name the network's own file."
        )
    network = read_network(path.with_name(name))
    if not network.digest.startswith(digest):
        raise InputError(
            f"{name} has changed since a sweep recorded it as {path.name}. To use the changed "
            f"file, write just {name}."
        )
    return network


def _as_suffix(columns: str | None) -> str:
    """Results name a network as a file in their folder, so it can have no slash."""
    return "" if columns is None else ":" + re.sub(r"[\\/]", "_", columns)


def _short(name: str) -> str:
    return "".join(letter if letter.isprintable() else "_" for letter in name[:100]).strip()


def _state(network: Network, links: Links) -> None:
    counts = {"self-loop": network.self_loops, "repeated link": network.repeats}
    columns = list(links.dropped)
    if len(columns) > 8:
        columns[7:] = [f"{len(columns) - 7:,} more columns"]
    dropped = [*columns, *(counted(n, what) for what, n in counts.items() if n)]
    size = f"{counted(network.players, 'player')}, {counted(network.links, 'link')}"
    sentences = [f"{network.name}: {size}."]
    if alone := int((network.degrees == 0).sum()):
        sentences.append(f"Without neighbours: {alone:,}.")
    if dropped:
        sentences.append(f"Dropped: {', '.join(dropped)}.")
    if links.taken_as:
        one, other = (quoted(network.name_of(player)) for player in links.first_link)
        sentences.append(f"Read as {links.taken_as}; the first link joins {one} and {other}.")
    if links.remark:
        sentences.append(links.remark)
    network.statement = " ".join([*sentences, *links.doubts.values()])
    network.noted = bool(dropped or links.doubts)
    if network.noted:
        note(network.statement)
