"""A real Dask cluster of two worker processes."""

import os
import sys
import time
from concurrent.futures import Future
from contextlib import contextmanager
from types import SimpleNamespace

import dask
import networkx as nx
import psutil
import pytest
from distributed import Client, LocalCluster
from folders import contents
from pooling import copies_a_worker
from rooms import until

from ultimatum_abm import InputError, Investor, sweep
from ultimatum_abm.experiments import cluster
from ultimatum_abm.experiments.store import Store
from ultimatum_abm.experiments.workers import open_workers
from ultimatum_abm.inputs.own_files import read_own_files
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.text.errors import Note, note

pytestmark = pytest.mark.filterwarnings("ignore:::distributed", "ignore::ResourceWarning")
PLAN = {"size": 10, "generations": 20, "scheme": "neighbourhood", "theta": "0.1 to 1 by 0.1"}
JOBS = "ultimatum_abm.experiments.jobs"
FAULTS = {
    "cannot import ultimatum_abm": lambda patch: patch.setitem(sys.modules, "ultimatum_abm", None),
    r"has ultimatum_abm 9\.9, and": lambda patch: patch.setattr(f"{JOBS}.release", lambda: "9.9"),
    r"\(earlier code\)": lambda patch: patch.delattr(f"{JOBS}.release"),
}


@pytest.fixture(scope="module")
def client():
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),  # a restart may be slow
        LocalCluster(n_workers=2, threads_per_worker=1, memory_limit=0, **loopback) as local,
        Client(local, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def faulty(client, workers, fault):
    def begin(dask_worker):
        dask_worker.patch = pytest.MonkeyPatch()
        fault(dask_worker.patch)

    client.run(begin, workers=workers)
    try:
        yield
    finally:
        client.run(lambda dask_worker: dask_worker.patch.undo(), workers=workers)


@pytest.mark.parametrize("message", FAULTS)
def test_one_worker_with_other_code_is_named_before_anything_runs(client, tmp_path, message):
    worker = max(client.nthreads())
    with (
        faulty(client, [worker], FAULTS[message]),
        pytest.raises(InputError, match=message) as stop,
    ):
        sweep(PLAN, tmp_path / "out", scheduler=client.scheduler.address)
    assert worker in str(stop.value)
    assert not (tmp_path / "out").exists()


def test_so_is_one_that_joins_later(client):
    with open_workers(scheduler=client.scheduler.address) as pool:
        assert list(pool.run(abs, [-1])) == [1]
        with (
            faulty(client, None, FAULTS["cannot import ultimatum_abm"]),
            pytest.raises(InputError, match="cannot import"),
        ):
            list(pool.run(abs, [-1]))


def test_so_is_another_python(client, monkeypatch):
    monkeypatch.setattr(cluster, "sys", SimpleNamespace(version_info=(3, 1)))
    with pytest.raises(InputError, match=r"worker at \S+ has Python \S+, not 3\.1\."):
        open_workers(scheduler=client.scheduler.address)


def test_a_cluster_with_no_worker_left_is_not_waited_for_in_silence(client, monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_BETWEEN_CHECKS", 0)
    with open_workers(scheduler=client.scheduler.address) as pool:
        monkeypatch.setattr(pool.client, "nthreads", dict)
        monkeypatch.setattr(pool, "_submit", lambda *_: Future())
        with pytest.raises(Note, match="no workers left"):  # warnings are errors here
            list(pool.run(abs, [-1]))


def test_a_workers_notes_reach_the_user_once(client):
    with open_workers(scheduler=client.scheduler.address) as pool, pytest.warns(Note) as notes:
        assert len(list(pool.run(note, ["look", "look", "look"]))) == 3
    assert [str(each.message) for each in notes if each.category is Note] == ["look"]


def test_workers_need_neither_the_class_nor_the_network(client, tmp_path):
    class Early(Investor):
        until: int = 1

        def payment(self, seen):
            return 0.5 if seen.generation <= self.until else 0

    plan = {"network": nx.cycle_graph(10), "generations": 9, "until": [2, 3], "replicates": 2}
    results = sweep(plan, investor_class=Early, scheduler=client.scheduler.address)
    assert results.summary.cost.tolist() == [10 * 2 * 0.5, 10 * 3 * 0.5]


def test_a_network_goes_once_to_each_worker_and_is_freed(client):
    scenario = Parameters.read(read_own_files({"network": nx.cycle_graph(10)}))

    def holders():
        plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
        return sum(pool.client.id in names for names in plugins.values())

    with open_workers(scheduler=client.scheduler.address, scenarios=[scenario]) as pool:
        client.restart_workers([max(client.nthreads())])  # one that joins later gets it too
        client.wait_for_workers(2)
        until(lambda: holders() == 2)
        assert copies_a_worker(pool, scenario) == {1}
    until(lambda: holders() == 0)


def test_losing_a_worker_loses_no_run(client, tmp_path, monkeypatch):
    sweep(PLAN, tmp_path / "here", workers=1)
    address, pid = min(client.run(os.getpid).items())
    victims, add = [psutil.Process(pid)], Store.add

    def add_and_kill(store, chunk):
        add(store, chunk)
        while victims:
            victims.pop().kill()

    monkeypatch.setattr(Store, "add", add_and_kill)
    sweep(PLAN, tmp_path / "there", scheduler=client.scheduler.address)
    assert not victims
    assert contents(tmp_path / "there") == contents(tmp_path / "here")
    while address in client.nthreads():
        time.sleep(0.05)
    client.wait_for_workers(2)  # its nanny must not be closed while it starts another
