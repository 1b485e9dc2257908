"""A network or a payoff matrix sent from the browser. No other file is ever read for a visitor."""

import tempfile
import threading
import warnings
from pathlib import Path
from typing import Any

from ...inputs.games import read_game_and_goal
from ...inputs.networks import read_network
from ...text.errors import InputError, Note
from ...web.limits import MAX_LINKS, MAX_PLAYERS, MAX_UPLOAD_BYTES

_one_at_a_time = threading.Lock()  # catching warnings acts on every thread


def read_upload(kind: str, name: str, size: int, content: bytes) -> tuple[dict[str, Any], str]:
    """The entries that a `game` or `network` file makes, and what was read, in words."""
    name = name.replace("\\", "/").rpartition("/")[2][-100:] or kind
    if max(size, len(content)) > MAX_UPLOAD_BYTES:
        raise InputError(
            f"{name} has {size / 1e6:,.1f} MB, and the dashboard allows up to "
            f"{MAX_UPLOAD_BYTES // 10**6} MB. For a larger file, use the command ultimatum run."
        )
    with (
        tempfile.TemporaryDirectory() as folder,
        _one_at_a_time,
        warnings.catch_warnings(record=True, action="always", category=Note) as notes,
    ):
        path = Path(folder, "upload")
        path.write_bytes(content)
        if kind == "network":
            network = read_network(path, name=name, max_players=MAX_PLAYERS, max_links=MAX_LINKS)
            return {"network": network}, network.statement
        entries = read_game_and_goal(path, name=name)
    doubts = (str(note.message) for note in notes if note.category is Note)
    return dict(entries), " ".join([f"The payoffs were read from {name}.", *doubts])
