"""The investor, for the kernels: a built-in scheme as a few numbers, any other as a table."""

from bisect import bisect_left
from functools import cached_property, reduce
from itertools import filterfalse
from operator import or_
from typing import Any

import numpy as np

from ..game import TICKS, ticks
from ..investor import Investor
from ..network import hub_ranks
from ..simulation.randomness import mutation_limit
from ..simulation.run import Run
from ..simulation.schemes import watched_share
from ..simulation.seen import Asker, Seen
from ..user_classes.purity import Hopeless, Impure, Reading
from ..user_classes.reading import NeedsAgents, overrides
from .accounts import (
    ACCOUNTS,
    ALL_READ,
    AMOUNT,
    ASKED_IN,
    FEWEST_WHEN_UNPAID,
    LEFT_HIGH,
    LEFT_LOW,
    LOW_BITS,
    READ,
    STRATEGY,
    TUNED,
    UNPAID,
    WANTED,
)
from .rules import REMEMBERED_LEADS
from .settings import Settings
from .torus.tables import common_unit

_UPDATES = ("fermi", "deterministic", "proportional")
_NEED_AGENTS = ("invest", "choose", "is_isolated", "affordable_payments", "pay", "cost")
_NO_BUDGET = 2**62
_DECLARE = (
    " If it always gives the same answer in the same situation, write @Investor.pure above"
    " `def {}`, and it will run on the compiled engine."
)


