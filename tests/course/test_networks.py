import numpy as np
import pytest
from lecturing import SEEDS, TRIED, Taught, finished, payoff, results, seen_and_mean, started

C, D = range(2)


def reign(run, seed):
    """The largest hub starts as the one D: its scores until it turns, and the model at the end."""
    hub = int(started(run, seed).interaction_graph.degrees.argmax())
    model, scores = started(run, seed, start=f"invader D in C at {hub}"), []
    while model.running and model.lattice[hub] == D:
        model.step()
        scores.append(model.last_round().scores[hub])
    turned = model.lattice[hub] == C
    model.run_model()
    return scores, turned, model


def test_a_defector_at_the_hub():
    it = Taught("hub", "It turns cooperator")
    (run,) = it.runs
    first = started(run)
    degrees = first.interaction_graph.degrees
    assert it.says("most players have two or three") and np.mean(degrees <= 3) > 0.5
    assert it.says("except the largest hub")
    assert np.flatnonzero(first.lattice) == degrees.argmax()
    assert it.says("hub, player 1") and it.lesson.follow == degrees.argmax() == 1
    scores, turned, model = reign(run, SEEDS[0])
    assert it.says("36 × 1.2 = 43.2", "by far the highest") and degrees.max() == 36
    assert scores[0] == pytest.approx(43.2) and scores[0] > 2 * np.sort(degrees)[-2]
    assert it.says("falls by more than half") and scores[-1] < scores[0] / 2
    assert it.says("its neighbours copy it again") and turned and model.fairness == 1
    assert it.says("In generation 273") and len(scores) == 273
    reigns = [reign(run, seed) for seed in SEEDS]
    ended = [(scores, model) for scores, turned, model in reigns if turned]
    assert it.says("On most such networks") and len(ended) > 0.7 * len(reigns)
    assert np.mean([scores[-1] / scores[0] for scores, _ in ended]) < 0.5
    assert np.mean([model.fairness for _, model in ended]) > 0.9


def test_equals_or_hubs():
    it = Taught("hubs", "Among hubs")
    equals, hubs = it.runs
    models = [finished(hubs, seed) for seed in SEEDS]
    assert it.says("all have four neighbours") and set(
        started(equals).interaction_graph.degrees
    ) == {4}
    assert models[0].interaction_graph.degrees.mean() == pytest.approx(4, abs=0.01)
    assert it.says("about nine in ten", "under one in ten")
    assert seen_and_mean([m.fairness for m in models]) == pytest.approx(0.9, abs=0.07)
    assert seen_and_mean(results(equals)).max() < 0.1
    later = [results(run, seeds=TRIED, generations=4500).mean() for run in it.runs]
    assert later[0] < 0.1 and later[1] > 0.85
    assert it.says("The ten largest hubs nearly always end as C")
    largest = [m.lattice[np.argsort(m.interaction_graph.degrees)[-10:]] for m in models]
    assert seen_and_mean([np.mean(hubs == C) for hubs in largest]).min() > 0.9


def test_famous_or_rich():
    it = Taught("averaged", "No")
    summed, averaged = it.runs
    assert summed == Taught("hubs", "Among hubs").runs[1]
    assert it.says("under one in ten") and seen_and_mean(results(averaged)).max() < 0.1
    assert it.says("the links are the same")
    assert started(summed).interaction_graph == started(averaged).interaction_graph
    assert it.says("change strategy less than half as often")
    changes = []
    for run in it.runs:
        changes.append([])
        for seed in SEEDS[:10]:
            model = started(run, seed, generations=100)
            hubs, count = np.argsort(model.interaction_graph.degrees)[-10:], 0
            while model.running:
                before = model.lattice[hubs]
                model.step()
                count += np.sum(model.lattice[hubs] != before)
            changes[-1].append(count)
    assert all(2 * seen_and_mean(changes[0]) < seen_and_mean(changes[1]))


def test_whom_to_pay():
    it = Taught("pay-hubs", "A lot for the hubs")
    little, hubs = map(results, it.runs)
    assert it.says("over many seeds about 80% cooperate, compared with about half")
    assert (hubs.mean(), little.mean()) == pytest.approx((0.8, 0.5), abs=0.07)
    assert hubs[0] > 0.8 and little[0] < 0.5
    assert it.says("Both spend nearly all")
    assert all(seen_and_mean(results(run, "cost")).min() > 0.9 * run.budget for run in it.runs)
    assert it.says("On some seeds the other investor wins") and 0 < np.mean(little > hubs) < 0.25
    assert it.says("by generation 600 most of them are above 90% too, but some have lost nearly")
    little, hubs = (results(run, seeds=TRIED, generations=600) for run in it.runs)
    assert np.mean(little > 0.9) > 0.5 and little.min() < 0.05 and hubs.min() > 0.9
    assert it.says("A payment of 1 is a small part of a hub's score, but 20 can double that score")
    models = [finished(it.runs[0], seed, generations=1, scheme="none") for seed in SEEDS]
    scores = [
        m.last_round().scores[np.argsort(m.interaction_graph.degrees)[-10:]].mean() for m in models
    ]
    assert all(5 < score < 20 for score in seen_and_mean(scores))


def test_trust():
    it = Taught("trust", "No: TR usually stays a minority, or dies out")
    (run,) = it.runs
    trust = results(run)
    assert it.says("With seed 1, TR dies out") and finished(run).fairness == 0
    assert it.says("averages under a third") and trust.mean() < 1 / 3 and np.mean(trust < 0.5) > 0.7
    assert results(run, seeds=TRIED, generations=600).mean() < 1 / 3
    assert it.says("TK earns 1.5 from TK, which is what TR earns from TR. It earns 2.25 from TR")
    assert payoff(run, "TK", "TK") == payoff(run, "TR", "TR") == 1.5
    assert payoff(run, "TK", "TR") == 2.25
    assert it.says("but a TK hub does not")
    for seed in SEEDS[:10]:
        hub = int(started(run, seed).interaction_graph.degrees.argmax())
        assert finished(run, seed, start=f"invader TK in TR at {hub}").lattice[hub] == 1


def test_paying_for_trust():
    it = Taught("pay-for-trust", "For returning")
    trusting, returning = it.runs
    assert it.says("On a lattice TR dies out too") and results(trusting, scheme="none").max() == 0
    assert it.says("At generation 100, more than 80% are TR")
    assert results(returning, seeds=TRIED).min() > 0.8 and finished(returning).fairness > 0.8
    assert it.says("TK comes back, and TR is near 55% at generation 600", "TR stays at 100%")
    later = [finished(returning, seed, generations=600) for seed in TRIED]
    assert pytest.approx((0.55, 0.45), abs=0.03) == (later[0].TR, later[0].TK)
    assert 5 < sum(model.TR == 1 for model in later) < 15
    assert min(model.TR for model in later) > 0.4  # so the answer holds
    assert it.says("(1.5 instead of 1.25)")
    assert (payoff(returning, "TR", "TR"), payoff(returning, "NR", "TR")) == (1.5, 1.25)
    assert it.says("never earns less than TR")
    assert all(payoff(trusting, "TK", s) >= payoff(trusting, "TR", s) for s in trusting.strategies)
    assert it.says("everyone trusts, but nobody returns")
    assert seen_and_mean(results(trusting, "TK")).min() > 0.9 and results(trusting).max() == 0
