"""The columns of a sweep's tables, the same in data frames and in CSV files."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ..network import Network
from ..parameters import Parameters
from ..plans.plan import Plan
from ..simulation.run import history_names
from .analysis import UNLIMITED


class Columns:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.strategies = tuple({name: None for s in plan.scenarios for name in s.strategies})
        self.of_a_run = (*plan.columns, "replicate", "seed")
        self.runs = (*self.of_a_run, *self.strategies, *plan.measures)
        self.means = tuple(name + end for name in plan.measures for end in ("", "_se"))
        self.summary = (*plan.columns, "replicates", *self.means)
        self.history = history_names(self.strategies)

    def cells(self, scenario: Parameters) -> list[Any]:
        return cells_of(scenario, self.plan.columns)

    def placed(
        self, scenario: Parameters, result: Sequence[Any], blank: Any = math.nan
    ) -> Sequence[Any]:
        """Values that begin with a game's shares, with a blank for each strategy of other games."""
        if (own := scenario.strategies) == self.strategies:
            return result
        shares = dict(zip(own, result, strict=False))
        return (*(shares.get(name, blank) for name in self.strategies), *result[len(own) :])

    def labelled(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Record in `attrs` how the rows were made, for charts and plans to read."""
        rules = self.plan.rules
        frame.attrs["seed"] = self.plan.seed
        frame.attrs["classes"] = [own.name for own in (rules.investor, rules.player) if own]
        frame.attrs["edited"] = rules.edited
        for role, own in (("investor", rules.investor), ("player", rules.player)):
            frame.attrs[role] = own.name if own else None
            frame.attrs[f"own_{role}"] = [item.name for item in rules.fields if item.role == role]
        return frame


def cells_of(scenario: Parameters, names: Sequence[str]) -> list[Any]:
    values = (getattr(scenario, name) for name in names)
    return [UNLIMITED if v is None else str(v) if isinstance(v, Network) else v for v in values]
