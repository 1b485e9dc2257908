"""Is `payment` pure: a function of `seen` and of values that it does not change?

Only then may the compiled engine ask once about each situation. The method's code is read, with
all that it calls. What cannot be shown harmless runs on the agents, unless it is declared pure.
"""

import builtins
import inspect
import re
from collections import Counter, OrderedDict
from dataclasses import is_dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from types import (
    CodeType,
    FunctionType,
    MappingProxyType,
    MemberDescriptorType,
    MethodType,
    ModuleType,
    NoneType,
    SimpleNamespace,
)
from typing import Any

import numpy as np

from . import bytecode
from .sending import goes_with, is_ours

DECLARED = "_declared_pure"  # an attribute of a function that `Investor.pure` has marked

_PLAIN = (NoneType, int, float, complex, str, bytes, range, Fraction, Decimal, np.generic)
_MUTABLE = (list, set, dict, Counter, OrderedDict)
_LIBRARIES = {"math", "cmath", "numpy", "scipy", "statistics", "fractions", "decimal", "builtins"}
_LIBRARIES |= {"operator", "itertools", "functools", "bisect", "collections", "re", "string"}
_CURVES = ("scipy.interpolate", "numpy.polynomial")  # whose objects only answer
_RANDOMNESS = {"random", "rng", "rvs", "samples"}
_OPAQUE = {"getattr", "setattr", "delattr", "vars", "globals", "locals", "eval", "exec", "open"}
_OPAQUE |= {"input", "id", "hash", "__import__", "attrgetter", "methodcaller", "__dict__"}
_OPAQUE |= {"load", "loadtxt", "genfromtxt", "fromfile", "empty", "__setattr__", "_survey"}
_MUTATORS = {"append", "extend", "insert", "pop", "popitem", "remove", "clear", "add", "discard"}
_MUTATORS |= {"update", "setdefault", "sort", "reverse", "fill", "subtract", "put", "insort"}
_CONSTRUCTORS = ("__init__", "__post_init__")
_PLAIN_BASES = {"builtins", "enum", "abc", "typing"}  # modules
_CHANGING = {"generation", "steps", "time", "shares", "counts", "fairness", "paid", "cost"}
_CHANGING |= {"HH", "HL", "LH", "LL", "C", "D", "TR", "TK", "NR", "NK", "lattice", "history"}


class Impure(Exception):
    """Its text completes "payment ..."."""


class Hopeless(Impure):
    """`Investor.pure` cannot fix this, so the message does not suggest it."""


