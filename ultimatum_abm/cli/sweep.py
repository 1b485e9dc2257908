"""`ultimatum sweep`."""

import sys
from argparse import Namespace
from typing import Any

from ..inputs.own_files import what_was_read
from ..text.parsing import typed_path
from .options import (
    add_command,
    add_engine,
    add_own_classes,
    add_replication,
    add_scheduler,
    given_classes,
)


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "sweep",
        execute,
        "batch/first_sweep.toml --out results/first --dry-run",
        "batch/first_sweep.toml --out results/first",
        "batch/first_sweep.toml --out parts/1 --part 1/2",
    )
    parser.add_argument(
        "plan",
        type=typed_path,
        metavar="PLAN",
        help="Read the scenarios from this TOML, CSV or xlsx file.",
    )
    parser.add_argument(
        "--out",
        type=typed_path,
        required=True,
        metavar="DIR",
        help="Write the results to this folder. It must be new or empty, or hold earlier runs of "
        "this sweep.",
    )
    add_replication(parser, from_plan=True)
    add_scheduler(parser)
    add_engine(parser)
    add_own_classes(parser, "The plan can set its parameters.")
    parser.add_argument(
        "--history-every",
        metavar="N",
        help="Also write histories.csv, with generation 0, every Nth generation and the last one "
        "of each run. By default, no histories are kept. A resumed sweep keeps its N. If you add "
        "this flag later, the finished runs are repeated to record their histories.",
    )
    parser.add_argument(
        "--part",
        metavar="I/N",
        help="Split the plan into N parts and run only part I, as in --part 2/10. Give each part "
        "its own folder, and join them with `ultimatum merge`. By default, the whole plan is run.",
    )
    parser.add_argument(
        "--dry-run",
        action="store_true",
        help="Check the plan, count its runs and estimate their time, but do not start the sweep.",
    )


def execute(options: Namespace) -> None:
    """Run every scenario of a plan, many times each.

    The command writes runs.csv, with a row for each run, and summary.csv, with a row for each
    scenario. If it is stopped, give the same command again to resume. If you add values or
    replicates to the plan, only the new runs are made.
    """
    from ..experiments.sweeping import plan_for, run_plan

    out = options.out
    plan = plan_for(options.plan, out, options.replicates, options.seed, **given_classes(options))
    for line in what_was_read(scenario.network for scenario in plan.scenarios):
        print(line, file=sys.stderr)
    statement = run_plan(
        *(plan, out, options.workers, options.scheduler, options.engine),
        dry_run=options.dry_run,
        history_every=options.history_every,
        part=options.part,
    )
    if options.dry_run:
        print(statement)
    elif options.part:
        print(
            f"Wrote part {options.part} in {out}. When all parts are done, join them with "
            "`ultimatum merge`."
        )
    else:
        from ..experiments.exporting import HISTORIES, RUNS, SUMMARY

        *first, last = (str(out / n) for n in (RUNS, SUMMARY, HISTORIES) if (out / n).exists())
        print(f"Wrote {', '.join(first)} and {last}.")
        print(f'To make figures and tables, run: ultimatum report "{out}"')
