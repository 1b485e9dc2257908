"""What both engines share: parameters, history, the end of a run and its result."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..game import Lattice
from ..inputs.own_files import read_own_files
from ..inputs.starts import read_lattice
from ..mesa_compat.collecting import adopt
from ..mesa_compat.model import scenario_values
from ..parameters import NEED_A_RESTART, STOCK_PARAMETERS, Parameters
from ..text.errors import InputError
from ..user_classes.reading import rules_of
from ..user_classes.sending import is_ours
from .attributes import add_attributes
from .describing import note_what_is_idle
from .history import Columns, History
from .networks import network_for
from .randomness import Dice
from .seeding import Seeded, choose_seed
from .starts import starting_lattice

_AS_IN_PAPER = ("lattice", "no", "summed")


class _Round(NamedTuple):
    strategies: Lattice  # as they were played, before the update
    scores: NDArray[np.float64]  # payments included
    paid: NDArray[np.bool_]


class Round(_Round):
    """The games of the latest generation, each array shaped like `lattice`."""

    payments: NDArray[np.float64]

    @classmethod
    def of(cls, shape: tuple[int, ...], *arrays: Any) -> "Round":
        *fields, payments = (np.reshape(array, shape) for array in arrays)
        games = cls(*fields)
        games.payments = payments
        return games


class _Shares:
    """Not a property, which a subclass could not replace by assigning to it."""

    def __get__(self, run: Any, owner: type) -> Any:
        if run is None:
            return self
        shares = (count / run.interaction_graph.players for count in run.counts)
        return dict(zip(run.stage_game.strategies, shares, strict=True))


class Run(Seeded):
    """The bookkeeping of a run. An engine adds the players' strategies and `step`."""

    dice: Dice  # of the agent engine
    shares = _Shares()
    MAX_SCORE = 10**9  # so that a lead in ticks fits 64 bits

    def __init__(
        self, rng: Any, investor_class: type, player_class: type, given: dict[str, Any]
    ) -> None:
        scenario = given.pop("scenario", None)
        given = scenario_values(scenario) | given
        scenario_rng = given.pop("rng", None)
        # `seed` is not a named argument: Mesa 3.5's batch_run would overwrite a swept one.
        self.seed = choose_seed(given.pop("seed", None), scenario_rng if rng is None else rng)
        if "_parameters" in given:  # validated already
            self.parameters: Parameters = given["_parameters"]
        else:
            rules = rules_of(investor_class, player_class, STOCK_PARAMETERS, with_source=False)
            self.parameters = Parameters.read(read_own_files(given), rules)
            note_what_is_idle(self.parameters, given)
        super().__init__(rng=self.seed)
        if scenario is not None:
            self.scenario = scenario
        self._check_limits()
        self.interaction_graph = network_for(self.parameters, self.seed)
        self._follow_game()
        self.generation = 0
        self.paid = 0
        self.counts: Sequence[int] = ()
        self._collector = self._history = History(self.stage_game.strategies)
        self.investor: Any = investor_class(self)

    @property
    def datacollector(self) -> Any:
        """Collected once a generation. A subclass may put its own here."""
        return self._collector

    @datacollector.setter
    def datacollector(self, collector: Any) -> None:
        if not isinstance(collector, History):
            adopt(collector)
        self._collector = collector

    @property
    def fairness(self) -> float:
        """The share of players who make the fair offer; in another game, who meet its goal."""
        counts = self.counts
        return sum([counts[position] for position in self._goals]) / self.interaction_graph.players

    @property
    def cost(self) -> float:
        return self.investor.cost

    @property
    def settled(self) -> bool:
        """A deterministic run without mutation ends, spending and all, once everyone is fair."""
        return self.parameters.stops_when_fair and self.fairness == 1

    @property
    def lattice(self) -> Lattice:
        """A copy of the strategies' positions, indexed [y, x] or by player. Can be assigned."""
        return self._read_lattice()

    @lattice.setter
    def lattice(self, value: object) -> None:
        lattice, shape = (
            read_lattice(value, self.stage_game.strategies),
            self.interaction_graph.shape,
        )
        if lattice.shape != shape:
            raise InputError(f"The lattice must keep its size of {' × '.join(map(str, shape))}.")
        self._write_lattice(lattice)
        self._check_for_end()

    def change(self, **changes: Any) -> None:
        """Change parameters from the next generation on."""
        before, changed = self.parameters, self.parameters.replace(**read_own_files(changes))
        for name in reversed(NEED_A_RESTART):
            if getattr(changed, name) != getattr(before, name):
                raise InputError(f"{name} cannot change in mid-run; make a new model.")
        self.parameters = changed
        try:
            self._check_limits()
            self._follow_game()
        except InputError:
            self.parameters = before
            raise
        names = [name for name in changes if getattr(changed, name) != getattr(before, name)]
        note_what_is_idle(changed, names)
        if self.counts:  # an investor may change a setting before there is a lattice
            for role, holders in self._holders().items():
                for holder in holders:
                    self.give_own_parameters(holder, role, names)
            self._follow_parameters()
            self._check_for_end()

    def give_own_parameters(self, holder: Any, role: str, only: Any = None) -> None:
        """Those of the user's investor, or player, become its attributes."""
        rules = self.parameters.rules
        if rules.fields or rules.defaults:
            names = [field.name for field in rules.fields if field.role == role]
            for name in (*names, *dict(rules.defaults if role == "investor" else ())):
                if only is None or name in only:
                    setattr(holder, name, getattr(self.parameters, name))

    def history(self) -> pd.DataFrame:
        """One row for the start and one for each generation since."""
        return self._history.get_model_vars_dataframe()

    def history_rows(self, every: int) -> Columns:
        """Every nth row of the history, and the last."""
        rows = self._history.model_vars
        last = slice(-1, None) if self.generation % every else slice(0)
        return {name: column[::every] + column[last] for name, column in rows.items()}

    def result(self) -> dict[str, float]:
        """Shares and fairness averaged over the last `window` generations, and the whole cost."""
        window = self.parameters.window_after(self.generation, self.settled)
        rows, names = self._history.last_shares(window), (*self.stage_game.strategies, "fairness")
        means = {name: round(math.fsum(rows[name]) / window, 12) for name in names}
        return means | {"cost": self.cost}

    def nodes_frame(self) -> pd.DataFrame:
        """A row a player: its label, degree and strategy, and how its latest games went."""
        labels = (
            range(self.interaction_graph.players)
            if self.interaction_graph.labels is None
            else self.interaction_graph.labels
        )
        names = np.array(self.stage_game.strategies, object)[self.lattice.ravel()]
        columns = {
            "label": list(labels),
            "degree": self.interaction_graph.degrees,
            "strategy": names,
        }
        if games := self.last_round():
            columns |= {"score": games.scores.ravel(), "paid": games.payments.ravel()}
        return pd.DataFrame(columns).rename_axis("player")

    def last_round(self) -> Round | None:
        """Who played what, scored what and was paid in the latest generation, if there was one."""
        raise NotImplementedError

    def _read_lattice(self) -> Lattice:
        raise NotImplementedError

    def _write_lattice(self, lattice: Lattice) -> None:
        raise NotImplementedError

    def _follow_parameters(self) -> None:
        raise NotImplementedError

    def _check_limits(self) -> None:
        """Before any memory is taken."""

    def _holders(self) -> dict[str, Sequence[Any]]:
        return {"investor": [self.investor]}

    def _start(self) -> Lattice:
        return starting_lattice(
            self.parameters.start, self.stage_game.strategies, self.interaction_graph, self.seed
        )

    def _follow_game(self) -> None:
        given = self.parameters
        degree = getattr(self.interaction_graph, "degree", None) or int(
            self.interaction_graph.degrees.max()
        )
        if (most := given.stage_game.largest * (degree + 1)) > self.MAX_SCORE:
            raise InputError(
                f"Scores could reach {most:,.0f}, and this engine keeps them exact up to "
                f"{self.MAX_SCORE:,}. Scale the payoffs down."
            )
        self.stage_game = given.stage_game
        self.four_games_summed = (given.network, given.self_play, given.scores) == _AS_IN_PAPER
        self._goals = [self.stage_game.position(name) for name in self.parameters.goals]

    def _take_own_parameters(self) -> None:
        """`model.until = 9`, for a parameter of the user's own. A subclass's may mean anything."""
        if self.parameters.own and is_ours(type(self)):
            for name in vars(self).keys() & dict(self.parameters.own):
                if name not in ("grid", "players", "steps", "time", "counts", "dice", "played"):
                    self.change(**{name: self.__dict__.pop(name)})

    def _record(self) -> None:
        self._history.collect(self)
        if self._collector is not self._history:  # a subclass brought its own
            self._collector.collect(self)
        self._check_for_end()

    def _check_for_end(self) -> None:
        ended = self.generation >= self.parameters.generations or self.settled
        self._running = not (ended or self._stopped)


add_attributes(Run)
Run.played = property(lambda run: run.stage_game)
Run.wiring = property(lambda run: run.interaction_graph)
