import numpy as np
import pytest

from ultimatum_abm import InputError, Investor
from ultimatum_abm.engines import rules_for
from ultimatum_abm.experiments.optimising import THETAS, THRESHOLDS
from ultimatum_abm.experiments.optimising.space import read_space
from ultimatum_abm.plans.plan import read_plan

ONE = {"scheme": "population", "threshold": 0.5, "theta": 1}


def space(investor_class=None, **given):
    return read_space(given, rules_for(investor_class))


def test_the_default_is_the_papers_grid_and_no_investor():
    grids = [{"scheme": name, "threshold": levels} for name, levels in THRESHOLDS.items()]
    papers = read_plan({"target": ["HH", "HH+HL", "HH+LH"], "theta": THETAS, "grid": grids})
    nobody, *grid = space().scenarios
    assert (nobody.scheme, set(grid)) == ("none", set(papers.scenarios))


@pytest.mark.parametrize(
    ("name", "given", "values"),
    [
        ("theta", "0.02 to 0.06 by 0.02", [0.02, 0.04, 0.06]),
        ("theta", np.linspace(0.1, 0.3, 3), [0.1, 0.2, 0.3]),
        ("threshold", ["25%", 0.25, 0.5], [0.25, 0.5]),
        ("budget", [100, None], [100, None]),
        ("scheme", "Population, neighborhood", ["population", "neighbourhood"]),
        ("target", "HH; LL", ["HH", "LL"]),
        ("target", "HH HH+LH", ["HH", "HH+LH"]),
        ("target", "hh; lh + hh", ["HH", "HH+LH"]),
        ("target", ["HH", "HH+LH"], ["HH", "HH+LH"]),
        ("target", ["HL", "LL"], ["HL", "LL"]),
    ],
)
def test_lists_and_ranges(name, given, values):
    found = space(**ONE | {"target": "HH", name: given})
    assert found.searched == {name: values}
    assert [getattr(scenario, name) for scenario in found.scenarios[1:]] == values


@pytest.mark.parametrize("target", ["HH LH", "LH, HH", "HH + LH", ["HH", "LH"], {"HH", "LH"}])
def test_one_joint_target_stays_one(target):
    assert [scenario.target for scenario in space(target=target, **ONE).scenarios[1:]] == ["HH+LH"]


def test_the_grid_suits_the_game_and_the_network():
    assert space(game="trust").searched["target"] == ["TR", "TR+TK", "TR+NR", "TR+NK"]
    assert {s.target for s in space(game="dilemma", goal="D").scenarios[1:]} == {"D"}
    eighths = space(network="moore", scheme="neighbourhood").searched
    assert (eighths["threshold"][0], max(eighths["theta"])) == (1 / 8, 4)
    assert max(space(game="A: 300 0 / B: 700 100").searched["theta"]) == 2000
    assert "hubs" in space(network="triangles", nodes=30).searched["scheme"]
    assert "hubs" not in space(network="regular", nodes=30).searched["scheme"]


class Flat(Investor):
    wage: float = 1
    lavish: bool = False

    def payment(self, seen):
        return self.wage * (1 + self.lavish)


class Scaled(Investor):
    def payment(self, seen):
        return self.theta * seen.degree


def test_an_own_investor_is_searched_over_what_it_reads():
    found = space(Flat, wage=[1, 2], lavish="no, yes")
    assert found.searched == {"wage": [1, 2], "lavish": [False, True]}
    assert [scenario.rules.pays for scenario in found.scenarios] == [False] + [True] * 4
    assert list(space(Scaled).searched) == ["theta"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"mutation_rate": [0.01, 0.1]}, "the investor does not choose it"),
        ({"noise": "0.1 to 0.3 by 0.1"}, "the investor does not choose it"),
        ({"scheme": "none"}, "nothing to optimise"),
        ({"scheme": "population, neigbourhood"}, "Did you mean neighbourhood"),
        ({"theta": [0.1, -1]}, "theta must be"),
        ({"thetta": [0.1, 1]}, "Did you mean theta"),
        ({"theta": "0.0001 to 1 by 0.0001"}, "investors, but the limit is 100,000"),
    ],
)
def test_mistakes(given, message):
    with pytest.raises(InputError, match=message):
        space(**given)
