"""What both kernels write down: a row for each generation, and the investor's accounts.

The payment table has a row for each situation (a player's strategy and its neighbours'), with what
the investor pays there. The accounts last from one call of a kernel to the next.
"""

from typing import Any, NamedTuple

from ..simulation.seen import GENERATION, SHARES, SPENT
from .jit import helper
from .settings import Settings, Table

# Columns of a row of history, after four counts. A bill may pass 64 bits, so it has two parts.
PAID, BILL_HIGH, BILL_LOW, ROW = 4, 5, 6, 7
LOW_BITS = 26
# Columns of the payment table, after four counts of neighbours.
STRATEGY, AMOUNT, ASKED_IN, READ, COLUMNS = 4, 5, 6, 7, 8
# Entries of the accounts.
LEFT_HIGH, LEFT_LOW = 0, 1  # of the budget
SHARES_CHANGED, SPENT_CHANGED = 2, 3  # the first generation in which each was as it is now
WANTED = 4  # how many situations the investor must be asked about
ALL_READ = 5  # what it has ever read of the generation, the shares and the spending
TUNED = 6  # whether the kernel's own tables follow the payments
USED = 7  # rows of a network's payment table
MOST_WHEN_PAID, FEWEST_WHEN_UNPAID = 8, 9  # members of the target
ACCOUNTS = 10
UNPAID = -1  # an amount; unlike 0, which is a payment of the built-in investor when θ is 0


class Money(NamedTuple):
    """The arrays of a `PaymentTable`. All amounts are in ticks."""

    payoffs: Table
    payments: Table  # a row for each situation
    accounts: Table
    wanted: Table  # the rows that the investor must be asked about
    known_leads: Table  # what `rules.copies` has worked out so far


@helper
def among(counts: Any, chosen: int) -> int:
    """The sum of the counts of the strategies that have a bit in `chosen`."""
    total = 0
    for strategy in range(4):
        total += counts[strategy] * (chosen >> strategy & 1)
    return total


@helper
def is_known(entry: Any, accounts: Table, generation: int) -> bool:
    """Whether the investor has answered for a situation, and nothing that it read has changed."""
    since = generation if entry[READ] & GENERATION else 1
    since = max(since, accounts[SHARES_CHANGED] if entry[READ] & SHARES else 1)
    return entry[ASKED_IN] >= max(since, accounts[SPENT_CHANGED] if entry[READ] & SPENT else 1)


@helper
def add_to_bill(row: Any, players: int, amount: int) -> None:
    """Add `amount` for each of `players` to a row of the history, unless it is UNPAID."""
    if amount >= 0:
        row[PAID] += players
        row[BILL_HIGH] += players * (amount >> LOW_BITS)
        row[BILL_LOW] += players * (amount & (2**LOW_BITS - 1))


@helper
def clear_bill(row: Any) -> None:
    """Pay nobody in this row of the history."""
    row[PAID] = row[BILL_HIGH] = row[BILL_LOW] = 0


@helper
def settle(high: int, low: int, accounts: Table) -> bool:
    """Take a bill from what is left of the budget, if it fits."""
    low = accounts[LEFT_LOW] - low
    high = accounts[LEFT_HIGH] - high + (low >> LOW_BITS)
    if high >= 0:
        accounts[LEFT_HIGH], accounts[LEFT_LOW] = high, low & (2**LOW_BITS - 1)
    return high >= 0


@helper
def close_generation(
    before: Any, row: Any, generation: int, accounts: Table, settings: Settings
) -> bool:
    """Note what the investor may find changed. Returns whether the run has settled."""
    for strategy in range(4):
        if row[strategy] != before[strategy]:
            accounts[SHARES_CHANGED] = generation + 1
    if row[BILL_HIGH] or row[BILL_LOW]:
        accounts[SPENT_CHANGED] = generation + 1
    members = among(before, settings.targets)
    if row[PAID]:
        accounts[MOST_WHEN_PAID] = max(members, accounts[MOST_WHEN_PAID])
    elif members:
        accounts[FEWEST_WHEN_UNPAID] = min(members, accounts[FEWEST_WHEN_UNPAID])
    if settings.stops_at_fixation:
        return max(row[0], row[1], row[2], row[3]) == row[0] + row[1] + row[2] + row[3]
    return settings.stops_when_fair != 0 and among(row, ~settings.goals) == 0
