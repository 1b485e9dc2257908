import numpy as np
import pytest
from lecturing import (
    SEEDS,
    Taught,
    around,
    finished,
    payoff,
    results,
    seen_and_mean,
    started,
    stepped,
)

from ultimatum_abm.dashboard.state.course import Course
from ultimatum_abm.dashboard.state.links import read_query
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.theory import equilibria

HH, HL, LH, LL = range(4)

_STILL = {"update": "deterministic", "generations": 10}
_POPULATION = {"scheme": "population", "threshold": 0.6, "theta": 0.3}
RELEASED = {
    "One game": [_STILL | {"size": 5, "start": "invader HL in LL"}],
    "A lone invader": [_STILL | {"size": 9, "start": "invader HH in LL"}],
    "Safety in numbers": [
        _STILL | {"size": 14, "start": f"cluster HH in LL side {side}"} for side in (2, 6)
    ],
    "Whom to pay": [_POPULATION, _POPULATION | {"target": "HH+HL"}],
    "What to watch": [{"scheme": "population", "threshold": 1}, {"scheme": "neighbourhood"}],
    "Mutation and the bill": [
        {"scheme": "neighbourhood", "theta": 0.2, "mutation_rate": rate} for rate in (1e-4, 0.2)
    ],
}


def opened(query):
    link, course = read_query(query), Course()
    course.go_to(link.step, link.lecture)
    return course


def test_released_links_show_the_same_lesson_and_run():
    for step, (title, scenarios) in enumerate(RELEASED.items(), 1):
        course = opened(f"tab=learn&step={step}")
        assert (course.current.title, course.playback.seed) == (title, 1)
        assert course.playback.settings == [Parameters.read(given) for given in scenarios]
    assert opened("tab=learn").current.title == "One game"
    assert opened("tab=learn&step=7").current.key == "fairness-challenge"


def test_one_game():
    it = Taught("one-game", "LL")
    (run,) = it.runs
    assert it.says("LL earns 0.7 and HL 0.3")
    assert (payoff(run, "LL", "HL"), payoff(run, "HL", "LL")) == (0.7, 0.3)
    assert it.says("both earn 0.25") and payoff(run, "HH", "LL") == payoff(run, "LL", "HH") == 0.25
    scores = stepped(run).last_round().scores
    assert scores[2, 1:3] == pytest.approx([0.7 + 1.5, 4 * 0.3])


def test_a_lone_invader():
    it = Taught("lone-invader", "It disappears")
    (run,) = it.runs
    model = stepped(run)
    scores = model.last_round().scores
    assert it.says("gone after one generation") and model.LL == 1
    assert it.says("4 × 0.25 = 1.", "scores 1.75")
    assert (scores[4, 4], *around(scores)[:, 4, 4]) == (1, 1.75, 1.75, 1.75, 1.75)
    assert it.says("evolutionarily stable") and equilibria().strict["LL"]
    assert it.says("HL goes too") and stepped(run, start="invader HL in LL").LL == 1
    assert it.says("LH hangs on, by hurting its neighbours more than itself")
    assert list(finished(run, start="invader LH in LL").counts) == [0, 0, 1, 80]
    assert payoff(run, "LL", "LH") < payoff(run, "LH", "LL") < payoff(run, "LL", "LL")


def test_safety_in_numbers():
    it = Taught("safety-in-numbers", "Only the large one")
    small, large = it.runs
    assert it.says("every HH scores 1.5, below the 1.75") and finished(small).HH == 0
    assert stepped(small).last_round().scores[6, 5:9].tolist() == [1.75, 1.5, 1.5, 1.75]
    played, scores, _ = stepped(large).last_round()
    assert it.says("an HH scores 1.75", "inside with 2") and scores[6, 4:6].tolist() == [1.75, 2]
    lost = (played == HH) & (finished(large).lattice != HH)
    assert it.says("only two corner cells") and np.argwhere(lost).tolist() == [[4, 4], [4, 9]]
    assert it.says("an HH and an LL tie at 1.75", "For the top corners that is an LL")
    for y, x, above in ((4, 4, LL), (4, 9, LL), (9, 4, HH), (9, 9, HH)):
        assert set(around(scores)[:, y, x]) == {1.75} and played[y - 1, x] == above
        assert set(around(played)[:, y, x]) == {HH, LL}
    assert it.says("this block wears away too")
    left = results(large, "HH", update="fermi", mutation_rate=0, generations=500)
    assert left[0] == 0 and np.mean(left == 0) > 0.9


def test_whom_to_pay():
    it = Taught("whom-to-pay", "HH alone")
    hh, both = it.runs
    assert it.says("more than 90% fair offers, against less than 75%")
    assert seen_and_mean(results(hh)).min() > 0.9 and seen_and_mean(results(both)).max() < 0.75
    assert it.says("on average it costs less")
    assert all(seen_and_mean(results(hh, "cost")) < seen_and_mean(results(both, "cost")))
    assert it.says("LL keeps its hold")
    assert all(seen_and_mean(results(both, "LL")) > 4 * seen_and_mean(results(hh, "LL")))
    history = finished(both).history()
    assert it.says("three more times, last in generation 23", "never pays again")
    assert history.generation[history.paid > 0].tolist() == [1, 2, 8, 16, 23]
    assert it.says("between 60% and 75%") and history.fairness[23:].between(0.6, 0.75).all()


def test_what_to_watch():
    it = Taught("what-to-watch", "Paying all costs 100 times as much")
    everyone, lonely = it.runs
    assert it.says("Both reach 99%", "more than 100 times as much")
    assert min(results(everyone).min(), results(lonely).min()) >= 0.99
    assert all(results(everyone, "cost") > 100 * results(lonely, "cost"))
    assert it.says("at most one HH beside it") and lonely.most_allies == 1
    assert it.says("Nearly all of that money goes to players inside fair regions")
    for seed in SEEDS[:2]:
        model, inside = started(everyone, seed), 0
        while model.running:
            model.step()
            played, _, paid = model.last_round()
            inside += np.sum(paid & around(played <= HL).all(axis=0))
        assert inside > 0.95 * model.history().paid.sum()
    assert it.says("30% with a payment of 0.3 costs under 1,000", "one offer in twenty unfair")
    modest = everyone.replace(threshold=0.3, theta=0.3)
    assert results(modest, "cost").max() < 1000 and results(modest).mean() < 0.95


def test_mutation_and_the_bill():
    it = Taught("mutation", "It keeps growing")
    assert it.says("first 100 generations", "pays in every generation", "stays under 80%")
    for seed in SEEDS:
        rare, frequent = (finished(run, seed).history() for run in it.runs)
        assert rare.cost[100] > 0.9 * rare.cost[500] and rare.fairness[100:].min() > 0.9
        assert frequent.paid[1:].min() > 0 and frequent.fairness.max() < 0.8
    assert it.says("No payment could make it 100%")
    assert results(it.runs[1], seeds=SEEDS[:5], theta=1000, threshold=1).max() < 1 - 0.2 / 2
