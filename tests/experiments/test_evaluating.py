"""Samples, and results given back as plans."""

import numpy as np
import pandas as pd
import pytest
from folders import contents
from SALib.analyze import sobol as sobol_indices
from SALib.sample import sobol

from ultimatum_abm import InputError, evaluate, load_results, sweep
from ultimatum_abm.text.errors import Note

SMALL = {"size": 8, "generations": 10}
MEANS = ["fairness", "fairness_se", "cost", "cost_se"]


def test_a_row_comes_back_for_each_row_and_repeats_are_run_once(batched):
    given = {"theta": [0.3, 0.1234567891234, 0.3, 5, np.nan], "note": list("abcde")}
    given["scheme"] = ["population", "population", "population", "none", "none"]
    frame = pd.DataFrame(given | SMALL | {"threshold": "100%"}, index=[7, 7, "x", 1, 0])
    before = frame.copy()
    found = evaluate(frame, replicates=3, seed=4)
    assert len(batched) == 3 * 3
    pd.testing.assert_frame_equal(frame, before)
    pd.testing.assert_frame_equal(found.drop(columns=MEANS), before)
    for row in range(len(frame)):
        alone = sweep(frame.iloc[[row]], replicates=3, seed=4).summary
        assert found[MEANS].iloc[row].tolist() == alone[MEANS].iloc[0].tolist()


def test_a_file_or_a_dict_keeps_its_repeats_too(tmp_path):
    (tmp_path / "plan.csv").write_text("size,theta\n8,0.3\n9,0.2\n8,0.3\n8,0.4\n")
    found = evaluate(tmp_path / "plan.csv", replicates=1)
    assert found.theta.tolist() == [0.3, 0.2, 0.3, 0.4]
    assert found.fairness[0] == found.fairness[2] == found.fairness[3] != found.fairness[1]
    assert evaluate({"size": [8, 9, 8]}, replicates=1).fairness.equals(found.fairness[:3])


def test_sweep_says_when_it_drops_rows_of_a_frame():
    frame = pd.DataFrame(SMALL | {"noise": [0.1, 0.2, 0.1]})
    with pytest.warns(Note, match=r"left out 1 row .*evaluate"):
        assert sweep(frame, replicates=1).summary.noise.tolist() == [0.1, 0.2]


def test_sobol_indices_of_a_cost_that_is_known():
    """Everyone is paid in each generation, so cost is θ × 25 × 2, and K has no part in it."""
    problem = {"num_vars": 2, "names": ["theta", "noise"], "bounds": [[0, 1], [0, 1]]}
    frame = pd.DataFrame(sobol.sample(problem, 64, seed=1), columns=problem["names"])
    everyone = {"scheme": "population", "threshold": 1, "target": "HH+HL+LH+LL"}
    found = evaluate(frame.assign(size=5, generations=2, **everyone), replicates=1)
    assert found.cost.tolist() == pytest.approx((50 * frame.theta).tolist())
    indices = sobol_indices.analyze(problem, found.cost.to_numpy(), seed=1)
    assert indices["ST"].tolist() == pytest.approx([1, 0], abs=0.05)


def test_a_folder_keeps_a_sample(tmp_path, batched):
    frame = pd.DataFrame(SMALL | {"noise": [0.1, 0.2, 0.1]})
    with pytest.raises(InputError, match="Give a folder with out="):
        evaluate(frame, history_every=5)
    first = evaluate(frame, tmp_path, replicates=2, history_every=5)
    assert evaluate(frame, tmp_path, replicates=2).equals(first)
    assert (len(batched), len(load_results(tmp_path).histories)) == (4, 12)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    plan = SMALL | {"scheme": "population", "threshold": 1, "theta": [0.1, 0.3]}
    sweep(plan | {"game": ["ultimatum", "dilemma"]}, folder, replicates=3, seed=9, progress=False)
    return folder


@pytest.mark.parametrize("name", ["summary.csv", "runs.csv"])
def test_either_table_as_a_plan_gives_both_again(source, tmp_path, name):
    sweep(source / name, tmp_path)
    for table in ("summary.csv", "runs.csv"):
        assert contents(tmp_path)[table] == contents(source)[table]


def test_picked_runs_are_replayed_and_no_others(source, tmp_path, batched):
    runs = load_results(source).runs
    picked = runs.iloc[[2, 4]].reset_index(drop=True)
    again = sweep(picked, tmp_path, history_every=10)
    assert [job.seed for job in batched] == picked.seed.tolist()[::-1]
    columns = ["theta", "replicate", "seed", "HH", "fairness", "cost"]
    assert again.runs[columns].equals(picked[columns])
    assert load_results(tmp_path).histories.cost.tolist() == [0, picked.cost[0], 0, picked.cost[1]]
    assert len(sweep(runs.iloc[[0, 2, 4]], tmp_path).runs) == len(batched) == 3
    with pytest.raises(InputError, match="not in this plan: replicate"):
        sweep(runs.iloc[[0, 1, 4]], tmp_path)


def test_evaluate_replays_rows_of_runs(source):
    picked = load_results(source).runs.iloc[[11, 0, 11, 1]]
    found = evaluate(picked.assign(fairness=0, cost=0, HH=0))
    pd.testing.assert_frame_equal(found[picked.columns], picked)
    assert evaluate(picked.iloc[0]).cost.tolist() == [picked.cost.iloc[0]]
    whole = ["theta", "replicate", "seed", "cost"]
    assert evaluate(source / "runs.csv")[whole].equals(load_results(source).runs[whole])


def test_evaluate_keeps_no_stale_count_of_replicates(source):
    assert evaluate(load_results(source).summary, replicates=2).replicates.tolist() == [2] * 4
