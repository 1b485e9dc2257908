"""Generated networks, and the rules beyond the paper, against cases worked out on paper."""

import networkx as nx
import numpy as np
import pytest
from mesa.space import MultiGrid, NetworkGrid
from scipy import stats

from ultimatum_abm import CompiledModel, InputError, UltimatumModel
from ultimatum_abm.compiled.rules import below
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.simulation import randomness
from ultimatum_abm.simulation.networks import network_for
from ultimatum_abm.text.errors import Note

C, D = 0, 1
DILEMMA = {"game": "dilemma", "mutation_rate": 0, "seed": 1}


def generated(name, seed=1, **given):
    return network_for(Parameters.read({"network": name, **given}), seed)


def as_graph(network):
    graph = nx.empty_graph(network.players)
    graph.add_edges_from(network.pairs().tolist())
    return graph


def played(engine, **rules):
    model = engine(**DILEMMA | rules)
    model.step()
    return model


FIXED = {
    "small_world": "c1b1b5eb7ad5",
    "regular": "94a71aa93151",
    "scale_free": "aea767e46e67",
    "triangles": "19092b6e7bb6",
}


@pytest.mark.parametrize("name", FIXED)
def test_a_seed_keeps_its_network_for_good(name):
    assert generated(name, nodes=200).digest[:12] == FIXED[name]
    assert generated(name, 2, nodes=200) != generated(name, nodes=200)


@pytest.mark.parametrize(
    ("name", "nodes", "degree", "digest"),  # as release 2002819 made them
    [
        ("small_world", 200, 100, "f6a199c184df"),
        ("small_world", 200, 190, "e5503d531b8b"),
        ("regular", 200, 90, "28a31a28281e"),
        ("regular", 200, 150, "411d98035e8f"),
        ("regular", 3000, 40, "b4f653d88d9e"),
    ],
)
def test_a_seed_keeps_its_dense_network_too(name, nodes, degree, digest):
    assert generated(name, nodes=nodes, degree=degree, rewiring=0.5).digest[:12] == digest


def test_networks_with_no_randomness():
    pairs = [
        (generated("ring", nodes=11, degree=6), nx.circulant_graph(11, [1, 2, 3])),
        (generated("small_world", nodes=11, rewiring=0), nx.circulant_graph(11, [1, 2])),
        (generated("complete", nodes=7), nx.complete_graph(7)),
    ]
    assert all(nx.utils.graphs_equal(as_graph(ours), theirs) for ours, theirs in pairs)
    assert generated("moore", size=4).neighbours(0).tolist() == [15, 12, 13, 3, 1, 7, 4, 5]


@pytest.mark.parametrize(
    ("nodes", "degree"), [(1000, 3), (5, 2), (6, 5), (40, 19), (41, 30), (4, 1)]
)
def test_regular(nodes, degree):
    for seed in range(10):
        assert set(generated("regular", seed, nodes=nodes, degree=degree).degrees) == {degree}


def test_small_worlds_cluster_as_barrat_and_weigt_found():
    network = generated("small_world", nodes=4000, degree=6, rewiring=0.2)
    assert network.links == 12_000
    assert nx.transitivity(as_graph(network)) == pytest.approx(0.6 * 0.8**3, abs=0.02)
    assert generated("small_world", nodes=5, rewiring=1).links == 10


@pytest.mark.parametrize(("name", "clustering"), [("scale_free", 0), ("triangles", 0.739)])
def test_degrees_follow_the_power_law(name, clustering):
    network = generated(name, nodes=10_000)
    shares = np.bincount(network.degrees)[2:6] / 10_000
    assert shares == pytest.approx([12 / (k * (k + 1) * (k + 2)) for k in range(2, 6)], abs=0.012)
    assert network.links == 2 * 10_000 - 3
    assert nx.average_clustering(as_graph(network)) == pytest.approx(clustering, abs=0.01)


