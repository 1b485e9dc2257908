"""What docs/how-to/teaching.md says beyond the lessons."""

import re
from pathlib import Path

import pytest
from lecturing import CHALLENGES, LECTURES, TRIED, results, seen_and_mean

from ultimatum_abm.parameters import DEFAULTS
from ultimatum_abm.theory import trajectory

DOCS = Path(__file__).parents[2] / "docs"
GUIDE = (DOCS / "how-to/teaching.md").read_text(encoding="utf-8")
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
    assert "doubling the payment can lower the cost" in GUIDE
    assert COOPERATION.score(best.values | {"theta": best.parameters.theta / 2}).cost > best.cost


def test_no_investor():
    assert "Seed 1 ends with 68% LL, but the mean is about half" in GUIDE
    assert seen_and_mean(results(DEFAULTS, "LL", TRIED)) == pytest.approx([0.68, 0.5], abs=0.03)
    assert (
        "When well mixed, LL takes nearly all" in GUIDE and trajectory(DEFAULTS).LL.iloc[-1] > 0.9
    )


def test_no_investor_in_longer_runs_as_the_reproduction_says():
    def mean(rate, length):
        return results(DEFAULTS, "LL", range(1, 31), mutation_rate=rate, generations=length).mean()

    text = " ".join((DOCS / "explanation/reproduction.md").read_text(encoding="utf-8").split())
    first, later, last = (f"{mean(0.01, length):.0%}" for length in (500, 3000, 10_000))
    assert f"{first} at generation 500, {later} at 3,000 and {last} at 10,000" in text
    assert "still under 40%" in text and max(mean(rate, 10_000) for rate in (1e-4, 0.2)) < 0.4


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
    assert len(few) and few.fairness.max() < TRUST.reach
