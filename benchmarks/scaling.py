"""How time and memory grow with the players, the links, the workers and the number of runs."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ultimatum_abm import Parameters, WholeRun
from ultimatum_abm.simulation.networks import network_for

from .output import figure, row, table
from .runs import CASES
from .sweeps import PLAN, command
from .timing import PAPER, seconds_a_run

DENSE = [
    *(("small_world", 1000, degree) for degree in (10, 500, 990)),
    *(("regular", *size) for size in ((10_000, 40), (100_000, 40), (10_000, 400))),
]


def larger_lattices() -> None:
    table("Compiled: ns an update", "case", "size 100", "size 316", "size 1,000")
    for name, rules in CASES.items():
        runs = {size: max(1, 10**6 // size**2) for size in (100, 316, 1000)}
        times = (seconds_a_run(WholeRun, rules | {"size": s}, n) / s**2 for s, n in runs.items())
        row(name, *(figure(time * 1e9 / PAPER["generations"]) for time in times))


def larger_networks() -> None:
    table("Compiled, off the lattice: ns an update", "case", "10,000", "100,000", "1,000,000")
    one_by_one = {"schedule": "asynchronous", "update": "deterministic"}
    cases: dict[str, dict[str, Any]] = {
        "scale_free, including the time to make it": {"network": "scale_free"},
        "complete, asynchronous, deterministic": {"network": "complete", **one_by_one},
    }
    for name, rules in cases.items():
        seconds_a_run(WholeRun, rules | {"nodes": 10})  # compile
        sizes = (rules | {"nodes": 10**power, "generations": 100} for power in (4, 5, 6))
        row(name, *(figure(seconds_a_run(WholeRun, s) * 1e7 / s["nodes"]) for s in sizes))


def denser_networks() -> None:
    table("Making a network", "network", "players", "degree", "seconds", "ns a link")
    for name, nodes, degree in DENSE:
        given = Parameters(network=name, nodes=nodes, degree=degree, rewiring=0.5)
        started = time.perf_counter()
        links = network_for(given, 1).links
        seconds = time.perf_counter() - started
        row(name, f"{nodes:,}", degree, figure(seconds), figure(seconds / links * 1e9))


def larger_sweeps(plan: Path) -> None:
    table("Larger sweeps", "measure", "result")
    plan.write_text(PLAN)
    one, two = (command(plan, 100, workers)[0] for workers in (1, 2))
    row("24,000 runs on one worker, and on two", f"{one:.0f} s, {two:.0f} s: {one / two:.2f}×")
    plan.write_text(PLAN + "size = 20\ngenerations = 50")
    few, many = (command(plan, replicates, 2)[1] for replicates in (40, 400))
    row("peak memory at 9,600 runs, and at 96,000", f"{few:.0f} MB, {many:.0f} MB")


def main() -> None:
    seconds_a_run(WholeRun, {})  # compile
    larger_lattices()
    larger_networks()
    denser_networks()
    with TemporaryDirectory() as folder:
        larger_sweeps(Path(folder, "plan.toml"))
