"""Reading users' classes: what they override, and which parameters they add."""

import inspect
import math
import sys
from collections.abc import Callable
from contextlib import suppress
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from ..text.errors import InputError, note, quoted
from .edits import changed_since_loading, current_edits
from .misspellings import note_misspellings
from .records import KINDS, STOCK, OwnClass, OwnField, Rules
from .sending import is_ours
from .source import source_of

# Keywords of models, plans and commands, and what a player or an investor holds already.
_TAKEN = {"rules", "own", "rng", "engine", "out", "workers", "json", "help", "investor", "player"}
_TAKEN |= {"progress", "scenario", "parameters", "refine"}
_STATE = {"model", "score", "paid", "p", "q", "cell", "strategy", "spent_ticks", "pos", "unique_id"}


class StockParameters(NamedTuple):
    """What reading a class must know about our own parameters."""

    names: tuple[str, ...]
    taken: frozenset[str]  # names that a user's parameter cannot have
    of_investor: tuple[str, ...]  # those for which an investor's class may set a default
    validate: Callable[[dict[str, Any]], object]


class NeedsAgents(InputError):
    """The compiled engine cannot run a class, or with no `culprit` the edited built-in rules."""

    def __init__(self, culprit: type | None, reason: str, advice: str = "") -> None:
        super().__init__(culprit, reason, advice)
        self.culprit, self.reason, self.advice = culprit, reason, advice

    def __str__(self) -> str:
        what = self.culprit.__name__ if self.culprit else "the model as it is now"
        engine = 'use the agent engine: UltimatumModel, or engine="agents"'
        return f"{self.reason}. To run {what}, {engine}.{self.advice}"

    @property
    def remark(self) -> str:
        """For a tool that goes on with the agents."""
        what = "it" if self.culprit else "the model"
        return f"{self.reason}, so {what} runs on the slower agent engine.{self.advice}"


def subclass(keyword: str, given: Any, stock: type) -> Any:
    if not (isinstance(given, type) and issubclass(given, stock)):
        raise InputError(
            f"{keyword} must be a subclass of {stock.__name__} (the class itself), "
            f"not {quoted(given)}."
        )
    return given


def overrides(thing: Any, *names: str) -> list[str]:
    """Those of our methods that a class, or one object of it, has replaced."""
    lineage = thing.__mro__ if isinstance(thing, type) else (thing, *type(thing).__mro__)
    own: set[str] = set()
    for holder in lineage:
        if isinstance(holder, type) and is_ours(holder):
            break
        own.update(vars(holder))
    return [name for name in names if name in own]


def rules_of(
    investor_class: type,
    player_class: type,
    stock: StockParameters,
    model_class: type | None = None,
) -> Rules:
    """How the rules differ from the built-in ones, with a note on what looks like a mistake.

    Args:
        investor_class: Ours, or a subclass.
        player_class: Likewise.
        stock: Our own parameters.
        model_class: That of a single model. It can do without the classes' source, which takes as
            long to gather as a run takes.
    """
    for file in changed_since_loading():
        note(f"{file} has changed since Python loaded it. Restart Python to use the changed file.")
    classes, edits = {"investor": investor_class, "player": player_class}, current_edits()
    own = {role: cls for role, cls in classes.items() if not is_ours(cls)}
    if not (own or edits):
        return STOCK
    note_misspellings((*own.values(), *filter(None, [model_class])), stock.names)
    fields = [item for role, cls in classes.items() for item in _fields(cls, role, stock)]
    names = [item.name for item in fields]
    for name in sorted({name for name in names if names.count(name) > 1}):
        note(
            f"Both of your classes have an attribute {name}, so it is a parameter of neither. "
            "Rename it in one of them."
        )
    return Rules(
        **{
            role: OwnClass(cls.__name__, "" if model_class else source_of(cls), cls)
            for role, cls in own.items()
        },
        fields=tuple(item for item in fields if names.count(item.name) == 1),
        pays=bool(overrides(investor_class, "payment", "choose", "invest")),
        defaults=tuple(_defaults(investor_class, stock).items()),
        edits=edits,
    )


def _defaults(investor_class: type, stock: StockParameters) -> dict[str, Any]:
    """`theta = 0.3` in a class sets the default of that parameter."""
    found = {}
    for name in stock.of_investor:
        value = getattr(investor_class, name)
        with suppress(InputError):  # a value that only the class understands is left to it
            if isinstance(value, str | int | float | NoneType):
                if name != "target":  # which is read once the game is known
                    stock.validate({name: value})
                found[name] = value
    return found


def _fields(cls: type, role: str, stock: StockParameters) -> list[OwnField]:
    found = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("mesa."):
            continue
        for name, annotation in inspect.get_annotations(base).items():
            default = getattr(cls, name, ...)
            if name.startswith("_") or not isinstance(default, (*KINDS.values(), NoneType)):
                continue
            if name in _STATE or (role == "investor" and name in stock.of_investor):
                continue
            if not (allowed := _allowed_by(_evaluated(annotation, base, default))):
                continue
            if name in _TAKEN or name in stock.taken:
                note(
                    f"{cls.__name__}.{name} cannot be a parameter, because that name is already "
                    "in use. Rename it."
                )
            else:
                found[name] = OwnField(name, default, role=role, **allowed)
    return list(found.values())


def _evaluated(annotation: Any, holder: type, default: Any) -> Any:
    if not isinstance(annotation, str):
        return annotation
    scopes = [getattr(member, "__globals__", {}) for member in vars(holder).values()]
    scopes.append(getattr(sys.modules.get(holder.__module__), "__dict__", {}))
    try:  # the user's own class, written with `from __future__ import annotations`
        return eval(annotation, {name: value for s in scopes for name, value in s.items()})
    except Exception:
        return type(default)


def _allowed_by(annotation: Any) -> dict[str, Any]:
    """What an annotation allows; nothing if it is not one for a parameter."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return (
            {"kind": type(parts[0]), "choices": parts} if type(parts[0]) in KINDS.values() else {}
        )
    if origin in (Union, UnionType):
        kinds = [part for part in parts if part is not NoneType]
        allowed = _allowed_by(
            float if set(kinds) == {int, float} else kinds[0] if len(kinds) == 1 else 0
        )
        return allowed and allowed | {"optional": NoneType in parts}
    if origin is not Annotated:
        return {"kind": annotation} if annotation in KINDS.values() else {}
    allowed = _allowed_by(parts[0])
    for bound in (item for extra in parts[1:] for item in getattr(extra, "metadata", [extra])):
        for key, closed, strict, way in (("least", "ge", "gt", 1), ("most", "le", "lt", -1)):
            if allowed and getattr(bound, closed, None) is not None:
                allowed[key] = getattr(bound, closed)
            elif allowed and (edge := getattr(bound, strict, None)) is not None:
                whole = allowed["kind"] is int
                allowed[key] = edge + way if whole else math.nextafter(edge, way * math.inf)
    return allowed
