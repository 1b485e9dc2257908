"""How time and memory grow with the lattice, the workers and the number of runs."""

from pathlib import Path
from tempfile import TemporaryDirectory

from ultimatum_abm import WholeRun

from .output import figure, row, table
from .runs import CASES
from .sweeps import PLAN, command
from .timing import PAPER, seconds_a_run


def larger_lattices() -> None:
    table("Compiled: ns an update", "case", "size 100", "size 316", "size 1,000")
    for name, rules in CASES.items():
        runs = {size: max(1, 10**6 // size**2) for size in (100, 316, 1000)}
        times = (seconds_a_run(WholeRun, rules | {"size": s}, n) / s**2 for s, n in runs.items())
        row(name, *(figure(time * 1e9 / PAPER["generations"]) for time in times))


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
    with TemporaryDirectory() as folder:
        larger_sweeps(Path(folder, "plan.toml"))
