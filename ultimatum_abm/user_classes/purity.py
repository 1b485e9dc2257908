"""Is `payment` a function of `seen` and of parameters alone? Only then may answers be reused.

Its code is read, with all that it calls. Whatever cannot be shown harmless counts as impure, and
runs on the agent engine, which asks about every player.
"""

import builtins
from collections import Counter, OrderedDict
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType, NoneType
from typing import Any

import numpy as np

from .sending import is_ours, is_users
from .source import attributes_in, instructions, names_in, outside_values

_PLAIN = (
    NoneType,
    bool,
    int,
    float,
    complex,
    str,
    bytes,
    range,
    Fraction,
    Decimal,
    Enum,
    np.generic,
)
_LIBRARIES = {"math", "cmath", "numpy", "scipy", "statistics", "fractions", "decimal", "builtins"}
_LIBRARIES |= {"operator", "itertools", "functools", "bisect", "collections"}
_CHANCE = {"random", "rng", "rvs", "samples"}
_OPAQUE = {"getattr", "setattr", "delattr", "vars", "globals", "locals", "eval", "exec", "open"}
_OPAQUE |= {"input", "id", "hash", "__import__", "attrgetter", "methodcaller", "__dict__"}
_OPAQUE |= {"load", "loadtxt", "genfromtxt", "fromfile", "empty", "__setattr__", "_survey"}
_MUTATORS = {"append", "extend", "insert", "pop", "popitem", "remove", "clear", "add", "discard"}
_MUTATORS |= {"update", "setdefault", "sort", "reverse", "fill", "subtract"}


class Impure(Exception):
    """Its text completes "payment ..."."""


def inputs_of_payment(investor: Any) -> list[Any]:
    """A snapshot of all that `payment` can read, apart from `seen` and the model's parameters."""
    reader = _Reader(investor)
    reader.attribute("payment")
    if reader.mutates and reader.containers:
        raise Impure(f"may keep state in {reader.containers[0]}")
    return reader.snapshot


class _Reader:
    def __init__(self, investor: Any) -> None:
        self.investor = investor
        self.holders = [vars(holder) for holder in (investor, *type(investor).__mro__[:-1])]
        self.snapshot: list[Any] = []
        self.containers: list[str] = []
        self.mutates = False
        self.visited: set[Any] = {"model"}

    def attribute(self, name: str) -> None:
        """Any `x.name` may be the investor's."""
        if name not in self.visited:
            self.visited.add(name)
            if name == "chosen":  # `seen.chosen` asks the investor
                self.attribute("_deserves")
            for holder in self.holders:
                if "__getattr__" in holder:
                    raise Impure("reads attributes that are made on demand")
                if name in holder and not name.startswith("__"):
                    self.value(f"self.{name}", holder[name])

    def function(self, function: FunctionType) -> None:
        if function in self.visited:
            return
        self.visited.add(function)
        self.snapshot.append(function.__code__)
        self.mutates |= _mutates(function.__code__)
        for name in attributes_in(function.__code__):
            self.attribute(name)
        for name, value in outside_values(function):
            self.value(name, value)

    def value(self, name: str, value: Any) -> None:
        kind = type(value)
        if isinstance(value, _PLAIN):
            self.snapshot.append(repr(value))
        elif kind in (list, set, dict, Counter, OrderedDict, MappingProxyType) or isinstance(
            value, tuple | frozenset
        ):
            self.container(name, value)
        elif kind is np.ndarray and value.dtype != object:
            self.containers.append(name)
            self.snapshot.append((value.shape, value.tobytes()))
        elif is_ours(kind) and hasattr(kind, "__set__"):
            pass  # one of the model's parameters
        elif kind is MethodType and value.__self__ is self.investor:
            self.value(name, value.__func__)
        elif value is self.investor or any(value is c for c in type(self.investor).__mro__):
            pass  # its attributes are followed by their names
        elif kind in (staticmethod, classmethod, property):
            self.value(name, value.fget if kind is property else value.__func__)
        elif kind is partial:
            self.value(name, (value.func, value.args, *value.keywords.values()))
        elif kind is FunctionType and (is_users(value) or is_ours(value) or self.is_its(value)):
            self.function(value)
        elif hasattr(value, "cache_info") and hasattr(value, "__wrapped__"):
            self.value(name, value.__wrapped__)
        else:
            self.library(name, value)

    def is_its(self, function: FunctionType) -> bool:
        """Whether it is of the installed package that the investor comes from."""
        package = type(self.investor).__module__.partition(".")[0]
        return str(function.__module__).partition(".")[0] == package

    def container(self, name: str, value: Any) -> None:
        if not isinstance(value, tuple | frozenset):
            if id(value) in self.visited:
                return
            self.visited.add(id(value))
            self.containers.append(name)
        self.snapshot.append(len(value))
        for item in [*value, *value.values()] if hasattr(value, "values") else value:
            self.value(name, item)

    def library(self, name: str, value: Any) -> None:
        owner = getattr(value, "__self__", None)  # of a method, such as random.random
        home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
        home = "numpy" if isinstance(value, np.ufunc) else str(home)
        if "random" in f"{home} {type(value).__module__} {type(owner).__module__}":
            raise Impure(f"draws chance from {name}")
        routine = isinstance(value, ModuleType | type) or (
            callable(value) and hasattr(value, "__name__")
        )
        known = home.partition(".")[0].lstrip("_") in _LIBRARIES
        unbound = owner is None or isinstance(owner, ModuleType)
        if not (routine and known and unbound) or value.__name__ in _OPAQUE:
            raise Impure(f"uses {name}, which may change or keep state")
        self.snapshot.append((home, value.__name__))


@lru_cache(maxsize=1024)
def _mutates(code: CodeType) -> bool:
    """Whether it may write into a container. Raises if it is impure whatever it is given."""
    attributes = set(attributes_in(code))
    for name in names_in(code, "STORE_ATTR", "DELETE_ATTR", "STORE_GLOBAL", "DELETE_GLOBAL"):
        raise Impure(f"keeps state in {name}")
    for name in set(names_in(code, "STORE_DEREF")) & set(code.co_freevars):
        raise Impure(f"keeps state in {name}")
    imported = {name.partition(".")[0] for name in names_in(code, "IMPORT_NAME")}
    parts = {part for name in names_in(code, "IMPORT_NAME") for part in name.split(".")}
    if (attributes | parts) & _CHANCE:
        raise Impure("draws chance")
    for step, after in pairwise(instructions(code)):
        reads_model = step.argval == "model" and step.opname in ("LOAD_ATTR", "LOAD_METHOD")
        if reads_model and after.argval != "parameters":
            raise Impure("reads the model")
    if "spent_ticks" in attributes:
        raise Impure("reads the cost from the investor, and not from seen.spent")
    called = set(names_in(code, "LOAD_GLOBAL")) & set(vars(builtins))
    for name in sorted((called | attributes) & _OPAQUE | imported - _LIBRARIES):
        raise Impure(f"uses {name}, which may read or change anything")
    writes = {"STORE_SUBSCR", "DELETE_SUBSCR", "STORE_SLICE"}
    return bool(attributes & _MUTATORS) or any(s.opname in writes for s in instructions(code))
