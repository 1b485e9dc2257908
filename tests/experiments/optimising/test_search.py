import json
import random

import networkx as nx
import pytest
from scipy import stats

from ultimatum_abm import InputError, WholeRun, optimise, sweep
from ultimatum_abm.experiments.optimising import search
from ultimatum_abm.simulation.randomness import replicate_seeds

SMALL = {"size": 30, "generations": 100, "scheme": "neighbourhood"}
ONE_LINE = {"scheme": "population", "target": "HH", "threshold": 0.5, "workers": 1}
ONE_LINE_FLAGS = [word for name, value in ONE_LINE.items() for word in (f"--{name}", value)]
FIRST, FRESH = set(replicate_seeds(0, 30).tolist()), set(search._all_fresh_seeds(30, 0))
POSITIONS = {seed: position for position, seed in enumerate(replicate_seeds(0, 7680).tolist())}


def jitter(seed):
    """Noise whose mean is nothing, over any even number of consecutive replicates."""
    return 0.05 if POSITIONS[seed] % 2 else -0.05


@pytest.fixture(scope="module")
def full_grid():
    grid = {"target": ["HH", "HH+HL", "HH+LH"], "threshold": "0.25 to 1 by 0.25"}
    return sweep(SMALL | grid | {"theta": "0.1 to 2 by 0.1"}, workers=1).summary


@pytest.mark.parametrize("floor", [0.75, 0.9, 0.99])
def test_it_finds_the_full_grids_optimum_with_a_fifth_of_the_runs(full_grid, floor):
    found = optimise(floor, workers=1, **SMALL)
    first_choice = [*found.rejected, found.winner][0]
    assert first_choice.search_cost == full_grid[full_grid.fairness >= floor].cost.min()
    assert found.search_runs + found.fresh_runs <= len(full_grid) * 30 / 5


def test_the_winner_is_measured_on_fresh_seeds():
    winner = optimise(0.9, target="HH", **SMALL).winner
    seeds = search._fresh_seeds(30, 0)
    assert not set(seeds) & set(sweep({"size": 3}).runs.seed)
    runs = [WholeRun(seed=seed, **winner.parameters.as_dict()) for seed in seeds]
    for run in runs:
        run.step()
    interval = stats.ttest_1samp([run.cost for run in runs], 0).confidence_interval()
    assert winner.cost[1:] == pytest.approx(tuple(interval))
    assert winner.share_met == sum(run.fairness >= 0.9 for run in runs) / len(runs)


@pytest.fixture
def landscape(monkeypatch):
    """Replace the model by fairness(parameters, seed), at a cost of θ."""

    def use(fairness):
        def made_up(jobs):
            paying = [job for job in jobs if job.scenario.scheme != "none"]
            return [(job.key, job.replicate, 0.5, 0) for job in jobs if job not in paying] + [
                (job.key, job.replicate, fairness(job.scenario, job.seed), job.scenario.theta)
                for job in paying
            ]

        monkeypatch.setattr(search, "run_chunk", made_up)

    return use


def test_a_lucky_winner_is_named_and_passed_over(ultimatum, landscape):
    landscape(lambda given, seed: 0.95 if given.theta > 0.1 or seed not in FRESH else 0.5)
    _, out, _ = ultimatum("optimise", "--min-fairness", "90%", *ONE_LINE_FLAGS)
    assert "Not confirmed: population, HH, threshold 0.5, θ 0.1 had 95.00%" in out
    assert "It was lucky." in out
    assert "Cheapest for 90% fairness: population, HH, threshold 0.5, θ 0.2" in out


def test_an_investor_that_the_first_seeds_wrong_gets_more(landscape):
    def fairness(given, seed):
        return 0.99 if given.theta > 0.1 else (0.895 if seed in FIRST else 0.92) + jitter(seed)

    landscape(fairness)
    assert optimise(0.9, **ONE_LINE).winner.parameters.theta == 0.1


