"""The one validated description of a run. Flags, file keys, controls and links derive from it."""

import textwrap
from collections.abc import Callable, Mapping
from copy import copy
from inspect import Parameter, Signature
from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError
from pydantic.dataclasses import dataclass

from . import game as games
from .inputs import starts, values
from .network import MAX_PLAYERS, NETWORKS, TORI, Network, check_generated
from .text.errors import InputError, quoted, suggestion
from .text.parsing import plain_name
from .user_classes.reading import StockParameters
from .user_classes.records import STOCK, Rules

MARGIN = 1e-12  # far below one player's share; it lets 1 in 3 meet a threshold of 1/3
ENGINES = ("compiled", "agents")
SYMBOLS = {"μ": "mutation_rate", "mu": "mutation_rate", "k": "noise", "θ": "theta"}
GENERATIONS_RUN = "generations_run"
# Of histories and results, beside those of the parameters and the strategies.
COLUMNS: tuple[str, ...] = ("generation", "fairness", "fairness_se", "paid", "cost", "cost_se")
COLUMNS += ("seed", "replicate", "replicates", "players", "links", "engine")
COLUMNS += (GENERATIONS_RUN, f"{GENERATIONS_RUN}_se")
# Newer than users' classes and games, which may have these names already and can keep them.
YIELDING = frozenset({"stop"})

Whole = Annotated[int, BeforeValidator(values.number)]
Number = Annotated[float, BeforeValidator(values.number)]
Amount = Annotated[float, BeforeValidator(values.amount)]
_WORD = BeforeValidator(values.word)
_MOST = games.MAX_AMOUNT


class _Needs:
    """Marks a parameter that has an effect only if `holds` is true. `decided_by` names why."""

    def __init__(self, decided_by: str, holds: Callable[["Parameters"], bool]) -> None:
        self.decided_by, self.holds = decided_by, holds


# Rules of the user's own may read the investor's parameters, and the noise, in any setting.
_PAYING = _Needs("scheme", lambda given: given.scheme != "none" or given.rules != STOCK)
_FERMI = _Needs("update", lambda given: given.update == "fermi" or given.rules != STOCK)
_AT_ONCE = _Needs("schedule", lambda given: given.schedule == "synchronous")
_ULTIMATUM = _Needs("game", lambda given: given.game == "ultimatum")
_DILEMMA = _Needs("game", lambda given: given.game == "dilemma")
_NO_NODES = _Needs("nodes", lambda given: given.on_torus or given.nodes is None)
_STOCK_NETWORK = _Needs("network", lambda given: isinstance(given.network, str))
_OFF_TORUS = _Needs("network", lambda given: not given.on_torus)
_ANY_DEGREE = _Needs("network", lambda given: given.network not in ("triangles", "complete"))
_SMALL_WORLD = _Needs("network", lambda given: given.network == "small_world")
_RESTARTS = object()  # marks a parameter that cannot change in mid-run


