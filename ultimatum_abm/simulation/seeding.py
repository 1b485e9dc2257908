"""A model's one seed, as Mesa's users give it."""

import numbers
import secrets
from typing import Any

import numpy as np

from ..text.errors import InputError
from ..text.parsing import read_seed


def choose_seed(seed: Any = None, rng: Any = None) -> int:
    """The seed given under either of Mesa's names for it, or else a new one."""
    if seed is not None and rng is not None:
        raise InputError("Give seed or rng, not both.")
    given = rng if seed is None else seed
    if given is None:
        return secrets.randbelow(10**9)  # short enough to copy from a projector
    if type(given) is int and 0 <= given < 2**64:
        return given
    if isinstance(given, numbers.Number | str):
        return read_seed(given)
    return int(np.random.default_rng(given).integers(10**9))
