"""What docs/teaching.md says beyond the lessons."""

import re
from pathlib import Path

from lecturing import results, seen_and_mean

from ultimatum_abm.course.lectures import CHALLENGES, LECTURES
from ultimatum_abm.parameters import DEFAULTS
from ultimatum_abm.theory import trajectory

GUIDE = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
COOPERATION, FAIRNESS, TRUST = CHALLENGES.values()


def test_each_plan_fills_90_minutes_and_has_every_step_in_order():
    for lecture in LECTURES:
        plan = GUIDE.split(f"\n## {lecture.title}\n")[1].split("\n## ")[0]
        starts, ends, places = zip(*re.findall(r"\| (\d+)–(\d+) \| (.*?) \|", plan), strict=True)
        assert (*starts, "90") == ("0", *ends)
        lessons = [f"Lesson {n + 1}" for n in range(len(lecture.lessons))]
        assert [place for place in places if place.startswith("Lesson")] == lessons
        assert "Challenge" in places and f"| {lecture.challenge.title} |" in GUIDE


def test_buying_cooperation():
    best = COOPERATION.reference()
    assert "Pay every C that still has a D beside it" in GUIDE
    assert (best.parameters.scheme, best.parameters.most_allies) == ("neighbourhood", 3)
    assert "doubling the payment can lower the bill" in GUIDE
    assert COOPERATION.score(best.values | {"theta": best.parameters.theta / 2}).cost > best.cost


def test_no_investor():
    assert "LL takes nearly all when well mixed, but not on the lattice" in GUIDE
    assert trajectory(DEFAULTS).LL.iloc[-1] > 0.9 > seen_and_mean(results(DEFAULTS, "LL")).max()


def test_buying_fairness():
    assert "cheap investor now falls short" in GUIDE
    assert FAIRNESS.score(FAIRNESS.values_of(DEFAULTS.replace(scheme="neighbourhood"))).points == 0
    assert "The last few percent cost the most" in GUIDE
    survey = FAIRNESS.survey()
    low, middle, high = (survey.cost[survey.fairness >= goal].min() for goal in (0.87, 0.9, 0.93))
    assert high - middle > 2 * (middle - low)


def test_buying_trust():
    assert "A few hubs are no longer the ones to pay" in GUIDE
    few = TRUST.survey().query("scheme == 'hubs' and threshold <= 0.1")
    assert len(few) and few.fairness.max() < TRUST.goal
