"""`ultimatum report`."""

from argparse import Namespace
from typing import Any

from ..text.errors import InputError, quoted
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
    parser.add_argument(
        "--baseline",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME=VALUE",
        help="Adds each scenario's difference from a baseline, such as scheme=none.",
    )


def execute(options: Namespace) -> None:
    """Make a sweep's figures and tables, and one HTML page of them."""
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
