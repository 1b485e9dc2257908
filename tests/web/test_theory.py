"""The browser's well-mixed theory against Python's, and the phase portrait that it draws."""

import numpy as np
import pytest
from playbacks import playback

from ultimatum_abm import Parameters
from ultimatum_abm.dashboard.state.facts import portrait_facts
from ultimatum_abm.simulation.networks import network_for
from ultimatum_abm.theory import Equation, ignored, trajectory
from ultimatum_abm.web.vocabulary import settings_of

pytestmark = pytest.mark.browser
SOLVED = """(settings, degrees, shares) => {
  const equation = new Equation(settings, gameOf(settings), degrees);
  const path = equation.trajectory({ shares, cost: 0 }, settings.generations);
  return [equation.rates(shares), path.map((row) => row.shares), leftOut(settings, degrees)];
}"""


@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"scheme": "neighbourhood", "theta": 0.4, "mutation_timing": "immediate"},
        {"scheme": "population", "threshold": 0.6, "theta": 1},
        {"scheme": "population", "threshold": 1, "theta": 0.5, "budget": 9000},
        {"scheme": "population", "threshold": 1, "theta": 1000, "noise": 0},
        {"game": "dilemma", "temptation": 1.6, "sucker": 0.4, "mutation_rate": 0},
        {"game": "dilemma", "update": "proportional", "self_play": "yes", "scores": "averaged"},
        {"game": "trust", "network": "scale_free", "nodes": 200, "scheme": "hubs", "theta": 3},
        {
            "network": "triangles",
            "nodes": 200,
            "scheme": "neighbourhood",
            "update": "deterministic",
        },
        {"game": "R: 0 -1 2 / P: 2 0 -1 / S: -1 2 0", "noise": 1, "schedule": "asynchronous"},
    ],
    ids=str,
)
def test_the_curves_are_within_a_line_width_of_pythons(js, rules):
    given = Parameters(**rules, generations=100)
    shares = np.arange(2, len(given.strategies) + 2.0)
    shares = (shares / shares.sum()).tolist()
    degrees = np.transpose(np.unique(network_for(given, 0).degrees, return_counts=True)).tolist()
    change, path, left_out = js(SOLVED, settings_of(given), degrees, shares)
    equation, x = Equation(given), np.array(shares)
    np.testing.assert_allclose(change, equation.change(x, equation.payment(x)), atol=1e-9)
    np.testing.assert_allclose(path, trajectory(given, shares)[[*given.strategies]][1:], atol=0.015)
    assert left_out == ignored(given)


@pytest.fixture
def portrait(js):
    return lambda *shown: js("phasePortrait", portrait_facts(*shown))


def test_the_portrait_of_a_snowdrift_points_at_its_mixed_equilibrium(portrait):
    run = playback(3, game="dilemma", temptation=1.7, sucker=0.3, mutation_rate=0)
    drawn = portrait(run.recordings[0], 2)
    assert all(dx == np.sign(0.3 - x) for x, _, dx, _ in drawn["arrows"])  # S / (S + T - 1)
    shares = run.recordings[0].model.history().C[:3]
    np.testing.assert_allclose([x for x, _ in drawn["path"]], shares, atol=1e-4)


def test_the_portraits_of_three_and_four_strategies(portrait):
    cycle = "Rock: 0 -1 1 / Paper: 1 0 -1 / Scissors: -1 1 0"
    drawn = portrait(playback(game=cycle, mutation_rate=0, generations=5).recordings[0], 0)
    x, y, dx, dy = np.transpose(drawn["arrows"])
    turning = (x - 0.5) * dy - (y - 0.35) * dx
    assert (turning > 0).all()  # from Rock at the top to Paper on the left
    run = playback(start="HH=0.25 HL=0.5 LL=0.25", update="deterministic", generations=5)
    drawn = portrait(run.recordings[0], 0)
    assert drawn["path"] == [[0.75, 0.25]] == drawn["theory"][:1]
    assert "leaves out the deterministic rule" in drawn["caveat"]
