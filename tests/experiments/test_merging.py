import shutil
import sqlite3
from contextlib import closing

import networkx as nx
import numpy as np
import pytest
from folders import contents

from ultimatum_abm import InputError, load_results, sweep
from ultimatum_abm.experiments.array_jobs import deal, read_part
from ultimatum_abm.plans.plan import read_plan

PLAN = {"size": 8, "generations": 10, "scheme": "neighbourhood", "theta": [0.1, 0.3]}
PLAN |= {"threshold": [0.25, 0.3, 0.5], "replicates": 5}  # 20 runs: 0.3 shares those of 0.25


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    sweep(PLAN, folder / "unbroken", progress=False)
    for part in ("1/4", "2/4", "3/4", "4/4", "1/3"):
        sweep(PLAN, folder / part.replace("/", "of"), part=part, progress=False)
    return folder


@pytest.fixture
def merge(ultimatum, made, tmp_path):
    def command(*folders):
        return ultimatum("merge", *(made / name for name in folders), "--out", tmp_path / "all")

    return command


@pytest.mark.parametrize("parts", [1, 2, 7, 10, 500])
def test_parts_are_even_in_runs_and_in_work(parts):
    plan = read_plan({"noise": "0.1 to 1 by 0.1", "size": [10, 1000], "replicates": 3})
    dealt = deal(plan, parts)
    large = [scenario.size == 1000 for scenario in plan.distinct.values()]
    for runs in (dealt, dealt[:, large]):
        counts = np.bincount(runs.ravel(), minlength=parts + 1)
        assert (counts[0], len(counts)) == (0, parts + 1)
        assert np.ptp(counts[1:]) <= 1


@pytest.mark.parametrize("given", ["0/10", "11/10", "2", "2/0", "/10", "a/b", "1.5/3", 0.2])
def test_a_bad_part(given):
    with pytest.raises(InputError, match="part"):
        read_part(given)


@pytest.mark.parametrize(
    "folders", ["1of4 2of4 3of4 4of4", "4of4 1of3 2of4 2of4 1of4 3of4", "?of4", "unbroken"]
)
def test_any_order_and_overlap_give_the_unbroken_files(merge, made, tmp_path, folders):
    before = contents(made)
    status, out, err = merge(*folders.split())
    assert (status, "holds 20 of 20 runs" in out, "Note" in err) == (0, True, False)
    assert ("7 were there more than once" in out) == ("1of3" in folders)
    assert contents(tmp_path / "all") == contents(made / "unbroken")
    assert contents(made) == before


def test_what_is_missing_is_named_and_can_be_added_either_way(merge, made, tmp_path, batched):
    assert "15 of 20 runs are missing, in parts 1,3-4 of 4" in merge("2of4")[2]
    (tmp_path / "queued").mkdir()
    err = merge("1of4", "4of4", tmp_path / "queued")[2]
    assert "5 of 20 runs are missing, in part 3 of 4" in err
    assert "queued is empty" in err
    sweep(PLAN, tmp_path / "all")
    assert len(batched) == 5
    assert contents(tmp_path / "all") == contents(made / "unbroken")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 1}, "seed is"),
        ({"replicates": 6}, "replicates is"),
        ({"history_every": 2}, "history_every is"),
        ({"plan": PLAN | {"theta": 0.1}}, "only one has the scenario of size = 8"),
        ({"plan": PLAN | {"theta": [0.3, 0.1]}}, "a different order"),
    ],
)
def test_parts_of_another_sweep_are_refused(merge, tmp_path, change, message):
    sweep(**{"plan": PLAN, "out": tmp_path / "other", "part": "2/4"} | change)
    status, _, err = merge("1of4", tmp_path / "other")
    assert (status, message in err) == (2, True)
    assert not (tmp_path / "all").exists()


@pytest.mark.parametrize("name", ["other", "all"])
def test_two_results_for_one_run_are_refused(merge, made, tmp_path, name):
    other = shutil.copytree(made / "1of4", tmp_path / name)
    with closing(sqlite3.connect(other / "runs.sqlite")) as database, database:
        database.execute("UPDATE runs SET cost = cost + 1e-9 WHERE replicate = 4")
    before = contents(tmp_path)
    status, _, err = merge("unbroken", *[other] * (name == "other"))
    assert (status, "disagree on replicate 4 of size = 8" in err) == (2, True)
    assert contents(tmp_path) == before


def test_the_output_is_no_input(ultimatum, made):
    for out in (made / "1of4", made / "1of4" / "all"):
        status, _, err = ultimatum("merge", made / "1of4", made / "2of4", "--out", out)
        assert (status, "--out must be outside" in err) == (2, True)


def test_a_folder_holds_one_part(made):
    with pytest.raises(InputError, match="holds part 1/4, not 2/4"):
        sweep(PLAN, made / "1of4", part="2/4")


def test_networks_histories_and_parts_with_no_run(merge, tmp_path):
    plan = {"network": nx.karate_club_graph(), "game": "dilemma", "generations": 4, "replicates": 2}
    plan["network"] = nx.Graph(list(plan["network"].edges))
    sweep(plan, tmp_path / "unbroken", history_every=2)
    for n in (1, 2, 3):
        sweep(plan, tmp_path / f"part{n}", history_every=2, part=(n, 3))
    assert load_results(tmp_path / "part3").histories.empty
    assert merge(tmp_path / "part*")[0] == 0
    assert contents(tmp_path / "all") == contents(tmp_path / "unbroken")
