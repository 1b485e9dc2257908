"""Real sweeps, really broken, must end with the same files as an unbroken one."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest
from folders import contents

from ultimatum_abm import InputError, load_results, sweep

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
RUNS = 1200


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    path = tmp_path_factory.mktemp("plan") / "plan.toml"
    path.write_text('scheme = "neighbourhood"\ntheta = "0.1 to 2 by 0.1"\nreplicates = 60')
    return path


@pytest.fixture(scope="module")
def unbroken(plan):
    sweep(plan, plan.parent / "out", workers=1)
    return contents(plan.parent / "out")


def stored(folder):
    try:
        return len(load_results(folder).runs)
    except InputError:
        return 0


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def under_way(plan, folder, *flags):
    command = [sys.executable, "-m", "ultimatum_abm", "sweep", plan, "--out", folder, *flags]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        try:
            wait_until(lambda: stored(folder))
            yield process
        finally:
            process.kill()


def workers_of(process):
    return [
        child
        for child in psutil.Process(process.pid).children()
        if "LokyProcess" in " ".join(child.cmdline())
    ]


def test_ctrl_c(plan, unbroken, tmp_path):
    with under_way(plan, tmp_path, "--workers", "2") as process:
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate(timeout=30)
    assert process.returncode == 130
    assert "run it again" in err
    assert "Traceback" not in err
    assert (tmp_path / "summary.csv").read_text().count("\n") == 21  # the whole grid, thinly
    assert stored(tmp_path) < RUNS
    sweep(plan, tmp_path, workers=1)
    assert contents(tmp_path) == unbroken


def test_kill_9_which_also_ends_the_workers(plan, unbroken, tmp_path):
    with under_way(plan, tmp_path, "--workers", "2") as process:
        workers = workers_of(process)
        process.kill()
    assert len(workers) == 2
    wait_until(lambda: all(not w.is_running() or w.status() == "zombie" for w in workers))
    assert stored(tmp_path) < RUNS
    sweep(plan, tmp_path, workers=1)
    assert contents(tmp_path) == unbroken


def test_a_dead_worker_is_replaced(plan, unbroken, tmp_path):
    with under_way(plan, tmp_path, "--workers", "2") as process:
        workers_of(process)[0].kill()
        _, err = process.communicate(timeout=90)
    assert process.returncode == 0
    assert "Traceback" not in err
    assert contents(tmp_path) == unbroken


def test_a_disk_that_fills_up(plan, unbroken, tmp_path):
    import resource

    done = subprocess.run(
        [sys.executable, "-m", "ultimatum_abm", "sweep", plan, "--out", tmp_path, "--workers", "1"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "run it again" in done.stderr
    assert "Traceback" not in done.stderr
    assert 0 < stored(tmp_path) < RUNS
    sweep(plan, tmp_path, workers=1)
    assert contents(tmp_path) == unbroken


@pytest.mark.filterwarnings("ignore:::distributed", "ignore::ResourceWarning")
def test_a_dask_cluster_that_loses_a_worker(plan, unbroken, tmp_path):
    from distributed import Client, LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        Client(cluster) as client,
    ):
        victim = next(iter(client.run(os.getpid).values()))
        with under_way(plan, tmp_path, "--scheduler", cluster.scheduler_address) as process:
            os.kill(victim, signal.SIGKILL)
            assert stored(tmp_path) < RUNS
            process.communicate(timeout=120)
    assert process.returncode == 0
    assert contents(tmp_path) == unbroken
