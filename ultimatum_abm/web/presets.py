"""Scenarios to pick from a menu."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ..paper import published
from ..parameters import Parameters
from ..text.errors import InputError
from ..user_classes.records import STOCK, Rules

OPENING = "Help lonely fair players"
TABLES = "The paper's cheapest investors"
_NO_CHANCE = {"update": "deterministic"}
_DILEMMA = {"game": "dilemma", "mutation_rate": 0}
_HUBS = {"network": "scale_free", "nodes": 1000}
_FIRST: dict[str, dict[str, Any]] = {
    OPENING: {"scheme": "neighbourhood"},
    "No investor": {},
    "A cluster of fair players": _NO_CHANCE | {"size": 40, "start": "cluster HH in LL"},
    "A blank lattice to paint on": _NO_CHANCE | {"size": 24, "start": "LL", "generations": 50},
}
_BEYOND: dict[str, dict[str, Any]] = {
    "The prisoner's dilemma": _DILEMMA
    | _NO_CHANCE
    | {"network": "moore", "temptation": 1.62, "start": "C=0.9 D=0.1"},
    "A kaleidoscope of defectors": _DILEMMA
    | _NO_CHANCE
    | {"network": "moore", "self_play": "yes", "temptation": 1.85}
    | {"size": 99, "start": "invader D in C"},
    "The dilemma among hubs": _DILEMMA | _HUBS | {"update": "proportional", "generations": 2000},
    "Pay fair hubs": _HUBS | {"scheme": "hubs", "threshold": 0.05, "theta": 2},
    "The trust game": {"game": "trust"},
}
_MUTATION = {1e-4: "rare mutation", 0.01: "some mutation", 0.2: "much mutation", 0: "deterministic"}
_WATCHING = {"population": "watching everyone", "neighbourhood": "watching neighbours"}
_FIGURES = {5: "Help the lonely", 6: "Help the half-lonely", 7: "Pay until 80% are HH", 8: "Pay"}


class Preset(NamedTuple):
    group: str
    values: Mapping[str, Any]


def _all() -> Iterator[tuple[str, Preset]]:
    yield from ((name, Preset("", values)) for name, values in _FIRST.items())
    for row in published.table_rows().dropna().to_dict("records"):
        how = f"{_WATCHING[row['scheme']]}, {_MUTATION[row['mutation_rate']]}"
        values = {name: row[name] for name in published.SCENARIO}
        yield (
            f"{row['min_fairness']:.0%} fair, {how} (Table {row['table']})",
            Preset(TABLES, values),
        )
    for figure in published.TIME_SERIES:
        for name, value, values in published.panels(figure):
            which = f" lonely {value}" if name == "target" else f", {_MUTATION[value]}"
            yield f"{_FIGURES[figure]}{which} (Figure {figure})", Preset("The paper's runs", values)
    yield from ((name, Preset("Beyond the paper", values)) for name, values in _BEYOND.items())


PRESETS = dict(_all())


def presets_for(rules: Rules = STOCK) -> dict[str, Parameters]:
    """The presets that work with the user's classes, whose own target may exclude some games."""
    found = {}
    for name, preset in PRESETS.items():
        with suppress(InputError):
            found[name] = Parameters.read(preset.values, rules)
    return found
