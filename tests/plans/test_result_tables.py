"""A sweep's own tables as plans. tests/experiments runs them."""

import shutil
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from ultimatum_abm.inputs import kept_networks
from ultimatum_abm.inputs.kept_networks import save_network
from ultimatum_abm.inputs.networks import read_network
from ultimatum_abm.parameters import RELEASED_NAMES
from ultimatum_abm.plans.plan import read_plan
from ultimatum_abm.text.errors import InputError, Note

RELEASE = Path(__file__).parents[1] / "release"
RUNS, SUMMARY = (pd.read_csv(RELEASE / "folder" / f"{name}.csv") for name in ("runs", "summary"))


def test_a_summary_is_the_plan_that_made_it():
    made, read = read_plan(RELEASE / "plan.toml"), read_plan(RELEASE / "folder/summary.csv")
    assert made.seed != 0
    assert (read.scenarios, read.replicates, read.seed) == (made.scenarios, 2, made.seed)
    assert read_plan(SUMMARY.iloc[[5, 2]]).scenarios == (made.scenarios[5], made.scenarios[2])


def test_rows_of_runs_keep_their_own_seeds():
    plan = read_plan(RUNS.iloc[[17, 0]])
    assert plan.picks == ((0, 1, RUNS.seed[17]), (1, 0, RUNS.seed[0]))
    assert plan.seeds == [RUNS.seed[0], RUNS.seed[17]]
    assert (plan.wanted.tolist(), plan.runs) == ([[False, True], [True, False]], 2)


@pytest.mark.parametrize("row", [RUNS.iloc[7], RUNS.iloc[7].to_dict(), RUNS.iloc[[7], :17]])
def test_one_row_in_any_form(row):
    assert read_plan(row, replicates=1).picks == ((0, 1, RUNS.seed[7]),)


def test_runs_of_two_sweeps_are_not_given_one_seed():
    with pytest.warns(Note, match="get new numbers"):
        plan = read_plan(RUNS.iloc[[0, 0]].assign(seed=[5, 6]))
    assert (plan.seeds, plan.runs) == ([5, 6], 2)


@pytest.mark.parametrize(
    ("frame", "options", "said", "replicates"),
    [
        (RUNS.iloc[[0]], {"replicates": 5}, "not replayed", 5),
        (RUNS.loc[[0], [*RELEASED_NAMES, "seed"]], {}, "keep their column replicate", 30),
        (SUMMARY[:2].assign(replicates=[3, 4]), {}, "3 to 4 replicates", 4),
        (SUMMARY.drop(columns="size"), {}, "do not give size", 2),
    ],
)
def test_what_will_not_be_as_it_was_is_said(frame, options, said, replicates):
    with pytest.warns(Note, match=said):
        plan = read_plan(frame, **options)
    assert (plan.picks, plan.replicates) == ((), replicates)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (RUNS.drop(columns="seed"), "the column seed is missing"),
        (RUNS.assign(theta="1; 2"), "row 0: theta has several values"),
        (RUNS.assign(generation=1), "this is a history"),
        (SUMMARY.assign(until=5), "Unknown parameter 'until'"),
        (SUMMARY.to_dict("list"), "as a data frame"),
    ],
)
def test_tables_that_are_no_plan(frame, message):
    with pytest.raises(InputError, match=message):
        read_plan(frame)


def test_results_of_an_own_class_are_not_run_without_it(tmp_path):
    shutil.copy(RELEASE / "folder/summary.csv", tmp_path)
    (tmp_path / "sweep.json").write_text('{"seed": 1, "rules": {"investor": {"name": "Mine"}}}')
    with pytest.raises(InputError, match="results of Mine"):
        read_plan(tmp_path / "summary.csv")


def test_a_network_is_found_by_its_digest(tmp_path, monkeypatch):
    (tmp_path / "net.txt").write_text("0 1\n0 2\n")
    network = read_network(nx.star_graph(2), name="net.txt")
    SUMMARY[:1].assign(network=str(network), size=100).to_csv(path := tmp_path / "picked.csv")
    monkeypatch.setattr(kept_networks, "_recent", {})
    assert read_plan(path).scenarios[0].network == network
    (tmp_path / "net.txt").write_text("0 1\n1 2\n")
    with pytest.raises(InputError, match=r"net\.txt has changed"):
        read_plan(path)
    save_network(network, tmp_path / "networks" / f"{network.digest[:16]}.npz")
    kept_networks._recent.clear()
    assert str(read_plan(path).scenarios[0].network) == str(network)
