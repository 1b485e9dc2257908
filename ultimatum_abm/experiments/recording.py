"""Keeping the time series of a sweep's runs: how they are packed, and how large they may get."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..parameters import Parameters
from ..simulation.run import history_names
from ..text.errors import InputError
from ..text.parsing import read_whole

MAX_ROWS = 100_000_000
_NUMBER = np.dtype("<f8")

Rows = NDArray[np.float64]  # a generation a row, in the columns of `history_names`


def read_every(given: object) -> int | None:
    return None if given is None else read_whole("history_every", given, 1, 10**6)


def packed(columns: Mapping[str, Any], scenario: Parameters) -> bytes:
    names = history_names(scenario.strategies)
    return np.array([columns[name] for name in names], _NUMBER).T.tobytes()


def unpacked(history: bytes, scenario: Parameters) -> Rows:
    return np.frombuffer(history, _NUMBER).reshape(-1, len(history_names(scenario.strategies)))


def rows_a_run(scenario: Parameters, every: int) -> int:
    """The most rows that a run's history can have. A run that ends early has fewer."""
    return 1 + -(-scenario.generations // every)


def check_disk_space(folder: Path, rows: int, size: int) -> None:
    """Refuse histories that are past the limit, or whose `size` in bytes the drive cannot hold."""
    advice = "Use a larger history_every to keep fewer generations, or make fewer runs."
    if rows > MAX_ROWS:
        raise InputError(
            f"The histories would have {rows:,} rows, but the limit is {MAX_ROWS:,}. {advice}"
        )
    there = next(path for path in (folder.resolve(), *folder.resolve().parents) if path.exists())
    disk = shutil.disk_usage(there)
    if disk.total and size > disk.free:  # some network drives report nothing
        raise InputError(
            f"The histories need about {megabytes(size)}, and the drive of {folder} has "
            f"{megabytes(disk.free)} free. {advice}"
        )


def megabytes(size: int) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{max(1, round(size / 1e6))} MB"