def test_the_papers_cheap_investor_for_90_percent_is_not_lost_to_bad_seeds():
    found = optimise(0.9, scheme="population", target="HH", threshold=0.3, theta=[0.3, 0.4])
    first = sweep(found.winner.parameters.departures(), progress=False).summary
    assert found.winner.parameters.theta == 0.3
    assert first.fairness.item() < 0.9 <= found.winner.fairness.mean


def test_a_cheaper_investor_that_stays_in_doubt_is_reported(ultimatum, landscape):
    landscape(lambda given, seed: 0.99 if given.theta > 0.1 else 0.899 + jitter(seed))
    found = optimise(0.9, **ONE_LINE)
    (call,) = found.close_calls
    assert (found.winner.parameters.theta, call.parameters.theta, call.runs) == (0.2, 0.1, 3840)
    assert "Best found for 90% fairness" in str(found)
    assert "Established: 1 cheaper investor fell short of 90%" in str(found)  # no investor
    assert "Not established: 1 cheaper investor may reach 90%" in str(found)
    printed = ultimatum("optimise", "--min-fairness", 0.9, "--json", *ONE_LINE_FLAGS)[1]
    assert json.loads(printed)["close_calls"][0]["fairness"] == call.fairness._asdict()


@pytest.mark.parametrize("seed", range(8))
def test_runs_that_end_at_all_or_nothing_do_not_dismiss_a_good_investor(landscape, seed):
    def fairness(given, seed):
        probability = 0.88 if given.theta >= 1 else 0.7 if given.theta >= 0.5 else 0.2
        return float(random.Random(seed).random() < (1 if given.theta > 1.5 else probability))

    landscape(fairness)
    found = optimise(0.8, seed=seed, **ONE_LINE)
    assert (found.winner.parameters.theta, found.winner.established) == (1, True)
    assert found.ruled_out + len(found.close_calls) == 10


def test_a_mean_just_over_the_floor_is_not_called_established(landscape):
    landscape(lambda given, seed: 0.9002 + jitter(seed))
    found = optimise(0.9, theta=[1, 2], **ONE_LINE)
    assert (found.winner.confirmed, found.winner.established) == (True, False)
    assert "Not established: that its mean reaches 90%" in str(found)
    assert "Cheapest" not in str(found)


def test_a_spread_that_only_fresh_seeds_show_is_settled(landscape):
    unlucky = set(search._fresh_seeds(30, 0)[:4])
    landscape(lambda given, seed: 0.0 if seed in unlucky else 0.98)
    winner = optimise(0.9, **ONE_LINE).winner
    assert (winner.parameters.theta, winner.established, winner.runs) == (0.1, True, 120)


def test_a_few_unlucky_fresh_seeds_do_not_reject_a_good_investor(landscape):
    unlucky = set(search._fresh_seeds(30, 0)[:6])
    landscape(lambda given, seed: 0.0 if seed in unlucky else 0.98)
    found = optimise(0.9, **ONE_LINE)
    assert (found.winner.parameters.theta, found.rejected) == (0.1, ())


def test_a_pass_that_fresh_seeds_leave_in_doubt_gives_way_to_a_sure_one(landscape):
    def fairness(given, seed):
        return 0.99 if given.theta > 0.1 or seed not in FRESH else 0.9001 + 1.9 * jitter(seed)

    landscape(fairness)
    found = optimise(0.9, **ONE_LINE)
    assert (found.winner.parameters.theta, found.winner.established) == (0.2, True)
    assert [call.parameters.theta for call in found.close_calls] == [0.1]


def test_a_floor_of_everyone_needs_every_run(landscape):
    landscape(lambda given, seed: 1.0 if given.theta > 0.25 or POSITIONS[seed] % 9 < 8 else 0.99)
    found = optimise(1, **ONE_LINE)
    assert (found.winner.parameters.theta, found.ruled_out, found.close_calls) == (0.3, 3, ())
    assert (found.winner.established, "100.00% (in every run)" in str(found)) == (False, True)


