"""A sweep's results as a table and charts, and the example that the Sweep tab opens on."""

import threading
from functools import lru_cache
from typing import Any, NamedTuple

import pandas as pd

from ...charts import maps, pareto
from ...charts.export import to_spec
from ...charts.style import label, shown
from ...experiments.columns import Columns
from ...experiments.results import unfinished
from ...parameters import DEFAULTS
from ...plans.plan import Plan
from .stored import stored
from .sweep_form import SweepForm

_MARGINS = 150  # pixels of a screen that a chart's axes and the dashboard take
_one_at_a_time = threading.Lock()  # a class that opens the tab together waits for one drawing


class Findings(NamedTuple):
    """A sweep's results at one moment."""

    form: SweepForm
    plan: Plan
    means: dict[int, list[float]]  # by position in the plan
    summary: pd.DataFrame
    charts: list[dict[str, Any]]  # the Pareto plot, then the heat maps

    @property
    def names(self) -> list[str]:
        """Each row of the summary in brief."""
        swept = self.form.swept
        return [
            ", ".join(f"{label(name)} {shown(name, getattr(s, name))}" for name in swept)
            or "the only scenario"
            for s in (self.plan.scenarios[at] for at in self.means)
        ]

    @property
    def runs(self) -> int:
        return int(sum({self.plan.keys[at]: row[0] for at, row in self.means.items()}.values()))


def chart_width(screen: int) -> int:
    """For a `screen` of so many pixels. It moves in steps, so that phones share their charts."""
    return min(640, max(160, (screen - _MARGINS) // 40 * 40))


def findings_of(form: SweepForm, plan: Plan, means: dict[int, list[float]], width: int) -> Findings:
    """The table and charts of a `form`'s `plan`, from its `means`, at most `width` pixels wide."""
    columns = Columns(plan)
    rows = [(*columns.cells(plan.scenarios[at]), *row) for at, row in means.items()]
    summary = columns.labelled(pd.DataFrame(rows, columns=columns.summary))
    summary.attrs["unfinished"] = unfinished(plan, summary)
    charts = [pareto(summary, width=width, height=250)] if summary.cost.any() else []
    if len(summary) > 1:
        measures = ("fairness", "cost") if charts else ("fairness",)
        charts += [maps.heat_map(summary, name, width=min(320, width)) for name in measures]
    return Findings(form, plan, means, summary, [to_spec(chart) for chart in charts])


def example(width: int) -> Findings:
    """The stored sweep of both schemes in the paper's setting, drawn once for each `width`."""
    with _one_at_a_time:
        return _example(width)


@lru_cache
def _example(width: int) -> Findings:
    results = stored("opening_sweep")
    form = SweepForm.around(DEFAULTS, both=True)
    plan = Plan(tuple(results), form.replicates, 0)
    return findings_of(form, plan, dict(enumerate(map(list, results.values()))), width)
