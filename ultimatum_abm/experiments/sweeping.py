"""Running a plan into a folder, or continuing where it stopped."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..engines import engine_for, model_for, rules_for
from ..parameters import Parameters
from ..plans.plan import Plan, read_plan
from ..simulation.run import history_names
from ..text.errors import InputError, note
from ..text.progress import progress_bar
from ..text.wording import counted
from .array_jobs import read_part
from .exporting import export
from .jobs import CHUNK_SECONDS, in_chunks, jobs_for, network_key, record_chunk
from .manifest import Manifest, kept_files
from .recording import read_every
from .replaying import check_stored_runs, common_runs
from .results import Results, results_of, without_fixation
from .store import Store
from .workers import Workers, open_workers
from .workload import Workload

SHORT_SECONDS = 4  # less work than this is not worth starting worker processes


def sweep(
    plan: Any,
    out: str | PathLike[str] | None = None,
    *,
    replicates: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    engine: str | None = None,
    progress: bool = True,
    investor_class: type | None = None,
    player_class: type | None = None,
    history_every: int | None = None,
    part: str | None = None,
) -> Results:
    """Run every scenario of a plan several times, and return the results as data frames.

    Replicate r has the same seed in every scenario. The results do not depend on the number of
    workers or on the engine. Scenarios that differ only in a parameter with no effect become one
    row; to get a row for each row of a data frame, use `evaluate`.

    Args:
        plan: The scenarios to run: a dict, a data frame with a row for each scenario, or the path
            of a TOML, CSV or xlsx file. In a dict, one value fixes a parameter, and a list or a
            range such as `"0.1 to 0.5 by 0.1"` sweeps it. Other parameters keep their defaults.
        out: A folder in which to store the runs as they finish. If it already holds some of the
            plan's runs, only the missing ones are run. With no folder, nothing is saved.
        replicates: The number of runs of each scenario. The default is the plan's `replicates`,
            or 30 if it has none.
        seed: The seed from which the replicates' seeds are made. The default is the plan's `seed`,
            or 0 if it has none.
        workers: The number of processes to use. The default is one for each core, or only this
            process if the work takes just a few seconds.
        scheduler: The address of a Dask scheduler, such as `"tcp://127.0.0.1:8786"`, to run on a
            cluster. Do not give `workers` with it.
        engine: `"compiled"` or `"agents"`. By default the compiled engine is used if it can run
            your rules, and a note says why if it cannot.
        progress: Whether to print the number of runs and the estimated time, and show a progress
            bar.
        investor_class: Your own subclass of `Investor`. The plan can sweep its annotated
            attributes like any other parameter.
        player_class: Your own subclass of `Player`. The plan can sweep its attributes too.
        history_every: A number N, to record generation 0, every Nth generation and the last one
            of each run. The results then have `histories`.
        part: Run only one part of the plan: `"2/10"` is the second of ten. Give each part its own
            `out`, and join the folders with `ultimatum merge`.

    Returns:
        A `Results` object. Its `runs` has a row for each run, and its `summary` has a row for each
        scenario. You can unpack it as `runs, summary`.

    Example:
        >>> from ultimatum_abm import sweep
        >>> plan = {"size": 20, "generations": 50, "scheme": "neighbourhood", "theta": [0.1, 0.5]}
        >>> runs, summary = sweep(plan, replicates=3, progress=False)
        >>> len(runs)
        6
        >>> summary[["theta", "replicates", "fairness", "cost"]].round(2)
           theta  replicates  fairness    cost
        0    0.1           3      0.70   65.20
        1    0.5           3      0.99  134.17
    """
    checked = plan_for(plan, out, replicates, seed, investor_class, player_class)
    if checked.merged and hasattr(plan, "columns"):
        note(
            f"sweep left out {counted(checked.merged, 'row')} of the data frame. It leaves out "
            "rows that repeat others, or that differ only in a parameter with no effect. "
            "To get a result for every row, as a sample needs, use ultimatum_abm.evaluate."
        )
    if part is not None and out is None:
        raise InputError("A part must be saved, so that it can be merged. Give a folder with out=.")
    with folder_or_scratch(out) as folder:
        where = checked, folder, workers, scheduler, engine, progress
        run_plan(*where, history_every=history_every, part=part, exported=out is not None)
        results = results_of(Store(folder), checked)
        if out is None and history_every:
            results.histories  # noqa: B018  read now, while the folder lasts
        return results


def plan_for(
    source: Any,
    out: str | PathLike[str] | None,
    replicates: object = None,
    seed: object = None,
    investor_class: type | None = None,
    player_class: type | None = None,
) -> Plan:
    """Read a plan. If a file that it names is gone, the copy in the folder `out` is used."""
    kept = None if out is None else kept_files(Path(out))
    return read_plan(
        source, replicates, seed, rules=rules_for(investor_class, player_class), kept=kept
    )


@contextmanager
def folder_or_scratch(out: str | PathLike[str] | None) -> Iterator[Path]:
    if out is not None:
        yield Path(out)
        return
    with TemporaryDirectory() as scratch:
        yield Path(scratch)


def run_plan(
    plan: Plan,
    folder: Path,
    workers: object = None,
    scheduler: str | None = None,
    engine: str | None = None,
    progress: bool = True,
    dry_run: bool = False,
    *,
    history_every: object = None,
    part: object = None,
    exported: bool = True,
) -> str:
    """Make the plan's missing runs. Returns the statement of the work, if one was asked for."""
    asked = Manifest(plan, read_every(history_every), None if part is None else read_part(part))
    for scenario in {network_key(each): each for each in plan.distinct.values()}.values():
        engine = engine_for(scenario, engine)  # the first chooses; the others must fit its limits
    if "model.py" in dict(plan.rules.edits):
        _note_other_reporters(plan.scenarios[0])
    store = Store(folder)
    work = Workload(store, _continued(store, asked), engine)
    short = work.seconds + work.seconds_for_random_numbers < SHORT_SECONDS
    with open_workers(workers, scheduler, short, work.scenarios) as pool:
        statement = work.statement(pool.count) if progress or dry_run else ""
        if dry_run:
            return statement
        with store.locked():
            if store.manifest():  # again, now that nobody else can add to it
                work = Workload(store, _continued(store, asked), engine)
                check_stored_runs(store, plan, engine, work.left, work.seconds)
            if progress:
                print(statement, file=sys.stderr)
            store.begin(_with_common_runs(work, store))
            _carry_out(work, store, pool, progress, exported)
    if remark := without_fixation(store, plan):
        note(remark)
    return statement


