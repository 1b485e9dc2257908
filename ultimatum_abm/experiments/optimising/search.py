"""The search: screen, race, refine if asked, and confirm on fresh seeds."""

from collections.abc import Callable
from typing import Any

from ...engines import engine_for, rules_for
from ...plans.plan import REPLICATES
from ...simulation.randomness import replicate_seeds
from ...text.errors import InputError
from ...text.parsing import read_seed, read_share, read_whole
from ...text.progress import progress_bar
from ..jobs import Job, in_chunks, nominal_seconds, run_chunk
from ..sweeping import SHORT_SECONDS
from ..workers import Workers, open_workers
from . import refining
from .answers import CloseCall, Estimate, Optimum, Trial
from .evidence import Candidate, Judge
from .racing import MOST_RUNS_FOR_A_SAVING, Batch, race, screen
from .space import read_space

# Close calls may take four times the full grid's runs, or this many times the replicates.
_LEAST_ALLOWANCE = 200
_REFINEMENTS = 6
_MOST_TRIALS = 10


def optimise(
    min_fairness: float,
    *,
    replicates: int = REPLICATES,
    seed: int = 0,
    workers: int | None = None,
    progress: bool = True,
    refine: bool = False,
    investor_class: type | None = None,
    player_class: type | None = None,
    **parameters: Any,
) -> Optimum:
    """Find the cheapest investor whose mean fairness is shown to reach a floor.

    The search tries a grid of investors, and gives more runs to those that could still be the
    cheapest. It then measures the winner again on fresh seeds, which the search did not use. Having
    no investor is always one of the candidates.

    Args:
        min_fairness: The floor: the mean fairness to reach, from 0 to 1. In another game, it is
            the share of players whose strategy is in the goal.
        replicates: The fewest runs that an investor needs to pass, from 10 to 1,000. An investor
            that is close to the floor gets up to 128 times as many.
        seed: The seed from which the seeds of all runs are made.
        workers: The number of processes to use. The default is one for each core, or only this
            process if the work takes just a few seconds.
        progress: Whether to show a progress bar.
        refine: Whether to also try values between and below those of the grid, near the best
            investors.
        investor_class: Your own subclass of `Investor`.
        player_class: Your own subclass of `Player`.
        **parameters: The model's parameters. For `scheme`, `target`, `threshold`, `theta`,
            `budget` and your own investor's parameters, one value fixes the parameter, and a list
            or a range is searched. If you leave out any of the first four, it is searched over a
            grid that suits the game. All other parameters take one value.

    Returns:
        An `Optimum`. It has the `winner`, if there is one, and the cheaper `close_calls` that the
        runs could not rule out. Print it to read what was established and what was not.

    Example:
        >>> from ultimatum_abm import optimise
        >>> fixed = {"size": 20, "generations": 50, "scheme": "neighbourhood", "target": "HH"}
        >>> found = optimise(0.9, theta=[0.1, 0.3, 0.5], replicates=10, progress=False, **fixed)
        >>> found.winner.parameters.threshold, found.winner.parameters.theta
        (0.25, 0.3)
        >>> round(found.winner.fairness.mean, 2), round(found.winner.cost.mean)
        (0.99, 94)
    """
    floor = read_share("min_fairness", min_fairness)
    replicates = read_whole("replicates", replicates, 10, 1000)
    seed = 0 if seed is None else read_seed(seed)
    space = read_space(parameters, rules_for(investor_class, player_class))
    axes = refining.axes_of(space.searched)
    if refine and not axes:
        raise InputError(
            "There is no number to refine. Give a list or a range for a parameter such as theta."
        )
    candidates = [Candidate(scenario) for scenario in space.scenarios]
    grid_runs, least = len(candidates) * replicates, _LEAST_ALLOWANCE * replicates
    allowance, refinements = max(4 * grid_runs, least), _REFINEMENTS if refine else 0
    most = grid_runs + allowance + refinements * least
    engine = engine_for(space.scenarios[-1])  # with a note, once, if that must be the slow one
    # Most searches need about a twentieth of that.
    short = most / 20 * nominal_seconds(space.scenarios[-1], engine) < SHORT_SECONDS

    with (
        open_workers(workers, short=short, scenarios=space.scenarios) as pool,
        progress_bar("runs at most", most, progress) as show,
    ):
        search = _Runner(pool, _search_seeds(replicates, seed), show)
        screen(candidates, floor, replicates, search.measure)
        race(candidates, floor, replicates, allowance, search.measure)
        for _ in range(refinements):
            if not (more := [Candidate(s) for s in refining.nearby(candidates, floor, axes)]):
                break
            search.measure([(candidate, 4) for candidate in more])
            candidates += more
            race(candidates, floor, replicates, least, search.measure)
        fresh = _Runner(pool, _all_fresh_seeds(replicates, seed), lambda runs: None)
        trials: list[Trial] = []
        while len(trials) < _MOST_TRIALS and (best := _best(candidates, floor, replicates)):
            trials.append(_confirm(best, Judge.of(candidates, floor, replicates), fresh))
            if trials[-1].confirmed:
                break
            race(candidates, floor, replicates, least, search.measure)

    winner = next((trial for trial in trials if trial.confirmed), None)
    cheaper = [c for c in candidates if not winner or _is_cheaper(c, winner)]
    judge = Judge.of(candidates, floor, replicates)
    close_calls = [
        CloseCall(c.scenario, Estimate.of(c.fairness, most=1), Estimate.of(c.cost), c.runs)
        for c in sorted(cheaper, key=lambda candidate: candidate.mean_cost)
        if not judge.fails(c)
    ]
    return Optimum(
        min_fairness=floor,
        winner=winner,
        rejected=tuple(trial for trial in trials if not trial.confirmed),
        fairest=max(candidate.mean_fairness for candidate in candidates),
        search_runs=search.runs,
        fresh_runs=fresh.runs,
        grid_runs=grid_runs,
        close_calls=tuple(close_calls),
        searched=space.searched,
        refined=bool(refine),
        ruled_out=len(cheaper) - len(close_calls),
    )


