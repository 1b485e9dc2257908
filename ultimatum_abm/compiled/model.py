"""The compiled engine as a Mesa model."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ..agents import Player
from ..game import TICKS, Lattice
from ..investor import Investor
from ..mesa_compat.versions import count_steps, has_events
from ..parameters import Parameters
from ..signatures import takes_parameters
from ..simulation.rounds import Round
from ..simulation.run import Columns, Run
from ..text.errors import InputError
from ..user_classes.edits import current_edits, in_words, replaced_names
from ..user_classes.reading import NeedsAgents, overrides, subclass
from .accounts import (
    BILL_HIGH,
    BILL_LOW,
    FEWEST_WHEN_UNPAID,
    LOW_BITS,
    MOST_WHEN_PAID,
    PAID,
    ROW,
    WANTED,
)
from .history import History
from .network.buffers import NetworkBuffers
from .payment_table import PaymentTable, check_investor
from .settings import Table
from .torus.buffers import TorusBuffers

_UPDATES_A_CALL = 10**8  # Ctrl-C is noticed only between calls of a kernel
_WATCHERS = ("step", "fairness", "cost", "settled", "paid")


class CompiledModel(Run):
    """A much faster model that gives exactly the same runs as `UltimatumModel`.

    It has the same arguments, methods and attributes, except `grid` and `players`, because it
    keeps arrays instead of agents. So it refuses a `player_class` of your own. It accepts an
    `investor_class` that overrides `payment`, `targets` or `is_rare`. Its first run on a computer
    takes longer, because the engine must be compiled.

    Example:
        >>> from ultimatum_abm import CompiledModel
        >>> model = CompiledModel(size=10, generations=50, scheme="neighbourhood", rng=1)
        >>> model.run_model()
        >>> model.result()["fairness"], model.cost
        (0.994, 8.6)
    """

    MAX_SCORE = 10**9  # so that a lead in ticks fits 64 bits

    @takes_parameters
    def __init__(
        self,
        *,
        rng: Any = None,
        player_class: type[Player] = Player,
        investor_class: type[Investor] = Investor,
        **kwargs: Any,
    ) -> None:
        _refuse_edits()
        if subclass("player_class", player_class, Player) is not Player:
            raise NeedsAgents(player_class, f"{player_class.__name__} is a player of your own")
        if investor_class is not Investor:
            check_investor(subclass("investor_class", investor_class, Investor))
        super().__init__(rng, investor_class, player_class, kwargs)
        self._buffers = self._new_buffers()
        self._set_out(investor_class)

    def _set_out(self, investor_class: type[Investor]) -> None:
        self.datacollector = History(self.stage_game.strategies)
        self.investor = investor_class(self)
        self._write_lattice(self._start())
        self._last_games: Any = None  # the table that they were played by, or else the Round
        self._record()

    def _start_again(self, parameters: Parameters) -> None:
        """Become a new run of the same seed, network, game and schedule, with built-in rules."""
        self.parameters = parameters
        self._begin_run()
        self._set_out(Investor)

    def step(self) -> None:
        """Play one generation: the players play, the investor pays, and the players update."""
        if self._collector.agent_reporters or self._collector.agenttype_reporters:
            raise InputError("The compiled engine has no agents to report on. Use UltimatumModel.")
        if not self.settled:
            row = self._play(1)[0].tolist()
            self.counts, self.paid = row[: len(self.counts)], row[PAID]
            self.generation += 1
            self.investor.spent_ticks += _bill(row)
            self._record()

    def run_model(self) -> None:
        """Play all generations that are left.

        This is faster than calling `step`, because it plays many generations at a time. It cannot
        do so if you add a reporter, override `step` or schedule an event.
        """
        unwatched = self._collector is self._history and self._history.is_stock
        if not unwatched or overrides(type(self), *_WATCHERS) or has_events(self):
            super().run_model()
        work = self.interaction_graph.players * getattr(self.interaction_graph, "degree", 40) // 4
        while self._running:
            left = self.parameters.generations - self.generation
            if left < 1 or self.settled:  # the user set `running` again
                self.step()
                self._check_for_end()
            else:
                self._record_many(self._play(min(left, max(1, _UPDATES_A_CALL // max(1, work)))))

    def last_round(self) -> Round | None:
        if not isinstance(self._last_games, PaymentTable):
            return self._last_games
        table = self._last_games
        strategies, around, amounts, each = self._buffers.last_games(table.payments)
        paid = (amounts >= 0) & (self.paid > 0)
        scores = (table.scores(strategies, around) + amounts * paid) / TICKS
        by_situation = strategies, scores, paid, amounts * paid / TICKS
        return Round.of(self.interaction_graph.shape, *(values[each] for values in by_situation))

    def _shares_at_decisions(self) -> tuple[float, float]:
        """The target's highest share when it was paid, and its lowest when it was not."""
        accounts, players = self._table.accounts.tolist(), self.interaction_graph.players
        return accounts[MOST_WHEN_PAID] / players, accounts[FEWEST_WHEN_UNPAID] / players

    def _play(self, generations: int) -> Table:
        """A row for each generation that was played: fewer, if the run settles."""
        table = self._last_games = self._current_table()
        table.open_accounts()
        rows = np.empty((generations + 1, ROW), np.int64)
        rows[0, :4], rows[0, PAID] = (*self.counts, 0, 0)[:4], self.paid
        settings, seed, elapsed = table.settings, self.seed, self.generation
        kernel, buffers = self._buffers.kernel(settings, seed, elapsed, generations)
        arguments = buffers, table.setting_values, table.arrays, np.uint64(seed), elapsed, rows
        done = kernel(*arguments, 0)
        if table.reading:
            done = self._play_asking(partial(kernel, *arguments), rows, done)
        return rows[1 : done + 1]

    def _play_asking(self, go_on: Any, rows: Table, done: int) -> int:
        table, spent, billed = self._table, self.investor.spent_ticks, 0
        try:
            while table.accounts[WANTED]:
                latest = rows[billed : done + 1].tolist()
                spent += sum([_bill(row) for row in latest[1:]])
                table.ask(self.generation + done + 1, latest[-1][:4], spent)
                billed, done = done, go_on(done)
        except BaseException:  # keep the generations before the one that failed
            self._last_games = None
            self._record_many(rows[1 : done + 1])
            self._follow_parameters()
            raise
        if table.reading and (changed := table.reading.changed_container()):
            self._record_many(rows[1 : done + 1])
            culprit = type(self.investor)
            raise NeedsAgents(
                culprit, f"{culprit.__name__}.payment changed what it reads, in {changed}"
            )
        return done

    def _record_many(self, rows: Table) -> None:
        """Add generations to the DataCollector in one go, as collecting each would."""
        if not len(rows):
            return
        past = self.generation, self.investor.spent_ticks
        self._history.add_rows(_Rows(rows, self.stage_game.strategies, self._goals, *past))
        count_steps(self, len(rows))
        self.generation += len(rows)
        high, low = int(rows[:, BILL_HIGH].sum()), int(rows[:, BILL_LOW].sum())
        self.investor.spent_ticks += (high << LOW_BITS) + low
        last = rows[-1].tolist()
        self.counts, self.paid = last[: len(self.stage_game.strategies)], last[PAID]
        self._check_for_end()

    def _current_table(self) -> PaymentTable:
        if replaced_names():  # since the model was made
            _refuse_edits()
        self._read_new_attributes()
        try:
            if not self._table.is_valid():
                self._follow_parameters()
        except NeedsAgents as refusal:
            reason = f"The compiled engine cannot run the changed investor: {refusal.reason}"
            raise NeedsAgents(refusal.culprit, reason, refusal.advice) from None
        return self._table

    def _new_buffers(self) -> TorusBuffers | NetworkBuffers:
        by_bytes = (self.parameters.network, self.parameters.schedule) == ("lattice", "synchronous")
        return (TorusBuffers if by_bytes else NetworkBuffers)(self.interaction_graph)

    def _read_lattice(self) -> Lattice:
        return self._buffers.read()

    def _write_lattice(self, lattice: Lattice) -> None:
        self._buffers.write(lattice)
        strategies = range(len(self.stage_game.strategies))
        self.counts = [int(np.count_nonzero(lattice == position)) for position in strategies]
        self._table = PaymentTable(self, self._buffers)  # the shares may have changed

    def _last_rows(self, count: int) -> Columns:
        return self._history.last_shares(count)

    def _check_limits(self) -> None:
        """This engine has no limits other than those that `Parameters` checks."""

    def _follow_parameters(self, changed: Sequence[str] = ()) -> None:
        if self._table.settings.asynchronous != (self.parameters.schedule == "asynchronous"):
            self._last_games, lattice = self.last_round(), self.lattice
            self._buffers = self._new_buffers()  # the other kernel may be needed
            self._buffers.write(lattice)
        self._table = PaymentTable(self, self._buffers)


def _refuse_edits() -> None:
    if edits := current_edits():
        raise NeedsAgents(None, in_words(edits))


def _bill(row: list[int]) -> int:
    return (row[BILL_HIGH] << LOW_BITS) + row[BILL_LOW]


class _Rows(NamedTuple):
    """Rows of the kernel, as the columns of a history."""

    rows: Table
    names: tuple[str, ...]
    goals: list[int]
    generations_before: int
    spent_before: int

    def shares(self, last: int) -> Columns:
        counts = self.rows[-last:, :4].T
        players = sum(counts[:, 0].tolist())
        fairness = sum([counts[goal] for goal in self.goals]) / players
        shares = zip(self.names, (counts / players).tolist(), strict=False)
        return dict(shares, fairness=fairness.tolist())  # type: ignore[union-attr]

    def columns(self) -> Columns:
        first, spent = self.generations_before + 1, self.spent_before
        totals = accumulate([_bill(row) for row in self.rows.tolist()])
        return self.shares(len(self.rows)) | {
            "generation": list(range(first, first + len(self.rows))),
            "paid": self.rows[:, PAID].tolist(),
            "cost": [(spent + total) / TICKS for total in totals],
        }
