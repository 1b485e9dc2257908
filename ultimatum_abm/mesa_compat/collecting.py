"""A DataCollector with one row a generation, whoever calls `collect` and however often."""

from functools import partial
from typing import Any

import mesa


class _Times(list):
    """Mesa 3.5's batch_run takes every nth of these, and would leave out how the run ended."""

    def __getitem__(self, which: Any) -> Any:
        found = super().__getitem__(which)
        every_nth = isinstance(which, slice) and which.start is which.stop is None
        return (
            [*found, self[-1]]
            if every_nth and (which.step or 0) > 0 and self[-1:] != found[-1:]
            else found
        )


def adopted(collector: mesa.DataCollector) -> mesa.DataCollector:
    """The same collector, changed to keep one row for each generation."""
    if not hasattr(collector, "last_generation"):
        collector.last_generation = None
        keep_last_time(collector)
        if "collect" not in vars(collector):
            collector.collect = partial(collect_once, collector, type(collector).collect)
        collector.get_model_vars_dataframe = partial(_even_frame, collector)
    return collector


def keep_last_time(collector: mesa.DataCollector) -> None:
    if hasattr(collector, "_collection_steps"):
        collector._collection_steps = _Times(collector._collection_steps)


def collect_once(collector: Any, collect: Any, model: Any) -> None:
    even_out(collector)
    if collector.last_generation == model.generation:
        columns = *collector.model_vars.values(), getattr(collector, "_collection_steps", [])
        for column in columns:
            del column[-1:]
    collect(collector, model)
    collector.last_generation = model.generation
    if getattr(collector, "_collection_steps", None):
        # Collected before a step's generation is played, a row still belongs to the one before.
        collector._collection_steps[-1] = model.time - (model.steps == model.generation + 1)


def even_out(collector: mesa.DataCollector) -> None:
    """A reporter that was added in mid-run has None for the generations before."""
    rows = max(map(len, collector.model_vars.values()), default=0)
    for name in collector.model_reporters:
        column = collector.model_vars.setdefault(name, [])
        column[:0] = [None] * (rows - len(column))


def _even_frame(collector: mesa.DataCollector) -> Any:
    even_out(collector)
    return type(collector).get_model_vars_dataframe(collector)
