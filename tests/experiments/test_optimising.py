import json

import pytest
from scipy import stats

from ultimatum_abm import WholeRun, optimise, sweep
from ultimatum_abm.experiments import optimising

SMALL = {"size": 30, "generations": 100, "scheme": "neighbourhood"}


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
    seeds = optimising.fresh_seeds()
    assert not set(seeds) & set(sweep({"size": 3}).runs.seed)
    runs = [WholeRun(seed=seed, **winner.parameters.as_dict()) for seed in seeds]
    for run in runs:
        run.step()
    interval = stats.ttest_1samp([run.cost for run in runs], 0).confidence_interval()
    assert winner.cost[1:] == pytest.approx(tuple(interval))
    assert winner.share_met == sum(run.fairness >= 0.9 for run in runs) / len(runs)


def test_a_lucky_winner_is_named_and_passed_over(ultimatum, monkeypatch):
    def made_up(jobs):  # θ = 0.1 shines on the search's 30 seeds only
        def fairness(job):
            lucky = job.scenario.theta > 0.1 or job.replicate < 30
            return 0.95 if lucky and job.scenario.scheme != "none" else 0.5

        return [(job.key, job.replicate, fairness(job), job.scenario.theta) for job in jobs]

    monkeypatch.setattr(optimising, "run_chunk", made_up)
    flags = ["--scheme", "population", "--target", "HH", "--threshold", "0.5"]
    _, out, _ = ultimatum("optimise", "--min-fairness", "90%", *flags)
    assert "Not confirmed: population, HH, threshold 0.5, θ 0.1 had 95.00%" in out
    assert "Cheapest for 90% fairness: population, HH, threshold 0.5, θ 0.2" in out


def test_a_floor_out_of_reach_and_one_that_needs_no_investor(ultimatum):
    flags = ["--size", 10, "--generations", 30, "--mutation-rate", 1, "--theta", 1, "--json"]
    assert json.loads(ultimatum("optimise", "--min-fairness", 0.9, *flags)[1])["winner"] is None
    winner = json.loads(ultimatum("optimise", "--min-fairness", 0.3, *flags)[1])["winner"]
    assert (winner["parameters"]["scheme"], winner["cost"]["mean"]) == ("none", 0)
