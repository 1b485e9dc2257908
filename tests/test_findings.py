"""The plans and script behind docs/explanation/findings.md."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from ultimatum_abm import sweep
from ultimatum_abm.charts.export import to_svg
from ultimatum_abm.network import NETWORKS
from ultimatum_abm.plans.plan import read_plan

BATCH = Path(__file__).parents[1] / "batch"


@pytest.fixture(scope="module")
def findings():
    return SimpleNamespace(**runpy.run_path(str(BATCH / "findings.py")))


@pytest.mark.parametrize("plan", ["other_networks", "other_rules"])
def test_the_script_asks_about_what_the_plan_sweeps(findings, plan):
    asked = read_plan({"grid": list(findings.questions(plan))})
    assert set(asked.scenarios) == set(read_plan(BATCH / f"{plan}.toml").scenarios)


def test_every_kind_of_network_is_asked_about(findings):
    assert {asked["network"] for asked in findings.questions("other_networks")} == set(NETWORKS)


def test_the_dilemma_needs_the_whole_edge_of_a_cluster_paid(findings):
    rows = [
        findings.answer("other_rules", asked)
        for asked in findings.questions("other_rules")
        if (asked.get("temptation"), asked["scores"]) == (1.5, "summed")
        and asked["threshold"] in (0.5, 0.75)
    ]
    two, three = rows
    assert ("cost" in two, two["fairest"]) == (False, pytest.approx(0.78, abs=0.01))
    assert (three["theta"], three["cost"]) == (5, pytest.approx(140_000, rel=0.01))
    networks = pd.DataFrame([{"network": "ring", "scheme": "hubs", "cost": 10}])
    networks = networks.assign(scores="summed", noise=None)
    assert ">dilemma, T = 1.5<" in to_svg(findings.figure(networks, pd.DataFrame(rows)))


def test_summed_scores_are_what_makes_a_scale_free_network_expensive():
    plan = {"size": 50, "network": "scale_free", "scores": ["summed", "averaged"]}
    plan |= {"scheme": "population", "target": "HH+LH", "threshold": 0.5, "theta": 0.02}
    summed, averaged = sweep(plan, replicates=20, workers=1, progress=False).summary.itertuples()
    assert (summed.fairness < 0.7, averaged.fairness > 0.9, averaged.cost < 100) == (True,) * 3
