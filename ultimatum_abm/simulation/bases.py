"""The bases of `Player` and `Investor`, with what a reader of their rules need not see."""

from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import Any, Self, TypeVar

from ..game import ticks
from ..text.errors import InputError, note
from ..user_classes.purity import DECLARED
from ..user_classes.reading import overrides
from ..user_classes.sending import Extensible
from .attributes import another_name_for
from .schemes import watched_share
from .seen import Seen

_Method = TypeVar("_Method", bound=Callable[..., Any])
STATIONARY = (
    "Every place holds one player for the whole run, so players cannot be added, moved or removed. "
    "You can set a player's `strategy` or `neighbours`, or use a `network` without that player."
)


class Offer(property):
    """A player's `p` or `q`. The built-in rules use the attribute behind it, which is faster."""

    def __init__(self, behind: str) -> None:
        super().__init__(attrgetter(behind), self._set_by_hand)
        self.behind = behind

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name
        self.__doc__ = "See `Player`. Setting it changes payoffs, but not the player's strategy."

    def _set_by_hand(self, player: Any, value: Any) -> None:
        setattr(player, self.behind, value)
        model, strategy = getattr(player, "model", None), getattr(player, "_strategy", None)
        if model is None or strategy is None or model._noted_offer:
            return
        if not overrides(player, "strategy"):  # such a class decides what a strategy stands for
            model._noted_offer = True
            note(
                f"Setting a player's {self.name} changes what its games pay, but not its strategy: "
                "it is still counted, paid and copied under that name. The value lasts until the "
                "player's strategy is set again, or until high or low changes."
            )


class BasePlayer(metaclass=Extensible):
    """Keeps an agent in its place, and lets it be copied and sent to other processes."""

    model: Any
    p: Any = None
    q: Any = None
    _p_value: Any = None
    _q_value: Any = None

    def __init_subclass__(cls, **keywords: Any) -> None:
        """Make the built-in rules use a `p` or `q` that a subclass defines."""
        super().__init_subclass__(**keywords)
        for name in ("p", "q"):
            if not isinstance(getattr(cls, name), Offer):
                setattr(cls, f"_{name}_value", another_name_for(name))
            elif getattr(cls, f"_{name}_value") is not None:  # a base had one of its own
                setattr(cls, f"_{name}_value", None)

    def remove(self) -> None:
        raise InputError(STATIONARY)

    def __getstate__(self) -> dict[str, Any]:
        # The model saves the rest. Followed from neighbour to neighbour, it overflows the stack.
        return {"model": self.model}

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(vars(self))
        return twin


class BaseInvestor(metaclass=Extensible):
    """What an investor needs on the compiled engine, which has situations and no players."""

    spent_ticks: int
    scheme: Any
    theta: Any
    budget: Any
    targets: Any
    is_rare: Any

    @staticmethod
    def pure(method: _Method) -> _Method:
        """Declare that a method always gives the same answer in the same situation.

        The compiled engine then runs it without checking its code, and calls it once for each
        situation. If the declaration is wrong, so are the results. The method must still take the
        generation, the shares and the cost from `seen`, and not from the model.

        Args:
            method: Your `payment`, or a helper of it. Write `@Investor.pure` above its `def`.

        Returns:
            The same method.
        """
        setattr(method, DECLARED, True)
        return method

    def affordable_payments(self) -> float:
        """How many payments of θ the rest of the budget covers."""
        if self.budget is None or self.theta == 0:
            return float("inf")
        return max(0, ticks(self.budget) - self.spent_ticks) // ticks(self.theta)

    def _deserves(self, seen: Seen) -> bool:
        if self.scheme == "none" or not self.targets(seen.strategy):
            return False
        # Only what the scheme needs is read, so that the answer can be kept for longer.
        members = allies = 0
        if self.scheme == "population":
            members = round(self._in_target(seen.shares) * seen.players)
        elif self.scheme == "neighbourhood":
            allies = round(self._in_target(seen.neighbours))
        situation = {"degree": seen.degree, "rank": seen.rank, "players": seen.players}
        count, among = watched_share(self.scheme, allies=allies, members=members, **situation)
        return among > 0 and self.is_rare(count, among)

    def _in_target(self, by_strategy: Mapping[str, float]) -> float:
        return sum(part for strategy, part in by_strategy.items() if self.targets(strategy))
