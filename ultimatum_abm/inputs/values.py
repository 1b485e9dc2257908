"""Single values of parameters, as people type them."""

import re
from typing import Any

import numpy as np

from ..game import DECIMALS, STOCK_GAMES
from ..network import NETWORKS, Network
from ..text.errors import InputError, quoted, suggestion
from ..text.parsing import plain, plain_name, read_decimal, written
from .payoffs import BARE_MATRIX, tidy_game

_SPELLINGS = {"neighborhood": "neighbourhood", "sync": "synchronous", "async": "asynchronous"}
_YES_OR_NO = dict.fromkeys(("yes", "true", "1"), "yes") | dict.fromkeys(("no", "false", "0"), "no")


def number(value: object) -> float:
    found = read_decimal(value)
    if found is None:
        raise ValueError
    return float(found) + 0.0  # adding zero turns -0 into 0


def amount(value: object) -> float:
    found = number(value)
    if found and not round(found, DECIMALS):
        raise InputError(
            f"{quoted(value)} is too small: amounts are rounded to {DECIMALS} decimals."
        )
    return round(found, DECIMALS)


def is_none(value: object) -> bool:
    return value is None or (isinstance(value, str) and plain_name(value) == "none")


def is_unlimited(value: object) -> bool:
    """`none`, or infinity as R, Python or a person writes it."""
    return is_none(value) or plain_name(written(value)).lstrip("+") in ("inf", "infinity", "∞")


def budget(value: object) -> float | None:
    return None if is_unlimited(value) else amount(value)


def number_or_none(value: object) -> float | None:
    return None if is_none(value) else number(value)


def word(value: object) -> str:
    found = plain_name(written(value))
    return _SPELLINGS.get(found, found)


def yes_or_no(value: object) -> str:
    return _YES_OR_NO.get(word(value), "")


def game(value: object) -> str:
    named = isinstance(value, str) and ":" in value and not re.match(r"[A-Za-z]:[\\/]", value)
    if isinstance(value, str) and (named or BARE_MATRIX.fullmatch(value)):
        return tidy_game(value)
    if word(value) not in STOCK_GAMES:
        raise ValueError
    return word(value)


def is_graph(value: object) -> bool:
    """Whether it is a networkx graph, without importing networkx."""
    return hasattr(value, "is_multigraph")


def network(value: object) -> str | Network:
    if isinstance(value, Network):
        return value
    if word(value) not in NETWORKS:
        raise ValueError
    return word(value)


def some_of(name: str, value: Any, strategies: tuple[str, ...]) -> str:
    """A set of strategies, as `HH+LH`: in the game's order and spelling."""
    listed = isinstance(value, list | tuple | set | frozenset | np.ndarray)
    text = plain("+".join(map(str, value)) if listed else str(value)).casefold()
    known = {strategy.casefold(): strategy for strategy in strategies}
    for separator in (r" ?\+ ?", " ?[+,;&] ?", "(?:and|[ +,;&/])+"):  # a name may contain these
        named = set(filter(None, re.split(separator, text)))
        if named and named <= known.keys():
            return "+".join(known[key] for key in known if key in named)
    raise InputError(
        f"{name} must be one or more of {', '.join(strategies)}, such as "
        f"{'+'.join(strategies[:2])}, not {quoted(value)}.{suggestion(value, strategies)}"
    )
