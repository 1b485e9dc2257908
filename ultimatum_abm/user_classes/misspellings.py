"""Members of a user's class that look like overrides, but that nothing will ever use."""

from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from ..text.errors import note
from .bytecode import functions_in
from .sending import is_ours


def note_misspellings(*classes: type) -> None:
    """Of the classes of one model, which may call each other's methods."""
    for text in _misspellings(classes):
        note(text)


@lru_cache(maxsize=16)
def _misspellings(classes: tuple[type, ...]) -> list[str]:
    members = {cls: _members(base for base in cls.__mro__ if _is_added(base)) for cls in classes}
    functions = [f for own in members.values() for m in own.values() for f in functions_in(m)]
    used = {name for function in functions for name in _mentions(function.__code__)}
    found = []
    for cls, own in members.items():
        stock = _members(base for base in cls.__mro__ if not _is_added(base))
        free = [name for name in stock if name not in own and not name.startswith("_")]
        for name in sorted(own.keys() - stock.keys() - used):
            if not name.startswith("_") and (meant := _meant(name, own[name], free, stock)):
                found.append(
                    f"Nothing in the model uses {cls.__name__}.{name}. Did you mean {meant}?"
                )
    return found


def _is_added(base: type) -> bool:
    return not is_ours(base) and base.__module__.partition(".")[0] not in ("mesa", "builtins")


def _members(bases: Iterable[type]) -> dict[str, Any]:
    return {name: member for base in reversed([*bases]) for name, member in vars(base).items()}


def _mentions(code: Any) -> set[str]:
    """With texts, since Mesa calls methods by name, as in `agents.do("name")`."""
    texts = {constant for constant in code.co_consts if isinstance(constant, str)}
    inner = (_mentions(constant) for constant in code.co_consts if hasattr(constant, "co_names"))
    return texts.union(code.co_names, *inner)


def _meant(name: str, member: Any, free: list[str], stock: dict[str, Any]) -> str:
    """A method is compared with our methods, and a value with our other attributes."""
    code = getattr(member, "__code__", None)
    if code and "payment" in free and code.co_varnames[1 : code.co_argcount] == ("seen",):
        return "payment"
    alike = [other for other in free if hasattr(stock[other], "__code__") == bool(code)]
    return next(iter(get_close_matches(name.lower(), alike, n=1, cutoff=0.8)), "")
