"""The text of a user's class and its helpers, which a sweep's folder keeps and its report shows.

It need not be complete: stored runs are played again to learn whether the rules are the same.
"""

import ast
import inspect
import linecache
import textwrap
from contextlib import suppress
from functools import partial
from types import FunctionType
from typing import Any

from .bytecode import functions_in, outside_values
from .sending import goes_with


def source_of(cls: type) -> str:
    """The class, its bases and the helpers that they call; plain constants are comments."""
    parts: dict[str, None] = {}
    visited: set[int] = set()
    is_its = partial(goes_with, cls)

    def visit(name: str, value: Any, shown: bool = False) -> None:
        if value is None or type(value) in (bool, int, float, str):
            parts[f"# {name} = {value!r:.200}"] = None
        elif id(value) not in visited:
            visited.add(id(value))
            if isinstance(value, type):
                for base in filter(is_its, reversed(value.__mro__)):
                    visit_class(base)
            elif isinstance(value, dict | list | tuple):
                for item in filter(callable, value.values() if isinstance(value, dict) else value):
                    visit(name, item)
            for function in filter(is_its, functions_in(value)):
                if text := _text_of_function(function):
                    parts.update({} if shown else {text: None})
                    for used in outside_values(function):
                        visit(*used)

    def visit_class(base: type) -> None:
        members = {key: member for key, member in vars(base).items() if _is_written(key, member)}
        text = _text_of_class(base, [f for m in members.values() for f in functions_in(m)])
        parts[text or f"class {base.__name__}: ..."] = None
        for key, member in members.items():
            written_there = all(function.__name__ == key for function in functions_in(member))
            visit(f"{base.__name__}.{key}", member, bool(text) and written_there)

    visit(cls.__name__, cls)
    return "\n".join(parts) + "\n"


def _is_written(key: str, member: Any) -> bool:
    """By the user. What Python adds to a class differs between its versions."""
    if functions := functions_in(member):
        generated = (f for f in functions if f.__code__.co_name == "__annotate__")
        return not any(generated) and not (key[:2] == "__" and hasattr(member, "__wrapped__"))
    return not (key.startswith("_") and key.endswith("_"))


def _text_of_class(cls: type, methods: list[FunctionType]) -> str:
    """Found through its methods, as `inspect` cannot find a class in a notebook."""
    for code in (method.__code__ for method in methods):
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
    """Empty if it is in no file. A lambda's line may be part of a statement, so it is a comment."""
    try:
        text = _tidy(inspect.getsource(function.__code__))
    except (OSError, SyntaxError):
        return ""
    return textwrap.indent(text, "# ") if function.__code__.co_name == "<lambda>" else text


def _tidy(text: str) -> str:
    return "\n".join(line.rstrip() for line in textwrap.dedent(text).splitlines()) + "\n"
