"""What the scripts are told of parameters, games and charts, so that each is defined only once."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from ..charts import live, style
from ..charts.export import to_spec
from ..charts.layout import layout, names_drawn
from ..game import STOCK_GAMES
from ..inputs import values
from ..network import Network
from ..parameters import CHOICES, DEFAULTS, FIELDS, NAMES, NEED_A_RESTART, Parameters, allowed
from .labels import HELP, OPTION_WORDS, SPEEDS, STOPS, goal_label, label_of
from .limits import MAX_LINKS, MAX_PLAYERS, MAX_TRIES, RANGES

Data = dict[str, Any]  # as in JSON; types.d.ts has the shapes


def settings_of(given: Parameters) -> Data:
    """The built-in parameters of a run. A network of the user's own is only named."""
    return {name: getattr(given, name) for name in NAMES} | {"network": str(given.network)}


def with_stock_rules(given: Parameters) -> Parameters:
    """The same run without the user's own classes and their parameters."""
    return Parameters.read({n: getattr(given, n) for n in NAMES if n not in dict(given.own)})


@cache
def stage_look() -> Data:
    """The charts and colours that every stage has."""
    return {
        "charts": {kind: to_spec(live.chart(kind)) for kind in live.KINDS},
        "colours": {"paid": style.PAID, "grey": style.GREY, "runs": style.RUNS, "ramp": style.RAMP},
    }


def vocabulary(runs: Iterable[Parameters]) -> Data:
    """All that the lesson player needs besides its lectures, with the own networks of `runs`."""
    games = [DEFAULTS.replace(game=name) for name in STOCK_GAMES]
    names = {"+".join(given.strategies): given.strategies for given in games}
    names |= {str(count): tuple("abcd"[:count]) for count in (2, 3, 4)}
    own = {str(run.network): run.network for run in runs if isinstance(run.network, Network)}
    return {
        "fields": {name: _field(name) for name in NAMES},
        "optionWords": OPTION_WORDS,
        "games": {
            given.game: {"goal": given.goal, "label": goal_label(given)}
            | {"meanings": list(given.stage_game.meanings.values())}
            for given in games
        },
        "palettes": {key: list(style.colours(each).values()) for key, each in names.items()},
        "limits": {"players": MAX_PLAYERS, "links": MAX_LINKS, "tries": MAX_TRIES},
        "speeds": SPEEDS,
        "networks": {name: _network(network) for name, network in own.items()},
        "stage": stage_look(),
    }


def _field(name: str) -> Data:
    field, rules = FIELDS[name], FIELDS[name].metadata
    told: Data = {"label": label_of(name), "help": HELP[name], "allowed": allowed(name)}
    told |= {"default": field.default, "restarts": name in NEED_A_RESTART}
    if name in CHOICES and name != "target":
        return told | {"choices": CHOICES[name]}
    if field.annotation is str:
        return told
    ends = [getattr(rule, end) for end in ("ge", "le") for rule in rules if hasattr(rule, end)]
    return told | {
        "allowed": "a whole number from {:,} to {:,}".format(*RANGES[name])
        if name in RANGES
        else allowed(name),
        "range": RANGES.get(name, ends),
        "stops": STOPS.get(name),
        "whole": field.annotation in (int, int | None),
        "amount": any(getattr(r, "func", None) in (values.amount, values.budget) for r in rules),
    }


def _network(network: Network) -> Data:
    return {
        "players": network.players,
        "ends": network.pairs().ravel().tolist(),
        "names": [name_shown(network, player) for player in range(network.players)],
        "dots": layout(network).astype(float).round(4).ravel().tolist(),
        "captions": names_drawn(network),
    }


def name_shown(network: Network, player: int) -> str:
    """A player's name or number, short enough for a table."""
    return str(network.name_of(player))[:40]
