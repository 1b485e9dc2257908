import io

import numpy as np
import pandas as pd
import pytest
from drawing import grid
from hypothesis import given
from hypothesis import strategies as st

from ultimatum_abm import InputError, sweep
from ultimatum_abm.experiments.analysis import cheapest, on_front, read_summary
from ultimatum_abm.parameters import DEFAULTS
from ultimatum_abm.text.errors import Note

THREE = [0.1, 0.2, 0.3]


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1, max_size=12))
def test_the_front_is_what_nothing_dominates(points):
    def dominated(cost, fairness):
        return any(c <= cost and f >= fairness and (c, f) != (cost, fairness) for c, f in points)

    frame = pd.DataFrame(points, columns=["cost", "fairness"])
    assert on_front(frame).tolist() == [not dominated(*point) for point in points]


def test_cheapest_within_each_condition():
    rows = [(0.01, 0.1, 0.8, 5), (0.01, 0.2, 0.9, 9), (0.01, 0.3, 0.95, 20), (0.2, 0.1, 0.76, 1)]
    summary = pd.DataFrame(rows, columns=["mutation_rate", "theta", "fairness", "cost"])
    rest = {n: v for n, v in DEFAULTS.as_dict().items() if n not in summary}
    summary = summary.assign(**rest | {"scheme": "population"}, fairness_se=0, cost_se=0)
    assert cheapest(summary).theta.fillna(-1).tolist() == [0.1, 0.2, -1, 0.1, -1, -1]


@pytest.mark.parametrize("floor", [0.5, "50%", np.float64(0.5), np.array(0.5), pd.Series([0.5])])
def test_one_floor(floor):
    assert cheapest(grid(theta=THREE), floor).theta.tolist() == [0.2]


def test_an_answer_names_the_conditions_that_it_ranged_over():
    summary = grid(noise=[1, 2], mutation_rate=[0, 1])
    answer = cheapest(summary, 0.3, by="μ")
    assert answer[["mutation_rate", "noise"]].to_numpy().tolist() == [[0, 2], [1, 1]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"floors": 90}, "from 0 to 1"),
        ({"floors": []}, "at least one"),
        ({"by": "budgets"}, "Did you mean budget"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        cheapest(grid(theta=THREE), **arguments)


def test_results_runs_and_a_summary_read_back_agree():
    plan = {"size": 8, "generations": 9, "scheme": "population", "threshold": 1, "theta": [0.1, 2]}
    results = sweep(plan | {"budget": [200, "none", 30]}, replicates=3, workers=1, progress=False)
    assert results.summary.sort_values("budget").budget.tolist()[::2] == [30, 200, "none"]
    expected = cheapest(results.summary, 0.6)
    assert expected.sort_values("budget").budget.tolist() == [30, 200, "none"]
    read_back = pd.read_csv(io.StringIO(results.summary.to_csv()))
    for given_as in (results, results.runs, read_back, results.summary.set_index("theta")):
        pd.testing.assert_frame_equal(cheapest(given_as, 0.6), expected)


def test_no_investor_is_open_to_every_budget():
    idle = grid(scheme="none").assign(cost=0.0)
    answer = cheapest(pd.concat([grid(budget=[5.0, 9.0]), idle]), 0.1)
    assert answer[["budget", "scheme"]].to_numpy().tolist() == [[5, "none"], [9, "none"]]
    assert answer.theta.isna().all()


def test_an_own_investors_parameters_are_its_choice_and_a_players_are_not():
    summary = grid(scheme="none", pride=[1, 2], until=[10, 20])
    summary.attrs = {"investor": "Frontier", "own_investor": ["until"], "own_player": ["pride"]}
    answer = cheapest(summary, 0.3)[["pride", "scheme", "until"]]
    assert answer.to_numpy().tolist() == [[1, "Frontier", 20], [2, "Frontier", 10]]


def test_own_parameters_are_found_again_after_joining():
    own = grid(scheme="none", until=[10, 20]).assign(fairness=[0.8, 0.9])
    joined = pd.concat([grid(theta=THREE), own]).assign(per_player=lambda rows: rows.cost / 100)
    with pytest.warns(Note, match="who chooses until, so the investor is assumed to"):
        answer = cheapest(joined, 0.85)
    assert answer[["scheme", "until"]].to_numpy().tolist() == [["own investor", 20]]
    assert "per_player" not in answer


def test_a_column_that_one_summary_lacks_has_its_default():
    other = grid(game="dilemma", goal="D", target="C", network="ring")
    table = read_summary(pd.concat([grid(theta=0.1), other]))
    cells = table.frame[["game", "goal", "network"]].to_numpy().tolist()
    assert cells == [["ultimatum", "HH+HL", "lattice"], ["dilemma", "D", "ring"]]
    assert [part.word for _, part in table.split(["game"])] == ["fairness", "share of D"]


def test_a_sample_is_told_from_a_grid():
    theta, threshold = np.random.default_rng(0).random((2, 8))
    assert read_summary(grid(theta=list(theta)).assign(threshold=threshold)).is_sample
    two_grids = [grid(theta=THREE, threshold=THREE), grid(scheme="hubs", theta=[1, 2], noise=THREE)]
    assert not read_summary(pd.concat(two_grids)).is_sample


def test_what_a_game_or_network_does_not_use_does_not_vary():
    rows = [grid(network="lattice", degree=4), grid(network=["ring", "scale_free"], degree=6)]
    assert read_summary(pd.concat(rows)).varied == ["network"]
