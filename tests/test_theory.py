import nashpy
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ultimatum_abm import CompiledModel, InputError
from ultimatum_abm.inputs.own_files import read_own_files
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.theory import Equation, equilibria, payoff_matrix, well_mixed

SHARES = ["HH", "HL", "LH", "LL"]


def test_ll_is_stable_and_hh_only_nash():
    assert equilibria().to_dict("list") == {
        "nash": [True, False, False, True],
        "strict": [False, False, False, True],
        "stable": [False, False, False, True],
    }


@pytest.mark.parametrize(
    ("matrix", "stable"),
    [
        ([[1, 2], [1, 1]], [True, False]),  # ties at home, wins away
        ([[-1, 2], [0, 1]], [False, False]),  # hawk and dove
        ([[0, 0, 0], [0, -1, 2], [0, 2, -1]], [False] * 3),  # two mutants invade only together
        ([[0, 0, 0], [0, -1, 0.5], [0, 0.5, -1]], [True, False, False]),
    ],
)
def test_stability_in_textbook_games(matrix, stable):
    assert equilibria(matrix).stable.tolist() == stable


@given(st.lists(st.integers(0, 16), min_size=2, max_size=2, unique=True))
def test_nash_agrees_with_nashpy(sixteenths):
    matrix = payoff_matrix(max(sixteenths) / 16, min(sixteenths) / 16).to_numpy()
    game = nashpy.Game(matrix, matrix.T)
    assert equilibria(matrix).nash.tolist() == [all(game.is_best_response(e, e)) for e in np.eye(4)]


def test_mutation_alone_relaxes_exponentially():
    history = well_mixed([1, 0, 0, 0], mutation_rate=1, generations=5)
    np.testing.assert_allclose(history.HH, 1 / 4 + 3 / 4 * np.exp(-history.generation), atol=1e-6)


def test_a_payment_between_neutral_strategies_gives_the_logistic_curve_and_its_integral():
    rules = {"scheme": "population", "threshold": 1, "theta": 0.02, "mutation_rate": 0}
    history = well_mixed([0.1, 0.9, 0, 0], generations=60, **rules)
    growth = 0.9 + 0.1 * np.exp(0.02 / (2 * 0.1) * history.generation)
    np.testing.assert_allclose(history.HH, 1 - 0.9 / growth, atol=1e-6)
    np.testing.assert_allclose(history.cost, 10_000 * 0.02 * np.log(growth) / 0.1, rtol=1e-5)


@pytest.mark.parametrize(("hh", "ends_at"), [(0.49, 0), (0.51, 1)])
def test_hh_and_ll_separate_at_one_half(hh, ends_at):
    final = well_mixed([hh, 0, 0, 1 - hh], mutation_rate=0).HH.iloc[-1]
    assert final == pytest.approx(ends_at, abs=1e-6)


def test_trajectories_agree_with_nashpy():
    start, times = np.array([0.4, 0.1, 0.3, 0.2]), np.arange(21)
    theirs = nashpy.Game(4 * payoff_matrix().to_numpy() / (2 * 1)).replicator_dynamics(start, times)
    ours = well_mixed(start, mutation_rate=0, noise=1, generations=20)
    np.testing.assert_allclose(ours[SHARES], theirs, atol=1e-5)


def test_an_investor_holds_the_share_at_its_threshold_until_the_budget_ends():
    rules = {"scheme": "population", "threshold": 0.3, "theta": 2, "mutation_rate": 0}
    held = well_mixed([0.1, 0, 0, 0.9], **rules)
    assert held.HH.iloc[-1] == pytest.approx(0.3, abs=1e-4)
    # To close LL's lead of 4 × (0.425 - 0.325) for 3,000 players takes 1,200 a generation.
    assert held.cost.diff().iloc[-1] == pytest.approx(1200, rel=1e-3)
    broke = well_mixed([0.1, 0, 0, 0.9], **rules, budget=5000).iloc[-1]
    assert (broke.HH, broke.cost) == pytest.approx((0, 5000), abs=1e-3)


@pytest.mark.parametrize("scheme", ["population", "neighbourhood"])
@pytest.mark.parametrize("extreme", [{"theta": 1000}, {"noise": 0}, {"theta": 1000, "noise": 0}])
def test_extremes_stay_shares(scheme, extreme):
    shares = well_mixed(scheme=scheme, threshold=0.3, **extreme)[SHARES]
    assert shares.min().min() >= 0
    np.testing.assert_allclose(shares.sum(axis=1), 1)


