"""`ultimatum merge`."""

import glob
from argparse import Namespace
from pathlib import Path
from typing import Any

from .options import add_command, typed_path


def register(commands: Any) -> None:
    parser = add_command(commands, "merge", execute)
    parser.add_argument(
        "folders", type=typed_path, nargs="+", metavar="DIR", help="The parts, in any order."
    )
    parser.add_argument("--out", type=typed_path, required=True, metavar="DIR", help="The whole.")


def execute(options: Namespace) -> None:
    """Join the folders of `sweep --part` into one sweep."""
    from ..experiments.merging import merge

    print(merge([part for given in options.folders for part in _matching(given)], options.out))
    print(f'For figures and tables: ultimatum report "{options.out}"')


def _matching(given: Path) -> list[Path]:
    """The shells of Windows leave `parts/*` to the program."""
    found = [] if given.exists() else glob.glob(str(given))  # noqa: PTH207
    return list(map(Path, found)) or [given]