@dataclass(frozen=True, config=ConfigDict(allow_inf_nan=False))
class Parameters:
    """Everything that decides a run, apart from its seed. A model has them as `model.parameters`.

    Each parameter is an attribute that you can read but not set. Use `replace` for a changed copy.
    Values are checked as a model checks them, and a mistake raises `InputError`. To use a file,
    a graph or a table as the network or game, give it to a model and take that model's parameters.

    Example:
        >>> from ultimatum_abm import Parameters, UltimatumModel
        >>> parameters = Parameters(scheme="neighbourhood", threshold="50%")
        >>> parameters.threshold, parameters.theta
        (0.5, 0.1)
        >>> model = UltimatumModel(**parameters.replace(size=20).as_dict())
    """

    size: Annotated[Whole, _NO_NODES, _STOCK_NETWORK, _RESTARTS] = Field(
        default=100,
        ge=3,
        le=4000,
        description="The side of the square lattice, which has size × size players. Its opposite "
        "edges are joined.",
    )
    generations: Whole = Field(
        default=500,
        ge=1,
        le=10**6,
        description="The number of generations in a run, unless the run stops early.",
    )
    window: Whole = Field(
        default=25,
        ge=1,
        le=10**6,
        description="A run's result is its mean shares over this number of last generations.",
    )
    high: Annotated[Amount, _ULTIMATUM] = Field(
        default=0.5,
        ge=0,
        le=1,
        description="The fair offer and the high demand (H) in the Ultimatum Game. It must be "
        "above the low offer.",
    )
    low: Annotated[Amount, _ULTIMATUM] = Field(
        default=0.1,
        ge=0,
        le=1,
        description="The unfair offer and the low demand (L) in the Ultimatum Game. It must be "
        "below the high offer.",
    )
    update: Annotated[Literal["fermi", "deterministic", "proportional"], _WORD] = Field(
        default="fermi",
        description="How players imitate. With fermi or proportional, they may copy a random "
        "neighbour. With deterministic, they copy the best one if it scored more.",
    )
    noise: Annotated[Number, _FERMI] = Field(
        default=0.1,
        ge=0,
        le=10**6,
        description="The noise K of the Fermi rule. The higher it is, the less the scores matter "
        "when a player decides whether to copy.",
    )
    mutation_rate: Number = Field(
        default=0.01,
        ge=0,
        le=1,
        description="The probability μ that a player takes a random strategy instead of imitating. "
        "With the deterministic rule, it is 0 unless you set it.",
    )
    mutation_timing: Annotated[Literal["synchronous", "immediate"], _WORD, _AT_ONCE] = Field(
        default="synchronous",
        description="When neighbours can copy a mutant's new strategy: from the next generation "
        "(synchronous), or at once (immediate).",
    )
    scheme: Annotated[Literal["none", "population", "neighbourhood", "hubs"], _WORD] = Field(
        default="none",
        description="The investor pays a player in the target if the target is rare overall "
        "(population) or nearby (neighbourhood), or if the player is a hub (hubs).",
    )
    target: Annotated[str, _PAYING] = Field(
        default="HH",
        description="The strategies that the investor may pay. The usual target is the game's "
        "first strategy.",
    )
    threshold: Annotated[Number, _PAYING] = Field(
        default=0.25,
        ge=0,
        le=1,
        description="The target counts as rare, and is paid, while its share is at most this. With "
        "the hubs scheme, at most this share of players count as hubs.",
    )
    theta: Annotated[Amount, _PAYING] = Field(
        default=0.1,
        ge=0,
        le=_MOST,
        description="The payment θ, which the investor adds to the score of each chosen player in "
        "each generation.",
    )
    budget: Annotated[float | None, BeforeValidator(values.budget), _PAYING] = Field(
        default=None,
        ge=0,
        le=10**15,
        description="The most that the investor may spend in a run. If what is left does not cover "
        "all of a generation's payments, nobody is paid in that generation.",
    )
    start: Annotated[str, _RESTARTS] = Field(
        default="random", description="The players' strategies at the start of a run."
    )

    # Beyond the paper. Each default is the paper's model.
    game: Annotated[str, BeforeValidator(values.game), _RESTARTS] = Field(
        default="ultimatum",
        description="The game that neighbours play. Depending on T and S, dilemma is the "
        "prisoner's dilemma, the snowdrift game or the stag hunt.",
    )
    temptation: Annotated[Amount, _DILEMMA] = Field(
        default=1.5,
        ge=-_MOST,
        le=_MOST,
        description="The payoff T in the dilemma game, which a defector earns against a "
        "cooperator.",
    )
    sucker: Annotated[Amount, _DILEMMA] = Field(
        default=0.0,
        ge=-_MOST,
        le=_MOST,
        description="The payoff S in the dilemma game, which a cooperator earns against a "
        "defector.",
    )
    goal: str = Field(
        default="HH+HL",
        description="The strategies whose total share is reported as fairness. Each game has its "
        "own default.",
    )
    network: Annotated[Any, BeforeValidator(values.network), _RESTARTS] = Field(
        default="lattice",
        description="The network that decides who plays whom. Each player has four neighbours on "
        "the lattice, and eight on moore.",
    )
    nodes: Annotated[
        int | None, BeforeValidator(values.number_or_none), _STOCK_NETWORK, _OFF_TORUS, _RESTARTS
    ] = Field(
        default=None,
        ge=3,
        le=MAX_PLAYERS,
        description="The number of players in a built-in network other than lattice and moore. "
        "With none, there are size × size players.",
    )
    degree: Annotated[Whole, _STOCK_NETWORK, _OFF_TORUS, _ANY_DEGREE, _RESTARTS] = Field(
        default=4,
        ge=1,
        le=10**4,
        description="The mean number of neighbours in a ring, small_world, regular or scale_free "
        "network. It must be even, except in a regular network.",
    )
    rewiring: Annotated[Number, _SMALL_WORLD, _RESTARTS] = Field(
        default=0.1,
        ge=0,
        le=1,
        description="A small_world network starts as a ring. This is the probability that each "
        "link is then moved to a random player.",
    )
    self_play: Annotated[Literal["no", "yes"], BeforeValidator(values.yes_or_no)] = Field(
        default="no",
        description="Whether each player also plays one game against its own strategy.",
    )
    scores: Annotated[Literal["summed", "averaged"], _WORD] = Field(
        default="summed",
        description="Whether a player's score is the sum of its payoffs (summed) or their mean "
        "(averaged). Any payment is added afterwards.",
    )
    schedule: Annotated[Literal["synchronous", "asynchronous"], _WORD] = Field(
        default="synchronous",
        description="Whether players update all at once (synchronous), or are picked at random and "
        "update one by one (asynchronous).",
    )
    stop: Annotated[Literal["auto", "fixation", "never"], _WORD] = Field(
        default="auto",
        description="When a run ends early. With auto, a deterministic run with no mutation ends "
        "at fairness 1. With fixation, a run ends when only one strategy is left.",
    )

    rules: Any = STOCK  # the user's classes
    own: tuple[tuple[str, Any], ...] = ()  # their parameters, which are attributes too
    targets: ClassVar[tuple[str, ...]] = ()  # `target` as a tuple; stored, as it is read so often

    @classmethod
    def read(cls, given: Mapping[str, Any], rules: Rules = STOCK) -> Self:
        """Validate values as a user gave them; absent ones take their defaults. Reads no file."""
        named = dict(rules.defaults) | dict(given)
        own = tuple((f.name, f.read(named.pop(f.name, f.default))) for f in rules.fields)
        for name in named.keys() - NAMES:
            raise unknown_name(name, tuple(dict(own)))
        if named.get("mutation_rate") is None:
            named.pop("mutation_rate", None)
            named |= _implied_by(values.word(named.get("update")))
        in_its_words = {name: named.pop(name, None) for name in ("target", "goal")}
        start = named.pop("start", "random")
        try:
            draft = object.__new__(cls)
            _validate_each(draft, **named, rules=rules, own=own)
        except ValidationError as error:
            raise _explained(error, named) from None
        usual = draft._usual_strategies()
        for name, value in in_its_words.items():
            if value is not None:
                usual[name] = values.some_of(name, value, draft.strategies)
        start = starts.read_start(start, draft.strategies)
        if (shape := starts.own_shape(start)) and not named.keys() & {"size", "nodes"}:
            sized = {"size": shape[0]} if len(shape) == 2 else {"nodes": shape[0]}
            return cls.read({**given, "start": start} | sized, rules)
        parameters = draft._with(**usual, **dict(own), start=start)
        parameters._check()
        return parameters

    def replace(self, **changes: Any) -> Self:
        """Make a copy with some values changed.

        Args:
            **changes: The new values, by name. If a new `game` has other strategies, then
                `target`, `goal` and `start` go back to their defaults, unless you give them too.

        Returns:
            The new parameters, which have been checked.
        """
        kept = self.as_dict()
        other = self.read({"game": changes["game"]}) if "game" in changes else self
        if other.strategies != self.strategies:
            del kept["target"], kept["goal"], kept["start"]
        return self.read(kept | changes, self.rules)

    def as_dict(self) -> dict[str, Any]:
        """Get all values, in the form that a model takes as keyword arguments.

        Returns:
            A dict of every parameter by name, including those that your own classes declare.
        """
        return {name: getattr(self, name) for name in NAMES} | dict(self.own)

    def departures(self) -> dict[str, Any]:
        """The values that differ from their defaults. `read` makes these parameters from them."""
        usual = self._usual()
        return {name: value for name, value in self.as_dict().items() if value != usual[name]}

    def unused(self, *decided_by: str) -> dict[str, str]:
        """The parameters that have no effect, each with the parameter that makes it so.

        Args:
            *decided_by: If given, only those that have no effect because of these parameters.
        """
        idle: dict[str, str] = {}
        for name, needs in _NEEDS:
            if not needs.holds(self) and (not decided_by or needs.decided_by in decided_by):
                idle.setdefault(name, needs.decided_by)
        return idle

    def without_unused(self) -> Self:
        usual = self._usual()
        return self._with(**{name: usual[name] for name in self.unused()})

    def same_run(self) -> Self:
        """A standard form, which is equal for parameters that are known to give the same run."""
        same = self
        if self.rules == STOCK:
            if not self.mutation_rate:
                same = same._with(mutation_timing="synchronous")
            if self.theta == 0:
                same = same._with(scheme="none")
            elif self.scheme == "neighbourhood" and self.degree_of_all:
                same = same._with(threshold=self.most_allies / self.degree_of_all)
        return same.without_unused()

    @property
    def stage_game(self) -> games.Game:
        if self.game == "ultimatum":
            return games.ultimatum(self.high, self.low)
        if self.game == "dilemma":
            return games.dilemma(self.temptation, self.sucker)
        return games.trust() if self.game == "trust" else games.game_of(self.game)

    played = stage_game  # its released name

    @property
    def strategies(self) -> tuple[str, ...]:
        return self.stage_game.strategies

    @property
    def goals(self) -> tuple[str, ...]:
        return tuple(self.goal.split("+"))

    @property
    def word(self) -> str:
        """What people call the share that code and columns call fairness."""
        return (
            self.stage_game.word if self.goals == self.stage_game.goal else f"share of {self.goal}"
        )

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*NAMES, *dict(self.own))))

    @property
    def result_names(self) -> tuple[str, ...]:
        return (*self.strategies, "fairness", "cost")

    @property
    def on_torus(self) -> bool:
        return isinstance(self.network, str) and self.network in TORI

    @property
    def players(self) -> int:
        if isinstance(self.network, Network):
            return self.network.players
        return self.size**2 if self.on_torus else self.nodes or self.size**2

    @property
    def degree_of_all(self) -> int | None:
        """The number of neighbours, if every player has the same."""
        if isinstance(self.network, Network):
            degrees = self.network.degrees
            return int(degrees[0]) if degrees.min() == degrees.max() else None
        even = {"ring": self.degree, "regular": self.degree, "complete": self.players - 1}
        return len(TORI[self.network]) if self.on_torus else even.get(self.network)

    @property
    def most_allies(self) -> int:
        """The threshold as a number of neighbours, for a player who has the usual number."""
        return int((self.threshold + MARGIN) * (self.degree_of_all or self.degree))

    @property
    def has_no_chance(self) -> bool:
        return self.update == "deterministic" and self.mutation_rate == 0

    @property
    def stopping_rule(self) -> str:
        """`stop`, unless that is a parameter of the user's own class."""
        return "auto" if self.own and "stop" in dict(self.own) else self.stop

    @property
    def stops_when_fair(self) -> bool:
        return self.has_no_chance and self.stopping_rule == "auto"

    def window_after(self, generation: int, settled: bool = False) -> int:
        """How many last rows of a history its result is the mean of."""
        return 1 if settled else max(1, min(self.window, generation))

    def _with(self, **changes: Any) -> Self:
        """A copy with values that are known to be valid."""
        changed = copy(self)
        vars(changed).update(changes)
        vars(changed)["targets"] = tuple(changed.target.split("+"))
        return changed

    def _usual_strategies(self) -> dict[str, Any]:
        return {"target": self.strategies[0], "goal": "+".join(self.stage_game.goal)}

    def _usual(self) -> dict[str, Any]:
        usual = _DEFAULT_VALUES | _implied_by(self.update) | self._usual_strategies()
        return usual | dict(self.rules.defaults) | {f.name: f.default for f in self.rules.fields}

    def _check(self) -> None:
        if self.low >= self.high:
            raise InputError(f"low ({self.low:g}) must be below high ({self.high:g}).")
        columns = {*self.names, *COLUMNS} - (YIELDING if self.stop == "auto" else set())
        for name in columns.intersection(self.strategies):
            raise InputError(
                f"A strategy cannot be called {name}, because a column of the results has that "
                "name. Rename the strategy."
            )
        if isinstance(self.network, str) and (self.network, self.schedule) != _PAPERS:
            check_generated(self.network, self.players, self.degree, self.rewiring)
        shape = (self.size, self.size) if self.on_torus else (self.players,)
        starts.check_fits(self.start, self.strategies, shape)


