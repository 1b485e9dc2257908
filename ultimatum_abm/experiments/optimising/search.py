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
from .racing import CLOSE_CALL_FACTOR, Batch, Candidate, race
from .space import read_space

_SEARCH_SHARE = 0.15  # of the full grid's runs, leaving room within a fifth for fresh seeds
_LEAST_ALLOWANCE = 36  # times the replicates: a small grid too can settle a few close calls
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
    """The cheapest investor whose mean fairness reaches `min_fairness`.

    Among the investor's parameters, one value fixes and a list or a range is searched. Scheme,
    target, threshold and θ are searched if left out. `refine` also looks between and below.
    """
    floor = read_share("min_fairness", min_fairness)
    replicates = read_whole("replicates", replicates, 10, 1000)
    seed = 0 if seed is None else read_seed(seed)
    space = read_space(parameters, rules_for(investor_class, player_class))
    axes = refining.axes_of(space.searched)
    if refine and not axes:
        raise InputError("There is no number to refine. Give one a list or a range.")
    candidates = [Candidate(scenario) for scenario in space.scenarios]
    grid_runs, least = len(candidates) * replicates, _LEAST_ALLOWANCE * replicates
    allowance = max(int(_SEARCH_SHARE * grid_runs), least)
    refinements = _REFINEMENTS if refine else 0
    most = allowance + refinements * least
    engine = engine_for(space.scenarios[-1])  # with a note, once, if that must be the slow one
    short = most * nominal_seconds(space.scenarios[-1], engine) < SHORT_SECONDS

    with (
        open_workers(workers, short=short, scenarios=space.scenarios) as pool,
        progress_bar("runs at most", most, progress) as show,
    ):
        search = _Bench(pool, _search_seeds(replicates, seed), show)
        first = min(2, allowance // len(candidates))
        search.measure([(candidate, first) for candidate in candidates])
        race(candidates, floor, replicates, allowance - search.runs, search.measure)
        for _ in range(refinements):
            if not (more := [Candidate(s) for s in refining.nearby(candidates, floor, axes)]):
                break
            search.measure([(candidate, 4) for candidate in more])
            candidates += more
            race(candidates, floor, replicates, least - 4 * len(more), search.measure)
        fresh = _Bench(pool, fresh_seeds(replicates, seed), lambda runs: None)
        trials = _confirm(candidates, floor, fresh)

    winner = next((trial for trial in trials if trial.confirmed), None)
    return Optimum(
        min_fairness=floor,
        winner=winner,
        rejected=tuple(trial for trial in trials if not trial.confirmed),
        fairest=max(candidate.mean_fairness for candidate in candidates),
        search_runs=search.runs,
        fresh_runs=fresh.runs,
        grid_runs=grid_runs,
        close_calls=_close_calls(candidates, floor, winner),
        searched=space.searched,
        refined=bool(refine),
    )


def fresh_seeds(replicates: int = REPLICATES, seed: int = 0) -> list[int]:
    """The seeds that a winner is checked on: twice the replicates, and none of the search's."""
    return replicate_seeds(seed, 3 * replicates)[replicates:].tolist()


def _search_seeds(replicates: int, seed: int) -> list[int]:
    """A sweep's own, then those past the fresh ones, for close calls."""
    seeds = replicate_seeds(seed, (CLOSE_CALL_FACTOR + 2) * replicates).tolist()
    return seeds[:replicates] + seeds[3 * replicates :]


class _Bench:
    """Runs candidates on the next of its seeds, and counts the runs."""

    def __init__(self, pool: Workers, seeds: list[int], show: Callable[[int], None]) -> None:
        self.pool, self.seeds, self.show, self.runs = pool, seeds, show, 0

    def measure(self, batch: Batch) -> None:
        jobs = [
            Job(position, replicate, candidate.scenario, self.seeds[replicate])
            for position, (candidate, more) in enumerate(batch)
            for replicate in range(candidate.runs, candidate.runs + more)
        ]
        jobs.sort(key=lambda job: job.replicate)  # runs of one seed share their draws
        outcomes: list[list[Any]] = [[] for _ in batch]
        for chunk in self.pool.run(run_chunk, in_chunks(jobs, seconds=0.1)):
            for position, replicate, *_, fairness, cost in chunk:
                outcomes[position].append((replicate, fairness, cost))
            self.runs += len(chunk)
            self.show(self.runs)
        for (candidate, _), rows in zip(batch, outcomes, strict=True):
            candidate.add(*list(zip(*sorted(rows), strict=True))[1:])


def _confirm(candidates: list[Candidate], floor: float, fresh: _Bench) -> list[Trial]:
    """Try those that reached the floor, cheapest first, until one does so again."""
    trials: list[Trial] = []
    reaching = sorted(
        (c for c in candidates if c.mean_fairness >= floor), key=lambda c: c.mean_cost
    )
    safe_bets = any(candidate.surely_reaches(floor) for candidate in reaching)
    for candidate in reaching:
        if safe_bets and len(trials) >= _MOST_TRIALS // 2 and not candidate.surely_reaches(floor):
            continue
        again = Candidate(candidate.scenario)
        fresh.measure([(again, len(fresh.seeds))])
        trials.append(
            Trial(
                parameters=candidate.scenario,
                search_fairness=candidate.mean_fairness,
                search_cost=candidate.mean_cost,
                fairness=Estimate.of(again.fairness, most=1),
                cost=Estimate.of(again.cost),
                share_met=sum(fairness >= floor for fairness in again.fairness) / again.runs,
                runs=again.runs,
                confirmed=again.mean_fairness >= floor,
            )
        )
        if trials[-1].confirmed or len(trials) == _MOST_TRIALS:
            break
        candidate.add(again.fairness, again.cost)  # it may still be a close call
    return trials


def _close_calls(
    candidates: list[Candidate], floor: float, winner: Trial | None
) -> tuple[CloseCall, ...]:
    calls = [
        CloseCall(c.scenario, Estimate.of(c.fairness, most=1), Estimate.of(c.cost), c.runs)
        for c in sorted(candidates, key=lambda c: c.mean_cost)
        if c.may_reach(floor) and c.runs > 1 and (not winner or c.mean_cost < winner.search_cost)
    ]
    return tuple(call for call in calls if call.fairness.high >= floor)
