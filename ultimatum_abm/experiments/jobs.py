"""Runs as jobs, gathered into chunks that each go through `mesa.batch_run`."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import __version__
from ..mesa_compat.batching import run_batch
from ..parameters import Parameters
from ..plans.plan import Plan
from ..text.errors import InputError
from ..user_classes.edits import current_edits
from .recording import packed, rows_a_run
from .reusing import Models
from .sharing import SharedRuns

CHUNK_SECONDS = 1.0  # long enough to hide the cost of storing, short enough that little is lost
# Rough times. They size the chunks, and tell whether workers are worth starting.
_SECONDS_TO_SET_UP = 2e-4
_SECONDS_A_GENERATION = 1e-7
_SECONDS_AN_UPDATE = {"torus": 1.3e-10, "network": 1e-8, "agents": 4e-6}
_SECONDS_A_RANDOM_NUMBER = 1e-9
_SECONDS_A_ROW_OF_HISTORY = 4e-6
_NO_PART_IN_A_RUN = (
    "charts/",
    "classroom/",
    "cli/",
    "course/",
    "dashboard/",
    "paper/",
    "reports/",
    "web/",
)


@dataclass(slots=True)
class Job:
    """Not a tuple, which `batch_run` would take for several values."""

    key: int  # the caller's name for the scenario
    replicate: int
    scenario: Parameters
    seed: int
    engine: str | None = None  # compiled if it can
    history_every: int | None = None


Outcome = tuple[Any, ...]  # key, replicate, each strategy's share, fairness, cost
# With its packed history and the generations that it ran. A folder may keep neither.
Recorded = tuple[Outcome, bytes | None, int | None]


class _JobRun:
    """A model and its collector, as far as `batch_run` can tell. One step is a whole run.

    Making a `mesa.Model` and a `DataCollector` would take a fifth as long as the run.
    """

    _agent_records: Mapping[int, Any] = {}
    _agenttype_records: Mapping[int, Any] = {}
    datacollector = property(lambda self: self)

    def __init__(self, shared: SharedRuns, models: Models, job: Job, rng: None = None) -> None:
        self.shared, self.models, self.job = shared, models, job
        self.steps, self.running = 0, True

    def step(self) -> None:
        job = self.job
        result, history, generations = self.shared.find(job) or self._run()
        self.model_vars = {"run": [((job.key, job.replicate, *result), history, generations)]}
        self.steps, self.running = 1, False

    def _run(self) -> tuple[Any, bytes | None, int]:
        job, every = self.job, self.job.history_every
        model = self.models.for_job(job)
        model.run_model()
        history = packed(model.history_rows(every), job.scenario) if every else None
        found = model.result().values(), history, model.generation
        self.shared.add(job, model, found)
        return found


def record_chunk(jobs: Sequence[Job]) -> list[Recorded]:
    if jobs and jobs[0].scenario.rules.edits != current_edits():
        raise InputError(
            "The model's rules have changed since these runs began, or they are different on a "
            "worker. No run was made with the different rules."
        )
    with closing(Models()) as models:
        rows = run_batch(partial(_JobRun, SharedRuns(), models), "job", jobs)
    return [row["run"] for row in rows]


def run_chunk(jobs: Sequence[Job]) -> list[Outcome]:
    return [outcome for outcome, _, _ in record_chunk(jobs)]


def jobs_for(
    plan: Plan,
    todo: NDArray[np.bool_] | None = None,
    engine: str | None = None,
    history_every: int | None = None,
) -> Iterator[Job]:
    """The runs still to do, replicate by replicate, so a partial result covers the grid."""
    keys, scenarios = list(plan.distinct), list(plan.distinct.values())
    if history_every:  # θ = 0 shares the run of no investor, so its `paid` must be that run's
        scenarios = [scenario.same_run() for scenario in scenarios]
    order = np.array(
        sorted(range(len(keys)), key=lambda column: random_numbers_key(scenarios[column]))
    )
    todo = plan.wanted if todo is None else todo
    for replicate, seed in enumerate(plan.seeds):
        for at in order[todo[replicate, order]].tolist():
            yield Job(keys[at], replicate, scenarios[at], int(seed), engine, history_every)


def network_key(scenario: Parameters) -> tuple[Any, ...]:
    return str(scenario.network), scenario.players, scenario.degree, scenario.rewiring


def random_numbers_key(scenario: Parameters) -> tuple[Any, ...]:
    """Consecutive runs with one seed and this key share their network and random numbers."""
    return (*network_key(scenario), scenario.mutation_rate, len(scenario.strategies))


def nominal_seconds(
    scenario: Parameters, engine: str | None = None, history_every: int | None = None
) -> float:
    """The rough time of a run, not counting the time to make its random numbers."""
    rules = scenario.rules
    if engine == "agents" or rules.player or rules.edits or (rules.investor and not rules.pays):
        kind = "agents"
    else:
        plain = scenario.network == "lattice" and scenario.schedule == "synchronous"
        kind = "torus" if plain else "network"
    generation = _SECONDS_A_GENERATION + scenario.players * _SECONDS_AN_UPDATE[kind]
    rows = rows_a_run(scenario, history_every) if history_every else 0
    return _SECONDS_TO_SET_UP + scenario.generations * generation + rows * _SECONDS_A_ROW_OF_HISTORY


def seconds_for_random_numbers(scenario: Parameters) -> float:
    return scenario.players * scenario.generations * _SECONDS_A_RANDOM_NUMBER


def in_chunks(jobs: Iterable[Job], seconds: float = CHUNK_SECONDS) -> Iterator[list[Job]]:
    """Chunks of up to about `seconds`. After half of that, new random numbers end a chunk."""
    chunk: list[Job] = []
    work, numbers = 0.0, None
    for job in jobs:
        before, numbers = numbers, (job.seed, job.scenario.size, job.scenario.mutation_rate)
        if chunk and work >= (seconds if numbers == before else seconds / 2):
            yield chunk
            chunk, work = [], 0.0
        chunk.append(job)
        work += nominal_seconds(job.scenario, job.engine, job.history_every)
        work += 0 if numbers == before else seconds_for_random_numbers(job.scenario)
    if chunk:
        yield chunk


@cache
def release() -> str:
    """The version, and a digest of the code that makes a run: two checkouts can share a version."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("[!.]*.py")):
        if not name.startswith(_NO_PART_IN_A_RUN):
            digest.update((package / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"{__version__} (code {digest.hexdigest()[:8]})"
