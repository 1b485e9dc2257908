"""A sweep's folder: `sweep.json` holds the plan, and `runs.sqlite` every finished run."""

import random
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..parameters import Parameters
from ..plans.plan import Plan
from ..text.errors import InputError
from ..text.saving import PARTIAL, is_clutter, replacing
from .array_jobs import Part
from .conflicts import changed_rules, missing_from
from .database import DATABASE, RESULT, SHARES, TABLES, address, explained, reading, writing
from .jobs import Outcome, Recorded
from .locking import sole_writer
from .manifest import MANIFEST as MANIFEST
from .manifest import NETWORKS, Manifest, read_manifest, write_manifest
from .recording import Rows, unpacked

HARMLESS = {MANIFEST + PARTIAL, NETWORKS}  # what a sweep killed at its very start leaves


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._read: tuple[bytes, Manifest] | None = None

    def manifest(self) -> Manifest | None:
        """The manifest of the sweep in this folder; None if the folder is new or empty."""
        if not (self.folder / MANIFEST).exists():
            refuse_other_files(self.folder, HARMLESS)
            return None
        text = (self.folder / MANIFEST).read_bytes()
        if self._read is None or self._read[0] != text:
            self._read = text, read_manifest(self.folder)
        return self._read[1]

    @property
    def history_every(self) -> int | None:
        return manifest.history_every if (manifest := self.manifest()) else None

    @property
    def part(self) -> Part | None:
        return manifest.part if (manifest := self.manifest()) else None

    def locked(self) -> AbstractContextManager[None]:
        return sole_writer(self.folder)

    def finished(self, plan: Plan, history_every: int | None = None) -> NDArray[np.bool_]:
        """Which runs are stored, by [replicate, distinct scenario]. All must be in the plan.

        A run is finished only if its history and its length are stored too, where those are wanted.
        """
        done = np.zeros((plan.replicates, len(plan.distinct)), np.bool_)
        if (stored := self.manifest()) is None:
            return done
        columns = plan.positions
        edit = changed_rules(stored.plan, plan)
        same_seed = [then == now for then, now in zip(stored.plan.seeds, plan.seeds, strict=False)]
        with reading(self.folder) as database:
            for key, replicate in database.execute("SELECT key, replicate FROM runs"):
                if edit:
                    raise self.refusal(
                        f"holds runs that were made under different rules: {edit}. "
                        "Give another folder."
                    )
                listed = key in columns and replicate < len(same_seed) and same_seed[replicate]
                if not listed or not plan.wanted[replicate, columns[key]]:
                    why = missing_from(plan, stored.plan, key, replicate)
                    raise self.refusal(
                        f"holds runs that are not in this plan: {why}. A plan can only add "
                        "values or replicates to a folder. Give another folder."
                    )
                done[replicate, columns[key]] = not history_every
            if history_every:
                for key, replicate in database.execute("SELECT key, replicate FROM histories"):
                    if stored.history_every != history_every:
                        raise self.refusal(
                            f"keeps histories with history_every {stored.history_every}, "
                            f"not {history_every}. Give the same value, or another folder."
                        )
                    done[replicate, columns[key]] = True
            if plan.counts_generations:
                query = "SELECT key, replicate FROM runs EXCEPT SELECT key, replicate FROM lengths"
                for key, replicate in database.execute(query):
                    done[replicate, columns[key]] = False
        return done

    def begin(self, manifest: Manifest) -> None:
        text = write_manifest(self.folder, manifest)
        self._read = text.encode(), manifest

    def add(self, chunk: Sequence[Recorded]) -> None:
        """Store a chunk: all of it, or after any failure none."""
        width = 2 + len(RESULT)
        rows = [(*run[:-2], *[None] * (width - len(run)), *run[-2:]) for run, _, _ in chunk]
        histories = [(*run[:2], history) for run, history, _ in chunk if history]
        with writing(self.folder, self._tables) as database, database:
            database.executemany(f"REPLACE INTO runs VALUES ({', '.join('?' * width)})", rows)
            if histories:
                database.executemany("REPLACE INTO histories VALUES (?, ?, ?)", histories)
            if "lengths" in self._tables:
                lengths = [(*run[:2], generations) for run, _, generations in chunk]
                database.executemany("REPLACE INTO lengths VALUES (?, ?, ?)", lengths)

    def by_scenario(self, plan: Plan) -> Iterator[tuple[Parameters, int, list[Outcome]]]:
        """Each scenario that has runs, in order, with its key and its runs.

        A run is its replicate, its shares, and the plan's `measures`.
        """
        tables = "runs NATURAL JOIN lengths" if plan.counts_generations else "runs"
        with reading(self.folder) as database:
            for scenario, key in zip(plan.scenarios, plan.keys, strict=True):
                names = ", ".join((*SHARES[: len(scenario.strategies)], *plan.measures))
                query = f"SELECT replicate, {names} FROM {tables} WHERE key = ? AND replicate < ?"
                query += " ORDER BY replicate"
                if rows := database.execute(query, (key, plan.replicates)).fetchall():
                    yield scenario, key, rows

    def histories(self, plan: Plan) -> Iterator[tuple[Parameters, Iterator[tuple[int, Rows]]]]:
        """The same scenarios, each with its (replicate, history), which are read one by one."""
        query = "SELECT rows FROM histories WHERE key = ? AND replicate = ?"
        with reading(self.folder) as database:

            def each(
                scenario: Parameters, key: int, runs: list[Outcome]
            ) -> Iterator[tuple[int, Rows]]:
                for replicate, *_ in runs:
                    with explained(self.folder):
                        found = database.execute(query, (key, replicate)).fetchall()
                    yield from ((replicate, unpacked(history, scenario)) for (history,) in found)

            for scenario, key, runs in self.by_scenario(plan):
                yield scenario, each(scenario, key, runs)

    def sample(self, scenarios: int, each: int) -> list[Outcome]:
        """Up to `each` stored runs of up to so many `scenarios`. It is always the same sample."""
        rng, runs = random.Random(0), []
        query = "SELECT * FROM runs WHERE key = ? ORDER BY replicate LIMIT 1 OFFSET ?"
        with reading(self.folder) as database:
            counts = database.execute("SELECT key, count(*) FROM runs GROUP BY key").fetchall()
            for key, count in rng.sample(counts, min(scenarios, len(counts))):
                for position in rng.sample(range(count), min(each, count)):
                    runs.append(without_blanks(database.execute(query, (key, position)).fetchone()))
        return runs

    def everything(self) -> Iterator[Recorded]:
        """Every stored run, as `add` takes it."""
        query = "SELECT * FROM runs NATURAL LEFT JOIN histories NATURAL LEFT JOIN lengths"
        with reading(self.folder) as database:
            for row in database.execute(query):
                yield row[:-2], row[-2], row[-1]

    def compact(self) -> None:
        """Rewrite the database in order, so its bytes do not tell how the sweep went."""
        with (
            replacing(self.folder / DATABASE) as scratch,
            writing(self.folder, self._tables) as database,
        ):
            database.execute("ATTACH ? AS tidy", (address(scratch, "rwc", self.folder),))
            database.execute("PRAGMA tidy.journal_mode = OFF")
            for name in self._tables:
                database.execute(f"CREATE TABLE tidy.{name} {TABLES[name]}")
                with database:
                    database.execute(
                        f"INSERT INTO tidy.{name} SELECT * FROM main.{name} ORDER BY 1, 2"
                    )

    @property
    def _tables(self) -> list[str]:
        assert self._read, "`begin` comes first"
        manifest = self._read[1]
        kept = {"histories": manifest.history_every, "lengths": manifest.plan.counts_generations}
        return ["runs", *filter(kept.get, kept)]

    def refusal(self, why: str) -> InputError:
        return InputError(f"{self.folder} {why} Nothing was changed.")


def without_blanks(row: Outcome) -> Outcome:
    """A stored run, without the shares that its game does not have."""
    return tuple(value for value in row if value is not None)


def other_files(folder: Path, ours: set[str]) -> list[str]:
    names = (entry.name for entry in folder.glob("*"))
    return sorted(name for name in names if name not in ours and not is_clutter(name))


def refuse_other_files(folder: Path, ours: set[str]) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder.")
    if others := other_files(folder, ours):
        raise InputError(
            f"{folder} holds other files (such as {others[0]}) and no results of this command. "
            "Give a new or empty folder."
        )