class Reading:
    """The proof that an investor's `payment` is pure. Making one raises `Impure` if it is not."""

    def __init__(self, investor: Any) -> None:
        self.investor, self.parameters = investor, investor.model.parameters.names
        self.holders: dict[int, tuple[str, Any]] = {}  # objects and classes, each with its label
        self.names: dict[str, None] = {}  # any `x.name` may be an attribute of any holder
        self.functions: set[FunctionType] = set()
        self.containers: dict[int, tuple[str, Any]] = {}
        self.changed: set[str] = set()  # names of containers that may be changed; "" for any
        self.values: list[Any] = []  # all that was met on the way
        self.complete = True  # whether nothing else can matter
        self._hold("self", investor)
        self._value("self.payment", inspect.getattr_static(investor, "payment"))
        for label, container in self.containers.values():
            kind = bytecode.ANY_LIST if isinstance(container, list | set) else ""
            if self.changed & {"", kind, label.rpartition(".")[2]}:
                raise Impure(f"may keep state in {label}")
        self._contents = [_contents(container) for _, container in self.containers.values()]

    def vouches_for(self, earlier: "Reading") -> bool:
        """Whether the method still gives the answers that it gave at an earlier reading."""
        now, then = (
            ([*map(id, reading.values)], [contents for contents, _ in reading._contents])
            for reading in (self, earlier)
        )
        return self.complete and now == then

    def changed_container(self) -> str:
        """One that has changed since, in a way that the code did not show; or else nothing."""
        held = zip(self.containers.values(), self._contents, strict=True)
        return next((name for (name, now), then in held if _contents(now)[0] != then[0]), "")

    def _attribute(self, name: str) -> None:
        if name not in self.names:
            self.names[name] = None
            for label, holder in list(self.holders.values()):
                self._member(label, holder, name)
            if name == "chosen":  # `seen.chosen` asks the investor
                self._attribute("_deserves")

    def _hold(self, label: str, holder: Any) -> None:
        """An object, class or function whose attributes are followed by their names."""
        if id(holder) in self.holders:
            return
        self.holders[id(holder)] = label, holder
        members = getattr(holder, "__dict__", {})
        if "__getattr__" in members:
            raise Impure("reads attributes that `__getattr__` makes")
        operators = [name for name in members if name.startswith("__")]
        for name in (*self.names, *(operators if label != "self" else ())):
            self._member(label, holder, name)
        for kind in (holder if isinstance(holder, type) else type(holder)).__mro__:
            if self._is_readable(kind):
                self._hold(label, kind)

    def _member(self, label: str, holder: Any, name: str) -> None:
        members = getattr(holder, "__dict__", {})
        if name.startswith("__"):
            if _is_written_method(holder, members.get(name)):
                self._function(members[name])
        elif name in members and not (name == "model" and members[name] is self.investor.model):
            self._value(f"{label}.{name}", members[name])
        elif isinstance(getattr(type(holder), name, None), MemberDescriptorType):  # a slot
            self._value(f"{label}.{name}", getattr(holder, name, None))

    def _function(self, function: FunctionType) -> None:
        if function in self.functions:
            return
        self.functions.add(function)
        if getattr(function, DECLARED, False):
            self.complete = False
            self._check_declared(function, set())
            return
        _check_reads_no_state(function.__code__)
        self.values.append(function.__code__)
        self.complete &= _read_from_model(function.__code__) <= {"parameters"}
        self.changed |= _may_change(function.__code__, self.parameters)
        if vars(function):
            self._hold(function.__name__, function)
        for name in bytecode.attributes_in(function.__code__):
            self._attribute(name)
        for name, value in bytecode.outside_values(function):
            self._value(name, value)

    def _check_declared(self, function: FunctionType, checked: set[FunctionType]) -> None:
        """A method that is declared pure is trusted, unless it or a helper reads the run."""
        checked.add(function)
        _check_reads_no_state(function.__code__)
        code = function.__code__
        own = (name for owner, name in bytecode.owners_of(code) if owner in code.co_varnames[:1])
        used = [inspect.getattr_static(self.investor, name, None) for name in own]
        used += [value for _, value in bytecode.outside_values(function)]
        for helper in (found for value in used for found in bytecode.functions_in(value)):
            if helper not in checked and self._is_readable(helper):
                self._check_declared(helper, checked)

    def _value(self, label: str, value: Any) -> None:
        kind = type(value)
        if kind is not tuple:  # some tuples are made here; their items are noted
            self.values.append(value)
        if kind is FunctionType and self._is_readable(value):
            self._function(value)
        elif kind is MethodType and self._is_readable(value.__func__):
            self._value(label, (value.__self__, value.__func__))
        elif kind in (staticmethod, classmethod, property, cached_property):
            self._value(label, tuple(bytecode.functions_in(value)))
        elif kind is partial:
            self._value(label, (value.func, value.args, *value.keywords.values()))
        elif hasattr(kind, "cache_info"):
            self._value(label, None if hasattr(value, DECLARED) else value.__wrapped__)
        elif kind is MemberDescriptorType or (is_ours(kind) and isinstance(value, property)):
            pass  # a slot is read from its object; a property of ours is a parameter
        elif kind in (*_MUTABLE, MappingProxyType, np.ndarray, tuple, frozenset):
            self._container(label, value)
        elif self._is_plain_class(value if isinstance(value, type) else kind):
            self._hold(label, value)
            if isinstance(value, (tuple, *_MUTABLE)):
                self._container(label, value)
            elif isinstance(value, Enum):
                self._value(label, value.value)
        elif isinstance(value, np.poly1d) or kind.__module__.startswith(_CURVES):
            self.complete = False  # it may be fitted again
        elif not isinstance(value, (*_PLAIN, Enum, re.Pattern)):
            _check_library(label, value)

    def _container(self, label: str, container: Any) -> None:
        if id(container) in self.containers:
            return
        if not isinstance(container, tuple | frozenset):
            self.containers[id(container)] = label, container
        for item in _contents(container)[1]:
            self._value(label, item)

    def _is_readable(self, thing: Any) -> bool:
        """Whether a class or function is the user's, ours, or of the investor's own package."""
        return is_ours(thing) or goes_with(type(self.investor), thing)

    def _is_plain_class(self, kind: type) -> bool:
        """Whether all that its objects do is in code that can be read."""
        if kind is SimpleNamespace or kind in type(self.investor).__mro__:
            return True
        inherited = {base.__module__ for base in kind.__mro__ if not self._is_readable(base)}
        ours = any(map(is_ours, kind.__mro__))  # such as the model, under another name
        return self._is_readable(kind) and not ours and inherited <= _PLAIN_BASES


