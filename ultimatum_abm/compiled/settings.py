"""A run's parameters as the kernels read them, and the types of their arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.int64]
Plane = NDArray[np.uint8]
Words = NDArray[np.uint32]

FERMI, DETERMINISTIC, PROPORTIONAL = range(3)
WIDEST_LEAD = 120  # in units; `Settings.unit` is 0 if wider ones would differ in their chance


class Settings(NamedTuple):
    strategies: int
    update: int
    immediate: int
    asynchronous: int
    self_play: int
    averaged: int
    stops_when_fair: int
    mutation_limit: int
    spread: int  # of the payoffs, in ticks
    goals: int  # a bit for each strategy
    own_investor: int  # who is asked; the stock one is known by the next three and the payments
    targets: int
    most_members: int  # nobody is paid while more players than this are in the target
    theta: int
    sure_lead: int  # past which the Fermi chance is 0 or 1, as far as a draw can tell
    unit: int  # if scores are small multiples of one, the Fermi draws can be cached as leads
    noise: float
