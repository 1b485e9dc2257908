"""A start as a line of text, so that it fits a flag, a file and a URL."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..game import STRATEGIES, Lattice
from ..text.errors import InputError, quoted, suggestion
from ..text.parsing import plain, read_share, written

ROWS = "rows "  # an array from Python: one digit a player, with slashes between rows
_CLUSTER_SIDE = 10

Names = tuple[str, ...]


class Patch(NamedTuple):
    """An invader or a cluster."""

    guest: str
    host: str
    side: int
    centre: tuple[int, ...]  # y and x, or a player's number


def forms(names: Names) -> str:
    first, last = names[0], names[-1]
    return (
        f"'random', one strategy such as '{last}', shares such as '{first}=0.1 {last}=0.9', "
        f"'invader {first} in {last} at 3,5' or 'cluster {first} in {last} side 10 at 3,5'"
    )


FORMS = forms(STRATEGIES)


def read_start(value: object, names: Names) -> str:
    """The standard text for a start as it was typed, or for an array."""
    if not isinstance(value, str):
        rows = np.atleast_2d(read_lattice(value, names))
        return ROWS + "/".join((row + 48).tobytes().decode() for row in rows)
    if value.startswith(ROWS):
        lines, digits = value.removeprefix(ROWS).split("/"), "0123"[: len(names)]
        if all(len(lines) in (1, len(line)) and line and not line.strip(digits) for line in lines):
            return value
    text = plain(value[:300])
    if text.lower() == "random":
        return "random"
    if name := _named(text, names):
        return name
    if (found := _match_patch(text, names)) and not (
        found["kind"].lower() == "invader" and found["side"]
    ):
        guest = _named(found["guest"] or names[0], names)
        host = _named(found["host"] or names[-1], names)
        side = f" side {int(found['side'])}" if found["side"] else ""
        place = ",".join(str(int(found[axis])) for axis in "xy" if found[axis])
        return f"{found['kind'].lower()} {guest} in {host}{side}{' at ' * bool(place)}{place}"
    if shares := shares_in(text, names):
        return " ".join(f"{name}={written(share)}" for name, share in shares.items())
    hint = suggestion(value, ["random", "invader", "cluster"])
    raise InputError(f"start must be {forms(names)}, not {quoted(value)}.{hint}")


def read_lattice(value: object, names: Names) -> Lattice:
    """Strategies by name or position: a square indexed [y, x], or one for each player."""
    try:
        given = np.asarray(value)
    except ValueError:
        given = np.empty(0)
    if given.ndim not in (1, 2) or given.shape[0] != given.shape[-1] or not given.size:
        raise InputError(f"start must be {forms(names)}, or a square array, not {quoted(value)}.")
    lattice = np.full(given.shape, len(names), np.uint8)
    named = given.dtype.kind in "UO"
    for position, name in enumerate(names):
        lattice[given.astype(str) == name if named else given == position] = position
    if len(unknown := given[lattice == len(names)]):
        raise InputError(
            f"A lattice can hold only {', '.join(names)} or the numbers 0 to {len(names) - 1}, "
            f"not {quoted(unknown[0])}."
        )
    return lattice


def own_shape(start: str) -> tuple[int, ...] | None:
    """The shape that an array brings with it."""
    if not start.startswith(ROWS):
        return None
    side = start.count("/") + 1
    return (side, side) if side > 1 else (len(start) - len(ROWS),)


def check_fits(start: str, names: Names, shape: tuple[int, ...]) -> None:
    if start == "random" or start in names or patch_in(start, names, shape):
        return
    own = own_shape(start) or shape
    if len(shape) == 2 and len(own) == 1:
        raise InputError("On a lattice, start must be a square array.")
    if len(shape) == 2 and own != shape:
        raise InputError(f"The start array is {own[0]} × {own[1]}, but size is {shape[0]}.")
    if np.prod(own) != np.prod(shape):
        raise InputError(f"The start has {np.prod(own):,} players, but the network {shape[0]:,}.")


def shares_in(text: str, names: Names) -> dict[str, float]:
    """The shares that a text gives, in the game's order; none if it is another kind of start."""
    before, *parts = re.split(rf"({_any_of(names)}) ?[=:] ?", text, flags=re.IGNORECASE)
    if before or not parts:
        return {}
    given = {
        _named(name, names): share for name, share in zip(parts[::2], parts[1::2], strict=True)
    }
    if 2 * len(given) < len(parts):
        raise InputError(f"start names a strategy twice: {quoted(text)}.")
    shares = {
        name: read_share(f"The share of {name} in start", given[name].rstrip(",; "))
        for name in names
        if name in given
    }
    if abs(sum(shares.values()) - 1) > 0.0011:
        raise InputError(f"The shares in start must add up to 1, not {sum(shares.values()):g}.")
    return shares


def patch_in(start: str, names: Names, shape: tuple[int, ...]) -> Patch | None:
    """Off the torus, a cluster is the side² players nearest to its centre."""
    if not (found := _match_patch(start, names)):
        return None
    most = shape[0] if len(shape) == 2 else int(shape[0] ** 0.5)
    usual_side = 1 if found["kind"] == "invader" else max(1, min(_CLUSTER_SIDE, most // 2))
    side = int(found["side"] or usual_side)
    centre = tuple(int(found[axis]) for axis in "yx" if found[axis]) or tuple(n // 2 for n in shape)
    if not 1 <= side <= most or len(centre) != len(shape) or max(centre) >= shape[0]:
        where = f"a lattice of size {most}" if len(shape) == 2 else f"{shape[0]:,} players"
        place = "x and y" if len(shape) == 2 else "one player's number"
        raise InputError(
            f"start {quoted(start)} does not fit {where}. The side must be from 1 to {most}, and "
            f"`at` takes {place}, from 0 to {shape[0] - 1}."
        )
    return Patch(found["guest"], found["host"], side, centre)


def _match_patch(text: str, names: Names) -> re.Match[str] | None:
    name = _any_of(names)
    return re.fullmatch(
        rf"(?P<kind>invader|cluster)(?: (?:of )?(?P<guest>{name}))?(?: in (?P<host>{name}))?"
        r"(?: side (?P<side>\d{1,9}))?(?: at \(?(?P<x>\d{1,9})(?:[, ]+(?P<y>\d{1,9}))?\)?)?",
        text,
        re.IGNORECASE,
    )


@lru_cache(maxsize=64)
def _any_of(names: Names) -> str:
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True)))


def _named(text: str, names: Names) -> str:
    return next((name for name in names if name.casefold() == text.casefold()), "")
