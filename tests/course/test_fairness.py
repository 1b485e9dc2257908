import numpy as np
import pytest
from lecturing import (
    SEEDS,
    TRIED,
    Taught,
    around,
    finished,
    payoff,
    results,
    seen_and_mean,
    started,
    stepped,
)

from ultimatum_abm.course.syllabus import STOCK_SYLLABUS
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
    link = read_query(query)
    return STOCK_SYLLABUS.lecture_named(link.lecture).steps[link.step]


def test_released_links_show_the_same_lesson_and_run():
    for step, (title, scenarios) in enumerate(RELEASED.items(), 1):
        lesson = opened(f"tab=learn&step={step}")
        assert lesson.title == title
        assert [run[1:] for run in lesson.runs] == [(Parameters.read(s), 1) for s in scenarios]
    assert opened("tab=learn").title == "One game"
    assert opened("tab=learn&step=7").key == "fairness-challenge"


def test_one_game():
    it = Taught("one-game", "LL")
    (run,) = it.runs
    assert it.says("LL earns 0.7 and HL earns 0.3")
    assert (payoff(run, "LL", "HL"), payoff(run, "HL", "LL")) == (0.7, 0.3)
    assert it.says("both earn 0.25") and payoff(run, "HH", "LL") == payoff(run, "LL", "HH") == 0.25
    scores = stepped(run).last_round().scores
    assert scores[2, 1:3] == pytest.approx([0.7 + 1.5, 4 * 0.3])


def test_a_lone_invader():
    it = Taught("lone-invader", "It disappears")
    (run,) = it.runs
    model = stepped(run)
    scores = model.last_round().scores
    assert it.says("disappears after one generation") and model.LL == 1
    assert it.says("4 × 0.25 = 1.", "scores 1.75")
    assert (scores[4, 4], *around(scores)[:, 4, 4]) == (1, 1.75, 1.75, 1.75, 1.75)
    assert it.says("evolutionarily stable") and equilibria().strict["LL"]
    assert it.says("A lone HL disappears too") and stepped(run, start="invader HL in LL").LL == 1
    assert it.says("A lone LH survives, because it hurts its neighbours more than itself")
    assert list(finished(run, start="invader LH in LL", generations=510).counts) == [0, 0, 1, 80]
    assert payoff(run, "LL", "LH") < payoff(run, "LH", "LL") < payoff(run, "LL", "LL")


def test_safety_in_numbers():
    it = Taught("safety-in-numbers", "Only the large one")
    small, large = it.runs
    assert it.says("every HH scores 1.5, below the 1.75") and finished(small).HH == 0
    assert stepped(small).last_round().scores[6, 5:9].tolist() == [1.75, 1.5, 1.5, 1.75]
    played, scores, _ = stepped(large).last_round()
    assert it.says("an HH scores 1.75", "an inner HH, which scores 2")
    assert scores[6, 4:6].tolist() == [1.75, 2]
    lost = (played == HH) & (finished(large, generations=510).lattice != HH)
    assert it.says("Only two corner cells") and np.argwhere(lost).tolist() == [[4, 4], [4, 9]]
    assert it.says("an HH and an LL tie at 1.75", "For the top corners that is an LL")
    for y, x, above in ((4, 4, LL), (4, 9, LL), (9, 4, HH), (9, 9, HH)):
        assert set(around(scores)[:, y, x]) == {1.75} and played[y - 1, x] == above
        assert set(around(played)[:, y, x]) == {HH, LL}
    assert it.says("this block disappears too")
    left = results(large, "HH", update="fermi", mutation_rate=0, generations=500)
    assert left[0] == 0 and np.mean(left == 0) > 0.9


def test_whom_to_pay():
    it = Taught("whom-to-pay", "HH alone")
    hh, both = it.runs
    assert it.says("more than 90% fair offers on average, compared with less than 75%")
    later = [results(run, seeds=TRIED, generations=3000).mean() for run in it.runs]
    assert later[0] > 0.9 and later[1] < 0.75
    assert seen_and_mean(results(hh)).min() > 0.9 and seen_and_mean(results(both)).max() < 0.75
    assert it.says("On average it also costs less")
    assert all(seen_and_mean(results(hh, "cost")) < seen_and_mean(results(both, "cost")))
    assert it.says("LL stays common")
    assert all(seen_and_mean(results(both, "LL")) > 4 * seen_and_mean(results(hh, "LL")))
    history = finished(both).history()
    assert it.says("pays again in generations 8, 16 and 23")
    assert history.generation[history.paid > 0].tolist() == [1, 2, 8, 16, 23]
    assert it.says("it must pay yet again")
    assert finished(both, generations=3000).cost > 2 * history.cost.iloc[-1]


def test_no_investor():
    it = Taught("whom-to-pay", "HH alone")
    alone = it.runs[0].replace(scheme="none")
    fair, selfish = results(alone, seeds=TRIED), results(alone, "LL", TRIED)
    assert it.says("from under 25% to over 70%") and fair.min() < 0.25 and fair.max() > 0.7
    assert it.says("seed 1 ends with 68% LL, but the mean of these 20 seeds is 52%")
    assert seen_and_mean(selfish) == pytest.approx([0.68, 0.52], abs=0.005)
    assert it.says("By generation 3,000 it has over 80% on average")
    assert results(alone, "LL", TRIED, generations=3000).mean() > 0.8


def test_what_to_watch():
    it = Taught("what-to-watch", "Paying all costs 100 times as much")
    everyone, lonely = it.runs
    assert it.says("Both reach about 99%", "more than 100 times as much")
    assert min(results(everyone).min(), results(lonely).min()) >= 0.99
    assert min(results(run, seeds=TRIED).min() for run in it.runs) > 0.985
    for length in (500, 3000):
        costs = [results(run, "cost", generations=length) for run in it.runs]
        assert all(costs[0] > 100 * costs[1])
    assert it.says("at most one HH neighbour") and lonely.most_allies == 1
    assert it.says("Nearly all of that money goes to players inside fair regions")
    for seed in SEEDS[:2]:
        model, inside = started(everyone, seed), 0
        while model.running:
            model.step()
            played, _, paid = model.last_round()
            inside += np.sum(paid & around(played <= HL).all(axis=0))
        assert inside > 0.95 * model.history().paid.sum()
    assert it.says(
        "0.3 while HH are at most 30% of all players usually costs under 1,000",
        "one offer in twenty unfair",
    )
    modest = everyone.replace(threshold=0.3, theta=0.3)
    for longer in (modest, modest.replace(generations=3000)):
        assert np.mean(results(longer, "cost") < 1000) > 0.9 and results(longer).mean() < 0.95


def test_mutation_and_the_bill():
    it = Taught("mutation", "It keeps growing")
    assert it.says("first 100 generations", "pays in every generation", "stays under 80%")
    for seed in SEEDS:
        rare, frequent = (finished(run, seed, generations=1000).history() for run in it.runs)
        assert rare.cost[100] > 0.9 * rare.cost[500] > 0.85 * rare.cost[1000]
        assert rare.fairness[100:].min() > 0.9
        assert frequent.paid[1:].min() > 0 and frequent.fairness.max() < 0.8
    assert it.says("No payment could make it 100%")
    assert results(it.runs[1], seeds=SEEDS[:5], theta=1000, threshold=1).max() < 1 - 0.2 / 2
