"""Single runs of the compiled engine, each with a seed of its own."""

from functools import partial
from typing import Any

from ultimatum_abm import CompiledModel, WholeRun

from .output import speeds, speeds_table
from .timing import RATES, against_plain_mesa, seconds_a_run

CASES: dict[str, dict[str, Any]] = {f"μ = {rate:g}": {"mutation_rate": rate} for rate in RATES}
CASES["deterministic"] = {"update": "deterministic", "mutation_rate": 0}
VARIANTS = {
    "θ = 0.37, which has no common unit with the payoffs": (WholeRun, {"theta": 0.37}),
    "stepped": (CompiledModel, {}),
}


def main() -> None:
    seconds_a_run(WholeRun, {})  # compile
    speeds_table("Runs with seeds of their own", "case")
    for name, rules in CASES.items():
        ours = {name: partial(seconds_a_run, WholeRun, rules, 50)}
        if rules == {"mutation_rate": 0.01}:
            for variant, (model, changes) in VARIANTS.items():
                ours[f"{name}, {variant}"] = partial(seconds_a_run, model, changes, 20)
        speeds(against_plain_mesa(rules, ours))
