"""What a command has to run, and the statement of how much that is."""

import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..parameters import Parameters
from ..text.errors import InputError
from ..text.wording import counted, duration
from ..user_classes.records import STOCK
from .array_jobs import deal
from .columns import Columns
from .exporting import bytes_a_row_of_history
from .jobs import Job, nominal_seconds, random_numbers_key, record_chunk, seconds_for_random_numbers
from .manifest import Manifest
from .recording import check_disk_space, megabytes, rows_a_run
from .store import Store

_TRIALS = 8
_SECONDS_A_TRIAL = 0.01


class Workload:
    def __init__(self, store: Store, manifest: Manifest, engine: str | None) -> None:
        self.manifest = manifest
        plan, every, part = manifest.plan, manifest.history_every, manifest.part
        self.engine, self.scenarios = engine, list(plan.distinct.values())
        self.wanted = deal(plan, part.of) == part.number if part else plan.wanted
        self.todo = self.wanted & ~store.finished(plan, every)
        self.total, self.left = int(self.wanted.sum()), int(self.todo.sum())
        each = [nominal_seconds(scenario, engine, every) for scenario in self.scenarios]
        self.seconds = float(self.todo.sum(axis=0) @ each)
        self.seconds_for_random_numbers = self._seconds_for_random_numbers()
        self._histories = self._check_histories(store.folder, every) if every else ""

    def statement(self, workers: int) -> str:
        plan, part = self.manifest.plan, self.manifest.part
        grid = (
            f"{counted(len(plan.distinct), 'scenario')} × {counted(plan.replicates, 'replicate')}"
        )
        text = (
            f"{counted(plan.runs, 'run')}: {'replays of the given seeds' if plan.picks else grid}."
        )
        if not plan.picks and (same := plan.merged + len(plan.scenarios) - len(plan.distinct)):
            text += f" {counted(same, 'more scenario')} would give the same runs as these."
            if plan.rules == STOCK and all(s.scheme == "none" for s in plan.scenarios):
                text += " (No scheme is set, so nobody is paid.)"
        if part:
            text += f" Part {part} has {self.total:,} of them."
        if not self.left:
            return f"{text} All are stored already." if self.total else text
        if self.left < self.total:
            text += f" {self.total - self.left:,} are stored; {self.left:,} to run."
        seconds = self._estimate() / min(workers, self.left)
        return f"{text} About {duration(seconds)} on {counted(workers, 'worker')}.{self._histories}"

    def _seconds_for_random_numbers(self) -> float:
        """Random numbers are made once for all the runs of a replicate that share them."""
        groups: dict[tuple, list[int]] = {}
        for column, scenario in enumerate(self.scenarios):
            groups.setdefault(random_numbers_key(scenario), []).append(column)
        return sum(
            seconds_for_random_numbers(self.scenarios[group[0]])
            * int(self.todo[:, group].any(axis=1).sum())
            for group in groups.values()
        )

    def _check_histories(self, folder: Path, every: int) -> str:
        plan = self.manifest.plan
        each = {key: rows_a_run(scenario, every) for key, scenario in plan.distinct.items()}
        runs = dict(zip(each, self.wanted.sum(axis=0).tolist(), strict=True))
        rows = sum(each[key] * runs[key] for key in plan.keys)
        size = rows * bytes_a_row_of_history(Columns(plan))
        check_disk_space(folder, rows, int(size * self.left / max(1, self.total)))
        return f" Histories: up to {counted(rows, 'row')}, about {megabytes(int(size))}."

    def _estimate(self) -> float:
        """Seconds on one core here, from timing cut-down copies of a few of the scenarios."""
        left = np.flatnonzero(self.todo.any(axis=0))
        picks = left[np.linspace(0, len(left) - 1, min(len(left), _TRIALS)).astype(int)]
        # The sweep needs this seed's random numbers next.
        seed = self.manifest.plan.seeds[self.todo.any(axis=1).argmax()]
        taken = nominal = 0.0
        for scenario in (_cut_down(self.scenarios[pick], self.engine) for pick in picks):
            jobs = [Job(0, 0, scenario, seed, self.engine)]
            # The first runs compile the engine, build its tables and store the random numbers.
            first = 1 if nominal else len(picks)
            record_chunk(jobs * (1 if self.engine == "agents" else first + 1))
            started = time.perf_counter()
            record_chunk(jobs)
            taken += time.perf_counter() - started
            nominal += nominal_seconds(scenario, self.engine)
            if taken > _SECONDS_A_TRIAL * _TRIALS:
                break
        return self.seconds * taken / nominal + self.seconds_for_random_numbers


def _cut_down(scenario: Parameters, engine: str | None) -> Parameters:
    side = 30 if engine == "agents" else 100
    if scenario.players > side**2:
        with suppress(InputError):  # so few may be too few for the degree
            nodes = scenario.nodes and side**2
            scenario = scenario.replace(size=side, nodes=nodes, start="random")
    share = _SECONDS_A_TRIAL / nominal_seconds(scenario, engine)
    generations = min(scenario.generations, 500, max(5, int(share * scenario.generations)))
    return scenario.replace(generations=generations)
