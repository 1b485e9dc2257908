"""`ultimatum reproduce`."""

from argparse import Namespace
from typing import Any

from ..parameters import DEFAULTS, HELP, Parameters, allowed
from ..text.errors import InputError
from ..text.parsing import typed_path
from .options import add_command, add_replication, add_scheduler


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "reproduce",
        execute,
        "--out results/paper",
        "--out results/quick --quick",
        "--classics",
    )
    parser.add_argument(
        "--out",
        type=typed_path,
        metavar="DIR",
        help="Write the runs and report.html to this folder. It is required, unless you give "
        "--classics.",
    )
    parser.add_argument(
        "--classics",
        action="store_true",
        help="In place of the paper, reproduce published studies of the prisoner's dilemma, such "
        "as that of Nowak and May (1992).",
    )
    parser.add_argument(
        "--quick",
        action="store_true",
        help="Run only the scenarios in the paper's tables, with both mutation timings.",
    )
    parser.add_argument(
        "--mutation-timing",
        metavar="X",
        help=f"{HELP['mutation_timing']} It takes {allowed('mutation_timing')}. "
        f"The default is {DEFAULTS.mutation_timing}.",
    )
    add_replication(parser)
    add_scheduler(parser)


def execute(options: Namespace) -> None:
    """Reproduce the paper's tables and figures.

    The command repeats the experiments of Cimpeanu, Perret and Han (2021), and writes a report that
    compares our results with theirs. If it is stopped, give the same command again to resume.
    """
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
        raise InputError(
            "--quick cannot be used with --classics. To save time, give --replicates 3."
        )
    if options.mutation_timing is not None:
        raise InputError("The classics have no mutation. Leave out --mutation-timing.")

    from ..paper.classics import reproduce_classics

    settings = {
        name: getattr(options, name) for name in ("replicates", "seed", "workers", "scheduler")
    }
    print(*reproduce_classics(options.out, **settings), sep="\n")
