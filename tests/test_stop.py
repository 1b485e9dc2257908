"""The parameter `stop`, in the models and in the tools."""

import json
import math

import mesa
import numpy as np
import pandas as pd
import pytest

from ultimatum_abm import InputError, Investor, WholeRun, differences, evaluate, load_results, sweep
from ultimatum_abm.dashboard.state.live_sweep import LiveSweep
from ultimatum_abm.dashboard.state.playback import Playback
from ultimatum_abm.engines import rules_for
from ultimatum_abm.parameters import Parameters

# The paid invader spreads as a diamond: 1, 5, 13, 21, then all 25 players.
DIAMOND = {"size": 5, "update": "deterministic", "start": "invader HH in LL", "generations": 10}
DIAMOND |= {"scheme": "population", "threshold": 1, "theta": 5}
QUIET = {"workers": 1, "progress": False}


def finished(engine, **given):
    model = engine(**{"rng": 1} | given)
    model.run_model()
    return model


@pytest.mark.parametrize(
    ("stop", "generations", "payments"), [("auto", 4, 40), ("fixation", 4, 40), ("never", 10, 190)]
)
def test_spending_ends_with_the_run(engine, stop, generations, payments):
    model = finished(engine, **DIAMOND, stop=stop)
    assert (model.generation, model.cost) == (generations, 5 * payments)
    over_the_window = (5 + 13 + 21 + 7 * 25) / 250
    assert model.result()["fairness"] == (over_the_window if stop == "never" else 1)


def test_fixation_is_of_one_strategy_and_not_of_fairness(engine):
    fair = {"size": 4, "update": "deterministic", "generations": 6, "start": "HH=0.5 HL=0.5"}
    assert finished(engine, **fair).generation == 0
    assert finished(engine, **fair, stop="fixation").generation == 6  # they earn the same
    assert finished(engine, **fair | {"start": "LL"}, stop="fixation").generation == 1


@pytest.mark.parametrize("network", ["lattice", "ring"])
def test_a_run_to_fixation_is_the_whole_run_cut_there(engine, network):
    given = {"size": 4, "network": network, "game": "dilemma", "generations": 200}
    whole = finished(engine, **given).history()
    first = whole.generation[whole.D == 1].min()
    assert 1 < first < 200
    cut = finished(engine, **given, stop="fixation")
    pd.testing.assert_frame_equal(cut.history(), whole[: first + 1])
    assert cut.result() == {"C": 0, "D": 1, "fairness": 0, "cost": 0}


def test_a_stopped_run_goes_on_once_the_rule_is_changed(engine):
    model = finished(engine, **DIAMOND, stop="fixation")
    model.stop = "never"
    model.run_model()
    assert model.generation == 10


@pytest.mark.parametrize(
    ("temptation", "sucker", "noise"), [(0.2, 0.3, 0.5), (1.1, -0.1, 1), (0.5, 0, 0.1)]
)
def test_the_probability_of_fixation_is_the_closed_forms(temptation, sucker, noise):
    players = 8
    j = np.arange(1, players)
    lead = ((j - 1) + (players - j) * sucker - j * temptation) / (players - 1)
    chance = 1 / (1 + np.exp(-lead.cumsum() / noise).sum())
    plan = {"game": "dilemma", "temptation": temptation, "sucker": sucker, "noise": noise}
    plan |= {"network": "complete", "nodes": players, "start": "invader C in D", "stop": "fixation"}
    plan |= {"schedule": "asynchronous", "scores": "averaged", "mutation_rate": 0}
    runs = sweep(plan, replicates=6000, **QUIET).runs
    assert set(runs.fairness) == {0, 1}
    error = math.sqrt(chance * (1 - chance) / len(runs))
    assert runs.fairness.mean() == pytest.approx(chance, abs=3 * error)


def test_a_sweep_that_sets_stop_tells_how_long_each_run_lasted(tmp_path):
    plan = DIAMOND | {"stop": ["auto", "fixation", "never"]}
    runs, summary = sweep(plan, tmp_path, replicates=2, **QUIET)
    assert runs.generations_run.tolist() == [4, 4, 4, 4, 10, 10]
    assert list(summary)[-3:] == ["cost_se", "generations_run", "generations_run_se"]
    assert summary.generations_run.tolist() == [4, 4, 10]
    assert json.loads((tmp_path / "sweep.json").read_text())["format"] == 3
    assert "generations_run" not in sweep(DIAMOND, replicates=2, **QUIET).runs
    for name in ("runs.csv", "summary.csv"):
        assert pd.read_csv(tmp_path / name).generations_run.iloc[-1] == 10
        again = sweep(tmp_path / name, **QUIET).runs
        assert again.generations_run.tolist() == runs.generations_run.tolist()
    for frame in (summary, runs):
        found = evaluate(frame.assign(generations_run=0), **QUIET)
        assert found.generations_run.tolist() == frame.generations_run.tolist()


