"""`ultimatum report`."""

from argparse import Namespace
from typing import Any

from ..text.errors import InputError, quoted
from ..text.parsing import read_share, typed_path
from .options import add_command


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "report",
        execute,
        "results/first",
        "results/first --min-fairness 0.8 0.95 --baseline scheme=none",
    )
    parser.add_argument(
        "folder",
        type=typed_path,
        metavar="DIR",
        help="Read the sweep in this folder, and write the report there. The sweep may be "
        "unfinished.",
    )
    parser.add_argument(
        "--min-fairness",
        nargs="+",
        default=[],
        metavar="F",
        help="Show the cheapest investor whose mean fairness reaches each of these floors, from 0 "
        "to 1. The default is 0.75 0.9 0.99.",
    )
    parser.add_argument(
        "--baseline",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME=VALUE",
        help="Add a table of each scenario's difference from its baseline, which is the scenario "
        "that has these values and is otherwise the same. For example, scheme=none compares with "
        "no investor.",
    )


def execute(options: Namespace) -> None:
    """Make the figures and tables of a sweep.

    The command writes report.html, which shows them all and needs no other file. It also writes
    each figure to figures/ as PNG, SVG and PDF, and each table to tables/ as CSV, Markdown and
    LaTeX.
    """
    floors = [read_share("--min-fairness", floor) for floor in options.min_fairness]
    baseline = _read_baseline(options.baseline)

    from ..experiments.analysis import FLOORS
    from ..reports.sweep import report_sweep

    page = report_sweep(options.folder, floors or FLOORS, baseline)
    print(f"Wrote {page}, with figures/ and tables/ beside it.")


def _read_baseline(pairs: list[str]) -> dict[str, str]:
    baseline: dict[str, str] = {}
    for pair in pairs:
        name, _, value = (part.strip() for part in pair.partition("="))
        if not name or not value:
            raise InputError(
                f"--baseline takes NAME=VALUE, such as scheme=none, not {quoted(pair)}."
            )
        if name in baseline:
            raise InputError(f"--baseline gives {name} twice.")
        baseline[name] = value
    return baseline