@pytest.mark.parametrize("options", [2, 3, 5, 7, 100])
def test_draws_are_even_and_independent_of_luck(options):
    dice = randomness.roll(1, 1, 0.5, np.full(100_000, options), 3)
    for one, other in [(dice.pick, np.array(dice.luck) < 0.5), (dice.mutant, dice.mutates)]:
        table = stats.contingency.crosstab(one, other).count
        assert (
            min(stats.chisquare(table.sum(1)).pvalue, stats.chi2_contingency(table).pvalue) > 1e-3
        )


def test_words_that_would_bias_a_draw_are_drawn_again():
    # Without that, a third of the numbers below 3 × 2**30 would have half of the chance.
    keys, key = randomness.cell_keys(30_000), np.array([7], np.uint64)
    drawn = randomness.below(3 * 2**30, keys, key)
    assert np.bincount(drawn % 3) == pytest.approx([10_000] * 3, abs=300)
    with np.errstate(over="ignore"):
        one_by_one = [below.py_func(3 * 2**30, cell, key[0]) for cell in keys[:100]]
    assert one_by_one == drawn[:100].tolist()


def test_three_strategies_start_and_mutate_evenly(engine):
    game = "rock: 0 -1 1 / paper: 1 0 -1 / scissors: -1 1 0"
    history = played(engine, game=game, size=60, mutation_rate=1).history()
    assert history[["rock", "paper", "scissors"]].to_numpy() == pytest.approx(1 / 3, abs=0.03)
    assert history.fairness.equals(history.rock)


STAR = nx.star_graph(3)  # hub 0; then one loner
STAR.add_node(4)


@pytest.mark.parametrize(
    ("rules", "scores"),
    [
        ({}, [1.5, 1, 1, 1.5, 0]),
        ({"self_play": "yes"}, [2.5, 2, 2, 1.5, 1]),
        ({"scores": "averaged"}, [0.5, 1, 1, 1.5, 0]),
        ({"scores": "averaged", "self_play": True}, [0.625, 1, 1, 0.75, 1]),
        ({"scores": "averaged", "scheme": "hubs", "threshold": 0.2}, [0.6, 1, 1, 1.5, 0]),
        ({"scheme": "hubs", "threshold": 0.79}, [1.6, 1, 1, 1.5, 0]),
        ({"scheme": "hubs", "threshold": 0.8}, [1.6, 1.1, 1.1, 1.5, 0]),
        ({"scheme": "neighbourhood", "threshold": 2 / 3}, [1.6, 1, 1, 1.5, 0]),
        ({"scheme": "neighbourhood", "threshold": 1}, [1.6, 1.1, 1.1, 1.5, 0]),
        ({"scheme": "population", "threshold": 0.8}, [1.6, 1.1, 1.1, 1.5, 0.1]),
    ],
)
def test_scores_and_payments_on_a_star(engine, rules, scores):
    model = played(engine, network=STAR, start=[C, C, C, D, C], sucker=-0.5, **rules)
    assert model.last_round().scores == pytest.approx(scores)
    assert model.lattice[4] == C


def test_the_trust_game(engine):
    assert engine(size=3, game="trust").stage_game.table["TK"] == {
        "TR": 2.25,
        "TK": 1.5,
        "NR": 0.75,
        "NK": 0,
    }
    assert engine(size=3, game="trust").stage_game.table["NR"] == {
        "TR": 1.25,
        "TK": 1.25,
        "NR": 0.5,
        "NK": 0.5,
    }


@pytest.mark.parametrize(("scores", "chance"), [("summed", 2.5 / 3), ("averaged", 1 / 1.5)])
def test_proportional_imitation(engine, scores, chance):
    # Paths C-D-C. Summed, D leads by 2.5, with a spread of 1.5 and two games; averaged, by 1.
    paths = nx.disjoint_union_all([nx.path_graph(3)] * 1000)
    rules = {"update": "proportional", "sucker": 0.5, "scores": scores}
    after = played(engine, network=paths, start=[C, D, C] * 1000, **rules).lattice.reshape(-1, 3)
    assert after[:, 1].all()
    assert after[:, ::2].mean() == pytest.approx(chance, abs=0.04)


