"""The class's own strategies on the lattice, in the real model."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast
from urllib.parse import urlencode

import numpy as np
from numpy.typing import NDArray

from ..agents import Player
from ..model import UltimatumModel
from ..parameters import DEFAULTS
from .bargaining import PRIZE, Pair

SIZE, GENERATIONS = 40, 200
MIDWAY = round(PRIZE * (DEFAULTS.high + DEFAULTS.low) / 2)


class Heir(Player):
    """Copies a neighbour's exact offer and least accepted offer, not one of four strategies."""

    p: Any = None  # plain attributes, to be set with no note
    q: Any = None

    def hold(self, pair: Pair) -> None:
        self.pair = self.next_pair = pair
        self.p, self.q = pair[0] / PRIZE, pair[1] / PRIZE

    def decide(self) -> None:
        other = self.role_model()
        if self.model.random_numbers.uniform[self.cell] < self.chance_of_copying(other):
            self.next_pair = other.pair

    def advance(self) -> None:
        if self.next_pair != self.pair:
            self.hold(self.next_pair)


class Evolution(NamedTuple):
    pairs: list[Pair]  # the distinct strategies
    frames: NDArray[np.uint16]  # positions in `pairs`, indexed [generation, y, x]

    def final_share(self, pair: Pair) -> float:
        return float(np.mean(self.frames[-1] == self.pairs.index(pair)))


def evolve(answers: Sequence[Pair], seed: int) -> Evolution:
    """Every student gets as nearly the same number of cells as can be, at random places."""
    pairs = sorted(set(answers))
    position = {pair: number for number, pair in enumerate(pairs)}
    model = UltimatumModel(
        size=SIZE, generations=GENERATIONS, mutation_rate=0, player_class=Heir, rng=seed
    )
    heirs = cast(list[Heir], model.players)
    students = model.random.sample(sorted(answers), len(answers))  # who gets a cell left over
    for number, heir in enumerate(model.random.sample(heirs, len(heirs))):
        heir.hold(students[number % len(students)])

    frames = [[position[heir.pair] for heir in heirs]]
    for _ in range(GENERATIONS):
        model.step()
        frames.append([position[heir.pair] for heir in heirs])
    return Evolution(pairs, np.array(frames, np.uint16).reshape(-1, SIZE, SIZE))


def method(students: int, seed: int) -> str:
    cells, over = divmod(SIZE**2, students)
    each = f"{cells} or {cells + 1}" if over else f"{cells:,}"
    return (
        f"Each student's own two numbers start in {each} random cells of a {SIZE} × {SIZE} "
        "lattice. A cell plays its four neighbours, and may then copy both numbers from one of "
        "them. The more that neighbour earned, the more likely this is (the paper's rule, "
        f"K = {DEFAULTS.noise:g}). There is no mutation and no investor. The seed is {seed}."
    )


def as_four_strategies(answers: Sequence[Pair]) -> str:
    """The query of a URL for Explore, with each number rounded to the nearer of H and L."""
    counts = Counter("".join("H" if n >= MIDWAY else "L" for n in pair) for pair in answers)
    return urlencode({"start": as_start(counts), "seed": 1})


def as_start(counts: Mapping[str, int]) -> str:
    """A random start with the class's mix, such as `C=0.333 D=0.667`."""
    players = sum(counts.values())
    parts = {name: round(1000 * count / players) for name, count in counts.items() if count}
    parts[max(parts, key=parts.__getitem__)] += 1000 - sum(parts.values())
    return " ".join(f"{name}={part / 1000:g}" for name, part in sorted(parts.items()))
