"""What a chart or table says of itself: its setting, its replicates, and if it is unfinished."""

from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import unquote

import altair as alt
import pandas as pd

from ..experiments.analysis import Summary
from ..experiments.analysis.parameter_columns import defaults_of
from ..experiments.analysis.summary import POLICY, SOURCE, Origin
from ..network import NETWORKS, TORI
from ..text.parsing import read_decimal, written
from ..text.wording import counted
from .style import MUTED, capitalised, label, shown, styled
from .wording import brief, heading, wrapped

_GAMES = {"ultimatum": "Ultimatum Game", "dilemma": "Social dilemma", "trust": "Trust game"}
_WHOLE_NAMES = (*TORI, "ring", "small_world")  # of networks; the others need the word "network"
_ALWAYS = [  # given even at their defaults
    *("temptation", "sucker", "size", "update", "mutation_rate", "generations"),
    *POLICY,
]
_PHRASES = {"update": "{} update", "generations": "{} generations", "scheme": "{} scheme"}


def titled(text: str, table: Summary, lines: Iterable[str], width: int, errors: str = "") -> Any:
    """A chart's title, with the setting and the replicates beneath it, and then the `lines`."""
    return heading(flagged(text, table.origin.unfinished), [*about(table, errors), *lines], width)


def flagged(text: str, unfinished: object) -> str:
    return f"{text} (unfinished sweep)" if unfinished else text


def about(table: Summary, errors: str = "") -> list[str]:
    """The setting, and the replicates. `errors` is said only if there are standard errors."""
    means = replication(table.frame.replicates, table.origin.seed)
    second = [means, errors * table.has_errors, table.origin.unfinished]
    second.append(table.origin.without_fixation)
    lines = [setting(table.fixed, table.origin), " ".join(filter(None, second))]
    return list(filter(None, lines))


def replication(counts: Any, seed: int | None = None) -> str:
    """How many runs are behind each value, if that is known."""
    counts = pd.Series(counts, dtype=float)
    if counts.isna().any():
        return ""
    least, most = int(counts.min()), int(counts.max())
    from_seed = "" if seed is None else f" (seed {seed})"
    if most == 1:
        return f"One replicate{from_seed}, so no standard errors."
    return f"Means of {f'{least:,} to ' * (least < most)}{counted(most, 'replicate')}{from_seed}."


def setting(fixed: Mapping[str, Any], origin: Origin | None = None) -> str:
    """The game, the network, the main rules, and whatever else is not at its default."""
    rest = {name: value for name, value in fixed.items() if name != SOURCE}
    own_rules = origin.own_rules if origin else ()
    if f"investor {rest.get('scheme')}" in own_rules:
        del rest["scheme"]
    parts = [_game(rest.pop("game"))] if "game" in rest else []
    if "network" in rest:
        parts.append(_network(*(rest.pop(name, None) for name in ("network", "size", "nodes"))))
    names = dict.fromkeys([*_ALWAYS, *unusual(fixed)])
    unused = defaults_of(fixed["game"]).unused("game") if "game" in fixed else {}
    parts += [_phrase(name, rest[name]) for name in names if name in rest and name not in unused]
    text = ", ".join([*parts, *own_rules])
    return capitalised(text) + "." * bool(text)


def unusual(fixed: Mapping[str, Any]) -> list[str]:
    """The parameters that are not at their defaults, and those of the user's own classes."""
    usual = defaults_of(fixed.get("game", "ultimatum")).as_dict()
    return [
        n for n, value in fixed.items() if n not in usual or written(value) != written(usual[n])
    ]


def captioned(chart: Any, caption: str) -> Any:
    """A chart with a caption beneath it."""
    inner = chart.copy(deep=False)
    inner.config = alt.Undefined
    look: dict[str, Any] = {"fontSize": 12, "fontWeight": "normal", "color": MUTED, "offset": 12}
    below = alt.Title(wrapped([caption], 620), orient="bottom", **look)
    return styled(alt.vconcat(inner, title=below))


def _game(game: Any) -> str:
    return _GAMES.get(game) or f"game [{unquote(str(game))}]"


def _network(network: Any, size: Any, nodes: Any) -> str:
    if network not in NETWORKS:  # a user's; its digest tells it from others of that name
        return f"network {network}"
    name = shown("network", network) + " network" * (network not in _WHOLE_NAMES)
    side, players = (int(read_decimal(number) or 0) for number in (size, nodes))
    if network in TORI and side:
        return f"{name} of {side:,} × {side:,}"
    return f"{name} of {players or side**2:,} players" if players or side else name


def _phrase(name: str, value: Any) -> str:
    if (name, value) == ("scheme", "none"):
        return "no investor"
    text = "Fermi" if (name, value) == ("update", "fermi") else brief(shown(name, value, 15))
    return _PHRASES[name].format(text) if name in _PHRASES else f"{label(name)} {text}"
