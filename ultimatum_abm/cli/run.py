"""`ultimatum run`."""

import json
import os
import sys
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..inputs.own_files import read_own_files, what_was_read
from ..parameters import Parameters
from ..simulation import describing
from ..text.errors import InputError, note
from ..text.parsing import read_seed, typed_path
from ..text.wording import amount, counted
from ..user_classes.edits import current_edits
from ..user_classes.records import STOCK
from . import options as flags

if TYPE_CHECKING:
    import pandas as pd

    from ..simulation.run import Run


def register(commands: Any) -> None:
    parser = flags.add_command(
        commands,
        "run",
        execute,
        "--scheme population --theta 0.4 --seed 1 --out history.csv",
        '--size 20 --start "cluster side 6" --engine agents --json',
        "--game dilemma --network scale_free --nodes 1000 --scheme hubs",
    )
    parser.add_argument(
        "--seed",
        metavar="N",
        help="Use this seed for the random numbers. The same seed and parameters always give the "
        "same run. By default, a new seed is chosen and printed.",
    )
    flags.add_engine(parser)
    parser.add_argument(
        "--out",
        type=typed_path,
        metavar="FILE",
        help="Write the history to this CSV file, with a row for each generation. An existing "
        "file is replaced.",
    )
    parser.add_argument(
        "--nodes-out",
        type=typed_path,
        metavar="FILE",
        help="Write a row for each player to this CSV file: its label in your network, its "
        "degree, and its last strategy, score and payment. An existing file is replaced.",
    )
    parser.add_argument(
        "--json",
        action="store_true",
        help="Print one JSON object in place of the summary. It has the parameters, seed, engine, "
        "generations_run, players, links, each strategy's share, fairness and cost.",
    )
    flags.add_own_classes(parser)
    flags.add_parameters(parser)


def execute(options: Namespace) -> None:
    """Run the model once and print the result.

    The summary shows the fairness, each strategy's share, the investor's cost, and a command that
    repeats the same run. With no flags, this is the paper's model with no investor.
    """
    seed = None if options.seed is None else read_seed(options.seed)
    for flag, path in (("--out", options.out), ("--nodes-out", options.nodes_out)):
        if path:
            _check_writable(flag, path)
    typed = flags.given_parameters(options)
    parameters = _read(typed, flags.given_classes(options))

    from ..engines import engine_for, model_for
    from ..simulation.seeding import choose_seed
    from ..text.progress import progress_bar

    engine = engine_for(parameters, options.engine)
    model = model_for(parameters, choose_seed(seed), engine)
    model.step()  # any compiling is announced before the bar appears
    with progress_bar("generations", parameters.generations) as show:
        while model.running:
            model.step()
            show(model.generation)
    if (own := parameters.rules.investor) and not model.cost:
        note(
            f"{own.name} paid nobody in this run. If you did not expect that, check that its "
            "methods are indented inside the class, and that it spells the strategies as "
            f"{', '.join(parameters.strategies)}."
        )
    if options.json:
        run = {"seed": model.seed, "engine": engine, "generations_run": model.generation}
        run |= {"players": model.interaction_graph.players, "links": model.interaction_graph.links}
        print(json.dumps(parameters.as_dict() | run | model.result(), default=str))
    else:
        files = {name: getattr(options, name, None) for name in ("investor", "player", "network")}
        print(_summary(model, files))
    if options.out:
        _write(model.history(), options.out)
    if options.nodes_out:
        _write(model.nodes_frame().reset_index(), options.nodes_out)


def _read(typed: dict[str, str], classes: dict[str, type]) -> Parameters:
    rules = STOCK
    if classes or current_edits():
        from ..engines import rules_for

        rules = rules_for(**classes)
    parameters = Parameters.read(read_own_files(typed), rules)
    for statement in what_was_read([parameters.network]):
        print(statement, file=sys.stderr)
    if "scheme" not in typed and typed.keys() & parameters.unused("scheme"):
        note(
            "Nobody is paid, because no scheme is set. Add --scheme population, neighbourhood or "
            "hubs."
        )
    describing.note_what_is_idle(parameters, typed)
    return parameters


def _check_writable(flag: str, path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{flag} needs a file name, but {path} is a folder.")
    if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".json", ".parquet"):
        raise InputError(f"{flag} writes CSV, not {path.suffix}. Try {path.with_suffix('.csv')}.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: permission denied.")


def _write(table: "pd.DataFrame", path: Path) -> None:
    from ..text.saving import as_text, for_excel, write_text

    table = table.rename(columns=as_text)
    for name in table.select_dtypes(exclude="number"):
        table[name] = [as_text(str(cell)) for cell in table[name]]
    write_text(path, for_excel(table.to_csv(index=False, lineterminator="\n")))


def _summary(model: "Run", files: dict[str, Any]) -> str:
    given, result = model.parameters, model.result()
    window = f"mean of the last {given.window_after(model.generation)} generations"
    early = "at fixation" if given.stopping_rule == "fixation" else "ended early"
    schedule = "asynchronous " * (given.schedule == "asynchronous")
    lines = {
        "Lattice" if given.on_torus else "Network": f"{describing.population_in_words(given)}, "
        f"{counted(model.generation, 'generation')}, {schedule}{given.update} update, "
        f"μ = {given.mutation_rate:g}",
        "Investor": describing.investor_in_words(given),
        given.word[0].upper() + given.word[1:]: f"{result['fairness']:.1%} "
        f"({early if model.settled else window})",
        "Shares": "  ".join(f"{name} {result[name]:.1%}" for name in given.strategies),
        "Cost": amount(result["cost"]),
        "Seed": model.seed,
        "Replay": describing.command_line(given, model.seed, files),
    }
    width = max(map(len, lines)) + 2
    return "\n".join(f"{label:<{width}}{text}" for label, text in lines.items())
