"""Payoffs as people write them."""

import re
from urllib.parse import unquote

from ..game import own_game


def tidy_game(text: str) -> str:
    """The standard form of a matrix that was typed in one line."""
    rows = [row.rpartition(":") for row in re.split("[/;]", text[:2000]) if row.strip()]
    names = [unquote(name) for name, _, _ in rows]
    return own_game(names, [cells.replace(", ", " ").split() for _, _, cells in rows])
