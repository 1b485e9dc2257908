"""How runs are put into words, the same in the terminal, the dashboard and reports."""

import re
import shlex
import sys
from collections.abc import Collection
from typing import Any

from ..network import Network
from ..parameters import INVESTOR_SETTINGS, Parameters
from ..text.errors import note
from ..text.parsing import written
from ..text.wording import amount

TARGET_WORDS = {"HH": "fully fair", "HH+HL": "fair proposers", "HH+LH": "fair responders"}
NETWORK_WORDS = {
    "ring": "ring",
    "small_world": "small world",
    "regular": "random regular network",
    "scale_free": "scale-free network",
    "triangles": "scale-free network of triangles",
    "complete": "complete network",
}


def population_in_words(given: Parameters) -> str:
    if given.on_torus:
        return f"{given.size} × {given.size}{', eight neighbours' * (given.network == 'moore')}"
    own = given.network.name if isinstance(given.network, Network) else ""
    return f"{own or NETWORK_WORDS[given.network]} of {given.players:,} players"


def investor_in_words(given: Parameters) -> str:
    if not given.rules.edits:
        return _unedited_investor(given)
    return f"{_unedited_investor(given)} Your edits may change that."


def _unedited_investor(given: Parameters) -> str:
    budget = "" if given.budget is None else f", from a budget of {amount(given.budget)}"
    if given.rules.pays:
        return f"{_own_investor(given)} decides the payments{budget}."
    if given.scheme == "none":
        return "Nobody is paid."
    who, share = given.target.replace("+", " or "), f"{given.threshold * 100:.6g}%"
    if given.scheme == "population":
        when = f"while they are at most {share} of all players"
    elif given.scheme == "hubs":
        when = f"among the {share} of players with most neighbours"
    elif given.degree_of_all:
        when = f"with at most {given.most_allies:,} of {given.degree_of_all:,} neighbours {who}"
    else:
        when = f"with at most {share} of its neighbours {who}"
    changed = f" {_own_investor(given)} changes part of that." if given.rules.investor else ""
    return f"Pays {amount(given.theta)} a generation to each {who} player {when}{budget}.{changed}"


def policy_in_brief(given: Parameters) -> str:
    if given.rules.pays:
        shown = [name for name in INVESTOR_SETTINGS if name in given.departures()]
        return ", ".join(
            [_own_investor(given), *(f"{n} {written(getattr(given, n))}" for n in shown)]
        )
    if given.scheme == "none":
        return "no investor"
    own = f"{_own_investor(given)}, " if given.rules.investor else ""
    return f"{own}{given.scheme}, {given.target}, threshold {given.threshold:g}, θ {given.theta:g}"


def command_line(given: Parameters, seed: int, files: dict[str, Any] | None = None) -> str:
    """The command that replays a run. `files` has the user's own as they were typed, if known."""
    values = given.departures() | {"seed": seed}
    if isinstance(given.network, Network):
        values["network"] = given.network.name
    for role in ("investor", "player"):
        if own := getattr(given.rules, role):
            values = {role: f"{own.file}:{own.name}"} | values
    values |= {flag: file for flag, file in (files or {}).items() if file and flag in values}
    words = [f"--{k.replace('_', '-')}{_as_argument(written(v))}" for k, v in values.items()]
    return " ".join(["ultimatum run", *words])


def note_what_is_idle(given: Parameters, named: Collection[str]) -> None:
    """Say so if the user `named` something that the game, network or rule does not use.

    Say so too if that leaves the investor paying against the goal.
    """
    if {"scheme", "goal"} & {*named} and (remark := target_against_goal(given, named)):
        note(remark)
    # Controls, and the paper's grids, leave these set.
    usual = {"scheme", "update"} if given.update == "deterministic" else {"scheme"}
    idle = {name: cause for name, cause in given.unused().items() if cause not in usual}
    if idle_and_named := idle.keys() & set(named):
        for name in sorted(idle_and_named & given.departures().keys()):
            cause = idle[name]
            note(f"{name} has no effect when {cause} is {written(getattr(given, cause))}.")


def target_against_goal(given: Parameters, named: Collection[str]) -> str:
    """A remark if the investor pays only strategies outside the goal, and nobody chose that.

    Args:
        given: The parameters of a run.
        named: Those that the user gave.
    """
    chosen = "target" in named or "target" in dict(given.rules.defaults)
    by_default = not chosen and given.target == given.strategies[0]
    if given.scheme == "none" or not by_default or given.target in given.goals:
        return ""
    return (
        f"The investor pays {given.target}, the game's first strategy, which works against the "
        f"goal {given.goal}. To pay for the goal, set target to {given.goal}."
    )


def _own_investor(given: Parameters) -> str:
    own = [field.name for field in given.rules.fields if field.role == "investor"]
    values = ", ".join(f"{name} {written(getattr(given, name))}" for name in own)
    return f"{given.rules.investor.name} ({values})" if own else given.rules.investor.name


def _as_argument(text: str) -> str:
    """Double quotes suit every shell, but in a POSIX one a few characters keep their meaning."""
    joint = "=" if re.match(r"-(?!\d)", text) else " "
    if re.fullmatch(r"[\w.:+-]+", text):
        return joint + text
    if sys.platform == "win32":  # which has no single quotes; a backslash escapes only a quote
        return joint + '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", text) + '"'
    return joint + (shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"')
