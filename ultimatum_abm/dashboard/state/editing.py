"""What a control's entry does to a scenario."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...game import own_game
from ...inputs.payoffs import read_payoff
from ...network import NETWORKS, TORI
from ...parameters import DEFAULTS, GAME_OR_NETWORK, NAMES, Parameters
from ...simulation.describing import target_against_goal
from ...text.errors import InputError, quoted
from ...text.parsing import read_decimal
from ...user_classes.records import STOCK, Rules
from ...web.labels import OWN_GAME, PAINTED, percent
from ...web.limits import check_limits, check_typed

_HAWK_AND_DOVE = own_game(("Hawk", "Dove"), ((-1, 2), (0, 1)))
_USUAL_NODES = 1000  # few enough to see each
_FEW = 20
_SHAPING = ("size", "nodes", "network")


def edited(given: Parameters, entries: Mapping[str, Any]) -> tuple[Parameters, str]:
    """The new parameters, and what the user should know if they are not quite as entered."""
    check_typed(entries)
    changes = {name: _meant(name, entry, given) for name, entry in entries.items()}
    if "network" in changes:
        changes |= _fitting_size(given, changes["network"])
    if "update" in changes and "mutation_rate" not in given.departures():
        changes["mutation_rate"] = None  # an untouched μ follows the rule's default
    remark = ""
    try:
        changed = given.replace(**changes)
    except InputError:
        if changes.keys().isdisjoint(_SHAPING):
            raise
        changed = given.replace(**changes | {"start": "random"})
        remark = "The start did not fit any more, so it is random again."
    if not changes.keys().isdisjoint(("game", *_SHAPING)):
        unused = changed.unused(*GAME_OR_NETWORK)
        changed = changed.replace(**{name: getattr(DEFAULTS, name) for name in unused})
    new_goal = "target" not in changes and changed.goal != given.goal
    if new_goal and not set(changed.targets) & set(changed.goals):
        changed = changed.replace(target=changed.goal)
        remark += f" The investor's target is now {changed.goal}, like the goal."
    changed, rounding = with_true_threshold(changed)
    return check_limits(changed), f"{remark} {rounding}".strip()


def without_effect(given: Parameters) -> str:
    """A remark if a URL sets parameters that have no effect, or a target against its own goal."""
    unused = [name for name in given.unused(*GAME_OR_NETWORK) if name in given.departures()]
    remark = f"With this game and network, {' and '.join(unused)} can have no effect."
    return f"{remark * bool(unused)} {target_against_goal(given, given.departures())}".strip()


def counted_neighbours(given: Parameters) -> int | None:
    """How many the investor looks at, if they are so few that its threshold moves in steps."""
    degree = given.degree_of_all
    return degree if given.scheme == "neighbourhood" and degree and degree <= _FEW else None


def with_true_threshold(given: Parameters) -> tuple[Parameters, str]:
    """A neighbourhood has whole players, so show the share at which the investor really stops."""
    degree = counted_neighbours(given)
    if not degree or given.rules != STOCK:
        return given, ""
    true = given.replace(threshold=given.most_allies / degree)
    if percent(true.threshold) == percent(given.threshold):
        return true, ""
    return true, (
        f"With {degree:,} neighbours, a threshold of {percent(given.threshold)} acts as "
        f"{percent(true.threshold)}: at most {given.most_allies:,} of {degree:,}."
    )


def with_payoff(given: Parameters, row: int, column: int, entry: str) -> dict[str, Any]:
    """The entries that change one payoff. Any but T and S turns the game into the user's own."""
    if given.game == "dilemma" and row != column:
        return {"temptation" if row else "sucker": entry}
    payoffs: list[list[Any]] = [list(cells) for cells in given.stage_game.payoffs]
    if read_payoff(entry) == read_decimal(payoffs[row][column]):
        return {}
    payoffs[row][column] = entry if read_payoff(entry) is None else read_payoff(entry)
    return {"game": own_game(given.strategies, payoffs)}


def with_strategies(given: Parameters, entry: str) -> dict[str, Any]:
    """The entries that rename, add or drop strategies. A new one earns and gives 0."""
    names = [name.strip() for name in re.split("[,;]", entry) if name.strip()]
    old, payoffs = given.strategies, given.stage_game.payoffs
    # A name that stays keeps its payoffs; a new one takes those of the name that it replaces.
    places = [
        old.index(name) if name in old else at if at < len(old) and old[at] not in names else None
        for at, name in enumerate(names[:5])
    ]
    cells = [[0 if None in (i, j) else payoffs[i or 0][j or 0] for j in places] for i in places]
    return {"game": own_game(names, cells)}


def with_stock_investor(rules: Rules) -> Rules:
    fields = tuple(field for field in rules.fields if field.role != "investor")
    return replace(rules, investor=None, fields=fields, pays=False, defaults=())


def with_investor(given: Parameters, rules: Rules, own: bool) -> Parameters:
    """The same scenario under the user's investor, or under the paper's."""
    rules = rules if own else with_stock_investor(rules)
    known = {*NAMES} - dict(given.own).keys() | {field.name for field in rules.fields}
    return Parameters.read({n: v for n, v in given.as_dict().items() if n in known}, rules)


def _share_meant(name: str, entry: Any) -> Any:
    """In a field that shows `25%`, 45 means 45%."""
    number = read_decimal(entry)
    if number is not None and number > 1 and "%" not in str(entry):
        number /= 100
    if number is None or not 0 <= number <= 1:
        raise InputError(f"{name} must be from 0% to 100%, not {quoted(entry)}.")
    return float(number)


def _meant(name: str, entry: Any, given: Parameters) -> Any:
    if name in ("threshold", "rewiring"):
        share = _share_meant(name, entry)
        if name == "threshold" and (degree := counted_neighbours(given)):
            whole = round(share * degree) / degree  # 33.3333%, as the slider has it, is 1 of 3
            return whole if percent(whole) == percent(share) else share
        return share
    if name == "start" and entry == PAINTED:
        return given.start
    return _HAWK_AND_DOVE if (name, entry) == ("game", OWN_GAME) else entry


def _fitting_size(given: Parameters, network: Any) -> dict[str, int]:
    """Numbers with which a network picked from the menu can be made, and seen."""
    if network not in NETWORKS or network in TORI:
        return {}
    chosen = given.network in NETWORKS and not given.on_torus and network != "complete"
    players = given.players if chosen else min(max(given.players, 5), _USUAL_NODES)
    return {"nodes": players}
