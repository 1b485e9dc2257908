"""Other games and networks, on the compiled engine."""

from functools import partial
from statistics import median
from typing import Any

from ultimatum_abm import WholeRun

from .output import row, speeds, speeds_table, table
from .timing import against_plain_mesa, seconds_a_run

GAMES: dict[str, dict[str, Any]] = {
    "prisoner's dilemma, T = 1.05": {"game": "dilemma", "temptation": 1.05},
    "snowdrift, T = 1.62, S = 0.4": {"game": "dilemma", "temptation": 1.62, "sucker": 0.4},
    "trust": {"game": "trust"},
    "rock, paper, scissors": {"game": "R: 0 -1 1 / P: 1 0 -1 / S: -1 1 0"},
    "four strategies, with no common unit": {
        "game": "A: 1 0.137 2.9 0.5 / B: 1.4142 1 0 0.7 / C: 0 3.14159 1 0.2 / D: 1.1 0.3 1.7 0.9"
    },
}
OFF_THE_LATTICE = {
    "scale_free": {"network": "scale_free"},
    "asynchronous, against plain Mesa's synchronous run": {"schedule": "asynchronous"},
}


def games() -> None:
    table("Other games on the lattice", "game", "time ÷ the Ultimatum Game's")
    for name, rules in GAMES.items():
        pairs = [
            (seconds_a_run(WholeRun, rules, 20), seconds_a_run(WholeRun, {}, 20)) for _ in range(5)
        ]
        row(name, f"{median(other / usual for other, usual in pairs):.2f}")


def networks() -> None:
    speeds_table("Other networks and schedules, including the time to make the network", "case")
    for name, rules in OFF_THE_LATTICE.items():
        seconds_a_run(WholeRun, rules)  # compile
        speeds(against_plain_mesa(rules, {name: partial(seconds_a_run, WholeRun, rules, 10)}))


def main() -> None:
    seconds_a_run(WholeRun, {})  # compile
    games()
    networks()