def test_a_folder_that_grows_to_set_stop_gets_the_lengths_of_its_earlier_runs(tmp_path):
    sweep(DIAMOND, tmp_path, replicates=2, **QUIET)
    runs = sweep(DIAMOND | {"stop": ["auto", "never"]}, tmp_path, replicates=2, **QUIET).runs
    assert runs.generations_run.tolist() == [4, 4, 10, 10]


def test_parts_merge_with_their_lengths(ultimatum, tmp_path):
    plan = {"size": 4, "game": "dilemma", "stop": "fixation"}
    for part in "12":
        sweep(plan, tmp_path / part, replicates=6, part=f"{part}/2", **QUIET)
    assert ultimatum("merge", tmp_path / "1", tmp_path / "2", "--out", tmp_path / "all")[0] == 0
    whole = sweep(plan, replicates=6, **QUIET).runs
    assert whole.generations_run.nunique() > 1
    pd.testing.assert_frame_equal(load_results(tmp_path / "all").runs, whole)


def test_runs_that_never_fix_get_a_note_that_their_tables_repeat(ultimatum, tmp_path):
    plan = DIAMOND | {"stop": "fixation", "generations": [3, 4]}
    with pytest.warns(UserWarning, match=(remark := "2 of 4 runs with stop = fixation used up")):
        sweep(plan, tmp_path, replicates=2, **QUIET)
    assert ultimatum("report", tmp_path)[0] == 0
    assert remark in (tmp_path / "tables/cheapest.md").read_text("utf-8")


def test_batch_run_reports_the_length():
    rows = mesa.batch_run(WholeRun, DIAMOND | {"stop": ["auto", "never"]}, display_progress=False)
    assert [row["generations_run"] for row in rows] == [4, 10]


def test_the_command_says_why_the_run_ended(ultimatum):
    out = ultimatum("run", "--size", 4, "--game", "dilemma", "--stop", "Fixation", "--seed", 1)[1]
    assert "0.0% (at fixation)" in out
    assert "--stop fixation" in out


def test_the_dashboard_stops_at_fixation():
    given = Parameters(**DIAMOND, stop="fixation")
    playback = Playback([given], 1)
    for _ in range(5):
        playback.step()
    assert (playback.latest, "has taken over" in playback.problem) == (4, True)
    live = LiveSweep(given)
    form = live.form.with_entries({"replicates": 2})[0]
    for name, text in {"target": "HH", "threshold": "1", "theta": "5"}.items():
        form = form.with_range(name, text)
    live._run(form, form.plan())
    assert live.findings.summary.generations_run.tolist() == [4]


class Brief(Investor):
    stop: int = 2

    def payment(self, seen):
        return 5 * (seen.strategy == "HH" and seen.generation <= self.stop)


def test_an_own_parameter_may_still_be_called_stop(engine, ultimatum):
    given = {name: DIAMOND[name] for name in ("size", "update", "start", "generations")}
    assert finished(engine, **given, investor_class=Brief, stop=1).cost == 5
    assert Parameters.read({}, rules_for(Brief)).names.count("stop") == 1
    summary = sweep(given | {"stop": "1 to 2 by 1"}, investor_class=Brief, **QUIET).summary
    assert (summary.stop.tolist(), summary.cost.tolist()) == ([1, 2], [5, 30])
    assert "generations_run" not in summary
    flags = [word for name, value in given.items() for word in (f"--{name}", value)]
    out = ultimatum("run", *flags, "--investor", f"{__file__}:Brief", "--stop", 1, "--json")[1]
    assert json.loads(out)["cost"] == 5


def test_a_strategy_may_be_called_stop_unless_that_is_a_column():
    crossing = "stop: 0 0 / go: 1 -5"
    assert Parameters(game=crossing).strategies == ("stop", "go")
    with pytest.raises(InputError, match="cannot be called stop"):
        Parameters(game=crossing, stop="never")


def test_reports_and_differences_have_the_lengths(ultimatum, tmp_path):
    runs = sweep(DIAMOND | {"stop": ["auto", "never"]}, tmp_path, replicates=2, **QUIET).runs
    found = differences(runs, stop="auto")
    assert found.generations_run_difference.tolist() == [0, 6]
    assert found.cost_difference.tolist() == [0, 750]
    assert ultimatum("report", tmp_path, "--baseline", "stop=auto")[0] == 0
    assert "+6.00 ± 0.00" in (tmp_path / "tables/differences.md").read_text("utf-8")
    alone = {"size": 3, "start": "LL", "mutation_rate": 0, "stop": ["fixation", "never"]}
    sweep(alone, tmp_path / "unpaid", replicates=2, **QUIET)
    assert ultimatum("report", tmp_path / "unpaid")[0] == 0
    assert pd.read_csv(tmp_path / "unpaid/tables/results.csv").generations_run.tolist() == [1, 500]


@pytest.mark.parametrize("name", ["stop", "Stop"])
def test_the_share_of_such_a_strategy_is_no_parameter(name):
    plan = {"game": f"{name}: 0 0 / go: 1 -5", "size": 5, "scheme": ["none", "population"]}
    assert differences(sweep(plan, replicates=4, **QUIET).runs).pairs.tolist() == [4, 4]
