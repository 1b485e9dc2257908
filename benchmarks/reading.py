"""The time and memory that it takes to read a large random network from each kind of file."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np

from .output import figure, row, table
from .sweeps import measured

READ = "import sys; from ultimatum_abm.inputs.networks import read_network as r; r(sys.argv[1])"
DEGREE = 20


def files(path: Path) -> Iterator[tuple[str, int]]:
    """Writes each file to `path` in turn, and yields its format and its number of players."""
    players = 10**6
    links = np.random.default_rng(1).integers(1, players + 1, (players * DEGREE // 2, 2))
    head = f"%%MatrixMarket matrix coordinate pattern general\n{players} {players} {len(links)}"
    for name, header in (("Matrix Market", head), ("edge list of numbers", "")):
        np.savetxt(path, links, "%d", header=header, comments="")
        yield name, players

    players = 10**5
    graph = nx.relabel_nodes(nx.gnm_random_graph(players, players * DEGREE // 2, 1), "p{}".format)
    nx.write_edgelist(graph, path, delimiter=",", data=False)
    yield "CSV of names", players
    writers = {"Pajek": nx.write_pajek, "GraphML": nx.write_graphml, "GML": nx.write_gml}
    for name, write in writers.items():
        write(graph, path)
        yield name, players


def main() -> None:
    table("Reading a network", "format", "players", "links", "seconds", "peak MB")
    with TemporaryDirectory() as folder:
        path = Path(folder, "network.txt")
        for name, players in files(path):
            seconds, peak = measured("-c", READ, path, every=0.005)  # the peak is brief
            row(name, f"{players:,}", f"{players * DEGREE // 2:,}", figure(seconds), figure(peak))
