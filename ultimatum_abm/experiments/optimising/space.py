"""What is searched: the values that the user gave, and for the rest a grid to suit the game."""

import itertools
import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...engines import rules_for
from ...game import ultimatum
from ...inputs.own_files import read_own_files
from ...parameters import CHOICES, DEFAULTS, INVESTOR_SETTINGS, Parameters
from ...plans.ranges import MAX_SCENARIOS, values_of
from ...simulation.describing import note_what_is_idle
from ...simulation.networks import network_for
from ...text.errors import InputError
from ...user_classes.records import Rules
from ..analysis.summary import POLICY

THETAS = "0.1 to 2 by 0.1"
THRESHOLDS = {"population": "0.1 to 1 by 0.1", "neighbourhood": "0.25 to 1 by 0.25"}
HUB_THRESHOLDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
_WHOLE_VALUES = ("start", "goal", "game", "network")  # one of these may look like a list
# How the source of a user's investor shows that it reads a built-in parameter.
_CALLS_BASE_CLASS = r"super\(|Investor\.\w"
_READS = {
    "scheme": r"\.scheme\b",
    "target": r"\.targets?\b|is_isolated",
    "threshold": r"\.threshold\b|is_rare|is_isolated",
    "theta": r"\.theta\b",
}


class Space(NamedTuple):
    scenarios: list[Parameters]  # no investor at all, then the grid
    searched: dict[str, list[Any]]  # the parameters that take several values


def read_space(given: Mapping[str, Any], rules: Rules) -> Space:
    given = dict(rules.defaults) | read_own_files(given)
    own = [field.name for field in rules.fields if field.role == "investor"]
    names = [name for name in (*INVESTOR_SETTINGS, *own) if name in given]
    fixed = {name: value for name, value in given.items() if name not in names}
    setting = _setting(fixed, rules)
    note_what_is_idle(setting, fixed)
    asked = {name: _values(name, given[name], setting) for name in names}
    if asked.get("scheme") == ["none"] and not rules.investor:
        raise InputError("With scheme none there is nothing to optimise. Leave scheme out.")
    grids = _grids(asked, setting)
    if (count := sum(math.prod(map(len, grid.values())) for grid in grids)) > MAX_SCENARIOS:
        raise InputError(
            f"The grid has {count:,} investors, but the limit is {MAX_SCENARIOS:,}. "
            "Give fewer values, and use refine to search between them."
        )
    scenarios = [_without_investor(fixed, rules)]
    for grid in grids:
        for values in itertools.product(*grid.values()):
            scenarios.append(Parameters.read(fixed | dict(zip(grid, values, strict=True)), rules))
    distinct: dict[Parameters, Parameters] = {}
    for scenario in scenarios:
        distinct.setdefault(scenario.same_run(), scenario)
    searched = {
        name: list(dict.fromkeys(value for grid in grids for value in grid[name]))
        for name in grids[0]
    }
    return Space(list(distinct.values()), {n: v for n, v in searched.items() if len(v) > 1})


def thresholds_for(setting: Parameters) -> dict[str, list[float]]:
    """The thresholds to search, by scheme. `hubs` is left out if all degrees are equal."""
    tenths = [step / 10 for step in range(1, 11)]
    degree = setting.degree_of_all
    if degree is None:
        return {"population": tenths, "neighbourhood": tenths, "hubs": list(HUB_THRESHOLDS)}
    by_neighbour = [allies / degree for allies in range(1, degree + 1)] if 0 < degree < 10 else None
    return {"population": tenths, "neighbourhood": by_neighbour or tenths}


def targets_for(setting: Parameters) -> list[str]:
    """The goal's first strategy, alone and with each other one, and the whole goal."""
    strategies, first = setting.strategies, setting.goals[0]
    if setting.stage_game.name == "ultimatum" and first == "HH" and "LL" not in setting.goals:
        return list(dict.fromkeys([*CHOICES["target"], setting.goal]))
    sets = [{first}, *({first, other} for other in strategies), set(setting.goals)]
    proper = (names for names in sets if len(names) < len(strategies))
    return list(dict.fromkeys("+".join(sorted(names, key=strategies.index)) for names in proper))


