"""A player explained: Python gives the facts, and the browser puts them in words."""

import numpy as np
import pytest
from playbacks import STAR, Graded, latest, playback, upload

from ultimatum_abm import UltimatumModel
from ultimatum_abm.dashboard.state.facts import player_facts
from ultimatum_abm.dashboard.state.scene import scene
from ultimatum_abm.engines import rules_for

pytestmark = pytest.mark.browser


@pytest.fixture
def explain(js):
    return lambda frame, player: js(
        "explain", player_facts(frame, int(player)), [*frame.parameters.stage_game.described]
    )


def test_a_cell_explained_as_on_paper(explain):
    rules = {"start": "invader HH in LL at 0,3", "scheme": "neighbourhood", "theta": 0.75}
    told = explain(latest(playback(**rules, mutation_rate=0.2)), 36)
    # It ties with each neighbour at 1.75, so: 0.8 not mutating × 1/4 looking × 1/2 copying.
    assert [row[1:] for row in told["rows"]] == [["LL", "0.25", "1.75", "10.0%"]] * 4
    assert told["title"] == "Cell (0, 3)"
    assert told["notes"][0].startswith("Paid: HH neighbours: 0 of 4")
    broke = explain(latest(playback(**rules, budget=0.5)), 36)
    assert "would exceed the budget" in broke["notes"][0]


def test_a_hub_of_an_uploaded_network_explained_as_on_paper(explain):
    run = playback(game="dilemma", update="proportional", mutation_rate=0, scheme="hubs", theta=0.5)
    upload(run, "network", "star.txt", STAR)
    labels = list(run.settings[0].network.labels)
    run.blank(0)
    run.paint([labels.index("ann")], 1)
    hub, bob = (explain(latest(run), labels.index(name)) for name in ("hub", "bob"))
    assert hub["title"] == "Player hub, with 4 neighbours"
    assert hub["notes"][:2] == [
        "Paid: 20.00% of all players have as many neighbours or more; the threshold is 25%. "
        "It gets θ = 0.5.",
        "Score: 3.5.",
    ]
    # Bob scores 1. Half of (3 - 1) / (1.5 × 2) for Ann; half of (3.5 - 1) / (1.5 × 4) for the hub.
    assert bob["rows"] == [["ann", "D", "0", "3", "33.3%"], ["hub", "C", "1", "3.5", "20.8%"]]


def test_a_long_list_of_neighbours_is_summed(explain):
    told = explain(latest(playback(network="complete", nodes=30, start="LL", mutation_rate=0)), 0)
    assert told["rows"][-1] == ["23 more", "", "11.5", "", f"{23 / 29 / 2:.1%}"]


def test_an_own_investors_amount_is_shown(explain):
    frame = latest(playback(1, rules_for(Graded), start="invader HH in LL at 1,0", theta=0.15))
    assert explain(frame, 1)["notes"][0] == "Paid 0.6: your Graded decides."
    assert "Score: 1.6." in explain(frame, 1)["notes"][1]


def test_ties_are_marked_and_explained(explain):
    run = playback(1, size=14, start="cluster HH in LL side 6", update="deterministic")
    corners = [y * 14 + x for y in (4, 9) for x in (4, 9)]
    shown = scene(run, 0, {}, lambda array: 0)
    assert shown["ties"] == {"count": 4, "marked": corners, "network": "lattice"}
    # Each has two HH and two LL neighbours at 1.75. The one above comes first.
    assert latest(run).lattice[corners].tolist() == [3, 3, 0, 0]
    told = explain(latest(run), corners[0])
    assert [row[-1] for row in told["rows"]] == ["100.0%", "0.0%", "0.0%", "0.0%"]
    assert told["notes"][-1].endswith("left, right, below, which here is above.")
    assert "copies only one who scores more" in explain(latest(run), 0)["notes"][-1]


@pytest.mark.parametrize("network", ["moore", "scale_free"])
def test_the_certain_choice_shown_is_the_one_that_agents_make(explain, network):
    rules = {"size": 7, "game": "dilemma", "update": "deterministic", "network": network}
    agents, frame = UltimatumModel(rng=1, **rules), latest(playback(**rules))
    agents.step()
    for player in np.flatnonzero(agents.interaction_graph.degrees <= 8):
        copied = [row[1] for row in explain(frame, player)["rows"] if row[-1] == "100.0%"]
        expected = "CD".index(copied[0]) if copied else frame.lattice[player]
        assert agents.lattice.flat[player] == expected
