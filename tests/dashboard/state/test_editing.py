import gzip

import pytest
from playbacks import STAR, playback, upload

from ultimatum_abm.dashboard.state.editing import (
    edited,
    with_payoff,
    with_strategies,
    without_effect,
)
from ultimatum_abm.parameters import DEFAULTS
from ultimatum_abm.web.labels import text_of


@pytest.mark.parametrize(
    ("given", "typed", "shown", "told"),
    [
        ({}, "0.45", "25%", "45% acts as 25%: at most 1 of 4"),
        ({}, "75", "75%", ""),
        ({"network": "moore"}, "45%", "37.5%", "at most 3 of 8"),
        ({"network": "regular", "degree": 3}, "33.3333%", "33.3333%", ""),
        ({"network": "scale_free"}, "0,45", "45%", ""),
    ],
)
def test_a_threshold_is_shown_as_it_acts(given, typed, shown, told):
    run = playback(scheme="neighbourhood", **given)
    run.set("threshold", typed)
    assert text_of("threshold", run.settings[0]) == shown
    assert told in run.remark and bool(told) == bool(run.remark)


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("size", "5000", "Size must be a whole number from 3 to 300, not '5000'."),
        ("size", "2", "from 3 to 300"),
        ("generations", "x", "from 1 to 20,000"),
        ("nodes", "1e7", "Players must be a whole number from 3 to 10,000"),
        ("threshold", "120", "Threshold must be from 0% to 100%"),
        ("mutation_rate", "2", "Mutation μ must be a number from 0 to 1"),
        ("low", "0.7", "Low offer (0.7) must be below High offer (0.5)."),
    ],
)
def test_errors_give_the_dashboards_names_and_limits(name, typed, message):
    run = playback()
    before = run.settings
    run.set(name, typed)
    assert message in run.problem and run.settings == before


def test_every_network_and_game_can_follow_every_other_from_the_menus():
    run = playback(size=100, scheme="neighbourhood", start="invader HH in LL at 3,5")
    run.set("network", "small_world")
    assert run.settings[0].players == 1000 and "random again" in run.remark
    run.set("nodes", "2000")
    for name, choice in [
        *(("network", n) for n in ("scale_free", "complete", "regular", "moore", "triangles")),
        *(("game", game) for game in ("dilemma", "own", "trust", "ultimatum")),
        ("network", "lattice"),
    ]:
        run.set(name, choice)
        run.step()
        assert (run.problem, run.cursor) == ("", 1)
    assert run.settings[0].departures().keys() <= {"scheme", "threshold"}
    assert text_of("threshold", run.settings[0]) == "25%"


def test_editing_the_matrix():
    run = playback(game="dilemma")
    run.edit(with_payoff, 1, 0, "1,8")
    assert (run.settings[0].game, run.settings[0].temptation) == ("dilemma", 1.8)
    run.edit(with_payoff, 1, 1, "0.1")
    assert run.settings[0].game == "C: 1 0 / D: 1.8 0.1"
    run.edit(with_strategies, "Nice, D, Loner")
    assert run.settings[0].game == "Nice: 1 0 0 / D: 1.8 0.1 0 / Loner: 0 0 0"
    run.edit(with_strategies, "D; Nice")
    assert run.settings[0].game == "D: 0.1 1.8 / Nice: 0 1"
    run.edit(with_payoff, 0, 1, "lots")
    assert "payoff of D against Nice must be a number" in run.problem


def test_uploads_say_what_was_read():
    run = playback()
    upload(run, "network", "C:\\fakepath\\star.txt", STAR)
    assert run.remark.startswith(
        "star.txt: 5 players, 5 links. Dropped: 1 self-loop. Read as an edge list"
    )
    upload(run, "game", "hawks.csv", "\ufeff;Hawk;Dove\r\nHawk;-0,5;2\r\nDove;0;1\r\ngoal;Dove")
    given = run.settings[0]
    assert (given.game, given.goal, given.players) == ("Hawk: -0.5 2 / Dove: 0 1", "Dove", 5)


def test_uploads_past_the_limits_are_refused_and_the_run_stays():
    run = playback(1)
    chain = gzip.compress("".join(f"{n} {n + 1}\n" for n in range(10_001)).encode())
    for arguments, message in [
        (
            ("network", "big.txt", 5 * 10**6, b""),
            "big.txt has 5.0 MB, and the dashboard allows up to 4 MB",
        ),
        (("network", "chain.gz", len(chain), chain), "10,000"),
        (("game", "empty.csv", 0, b""), "empty.csv"),
    ]:
        run.upload(*arguments)
        assert message in run.problem and "/upload" not in run.problem and run.cursor == 1


@pytest.mark.parametrize(("name", "text"), [("network", STAR), ("game", ",A,B\nA,1,2\nB,3,4")])
def test_a_typed_path_is_not_read(tmp_path, name, text):
    (tmp_path / "own.csv").write_text(text)
    run = playback(1)
    run.set(name, str(tmp_path / "own.csv"))
    assert "must be" in run.problem and run.cursor == 1


def test_the_investor_follows_a_new_goal_that_it_would_work_against():
    paying = DEFAULTS.replace(scheme="population")
    given, remark = edited(paying, {"game": "Hawk: -1 4 / Dove: 0 2", "goal": "Dove"})
    assert (given.target, "target is now Dove" in remark) == ("Dove", True)
    assert edited(given, {"target": "Hawk"})[0].target == "Hawk"
    assert "against the goal" in without_effect(given.replace(target="Hawk"))  # as from a link
    assert edited(paying, {"goal": "HH+LH"}) == (paying.replace(goal="HH+LH"), "")
