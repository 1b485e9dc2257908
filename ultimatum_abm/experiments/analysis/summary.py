"""A sweep's summary, with the role of each of its columns."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import pandas as pd

from ...parameters import DEFAULTS, GENERATIONS_RUN, RELEASED_NAMES, SYMBOLS, Parameters, of_game
from ...text.errors import InputError, quoted, suggestion
from ...text.parsing import plain_name

POLICY = ("scheme", "target", "threshold", "theta")  # what the paper's investor chooses
MEASURES = ("fairness", "fairness_se", "cost", "cost_se")
LENGTHS = (GENERATIONS_RUN, f"{GENERATIONS_RUN}_se")  # only where a scenario sets `stop`
SOURCE = "investor"  # the column that tells several summaries apart
_CLASSIC_AXES = (("theta", "threshold"), ("temptation", "sucker"))
DEFAULTS_FOLLOW = {"target": "game", "goal": "game", "mutation_rate": "update"}


class Origin(NamedTuple):
    """What a sweep's tables keep in their `attrs`, since no column can tell it."""

    seed: int | None = None
    own_rules: tuple[str, ...] = ()  # the user's classes and edits, in words
    unfinished: str = ""  # a sentence, if it is
    without_fixation: str = ""  # likewise, if some runs were to stop there and did not

    @classmethod
    def of(cls, attrs: Mapping[Any, Any]) -> Self:
        own = [f"{role} {attrs[role]}" for role in ("investor", "player") if attrs.get(role)]
        own += filter(None, [attrs.get("edited")])
        remarks = (attrs.get(name, "") for name in ("unfinished", "without_fixation"))
        return cls(attrs.get("seed"), tuple(own), *remarks)

    @classmethod
    def joined(cls, parts: Mapping[str, Self]) -> Self:
        """The seed and rules if all parts share them, and each part that is unfinished."""
        seeds, rules, *_ = map(set, zip(*parts.values(), strict=True))
        short = [
            f"{name}: {part.unfinished}" if name else part.unfinished
            for name, part in parts.items()
            if part.unfinished
        ]
        seed = seeds.pop() if len(seeds) == 1 else None
        return cls(seed, rules.pop() if len(rules) == 1 else (), " ".join(short))