class PaymentTable:
    """Valid until a parameter, or anything else that the investor may read, is changed."""

    def __init__(self, model: Run, buffers: Any) -> None:
        self.model, self.investor = model, model.investor
        self._asker = Asker(self.investor)
        self._known: dict[int, Seen] = {}  # by row of `payments`
        self.reading = None if _is_stock(self.investor) else _read(self.investor)
        self.game, self.given = game, given = model.stage_game, model.parameters
        own, players = self.reading is not None, model.interaction_graph.players
        most_members = players if own else self._most_chosen("members", players)
        theta, self_play = ticks(given.theta), given.self_play == "yes"
        sure_lead = ticks(23 * given.noise) + 1
        by_units = (given.update, given.scores, own) == ("fermi", "summed", False)
        self.settings = Settings(
            strategies=len(game.strategies),
            update=_UPDATES.index(given.update),
            immediate=int(given.mutation_timing == "immediate" and given.mutation_rate > 0),
            asynchronous=int(given.schedule == "asynchronous"),
            self_play=int(self_play),
            averaged=int(given.scores == "averaged"),
            has_no_chance=int(given.has_no_chance),
            stops_when_fair=int(given.stops_when_fair),
            stops_at_fixation=int(given.stopping_rule == "fixation"),
            mutation_limit=mutation_limit(given.mutation_rate),
            spread=game.spread,
            goals=sum([1 << game.position(name) for name in given.goals]),
            own_investor=int(own),
            targets=sum([1 << game.position(name) for name in given.targets]),
            most_members=most_members,
            theta=theta,
            sure_lead=sure_lead,
            unit=common_unit(game, self_play, theta, sure_lead) if by_units else 0,
            noise=float(given.noise),
        )
        self.setting_values = tuple(self.settings)
        self.payments = buffers.prepare(game, self.settings, self._most_allies)
        self.accounts = np.zeros(ACCOUNTS, np.int64)
        self.accounts[FEWEST_WHEN_UNPAID] = 2 * players
        self.wanted = np.empty(len(self.payments), np.int64)
        known_leads = np.zeros((REMEMBERED_LEADS, 2), np.int64)
        # The fields of `Money`.
        self.arrays = game.in_ticks, self.payments, self.accounts, self.wanted, known_leads

    def is_valid(self) -> bool:
        if self.model.investor is not self.investor:
            return False
        if self.reading is None:
            return _is_stock(self.investor)
        return _read(self.investor).vouches_for(self.reading)

    def open_accounts(self) -> None:
        if (budget := self.investor.budget) is None:
            self.accounts[LEFT_HIGH] = _NO_BUDGET
        else:
            left = max(0, ticks(budget) - self.investor.spent_ticks)
            high, low = divmod(left, 2**LOW_BITS)
            self.accounts[LEFT_HIGH], self.accounts[LEFT_LOW] = high, low

    def ask(self, generation: int, counts: list[int], spent_ticks: int) -> None:
        """Enter what the investor pays in the situations that the kernel is waiting for."""
        wanted, asker, known = self.wanted[: self.accounts[WANTED]], self._asker, self._known
        asker.look(generation, dict(zip(self.game.strategies, counts, strict=False)), spent_ticks)
        entries = wanted.tolist()
        if len(self.payments) > 256:  # a network's rows are reused once its table is full
            known.clear()
        if new := list(filterfalse(known.__contains__, entries)):
            known.update(zip(new, self._situations(new), strict=True))
        amounts, reads = asker.ask_each(list(map(known.__getitem__, entries)), UNPAID)
        # Indexing a column takes a third as long as indexing the table.
        paid = self.payments[:, AMOUNT]
        if amounts != paid[wanted].tolist():
            paid[wanted], self.accounts[TUNED] = amounts, 0
        self.payments[:, READ][wanted] = np.frombuffer(bytes(reads), np.uint8)
        self.payments[:, ASKED_IN][wanted] = generation
        self.accounts[ALL_READ] |= reduce(or_, set(reads))
        self.accounts[WANTED] = 0

    def scores(self, strategies: Any, around: Any) -> Any:
        self_play, averaged = bool(self.settings.self_play), bool(self.settings.averaged)
        return self.game.scores(strategies, around, self_play, averaged)

    def __getstate__(self) -> dict[str, Any]:
        """A copy serves only `last_round`: what `payment` reads may not survive saving."""
        kept = {name: vars(self)[name] for name in ("game", "settings", "payments", "model")}
        return kept | {"investor": None}

    @cached_property
    def _ranks(self) -> list[int]:
        return hub_ranks(self.model.interaction_graph.degrees).tolist()

    def _situations(self, entries: list[int]) -> list[Seen]:
        rows, names = self.payments[entries], self.game.strategies
        scores = self.scores(rows[:, STRATEGY], rows[:, :4]).tolist()
        return [
            Seen(
                names[row[STRATEGY]],
                score / TICKS,
                dict(zip(names, row, strict=False)),
                self._ranks[sum(row[:4])],
                self._asker,
            )
            for row, score in zip(rows.tolist(), scores, strict=True)
        ]

    def _most_allies(self, degree: int) -> int:
        return self._most_chosen("allies", degree, degree=degree, rank=self._rank_of(degree))

    def _rank_of(self, degree: int) -> int:
        return self._ranks[degree] if self.given.scheme == "hubs" else 0  # the others ignore it

    def _most_chosen(self, counted: str, most: int, **known: int) -> int:
        """The most allies, or members, at which the scheme still pays; -1 if it never does."""
        situation = {"allies": 0, "degree": 1, "members": 0, "rank": 0} | known
        situation["players"] = self.model.interaction_graph.players

        def too_many(number: int) -> bool:
            count, among = watched_share(self.given.scheme, **situation | {counted: number})
            return not (among and self.investor.is_rare(count, among))

        if not too_many(most):
            return most
        return -1 if too_many(0) else bisect_left(range(most), True, key=too_many) - 1


def check_investor(investor: Any) -> None:
    """Refuse an investor, or a class of investors, that overrides a method which needs agents."""
    culprit = investor if isinstance(investor, type) else type(investor)
    for name in overrides(investor, *_NEED_AGENTS):
        raise NeedsAgents(culprit, f"{culprit.__name__} has its own `{name}`, which needs agents")


def _is_stock(investor: Any) -> bool:
    return type(investor) is Investor and vars(investor).keys() == {"model", "spent_ticks"}


def _read(investor: Any) -> Reading:
    check_investor(investor)
    try:
        return Reading(investor)
    except Impure as reason:
        method = (overrides(investor, "payment", "is_rare", "targets") or ["payment"])[0]
        advice = "" if isinstance(reason, Hopeless) else _DECLARE.format(method)
        culprit = type(investor)
        raise NeedsAgents(culprit, f"{culprit.__name__}.payment {reason}", advice) from None
