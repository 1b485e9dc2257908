"""`ultimatum reproduce`."""

from argparse import Namespace
from typing import Any

from ..parameters import HELP, Parameters, allowed
from ..text.errors import InputError
from .options import add_command, add_replication, typed_path


def register(commands: Any) -> None:
    parser = add_command(commands, "reproduce", execute)
    parser.add_argument(
        "--out", type=typed_path, metavar="DIR", help="Results go here. Optional with --classics."
    )
    parser.add_argument(
        "--classics",
        action="store_true",
        help="Instead, published prisoner's dilemmas, such as those of Nowak and May.",
    )
    parser.add_argument(
        "--quick", action="store_true", help="Only the published rows, under both timings."
    )
    parser.add_argument(
        "--mutation-timing",
        metavar="X",
        help=f"{HELP['mutation_timing']} Takes {allowed('mutation_timing')}.",
    )
    add_replication(parser)


def execute(options: Namespace) -> None:
    """Compute the paper's tables and figures afresh, and compare."""
    if options.classics:
        return _classics(options)
    if options.out is None:
        raise InputError("reproduce needs --out DIR, a folder for the results.")
    given = {} if options.mutation_timing is None else {"mutation_timing": options.mutation_timing}
    timing = Parameters.read(given).mutation_timing

    from ..paper.experiment import Experiment
    from ..paper.report import report_paper

    experiment = Experiment(options.out, timing, options.replicates, options.seed)
    experiment.run(options.quick, options.workers, options.scheduler)
    page, findings = report_paper(experiment, options.quick)
    print(*findings, f"Wrote {page}.", sep="\n")


def _classics(options: Namespace) -> None:
    if options.quick:
        raise InputError("--quick is for the paper. For quicker classics give --replicates 3.")
    if options.mutation_timing is not None:
        raise InputError("The classics have no mutation. Leave out --mutation-timing.")

    from ..paper.classics import reproduce_classics

    settings = {
        name: getattr(options, name) for name in ("replicates", "seed", "workers", "scheduler")
    }
    print(*reproduce_classics(options.out, **settings), sep="\n")
