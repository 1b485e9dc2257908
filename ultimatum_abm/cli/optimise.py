"""`ultimatum optimise`."""

import json
import sys
from argparse import Namespace
from typing import TYPE_CHECKING, Any

from ..inputs.own_files import read_own_files, what_was_read
from ..text.parsing import read_share
from .options import (
    add_command,
    add_own_classes,
    add_parameters,
    add_replication,
    given_classes,
    given_parameters,
)

if TYPE_CHECKING:
    from ..experiments.optimising import Optimum


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "optimise",
        execute,
        "--min-fairness 0.9",
        '--min-fairness 0.9 --size 30 --theta "0.02 to 0.2 by 0.02"',
        '--min-fairness 0.9 --budget "500; 1000" --target "HH; HH+LH"',
    )
    parser.add_argument(
        "--min-fairness",
        required=True,
        metavar="F",
        help="Require a mean fairness of at least F, from 0 to 1. In another game, F is the share "
        "of players whose strategy is in the goal.",
    )
    parser.add_argument(
        "--refine",
        action="store_true",
        help="Also try numbers between the searched values, and below the lowest of them.",
    )
    add_replication(parser, "Accept an investor only after at least N runs, from 10 to 1,000.")
    parser.add_argument("--json", action="store_true", help="Print the result as one JSON object.")
    add_own_classes(parser)
    add_parameters(parser, searched=("scheme", "target", "threshold", "theta"))


def execute(options: Namespace) -> None:
    """Find the cheapest investor that reaches a given fairness.

    The command searches over the scheme, the target, the threshold and theta, and then checks the
    winner with fresh seeds. Give a parameter of the investor one value to fix it. Give it a list or
    a range, in quotes, to search those values. Every other parameter takes one value.
    """
    floor = read_share("--min-fairness", options.min_fairness)
    given: dict[str, Any] = read_own_files(given_parameters(options)) | given_classes(options)
    for statement in what_was_read([given.get("network")]):
        print(statement, file=sys.stderr)
    for name in ("replicates", "seed", "workers"):
        if (value := getattr(options, name)) is not None:
            given[name] = value

    from ..experiments.optimising import optimise

    found = optimise(floor, refine=options.refine, **given)
    print(json.dumps(_plain_data(found), default=str) if options.json else found)


def _plain_data(found: "Optimum") -> dict[str, Any]:
    def measured(scheme: Any) -> dict[str, Any]:
        estimates = {"fairness": scheme.fairness._asdict(), "cost": scheme.cost._asdict()}
        return vars(scheme) | estimates | {"parameters": scheme.parameters.as_dict()}

    return vars(found) | {
        "winner": found.winner and measured(found.winner),
        "rejected": list(map(measured, found.rejected)),
        "close_calls": list(map(measured, found.close_calls)),
    }
