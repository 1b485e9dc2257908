"""`ultimatum reproduce`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from ..parameters import HELP, Parameters, allowed
from .options import add_command, add_replication


def register(commands: Any) -> None:
    parser = add_command(commands, "reproduce", execute)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="Results go here.")
    parser.add_argument(
        "--quick", action="store_true", help="Only the published rows, under both timings."
    )
    parser.add_argument(
        "--mutation-timing",
        default="synchronous",
        metavar="X",
        help=f"{HELP['mutation_timing']} Takes {allowed('mutation_timing')}.",
    )
    add_replication(parser)


def execute(options: Namespace) -> None:
    """Compute the paper's tables and figures afresh, and compare."""
    timing = Parameters.read({"mutation_timing": options.mutation_timing}).mutation_timing

    from ..paper.experiment import Experiment
    from ..paper.report import report_paper

    experiment = Experiment(options.out, timing, options.replicates, options.seed)
    experiment.run(options.quick, options.workers, options.scheduler)
    page, findings = report_paper(experiment, options.quick)
    print(*findings, f"Wrote {page}.", sep="\n")
