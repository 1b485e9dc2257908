"""Parameters and shares as attributes. Mesa users write `model.theta = 0.3`, which must act."""

from difflib import get_close_matches
from operator import attrgetter
from typing import Any, TypeVar

from ..parameters import CHOICES, HELP, NAMES, RELEASED_NAMES
from ..text.errors import InputError, note, suggestion
from ..user_classes.sending import is_ours

_Class = TypeVar("_Class", bound=type)
_RENAMED = {"dice": "random_numbers", "played": "stage_game", "wiring": "interaction_graph"}


class NeedsRestart(InputError):
    """A valid value was given for a parameter that cannot change in mid-run."""


class Setting(property):
    """One of the model's parameters, on the investor: `investor.theta = 0.3` acts in mid-run."""

    def __set_name__(self, owner: type, name: str) -> None:
        def change(investor: Any, value: Any) -> None:
            investor.model.change(**{name: value})

        super().__init__(attrgetter(f"model.parameters.{name}"), change)
        self.__doc__ = HELP.get(name)


class _Parameter:
    def __init__(self, name: str) -> None:
        self.name, self.__doc__ = name, HELP[name]

    def __get__(self, model: Any, owner: type) -> Any:
        if model is None:
            return self
        held = vars(model)
        return held[self.name] if self.name in held else getattr(model.parameters, self.name)

    def __set__(self, model: Any, value: Any) -> None:
        # A subclass written for the first release may have its own `scores` or `schedule`.
        may_be_own = self.name not in RELEASED_NAMES and not is_ours(type(model))
        if may_be_own and (self.name in vars(model) or "parameters" not in vars(model)):
            vars(model)[self.name] = value
            return
        try:
            model.change(**{self.name: value})
        except InputError as error:
            if not may_be_own:
                raise
            choices = model.stage_game.strategies if self.name == "goal" else CHOICES.get(self.name)
            if isinstance(error, NeedsRestart) or suggestion(value, choices or ()):
                note(f"{error} Here {self.name} is kept as an attribute of your own.")
            vars(model)[self.name] = value


class _Share:
    """The present share of this strategy, in a game that has it."""

    # Neither this nor `Shares` is a property, so a subclass can use the name for something else.

    def __init__(self, strategy: str) -> None:
        self.strategy = strategy

    def __get__(self, model: Any, owner: type) -> Any:
        if model is None:
            return self
        if self.strategy not in model.stage_game.strategies:
            raise AttributeError(f"This game has no strategy {self.strategy}. See `model.shares`.")
        return (
            model.counts[model.stage_game.position(self.strategy)] / model.interaction_graph.players
        )


class Shares:
    """A dict of each strategy's present share."""

    def __get__(self, model: Any, owner: type) -> Any:
        if model is None:
            return self
        shares = (count / model.interaction_graph.players for count in model.counts)
        return dict(zip(model.stage_game.strategies, shares, strict=True))


def read_new_attributes(model: Any, holder: Any, names: set[str], known: set[str]) -> None:
    """Act on attributes that a user has given to a model, or to its investor.

    Args:
        model: The model.
        holder: It, or its investor.
        names: The new attributes.
        known: Those that need no attention, to which this adds.
    """
    for name in sorted(names):
        if holder is model and name in dict(model.parameters.own):
            model.change(**{name: vars(model).pop(name)})
            continue
        known.add(name)
        for meant in get_close_matches(name, model.parameters.names, n=1, cutoff=0.8):
            if not name.startswith("_"):
                note(f"{name} is not a parameter, only an attribute. Did you mean model.{meant}?")


def with_attributes(model_class: _Class) -> _Class:
    """The class, with an attribute for each parameter, built-in strategy and released name."""
    for name in NAMES:
        setattr(model_class, name, _Parameter(name))
    for strategy in ("HH", "HL", "LH", "LL", "C", "D", "TR", "TK", "NR", "NK"):
        setattr(model_class, strategy, _Share(strategy))
    for released, name in _RENAMED.items():
        setattr(model_class, released, another_name_for(name))
    model_class.four_games_summed = property(_four_games_summed)  # type: ignore[attr-defined]
    return model_class


def another_name_for(name: str) -> property:
    """A property that reads and writes the attribute `name`."""
    about = f"Another name for `{name}`."
    return property(attrgetter(name), lambda model, value: setattr(model, name, value), doc=about)


def _four_games_summed(model: Any) -> bool:
    given = model.parameters
    return (given.network, given.self_play, given.scores) == ("lattice", "no", "summed")
