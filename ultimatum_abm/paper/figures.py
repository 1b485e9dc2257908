"""Every figure of the paper, under the paper's numbers."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..charts import heat_maps, pareto, time_series
from ..charts.captions import setting
from ..charts.maps import heat_map
from ..charts.style import label, shown
from ..charts.trends import shares_against
from ..charts.wording import heading
from ..engines import make_model
from ..experiments.analysis import read_summary
from ..reports.file_names import described
from .published import TIME_SERIES, panels

Figure = tuple[str, Any, str, str]  # number, chart, caption, and the words for its file's name
_NAMED = ("scheme", "update", "mutation_rate")


def main_figures(grid: pd.DataFrame, timing: str, seed: int) -> Iterator[Figure]:
    for first, scheme in ((1, "population"), (3, "neighbourhood")):
        rows = _select(grid, scheme, "fermi").query("mutation_rate == 0.01")
        yield str(first), heat_maps(rows), "", _shows(rows)
        yield str(first + 1), pareto(rows), "", _shows(rows, errors=True)
    for number in TIME_SERIES:
        yield _single_runs(number, timing, seed)
    rows = _select(grid, "neighbourhood", "deterministic")
    yield "9", heat_maps(rows), "", _shows(rows)


def supplementary_figures(grid: pd.DataFrame, baseline_runs: pd.DataFrame) -> Iterator[Figure]:
    rate = "mutation_rate"
    yield "S1", shares_against(baseline_runs, rate), "", _shows(baseline_runs, errors=True)
    for first, scheme in ((2, "population"), (5, "neighbourhood")):
        rows = _select(grid, scheme, "fermi")
        yield f"S{first}", heat_map(rows, "fairness", rate), "", _shows(rows)
        yield f"S{first + 1}", heat_map(rows, "cost", rate), "", _shows(rows)
        yield f"S{first + 2}", pareto(rows, rate), "", _shows(rows, errors=True)
    rows = _select(grid, "population", "deterministic")
    caption = (
        "The paper's caption gives μ = 0.01, but its methods give this rule no mutation; "
        "we follow the methods."
    )
    yield "S8", heat_maps(rows), caption, _shows(rows)


def _single_runs(number: int, timing: str, seed: int) -> Figure:
    histories, runs = {}, []
    for name, value, parameters in panels(number):
        model = make_model(seed=seed, mutation_timing=timing, **parameters)
        model.run_model()
        histories[f"{label(name)} = {shown(name, value)}"] = model.history()
        runs.append(model.parameters.as_dict() | {"seed": seed} | model.result())
    lines = [setting(read_summary(runs).fixed), f"Each row is one run (seed {seed})."]
    chart = time_series(histories).properties(title=heading("Over time", lines, 800))
    return str(number), chart, "", _shows(runs)


def _shows(results: Any, errors: bool = False) -> str:
    table = read_summary(results)
    return described(table, [name for name in _NAMED if name in table.fixed], errors)


def _select(grid: pd.DataFrame, scheme: str, update: str) -> pd.DataFrame:
    return grid[(grid.scheme == scheme) & (grid["update"] == update)]
