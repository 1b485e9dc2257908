"""Whole sweeps against plain Mesa, on one core."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from .output import speeds, speeds_table
from .timing import RATES, against_plain_mesa

PLAN = """scheme = "neighbourhood"
target = ["HH", "HH+HL", "HH+LH"]
threshold = "0.25 to 1 by 0.25"
theta = "0.1 to 2 by 0.1"
"""
SCENARIOS, REPLICATES = 240, 30


def measured(*arguments: str | Path, every: float = 0.5) -> tuple[float, float]:
    """Seconds for Python with these arguments, start-up included, and its processes' peak MB.

    Memory is sampled at intervals of `every` seconds.
    """
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
        with suppress(subprocess.TimeoutExpired, psutil.TimeoutExpired):
            process.wait(every)
    assert process.returncode == 0
    return time.perf_counter() - started, peak / 1e6


def command(plan: Path, replicates: int, workers: int) -> tuple[float, float]:
    """The seconds and peak MB of `ultimatum sweep`."""
    flags = ["--replicates", str(replicates), "--workers", str(workers)]
    with TemporaryDirectory() as out:
        return measured("-m", "ultimatum_abm", "sweep", plan, "--out", out, *flags)


def main() -> None:
    speeds_table("The paper's 240 neighbourhood investors × 30, by `ultimatum sweep`", "case")
    with TemporaryDirectory() as folder:
        plan = Path(folder, "plan.toml")
        plan.write_text(PLAN)
        command(plan, 1, 1)  # compile

        def seconds_a_run() -> float:
            return command(plan, REPLICATES, 1)[0] / (SCENARIOS * REPLICATES)

        for rate in RATES:
            plan.write_text(f"{PLAN}mutation_rate = {rate}")
            ours = {f"μ = {rate:g}": seconds_a_run}
            speeds(against_plain_mesa({"mutation_rate": rate}, ours, runs=5, slices=1))
