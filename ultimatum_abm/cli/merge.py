"""`ultimatum merge`."""

import glob
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..text.parsing import typed_path
from .options import add_command


def register(commands: Any) -> None:
    parser = add_command(commands, "merge", execute, "parts/1 parts/2 --out results/merged")
    parser.add_argument(
        "folders",
        type=typed_path,
        nargs="+",
        metavar="DIR",
        help="Join these folders, which `ultimatum sweep --part` wrote. They may be in any order "
        "and may overlap. A pattern such as parts/* works too.",
    )
    parser.add_argument(
        "--out",
        type=typed_path,
        required=True,
        metavar="DIR",
        help="Write the whole sweep to this folder.",
    )


def execute(options: Namespace) -> None:
    """Join the parts of a sweep into one folder.

    The result is the same as if the sweep had been run in one piece, and the parts are not changed.
    If runs are missing, the command joins the others and names the parts that are unfinished.
    """
    from ..experiments.merging import merge

    print(merge([part for given in options.folders for part in _matching(given)], options.out))
    print(f'To make figures and tables, run: ultimatum report "{options.out}"')


def _matching(given: Path) -> list[Path]:
    """The shells of Windows leave `parts/*` to the program."""
    found = [] if given.exists() else glob.glob(str(given))  # noqa: PTH207
    return list(map(Path, found)) or [given]
