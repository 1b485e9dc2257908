"""Dividing a plan's runs into parts that can run independently."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..plans.plan import Plan
from ..text.errors import InputError, quoted
from ..text.parsing import plain

MAX_PARTS = 100_000


class Part(NamedTuple):
    number: int  # from 1
    of: int

    def __str__(self) -> str:
        return f"{self.number}/{self.of}"


def read_part(given: object) -> Part:
    """From `2/10`, `2 of 10` or (2, 10)."""
    text = "/".join(map(str, given)) if isinstance(given, tuple | list) else plain(str(given))
    match = re.fullmatch(r"(\d{1,9}) ?(?:/|of) ?(\d{1,9})", text, re.ASCII)
    if not match:
        raise InputError(f"part must look like 2/10 (the second of ten), not {quoted(given)}.")
    part = Part(int(match[1]), int(match[2]))
    if not 1 <= part.of <= MAX_PARTS:
        raise InputError(f"A plan can have 1 to {MAX_PARTS:,} parts, not {part.of:,}.")
    if not 1 <= part.number <= part.of:
        raise InputError(
            f"There is no part {part}: they go from 1/{part.of} to {part.of}/{part.of}."
        )
    return part


def deal(plan: Plan, parts: int) -> NDArray[np.int32]:
    """The part that each run falls to, by [replicate, distinct scenario]; 0 where there is none.

    Runs are dealt like cards, from the shortest to the longest, so parts are even in number and in
    work. Scenarios of equal length are ordered by key, which follows no axis of the plan.
    """
    wanted = plan.wanted
    sizes = [(s.players * s.generations, key) for key, s in plan.distinct.items()]
    order = sorted(range(len(sizes)), key=sizes.__getitem__)
    turns = wanted.T[order].cumsum(dtype=np.int32).reshape(len(order), -1)
    dealt = np.empty(wanted.shape, np.int32)
    dealt[:, order] = ((turns - 1) % parts + 1).T
    return dealt * wanted
