import json
import threading

import pandas as pd
import pytest
from playbacks import STAR, Graded, upload

from ultimatum_abm import Investor, sweep
from ultimatum_abm.dashboard.state.scene import scene
from ultimatum_abm.dashboard.state.sweep_form import SweepForm
from ultimatum_abm.dashboard.state.visit import Visit
from ultimatum_abm.engines import rules_for
from ultimatum_abm.parameters import DEFAULTS

SMALL = {"size": 10, "generations": 20}


def opened(query="", kept=None, **more):
    visit = Visit(query, opening=SMALL, **more)
    visit.restore(kept or {})
    return visit


def swept(visit, **ranges):
    live, finished = visit.sweep, threading.Event()
    visit.open("Sweep")
    live.set("replicates", "2")
    for name, text in ranges.items():
        live.set_range(name, text)
    live.listeners.append(lambda: live.total and not live.running and finished.set())
    live.start()
    assert not live.problem
    finished.wait()
    assert not live.problem and live.done == live.total
    return live.findings.summary


def test_back_undoes_tabs_lessons_and_scenarios_but_no_slider():
    visit = opened("size=9&seed=3")
    first, turns = visit.query, visit.turns
    visit.explore.step()
    visit.open("Learn")
    visit.bookmark.move(visit.bookmark.lecture, 2)
    assert (visit.turns, visit.query) == (turns + 2, "tab=learn&step=3")
    visit.follow_query(first)
    assert (visit.tab, visit.explore.cursor, visit.turns) == ("Explore", 1, turns + 2)
    visit.explore.set("noise", "1")
    assert visit.turns == turns + 2
    visit.replay(visit.explore.settings[0].replace(size=5), 4)
    assert visit.turns == turns + 3
    visit.follow_query(first)
    assert (visit.query, visit.explore.cursor) == (first, 0)


@pytest.mark.parametrize("tab", ["Explore", "Compare", "Sweep"])
def test_back_and_forward_undo_and_redo_each_upload(tab):
    (visit := opened()).open(tab)
    places, turns = [(visit.query, visit.state.settings)], visit.turns
    for kind, text in (("game", ",a,b\na,1,0\nb,2,-1"), ("network", STAR)):
        upload(visit.state, kind, "mine.csv", text)
        places.append((visit.query, visit.state.settings))
    upload(visit.state, "game", "faulty.csv", "a")
    assert visit.turns == turns + 2 and visit.state.problem
    for query, settings in [*places[::-1], *places]:
        visit.follow_query(query)
        assert (visit.query, visit.state.settings, visit.turns) == (query, settings, turns + 2)


def test_a_sweep_of_both_schemes_equals_the_librarys_and_outlives_a_reload():
    visit = opened()
    ranges = {"threshold.population": "30%, 60%", "threshold.neighbourhood": "25%"}
    summary = swept(visit, target="HH", theta="0.5", **ranges)
    grid = [{"scheme": "population", "threshold": [0.3, 0.6]}, {"scheme": "neighbourhood"}]
    plan = SMALL | {"theta": 0.5, "grid": grid}
    expected = sweep(plan, replicates=2, seed=0, workers=1, progress=False).summary
    pd.testing.assert_frame_equal(summary, expected)
    for query in (visit.query, ""):
        again = opened(query, visit.kept).sweep
        pd.testing.assert_frame_equal(again.findings.summary, expected)
        assert again.form == visit.sweep.form and not again.outdated
    linked = opened("tab=sweep&size=7", visit.kept).sweep
    assert linked.form.base.size == 7 and linked.findings and linked.outdated


def test_a_sweep_kept_before_there_were_two_schemes_still_opens():
    base = {"size": "10", "scheme": "population"}
    form = [base, {"target": "HH", "threshold": "30%, 60%", "theta": "0.5"}, 2]
    means = [[0, [2, 0.6, 0.1, 12.0, 1.0]], [1, [2, 0.9, 0.1, 40.0, 2.0]]]
    kept = [1, {"rules": [], "form": form, "results": {"form": form, "means": means}}]
    visit = opened("tab=sweep", {"sweep": json.dumps(kept)})
    rows = visit.sweep.findings.summary[["scheme", "threshold", "cost"]].to_numpy().tolist()
    assert rows == [["population", 0.3, 12], ["population", 0.6, 40]]
    assert (visit.problem, visit.sweep.form.scheme, visit.sweep.outdated) == (
        "",
        "population",
        False,
    )


def test_a_link_fills_in_the_sweeps_form_or_says_why_not():
    link = "tab=sweep&size=9&theta=0.2;0.4&target=HH&threshold.population=1&threshold=0.5"
    live = opened(f"{link}&replicates=3").sweep
    tried = [(s.size, s.scheme[0], s.threshold, s.theta) for s in live.form.plan().scenarios]
    assert tried == [(9, "p", 1, 0.2), (9, "p", 1, 0.4), (9, "n", 0.5, 0.2), (9, "n", 0.5, 0.4)]
    assert (live.form.replicates, live.remark, live.problem) == (3, "", "")
    assert (
        "seed and theta can have no" in opened("tab=sweep&scheme=none&theta=1&seed=4").sweep.remark
    )
    assert "Payment θ" in opened("tab=sweep&theta=lots").sweep.problem
    assert "Unknown parameter" in opened("tab=sweep&colour=red").explore.problem
    own = opened("tab=sweep&until=1;2", rules=rules_for(Graded)).sweep.form
    assert (own.values("until"), own.both) == ([1, 2], False)


