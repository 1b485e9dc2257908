from itertools import product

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

from ultimatum_abm.theory import trajectory

C, D = range(2)


def symmetric(lattice):
    return (lattice == lattice.T).all() and (lattice == lattice[::-1]).all()


def test_the_dilemma():
    it = Taught("dilemma", "The D")
    (run,) = it.runs
    scores = stepped(run).last_round().scores
    assert it.says("4 × 1.3 = 5.2. A C beside it scores 2.9, and any other C scores 4.")
    assert (scores[2, 2], *around(scores)[:, 2, 2]) == pytest.approx([5.2, 2.9, 2.9, 2.9, 2.9])
    assert np.sum(scores == 4) == 20
    assert it.says("D earns more than C, whatever the other player does")
    assert all(payoff(run, "D", other) > payoff(run, "C", other) for other in "CD")
    assert it.says("two D players get 0 each, while two C players get 1 each")
    assert (payoff(run, "D", "D"), payoff(run, "C", "C")) == (0, 1)


def test_clusters():
    it = Taught("clusters", "Only the block of four")
    alone, block = map(stepped, it.runs)
    assert it.says("scores −0.4 and disappears at once")
    assert (alone.last_round().scores[7, 7], alone.fairness) == (pytest.approx(-0.4), 0)
    assert it.says("scores 1.8", "scores 1.3")
    assert block.last_round().scores[6, 5:9] == pytest.approx([1.3, 1.8, 1.8, 1.3])
    block.run_model()
    assert it.says("after 12 generations everyone")
    assert (block.generation, block.fairness) == (12, 1)


def test_what_space_is_for():
    it = Taught("space", "Only on the lattice")
    mixed, lattice = it.runs
    assert it.says("144 players") and mixed.players == lattice.players == 144
    assert it.says("about 70% go on cooperating")
    for length in (20, 520):
        shares = results(lattice, generations=length)
        assert seen_and_mean(shares) == pytest.approx(0.7, abs=0.03) and shares.min() > 0.5
    assert it.says("disappears in one generation")
    assert all(stepped(mixed, seed).fairness == 0 for seed in SEEDS)
    assert it.says("a C has more C neighbours than a D has")
    for seed in SEEDS:
        cooperates = finished(lattice, seed).lattice == C
        allies = around(cooperates).sum(axis=0)
        assert allies[cooperates].mean() > allies[~cooperates].mean()


def test_the_kaleidoscope():
    it = Taught("kaleidoscope", "A pattern that keeps changing")
    (run,) = it.runs
    model, patterns = started(run), set()
    while model.running:
        model.step()
        patterns.add(model.lattice.tobytes())
        assert symmetric(model.lattice)
    assert it.says("new in each of these 220 generations", "every symmetry")
    assert len(patterns) == 220
    assert it.says("No rule is random") and (finished(run, 2).lattice == model.lattice).all()
    assert it.says("From generation 100 on, about a third", "however long you go on")
    assert finished(run, generations=2000).history().fairness[1000:].mean() == pytest.approx(
        1 / 3, abs=0.04
    )
    assert model.history().fairness[100:].mean() == pytest.approx(1 / 3, abs=0.04)
    assert it.says("A random start with 90% C gives the same third, with no symmetry")
    for seed in SEEDS[:5]:
        other = finished(run, seed, start="C=0.9 D=0.1")
        assert other.history().fairness[100:].mean() == pytest.approx(1 / 3, abs=0.04)
        assert not symmetric(other.lattice)


def test_taking_turns():
    it = Taught("taking-turns", "Cooperation dies out")
    together, in_turns = it.runs
    assert finished(together).fairness > 0.25
    assert it.says("The symmetry is lost at once")
    assert not any(symmetric(finished(in_turns, seed, generations=2).lattice) for seed in SEEDS)
    assert it.says("under 1% cooperate by the end")
    assert results(in_turns, seeds=SEEDS[:6]).max() < 0.01
    assert it.says("to 1.65, choose the start with 90% C")
    assert it.says("About 70% go on cooperating in both runs")
    for run, length in product(it.runs, (220, 720)):
        milder = run.replace(temptation=1.65, start="C=0.9 D=0.1", generations=length)
        assert results(milder, seeds=SEEDS[:3]) == pytest.approx(0.7, abs=0.03)
    assert it.says("at 1.65 a single defector hardly spreads")
    assert all(finished(run, temptation=1.65).fairness > 0.95 for run in it.runs)


def test_snowdrift():
    it = Taught("snowdrift", "Fewer than 40%")
    (run,) = it.runs
    assert it.says("You earn more by doing the opposite")
    assert payoff(run, "C", "D") > payoff(run, "D", "D")
    assert payoff(run, "D", "C") > payoff(run, "C", "C")
    assert it.says("40% would cooperate")
    assert trajectory(run).fairness.iloc[-1] == pytest.approx(0.4, abs=0.005)
    assert results(run, seeds=SEEDS[:3], network="regular", nodes=1000, degree=100).mean() > 0.35
    assert it.says("about 20%") and results(run) == pytest.approx(0.2, abs=0.04)
    assert results(run, seeds=TRIED, generations=2700) == pytest.approx(0.2, abs=0.04)
    assert it.says("digging alone pays 0.4", "the 0 for", "waiting pays 1.6, and helping pays 1.")
    assert run.stage_game.payoffs == ((1, 0.4), (1.6, 0))
    assert it.says("copying makes neighbours alike")
    for seed in SEEDS:
        cooperates = finished(run, seed).lattice == C
        assert around(cooperates).mean(axis=0)[cooperates].mean() > 1.5 * cooperates.mean()
    mild = run.replace(temptation=1.2, sucker=0.8)
    assert it.says("T = 1.2 and S = 0.8 nearly all cooperate, compared with 80%")
    assert min(seen_and_mean(results(mild, generations=n)).min() for n in (200, 700)) > 0.97
    assert trajectory(mild).fairness.iloc[-1] == pytest.approx(0.8, abs=0.005)
