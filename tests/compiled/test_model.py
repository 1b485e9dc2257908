"""The two engines test each other."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_runs import CHANGEABLE, RULES_BEYOND, RUNS, runs_beyond

from ultimatum_abm import CompiledModel, Investor, UltimatumModel
from ultimatum_abm.compiled.network import kernel as network_kernel
from ultimatum_abm.compiled.torus import draw_cache
from ultimatum_abm.compiled.torus import kernel as torus_kernel
from ultimatum_abm.game import own_game
from ultimatum_abm.network import Network


def assert_alike(agents, compiled):
    np.testing.assert_array_equal(agents.lattice, compiled.lattice)
    assert agents.datacollector.model_vars == compiled.datacollector.model_vars
    assert (agents.running, agents.result()) == (compiled.running, compiled.result())
    for one, other in zip(agents.last_round() or (), compiled.last_round() or (), strict=True):
        np.testing.assert_allclose(one, other, rtol=1e-12, atol=1e-12)
    if agents.generation:
        payments = (model.last_round().payments for model in (agents, compiled))
        np.testing.assert_allclose(*payments, atol=1e-9)


class Local(Investor):
    def payment(self, seen):
        alike = seen.neighbours[seen.strategy]
        return 0 if alike == seen.degree else abs(seen.score) / 7 + alike / seen.rank


class Watchful(Investor):
    def payment(self, seen):
        if not self.targets(seen.strategy):
            return 0.05 * (seen.degree > 4 and seen.generation % 3 == 0)
        if seen.neighbours[seen.strategy] < 2:
            return self.theta * (1 - seen.shares[seen.strategy])
        return 0.3 if seen.spent < 9 else 0


class Choosy(Investor):
    def is_rare(self, members, among):
        return members % 2 == 0


INVESTORS = st.sampled_from([Investor, Investor, Local, Watchful, Choosy])


@pytest.mark.filterwarnings("ignore:.*(has no effect|against the goal)")
@settings(max_examples=300)
@given(runs_beyond(), INVESTORS, st.fixed_dictionaries({}, optional=RULES_BEYOND))
def test_any_game_network_and_investor_in_every_generation(rules, investor, changes):
    rules |= {"investor_class": investor}
    models = UltimatumModel(**rules), CompiledModel(**rules)
    for generation in range(7):
        for model in models:
            if generation == 3:
                model.change(**changes, generations=30)
            model.step()
        assert_alike(*models)
    for model in models:
        model.run_model()
    assert_alike(*models)


@pytest.mark.parametrize("game", ["ultimatum", "trust", "a: 1 0 2 / b: 2 1 0 / c: 0 2 1"])
@pytest.mark.parametrize(
    "more",
    [
        {},
        {"noise": 0},
        {"noise": 0.104, "mutation_timing": "immediate", "self_play": "yes", "theta": 0.25},
        {"noise": 0.26},  # the widest lead that a bar holds
        {"noise": 1},
        {"theta": 9.95},  # the highest level, in the Ultimatum Game
        {"theta": 0.37},
        {"update": "deterministic"},
    ],
)
def test_runs_that_share_their_draws_are_as_alone(game, more, monkeypatch):
    rules = {"size": 60, "generations": 200, "game": game, "mutation_rate": 0.1, "rng": 5}
    rules |= {"scheme": "neighbourhood", "theta": 0.3, "budget": 5000} | more
    monkeypatch.setattr(draw_cache, "MAX_BYTES", 10**6)  # so the cached draws end before the run
    monkeypatch.setattr(draw_cache, "RUNS_BEFORE_RECORDING", 1)
    monkeypatch.setattr(draw_cache, "_cache", {})
    models = CompiledModel(**rules), CompiledModel(**rules)
    for model in models:
        model.run_model()
    assert_alike(*models)
    assert [len(draws) for _, draws in draw_cache._cache.values()] == [132]


@settings(max_examples=200)
@given(RUNS, st.fixed_dictionaries({}, optional=CHANGEABLE))
def test_same_lattice_in_every_generation_with_a_change_in_mid_run(rules, changes):
    models = UltimatumModel(**rules), CompiledModel(**rules)
    for generation in range(rules["generations"]):
        for model in models:
            if generation == 4:
                model.change(**changes)
            model.step()
        assert_alike(*models)


@settings(max_examples=100)
@given(RUNS)
def test_running_in_one_go(rules):
    models = UltimatumModel(**rules), CompiledModel(**rules)
    for model in models:
        model.run_model()
    assert_alike(*models)


@pytest.mark.parametrize("budget", [None, 3000])
def test_skipping_cycles_equals_computing_them(budget):
    cycling = 0
    for seed in range(40):
        rules = {"size": 24, "generations": 150 + seed, "update": "deterministic", "rng": seed}
        rules |= {"scheme": "neighbourhood", "target": "HH+HL", "threshold": 0.5}
        rules |= {"budget": budget, "theta": (0.7, 0.7, 0.3, 0.1)[seed % 4]}
        stepped, skipped = CompiledModel(**rules), CompiledModel(**rules)
        while stepped.running:
            stepped.step()
        skipped.run_model()
        assert_alike(stepped, skipped)
        cycling += stepped.history().HL[100:].nunique() > 1
    assert cycling


@pytest.mark.parametrize("size", [62, 130])  # a row of whole vectors; more than one stretch
def test_same_lattices_at_full_size(size):
    rules = {"size": size, "generations": 8, "scheme": "neighbourhood", "rng": 1}
    models = [e(**rules, mutation_timing="immediate") for e in (UltimatumModel, CompiledModel)]
    for model in models:
        model.run_model()
    assert_alike(*models)


def test_a_sweep_s_later_replicates_record_their_draws_at_once(monkeypatch):
    monkeypatch.setattr(draw_cache, "RUNS_BEFORE_RECORDING", 2)
    monkeypatch.setattr(draw_cache, "_cache", {})
    recorded = []
    for seed in (1, 1, 1, 2, 3, 4, 5):
        CompiledModel(size=5, generations=4, rng=seed).run_model()
        recorded.append(len([*draw_cache._cache.values()][-1][1]))
    assert recorded == [0, 0, 4, 4, 4, 4, 0]  # until the seed that was shared is forgotten


class PaysEveryone(Investor):
    def payment(self, seen):
        return 0.5


@pytest.mark.parametrize("investor", [Investor, PaysEveryone])
@pytest.mark.parametrize("strategy", ["HH", "HL", "LH", "LL"])
def test_counts_of_a_large_uniform_lattice_do_not_overflow(strategy, investor):
    rules = {"scheme": "population", "target": strategy, "threshold": 1, "theta": 0.5}
    rules = rules if investor is Investor else {"investor_class": investor}
    model = CompiledModel(size=300, start=strategy, mutation_rate=0, **rules)
    model.step()
    assert (model.shares[strategy], model.paid, model.cost) == (1, 90_000, 45_000)


def run_both(**rules):
    models = UltimatumModel(**rules), CompiledModel(**rules)
    for model in models:
        model.run_model()
    assert_alike(*models)


@pytest.mark.parametrize("theta", [2.2, 9.95, 10])
@pytest.mark.parametrize("network", ["lattice", "scale_free"])
def test_payments_at_the_top_of_a_byte_and_a_budget_that_runs_out(theta, network):
    rules = {"scheme": "neighbourhood", "target": "LH", "threshold": 0.5, "budget": 500 * theta}
    run_both(**rules, theta=theta, network=network, size=20, generations=25, noise=0.25, rng=3)


@pytest.mark.parametrize("least", [-3, 10**4])
def test_a_hub_whose_score_in_units_fits_32_bits_or_not(least):
    star = Network.from_links("star", 60, [(0, leaf) for leaf in range(1, 60)])
    game = own_game("ab", np.array([[0.001, 0], [0.003, 0.002]]) + least)
    rules = {"noise": 0.004, "theta": 0.001, "mutation_rate": 0.2, "scheme": "hubs"}
    run_both(**rules, game=game, network=star, generations=20, rng=1)


@pytest.mark.parametrize(
    "game", ["ultimatum", "a: 1 0 2 / b: 2 1 0 / c: 0 2 1", "a: 0 0 0 / b: 0 0 0 / c: 0 0 0"]
)
def test_the_first_of_the_best_on_a_complete_network_one_by_one(game):
    """In the last game, the two strategies that are paid tie, so the order decides."""
    rules = {"network": "complete", "schedule": "asynchronous", "update": "deterministic"}
    rules |= {"scheme": "population", "threshold": 1, "theta": 0.5, "mutation_rate": 0.3}
    target = "HH+HL" if game == "ultimatum" else "a+b"
    for seed in range(8):
        run_both(**rules, game=game, target=target, nodes=14, generations=12, rng=seed)


def test_the_last_round_after_the_built_in_investor_takes_over_and_pays_nobody():
    model = CompiledModel(network="scale_free", nodes=50, investor_class=Local, rng=1)
    model.step()
    model.investor = Investor(model)
    model.change(scheme="population", threshold=0)
    model.step()
    assert not model.last_round().payments.any()


def test_the_kernel_releases_the_gil():
    assert all(kernel.advance.targetoptions["nogil"] for kernel in (torus_kernel, network_kernel))
