"""Joining the folders of a plan's parts into the folder of an unbroken sweep."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..plans.plan import Plan
from ..text.errors import InputError, note
from ..text.progress import progress_bar
from ..text.wording import counted
from .array_jobs import deal
from .conflicts import disagreement
from .exporting import export
from .jobs import Outcome, Recorded
from .manifest import MANIFEST, Manifest, apart_from_part, read_manifest
from .replaying import run_in_words
from .results import check_is_a_sweep, without_fixation
from .store import HARMLESS, Store, other_files, without_blanks

_BYTES_A_CHUNK = 2**24
_BYTES_A_RUN = 500

CommonRuns = dict[Outcome, tuple[Outcome, Path]]  # by key and replicate, with who made it first


def merge(folders: Sequence[Path], out: Path, progress: bool = True) -> str:
    """Check all the folders, then join them. Returns a sentence on what `out` holds."""
    inputs, manifest, splits, common = _agreed(folders, out)
    plan, store = manifest.plan, Store(out)
    store.finished(plan, manifest.history_every)
    if store.history_every not in (None, manifest.history_every):
        raise InputError(
            f"{out} has a different history_every from these folders. Give another folder."
        )
    found = _compare(manifest, inputs, out, common)
    with store.locked():
        done = store.finished(plan, manifest.history_every)
        store.begin(manifest)
        try:
            with progress_bar("folders", len(inputs), progress) as show:
                for count, folder in enumerate(inputs, 1):
                    _copy(Store(folder), store, manifest, done)
                    show(count)
            store.compact()
            export(store, plan)
        except (KeyboardInterrupt, OSError) as stop:
            stop.add_note("Nothing is lost; run it again to continue.")
            raise
    text = f"{out} holds {int(done.sum()):,} of {counted(plan.runs, 'run')}"
    text += f", from {counted(len(inputs), 'folder')}"
    for remark in filter(None, [_missing(manifest, done, splits), without_fixation(store, plan)]):
        note(remark)
    return f"{text}; {found:,} were there more than once, and agree." if found else f"{text}."


def _agreed(
    folders: Sequence[Path], out: Path
) -> tuple[list[Path], Manifest, set[int], CommonRuns]:
    """The folders that hold a sweep, that sweep, its numbers of parts, and their common runs."""
    inputs: list[Path] = []
    manifests: dict[bytes, Manifest] = {}
    splits = set()
    common: CommonRuns = {}
    for resolved, folder in sorted({folder.resolve(): folder for folder in folders}.items()):
        if out.resolve().is_relative_to(resolved):
            raise InputError(
                f"--out must be outside {folder}, because merge never changes its inputs."
            )
        if (
            folder.is_dir()
            and not (folder / MANIFEST).exists()
            and not other_files(folder, HARMLESS)
        ):
            note(f"{folder} is empty, so its job has probably not started.")
            continue
        check_is_a_sweep(folder)
        text, part = apart_from_part(folder)
        if text not in manifests:
            manifests[text] = read_manifest(folder)
            if inputs and (how := disagreement(next(iter(manifests.values())), manifests[text])):
                raise InputError(
                    f"{inputs[0]} and {folder} are not parts of one sweep: {how}. "
                    "Nothing was changed."
                )
            for outcome in manifests[text].common_runs:
                common.setdefault(outcome[:2], (outcome, folder))
                _check_common(common, outcome, folder, manifests[text].plan)
        inputs.append(folder)
        splits |= {part.of} if part else set()
    if not inputs:
        raise InputError("None of these folders holds a sweep.")
    return inputs, manifests[min(manifests)]._replace(part=None, common_runs=()), splits, common


def _check_common(common: CommonRuns, outcome: Outcome, folder: Path, plan: Plan) -> None:
    first, maker = common[outcome[:2]]
    if first != outcome:
        run = run_in_words(plan, outcome) if outcome[0] in plan.distinct else "a run"
        raise InputError(
            f"{maker} and {folder} were made under different rules: they disagree on {run}. "
            "Nothing was changed."
        )


def _compare(manifest: Manifest, inputs: list[Path], out: Path, common: CommonRuns) -> int:
    """Refuse a run that two folders give differently. Returns how many the inputs repeat."""
    plan = manifest.plan
    columns = plan.positions
    shape = plan.replicates, len(columns)
    # For a run's result and for its history: a hash, and which folder had it first.
    hashes, holders = np.zeros((*shape, 2), np.int64), np.full((*shape, 2), -1, np.int32)
    repeated = np.zeros(shape, np.bool_)
    folders = [*inputs, out]
    for number, folder in enumerate(folders):
        for outcome, history, _ in Store(folder).everything():
            key, replicate = outcome[:2]
            if (
                key not in columns
                or replicate >= plan.replicates
                or not plan.wanted[replicate, columns[key]]
            ):
                raise InputError(f"{folder} holds runs that its {MANIFEST} does not list.")
            if (key, replicate) in common:
                _check_common(common, without_blanks(outcome), folder, plan)
            run = replicate, columns[key]
            for kind, value in enumerate((outcome, history) if history else (outcome,)):
                if (holder := holders[*run, kind]) < 0:
                    hashes[*run, kind], holders[*run, kind] = hash(value), number
                elif hashes[*run, kind] == hash(value):
                    repeated[run] |= folder != out
                else:
                    raise InputError(
                        f"{folders[holder]} and {folder} disagree on "
                        f"{run_in_words(plan, outcome)}. Nothing was changed."
                    )
    return int(repeated.sum())


def _copy(source: Store, store: Store, manifest: Manifest, done: NDArray[np.bool_]) -> None:
    columns = manifest.plan.positions
    chunk: list[Recorded] = []
    size, histories, lengths = 0, manifest.history_every, manifest.plan.counts_generations
    for outcome, history, generations in source.everything():
        run = outcome[1], columns[outcome[0]]
        if (
            not done[run]
            and (history or not histories)
            and (generations is not None or not lengths)
        ):
            done[run] = True
            chunk.append((outcome, history, generations))
            size += _BYTES_A_RUN + len(history or b"")
        if size > _BYTES_A_CHUNK:
            store.add(chunk)
            chunk, size = [], 0
    store.add(chunk)


def _missing(manifest: Manifest, done: NDArray[np.bool_], splits: set[int]) -> str:
    plan = manifest.plan
    if not (lacking := plan.wanted & ~done).any():
        return ""
    text = f"{int(lacking.sum()):,} of {counted(plan.runs, 'run')} are missing"
    if splits:
        parts = np.unique(deal(plan, max(splits))[lacking]).tolist()
        text += f", in part{'s' * (len(parts) > 1)} {_as_ranges(parts)} of {max(splits):,}"
    return f"{text}. Run those and merge again, or sweep the plan into the merged folder."


def _as_ranges(numbers: list[int]) -> str:
    """`2,5-7`, as `sbatch --array` takes them."""
    stretches = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return ",".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else f"{s[0]}" for s in stretches)