@pytest.mark.parametrize("seed", [1, 8])
def test_doves_in_the_karate_club(seed):
    # In a full grid of 600 replicates, hubs at 0.2 with θ 10 gives 82.6% ± 0.5 for 4,354.
    club = {"network": nx.karate_club_graph(), "game": "Hawk: -1 4 / Dove: 0 2", "goal": "Dove"}
    with pytest.warns(UserWarning, match="weights"):
        found = optimise(0.8, generations=100, seed=seed, workers=1, **club)
    assert (found.winner.established, found.winner.cost.mean < 4354) == (True, True)


def test_many_narrow_misses_do_not_hide_a_safe_investor(landscape):
    def fairness(given, seed):
        return 0.99 if given.theta > 1.5 else (0.89 if seed in FRESH else 0.901) + jitter(seed)

    landscape(fairness)
    assert optimise(0.9, **ONE_LINE).winner.parameters.theta == 1.6


@pytest.mark.parametrize("edge", [0.013, 0.07, 0.34, 1.26])
def test_refining_finds_an_edge_between_or_below_the_grids_points(landscape, edge):
    landscape(lambda given, seed: 1.0 if given.theta >= edge else 0.5)
    assert edge <= optimise(0.9, refine=True, **ONE_LINE).winner.parameters.theta <= 1.05 * edge


def test_refining_moves_along_two_parameters(landscape):
    landscape(lambda given, seed: float(given.theta >= 0.2 + abs(given.threshold - 0.35)))
    lists = {"threshold": [0.2, 0.5], "theta": [0.1, 0.4, 0.8]}
    assert optimise(0.9, refine=True, **ONE_LINE | lists).winner.parameters.theta < 0.3


def test_a_winner_on_the_grids_edge_points_to_refining(landscape):
    landscape(lambda given, seed: 1.0)
    assert "--refine looks below" in str(optimise(0.9, **ONE_LINE))
    with pytest.raises(InputError, match="no number to refine"):
        optimise(0.9, refine=True, theta=1, **ONE_LINE)


def test_another_game_on_hubs_speaks_its_own_words():
    rules = {"game": "dilemma", "network": "scale_free", "nodes": 60, "generations": 30}
    found = optimise(0.9, replicates=10, theta=[1, 20], threshold=[0.1, 1], workers=1, **rules)
    assert found.searched["scheme"] == ["population", "neighbourhood", "hubs"]
    assert "Cheapest for 90% cooperation" in str(found)
    assert "fair" not in str(found)


OWN = """
from ultimatum_abm import Investor

class Brief(Investor):
    until: int = 1

    def payment(self, seen):
        return 2 if seen.strategy == "HH" and seen.generation <= self.until else 0
"""


def test_an_own_investors_parameter_is_searched_and_refined(ultimatum, tmp_path):
    (tmp_path / "mine.py").write_text(OWN)
    flags = ["--investor", f"{tmp_path / 'mine.py'}:Brief", "--size", 20, "--generations", 12]
    flags += ["--window", 1, "--replicates", 10, "--workers", 1]
    asked = ["--min-fairness", 0.9, "--until", "0; 12", "--refine", "--json"]
    found = json.loads(ultimatum("optimise", *flags, *asked)[1])
    assert found["searched"] == {"until": [0, 12]}
    assert 0 < found["winner"]["parameters"]["until"] < 12


def test_a_floor_out_of_reach_and_one_that_needs_no_investor(ultimatum):
    flags = ["--size", 10, "--generations", 30, "--mutation-rate", 1, "--theta", 1, "--json"]
    assert json.loads(ultimatum("optimise", "--min-fairness", 0.9, *flags)[1])["winner"] is None
    winner = json.loads(ultimatum("optimise", "--min-fairness", 0.3, *flags)[1])["winner"]
    assert (winner["parameters"]["scheme"], winner["cost"]["mean"]) == ("none", 0)
