import nashpy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ultimatum_abm import InputError
from ultimatum_abm.theory import equilibria, payoff_matrix, well_mixed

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
def test_hh_and_ll_part_at_one_half(hh, ends_at):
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
