"""Results of our own model that come with the dashboard. `batch/page_data.py` makes them."""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ...parameters import Parameters
from ...user_classes.edits import unknown_to_browsers
from ...user_classes.records import STOCK, Rules


class Means(NamedTuple):
    """Of one scenario's runs, which are those of a sweep with seed 0."""

    replicates: int
    fairness: float
    fairness_se: float
    cost: float
    cost_se: float


def stored(name: str) -> dict[Parameters, Means]:
    """The scenarios in the file with this `name`, each with its means."""
    file = files("ultimatum_abm.dashboard") / "data" / f"{name}.csv"
    found = {}
    for row in csv.DictReader(file.read_text(encoding="utf-8").splitlines()):
        count, *measures = map(row.pop, Means._fields)
        scenario = Parameters.read(row)
        found[scenario] = Means(int(count), *map(float, measures))
    return found


def are_stock(rules: Rules) -> bool:
    """Whether these `rules` made the stored results: no class of the user's, and no edited file."""
    return rules == STOCK and not unknown_to_browsers()


def known_front(given: Parameters) -> dict[Parameters, Means]:
    """The cheapest investors known in the setting of the `given` run; empty if none are."""
    return _fronts().get(_setting(given), {}) if are_stock(given.rules) else {}


@cache
def _fronts() -> dict[Parameters, dict[Parameters, Means]]:
    fronts: dict[Parameters, dict[Parameters, Means]] = {}
    for scenario, means in stored("cheapest_known").items():
        fronts.setdefault(_setting(scenario), {})[scenario] = means
    return fronts


def _setting(given: Parameters) -> Parameters:
    """All that decides a run, apart from its investor."""
    return given.replace(scheme="none").same_run()