def _fresh_seeds(replicates: int, seed: int) -> list[int]:
    """The seeds that every winner is checked on: twice the replicates, and none of the search's."""
    return replicate_seeds(seed, 3 * replicates)[replicates:].tolist()


def _search_seeds(replicates: int, seed: int) -> list[int]:
    """The seeds that a sweep would use, then, for close calls, those after the fresh seeds."""
    seeds = replicate_seeds(seed, (MOST_RUNS_FOR_A_SAVING + 2) * replicates).tolist()
    return seeds[:replicates] + seeds[3 * replicates :]


def _all_fresh_seeds(replicates: int, seed: int) -> list[int]:
    """The fresh seeds, followed by enough more for a winner that was a close call."""
    seeds = replicate_seeds(seed, 2 * MOST_RUNS_FOR_A_SAVING * replicates).tolist()
    return _fresh_seeds(replicates, seed) + seeds[(MOST_RUNS_FOR_A_SAVING + 2) * replicates :]


class _Runner:
    """Runs candidates on the next of its seeds, and counts the runs."""

    def __init__(self, pool: Workers, seeds: list[int], show: Callable[[int], None]) -> None:
        self.pool, self.seeds, self.show, self.runs = pool, seeds, show, 0

    def measure(self, batch: Batch) -> None:
        jobs = [
            Job(position, replicate, candidate.scenario, self.seeds[replicate])
            for position, (candidate, more) in enumerate(batch)
            for replicate in range(candidate.runs, candidate.runs + more)
        ]
        jobs.sort(key=lambda job: job.replicate)  # runs of one seed share random numbers
        outcomes: list[list[Any]] = [[] for _ in batch]
        for chunk in self.pool.run(run_chunk, in_chunks(jobs, seconds=0.1)):
            for position, replicate, *_, fairness, cost in chunk:
                outcomes[position].append((replicate, fairness, cost))
            self.runs += len(chunk)
            self.show(self.runs)
        for (candidate, _), rows in zip(batch, outcomes, strict=True):
            candidate.add(*list(zip(*sorted(rows), strict=True))[1:])


def _best(candidates: list[Candidate], floor: float, replicates: int) -> Candidate | None:
    """The cheapest that passes; if none does, the cheapest whose mean reaches the floor."""
    judge = Judge.of(candidates, floor, replicates)
    reaching = [c for c in candidates if c.mean_fairness >= floor and not c.rejected]
    return min(reaching, key=lambda c: (not judge.passes(c), c.mean_cost), default=None)


def _confirm(candidate: Candidate, judge: Judge, fresh: _Runner) -> Trial:
    """Run it on fresh seeds, at least as often as the search did, and more while they disagree."""
    searched, passed = (candidate.mean_fairness, candidate.mean_cost), judge.passes(candidate)
    again, more = Candidate(candidate.scenario), max(2 * judge.replicates, candidate.runs)
    while more := min(more, len(fresh.seeds) - again.runs):
        fresh.measure([(again, more)])
        candidate.add(again.fairness[-more:], again.cost[-more:])
        candidate.rejected = again.mean_fairness < judge.floor
        settled = judge.fails(again) if candidate.rejected else judge.passes(candidate)
        more = 0 if settled else again.runs
    candidate.rejected |= passed and not judge.passes(candidate)  # prefer one that is sure
    return Trial(
        candidate.scenario,
        *searched,
        fairness=Estimate.of(again.fairness, most=1),
        cost=Estimate.of(again.cost),
        share_met=sum(fairness >= judge.floor for fairness in again.fairness) / again.runs,
        runs=again.runs,
        confirmed=not candidate.rejected,
        established=not candidate.rejected and judge.passes(candidate) and judge.floor < 1,
    )


def _is_cheaper(candidate: Candidate, winner: Trial) -> bool:
    return candidate.scenario != winner.parameters and candidate.mean_cost < winner.search_cost
