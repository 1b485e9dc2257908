"""How near the optimiser comes to the best of a full grid, over many seeds."""

import math
from statistics import fmean
from typing import Any

import networkx as nx

from ultimatum_abm import optimise, sweep
from ultimatum_abm.engines import rules_for
from ultimatum_abm.experiments.optimising.space import read_space

from .output import row, table

SEEDS = range(20)
GRID_SEED = 2**32  # so the full grid shares no run with a search
TOLERANCE = 1.25
_KARATE = {"network": nx.Graph(list(nx.karate_club_graph().edges)), "generations": 100}
_NO_MUTATION = {"game": "dilemma", "mutation_rate": 0, "generations": 100}
# By name: the parameters, the floors, and the replicates of the full grid.
SETTINGS: dict[str, tuple[dict[str, Any], list[float], int]] = {
    "hawks and doves, karate club": (
        _KARATE | {"game": "Hawk: -1 4 / Dove: 0 2", "goal": "Dove"},
        [0.8, 0.95],
        480,
    ),
    "dilemma, μ = 0, scale-free, 50 players": (
        _NO_MUTATION | {"temptation": 1.9, "network": "scale_free", "nodes": 50},
        [0.9],
        480,
    ),
    "stag hunt, μ = 0, ring of 30": (
        _NO_MUTATION | {"temptation": 0.9, "sucker": -1, "network": "ring", "nodes": 30},
        [0.9],
        480,
    ),
    "Ultimatum Game, μ = 0.0001, 10 × 10": (
        {"size": 10, "generations": 200, "mutation_rate": 1e-4},
        [0.9],
        480,
    ),
    "Ultimatum Game, deterministic, 20 × 20": ({"size": 20, "update": "deterministic"}, [0.9], 480),
    "the paper's model": ({}, [0.9, 0.99], 240),
}


def main() -> None:
    columns = "cheapest safe", "within 25%", "highest cost", "surely under the floor", "runs"
    table(f"Searches with {len(SEEDS)} seeds, against a full grid", "setting", "floor", *columns)
    for name, (given, floors, replicates) in SETTINGS.items():
        investors = read_space(given, rules_for()).scenarios
        plan = {"grid": [investor.departures() for investor in investors]}
        grid = sweep(plan, replicates=replicates, seed=GRID_SEED, progress=False).summary
        for floor in floors:
            safe = grid.cost[grid.fairness - 2 * grid.fairness_se >= floor].min()
            under = grid.fairness + 2 * grid.fairness_se < floor
            searches = [optimise(floor, seed=seed, progress=False, **given) for seed in SEEDS]
            winners = [investors.index(s.winner.parameters) for s in searches if s.winner]
            costs = [*grid.cost[winners], *[math.inf] * (len(SEEDS) - len(winners))]
            within = sum(cost <= TOLERANCE * safe for cost in costs)
            work = fmean((s.search_runs + s.fresh_runs) / s.grid_runs for s in searches)
            figures = f"{safe:,.0f}", within, f"{max(costs):,.0f}", under[winners].sum()
            row(name, floor, *figures, f"{work:.0%}")