def _contents(container: Any) -> tuple[Any, list[Any]]:
    """Something that differs after any change to a container, and the objects in it."""
    if isinstance(container, np.ndarray) and container.dtype != object:
        return container.tobytes(), []
    items = list(container.flat if isinstance(container, np.ndarray) else container)
    items += container.values() if isinstance(container, dict | MappingProxyType) else ()
    return list(map(id, items)), items


def _is_written_method(holder: Any, member: Any) -> bool:
    """Whether a member such as __call__ is the user's, and not one that Python has generated."""
    if not isinstance(member, FunctionType) or not isinstance(holder, type):
        return False
    generated = is_dataclass(holder) or hasattr(holder, "_fields")
    code = member.__code__
    written = not generated or code.co_qualname.endswith(f"{holder.__name__}.{code.co_name}")
    return written and code.co_name != "__annotate__" and member.__module__ == holder.__module__


def _check_library(label: str, value: Any) -> None:
    """Raise unless it is a module, class or routine that uses no state and no random numbers."""
    owner = getattr(value, "__self__", None)  # of a method, such as random.random
    home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    home = "numpy" if isinstance(value, np.ufunc) else str(home)
    if "random" in f"{home} {type(value).__module__} {type(owner).__module__}":
        raise Hopeless(f"uses random numbers from {label}")
    if type(value).__name__ == "_tuplegetter":  # a field of a named tuple
        return
    routine = isinstance(value, ModuleType | type) or (
        callable(value) and hasattr(value, "__name__")
    )
    known = home.partition(".")[0].lstrip("_") in _LIBRARIES
    unbound = owner is None or isinstance(owner, ModuleType)
    if not (routine and known and unbound) or value.__name__ in _OPAQUE:
        raise Impure(f"uses {label}, which may change or keep state")


@lru_cache(maxsize=1024)
def _may_change(code: CodeType, parameters: tuple[str, ...]) -> frozenset[str]:
    """The containers that it may write into. Raises if it is impure whatever it is given."""
    attributes = set(bytecode.attributes_in(code))
    new_object = code.co_varnames[0] if code.co_name in _CONSTRUCTORS else None
    for owner, name in bytecode.owners_of(code, "STORE_ATTR", "DELETE_ATTR"):
        if owner != new_object:
            raise Impure(f"keeps state in {name}")
    enclosed = set(bytecode.names_in(code, "STORE_DEREF")) & set(code.co_freevars)
    for name in (*bytecode.names_in(code, "STORE_GLOBAL", "DELETE_GLOBAL"), *enclosed):
        raise Impure(f"keeps state in {name}")
    modules = [name.split(".") for name in bytecode.names_in(code, "IMPORT_NAME")]
    if attributes.union(*modules) & _RANDOMNESS:
        raise Hopeless("uses random numbers")
    if not _read_from_model(code) <= {*parameters, "parameters", "seed", "stage_game"}:
        raise Impure("reads the model")
    called = set(bytecode.names_in(code, "LOAD_GLOBAL")) & set(vars(builtins))
    unknown = {path[0] for path in modules} - _LIBRARIES
    for name in sorted((called | attributes) & _OPAQUE | unknown):
        raise Impure(f"uses {name}, which may read or change anything")
    own = bytecode.own_containers(code)
    mutates = any(
        name in _MUTATORS and owner not in own for owner, name in bytecode.owners_of(code)
    )
    writes = bytecode.names_in(code, "STORE_SUBSCR", "DELETE_SUBSCR", "STORE_SLICE")
    return frozenset(bytecode.changed_in_place(code) | ({""} if mutates or writes else set()))


@lru_cache(maxsize=1024)
def _check_reads_no_state(code: CodeType) -> None:
    """A compiled model and its cost are brought up to date only after the kernel returns."""
    for name in sorted(_read_from_model(code) & {*_CHANGING, ""}):
        raise Hopeless(f"reads the model's {name or 'state'} instead of using `seen`")
    if "spent_ticks" in bytecode.attributes_in(code):
        raise Hopeless("reads the cost from the investor, and not from seen.spent")


@lru_cache(maxsize=1024)
def _read_from_model(code: CodeType) -> set[str]:
    """Each name in `x.model.name`; an empty one if the model is used as a whole."""
    return {
        after.argval if after.opname in bytecode.ATTRIBUTE_LOADS else ""
        for step, after in pairwise(bytecode.instructions(code))
        if step.opname in bytecode.ATTRIBUTE_LOADS and step.argval == "model"
    }
