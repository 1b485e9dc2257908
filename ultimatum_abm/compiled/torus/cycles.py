"""If a run with no randomness returns to an earlier lattice, it repeats that cycle for ever."""

from ..accounts import BILL_HIGH, BILL_LOW, ROW, settle
from ..jit import phase
from ..settings import Table
from ..vectors import LANES, bits, load, store
from .planes import REMEMBERED, Grid


@phase
def remember(grid: Grid) -> None:
    """Keep the present strategies."""
    held = grid.planes[grid.latest[0]]
    for at in range(0, len(held), LANES):
        store(grid.planes[REMEMBERED], at, load(held, at))


@phase
def is_remembered(grid: Grid) -> bool:
    """Whether the present strategies are those that were last kept."""
    held, kept = grid.planes[grid.latest[0]], grid.planes[REMEMBERED]
    for cell in range(0, len(grid.inside), LANES):
        changes = load(held, grid.first + cell) ^ load(kept, grid.first + cell)
        if bits(changes & load(grid.inside, cell) != 0):
            return False
    return True


@phase
def repeat_cycle(rows: Table, done: int, period: int, accounts: Table) -> int:
    """Repeat the last `period` rows as often as rows and budget allow. Returns the rows done."""
    high = low = 0
    for row in range(done - period + 1, done + 1):
        high, low = high + rows[row, BILL_HIGH], low + rows[row, BILL_LOW]
    while done + period < len(rows) and settle(high, low, accounts):
        for row in range(done + 1, done + 1 + period):
            for column in range(ROW):
                rows[row, column] = rows[row - period, column]
        done += period
    return done
