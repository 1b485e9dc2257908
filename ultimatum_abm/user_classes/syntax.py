"""Comparing source code by what it does: comments, docstrings and layout do not count."""

import ast
import hashlib
from typing import Any


def code_digest(source: str | bytes) -> str:
    """The same on every version of Python. It is empty if the source cannot be parsed."""
    try:
        return _digest(ast.parse(source))
    except (SyntaxError, ValueError):
        return ""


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
