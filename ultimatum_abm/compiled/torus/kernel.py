"""Synchronous generations on the lattice. The package's docstring goes through one."""

from typing import Any

from numpy import uint64

from ...simulation.randomness import UPDATE, generation_key
from ...simulation.seen import GENERATION, SPENT
from ..accounts import (
    ALL_READ,
    BILL_HIGH,
    BILL_LOW,
    PAID,
    TUNED,
    WANTED,
    Money,
    add_to_bill,
    among,
    clear_bill,
    close_generation,
    settle,
)
from ..jit import entry_point, helper
from ..settings import DETERMINISTIC, Plane, Settings, Table
from .cycles import is_remembered, remember, repeat_cycle
from .draws import draw
from .planes import CHANCE, CHOICE, CLASS, LEVEL, Grid, wrap
from .scoring import add_up, bill_by_class, level_by_class
from .tables import Tables, tune
from .updating import BY_BARS, BY_CHANCES, BY_THE_BEST, begin_turn, judge, update_all


@entry_point
def advance(
    buffers: tuple[Any, ...],
    setting_values: tuple[Any, ...],
    money_values: tuple[Table, ...],
    seed: Any,
    elapsed: int,
    rows: Table,
    done: int,
) -> int:
    """Play generations, and fill a row for each.

    Args:
        buffers: The values of a `Grid`, those of `Tables`, and the cached draws. Plain tuples
            cross from Python faster than named ones.
        setting_values: The values of `Settings`.
        money_values: The values of `Money`.
        seed: The run's seed.
        elapsed: The generation that row 0 describes.
        rows: The rows of the history, as accounts.py lays them out.
        done: The last row that is filled already.

    Returns:
        The last row that is filled now. That is short of the end if the run has settled, or if the
        investor must be asked.
    """
    grid, tables, cached = Grid(*buffers[0]), Tables(*buffers[1]), buffers[2]
    settings, money = Settings(*setting_values), Money(*money_values)
    accounts, remembered_at, began = money.accounts, 0, done
    while done < len(rows) - 1:
        before, row, generation = rows[done], rows[done + 1], elapsed + done + 1
        play(grid, tables, settings, money, generation, before, row)
        if accounts[WANTED]:
            break
        update(grid, tables, settings, money, generation, seed, cached, row)
        done += 1
        if close_generation(before, row, generation, accounts, settings):
            break

        if settings.has_no_chance and not accounts[ALL_READ] & (GENERATION | SPENT):
            # Brent's search for a cycle: compare with a lattice remembered ever more seldom.
            if remembered_at and is_remembered(grid):
                done = remembered_at = repeat_cycle(rows, done, done - remembered_at, accounts)
            elif done - began >= 2 * (remembered_at - began):
                remember(grid)
                remembered_at = done
    return done


@helper
def play(
    grid: Grid,
    tables: Tables,
    settings: Settings,
    money: Money,
    generation: int,
    before: Table,
    row: Table,
) -> None:
    """Write the bill into `row`, and each player's score, with any payment, as its level."""
    accounts = money.accounts
    held, sums = grid.planes[grid.latest[0]], grid.planes[LEVEL if settings.unit else CLASS]
    wrap(held, held, grid.first, grid.size)
    # A payment is added before it is known to be made, on the guess that all goes as last time.
    bonus, guess = settings.theta // settings.unit if settings.unit else 0, before[PAID] > 0
    chosen = add_up(grid, tables, sums, bonus * guess)

    clear_bill(row)
    if settings.own_investor:
        bill_by_class(grid, tables, money, generation, row)
        if accounts[WANTED]:
            return
    elif among(before, settings.targets) <= settings.most_members:
        add_to_bill(row, chosen, settings.theta)
    if not settle(row[BILL_HIGH], row[BILL_LOW], accounts):
        clear_bill(row)

    paying = row[PAID] > 0
    if bonus and chosen and paying != guess:
        add_up(grid, tables, sums, bonus * paying)
    wrap(sums, sums, grid.first, grid.size)
    if not accounts[TUNED]:
        tune(tables, money.payments, money.payoffs, settings)
        accounts[TUNED] = 1
    if not settings.unit:
        level_by_class(grid, tables.small[int(paying)])


@helper
def update(
    grid: Grid,
    tables: Tables,
    settings: Settings,
    money: Money,
    generation: int,
    seed: Any,
    cached: Plane,
    row: Table,
) -> None:
    """Write the new strategies, and count them in `row`."""
    choices, chances = grid.planes[CHOICE], grid.planes[CHANCE]
    is_cached = generation <= len(cached)
    if is_cached:
        choices, chances = cached[generation - 1, 0], cached[generation - 1, 1]
    elif not settings.has_no_chance:
        draw(grid.keys, grid.size, seed, generation, settings, (choices, chances))

    way = BY_BARS if is_cached and settings.unit else BY_CHANCES
    way = BY_THE_BEST if settings.update == DETERMINISTIC else way
    turn = begin_turn(grid, choices, chances, 2 * len(choices) * is_cached, settings.immediate)
    update_all(grid, turn, tables, way, row)
    if way == BY_CHANCES:
        exact = tables.large[int(row[PAID] > 0)], money.known_leads
        judge(grid, turn, settings, generation_key(seed, uint64(generation), UPDATE), exact, row)
