import shutil
from types import SimpleNamespace

import pandas as pd
import pytest
from folders import contents

from ultimatum_abm import InputError, UltimatumModel, load_results, sweep
from ultimatum_abm.experiments.histories import mean_histories
from ultimatum_abm.experiments.results import open_sweep

PLAN = {"size": 8, "generations": 12, "scheme": "neighbourhood", "theta": [0.1, 0.3]}
PLAN |= {"replicates": 3}


def test_they_are_every_nth_row_and_the_last_of_the_agents_own_history(tmp_path):
    results = sweep(PLAN, tmp_path, history_every=5)
    runs, _ = results
    for (theta, seed), kept in results.histories.groupby(["theta", "seed"]):
        model = UltimatumModel(
            size=8, generations=12, scheme="neighbourhood", theta=theta, seed=seed
        )
        model.run_model()
        whole = model.history().iloc[[0, 5, 10, 12]]
        assert kept[whole.columns].to_numpy().tolist() == whole.to_numpy().tolist()
    assert len(results.histories) == 4 * len(runs) == 24
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "histories.csv"), results.histories)
    assert sweep(PLAN, history_every=5).histories.equals(load_results(tmp_path).histories)


def test_several_games_leave_each_others_columns_blank(tmp_path):
    plan = {"size": 6, "generations": 2, "game": ["dilemma", "trust"], "replicates": 1}
    histories = sweep(plan, tmp_path, history_every=1).histories
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "histories.csv"), histories)
    assert histories.C.fillna(histories.TR).equals(histories.fairness.rename("C"))
    assert histories.NK.isna().tolist() == [True] * 3 + [False] * 3


def test_a_folder_can_gain_them_and_then_goes_on_keeping_them(tmp_path):
    with pytest.raises(InputError, match="kept no histories"):
        _ = sweep(PLAN, tmp_path / "grown", replicates=1).histories
    sweep(PLAN, tmp_path / "grown", replicates=2, history_every=5)
    sweep(PLAN, tmp_path / "grown")
    sweep(PLAN, tmp_path / "fresh", history_every=5)
    with pytest.raises(InputError, match="history_every 5, not 4"):
        sweep(PLAN, tmp_path / "grown", history_every=4)
    assert contents(tmp_path / "grown") == contents(tmp_path / "fresh")


def test_means_count_a_run_that_ended_early_with_its_last_state(tmp_path):
    plan = {"size": 6, "generations": 9, "update": "deterministic", "scheme": "population"}
    results = sweep(plan | {"threshold": 1, "theta": 1}, tmp_path, replicates=8, history_every=2)
    ends = results.histories.groupby("replicate").generation.max()
    assert ends.nunique() > 1
    assert ends.min() < 9
    ((row, means),) = mean_histories(*open_sweep(tmp_path), rows=[0])
    for name in ("fairness", "cost"):
        runs = results.histories.pivot(index="generation", columns="replicate", values=name)
        held = runs.reindex(range(10)).ffill().loc[[0, 2, 4, 6, 8, 9]]
        assert means[name].tolist() == pytest.approx(held.mean(axis=1).tolist())
        assert means[f"{name}_se"].tolist() == pytest.approx(held.sem(axis=1).tolist())
    assert (row, means.generation.tolist(), means.runs[0]) == (0, [0, 2, 4, 6, 8, 9], 8)


def test_a_payment_of_nothing_is_not_counted_whatever_shares_its_run():
    plan = PLAN | {"scheme": ["none", "population"], "threshold": 1, "theta": 0}
    assert sweep(plan, history_every=1).histories.paid.max() == 0


def test_the_size_is_stated_first(ultimatum, tmp_path):
    (tmp_path / "plan.toml").write_text('scheme = "population"\ntheta = "0.1 to 2 by 0.1"')
    words = "sweep", tmp_path / "plan.toml", "--out", tmp_path / "out", "--dry-run"
    assert "up to 30,600 rows, about 7 MB" in ultimatum(*words, "--history-every", 10)[1]
    status, _, err = ultimatum(*words, "--history-every", 1, "--replicates", 10_000)
    assert (status, "100,200,000 rows, but the limit is" in err) == (2, True)


def test_a_drive_without_room_is_refused_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(total=10**9, free=1000))
    with pytest.raises(InputError, match="histories need about"):
        sweep(PLAN, tmp_path / "out", history_every=1)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("every", [0, -1, 2.5, "often", True])
def test_a_bad_period(every):
    with pytest.raises(InputError, match="history_every must be a whole number"):
        sweep(PLAN, history_every=every)
