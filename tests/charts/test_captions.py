import pandas as pd
import pytest
from drawing import Drawing, grid

from ultimatum_abm import CompiledModel, Player, charts, load_results, sweep
from ultimatum_abm.charts.captions import about
from ultimatum_abm.experiments.analysis import read_summary

RULES = "Fermi update, μ 0.01, 500 generations"
PAYING = "population scheme, target HH, threshold 25%"


@pytest.mark.parametrize(
    ("fixed", "words"),
    [
        ({}, f"Ultimatum Game, lattice of 100 × 100, {RULES}, {PAYING}."),
        (
            {"game": "dilemma", "target": "C", "network": "scale_free", "nodes": 500},
            f"Social dilemma, scale-free network of 500 players, T 1.5, S 0, {RULES}, "
            "population scheme, target C, threshold 25%.",
        ),
        (
            {"network": "club.txt#1a2b3c4d", "scores": "averaged", "budget": 50.0},
            f"Ultimatum Game, network club.txt#1a2b3c4d, {RULES}, {PAYING}, budget 50, "
            "scores averaged.",
        ),
        (
            {"game": "A: 1 0 / B: 2 0", "target": "A", "goal": "B", "network": ["ring", "moore"]},
            f"Game [A: 1 0 / B: 2 0], size 100, {RULES}, population scheme, target A, "
            "threshold 25%, goal B.",
        ),
    ],
)
def test_the_setting_in_words(fixed, words):
    summary = grid(theta=[1, 2], **fixed)
    assert about(read_summary(summary)) == [words, "Means of 2 replicates."]


def test_nothing_is_said_that_a_frame_does_not_tell():
    summary = grid(theta=[1, 2], network="ring")[["theta", "fairness", "cost"]]
    assert about(read_summary(summary), "Bars.") == []


def test_no_number_of_players_is_given_if_it_varies():
    summary = grid(network="ring", nodes=["none", 50])
    assert about(read_summary(summary))[0].startswith("Ultimatum Game, ring, Fermi")


def test_values_as_evaluate_keeps_them():
    summary = grid(theta=[1, 2], size="20", game="hawks.csv", network="club.txt")
    assert about(read_summary(summary))[0].startswith("Game [hawks.csv], network club.txt, Fermi")
    assert "lattice of 20 × 20" in about(read_summary(summary.assign(network="lattice")))[0]


def test_a_history_that_spends_is_not_said_to_have_no_investor():
    rows = {
        "scheme": "none",
        "seed": 1,
        "generation": [0, 1],
        "C": 1,
        "fairness": 1,
        "cost": [0, 5],
    }
    assert "investor scheme" in " ".join(Drawing(charts.time_series(pd.DataFrame(rows))).texts())


class Proud(Player):
    pass


@pytest.mark.filterwarnings("ignore::ultimatum_abm.text.errors.Note")
def test_own_classes_are_named():
    plan = {"size": 4, "generations": 2, "replicates": 1}
    assert about(read_summary(sweep(plan, workers=1, player_class=Proud))) == [
        "Ultimatum Game, lattice of 4 × 4, Fermi update, μ 0.01, 2 generations, no investor, "
        "player Proud.",
        "One replicate (seed 0), so no standard errors.",
    ]


@pytest.mark.parametrize("chart", [charts.pareto, charts.heat_maps, charts.time_series])
def test_a_chart_of_an_unfinished_sweep_stands_alone(chart, tmp_path):
    plan = {"network": "ring", "nodes": 20, "generations": 5, "scheme": "hubs", "theta": [1, 2]}
    sweep(plan, tmp_path, replicates=6, workers=1, part="1/2", history_every=1)
    results = load_results(tmp_path)
    parts = [results.histories] if chart is charts.time_series else results
    for given in (results, *parts):
        said = " ".join(Drawing(chart(given)).texts())
        assert "Ultimatum Game, ring of 20 players" in said
        assert "Means of 3 replicates (seed 0)." in said
        assert "standard error" in said
        assert "(unfinished sweep)" in said
        assert "it has 6 of its 12 runs" in said


def test_of_several_sweeps_the_unfinished_one_is_named():
    short = grid(theta=[1, 2]).assign(replicates=5)
    short.attrs["unfinished"] = "It is unfinished."
    table = read_summary({"mine": short, "theirs": grid(theta=[3, 4])})
    assert about(table)[1] == "Means of 2 to 5 replicates. mine: It is unfinished."


def test_a_model_names_only_what_cannot_have_changed_in_mid_run():
    model = CompiledModel(game="trust", size=5, generations=3, seed=7)
    model.step()
    model.change(mutation_rate=0.5)
    assert Drawing(charts.time_series(model)).texts("title-subtitle") == [
        "Trust game, lattice of 5 × 5. One run (seed 7)."
    ]
    assert not Drawing(charts.time_series(pd.DataFrame(model.history()))).texts("title-subtitle")