def test_asynchronous_turns_are_drawn_with_replacement(engine):
    # C copies the D that it is paired with, unless it has no turn.
    pairs = nx.Graph([(2 * n, 2 * n + 1) for n in range(2000)])
    rules = {"network": pairs, "start": [C, D] * 2000, "update": "deterministic"}
    assert pytest.approx(0.5 / np.e, abs=0.02) == played(engine, **rules, schedule="asynchronous").C
    assert played(engine, **rules).C == 0


def test_a_payment_is_lost_with_a_change_of_strategy(engine):
    # The middle is paid 2 and copies c, who has 9. It then earns 1 from a, who holds its own 2 and
    # so would follow only if the middle kept its payment.
    rules = {"game": "a: 0 0 0 / b: 0 0 0 / c: 1 9 0", "network": nx.path_graph(3), "theta": 2}
    rules |= {"start": ["a", "b", "c"], "target": "a+b", "scheme": "population", "threshold": 1}
    rules |= {"schedule": "asynchronous", "update": "deterministic"}
    ends = {tuple(played(engine, **rules, seed=seed).lattice) for seed in range(60)}
    assert (0, 2, 2) in ends
    assert (2, 2, 2) not in ends


def test_the_kaleidoscope_keeps_its_symmetries():
    rules = {"network": "moore", "self_play": "yes", "update": "deterministic", "temptation": 1.85}
    model = CompiledModel(**DILEMMA, **rules, size=99, start="invader D in C")
    for generation in range(60):
        model.step()
        lattice = model.lattice
        assert (lattice == lattice.T).all()
        assert (lattice == lattice[::-1]).all()
        assert generation or lattice.sum() == 9


def test_players_sit_in_mesas_spaces_under_their_labels():
    assert isinstance(UltimatumModel(size=3, network="moore").grid, MultiGrid)
    model = played(UltimatumModel, network=nx.Graph([("b", "a"), ("b", "c")]), start="cluster")
    assert isinstance(model.grid, NetworkGrid)
    assert set(model.grid.get_neighbors("b")) == set(model.players[1].neighbours)
    frame = model.nodes_frame()
    assert (frame.label.tolist(), frame.degree.tolist()) == (["a", "b", "c"], [1, 2, 1])


def test_a_cluster_on_a_network_is_the_nearest_players(engine):
    model = engine(network="ring", nodes=20, degree=2, start="cluster HH in LL side 2 at 0")
    assert np.flatnonzero(model.lattice == 0).tolist() == [0, 1, 2, 19]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"network": "ring", "degree": 3}, "must be even"),
        ({"network": "regular", "nodes": 5, "degree": 3}, "even number of players"),
        ({"network": "scale_free", "nodes": 4}, "below the number of players"),
        ({"network": "ring", "nodes": 10**6, "degree": 100}, "past the limit of 20,000,000"),
        (
            {"network": "small_world", "nodes": 6000, "degree": 5998},
            "would take 10,796,400,000 tries",
        ),
        ({"network": "ring", "start": "invader at 1,2"}, "one player's number"),
        ({"network": "ring", "nodes": 9, "start": [0] * 8}, "8 players, but the network 9"),
        ({"start": [0] * 9}, "square array"),
        ({"game": "dilemma", "target": "HH"}, "one or more of C, D"),
        ({"game": "dilemma", "start": "LL"}, "such as 'D'"),
        ({"game": "cost: 1 2 / b: 3 4"}, "cannot be called cost"),
        ({"game": "a: 1 2 / b: 3"}, "as many rows and columns"),
        (
            {"game": "dilemma", "temptation": 10**6, "network": "complete", "nodes": 2000},
            "Scale the",
        ),
    ],
)
def test_mistakes_are_named(engine, given, message):
    with pytest.raises(InputError, match=message):
        engine(**given)


def test_what_has_no_effect_is_noted(engine):
    with pytest.warns(Note, match="degree has no effect when network is lattice"):
        model = engine(size=3, degree=6)
    with pytest.warns(Note, match="temptation has no effect when game is ultimatum"):
        model.temptation = 2
    with pytest.raises(InputError, match="game cannot change"):
        model.game = "dilemma"
