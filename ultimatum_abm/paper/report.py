"""The report of `ultimatum reproduce`."""

from pathlib import Path

import pandas as pd

from .. import __version__
from ..charts.captions import about
from ..experiments.analysis import read_summary
from ..experiments.optimising import THETAS, THRESHOLDS
from ..parameters import CHOICES
from ..reports import tables
from ..reports.document import Document
from ..reports.file_names import described
from ..simulation.randomness import replicate_seeds
from . import comparison, figures
from .experiment import Experiment
from .published import SOURCE

_TABLES = {
    1: "population scheme, Fermi update",
    2: "neighbourhood scheme, Fermi update",
    3: "population scheme, deterministic update",
    4: "neighbourhood scheme, deterministic update",
}


def report_paper(experiment: Experiment, quick: bool) -> tuple[Path, list[str]]:
    """Writes the report. Returns its path, and its findings as sentences."""
    plan = experiment.plan("published")
    page = Document(experiment.folder, "A reproduction of the paper")
    page.text(
        f"Published values are from {SOURCE}. All others were computed by ultimatum_abm "
        f"{__version__}: means ± standard errors over {plan.replicates} replicates, "
        f"seed {plan.seed}."
    )
    findings = _add_published_rows(page, experiment.results("published").summary)
    if not quick:
        grid, baseline = experiment.results("grid").summary, experiment.results("baseline").runs
        findings += _add_optima_and_claims(page, grid, baseline, experiment.timing)
        seed = int(replicate_seeds(plan.seed, 1)[0])
        for heading, drawn in (
            ("Figures", figures.main_figures(grid, experiment.timing, seed)),
            ("Supplementary figures", figures.supplementary_figures(grid, baseline)),
        ):
            page.heading(heading)
            for number, chart, caption, shows in drawn:
                caption = f"After Figure {number} of {SOURCE}. {caption}"
                page.figure(f"figure_{number}", chart, caption, shows)
    return page.save(), findings


def _add_published_rows(page: Document, summary: pd.DataFrame) -> list[str]:
    page.heading("At the paper's parameters")
    page.text(
        "Synchronous mutation is what the paper's text describes. Immediate mutation lets later "
        "players copy a mutant within the same generation. We chose that interpretation from "
        "about a dozen for its fit to these same rows, so it is only a guess at how the "
        "paper's numbers were made."
    )
    key = "; ".join(f"Table {number}: {setting}" for number, setting in _TABLES.items()) + "."
    findings = []
    for timing in CHOICES["mutation_timing"]:
        rows = comparison.at_published_parameters(summary, timing)
        findings.append(comparison.agreement(rows, timing))
        runs = summary[summary.mutation_timing == timing]
        _add_table(page, f"published_{timing}", rows, findings[-1], runs, key)
    return findings


def _add_optima_and_claims(
    page: Document, grid: pd.DataFrame, baseline: pd.DataFrame, timing: str
) -> list[str]:
    page.heading("The optimum that we find")
    page.text(
        f"The paper does not print its grid. Ours is θ from {THETAS}; population thresholds from "
        f"{THRESHOLDS['population']}; neighbourhood thresholds from {THRESHOLDS['neighbourhood']}; "
        "the three targets; and μ of 0.0001, 0.01 and 0.2, plus the deterministic rule. From here "
        f"on, mutation is {timing}."
    )
    for number, rows in comparison.optima(grid).groupby("table"):
        caption = (
            f"Table {number}: {_TABLES[number]}. The cheapest investor in the paper "
            "(target, threshold, θ) and its cost come first, and then ours."
        )
        runs = grid[grid.scheme.isin(rows.scheme) & grid["update"].isin(rows["update"])]
        rows = rows.drop(columns=["table", "update", "scheme"])
        _add_table(
            page,
            f"table_{number}",
            rows,
            caption,
            runs,
            "– means that nothing reaches that minimum.",
        )
    page.heading("The paper's claims")
    verdicts = comparison.verdicts(grid, baseline)
    _add_table(
        page, "claims", pd.DataFrame(verdicts), "Each verdict is computed from the runs.", grid
    )
    return [f"{claim}: {verdict}. {evidence}" for claim, verdict, evidence in verdicts]


def _add_table(
    page: Document, name: str, rows: pd.DataFrame, caption: str, summary: pd.DataFrame, *notes: str
) -> None:
    table = read_summary(summary)
    named = [name for name in ("scheme", "update") if name in table.fixed]
    notes = (*notes, f"The paper is {SOURCE}.", *about(table))
    page.table(name, rows, caption, notes, described(table, named, tables.has_errors(rows)))
