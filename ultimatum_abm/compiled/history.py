"""The DataCollector of the compiled engine."""

from functools import partial
from typing import Any

import mesa
import pandas as pd

from ..mesa_compat.collecting import collect_once, even_out, keep_last_time
from ..simulation.run import Columns, history_names, share_of


class History(mesa.DataCollector):
    """Mesa deep-copies each value it collects, which takes as long as a compiled generation.

    Ours are plain numbers, so they are stored as they are, until someone adds a reporter. Rows
    that were played in one go become lists only if someone looks, which a sweep does not.
    """

    def __init__(self, strategies: tuple[str, ...]) -> None:
        self._waiting: list[Any] = []  # each with `rows`, `columns()` and `shares(last)`
        self._looked_at = False
        super().__init__()
        shares = {name: partial(share_of, name) for name in strategies}
        self._stock = {name: shares.get(name, name) for name in history_names(strategies)}
        self.model_reporters = dict(self._stock)
        self._columns: Columns = {name: [] for name in self._stock}
        self.last_generation = -1
        keep_last_time(self)

    @property
    def model_vars(self) -> Columns:
        self._looked_at = True
        return self._all_rows()

    @model_vars.setter
    def model_vars(self, columns: Columns) -> None:
        self._columns = columns

    @property
    def is_stock(self) -> bool:
        own = self.agent_reporters or self.agenttype_reporters
        return not own and self.model_reporters == self._stock

    def collect(self, model: Any) -> None:
        """Add this generation's row, or bring it up to date."""
        if not self.is_stock or model.generation == self.last_generation:
            collect_once(self, mesa.DataCollector.collect, model)
            return
        players, self.last_generation = model.interaction_graph.players, model.generation
        shares = [count / players for count in model.counts]
        row = model.generation, *shares, model.fairness, model.paid, model.cost
        columns = self._all_rows() if self._waiting else self._columns
        for column, value in zip(columns.values(), row, strict=False):
            column.append(value)
        if hasattr(self, "_collection_steps"):  # where batch_run finds a row, after Mesa 3.3
            self._collection_steps.append(model.time)

    def add_rows(self, block: Any) -> None:
        count = len(block.rows)
        self._waiting.append(block)
        self.last_generation += count
        if times := getattr(self, "_collection_steps", None):
            times.extend(range(int(times[-1]) + 1, int(times[-1]) + 1 + count))
        if self._looked_at:
            self._all_rows()

    def last_shares(self, count: int) -> Columns:
        if self._waiting and len(self._waiting[-1].rows) >= count:
            return self._waiting[-1].shares(count)
        return {name: column[-count:] for name, column in self._all_rows().items()}

    def get_model_vars_dataframe(self) -> pd.DataFrame:
        even_out(self)
        return super().get_model_vars_dataframe()

    def _all_rows(self) -> Columns:
        while self._waiting:
            for name, values in self._waiting.pop(0).columns().items():
                self._columns[name].extend(values)
        return self._columns