def test_a_links_threshold_is_shown_as_it_acts():
    visit = opened("scheme=neighbourhood&threshold=0.6&size=5")
    assert "threshold=0.5&" in visit.query and "60% acts as 50%" in visit.explore.remark
    assert "sucker and degree can have no effect" in opened("degree=6&sucker=1").explore.remark


def test_an_own_investors_sweep_equals_the_librarys_and_outlives_a_reload():
    visit = opened(rules=rules_for(Graded))
    assert list(visit.sweep.form.ranges) == ["theta", "until", "who"]
    summary = swept(visit, theta="0.1, 0.2", until="0 to 10 by 5")
    plan = SMALL | {"scheme": "neighbourhood", "theta": [0.1, 0.2], "until": [0, 5, 10]}
    expected = sweep(plan, replicates=2, investor_class=Graded, workers=1, progress=False).summary
    pd.testing.assert_frame_equal(summary, expected)

    again = opened("tab=sweep", visit.kept, rules=rules_for(Graded)).sweep
    pd.testing.assert_frame_equal(again.findings.summary, expected)
    assert (again.done, again.outdated, again.scenario(5)[0].until) == (12, False, 10)
    assert "other classes" in opened("tab=sweep", visit.kept).problem


def test_a_cancelled_sweep_keeps_what_it_has():
    visit, stopped = opened(), threading.Event()
    live = visit.sweep
    live.set("replicates", "40")
    live.listeners.append(lambda: live.done and (live.cancel() if live.running else stopped.set()))
    live.start()
    stopped.wait()
    again = opened(kept=visit.kept).sweep
    assert 0 < live.done < live.total == 16_800 and (again.done, again.total) == (live.done, 16_800)
    assert all("(unfinished sweep)" in chart["title"]["text"] for chart in again.findings.charts)


def test_the_dilemma_with_no_investor_sweeps_the_plane_of_t_and_s():
    visit = opened()
    visit.sweep.set("game", "dilemma")
    visit.sweep.set("scheme", "none")
    summary = swept(visit).set_index(["temptation", "sucker"]).fairness
    assert len(summary) == 121 and summary[0, 1] > 0.9 > 0.1 > summary[2, -1]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [("theta", "0 to 1 by 0.001", "42,042 scenarios"), ("theta", "a, b", "Payment θ")],
)
def test_a_faulty_range_stays_to_be_fixed(name, text, message):
    live = opened().sweep
    live.set_range(name, text)
    live.start()
    assert message in live.problem and live.form.ranges[name] == text and not live.running


def test_names_beside_ids_are_on_the_picture_and_outlive_a_reload():
    nodes = '<node id="0" label="Ida"/><node id="1" label="Zoë"/>'
    edges = '<edge source="0" target="1"/>'
    gexf = f"<gexf><graph><nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"
    upload((visit := opened()).explore, "network", "two.gexf", gexf)
    for tab in (visit, opened(visit.query, visit.kept)):
        shown = scene(tab.explore, 0, {"selected": (0, 1)}, lambda array: 0)
        assert [text for _, _, text in shown["names"]] == ["Ida", "Zoë"]
        assert shown["cell"]["names"] == ["Zoë", "Ida"]


def test_an_uploaded_network_outlives_a_reload_and_completes_a_link():
    visit = opened()
    upload(visit.explore, "network", "star.txt", STAR)
    visit.explore.set("theta", "0.7")
    visit.explore.paint([0], 1)
    reloaded = opened(visit.query, visit.kept)
    assert reloaded.link == visit.link and not reloaded.explore.problem
    assert "hub" in reloaded.explore.settings[0].network.labels

    elsewhere = opened(visit.query)
    assert "Upload that file" in elsewhere.explore.problem
    elsewhere.explore.step()
    upload(elsewhere.explore, "network", "star (1).txt", STAR)
    assert elsewhere.link == visit.link


@pytest.mark.parametrize("kept", ["", "[1,{}]", "[2,[]]", '[1,[["a",2,[0,7],null]]]'])
def test_damaged_storage_gives_a_message(kept):
    for name in ("sweep", "networks"):
        visit = opened(kept={name: kept})
        assert "could not be kept" in visit.problem or (name, kept) == ("networks", "[1,{}]")


def test_the_dashboard_opens_to_say_that_a_class_fails_at_once():
    class Taking(Investor):
        def payment(self, seen):
            return -1

    run = opened(rules=rules_for(Taking)).explore
    assert run.problem.startswith("Your class failed") and "Taking" in run.problem


def test_typed_thresholds_follow_their_scheme_or_get_a_remark():
    form = SweepForm.around(DEFAULTS, both=True).with_range("threshold.population", "30%")
    form, remark = form.with_entries({"scheme": "population"})
    assert (form.ranges["threshold"], remark) == ("30%", "")
    assert form.with_entries({"scheme": "both"})[0].ranges["threshold.population"] == "30%"
    form, remark = form.with_entries({"scheme": "neighbourhood"})
    assert form.ranges["threshold"] == "25% to 100% by 25%" and "yours were reset" in remark
