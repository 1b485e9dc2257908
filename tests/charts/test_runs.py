import json

import numpy as np
import pandas as pd
import pytest
from drawing import Drawing

from ultimatum_abm import CompiledModel, InputError, charts
from ultimatum_abm.charts.histories import read_histories
from ultimatum_abm.game import own_game


def history(fairness, every=1, **labels):
    share = np.array(fairness, float)
    columns = {"generation": np.arange(len(share)) * every, "C": share, "D": 1 - share}
    return pd.DataFrame(labels | columns | {"fairness": share, "paid": 0, "cost": share.cumsum()})


def test_keys_of_any_kind_and_models_of_any_game():
    names = ['a.b[0]"\\', "</script>", "datum['x']"]
    model = CompiledModel(game=own_game(names, np.eye(3)), size=5, generations=3, seed=1)
    model.run_model()
    drawing = Drawing(charts.time_series({0.1: model, ("a", 2): history([0.2, 0.4])}))
    assert drawing.texts("title-text") == ["0.1", "a, 2"]
    assert drawing.texts("legend-label") == [*names, "C", "D"]
    assert len(drawing.marks("line")) == (3 + 1) * 4 + (2 + 1) * 2


def test_many_runs_give_a_mean_and_a_band_for_each_scenario():
    runs = [
        history([0, share], theta=theta, seed=share) for theta in (1, 2) for share in (0.2, 0.6)
    ]
    trajectories = read_histories(pd.concat(runs))
    assert list(trajectories) == ["θ 1", "θ 2"]
    assert trajectories["θ 1"].frame.C.tolist() == pytest.approx([0, 0.4])
    assert trajectories["θ 1"].errors.C.tolist() == pytest.approx([0, 0.2])
    assert len(Drawing(charts.time_series(pd.concat(runs))).marks("area")) == 2 * 3 * 2


def test_a_run_that_ended_early_keeps_its_last_state():
    runs = [history([0, 1], every=3, replicate=0), history([0, 0.2, 0.4], every=5, replicate=1)]
    (trajectory,) = read_histories(pd.concat(runs)).values()
    assert trajectory.frame.generation.tolist() == [0, 5, 10]
    assert trajectory.frame.fairness.tolist() == pytest.approx([0, 0.6, 0.7])


def test_joined_histories_are_told_apart_by_their_keys():
    joined = pd.concat({"a": history([0, 1]), "b": history([0, 0.5])})
    assert list(read_histories(joined)) == ["key a", "key b"]


def test_a_long_history_keeps_its_spikes():
    shares = np.full(100_000, 0.5)
    shares[[7, 77_777]] = 0.01, 0.99
    datasets = charts.time_series(history(shares)).to_dict()["datasets"].values()
    rows = pd.DataFrame([row for text in datasets for row in json.loads(text)])
    drawn = rows[rows.strategy == "C"].set_index("generation").value
    assert len(drawn) < 3000
    assert drawn[[0, 7, 77_777, 99_999]].tolist() == [0.5, 0.01, 0.99, 0.5]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "no history"),
        ({"a": 3}, "not this int"),
        (pd.DataFrame({"fairness": [1]}), "column generation"),
        (history([0, 1])[["generation", "cost"]], "each strategy's share"),
        (
            pd.concat([history([0, 1], theta=n) for n in range(25)]),
            "25 scenarios, which differ in θ",
        ),
    ],
)
def test_mistakes_are_named(given, message):
    with pytest.raises(InputError, match=message):
        charts.time_series(given)
