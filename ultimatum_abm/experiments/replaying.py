"""Playing a few runs again, to learn whether the rules are still those that made them.

Rules can depend on anything: a value in another module, a fitted curve, a file. No reading of
their source can tell.
"""

import random
from collections.abc import Sequence

from ..engines import model_for
from ..plans.plan import Plan
from ..text.errors import note
from .conflicts import scenario_in_words
from .jobs import Outcome, nominal_seconds
from .store import Store

_SHARE_OF_THE_WORK = 0.03
_SECONDS_ANYWAY = 0.1
_FEWEST, _MOST = 3, 60
_CANDIDATES = 300  # scenarios, among which the most informative are picked


def check_stored_runs(
    store: Store, plan: Plan, engine: str | None, runs: int, seconds: float
) -> None:
    """Refuse a folder whose runs come out differently now.

    Args:
        store: The folder. All of its runs are in the plan.
        plan: The plan, with the rules as they are now.
        engine: The engine to play them on.
        runs: How many runs are about to be added.
        seconds: How long those should take.
    """
    stored = store.sample(_CANDIDATES, _FEWEST)
    stored.sort(key=lambda outcome: not outcome[-1])  # runs with a cost test more of the rules
    for then in _picked(plan, stored, engine, runs, seconds):
        if (now := _played(plan, then[0], then[1], engine)) != then:
            if not _is_repeatable(plan, now, engine):
                return
            raise store.refusal(
                f"holds runs that were made under different rules: {run_in_words(plan, then)} had "
                f"{_result(then)}, and now gives {_result(now)}. Restore the rules and any data "
                "that they read, or give another folder."
            )


def common_runs(plan: Plan, parts: int, engine: str | None) -> tuple[Outcome, ...]:
    """A few runs for each of a sweep's parts to make, so that merging can compare them."""
    keys = list(plan.distinct)
    columns = random.Random(0).sample(range(len(keys)), min(_CANDIDATES, len(keys)))
    runs = [(keys[column], int(plan.wanted[:, column].argmax())) for column in columns]
    runs.sort(key=lambda run: plan.distinct[run[0]].scheme == "none")
    picked = _picked(plan, runs, engine, plan.runs // parts // 20, 0)
    outcomes = tuple(_played(plan, key, replicate, engine) for key, replicate in picked)
    return outcomes if outcomes and _is_repeatable(plan, outcomes[0], engine) else ()


def run_in_words(plan: Plan, outcome: Outcome) -> str:
    return f"replicate {outcome[1]} of {scenario_in_words(plan.distinct[outcome[0]])}"


def _picked(
    plan: Plan, candidates: Sequence[Outcome], engine: str | None, runs: int, seconds: float
) -> list[Outcome]:
    """Runs that cover the plan's values, the earlier first, in proportion to the work to do."""
    left = {run: set(plan.distinct[run[0]].as_dict().items()) for run in candidates}
    allowed = max(_SECONDS_ANYWAY, _SHARE_OF_THE_WORK * seconds)
    covered: set[tuple[str, object]] = set()
    picked: list[Outcome] = []
    while left and len(picked) < min(_MOST, max(_FEWEST, runs)):
        # Once all values are covered, other scenarios come before other replicates.
        keys = {run[0] for run in picked}
        run = max(left, key=lambda run: (len(left[run] - covered), run[0] not in keys))
        allowed -= nominal_seconds(plan.distinct[run[0]], engine)
        if allowed < 0 and len(picked) >= min(_FEWEST, runs):
            break
        covered |= left.pop(run)
        picked.append(run)
    return picked


def _played(plan: Plan, key: int, replicate: int, engine: str | None) -> Outcome:
    model = model_for(plan.distinct[key], int(plan.seeds[replicate]), engine)
    model.run_model()
    return key, replicate, *model.result().values()


def _is_repeatable(plan: Plan, outcome: Outcome, engine: str | None) -> bool:
    if _played(plan, outcome[0], outcome[1], engine) == outcome:
        return True
    note(
        "The same seed gives different runs under your rules, so the sweep cannot check that all "
        "runs in the folder have the same rules. Take random numbers from self.model.random, and "
        "do not keep any state between runs."
    )
    return False


def _result(outcome: Outcome) -> str:
    return f"fairness {outcome[-2]:.6g} and cost {outcome[-1]:,.10g}"
