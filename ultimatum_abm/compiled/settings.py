"""A run's parameters as the kernels read them, and the types of their arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.int64]
Plane = NDArray[np.uint8]
Words = NDArray[np.uint32]

FERMI, DETERMINISTIC, PROPORTIONAL = range(3)
WIDEST_LEAD = 120  # in units; `Settings.unit` is 0 if wider ones would differ in probability


class Settings(NamedTuple):
    """Amounts are in ticks, and 0 and 1 stand for no and yes."""

    strategies: int
    update: int
    immediate: int
    asynchronous: int
    self_play: int
    averaged: int
    has_no_chance: int  # so nothing is drawn, and a lattice that comes back begins a cycle
    stops_when_fair: int
    stops_at_fixation: int
    mutation_limit: int
    spread: int  # of the payoffs
    goals: int  # a bit for each strategy
    own_investor: int  # who is asked; the built-in one is known in advance
    targets: int  # a bit for each strategy
    most_members: int  # nobody is paid while more players than this are in the target
    theta: int
    sure_lead: int  # past which the Fermi probability is 0 or 1, as far as a draw can tell
    unit: int  # of which all scores are small multiples, under the Fermi rule; else 0
    noise: float
