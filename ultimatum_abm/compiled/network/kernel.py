"""Generations on any network. The package's docstring goes through one."""

from typing import Any

from ..accounts import (
    BILL_HIGH,
    BILL_LOW,
    PAID,
    TUNED,
    WANTED,
    Money,
    among,
    clear_bill,
    close_generation,
    settle,
)
from ..jit import entry_point
from ..settings import Settings, Table
from .by_units import tabulate
from .draws import draw
from .graph import HELD, PLAYED, Generation, Graph
from .scoring import bill_by_scheme, bill_by_situation
from .updating import update_at_once, update_one_by_one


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
    """As the lattice's `advance`, except that `buffers` is the values of a `Graph`."""
    graph, settings, money = Graph(*buffers), Settings(*setting_values), Money(*money_values)
    held, played, accounts = graph.small[HELD], graph.small[PLAYED], money.accounts
    if not accounts[TUNED]:
        tabulate(graph, settings)
        accounts[TUNED] = 1
    while done < len(rows) - 1:
        before, row, generation = rows[done], rows[done + 1], elapsed + done + 1
        for strategy in range(4):
            row[strategy] = before[strategy]
            for player in range(len(graph.keys) if graph.complete else 0):
                graph.around[strategy, player] = before[strategy] - (held[player] == strategy)

        clear_bill(row)
        if settings.own_investor:
            bill_by_situation(graph, money, generation, row)
            if accounts[WANTED]:
                break
        elif among(before, settings.targets) <= settings.most_members:
            bill_by_scheme(graph, settings, row)
        if not settle(row[BILL_HIGH], row[BILL_LOW], accounts):
            clear_bill(row)

        for player in range(len(graph.keys)):
            played[player] = held[player]
        draw(graph, settings, seed, generation)
        now = Generation(money.payoffs, money.payments, money.known_leads, row, row[PAID] > 0)
        if settings.asynchronous:
            update_one_by_one(graph, settings, now)
        else:
            update_at_once(graph, settings, now)
        done += 1
        if close_generation(before, row, generation, accounts, settings):
            break
    return done
