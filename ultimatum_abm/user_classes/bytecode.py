"""What a function's code names, reads and changes."""

import dis
import inspect
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from types import CodeType, FunctionType, ModuleType
from typing import Any

from .sending import is_users

ATTRIBUTE_LOADS = ("LOAD_ATTR", "LOAD_METHOD")
_VARIABLES = ("LOAD_FAST", "LOAD_DEREF", "STORE_FAST_LOAD_FAST")
_DISPLAYS = {"BUILD_LIST", "BUILD_SET", "BUILD_MAP", "BUILD_CONST_KEY_MAP"}
_DISPLAYS |= {"LIST_EXTEND", "SET_UPDATE"}
ANY_LIST = "[]"


@lru_cache(maxsize=1024)
def instructions(code: CodeType) -> tuple[dis.Instruction, ...]:
    """With those of the lambdas and comprehensions inside."""
    inner = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    own = (step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG")
    return (*own, *(step for nested in inner for step in instructions(nested)))


@lru_cache(maxsize=1024)
def names_in(code: CodeType, *operations: str) -> tuple[str, ...]:
    return tuple(sorted({step.argval for step in instructions(code) if step.opname in operations}))


def attributes_in(code: CodeType) -> tuple[str, ...]:
    return names_in(code, *ATTRIBUTE_LOADS, "LOAD_SUPER_ATTR", "IMPORT_FROM")


def owners_of(code: CodeType, *operations: str) -> Iterator[tuple[str, str]]:
    """(x, name) for each `x.name` that is read, or else used in one of `operations`.

    x is empty if it is not a plain variable.
    """
    for before, step in pairwise(instructions(code)):
        if step.opname in (operations or ATTRIBUTE_LOADS):
            yield _names(before)[-1] if before.opname.startswith(_VARIABLES) else "", step.argval


def own_containers(code: CodeType) -> set[str]:
    """The variables that only ever hold a list, set or dict written out in the function itself."""
    made = {name: steps for name, steps in _assignments(code).items() if name not in _given(code)}
    return {
        name
        for name, steps in made.items()
        if all(step.opname in _DISPLAYS or _is_in_place(step) for step in steps)
        and not all(map(_is_in_place, steps))
    }


def changed_in_place(code: CodeType) -> set[str]:
    """The names of what `x += ...` may change: an argument x, or what x was assigned from.

    `ANY_LIST` is among them after such a line as `x += [1]`.
    """
    names, assignments = set(), _assignments(code)
    steps = instructions(code)
    for operand, operator, store in zip(steps, steps[1:], steps[2:], strict=False):
        if _is_in_place(operator) and store.opname.startswith(("STORE_FAST", "STORE_DEREF")):
            name = _names(store)[0]
            loads = (step for step in assignments[name] if step.opname.startswith("LOAD_"))
            names |= {_names(step)[-1] for step in loads} | {name}.intersection(_given(code))
            if operand.opname in _DISPLAYS and name not in own_containers(code):
                names.add(ANY_LIST)
    return names


def _assignments(code: CodeType) -> dict[str, list[dis.Instruction]]:
    """For each variable, the instructions that give it a value."""
    found: dict[str, list[dis.Instruction]] = {}
    for before, step in pairwise(instructions(code)):
        if step.opname.startswith(("STORE_FAST", "STORE_DEREF")):
            both = step.opname == "STORE_FAST_STORE_FAST"
            for name in _names(step)[: 1 + both]:
                found.setdefault(name, []).append(before)
    return found


def _given(code: CodeType) -> tuple[str, ...]:
    return (*code.co_varnames[: code.co_argcount + code.co_kwonlyargcount], *code.co_freevars)


def _is_in_place(step: dis.Instruction) -> bool:
    return step.opname == "BINARY_OP" and step.argrepr.endswith("=")


def _names(step: dis.Instruction) -> tuple[str, ...]:
    """From Python 3.13 on, one instruction may deal with two variables."""
    pair = "FAST" in step.opname and isinstance(step.argval, tuple)
    return step.argval if pair else (str(step.argval),)


def outside_values(function: FunctionType) -> Iterator[tuple[str, Any]]:
    """The globals, enclosed variables and default arguments that a function reads."""
    code = function.__code__
    for name in names_in(code, "LOAD_GLOBAL"):
        if name in function.__globals__:
            value = function.__globals__[name]
            if isinstance(value, ModuleType) and is_users(value):
                used = (item for item in attributes_in(code) if item in vars(value))
                yield from ((f"{name}.{item}", vars(value)[item]) for item in used)
            else:
                yield name, value
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not yet filled
            yield name, cell.cell_contents
    arguments = reversed(code.co_varnames[: code.co_argcount])
    yield from zip(arguments, reversed(function.__defaults__ or ()), strict=False)
    yield from (function.__kwdefaults__ or {}).items()


def functions_in(value: Any) -> list[FunctionType]:
    """Those behind a function, method, property or cache."""
    behind = ("__func__", "fget", "func", "__wrapped__")
    if isinstance(value, type | ModuleType):
        return []
    inner = [_attribute(value, name) for name in behind]
    found = [function for item in inner if item is not None for function in functions_in(item)]
    return [value, *found] if isinstance(value, FunctionType) else found


def _attribute(value: Any, name: str) -> Any:
    """An attribute, without waking a `__getattr__` that answers to every name."""
    known = inspect.getattr_static(value, name, None) is not None or inspect.ismethod(value)
    return getattr(value, name, None) if known else None
