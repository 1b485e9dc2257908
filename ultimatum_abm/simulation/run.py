"""The one class between a model and `mesa.Model`: the bookkeeping of a run."""

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import mesa
import numpy as np
import pandas as pd

from ..game import MAX_AMOUNT, Lattice, scoring
from ..inputs.own_files import read_own_files
from ..inputs.starts import read_lattice
from ..mesa_compat import collecting, versions
from ..parameters import NEED_A_RESTART, STOCK_PARAMETERS, Parameters
from ..text.errors import InputError, note
from ..user_classes.edits import current_edits
from ..user_classes.reading import overrides, rules_of
from ..user_classes.sending import is_ours
from . import randomness
from .attributes import NeedsRestart, Shares, read_new_attributes, with_attributes
from .bases import STATIONARY, BasePlayer
from .describing import note_what_is_idle
from .networks import network_for
from .players import as_lattice, check_agent_limits, keep_places
from .rounds import Round
from .seeding import choose_seed
from .starts import starting_lattice

Columns = dict[str, list[Any]]


@with_attributes  # `model.theta`, `model.HH` and the like
class Run(mesa.Model, metaclass=versions.ModelClass):
    """The parameters, seed, history and result of a run, and Mesa's habits.

    A model adds its `datacollector`, `investor` and `step`. The last section looks after Mesa
    agents; the compiled engine has arrays instead, and replaces what it needs of that.
    """

    MAX_SCORE = MAX_AMOUNT  # past which floats no longer hold nine decimals
    investor: Any
    players: list[Any]
    random_numbers: randomness.Draws
    shares = Shares()
    _recorded = -1  # the latest generation in the history
    _running = True
    _stopped = False  # by the user, so `running` stays False

    def __init__(
        self, rng: Any, investor_class: type, player_class: type, given: dict[str, Any]
    ) -> None:
        scenario = given.pop("scenario", None)
        given = versions.scenario_values(scenario) | given
        scenario_rng = given.pop("rng", None)
        # `seed` is not a named argument: Mesa 3.5's batch_run would overwrite a swept one.
        self.seed = choose_seed(given.pop("seed", None), scenario_rng if rng is None else rng)
        if "_parameters" in given:  # validated already
            self.parameters: Parameters = given["_parameters"]
        else:
            rules = rules_of(investor_class, player_class, STOCK_PARAMETERS, type(self))
            self.parameters = Parameters.read(read_own_files(given), rules)
            note_what_is_idle(self.parameters, given)
        super().__init__(rng=self.seed)
        if scenario is not None:
            self.scenario = scenario
        self._check_limits()
        self.interaction_graph = network_for(self.parameters, self.seed)
        self._begin_run()

    def _begin_run(self) -> None:
        self._follow_game()
        self.generation = 0
        self.paid = 0
        self.counts: Sequence[int] = ()
        self._history: Any = None  # the first DataCollector
        self._watched: list[tuple[Any, set[str]]] = []

    # The present

    @property
    def fairness(self) -> float:
        """The present share of players whose strategy is in the `goal`, by default HH and HL."""
        counts = self.counts
        return sum([counts[position] for position in self._goals]) / self.interaction_graph.players

    @property
    def cost(self) -> float:
        """All that the investor has spent so far."""
        return self.investor.cost

    @property
    def settled(self) -> bool:
        """Whether the rule `stop` has ended the run, and with it the spending."""
        if self._stops_at_fixation:
            return self.generation > 0 and max(self.counts) == self.interaction_graph.players
        return self._stops_when_fair and self.fairness == 1

    @property
    def lattice(self) -> Lattice:
        """A copy of all players' strategies, as an array. Assign an array to change them.

        A strategy is given by its position in the game, so HH, HL, LH and LL are 0 to 3. The array
        is indexed `[y, x]` on a torus, and by player on other networks.
        """
        return self._read_lattice()

    @lattice.setter
    def lattice(self, value: object) -> None:
        lattice = read_lattice(value, self.stage_game.strategies)
        if lattice.shape != (shape := self.interaction_graph.shape):
            raise InputError(f"The lattice must keep its size of {' × '.join(map(str, shape))}.")
        self._write_lattice(lattice)
        self._check_for_end()

    def nodes_frame(self) -> pd.DataFrame:
        """List the players as they are now.

        Returns:
            A data frame with a row for each player, and the columns `label` (its name in your
            network, or else its number), `degree` and `strategy`. After the first generation it
            also has the latest `score`, and the amount `paid`. If the network's file has names as
            well as ids, they are in a last column, `name`.
        """
        graph = self.interaction_graph
        labels = range(graph.players) if graph.labels is None else graph.labels
        names = np.array(self.stage_game.strategies, object)[self.lattice.ravel()]
        columns = {"label": list(labels), "degree": graph.degrees, "strategy": names}
        if games := self.last_round():
            columns |= {"score": games.scores.ravel(), "paid": games.payments.ravel()}
        if graph.names:
            columns["name"] = graph.names
        return pd.DataFrame(columns).rename_axis("player")

    # The past

    @property
    def datacollector(self) -> Any:
        """The `mesa.DataCollector`, which collects one row in each generation.

        A reporter that you add to it becomes a column of `history()`. If you assign another
        collector, that one is called in each generation too, and `history()` does not change.
        """
        return self._collector

    @datacollector.setter
    def datacollector(self, collector: Any) -> None:
        self._collector = collecting.adopted(collector)
        if getattr(self, "_history", None) is None:
            self._history = collector

    def history(self) -> pd.DataFrame:
        """Get the run's history so far.

        Returns:
            A data frame with one row for the start and one for each generation. Its columns are
            `generation`, each strategy's share, `fairness`, `paid` (how many players were paid in
            that generation) and `cost` (the total so far).
        """
        return self._history.get_model_vars_dataframe()

    def history_rows(self, every: int) -> Columns:
        """Every nth row of the history, and the last."""
        rows = self._history.model_vars
        last = slice(-1, None) if self.generation % every else slice(0)
        return {name: column[::every] + column[last] for name, column in rows.items()}

    def result(self) -> dict[str, float]:
        """Get the run's result so far.

        Returns:
            A dict with each strategy's share, `fairness` and the total `cost`. The shares and
            fairness are means over the last `window` generations. If the rule `stop` has ended
            the run, they are those of its last generation.
        """
        window = self.parameters.window_after(self.generation, self.settled)
        rows, names = self._last_rows(window), (*self.stage_game.strategies, "fairness")
        means = {name: round(math.fsum(rows[name]) / window, 12) for name in names}
        return means | {"cost": self.cost}

    def _last_rows(self, count: int) -> Columns:
        return {name: column[-count:] for name, column in self._history.model_vars.items()}

    def _record(self) -> None:
        if self._recorded < 0:  # the model is made; a subclass's attributes may mean anything
            holders = (holder for holder in (self, self.investor) if is_ours(type(holder)))
            self._watched = [(h, {*vars(h), "_recorded", "random_numbers"}) for h in holders]
        self._recorded = self.generation
        self._history.collect(self)
        if self._collector is not self._history:
            self._collector.collect(self)
        self._check_for_end()

    # Parameters

    def change(self, **changes: Any) -> None:
        """Change parameters from the next generation on.

        `model.theta = 0.3` does the same as `model.change(theta=0.3)`.

        Args:
            **changes: The new values, by name.

        Raises:
            InputError: If a value is not allowed, or the change needs a new model. The game, the
                start, and the network and its size cannot change during a run.
        """
        before, changed = self.parameters, self.parameters.replace(**read_own_files(changes))
        for name in reversed(NEED_A_RESTART):
            if getattr(changed, name) != getattr(before, name):
                raise NeedsRestart(f"{name} cannot change in mid-run. Make a new model instead.")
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
            self.give_own_parameters(self.investor, "investor", names)
            self._follow_parameters(names)
            self._check_for_end()

    def give_own_parameters(self, holder: Any, role: str, only: Any = None) -> None:
        """Make the parameters that a user's class declares attributes of `holder`.

        Args:
            holder: An investor or a player.
            role: "investor" or "player".
            only: The names to set, if not all.
        """
        rules = self.parameters.rules
        if rules.fields or rules.defaults:
            names = [field.name for field in rules.fields if field.role == role]
            for name in (*names, *dict(rules.defaults if role == "investor" else ())):
                if only is None or name in only:
                    setattr(holder, name, getattr(self.parameters, name))

    def _read_new_attributes(self) -> None:
        """`model.until = 9` sets a parameter of the user's own; `model.thetta = 1` gets a note."""
        for holder, known in self._watched:
            if names := vars(holder).keys() - known:
                read_new_attributes(self, holder, names, known)

    def _follow_game(self) -> None:
        given, graph = self.parameters, self.interaction_graph
        degree = getattr(graph, "degree", None) or int(graph.degrees.max())
        if (most := given.stage_game.largest * (degree + 1)) > self.MAX_SCORE:
            raise InputError(
                f"Scores could reach {most:,.0f}, but this engine keeps them exact only up to "
                f"{self.MAX_SCORE:,}. Scale the payoffs down."
            )
        self.stage_game = given.stage_game
        self.score_from = scoring(given.network, given.self_play, given.scores)
        self._goals = [self.stage_game.position(name) for name in given.goals]
        self._stops_when_fair = given.stops_when_fair
        self._stops_at_fixation = given.stopping_rule == "fixation"

    def _start(self) -> Lattice:
        strategies, graph = self.stage_game.strategies, self.interaction_graph
        return starting_lattice(self.parameters.start, strategies, graph, self.seed)

    # The seed and the end of a run, under Mesa's names

    @property
    def seed(self) -> int:
        """The whole number that fixes all random numbers of the run.

        If you assign a new seed, later generations use it. The history and the network stay.
        """
        return self._our_seed

    @seed.setter
    def seed(self, seed: Any) -> None:
        self._our_seed = self._seed = choose_seed(seed)
        if "random" in vars(self):  # else a subclass is noting its seed before we are made
            self.random.seed(self._our_seed)
            super().reset_rng(self._our_seed)

    def reset_rng(self, rng: Any = None) -> None:
        self.seed = self.seed if rng is None else rng

    def reset_randomizer(self, seed: Any = None) -> None:
        self.reset_rng(seed)

    @property
    def running(self) -> bool:
        """True until the run has ended. Set it to False to end the run early."""
        if not self._running and sys._getframe(1).f_globals.get("__name__") == "mesa.batchrunner":
            versions.show_last_row(self)
        return self._running

    @running.setter
    def running(self, running: bool) -> None:
        self._running, self._stopped = bool(running), not running

    def _check_for_end(self) -> None:
        ended = self.generation >= self.parameters.generations or self.settled
        self._running = not (ended or self._stopped)

    # The Mesa agents

    _places = 0  # how many places hold a player
    _investor_is_edited = False
    _noted_offer = False  # whether a note has said what setting a player's p or q does

    def last_round(self) -> Round | None:
        """Get every player's strategy, score and payment in the latest generation.

        Returns:
            A `Round`, which has the arrays `strategies`, `scores`, `paid` and `payments`. Before
            the first generation, the result is None.
        """
        if not self.generation:
            return None
        shape = self.interaction_graph.shape
        scores = np.array([player.score for player in self.players], float)
        paid = np.array([player.paid for player in self.players])
        payments = np.where(paid, (scores - self._earned).round(9), 0)
        strategies = as_lattice(self._held, self.stage_game.strategies, shape)
        return Round.of(shape, strategies, scores, paid, payments)

    def _open(self, player_class: type) -> None:
        """Check the model and record its start, once the players are in their places."""
        keep_places(self.grid)
        edited = (name.lower() for name, _ in current_edits())
        self._investor_is_edited = any(name.startswith("investor.") for name in edited)
        self._places, self._earned = len(self.players), [0.0]
        self._steps_players = not overrides(type(self), "step")  # else it may call them already
        if not self._steps_players and overrides(player_class, "step"):
            note(f"{type(self).__name__} overrides `step`, so it must call the players' `step`.")
        needed = history_names(self.stage_game.strategies)
        if missing := [name for name in needed if name not in self._history.model_reporters]:
            raise InputError(f"The DataCollector in model.py must keep its reporter {missing[0]}.")
        self._held = self._take_census()
        self._record()

    def _begin_generation(self) -> None:
        if self._recorded != self.generation and "model.py" in dict(current_edits()):
            raise InputError(
                "In model.py, `__init__` must end with `self._open(player_class)`, and `step` with "
                "`self._end_generation(earned)`. They count the strategies and end the run."
            )
        if not self._places == len(self.players) == self.interaction_graph.players:
            raise InputError(STATIONARY)
        self._read_new_attributes()
        self.generation += 1
        self._held = [player.strategy for player in self.players]
        self.random_numbers = self._draw_for(self.players)

    def _turns(self) -> Iterator[Any]:
        """Who updates in each turn of an asynchronous generation, with that turn's numbers."""
        cells = randomness.turns(self.seed, self.generation, len(self.players)).tolist()
        takers = [self.players[cell] for cell in cells]
        columns: list[Any] = list(zip(self.random_numbers, self._draw_for(takers), strict=True))
        for turn, player in enumerate(takers):
            for by_cell, by_turn in columns:
                by_cell[player.cell] = by_turn[turn]
            yield player

    def _draw_for(self, players: Sequence[Any]) -> randomness.Draws:
        degrees = np.fromiter([len(player.neighbours) for player in players], np.int32)
        rate, strategies = self.parameters.mutation_rate, len(self.stage_game.strategies)
        return randomness.roll(self.seed, self.generation, rate, degrees, strategies)

    def _end_generation(self, earned: list[float]) -> None:
        self._earned = earned
        if self._steps_players and type(self.players[0]).step is not mesa.Agent.step:
            for player in self.players:
                player.step()
            for player in self.players:
                if player.next_strategy != player.strategy:
                    player.strategy = player.next_strategy
        self.paid = sum([player.paid for player in self.players])
        self._take_census()
        self._record()

    def _take_census(self) -> list[str]:
        held = [player.strategy for player in self.players]
        self.counts = [held.count(strategy) for strategy in self.stage_game.strategies]
        return held

    def _read_lattice(self) -> Lattice:
        held = [player.strategy for player in self.players]
        return as_lattice(held, self.stage_game.strategies, self.interaction_graph.shape)

    def _write_lattice(self, lattice: Lattice) -> None:
        for player, position in zip(self.players, lattice.flat, strict=True):
            player.strategy = self.stage_game.strategies[position]
        self._take_census()

    def _follow_parameters(self, changed: Sequence[str]) -> None:
        refresh = {"high", "low"} & {*changed} or overrides(type(self.players[0]), "strategy")
        for player in self.players:
            self.give_own_parameters(player, "player", changed)
            if refresh:
                player.strategy = player.strategy  # which sets p and q again

    def _check_limits(self) -> None:
        """Refuse a run that is too large, before any memory is taken for it."""
        check_agent_limits(self.parameters)

    def register_agent(self, agent: Any) -> None:
        if isinstance(agent, BasePlayer) and self.counts:
            raise InputError(STATIONARY)
        versions.give_id(self, agent)
        super().register_agent(agent)

    def deregister_agent(self, agent: Any) -> None:
        self._places -= isinstance(agent, BasePlayer)
        super().deregister_agent(agent)

    def remove_all_agents(self) -> None:
        """Remove the players too. The run cannot continue after this."""
        for agent in list(self.agents):
            self.deregister_agent(agent) if isinstance(agent, BasePlayer) else agent.remove()

    def __getstate__(self) -> tuple[Any, ...]:
        """Players are saved empty and filled later, so pickle never recurses along neighbours."""
        players = self.players if "_held" in vars(self) else []
        return players, [vars(player) for player in players], vars(self)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        players, attributes, own = state
        for player, held in zip(players, attributes, strict=True):
            vars(player).update(held)
        self.__dict__.update(own)


def history_names(strategies: Iterable[str]) -> tuple[str, ...]:
    """The built-in columns of a history, in a game of these `strategies`."""
    return ("generation", *strategies, "fairness", "paid", "cost")


def share_of(strategy: str, model: Run) -> float:
    """The share of a model's players who hold `strategy`."""
    return model.counts[model.stage_game.position(strategy)] / model.interaction_graph.players
