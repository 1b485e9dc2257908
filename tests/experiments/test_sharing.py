import random

import pytest

from ultimatum_abm import CompiledModel
from ultimatum_abm.experiments import jobs
from ultimatum_abm.plans.plan import read_plan


@pytest.mark.parametrize("more", [{}, {"update": "deterministic"}, {"network": "scale_free"}])
def test_shared_runs_are_as_made_alone(more, monkeypatch):
    grid = {"scheme": "population", "target": ["HH", "HH+LH"], "threshold": "0 to 1 by 0.04"}
    grid |= {"theta": [0.1, 0.9], "size": 10, "generations": 30, "budget": [None, 30]}
    chunk = list(jobs.jobs_for(read_plan(grid | more, replicates=2), history_every=7))
    alone = [jobs.record_chunk([job])[0] for job in chunk]
    made = count_calls(monkeypatch, CompiledModel, "run_model")
    assert jobs.record_chunk(chunk) == alone
    assert len(made) < 0.85 * len(chunk)


@pytest.mark.parametrize("network", ["lattice", "scale_free", "complete"])
def test_a_model_that_is_used_again_remembers_nothing(network, monkeypatch):
    grid = {"scheme": ["neighbourhood", "none"], "theta": [0.37, 1], "budget": [None, 9]}
    grid |= {"update": ["fermi", "deterministic"], "mutation_rate": [0, 0.1], "low": [0.1, 0.25]}
    grid |= {"schedule": ["synchronous", "asynchronous"], "generations": [3, 20]}
    plan = read_plan(grid | {"network": network, "size": 6}, replicates=2)
    chunk = list(jobs.jobs_for(plan, history_every=2))
    random.Random(0).shuffle(chunk)
    alone = [jobs.record_chunk([job])[0] for job in chunk]
    again = count_calls(monkeypatch, CompiledModel, "_start_again")
    assert jobs.record_chunk(chunk) == alone
    assert len(again) > len(chunk) / 6


def count_calls(monkeypatch, cls, name):
    calls, method = [], getattr(cls, name)
    monkeypatch.setattr(cls, name, lambda *given: calls.append(1) or method(*given))
    return calls
