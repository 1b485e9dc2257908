"""Which scenarios are baselines, and which baseline each scenario is compared with."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

import pandas as pd

from ...inputs import values
from ...inputs.own_files import read_one
from ...parameters import DEFAULTS, NAMES, Parameters
from ...text.errors import InputError, quoted, suggestion
from ...text.parsing import plain_name, read_decimal, written
from .summary import DEFAULTS_FOLLOW, Summary

Setting = dict[str, Any]  # a scenario's parameters, without those that have no effect
_DECIDING = ("scheme", "update", "schedule")  # a Summary knows what games and networks do not use
_MOST_LISTED = 8
_USUAL = object()  # stands for a default that comes with the game or the update


def read_baseline(table: Summary, given: Mapping[str, Any]) -> Setting:
    """The parameters that pick the baselines, spelled as the table spells them."""
    baseline: Setting = {}
    for key, value in given.items():
        name = plain_name(key) if plain_name(key) in table.fixed else table.parameter(key)
        if name in baseline:
            raise InputError(f"The baseline gives {name} twice.")
        known = [table.fixed[name]] if name in table.fixed else table.values(name)
        found = [each for each in known if written(each) == written(value)]
        found = found or [each for each in known if _means(name, value, each)]
        if len(found) != 1:
            raise _unknown_value(name, value, found, known)
        baseline[name] = found[0]
    return baseline


def baselines_of(table: Summary, baseline: Setting) -> dict[int, list[int]]:
    """For each row, the rows that could be its baseline. A baseline's is itself."""
    settings = _settings(table)
    picked = {name: value for name, value in baseline.items() if name in table.frame}
    chosen = {row: [row] for row, setting in settings.items() if picked.items() <= setting.items()}
    if not chosen:
        raise InputError(
            f"No scenario has {in_brief(baseline)}, so there is no baseline. "
            "Give only parameters that have an effect on the baseline."
        )
    if len(chosen) == len(settings):
        raise InputError(f"Every scenario has {in_brief(baseline)}, so none is left to compare.")

    apart = table.only(list(chosen)).varied  # among several values, the default would be a guess
    followers = {n: by for n, by in DEFAULTS_FOLLOW.items() if by in picked and n not in apart}
    found: dict[int, list[int]] = {}
    for defaults in (followers, {}):  # equal values come last, and so win over two defaults
        rest = {row: _rest(setting, picked, defaults) for row, setting in settings.items()}
        found |= _agreeing(rest, list(chosen))
    return {row: chosen.get(row) or found.get(row, []) for row in settings}


def in_brief(setting: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={written(value)}" for name, value in setting.items())


def _means(name: str, given: Any, value: Any) -> bool:
    """Whether what a user gave is another spelling of a column's value."""
    if (number := read_decimal(given)) is not None and read_decimal(value) is not None:
        return number == read_decimal(value)
    with suppress(InputError):
        if name in ("target", "goal"):
            return values.some_of(name, given, tuple(value.split("+"))) == value
        if name == "game":
            given = read_one(name, given)[name]
        if name in NAMES:
            given = getattr(Parameters.read({name: given}), name)
    spellings = {value, value.rpartition("#")[0] or value} if name == "network" else {value}
    return values.word(given) in map(values.word, spellings)


def _unknown_value(name: str, value: Any, found: list[Any], known: list[Any]) -> InputError:
    texts = [written(each) for each in found or known]
    more = ", ..." * (len(texts) > _MOST_LISTED)
    listed = ", ".join(texts[:_MOST_LISTED]) + more
    if found:
        return InputError(f"The baseline's {name} {quoted(value)} could be any of {listed}.")
    there = f"The runs have {listed}." if known else f"{name} has no effect on these runs."
    hint = suggestion(value, [each for each in known if isinstance(each, str)])
    return InputError(
        f"No scenario has {name} {quoted(value)}, so there is no baseline. {there}{hint}"
    )


def _settings(table: Summary) -> dict[int, Setting]:
    settings = {}
    rows = table.frame[list(table.parameters)].to_dict("index")
    for row, cells in rows.items():
        deciding = tuple((name, cells[name]) for name in _DECIDING if name in cells)
        unused = () if table.origin.own_rules else _unused(deciding)
        settings[row] = {n: v for n, v in cells.items() if n not in unused and not pd.isna(v)}
    return settings


@cache
def _unused(deciding: tuple[tuple[str, Any], ...]) -> tuple[str, ...]:
    try:
        return tuple(Parameters.read(dict(deciding)).unused(*dict(deciding)) if deciding else ())
    except InputError:  # the scheme is the name of an investor of the user's own
        return ()


@cache
def _default(name: str, leader: str, value: Any) -> Any:
    try:
        return getattr(Parameters.read({leader: value}), name)
    except InputError:  # a game that is named by its file
        return getattr(DEFAULTS, name)


def _rest(setting: Setting, picked: Setting, followers: Mapping[str, str]) -> Setting:
    """The values that a scenario and its baseline must share."""
    rest = {name: value for name, value in setting.items() if name not in picked}
    for name, leader in followers.items():
        if name in rest and rest[name] == _default(name, leader, setting[leader]):
            rest[name] = _USUAL
    return rest


def _agreeing(settings: dict[int, Setting], baselines: list[int]) -> dict[int, list[int]]:
    """Each row's baselines that agree with it in every parameter that both have."""
    found: dict[int, list[int]] = defaultdict(list)
    kinds = _by_names(settings, baselines)
    for names, rows in _by_names(settings, list(settings)).items():
        for theirs, candidates in kinds.items():
            shared = [name for name in names if name in theirs]
            by_values = defaultdict(list)
            for row in candidates:
                by_values[tuple(settings[row][name] for name in shared)].append(row)
            for row in rows:
                found[row] += by_values[tuple(settings[row][name] for name in shared)]
    return {row: candidates for row, candidates in found.items() if candidates}


def _by_names(settings: dict[int, Setting], rows: list[int]) -> dict[tuple[str, ...], list[int]]:
    kinds = defaultdict(list)
    for row in rows:
        kinds[tuple(settings[row])].append(row)
    return kinds
