"""Comparing source code by what it does: comments, docstrings and layout do not count."""

import ast
import hashlib
from contextlib import suppress
from typing import Any


def code_digest(source: str | bytes) -> str:
    """The same on every version of Python. It is empty if the source cannot be parsed."""
    try:
        return _digest(ast.parse(source))
    except (SyntaxError, ValueError):
        return ""


def edited_definitions(then: str, now: str) -> list[str]:
    """The names of the classes and functions that two sources both define, with other code."""
    old, new = _definitions(then), _definitions(now)
    return [name for name in old if name in new and old[name].isdisjoint(new[name])]


def _definitions(source: str) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    with suppress(SyntaxError, ValueError, RecursionError, MemoryError):  # it comes from a folder
        for node in ast.parse(source).body:
            if isinstance(node, ast.ClassDef | ast.FunctionDef) and not _is_stub(node):
                found.setdefault(node.name, set()).add(_digest(node))
    return found


def _is_stub(node: ast.ClassDef | ast.FunctionDef) -> bool:
    """`class Name: ...` stands for one whose text was not found."""
    return [ast.unparse(statement) for statement in node.body] == ["..."]


def _digest(node: ast.AST) -> str:
    return hashlib.sha256(ascii(_outline(node)).encode()).hexdigest()[:16]


def _outline(node: Any) -> Any:
    """Unlike `ast.dump`, this leaves out the empty fields that later Pythons add."""
    if isinstance(node, list):
        return [_outline(item) for item in node if not _is_remark(item)]
    if isinstance(node, ast.Constant):
        return [node.value]
    if isinstance(node, ast.AST):
        fields = ((name, _outline(value)) for name, value in ast.iter_fields(node))
        return [type(node).__name__, *sorted(field for field in fields if field[1])]
    return node


def _is_remark(node: Any) -> bool:
    """A string that stands alone, as a docstring does."""
    return isinstance(node, ast.Expr) and isinstance(getattr(node.value, "value", None), str)
