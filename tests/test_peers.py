"""Against EGTtools, which simulates Fermi updating on graphs with code of its own."""

import networkx as nx
import numpy as np
import pytest

from ultimatum_abm import CompiledModel, theory

egttools = pytest.importorskip("egttools", reason="install it with `uv sync --group peers`")
structure = pytest.importorskip("egttools.numerical.structure")

CLUB = nx.karate_club_graph()
NOISE, MUTATION_RATE = 0.5, 0.2
GENERATIONS, SETTLING, BATCHES = 12_000, 200, 20


def ours(game, scores="summed"):
    model = CompiledModel(
        **game,
        network=nx.Graph(list(CLUB.edges)),
        schedule="asynchronous",
        scores=scores,
        noise=NOISE,
        mutation_rate=MUTATION_RATE,
        generations=GENERATIONS + SETTLING,
        seed=1,
    )
    model.run_model()
    return model.history()[list(model.stage_game.strategies)].to_numpy()[-GENERATIONS:]


def theirs(game):
    matrix = theory.payoff_matrix(**game).to_numpy()
    kinds = len(matrix)

    class Summed(egttools.games.AbstractSpatialGame):
        def calculate_fitness(self, strategy, neighbours):
            return float(matrix[strategy] @ neighbours)

        def nb_strategies(self):
            return kinds

    # Their mutants always change strategy. Ours may draw their own, which only idles a turn.
    idle = MUTATION_RATE / kinds
    rate = (MUTATION_RATE - idle) / (1 - idle)
    egttools.Random.init_with_seed(1)
    rules, neighbours = Summed(), nx.to_dict_of_lists(CLUB)
    club = structure.Network(kinds, 1 / NOISE, rate, neighbours, rules, 10**5)
    club.initialize()
    counts = []
    for _ in range(GENERATIONS + SETTLING):
        for _ in CLUB:
            club.update_population()
        counts.append(np.bincount(club.population_strategies(), minlength=kinds))
    return np.array(counts[-GENERATIONS:]) / len(CLUB)


def mean_and_error(shares):
    """From the means of long batches, which are nearly independent."""
    means = shares.reshape(BATCHES, -1, shares.shape[1]).mean(axis=1)
    return means.mean(axis=0), means.std(axis=0, ddof=1) / BATCHES**0.5


@pytest.mark.parametrize(
    "game",
    [{"game": "dilemma", "temptation": 1.8, "sucker": -0.5}, {"game": "trust"}],
    ids=["dilemma", "trust"],
)
def test_long_run_shares_on_the_karate_club_agree(game):
    (mine, my_error), (other, other_error) = map(mean_and_error, (ours(game), theirs(game)))
    tolerance = 5 * np.hypot(my_error, other_error)
    assert (abs(mine - other) < tolerance).all()
    wrong = ours(game, scores="averaged").mean(axis=0)
    assert (abs(wrong - other) > tolerance).any()  # so the comparison can tell rules apart
