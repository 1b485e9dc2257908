"""How runs and their numbers are put into words, the same in terminal, page and report."""

import re

from .parameters import Parameters
from .parsing import written

STRATEGY_WORDS = {
    "HH": "offers fair, refuses unfair",
    "HL": "offers fair, accepts anything",
    "LH": "offers unfair, refuses unfair",
    "LL": "offers unfair, accepts anything",
}
TARGET_WORDS = {"HH": "fully fair", "HH+HL": "fair proposers", "HH+LH": "fair responders"}


def amount(value: float) -> str:
    """Money: 1,234.5, with no more decimals than it has."""
    return f"{value:,.9f}".rstrip("0").rstrip(".") if value < 1e6 else f"{value:,.0f}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{max(1, round(seconds))} s"


def investor_in_words(given: Parameters) -> str:
    if given.scheme == "none":
        return "Nobody is paid."
    who = given.target.replace("+", " or ")
    if given.scheme == "population":
        when = f"while they are at most {given.threshold * 100:.6g}% of all players"
    else:
        when = f"with at most {given.most_allies} of 4 neighbours {who}"
    budget = "" if given.budget is None else f", from a budget of {amount(given.budget)}"
    return f"Pays {amount(given.theta)} a generation to each {who} player {when}{budget}."


def policy_in_brief(given: Parameters) -> str:
    if given.scheme == "none":
        return "no investor"
    return f"{given.scheme}, {given.target}, threshold {given.threshold:g}, θ {given.theta:g}"


def command_line(given: Parameters, seed: int) -> str:
    """The command that replays a run. Double quotes suit every shell: values are validated."""
    words = ["ultimatum run"]
    for name, value in (given.departures() | {"seed": seed}).items():
        text = written(value)
        text = text if re.fullmatch(r"[\w.+-]+", text) else f'"{text}"'
        words.append(f"--{name.replace('_', '-')} {text}")
    return " ".join(words)