def thetas_for(setting: Parameters) -> list[float]:
    """The paper's twenty values of θ, scaled to the range of scores by a round factor."""
    papers = ultimatum(DEFAULTS.high, DEFAULTS.low).spread
    spread = (
        papers if setting.stage_game.name == "ultimatum" else setting.stage_game.spread or papers
    )
    games = 1.0
    if setting.scores == "summed":
        games = setting.degree_of_all or float(network_for(setting, 0).degrees.mean())
    exact = math.log10(spread * max(games, 1) / (4 * papers))
    factors = [digit * 10.0 ** math.floor(exact) for digit in (1, 2, 5, 10)]
    factor = min(factors, key=lambda round_one: abs(math.log10(round_one) - exact))
    factor = min(max(factor, 1e-8), 5e5)  # within θ's own limits
    return [round(step * factor / 10, 9) for step in range(1, 21)]


def _setting(fixed: dict[str, Any], rules: Rules) -> Parameters:
    try:
        return Parameters.read(fixed, rules)
    except InputError:
        known = Parameters.read({}, rules).names
        for name, value in fixed.items():
            if (
                name in known
                and name not in _WHOLE_VALUES
                and len(values_of(name, value, rules)) > 1
            ):
                raise InputError(
                    f"{name} takes one value here, because the investor does not choose it. "
                    "Optimise once for each value, or use a sweep."
                ) from None
        raise


def _values(name: str, given: Any, setting: Parameters) -> list[Any]:
    """Each value once, as the model reads it."""
    values = values_of(name, _targets(given, setting) if name == "target" else given, setting.rules)
    return list(dict.fromkeys(getattr(setting.replace(**{name: v}), name) for v in values))


def _targets(given: Any, setting: Parameters) -> Any:
    """`HH LH` is one target, as everywhere, but `HH HH+LH` can only be two."""
    if isinstance(given, str):
        spaces_separate = "+" in given and not any(" " in name for name in setting.strategies)
        return re.sub(r"(?<=\w)\s+(?=\w)", ";", given) if spaces_separate else given
    if isinstance(given, list | tuple | set):
        names = sorted(str(name).upper() for name in given)
        if names in (["HH", "HL"], ["HH", "LH"]):  # these mean one joint target
            return "+".join(given)
    return given


def _grids(asked: dict[str, list[Any]], setting: Parameters) -> list[dict[str, list[Any]]]:
    """A grid for each scheme, since each has its own thresholds."""
    read = read_by_the_investor(setting.rules)
    levels = thresholds_for(setting)
    schemes = asked.get("scheme", list(levels) if "scheme" in read else [setting.scheme])
    grids: list[dict[str, list[Any]]] = []
    for scheme in schemes:
        thresholds = levels.get(scheme, levels["neighbourhood"])
        usual: dict[str, list[Any]] = {
            "target": targets_for(setting),
            "threshold": list(HUB_THRESHOLDS) if scheme == "hubs" else thresholds,
            "theta": thetas_for(setting),
        }
        usual = {name: values for name, values in usual.items() if name in read}
        grids.append({"scheme": []} | usual | asked | {"scheme": [scheme]})
    return grids


def read_by_the_investor(rules: Rules) -> set[str]:
    """The built-in parameters that the investor uses. To search others would only repeat runs."""
    if not (rules.pays and rules.investor) or re.search(_CALLS_BASE_CLASS, rules.investor.source):
        return set(POLICY)
    return {name for name in POLICY if re.search(_READS[name], rules.investor.source)}


def _without_investor(fixed: dict[str, Any], rules: Rules) -> Parameters:
    return Parameters.read(fixed, rules_for(None, rules.classes.get("player_class")))