def _note_other_reporters(scenario: Parameters) -> None:
    """Warn of reporters that the user has added to the DataCollector in model.py."""
    reporters = model_for(scenario, 0, "agents").datacollector.model_reporters
    if others := [name for name in reporters if name not in history_names(scenario.strategies)]:
        note(
            f"A sweep's tables leave out {' and '.join(others)}. "
            "To get all reporters, use mesa.batch_run on UltimatumModel, or `ultimatum run --out`."
        )


def _continued(store: Store, asked: Manifest) -> Manifest:
    """A folder that keeps histories goes on keeping them, and each part has a folder of its own."""
    if asked.part and store.part not in (None, asked.part):
        raise InputError(
            f"{store.folder} holds part {store.part}, not {asked.part}. Give each part its own "
            "folder, and merge them afterwards. Nothing was changed."
        )
    return asked._replace(history_every=asked.history_every or store.history_every)


def _with_common_runs(work: Workload, store: Store) -> Manifest:
    """The manifest to store. A finished part keeps its common runs, as the rules may be newer."""
    manifest, stored = work.manifest, store.manifest()
    if not manifest.part:
        return manifest
    if not work.left:
        return manifest._replace(common_runs=stored.common_runs if stored else ())
    return manifest._replace(common_runs=common_runs(manifest.plan, manifest.part.of, work.engine))


def _carry_out(work: Workload, store: Store, pool: Workers, progress: bool, exported: bool) -> None:
    plan, every = work.manifest.plan, work.manifest.history_every
    jobs = jobs_for(plan, work.todo, work.engine, every)
    seconds = min(CHUNK_SECONDS, (work.seconds + work.seconds_for_random_numbers) / pool.count / 4)
    count = work.total - work.left
    try:
        try:
            with progress_bar("runs", work.total, progress) as show:
                for chunk in pool.run(record_chunk, in_chunks(jobs, seconds)):
                    store.add(chunk)
                    count += len(chunk)
                    show(count)
            pool.close()
            if exported:
                store.compact()
        except (KeyboardInterrupt, OSError, InputError):
            pool.close()
            with suppress(OSError, KeyboardInterrupt):
                if exported:
                    export(store, plan)
            raise
        if exported:
            export(store, plan)
    except (KeyboardInterrupt, OSError) as stop:
        if exported:
            stop.add_note(f"{count:,} of {work.total:,} runs are stored; run it again to continue.")
        raise