def _init(
    self: Parameters, *values: Any, rules: Rules = STOCK, own: Any = (), **given: Any
) -> None:
    named = dict(zip(NAMES, values, strict=False)) | given | dict(own)
    vars(self).update(vars(Parameters.read(named, rules)))


# pydantic's constructor checks each value alone, and ignores unknown names; `read` does the rest.
_validate_each, Parameters.__init__ = Parameters.__init__, _init  # type: ignore[method-assign]


def _implied_by(update: str) -> dict[str, float]:
    return {"mutation_rate": 0} if update == "deterministic" else {}


_PAPERS = ("lattice", "synchronous")  # which needs no lists of neighbours, and so may be larger
FIELDS = {
    name: field
    for name, field in Parameters.__pydantic_fields__.items()  # type: ignore[attr-defined]
    if field.description
}
_DEFAULT_VALUES = {name: field.default for name, field in FIELDS.items()}
NAMES: tuple[str, ...] = tuple(FIELDS)
_NEEDS = [(n, mark) for n in NAMES for mark in FIELDS[n].metadata if isinstance(mark, _Needs)]
NEED_A_RESTART = tuple(name for name in NAMES if _RESTARTS in FIELDS[name].metadata)
INVESTOR_SETTINGS = ("scheme", *(name for name, needs in _NEEDS if needs is _PAYING))
GAME_OR_NETWORK = ("game", "network", "nodes")  # which decide what other parameters there are
RELEASED_NAMES = NAMES[: NAMES.index("game")]  # always columns of a sweep's files
HELP: dict[str, str] = {name: field.description for name, field in FIELDS.items()}
CHOICES: dict[str, tuple[str, ...]] = {
    name: get_args(FIELDS[name].annotation)
    for name in ("update", "mutation_timing", "scheme", "self_play", "scores", "schedule", "stop")
} | {"target": ("HH", "HH+HL", "HH+LH"), "game": games.STOCK_GAMES, "network": NETWORKS}
DEFAULTS = Parameters.read({})
KEYWORDS = [Parameter(n, Parameter.KEYWORD_ONLY, default=v) for n, v in _DEFAULT_VALUES.items()]
Parameters.__signature__ = Signature(KEYWORDS)  # type: ignore[attr-defined]
STOCK_PARAMETERS = StockParameters(
    NAMES,
    frozenset((*NAMES, *COLUMNS, *dir(Parameters))) - YIELDING,
    INVESTOR_SETTINGS,
    Parameters.read,
)


