"""`ultimatum report`."""

from argparse import Namespace
from typing import Any

from ..text.parsing import read_share
from .options import add_command, typed_path


def register(commands: Any) -> None:
    parser = add_command(commands, "report", execute)
    parser.add_argument("folder", type=typed_path, metavar="DIR", help="A sweep's folder.")
    parser.add_argument(
        "--min-fairness",
        nargs="+",
        default=[],
        metavar="F",
        help="The floors of the cheapest-scheme table. Default: 0.75 0.9 0.99.",
    )


def execute(options: Namespace) -> None:
    """Make a sweep's figures and tables, and one HTML page of them."""
    floors = [read_share("--min-fairness", floor) for floor in options.min_fairness]

    from ..experiments.analysis import FLOORS
    from ..reports.sweep import report_sweep

    page = report_sweep(options.folder, floors or FLOORS)
    print(f"Wrote {page}, with figures/ and tables/ beside it.")
