"""Choosing an engine, and a whole run as one step for `batch_run`."""

from typing import Any

import mesa

from .agents import Player
from .investor import Investor
from .mesa_compat.versions import ModelClass
from .model import UltimatumModel
from .parameters import ENGINES, GENERATIONS_RUN, STOCK_PARAMETERS, Parameters
from .signatures import takes_parameters_and_engine
from .simulation.players import check_agent_limits
from .simulation.run import Run
from .text.errors import InputError, note, quoted, suggestion
from .user_classes.edits import current_edits
from .user_classes.loading import class_in_file
from .user_classes.reading import NeedsAgents, overrides, rules_of, subclass
from .user_classes.records import STOCK, Rules
from .user_classes.sending import is_ours

_ROLES = {"investor": Investor, "player": Player}


def make_model(engine: str | None = None, **arguments: Any) -> Run:
    """A model on the named engine; by default compiled, unless rules of yours need agents."""
    model, refusal = choose_engine(engine, **arguments)
    # Only someone who edits the rules or writes a `payment` expects the compiled engine.
    if refusal and (refusal.culprit is None or overrides(refusal.culprit, "payment")):
        note(refusal.remark)
    return model


def choose_engine(engine: str | None, **arguments: Any) -> tuple[Run, NeedsAgents | None]:
    """The same model with no note; and the reason, if it could not be compiled."""
    if engine is not None and check_engine(engine) == "agents":
        return UltimatumModel(**arguments), None
    try:
        from .compiled.model import CompiledModel  # Numba is slow to import

        return CompiledModel(**arguments), None
    except NeedsAgents as error:
        if engine:
            raise
        refusal = error
    return UltimatumModel(**arguments), refusal


def arguments_for(parameters: Parameters, seed: int) -> dict[str, Any]:
    """A model's arguments, from parameters that are validated already."""
    return {"rng": seed, "_parameters": parameters, **parameters.rules.classes}


def model_for(parameters: Parameters, seed: int, engine: str | None = None) -> Run:
    """A model of these parameters, for a tool that has said already which engine it uses."""
    return choose_engine(engine, **arguments_for(parameters, seed))[0]


def engine_for(parameters: Parameters, engine: str | None = None) -> str:
    """The engine that will run these parameters; with a note if it must be the slower one."""
    if engine is None or check_engine(engine) == "compiled":
        if parameters.rules == STOCK and not current_edits():
            return "compiled"
        _, refusal = choose_engine(engine, **arguments_for(parameters.replace(**_TINY), 0))
        if not refusal:
            return "compiled"
        note(refusal.remark)
    check_agent_limits(parameters)
    return "agents"


_TINY = {"network": "lattice", "size": 3, "start": "random", "schedule": "synchronous"}


def check_engine(engine: str) -> str:
    if engine not in ENGINES:
        hint = suggestion(engine, ENGINES)
        raise InputError(f"engine must be compiled or agents, not {quoted(engine)}.{hint}")
    return engine


def rules_for(investor_class: type | None = None, player_class: type | None = None) -> Rules:
    return rules_of(
        subclass("investor_class", investor_class or Investor, Investor),
        subclass("player_class", player_class or Player, Player),
        STOCK_PARAMETERS,
    )


def load_class(named: str, role: str) -> type:
    """The investor or player that a flag names as `FILE.py:CLASS`."""
    return class_in_file(named, f"--{role}", _ROLES[role])


class WholeRun(mesa.Model, metaclass=ModelClass):
    """A model for `mesa.batch_run`, in which one step plays a whole run and reports its result.

    It takes the arguments of `UltimatumModel`, and `engine`. It reports the seed, the mean shares
    and fairness over the last `window` generations, and the cost. If you give `stop`, it also
    reports `generations_run`. Mesa's `max_steps` cannot cut the run short, and Mesa spends no time
    on single generations.

    Example:
        >>> import mesa
        >>> from ultimatum_abm import WholeRun
        >>> values = {"size": 10, "scheme": "neighbourhood", "theta": [0.1, 0.5], "seed": 1}
        >>> for row in mesa.batch_run(WholeRun, values, display_progress=False):
        ...     print(row["theta"], row["fairness"], row["cost"])
        0.1 0.9944 22.6
        0.5 0.9944 62.5
    """

    @takes_parameters_and_engine
    def __init__(
        self,
        *,
        engine: str | None = None,
        rng: Any = None,
        player_class: type[Player] = Player,
        investor_class: type[Investor] = Investor,
        **arguments: Any,
    ) -> None:
        classes = {"player_class": player_class, "investor_class": investor_class}
        self._run = make_model(engine, rng=rng, **classes, **arguments)
        super().__init__(rng=self._run.seed)
        self.seed, self.running = self._run.seed, True
        self._result: dict[str, Any] = {}
        counted = "stop" in arguments and "stop" not in dict(self._run.parameters.own)
        names = "seed", *self._run.parameters.result_names, *[GENERATIONS_RUN] * counted
        self.datacollector = mesa.DataCollector(
            {name: [dict.get, [self._result, name]] for name in names}
        )

    def reset_rng(self, rng: Any = None) -> None:
        self._run.reset_rng(rng)
        self.seed = self._run.seed

    reset_randomizer = reset_rng

    def step(self) -> None:
        """Play the whole run, and collect its result. Further calls do nothing."""
        if not self.running:
            return
        if self.seed != self._run.seed:
            self._run.seed = self.seed
        if is_ours(type(self)) and (named := vars(self).keys() & set(self._run.parameters.names)):
            self._run.change(**{name: vars(self)[name] for name in named})  # as `run.theta = 0.3`
        self._run.run_model()
        self._result.update(self._run.result(), seed=self._run.seed)
        self._result[GENERATIONS_RUN] = self._run.generation
        self.__dict__.update({k: v for k, v in self._result.items() if not hasattr(self, k)})
        self.datacollector.collect(self)
        self.running = False
        self._run.__dict__.clear()  # frees the lattice now; Mesa's reference cycles would keep it
