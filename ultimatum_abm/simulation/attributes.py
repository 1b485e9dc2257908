"""Parameters and shares as attributes. Mesa users write `model.theta = 0.3`, which must act."""

from typing import Any

from ..parameters import NAMES, RELEASED_NAMES
from ..text.errors import InputError, note
from ..user_classes.sending import is_ours


class Setting:
    """One of the model's parameters, on the investor: `investor.theta = 0.3` acts in mid-run."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, investor: Any, owner: type) -> Any:
        return self if investor is None else getattr(investor.model.parameters, self.name)

    def __set__(self, investor: Any, value: Any) -> None:
        investor.model.change(**{self.name: value})


class _Parameter:
    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, model: Any, owner: type) -> Any:
        if model is None:
            return self
        held = vars(model)
        return held[self.name] if self.name in held else getattr(model.parameters, self.name)

    def __set__(self, model: Any, value: Any) -> None:
        # A subclass may have had its own `scores` or `schedule` before these were parameters.
        may_be_own = self.name not in RELEASED_NAMES and not is_ours(type(model))
        if may_be_own and (self.name in vars(model) or "parameters" not in vars(model)):
            vars(model)[self.name] = value
            return
        try:
            model.change(**{self.name: value})
        except InputError as error:
            if not may_be_own:
                raise
            if "Did you mean" in str(error) or "mid-run" in str(error):
                note(f"{error} Here {self.name} is kept as an attribute of your own.")
            vars(model)[self.name] = value


class _Share:
    """`model.HH` or `model.C`. A subclass may use the name for something else."""

    def __init__(self, strategy: str) -> None:
        self.strategy = strategy

    def __get__(self, model: Any, owner: type) -> Any:
        if model is None:
            return self
        if self.strategy not in model.stage_game.strategies:
            raise AttributeError(f"This game has no {self.strategy}; see `shares`.")
        return (
            model.counts[model.stage_game.position(self.strategy)] / model.interaction_graph.players
        )


def add_attributes(model_class: type) -> None:
    for name in NAMES:
        setattr(model_class, name, _Parameter(name))
    for strategy in ("HH", "HL", "LH", "LL", "C", "D", "TR", "TK", "NR", "NK"):
        setattr(model_class, strategy, _Share(strategy))
