"""`ultimatum sweep`."""

import sys
from argparse import Namespace
from typing import Any

from ..inputs.own_files import what_was_read
from .options import (
    add_command,
    add_engine,
    add_own_classes,
    add_replication,
    given_classes,
    typed_path,
)


def register(commands: Any) -> None:
    parser = add_command(commands, "sweep", execute)
    parser.add_argument(
        "plan", type=typed_path, metavar="PLAN", help="A TOML, CSV or xlsx file of scenarios."
    )
    parser.add_argument(
        "--out", type=typed_path, required=True, metavar="DIR", help="Results go here."
    )
    add_replication(parser)
    add_engine(parser)
    add_own_classes(parser)
    parser.add_argument(
        "--history-every",
        metavar="N",
        help="Keep every Nth generation and the last of each run, in histories.csv.",
    )
    parser.add_argument("--part", metavar="2/10", help="Run this share of the plan, for merge.")
    parser.add_argument("--dry-run", action="store_true", help="Check, count and estimate only.")


def execute(options: Namespace) -> None:
    """Run every scenario of a plan. Run it again to resume or extend."""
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
        print(f"Wrote part {options.part} in {out}. When all are done: ultimatum merge")
    else:
        from ..experiments.exporting import HISTORIES, RUNS, SUMMARY

        *first, last = (str(out / n) for n in (RUNS, SUMMARY, HISTORIES) if (out / n).exists())
        print(f"Wrote {', '.join(first)} and {last}.")
        print(f'For figures and tables: ultimatum report "{out}"')