def of_game(game: str) -> list[str]:
    """The parameters that make the payoffs of a game."""
    given = DEFAULTS._with(game=game)
    return [name for name, needs in _NEEDS if needs.decided_by == "game" and needs.holds(given)]


def allowed(name: str) -> str:
    """What a parameter may be, in words."""
    if name == "start":
        return starts.FORMS
    if name in ("target", "goal"):
        return "one or more of the game's strategies, such as HH+LH"
    if name in CHOICES:
        own = {"game": ["a matrix of your own"], "network": ["a network of your own"]}
        *first, last = *CHOICES[name], *own.get(name, [])
        return f"{', '.join(first)} or {last}"
    field = FIELDS[name]
    least = next(rule.ge for rule in field.metadata if hasattr(rule, "ge"))
    most = next(rule.le for rule in field.metadata if hasattr(rule, "le"))
    kind = "a whole number" if field.annotation in (int, int | None) else "a number"
    return f"{'none, or ' if field.default is None else ''}{kind} from {least:,} to {most:,}"


def args_section(meanings: Mapping[str, str]) -> str:
    """The "Args:" section of a docstring, from each argument's name and meaning."""
    wrapper = textwrap.TextWrapper(88, initial_indent=" " * 4, subsequent_indent=" " * 8)
    return "\n".join(["Args:", *(wrapper.fill(f"{k}: {v}") for k, v in meanings.items())])


MEANINGS = {name: f"{HELP[name]} Allowed: {allowed(name)}." for name in NAMES}
_init.__doc__ = f"Check the values, and fill in the defaults.\n\n{args_section(MEANINGS)}"


def unknown_name(name: str, also: tuple[str, ...] = (), advice: str = "") -> InputError:
    """An error that suggests the nearest parameter or name in `also`, or else lists them all."""
    known = NAMES + also
    hint = suggestion(SYMBOLS.get(plain_name(str(name)), name), known)
    hint = hint or f" The parameters are {', '.join(known)}.{advice}"
    return InputError(f"Unknown parameter {quoted(name)}.{hint}")


def _explained(error: ValidationError, given: Mapping[str, Any]) -> InputError:
    first = error.errors()[0]
    name = str(first["loc"][0])
    if isinstance(cause := first.get("ctx", {}).get("error"), InputError):
        return InputError(f"{name}: {cause}")
    hint = suggestion(given[name], CHOICES.get(name, ()))
    return InputError(f"{name} must be {allowed(name)}, not {quoted(given[name])}.{hint}")
