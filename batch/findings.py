"""The tables and figure of docs/explanation/findings.md: `python batch/findings.py DIR`.

Puts each setting of two plans to the optimiser, which confirms its winner on fresh seeds.
"""

import itertools
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import altair as alt
import pandas as pd

from ultimatum_abm import Investor, Seen, evaluate, optimise

FLOOR = 0.9
# By plan: what makes one question. The optimiser searches the plan's other lists.
QUESTIONS = {
    "other_networks": ("network", "scores", "noise", "scheme"),
    "other_rules": ("game", "temptation", "schedule", "scores", "threshold"),
}
SCHEMES = {"population": "#0072B2", "neighbourhood": "#D55E00", "hubs": "#009E73"}
SETTINGS = ["#1B2430", "#9AA3AF", "#CC79A7", "#E69F00", "#56B4E9"]
COST_AXIS: dict[str, Any] = {
    "title": "Cost (log scale)",
    "scale": alt.Scale(type="log", domain=[10, 10**7]),
    "axis": alt.Axis(format="~s", values=[10**power for power in range(8)]),
}
POLICY = ("scheme", "target", "threshold", "theta")


def questions(plan: str) -> Iterator[dict[str, Any]]:
    shared = tomllib.loads(Path(__file__).with_name(f"{plan}.toml").read_text(encoding="utf-8"))
    del shared["replicates"]  # the optimiser decides how many each investor needs
    for block in shared.pop("grid"):
        values = shared | block
        apart = [name for name in QUESTIONS[plan] if isinstance(values.get(name), list)]
        for chosen in itertools.product(*(values[name] for name in apart)):
            yield values | dict(zip(apart, chosen, strict=True))


def answer(plan: str, question: dict[str, Any]) -> dict[str, Any]:
    """The cheapest investor for one question, and two controls: no investor, and a longer run."""
    found = optimise(FLOOR, progress=False, **question)
    row = {name: question.get(name) for name in QUESTIONS[plan]}
    setting = {name: value for name, value in question.items() if name not in POLICY}
    row |= {"unpaid": fairness_of(setting), "fairest": found.fairest}
    if found.close_calls:
        row["cheapest_close_call"] = found.close_calls[0].cost.mean
    if winner := found.winner:
        if winner.parameters.scheme != "none":
            row |= {name: getattr(winner.parameters, name) for name in POLICY[1:]}
        row |= {"established": winner.established, "fairness": winner.fairness.mean}
        row |= dict(zip(("cost", "cost_low", "cost_high"), winner.cost, strict=True))
        row["fairness_later"] = fairness_of(winner.parameters.departures() | {"generations": 2000})
    print(row, file=sys.stderr)
    return row


def fairness_of(scenario: dict[str, Any]) -> float:
    return float(evaluate(scenario, replicates=60, progress=False).fairness.item())


class OrdinaryPlayers(Investor):
    """Pays HH players with five neighbours. On `scale_free` they are as few as the hubs."""

    def payment(self, seen: Seen) -> float:
        return self.theta if seen.strategy == "HH" and seen.degree == 5 else 0


def hubs_against_ordinary_players() -> pd.DataFrame:
    """The same payments to the best-linked 6% of a scale-free network, and to another 6%."""
    plan = {"size": 50, "network": "scale_free", "scores": ["summed", "averaged"]}
    plan |= {"theta": [0.1, 1, 10]}
    hubs = evaluate(plan | {"scheme": "hubs", "threshold": 0.06}, replicates=60, progress=False)
    others = evaluate(plan, investor_class=OrdinaryPlayers, replicates=60, progress=False)
    both = pd.concat({"hubs": hubs, "ordinary": others}, names=["paid"]).reset_index("paid")
    return both[["paid", "scores", "theta", "fairness", "fairness_se", "cost", "cost_se"]]


def figure(networks: pd.DataFrame, rules: pd.DataFrame) -> Any:
    """A row for summed scores, and one for averaged."""
    networks = networks[networks.noise.isna()]
    rows = [
        alt.hconcat(by_network(networks, scores), by_threshold(rules, scores), spacing=40)
        for scores in ("summed", "averaged")
    ]
    lines = [
        "2,500 players, 500 generations, Fermi rule, K 0.1, μ 0.01. Means of 60 or more runs.",
        "There is no mark where no investor is needed, or where none reached 90%.",
        "The complete network was tried with averaged scores only.",
    ]
    rows = [row.resolve_scale(color="independent", shape="independent") for row in rows]
    return (
        alt.vconcat(
            *rows, spacing=24, title=alt.Title("The cost of 90%", subtitle=lines, offset=14)
        )
        .configure(font="Liberation Sans, Arial, sans-serif")
        .configure_view(
            continuousWidth=360, continuousHeight=220, discreteWidth=360, discreteHeight=220
        )
        .configure_axis(labelFontSize=12, titleFontSize=12, titleFontWeight="normal")
        .configure_legend(labelFontSize=12, title=None, orient="top", columns=3)
        .configure_title(anchor="start", subtitleFontSize=12)
    )


def by_network(networks: pd.DataFrame, scores: str) -> Any:
    shown = networks[(networks.cost > 0) & (networks.scores == scores)]
    schemes = list(SCHEMES)
    return (
        alt.Chart(shown, title=f"Ultimatum Game, {scores} scores: each scheme's cheapest")
        .mark_point(filled=True, size=110, opacity=0.85)
        .encode(
            alt.X("cost:Q", **COST_AXIS),
            alt.Y("network:N", title=None)
            .scale(domain=list(networks.network.unique()))
            .axis(grid=True),
            alt.Color("scheme:N").scale(domain=schemes, range=list(SCHEMES.values())),
            alt.Shape("scheme:N").scale(domain=schemes),
        )
    )


def by_threshold(rules: pd.DataFrame, scores: str) -> Any:
    names = rules.game.where(rules.schedule != "asynchronous", "ultimatum, asynchronous")
    names += rules.temptation.map(lambda t: "" if pd.isna(t) else f", T = {t}")
    rules = rules.assign(setting=names, allies=rules.threshold * 4)
    shown = rules[(rules.cost > 0) & (rules.scores == scores)]
    return (
        alt.Chart(shown, title=f"Neighbourhood scheme on the lattice, {scores} scores")
        .mark_line(point={"size": 60})
        .encode(
            alt.X("allies:O", title="Most neighbours in the target").axis(labelAngle=0),
            alt.Y("cost:Q", **COST_AXIS),
            alt.Color("setting:N").scale(domain=list(names.unique()), range=SETTINGS),
        )
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Give a folder for the results: python batch/findings.py results/findings")
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    tables = [pd.DataFrame(answer(plan, q) for q in questions(plan)) for plan in QUESTIONS]
    for plan, table in zip(QUESTIONS, tables, strict=True):
        table.to_csv(folder / f"{plan}.csv", index=False)
    hubs_against_ordinary_players().to_csv(folder / "hubs.csv", index=False)
    figure(*tables).save(folder / "findings.png", scale_factor=2)
