"""Our numbers beside the paper's, and its claims put to our data."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..experiments.analysis import FLOORS, cheapest
from ..experiments.analysis.summary import MEASURES
from ..game import STRATEGIES
from .published import MUTATION_RATES, SCENARIO, table_rows, table_scenarios

COST_TOLERANCE = 0.05
SETTING = ["update", "scheme", "mutation_rate"]


class Verdict(NamedTuple):
    claim: str
    verdict: str
    evidence: str


def at_published_parameters(summary: pd.DataFrame, timing: str) -> pd.DataFrame:
    ours = summary[summary.mutation_timing == timing][[*SCENARIO, *MEASURES]]
    rows = table_scenarios().rename(columns={"cost": "paper_cost"}).merge(ours, on=SCENARIO)
    rows["difference"] = rows.cost / rows.paper_cost - 1
    cost_off = np.where(rows.difference.abs() > COST_TOLERANCE, "cost", "")
    too_unfair = np.where(rows.fairness < rows.min_fairness, "fairness", "")
    rows["differs_in"] = [
        ", ".join(filter(None, pair)) or None for pair in zip(cost_off, too_unfair, strict=True)
    ]
    order = ["table", *SCENARIO[2:], "min_fairness", *MEASURES[:2], "paper_cost", *MEASURES[2:]]
    return rows[[*order, "difference", "differs_in"]]


def agreement(rows: pd.DataFrame, timing: str) -> str:
    close = (rows.difference.abs() <= COST_TOLERANCE).sum()
    fair = (rows.fairness >= rows.min_fairness).sum()
    return (
        f"With {timing} mutation, {close} of {len(rows)} published costs are matched within "
        f"{COST_TOLERANCE:.0%}, and {fair} of {len(rows)} investors reach their minimum fairness."
    )


def optima(grid: pd.DataFrame) -> pd.DataFrame:
    """Every row of the paper's tables, with the optimum that we find beside the paper's."""
    paper = table_rows()
    paper["paper_scheme"] = [
        None if pd.isna(row.target) else f"{row.target}, {row.threshold:.0%}, {row.theta:g}"
        for row in paper.itertuples()
    ]
    paper = paper.rename(columns={"cost": "paper_cost"}).drop(columns=SCENARIO[3:])
    paper = paper[["table", *SETTING, "min_fairness", "paper_scheme", "paper_cost"]]
    return paper.merge(cheapest(grid, FLOORS, SETTING), on=[*SETTING, "min_fairness"])


def verdicts(grid: pd.DataFrame, baseline_runs: pd.DataFrame) -> list[Verdict]:
    return [
        _always_wins(grid, "HH is the cheapest population target", "population", "target", "HH"),
        _always_wins(
            grid, "0.25 is the best neighbourhood threshold", "neighbourhood", "threshold", 0.25
        ),
        _out_of_reach(grid),
        _ll_prevails(baseline_runs),
    ]


def _always_wins(grid: pd.DataFrame, claim: str, scheme: str, name: str, value: object) -> Verdict:
    winners = cheapest(grid[grid.scheme == scheme], FLOORS, SETTING).dropna(subset="cost")
    others = winners[winners[name] != value]
    evidence = (
        f"It wins {len(winners) - len(others)} of the {len(winners)} rows that have a winner."
    )
    for row in others.itertuples():
        evidence += (
            f" {getattr(row, name)} wins for {row.min_fairness:.0%} under {row.update} update "
            f"at μ = {row.mutation_rate:g}."
        )
    return Verdict(claim, _grade(len(winners) - len(others), len(winners)), evidence)


def _out_of_reach(grid: pd.DataFrame) -> Verdict:
    best = grid[grid.mutation_rate == 0.2].nlargest(1, "fairness").iloc[0]
    error = "" if pd.isna(best.fairness_se) else f" (standard error {best.fairness_se:.4f})"
    return Verdict(
        "Nothing reaches 90% fairness at μ = 0.2",
        _grade(int(best.fairness < 0.9), 1),
        f"The fairest investor has {best.fairness:.4f}{error}. Mutation alone "
        "makes 10% of players unfair, so the mean cannot exceed 0.9 except by chance.",
    )


def _ll_prevails(runs: pd.DataFrame) -> Verdict:
    runs = runs[runs.mutation_rate.isin(MUTATION_RATES)]
    shares = runs.groupby("mutation_rate")[list(STRATEGIES)].mean()
    cases = [
        f"{row.LL:.0%} at μ = {rate:g} (most common: {row.idxmax()})"
        for rate, row in shares.iterrows()
    ]
    return Verdict(
        "LL prevails with no investor",
        _grade(int((shares.LL > 0.5).sum()), len(shares)),
        f"We take this to mean a majority. LL's mean share is {', '.join(cases)}.",
    )


def _grade(held: int, cases: int) -> str:
    return "does not hold" if not held else "holds" if held == cases else "holds in part"
