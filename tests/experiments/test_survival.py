"""Real sweeps, really broken, must end with the same files as an unbroken one."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
import pytest
from folders import contents
from rooms import until

from ultimatum_abm import load_results, sweep

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
RUNS = 800
# The command, but after storing its first chunk it names its processes, and waits for a line.
PAUSING = """
import multiprocessing, os, signal, sys
from ultimatum_abm.cli import main
from ultimatum_abm.experiments.store import Store

def add_and_pause(store, chunk, add=Store.add):
    add(store, chunk)
    Store.add = add
    print(os.getpid(), *(child.pid for child in multiprocessing.active_children()), flush=True)
    sys.stdin.readline()

signal.signal(signal.SIGINT, signal.default_int_handler)
Store.add = add_and_pause
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    path = tmp_path_factory.mktemp("plan") / "plan.toml"
    small = "size = 12\ngenerations = 20\nreplicates = 40\n"
    path.write_text(small + 'scheme = "neighbourhood"\ntheta = "0.1 to 2 by 0.1"')
    return path


@pytest.fixture(scope="module")
def unbroken(plan):
    sweep(plan, plan.parent / "out", workers=1, history_every=10)
    return contents(plan.parent / "out")


def stored(folder):
    results = load_results(folder)
    assert len(results.histories) == 3 * len(results.runs)
    return len(results.runs)


def sweeping(plan, folder, workers):
    return ["sweep", plan, "--out", folder, "--history-every", "10", "--workers", str(workers)]


@contextmanager
def paused(*words):
    with subprocess.Popen(
        [sys.executable, "-c", PAUSING, *words],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        start_new_session=True,
    ) as process:
        try:
            # On Windows `process` is only the virtual environment's launcher.
            numbers = map(int, process.stdout.readline().split())
            process.itself, *process.workers = map(psutil.Process, numbers)
            yield process
            with suppress(psutil.NoSuchProcess):
                process.itself.kill()
            until(lambda: has_ended(process.itself))
        finally:
            process.kill()


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix_only
def test_ctrl_c(plan, unbroken, tmp_path):
    with paused(*sweeping(plan, tmp_path, 2)) as process:
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate()
    assert process.returncode == 130
    assert "run it again" in err
    assert "Traceback" not in err
    assert (tmp_path / "summary.csv").read_text().count("\n") == 21  # the whole grid, thinly
    assert (tmp_path / "histories.csv").read_text().count("\n") == 1 + 3 * stored(tmp_path)
    assert 0 < stored(tmp_path) < RUNS
    sweep(plan, tmp_path, workers=1)
    assert contents(tmp_path) == unbroken


def test_kill_9_which_also_ends_the_workers(plan, unbroken, tmp_path):
    with paused(*sweeping(plan, tmp_path, 2)) as process:
        assert len(process.workers) == 2
    until(lambda: all(map(has_ended, process.workers)))
    assert 0 < stored(tmp_path) < RUNS
    sweep(plan, tmp_path, workers=1)
    assert contents(tmp_path) == unbroken


def test_a_dead_worker_is_replaced(plan, unbroken, tmp_path):
    with paused(*sweeping(plan, tmp_path, 2)) as process:
        process.workers[0].kill()
        _, err = process.communicate("\n")
    assert process.returncode == 0, err
    assert "Traceback" not in err
    assert contents(tmp_path) == unbroken


@posix_only
def test_a_disk_that_fills_up(plan, unbroken, tmp_path):
    import resource

    done = subprocess.run(
        [sys.executable, "-m", "ultimatum_abm", *sweeping(plan, tmp_path, 1)],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "run it again" in done.stderr
    assert "Traceback" not in done.stderr
    assert 0 < stored(tmp_path) < RUNS
    sweep(plan, tmp_path, workers=1)
    assert contents(tmp_path) == unbroken


def test_a_merge_that_is_killed(plan, unbroken, tmp_path, ultimatum):
    parts = [tmp_path / "1", tmp_path / "2"]
    for part in parts:
        sweep(plan, part, history_every=10, part=f"{part.name}/2")
    with paused("merge", *parts, "--out", tmp_path / "all"):
        pass
    assert stored(tmp_path / "all") == RUNS / 2
    assert ultimatum("merge", *parts, "--out", tmp_path / "all")[0] == 0
    assert contents(tmp_path / "all") == unbroken
