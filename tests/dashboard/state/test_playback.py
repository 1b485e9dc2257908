import numpy as np
import pytest
from playbacks import Graded, latest, playback

from ultimatum_abm import CompiledModel, Investor, Player, UltimatumModel
from ultimatum_abm.dashboard.state import chart_feed, recording
from ultimatum_abm.dashboard.state.playback import Playback
from ultimatum_abm.engines import rules_for
from ultimatum_abm.parameters import Parameters


@pytest.mark.parametrize(
    "rules",
    [
        {"size": 8, "scheme": "neighbourhood", "theta": 0.35, "high": 0.45},
        {"size": 7, "game": "dilemma", "sucker": -0.3, "network": "moore", "self_play": "yes"},
        {
            "size": 7,
            "game": "trust",
            "network": "scale_free",
            "scheme": "hubs",
            "scores": "averaged",
        },
        {"size": 6, "network": "ring", "scheme": "neighbourhood", "schedule": "asynchronous"},
    ],
)
def test_frames_hold_what_the_agents_did(rules):
    agents, shown = UltimatumModel(rng=1, **rules), playback(5, **rules).recordings[0]
    for frame in shown.frames[1:]:
        agents.step()
        assert (frame.lattice == agents.lattice.ravel()).all()
        assert (frame.paid == agents.last_round().paid.ravel()).all()
        np.testing.assert_allclose(frame.scores(), agents.last_round().scores.ravel(), atol=1e-9)


def test_the_record_and_the_charts_are_bounded(monkeypatch):
    monkeypatch.setattr(recording, "MAX_BYTES", 144 * 50)
    long = playback(3001, generations=5000)
    kept = [frame.generation for frame in long.recordings[0].frames]
    assert kept == [*range(0, 3001, 64), 3001]
    assert len(chart_feed.series(long)) <= 252
    long.seek(1000)
    long.step()
    assert (long.cursor, long.latest) == (1024, 3001)


def test_a_single_payment_is_marked_on_the_charts():
    once = playback(10, size=100, scheme="population", threshold=0.3, theta=0.5)
    assert chart_feed.annotations(once)["paying"] == [{"run": 0, "generation": 0, "until": 1}]


def test_a_change_before_the_first_generation_is_no_edit():
    run = playback()
    run.set("scheme", "population")
    assert not run.edited
    run.step()
    run.set("threshold", "40")
    assert [mark.text for mark in run.recordings[0].marks] == ["threshold 40%"]


def test_reset_forgets_the_generations_that_go_on_added():
    run = playback(4, generations=3)
    assert run.settings[0].generations == 503
    run.reset()
    assert run.settings[0].generations == 3
    run.set("generations", "8")
    run.set("size", "5")
    assert run.settings[0].generations == 8


def test_reset_keeps_a_shape_painted_on_a_blank_lattice():
    run = playback(2, update="deterministic")
    first = run.recordings[0].frames[0].lattice
    run.blank()
    run.paint([13, 14, 25], 0)
    run.step()
    assert (latest(run).lattice == 3).all() and not run.edited
    run.reset()
    assert np.flatnonzero(latest(run).lattice == 0).tolist() == [13, 14, 25]
    run.unpaint()
    assert (latest(run).lattice == first).all()


def test_the_brush_paints_both_sides_only_if_they_have_one_network():
    sides = [{"size": 4, "start": "LL"} | more for more in ({}, {"theta": 1}, {"network": "ring"})]
    for other, painted in ((sides[1], 1), (sides[2], 0)):
        run = Playback([Parameters.read(sides[0]), Parameters.read(other)], 1)
        run.paint([5, 99], 0)
        assert [(r.frames[0].lattice == 0).sum() for r in run.recordings] == [1, painted]


def test_an_own_investor_runs_compiled_with_its_parameters_as_settings():
    run = playback(2, rules_for(Graded))
    run.set("until", "4")
    for _ in range(4):
        run.step()
    agents = UltimatumModel(size=12, generations=6, until=4, investor_class=Graded, rng=1)
    agents.run_model()
    model = run.recordings[0].model
    assert isinstance(model, CompiledModel) and model.history().equals(agents.history())
    run.set("until", "41")
    assert "up to 40" in run.problem and run.settings[0].until == 4


def test_an_override_runs_on_agents_and_the_dashboard_knows_why():
    class Everyone(Investor):
        def choose(self, players):
            return players

    shown = playback(1, rules_for(Everyone)).recordings[0]
    assert shown.model.cost == 14.4 and "Everyone has its own `choose`" in shown.why_agents


def test_an_error_in_a_students_class_stops_the_run_and_is_shown():
    class Faulty(Player):
        def mutates(self):
            return 1 / (2 - self.model.generation) < 0

    run = playback(1, rules_for(player_class=Faulty))
    run.play()
    run.tick()
    assert (run.playing, run.problem[:17]) == (False, "ZeroDivisionError")
    run.step()
    assert run.problem.startswith("ZeroDivisionError") and run.problem.endswith("press Reset.")
    assert (run.cursor, run.latest) == (1, 1)
    run.reset()
    run.step()
    assert (run.problem, run.cursor) == ("", 1)
