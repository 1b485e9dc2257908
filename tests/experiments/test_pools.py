import os
import sys
from concurrent.futures import Future

import networkx as nx
import pytest
from pooling import copies_a_worker

from ultimatum_abm import optimise, sweep
from ultimatum_abm.experiments.packing import run_packed
from ultimatum_abm.experiments.pools import Processes
from ultimatum_abm.experiments.workers import open_workers
from ultimatum_abm.inputs.own_files import read_own_files
from ultimatum_abm.parameters import Parameters


@pytest.mark.skipif(os.name != "posix", reason="writes to loky's pipe")
def test_a_worker_that_dies_while_it_sends_a_result_is_replaced(tmp_path):
    def dying_once(marker):
        if marker.exists():
            return "sent whole"
        marker.touch()
        frame = sys._getframe()
        while "result_queue" not in frame.f_locals:
            frame = frame.f_back
        os.write(frame.f_locals["result_queue"]._writer.fileno(), b"\0\0\1\0the first bytes of 256")
        os._exit(1)

    with open_workers(2) as pool:
        assert list(pool.run(dying_once, [tmp_path / "died"])) == ["sent whole"]


def test_workers_that_keep_dying_end_the_sweep():
    with open_workers(2) as pool, pytest.raises(OSError, match="keep crashing"):
        list(pool.run(os._exit, [1]))


def test_a_network_goes_once_to_each_worker():
    scenario = Parameters.read(read_own_files({"network": nx.cycle_graph(10)}))
    with open_workers(2, scenarios=[scenario]) as pool:
        assert copies_a_worker(pool, scenario) == {1}


def test_no_chunk_of_a_sweep_or_a_search_carries_the_network(monkeypatch):
    sizes = []

    def submit(pool, work):
        sizes.append(len(work))
        done = Future()
        done.set_result(run_packed(work, pool.networks))
        return done

    monkeypatch.setattr(Processes, "_submit", submit)
    network = nx.cycle_graph(10_000)  # 120 kB
    given = {"network": network, "generations": 2, "scheme": "hubs", "threshold": 1, "target": "HH"}
    sweep(given | {"theta": [1, 2]}, replicates=2, workers=2, progress=False)
    swept = len(sizes)
    optimise(0.1, **given, theta=[1, 2], replicates=10, workers=2, progress=False)
    assert 0 < swept < len(sizes) and max(sizes) < 10_000
