"""A sweep's own tables as plans: which of their columns are results, and what they leave unsaid."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..game import STRATEGIES, dilemma, game_of, trust
from ..inputs.payoffs import tidy_game
from ..parameters import GENERATIONS_RUN, RELEASED_NAMES
from ..text.errors import InputError, note
from ..text.parsing import plain_name
from ..text.sheets import Rows
from ..user_classes.records import Rules
from .names import Names

REPLICATE = "replicate"
_RESULTS = ("fairness", "fairness_se", "cost", "cost_se", GENERATIONS_RUN, f"{GENERATIONS_RUN}_se")
_STOCK_STRATEGIES = (*STRATEGIES, *dilemma(0, 0).strategies, *trust().strategies)


def is_results(header: list[Any]) -> bool:
    """`cost` alone is more likely a slip for theta, and `replicate` alone for replicates."""
    given = {plain_name(str(cell)) for cell in header}
    return "fairness" in given or "cost_se" in given or {REPLICATE, "seed"} <= given


def result_columns(header: list[Any], body: Rows, names: Names) -> dict[int, str]:
    """By position: `replicate` for that column, and an empty name for each result."""
    if not is_results(header):
        return {}
    given = [plain_name(str(cell)) for cell in header]
    if "generation" in given and "generation" not in names.own:
        raise InputError(
            "this is a history, which cannot be used as a plan. Use rows of runs.csv or "
            "summary.csv."
        )
    if "min_fairness" in given:
        raise InputError(
            "this table does not give all parameters, so it cannot be used as a plan. Use rows "
            "of the summary itself."
        )
    if REPLICATE in given and "seed" not in given:
        raise InputError("a run is replayed from its seed, but the column seed is missing.")
    strategies = {*_STOCK_STRATEGIES, *_own_strategies(given, body)}
    in_any_case = set(map(plain_name, strategies))

    def is_result(at: int, cell: Any) -> bool:
        if given[at] in _RESULTS or cell in strategies:
            return True
        if not cell or names.meant_by(cell):
            return False
        # Rows of other games may have been left out, but not their empty columns.
        return given[at] in in_any_case or all(row[at : at + 1] in ([], [None]) for row in body)

    found = {at: "" for at, cell in enumerate(header) if is_result(at, cell)}
    if REPLICATE in given:
        found[given.index(REPLICATE)] = REPLICATE
    if absent := [name for name in RELEASED_NAMES if name not in given]:
        note(
            f"These rows of results do not give {', '.join(absent)}, so those take their defaults."
        )
    return found


def origin_beside(path: Path) -> dict[str, Any]:
    """The seed and classes of the sweep that a file lies in, as a frame's attrs give them."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        manifest = json.loads(path.with_name("sweep.json").read_bytes())
        own = manifest.get("rules") or {}
        classes = [own[role]["name"] for role in ("investor", "player") if own.get(role)]
        return {"seed": manifest["seed"], "classes": classes}
    return {}


def check_classes(origin: Mapping[str, Any], rules: Rules) -> None:
    if (classes := origin.get("classes")) and not (rules.investor or rules.player):
        raise InputError(
            f"these are results of {' and '.join(map(str, classes))}, and a plan cannot load "
            "code. Give the class with --investor or --player, or with investor_class= or "
            "player_class=."
        )


def _own_strategies(given: list[str], body: Rows) -> set[str]:
    if "game" not in given:
        return set()
    at, found = given.index("game"), set()
    for text in {row[at] for row in body if at < len(row) and isinstance(row[at], str)}:
        with suppress(InputError):
            found |= set(game_of(tidy_game(text)).strategies)
    return found
