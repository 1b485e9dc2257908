"""The arrays that each kernel works in. Both kinds answer the same five calls."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...game import Lattice
from ...network import Network
from ...simulation import randomness
from ..accounts import AMOUNT, STRATEGY
from ..settings import Settings, Table
from . import kernel, passes, tables
from .draw_cache import NO_DRAWS, aligned, cached_draws

_CODES = bytes(tables.CODES * 64)
_SPARE_ENTRIES = 2**16  # of a network's payments, beyond two generations' worth
MostAllies = Callable[[int], int]  # by degree, at which a member of the target is still paid


class TorusBuffers:
    """About 11 bytes a cell, laid out as kernel.py describes."""

    def __init__(self, network: Network) -> None:
        self.size = size = network.shape[0]
        self.first, self.span = _whole_blocks(size + 3), _whole_blocks(size * (size + 2))
        self.keys, inside = _layout(size, self.span)
        self.planes = aligned((passes.PLANES, self.span + 2 * self.first))
        self.blocks = np.zeros((passes.BLOCK_ROWS, len(inside)), np.uint64)
        self.blocks[passes.INSIDE] = inside
        self.tables = np.zeros((tables.BYTE_TABLES, tables.CLASSES), np.uint8)
        self.scores = np.zeros((tables.WHOLE_TABLES, tables.WHOLE_WIDTH), np.int64)

    def read(self) -> Lattice:
        return self._view(passes.CODE) >> np.uint8(6)

    def write(self, lattice: Lattice) -> None:
        codes = np.frombuffer(lattice.tobytes().translate(_CODES), np.uint8)
        self._view(passes.CODE)[:] = codes.reshape(lattice.shape)

    def new_payments(self, settings: Settings, most_allies: MostAllies) -> Table:
        self.planes[passes.DICE] = 0  # a run without chance rolls none
        payments = tables.SITUATIONS.copy()
        if settings.own_investor:
            return payments
        paid = self.tables[tables.KINDS] = _paid_by_scheme(settings.targets, most_allies(4))
        payments[:, AMOUNT][paid] = settings.theta
        return payments

    def kernel(self, settings: tuple[Any, ...], seed: int, elapsed: int, more: int) -> Any:
        """The kernel and its first arguments."""
        cached = (
            cached_draws(self.size, self.keys, seed, settings, elapsed, more)
            if more > 1
            else NO_DRAWS
        )
        buffers = self.planes, self.blocks, self.keys, self.size, self.first
        return kernel.advance, (buffers, self.tables, self.scores, cached)

    def last_games(self, payments: Table) -> tuple[Any, ...]:
        """Situations (strategy, counts of neighbours, amount), and which is each player's."""
        classes = self._view(passes.CLASS).astype(np.intp)
        return payments[:, STRATEGY].astype(np.uint8), payments[:, :4], payments[:, AMOUNT], classes

    def _view(self, plane: int) -> NDArray[np.uint8]:
        return _square(self.planes[plane, self.first :], self.size)


@lru_cache(maxsize=2)
def _layout(size: int, span: int) -> tuple[NDArray[np.uint32], NDArray[np.uint64]]:
    """The cells' keys, and a bit for each cell that is not of the border."""
    keys, real = aligned((span,), np.uint32), np.zeros(span, np.bool_)
    _square(keys, size)[:] = randomness.cell_keys(size * size).reshape(size, size)
    _square(real, size)[:] = True
    return keys, np.packbits(real, bitorder="little").view(np.uint64)


@lru_cache(maxsize=128)
def _paid_by_scheme(targets: int, most_allies: int) -> NDArray[np.bool_]:
    """By class."""
    payments, targeted = tables.SITUATIONS, targets >> np.arange(4) & 1
    return (targeted[payments[:, STRATEGY]] == 1) & (payments[:, :4] @ targeted <= most_allies)


def _square(flat: NDArray[Any], size: int) -> NDArray[Any]:
    return flat[: size * (size + 2)].reshape(size, -1)[:, :size]


def _whole_blocks(cells: int) -> int:
    return -(-cells // 64) * 64
