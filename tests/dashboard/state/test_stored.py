"""The results that come with the dashboard, and what it says with them."""

import pandas as pd
import pytest
from playbacks import Graded, playback

from ultimatum_abm import Player, sweep
from ultimatum_abm.dashboard.state import background, stored
from ultimatum_abm.dashboard.state.headline import headline
from ultimatum_abm.dashboard.state.visit import Visit
from ultimatum_abm.engines import rules_for
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.web.presets import PRESETS, TABLES

QUIET = {"seed": 0, "workers": 1, "progress": False}
PAPERS = {"size": 100, "scheme": "neighbourhood"}
REMAKE = "If the model was meant to change, run batch/page_data.py."


def finish(run):
    while not run.at_end:
        run.step()
        assert not run.problem
    return headline(run)


@pytest.mark.parametrize("rate", [0.0001, 0.01, 0.2, 0])
def test_the_engine_gives_the_cheapest_known_again(rate):
    front = stored.known_front(
        Parameters(mutation_rate=rate, update="fermi" if rate else "deterministic")
    )
    scenario, means = list(front.items())[len(front) // 2]
    summary = sweep(scenario.departures(), replicates=means.replicates, **QUIET).summary
    assert summary[list(means._fields)].iloc[0].tolist() == list(means), REMAKE


def test_every_row_of_the_papers_tables_has_a_front():
    rows = [preset.values for preset in PRESETS.values() if preset.group == TABLES]
    assert rows and all(stored.known_front(Parameters.read(row)) for row in rows)


def test_sweep_opens_on_what_its_form_would_give_and_runs_nothing(monkeypatch):
    monkeypatch.setattr(background, "record_chunk", None)
    live, classmates = (Visit("tab=sweep").sweep for _ in range(2))
    assert live.shown is classmates.shown and not (live.outdated or live.running)
    assert live.shown.plan == live.form.plan(), REMAKE
    grid = [{"scheme": scheme} for scheme in ("population", "neighbourhood")]
    some = sweep({"threshold": 0.5, "theta": 0.3, "grid": grid}, replicates=10, **QUIET).summary
    shown = live.shown.summary.query("threshold == 0.5 and theta == 0.3 and target == 'HH'")
    pd.testing.assert_frame_equal(shown.reset_index(drop=True), some, check_exact=True)
    assert live.scenario(0)[0].scheme == "population"
    live.set("noise", "1")
    assert live.outdated
    own = Visit("tab=sweep", rules_for(Graded)).sweep
    assert own.shown and own.foreign and not own.scenario(0)


def test_a_run_ends_beside_the_cheapest_investor_that_is_as_fair():
    run = playback(3, **PAPERS, target="HH+LH")
    assert headline(run).title == "How cheaply can you buy fairness?"
    run.set("theta", "0.2")  # steering the investor is allowed
    title, text = finish(run)
    result, front = run.recordings[0].model.result(), stored.known_front(run.settings[0])
    cost, theta = min((m.cost, s.theta) for s, m in front.items() if m.fairness >= 0.99)
    assert title.startswith(f"This run: {result['fairness']:.1%} fair, cost {result['cost']:,g}.")
    assert title.endswith(f"for 99%: {cost:,.0f}.")
    assert "mean of 100 runs" in text and f"pays {theta} a generation" in text
    run.seek(10)
    assert "Press Play" in headline(run).text
    run.seek(500)
    run.step()  # as Go on does
    assert "This run" not in finish(run).title


def test_a_run_may_need_no_investor_or_outdo_every_known_one():
    useless = finish(playback(size=100, scheme="population", target="LL"))
    assert "No investor is needed for" in useless.title
    assert "With no investor, 100 runs were 48.4% fair on average" in useless.text
    lavish = playback(size=100, mutation_rate=0.2, scheme="population", threshold=1, theta=50)
    lavish.recordings[0].model.result = lambda: {"fairness": 0.95, "cost": 1}
    assert "No investor that we know averages 95%" in finish(lavish).title


@pytest.mark.parametrize("edit", ["paint", "noise"])
def test_a_run_that_was_helped_otherwise_is_not_compared(edit):
    run = playback(1, **PAPERS)
    if edit == "paint":
        run.paint([0], 0)
    else:
        run.set("noise", "1")
        run.step()
        run.set("noise", "0.1")
    assert finish(run).title == "How cheaply can you buy fairness?"


@pytest.mark.parametrize(
    "other",
    "size=99 generations=501 window=1 high=0.6 low=0.2 update=proportional noise=0.2 "  # noqa: SIM905
    "mutation_rate=0.02 mutation_timing=immediate start=LL game=trust goal=HH network=moore "
    "self_play=yes scores=averaged schedule=asynchronous stop=fixation".split(),
)
def test_nothing_is_known_of_another_setting(other):
    assert not stored.known_front(Parameters.read(dict([other.split("=")])))


def test_nothing_is_known_of_other_rules(monkeypatch):
    assert not stored.known_front(Parameters.read({}, rules_for(Graded)))
    monkeypatch.setattr(stored, "unknown_to_browsers", lambda: "game.py has been edited")
    assert not stored.known_front(Parameters())


def test_the_question_suits_the_game_the_network_and_the_players():
    class Stubborn(Player):
        def step(self):
            pass

    title, text = headline(playback(game="dilemma", network="ring"))
    assert "buy cooperation" in title and text.startswith("Each dot is a player, who plays a game")
    assert "make LH or LL spread" in headline(playback(goal="LH+LL")).title
    own = headline(playback(rules=rules_for(None, Stubborn))).text
    assert "copy" not in own and "prize" not in own
