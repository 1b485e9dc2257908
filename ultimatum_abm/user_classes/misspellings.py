"""Members of a user's class that look like overrides, but that nothing will ever use."""

import inspect
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from ..text.errors import note
from .bytecode import functions_in
from .sending import is_ours, package_of


def note_misspellings(classes: tuple[type, ...], parameters: tuple[str, ...]) -> None:
    """Note each member that seems meant to act, and does not.

    Args:
        classes: Those of one model, which may use each other's members.
        parameters: The names of our parameters.
    """
    for text in _misspellings(classes, parameters):
        note(text)


@lru_cache(maxsize=16)
def _misspellings(classes: tuple[type, ...], parameters: tuple[str, ...]) -> list[str]:
    members = {cls: _members(base for base in cls.__mro__ if _is_added(base)) for cls in classes}
    functions = [f for own in members.values() for m in own.values() for f in functions_in(m)]
    used = {name for function in functions for name in _mentions(function.__code__)}
    found = []
    for cls, own in members.items():
        if hasattr(cls, "run_model"):  # a model's members are for its user to call
            continue
        stock = _members(base for base in cls.__mro__ if not _is_added(base))
        for name in ("p", "q"):
            if name in stock and name not in used and isinstance(own.get(name), int | float):
                found.append(
                    f"{cls.__name__}.{name} has no effect, since a player's strategy sets {name}. "
                    "Change the parameters high and low instead."
                )
        for name in sorted(own.keys() - stock.keys() - used):
            if name[0] != "_" and (hint := _hint(name, cls, own, stock, parameters)):
                found.append(f"Nothing in the model uses {cls.__name__}.{name}. {hint}")
    return found


def _is_added(base: type) -> bool:
    return not is_ours(base) and package_of(base) not in ("mesa", "builtins")


def _members(bases: Iterable[type]) -> dict[str, Any]:
    return {name: member for base in reversed([*bases]) for name, member in vars(base).items()}


def _mentions(code: Any) -> set[str]:
    """With texts, since Mesa calls methods by name, as in `agents.do("name")`."""
    texts = {constant for constant in code.co_consts if isinstance(constant, str)}
    inner = (_mentions(constant) for constant in code.co_consts if hasattr(constant, "co_names"))
    return texts.union(code.co_names, *inner)


def _hint(
    name: str, cls: type, own: dict[str, Any], stock: dict[str, Any], parameters: tuple[str, ...]
) -> str:
    """A method is compared with our methods, and a value with our other attributes."""
    code = getattr(own[name], "__code__", None)
    free = [other for other in stock if other not in own and not other.startswith("_")]
    near = [other for other in free if hasattr(stock[other], "__code__") == bool(code)]
    near = get_close_matches(name.lower(), near, n=1, cutoff=0.8)
    if code and code.co_varnames[1 : code.co_argcount] == ("seen",) and "payment" in free:
        near = ["payment"]
    elif code and name == "step" and "invest" in free:
        near = ["invest"]
    elif isinstance(own[name], int | float | str) and name in parameters:
        annotated = any(name in inspect.get_annotations(base) for base in cls.__mro__)
        return "" if annotated else f"To set that parameter, give {name} to the model."
    return f"Did you mean {near[0]}?" if near else ""