def test_bad_shares():
    with pytest.raises(InputError, match="add up to 1"):
        well_mixed([1, 1, 0, 0])
    with pytest.raises(InputError, match="each of C, D"):
        well_mixed([0.25] * 4, game="dilemma")


def test_the_matrix_of_any_game():
    dilemma = payoff_matrix(game="dilemma", temptation=1.8, sucker=-0.5)
    assert dilemma.to_dict("index") == {"C": {"C": 1, "D": -0.5}, "D": {"C": 1.8, "D": 0}}
    assert payoff_matrix(game="trust").loc["TK"].tolist() == [2.25, 1.5, 0.75, 0]
    assert payoff_matrix(0.6, 0.2).loc["LL", "HL"] == 0.7
    with pytest.raises(InputError, match="high has no effect"):
        payoff_matrix(0.6, game="dilemma")


def test_hawks_settle_at_the_prize_over_the_cost():
    names = ["Hawk", "Dove"]
    game = pd.DataFrame([[(2 - 8) / 2, 2], [0, 1]], names, names)
    last = well_mixed(game=game, goal="Dove", mutation_rate=0).iloc[-1]
    assert (last.Hawk, last.fairness) == pytest.approx((2 / 8, 6 / 8), abs=1e-6)


STAR = nx.star_graph(4)  # mean degree 1.6


# At half cooperators with T = 1.5, a game pays C 0.5 and D 0.75, and dC/dt = (f_C - f_D) / 4 / 2K.
@pytest.mark.parametrize(
    ("rules", "lead"),
    [
        ({}, -1),
        ({"network": "moore"}, -2),
        ({"network": "complete", "nodes": 41}, -10),
        ({"network": STAR}, -0.4),
        ({"self_play": "yes"}, 0),
        ({"scores": "averaged"}, -0.25),
        ({"scores": "averaged", "network": "moore", "self_play": "yes"}, -1 / 9),
        ({"scores": "averaged", "scheme": "population", "threshold": 1, "theta": 1}, 0.75),
        ({"scheme": "neighbourhood", "theta": 1}, -1 + 5 / 16),
        ({"scheme": "neighbourhood", "theta": 1, "target": "D"}, -1 - 5 / 16),
        ({"scheme": "neighbourhood", "theta": 1, "network": STAR}, -0.4 + 0.8 / 2 + 0.2 * 5 / 16),
        ({"scheme": "hubs", "theta": 1, "network": STAR, "threshold": 0.2}, -0.4 + 0.2),
        ({"scheme": "hubs", "theta": 1, "network": STAR, "threshold": 0.19}, -0.4),
        ({"scheme": "hubs", "theta": 1, "threshold": 0.9}, -1),
        ({"update": "proportional"}, -1 / 6),  # over D × g, where 2K is 1
        ({"update": "proportional", "scheme": "hubs", "threshold": 1, "theta": 50}, 1),
    ],
)
def test_rates_worked_on_paper(rules, lead):
    given = Parameters.read(
        read_own_files(rules | {"game": "dilemma", "noise": 0.5, "mutation_rate": 0})
    )
    equation, x = Equation(given), np.array([0.5, 0.5])
    assert equation.change(x, equation.payment(x)) == pytest.approx([lead / 4, -lead / 4])


@pytest.mark.parametrize("rule", [{"update": "proportional"}, {"noise": 2}])
def test_runs_on_a_complete_network_follow_the_theory(rule):
    rules = {"game": "trust", "network": "complete", "nodes": 4000, "scores": "averaged"} | rule
    rules |= {"scheme": "population", "target": "TR", "threshold": 1, "theta": 0.8}
    rules |= {"generations": 20, "start": "TR=0.25 TK=0.25 NR=0.25 NK=0.25"}
    histories = []
    for seed in range(8):
        model = CompiledModel(seed=seed, **rules)
        model.run_model()
        histories.append(model.history())
    mean, theory = sum(histories) / len(histories), well_mixed(**rules)
    assert theory.TR.iloc[-1] > 0.5
    np.testing.assert_allclose(mean.TR, theory.TR, atol=0.04)


def test_it_says_what_it_ignores():
    assert well_mixed(generations=1).attrs["ignores"] == []
    ignores = well_mixed(generations=1, update="deterministic", network=STAR).attrs["ignores"]
    assert [phrase.split()[1] for phrase in ignores] == ["deterministic", "some"]


def test_the_papers_game_keeps_its_released_numbers():
    last = well_mixed(scheme="neighbourhood", theta=0.3, generations=10).iloc[-1]
    assert (last.HH, last.cost) == pytest.approx((0.78488994, 2021.14219), rel=1e-6)
