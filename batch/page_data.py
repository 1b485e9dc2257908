"""The results that the dashboard shows without running them: `python batch/page_data.py`.

It rewrites the two files in ultimatum_abm/dashboard/data, which takes a few minutes.
"""

from pathlib import Path
from typing import Any

import pandas as pd

from ultimatum_abm import sweep
from ultimatum_abm.experiments.analysis import on_front

FOLDER = Path(__file__).parents[1] / "ultimatum_abm" / "dashboard" / "data"
POLICY = ["scheme", "target", "threshold", "theta"]
MEANS = ["replicates", "fairness", "fairness_se", "cost", "cost_se"]
TARGETS = ["HH", "HH+HL", "HH+LH"]
PAPERS_SETTINGS: list[dict[str, Any]] = [
    {"update": "fermi", "mutation_rate": 0.0001},
    {"update": "fermi", "mutation_rate": 0.01},
    {"update": "fermi", "mutation_rate": 0.2},
    {"update": "deterministic", "mutation_rate": 0},
]
LAYERS = 4  # of the front; luck in the search may have put a good investor behind the first


def investors(population: str, neighbourhood: str, theta: str) -> list[dict[str, Any]]:
    """A plan's blocks for both schemes, from the thresholds of each and the payments."""
    thresholds = {"population": population, "neighbourhood": neighbourhood}
    return [
        {"scheme": scheme, "target": TARGETS, "threshold": threshold, "theta": theta}
        for scheme, threshold in thresholds.items()
    ]


def opening_sweep() -> pd.DataFrame:
    """What Run sweep gives if the form is left as it opens."""
    grid = investors("0.1 to 1 by 0.1", "0.25 to 1 by 0.25", "0.1 to 1 by 0.1")
    return sweep({"grid": grid}, replicates=10, seed=0).summary[POLICY + MEANS]


def cheapest_known(setting: dict[str, Any]) -> pd.DataFrame:
    """The front in one `setting`, measured on other seeds than those that found it."""
    grid = investors(
        "0.05 to 1 by 0.05", "0 to 1 by 0.25", "0.01 to 0.09 by 0.01; 0.1 to 2 by 0.05"
    )
    rest = sweep(setting | {"grid": grid}, replicates=20, seed=1).summary
    # Investors that never pay, or that always pay alike, would each be measured again.
    rest = rest[rest.cost > 0].drop_duplicates(["fairness", "cost"])
    promising = [{"scheme": "none"}]
    for _ in range(LAYERS):
        front = on_front(rest)
        promising += rest[front][POLICY].to_dict("records")
        rest = rest[~front]
    again = sweep(setting | {"grid": promising}, replicates=100, seed=0).summary
    best = again[on_front(again)].drop_duplicates(["fairness", "cost"])
    return best.sort_values("cost")[[*setting, *POLICY, *MEANS]]


if __name__ == "__main__":
    tables = {
        "opening_sweep": opening_sweep(),
        "cheapest_known": pd.concat(map(cheapest_known, PAPERS_SETTINGS)),
    }
    for name, table in tables.items():
        table.to_csv(FOLDER / f"{name}.csv", index=False, lineterminator="\n")
