"""The text of a user's class and of all that it leans on, so that any edit changes it."""

import ast
import hashlib
import inspect
import linecache
import textwrap
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from .bytecode import functions_in, instructions, outside_values
from .sending import is_users

NO_SOURCE = "has no source on file"


def source_of(cls: type, with_generated: bool = False) -> str:
    """The text to record for a class. It is the same on every Python, if the class is in a file.

    `with_generated` adds the members that Python writes by itself, as the second release did.
    """
    parts: dict[str, None] = {}
    visited: set[int] = set()

    def is_its(thing: Any) -> bool:
        """The class may come from an installed package."""
        return is_users(thing) or _package(thing) == _package(cls)

    def visit(name: str, value: Any, shown: bool = False) -> None:
        if isinstance(value, type) or functions_in(value):
            if id(value) in visited:
                return
            visited.add(id(value))
        if isinstance(value, type):
            for base in filter(is_its, reversed(value.__mro__)):
                members = vars(base) if with_generated else _written(base)
                text = _text_of_class(base, members.values())
                parts[text or f"class {base.__name__}: ..."] = None
                for key, member in members.items():
                    if functions_in(member) or not key.startswith(("__", "_abc_", "_datasets")):
                        written_there = all(f.__name__ == key for f in functions_in(member))
                        visit(f"{base.__name__}.{key}", member, bool(text) and written_there)
        elif functions := functions_in(value):
            if isinstance(value, partial):
                parts[f"# {name} is given {_stable([value.args, value.keywords])}"] = None
            for function in filter(is_its, functions):
                if not shown:
                    parts[_text_of_function(function)] = None
                if not _is_as_on_file(function.__code__):
                    parts[f"# {name} was loaded before an edit: {_outline(function.__code__)}"] = (
                        None
                    )
                for used in outside_values(function):
                    visit(*used)
        elif not isinstance(value, ModuleType) and (text := _stable(value)):
            parts[f"# {name} = {text}"] = None
            for item in _items(value):
                if callable(item):
                    visit(name, item)

    visit(cls.__name__, cls)
    return "\n".join(parts) + "\n"


def _written(cls: type) -> dict[str, Any]:
    """A class's members, less those that Python generates, which differ between its versions."""
    members = {key: member for key, member in vars(cls).items() if not _is_generated(member)}
    if issubclass(cls, Enum):  # its own bookkeeping has names like _this_
        hidden = [key for key in members if key[0] == key[-1] == "_" and key != "_member_map_"]
        return {k: v for k, v in members.items() if k not in hidden or functions_in(v)}
    if is_dataclass(cls):  # what its generated __init__ would have told
        factories = {field.name: field.default_factory for field in fields(cls)}
        members["(fields)"] = {k: v if callable(v) else None for k, v in factories.items()}
    return members


def _is_generated(member: Any) -> bool:
    """For annotations (from Python 3.14), for a dataclass, or for a named tuple."""
    return any(
        code.co_name == "__annotate__"
        or code.co_qualname.startswith("__create_fn__")
        or "_tuple_new" in code.co_names
        for code in (function.__code__ for function in functions_in(member))
    )


def _package(thing: Any) -> str:
    return str(thing.__module__).partition(".")[0]


def _is_as_on_file(code: CodeType) -> bool:
    try:
        pending = [compile(Path(code.co_filename).read_bytes(), "", "exec", dont_inherit=True)]
    except SyntaxError:
        return False
    except (OSError, ValueError):  # a notebook's cell, whose text is kept as it was run
        return True
    for found in pending:
        pending += [constant for constant in found.co_consts if isinstance(constant, CodeType)]
    return any(_outline(found) == _outline(code) for found in pending)


def _outline(code: CodeType) -> str:
    """Its names, constants and operators, which do not depend on what surrounds it."""
    kinds = ("_CONST", "_INT", "_OP")  # the ends of the names of instructions
    steps = [(s.opname, _stable(s.argval)) for s in instructions(code) if s.opname.endswith(kinds)]
    return _hashed(str([code.co_name, code.co_names, code.co_varnames, steps]))


def _items(value: Any) -> list[Any]:
    listed = value.values() if isinstance(value, dict) else value
    return list(listed) if isinstance(value, dict | list | tuple) else []


def _stable(value: Any, depth: int = 0) -> str:
    """A value in words that hold no address, and so are the same in every process."""
    text, inner = type(value).__name__, partial(_stable, depth=depth + 1)
    if value is None or isinstance(value, bool | int | float | str | bytes | range | np.generic):
        text = repr(value)
    elif depth > 5 or callable(value):
        text = getattr(value, "__name__", text)
    elif isinstance(value, list | tuple | set | frozenset):
        order = sorted if isinstance(value, set | frozenset) else list
        text = f"[{', '.join(order(map(inner, value)))}]"
    elif isinstance(value, dict):
        text = "{" + ", ".join(f"{inner(k)}: {inner(v)}" for k, v in value.items()) + "}"
    elif isinstance(value, np.ndarray):
        text = inner(value.tolist())
    elif text in ("DataFrame", "Series"):
        text = inner(value.to_dict())
    elif text in ("Fraction", "Decimal") or isinstance(value, complex):
        text = repr(value)
    elif is_users(type(value)):
        text += inner(getattr(value, "__dict__", None))
    return text if len(text) <= 200 else f"{text[:120]}... {_hashed(text)}"


def _text_of_class(cls: type, members: Iterable[Any]) -> str:
    """Found through its methods, as `inspect` cannot find a class in a notebook."""
    for function in (f for member in members for f in functions_in(member)):
        code = function.__code__
        linecache.checkcache(code.co_filename)  # the file may have been edited and loaded again
        lines = linecache.getlines(code.co_filename)
        with suppress(SyntaxError):
            for node in ast.walk(ast.parse("".join(lines))):
                if isinstance(node, ast.ClassDef) and node.name == cls.__name__:
                    span = range(node.lineno, (node.end_lineno or 0) + 1)
                    if code.co_firstlineno in span:
                        return _tidy("".join(lines[span.start - 1 : span.stop - 1]))
    return ""


def _text_of_function(function: FunctionType) -> str:
    try:
        return _tidy(inspect.getsource(function.__code__))
    except (OSError, SyntaxError):
        steps = [(step.opname, _stable(step.argval)) for step in instructions(function.__code__)]
        return f"# {function.__name__} {NO_SOURCE}; its code is {_hashed(str(steps))}"


def _tidy(text: str) -> str:
    return "\n".join(line.rstrip() for line in textwrap.dedent(text).splitlines()) + "\n"


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