@dataclass(frozen=True, eq=False)
class Summary:
    """Made by `read_summary`. A parameter that has no effect on a row is blank there."""

    frame: pd.DataFrame  # a row a scenario, indexed by its position in what was given
    parameters: tuple[str, ...]
    policy: tuple[str, ...]  # those that are the investor's to choose
    guessed: tuple[str, ...] = ()  # those of the policy that may really be a player's
    origin: Origin = Origin()  # noqa: RUF009 (a tuple)

    @cached_property
    def varied(self) -> list[str]:
        return [name for name in self.parameters if self.frame[name].nunique() > 1]

    @cached_property
    def fixed(self) -> dict[str, Any]:
        """The parameters that have one value wherever they have an effect."""
        values = {name: self.values(name) for name in self.parameters if name not in self.varied}
        fixed = {name: found[0] for name, found in values.items() if found}
        if "nodes" in self.varied and "network" not in self.varied:
            fixed.pop("size", None)  # it would pass for that of every row
        if set(RELEASED_NAMES) <= set(self.parameters):  # a sweep's, which leaves out defaults
            games = self.values("game") if "game" in self.parameters else []
            usual = ["game", "network", *(name for game in games for name in of_game(game))]
            fixed |= {n: getattr(DEFAULTS, n) for n in usual if n not in self.parameters}
        return fixed

    @cached_property
    def leading(self) -> list[str]:
        """The parameters that vary, except those that only follow another (target follows game)."""
        pairs = (pair for pair in DEFAULTS_FOLLOW.items() if set(pair) <= set(self.varied))
        implied = {name for name, leader in pairs if self.follows(name, leader)}
        return [name for name in self.varied if name not in implied]

    @property
    def conditions(self) -> list[str]:
        """The parameters that vary and are not the investor's to choose."""
        return [name for name in self.varied if name not in self.policy]

    @property
    def choices(self) -> list[str]:
        return [name for name in self.leading if name in self.policy]

    @property
    def spends(self) -> bool:
        return bool((self.frame.cost > 0).any())

    @property
    def lengths(self) -> list[str]:
        """The columns that say how long runs lasted, if these results have them."""
        return list(LENGTHS) if self.frame[GENERATIONS_RUN].notna().any() else []

    @property
    def has_errors(self) -> bool:
        return bool(self.frame.fairness_se.notna().any())

    @cached_property
    def word(self) -> str:
        """What people call the column `fairness`."""
        named = [name for name in ("game", "goal") if name in self.parameters]
        games = self.frame[named].drop_duplicates().to_dict("records") or [{}]
        try:
            words = {Parameters.read(game).word if game else "fairness" for game in games}
        except InputError:  # a frame that names a game by its file
            words = set()
        return words.pop() if len(words) == 1 else "share of the goal"

    @cached_property
    def is_sample(self) -> bool:
        """Whether the rows are scattered: they fill at most a third of the grid that they span."""
        numbers = [name for name in self.varied if self.is_number(name)]
        if len(numbers) < 2 or len(self.frame) < 6:
            return False
        kinds = [name for name in self.varied if name not in numbers]
        groups = _groups(self.frame, kinds)
        cells = sum(math.prod(max(1, rows[n].nunique()) for n in numbers) for _, rows in groups)
        return 3 * len(self.frame) <= cells

    def is_number(self, name: str) -> bool:
        column = self.frame[name]
        return name in ("budget", "nodes") or column.dtype.kind in "iuf"

    def values(self, name: str) -> list[Any]:
        """Numbers in rising order, and other values in the order of the rows."""
        values = self.frame[name].dropna().unique().tolist()
        return sorted(values) if self.is_number(name) else values

    def follows(self, name: str, leader: str) -> bool:
        """Whether one parameter's value is settled by another's."""
        return len(self.frame[[name, leader]].drop_duplicates()) == self.frame[leader].nunique(
            dropna=False
        )

    def axes(self, x: str | None = None, y: str | None = None) -> tuple[str | None, str | None]:
        """The two parameters to map: a classic pair if both vary, else those of most values."""
        x, y = (None if name is None else self.parameter(name) for name in (x, y))
        if x and x == y:
            raise InputError(f"x and y are both {x}. Give two different parameters.")
        for across, up in _CLASSIC_AXES:
            if {across, up} <= set(self.varied) and x in (None, across) and y in (None, up):
                return across, up
        ranked = sorted(
            (name for name in self.leading if name != SOURCE),
            key=lambda name: (not self.is_number(name), name != "theta", -len(self.values(name))),
        )

        def beside(other: str | None) -> str | None:
            free = (n for n in ranked if not other or (n != other and not self.follows(n, other)))
            return next(free, None)

        x = x or beside(y)
        return x, y or beside(x)

    def parameter(self, given: object) -> str:
        """The column that a user's name for a parameter means."""
        name = given if given in self.parameters else plain_name(str(given))
        name = SYMBOLS.get(str(name), str(name)) if name not in self.parameters else str(name)
        if name not in self.parameters:
            hint = suggestion(given, self.parameters)
            hint = hint or f" These vary: {', '.join(self.varied) or 'none'}."
            raise InputError(f"These results have no parameter {quoted(given)}.{hint}")
        return name

    def only(self, rows: Any) -> Self:
        return replace(self, frame=self.frame.loc[rows])

    def split(self, by: Sequence[str]) -> Iterator[tuple[dict[str, Any], Self]]:
        for setting, rows in _groups(self.open_to(by), by):
            yield setting, replace(self, frame=rows)

    def open_to(self, by: Sequence[str]) -> pd.DataFrame:
        """The rows to group by these parameters. A row with no investor joins every budget."""
        frame = self.frame
        if "budget" not in by or frame.budget.isna().all() or frame.budget.notna().all():
            return frame
        unpaid = frame[frame.budget.isna()]
        copies = [unpaid.assign(budget=budget) for budget in self.values("budget")]
        return pd.concat([frame[frame.budget.notna()], *copies]).sort_index(kind="stable")


def _groups(
    frame: pd.DataFrame, by: Sequence[str]
) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    if not by:
        yield {}, frame
        return
    for values, rows in frame.groupby(list(by), sort=False, dropna=False):
        yield dict(zip(by, values, strict=True)), rows
