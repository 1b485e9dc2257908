import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from folders import contents

from ultimatum_abm import InputError, UltimatumModel, __version__, load_results, sweep
from ultimatum_abm.experiments.store import Store
from ultimatum_abm.parameters import RELEASED_NAMES as NAMES

PLAN = {"size": 10, "generations": 20, "scheme": "neighbourhood", "theta": [0.1, 0.3]}


def test_each_row_replays_on_the_agent_engine_and_the_summary_is_their_mean(tmp_path):
    runs, summary = sweep(PLAN, tmp_path, replicates=3)
    assert list(runs) == [*NAMES, "replicate", "seed", "HH", "HL", "LH", "LL", "fairness", "cost"]
    assert list(summary) == [*NAMES, "replicates", "fairness", "fairness_se", "cost", "cost_se"]
    assert runs.seed[:3].tolist() == runs.seed[3:].tolist()
    for row in runs.to_dict("records"):
        model = UltimatumModel(**{name: row[name] for name in (*NAMES, "seed")})
        model.run_model()
        assert model.result().items() <= row.items()
    by_pandas = runs.groupby("theta").cost.agg(["mean", "sem"]).to_numpy()
    assert summary[["cost", "cost_se"]].to_numpy() == pytest.approx(by_pandas)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "runs.csv"), runs)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "summary.csv"), summary)


def test_any_number_of_workers_and_either_engine_give_the_same_files(tmp_path):
    sweep(PLAN, tmp_path / "one", workers=1)
    sweep(PLAN, tmp_path / "two", workers=2)
    sweep(PLAN, tmp_path / "agents", workers=1, engine="agents")
    assert contents(tmp_path / "one") == contents(tmp_path / "two") == contents(tmp_path / "agents")


def test_growing_runs_only_what_is_new_replicate_by_replicate(tmp_path, batched):
    sweep(PLAN, tmp_path / "grown", replicates=2)
    batched.clear()
    larger = PLAN | {"theta": [0.1, 0.2, 0.3]}
    sweep(larger, tmp_path / "grown", replicates=3)
    order = [(job.replicate, job.scenario.theta) for job in batched]
    assert order == [(0, 0.2), (1, 0.2), (2, 0.1), (2, 0.2), (2, 0.3)]
    sweep(larger, tmp_path / "fresh", replicates=3)
    assert contents(tmp_path / "grown") == contents(tmp_path / "fresh")


def test_runs_that_share_random_numbers_come_together(batched):
    sweep(PLAN | {"mutation_rate": [0.1, 0.2]}, replicates=2)
    order = [(job.replicate, job.scenario.mutation_rate) for job in batched]
    assert order == sorted(order)
    assert len(order) == 8


def test_scenarios_that_are_the_same_run_are_run_once(batched):
    summary = sweep(PLAN | {"theta": 0.1, "threshold": [0.25, 0.3]}, replicates=2).summary
    assert (len(batched), len(summary), summary.cost.nunique()) == (2, 2, 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"size": 11}, "size = 10"),
        ({"seed": 1}, "seed is 0, not 1"),
        ({"replicates": 1}, "with 30"),
    ],
)
def test_a_conflicting_plan_changes_nothing(tmp_path, change, message):
    sweep(PLAN, tmp_path)
    before = contents(tmp_path)
    with pytest.raises(InputError, match=message):
        sweep(PLAN | change, tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["runs.csv", "sweep.json"])
def test_a_folder_that_is_not_ours_is_left_alone(tmp_path, name):
    (tmp_path / name).write_text("{}")
    with pytest.raises(InputError, match=r"other files|another program wrote it"):
        sweep(PLAN, tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "{}")]


def test_a_second_writer_is_refused(tmp_path):
    with Store(tmp_path).locked(), pytest.raises(InputError, match="Another sweep is writing"):
        sweep(PLAN, tmp_path)


def test_a_later_format_is_refused(tmp_path):
    sweep(PLAN, tmp_path, replicates=1)
    manifest = json.loads((tmp_path / "sweep.json").read_text())
    (tmp_path / "sweep.json").write_text(json.dumps(manifest | {"format": 99}))
    with pytest.raises(InputError, match="later release"):
        load_results(tmp_path)


def test_a_folder_of_format_1_opens_whole_and_needs_no_new_run(tmp_path, batched):
    stored = Path(__file__).parent / "format_1"
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    runs = sweep(stored.with_suffix(".toml"), tmp_path).runs
    assert not batched
    again = (tmp_path / "sweep.json").read_text().replace(f'"{__version__}"', '"0.1.0"')
    assert again == (stored / "sweep.json").read_text()
    assert runs.equals(sweep(stored.with_suffix(".toml")).runs)


def test_a_dry_run_states_the_work_and_writes_nothing(ultimatum, tmp_path):
    (tmp_path / "plan.toml").write_text('scheme = "population"\ntheta = [1, 2]')
    status, out, _ = ultimatum(
        "sweep", tmp_path / "plan.toml", "--out", tmp_path / "out", "--dry-run"
    )
    assert status == 0
    assert out.startswith("60 runs: 2 scenarios × 30 replicates. About ")
    assert not (tmp_path / "out").exists()
