import io

import mesa
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from ultimatum_abm import InputError, Investor, WholeRun, differences, load_results, sweep
from ultimatum_abm.text.errors import Note

SMALL = {"size": 8, "generations": 12, "replicates": 5}
PAYING = {"scheme": ["none", "population"], "threshold": 1, "theta": [0.1, 2]}
FOUND = ["pairs", "fairness_difference", "fairness_difference_se"]


def swept(plan, *where, **more):
    return sweep(SMALL | plan, *where, workers=1, progress=False, **more)


def made(fairness, seeds=None, **parameters):
    """A scenario's runs, each of which costs ten times its fairness."""
    runs = {"seed": seeds or range(len(fairness)), "fairness": fairness}
    return pd.DataFrame(parameters | runs).assign(cost=lambda runs: 10 * runs.fairness)


def free(fairness, seeds=None, **parameters):
    return made(fairness, seeds, scheme="none", **parameters).assign(cost=0.0)


@pytest.fixture(scope="module")
def results():
    return swept(PAYING | {"network": ["lattice", "scale_free"]})


def test_a_case_worked_by_hand():
    # By seed the gains are 0.1, 0.2 and 0.6: their mean is 0.3, and their variance 0.07.
    paid = made([0.9, 0.2, 0.7], [2, 0, 1], scheme="hubs")
    found = differences(pd.concat([free([0.1, 0.5, 0.3]), paid]), scheme="none")
    assert found.to_dict("list") == {
        "scheme": ["none", "hubs"],
        "pairs": [3, 3],
        "fairness_difference": [0, 0.3],
        "fairness_difference_se": [0, pytest.approx((0.07 / 3) ** 0.5)],
        "cost_difference": [0, 6],
        "cost_difference_se": [0, pytest.approx((13 / 3) ** 0.5)],
    }


def test_it_gives_scipys_paired_t_within_each_network(results):
    found, runs = differences(results.runs, scheme="none"), results.runs
    named = ["network", "scheme", "theta"]
    pd.testing.assert_frame_equal(found[named], results.summary[named])
    paying = found[found.scheme != "none"]
    assert len(paying) == 4
    for row in paying.to_dict("records"):
        here = runs[runs.network == row["network"]]
        own = here[(here.scheme != "none") & (here.theta == row["theta"])]
        for name in ("fairness", "cost"):
            expected = stats.ttest_rel(own[name], here[here.scheme == "none"][name]).statistic
            t = row[f"{name}_difference"] / row[f"{name}_difference_se"]
            assert t == pytest.approx(expected)


def test_results_a_file_read_back_and_shuffled_runs_agree(results):
    expected = differences(results.runs, scheme="none")
    read_back = pd.read_csv(io.StringIO(results.runs.to_csv()))
    latest_first = results.runs.sort_values("replicate", ascending=False, kind="stable")
    for given in (results, read_back, latest_first, results.runs.set_index("seed")):
        pd.testing.assert_frame_equal(differences(given), expected)


@pytest.mark.parametrize(
    ("baseline", "spelled"),
    [
        ({"scheme": "none"}, {"Scheme": None}),
        ({"scheme": "none"}, {"scheme": "None", "game": "ultimatum"}),
        ({"network": "scale_free"}, {"network": "Scale-free"}),
        ({"scheme": "population", "theta": 0.1}, {"scheme": "population", "θ": "0,1"}),
        (
            {"scheme": "population", "theta": 2},
            {"scheme": "population", "theta": "2", "threshold": "100%", "target": ["hh"]},
        ),
    ],
)
def test_the_usual_spellings(results, baseline, spelled):
    pd.testing.assert_frame_equal(differences(results, **spelled), differences(results, **baseline))


def test_several_keywords_pick_one_baseline_for_all(results):
    found = differences(results, scheme="none", network="lattice")
    means = results.summary.fairness
    assert found.fairness_difference.tolist() == pytest.approx((means - means[0]).tolist())


@pytest.mark.parametrize(
    ("plan", "baseline"),
    [
        ({"game": ["ultimatum", "trust"], "scheme": "hubs"}, {"game": "ultimatum"}),
        ({"game": ["ultimatum", "dilemma"], "temptation": [1.2, 1.8]}, {"game": "ultimatum"}),
        ({"update": ["deterministic", "fermi"], "noise": [1, 2]}, {"update": "deterministic"}),
        ({"network": ["lattice", "ring"], "degree": [2, 6]}, {"network": "lattice"}),
        ({"scheme": ["none", "hubs"], "budget": [1, "none"]}, {"scheme": "none"}),
        ({"scheme": "hubs", "budget": ["none", 1]}, {"budget": None}),
        ({"self_play": ["no", "yes"]}, {"self_play": False}),
    ],
)
def test_what_has_no_effect_or_comes_with_the_baseline_need_not_agree(plan, baseline):
    runs, summary = swept(plan)
    expected = summary.fairness - summary.fairness[0]
    assert differences(runs, **baseline).fairness_difference.tolist() == pytest.approx(
        expected.tolist()
    )


def test_among_several_mutation_rates_only_an_equal_one_agrees():
    rules = [("fermi", 0.01, 0.5), ("fermi", 0, 0.6), ("deterministic", 0, 1)]
    runs = pd.concat(made([f], update=update, mutation_rate=rate) for update, rate, f in rules)
    assert differences(runs, update="fermi").fairness_difference.tolist() == [0, 0, 0.4]
    with pytest.raises(InputError, match="No baseline agrees with 1 scenario"):
        differences(runs.assign(mutation_rate=[0.01, 0.2, 0]), update="fermi")


def test_an_own_network_is_known_by_its_name(tmp_path):
    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "club.txt", data=False)
    runs, summary = swept({"network": ["ring", str(tmp_path / "club.txt")]})
    gain = summary.fairness[0] - summary.fairness[1]
    assert differences(runs, network="club.txt").fairness_difference[0] == pytest.approx(gain)


class Early(Investor):
    until: int = 5

    def payment(self, seen):
        return 1 if seen.strategy == "HH" and seen.generation < self.until else 0


def test_an_own_investor_is_not_taken_for_no_investor():
    own, nobody = swept({"until": [2, 9]}, investor_class=Early), swept({})
    with pytest.raises(InputError, match="The runs have Early"):
        differences(own, scheme="none")
    assert differences(own, until=2).cost_difference[1] == pytest.approx(own.summary.cost.diff()[1])
    joined = differences(pd.concat([own.runs, nobody.runs]), scheme="none")
    assert joined.cost_difference.tolist() == pytest.approx([*own.summary.cost, 0])


def test_the_runs_of_batch_run_which_repeats_the_baseline_for_each_theta():
    plan = PAYING | {"size": 8, "generations": 12, "seed": [1, 2, 3]}
    rows = mesa.batch_run(WholeRun, plan, display_progress=False)
    means = pd.DataFrame(rows).groupby(["scheme", "theta"]).fairness.mean()
    found = differences(rows, scheme="none")
    assert found.fairness_difference.tolist() == pytest.approx((means - means.iloc[0]).tolist())


def test_a_scenario_without_a_baseline_is_blank_and_named():
    runs = [free([0.1, 0.2], size=5), *(made([0.5, 0.6], scheme="hubs", size=n) for n in (5, 6))]
    with pytest.warns(Note, match=r"No baseline agrees with 1 scenario \(scheme=hubs, size=6\)"):
        found = differences(pd.concat(runs))
    np.testing.assert_allclose(found[FOUND], [[2, 0, 0], [2, 0.4, 0], [0, np.nan, np.nan]])


def test_an_ambiguous_baseline_is_not_guessed(results):
    with pytest.raises(InputError, match=r"Several baselines fit 2 .* the baseline's theta\."):
        differences(results, scheme="population")


def test_only_shared_seeds_are_paired():
    runs = [
        free([0.1, 0.2, 0.9]),
        made([0.5, 0.8, 1], [0, 1, 7], scheme="hubs"),
        made([0.5], [8], scheme="population"),
    ]
    with pytest.warns(Note) as notes:
        found = differences(pd.concat(runs))
    assert [str(each.message) for each in notes] == [
        "Only the seeds that the baseline shares are used for 1 scenario (scheme=hubs).",
        "The baseline has no seed in common with 1 scenario (scheme=population).",
    ]
    np.testing.assert_allclose(found[FOUND][1:], [[2, 0.5, 0.1], [0, np.nan, np.nan]])


def test_one_pair_has_no_error_and_a_repeated_run_counts_once():
    paid = made([0.5], scheme="hubs")
    with pytest.warns(Note, match="Left out 1 repeat of the same run"):
        found = differences(pd.concat([free([0.1]), paid, paid]))
    np.testing.assert_allclose(found[FOUND][1:], [[1, 0.4, np.nan]])


def test_an_unfinished_sweep_is_said_to_be(tmp_path):
    swept(PAYING, tmp_path, part="1/2")
    with pytest.warns(Note) as notes:
        differences(load_results(tmp_path), scheme="population", theta=0.1)
    assert "unfinished (only part 1/2): it has 8 of its 15 runs" in str(notes[0].message)


PAIR = pd.concat([free([0.1, 0.2]), made([0.5, 0.6], scheme="hubs", theta=1)])


@pytest.mark.parametrize(
    ("runs", "baseline", "message"),
    [
        (PAIR, {"scheme": "hub"}, "The runs have none, hubs. Did you mean hubs"),
        (PAIR, {"schema": "none"}, "Did you mean scheme"),
        (PAIR, {"scheme": ["none", "hubs"]}, "No scenario has scheme"),
        (PAIR, {"scheme": "none", "theta": 1}, "only parameters that have an effect"),
        (PAIR, {"theta": 1, "θ": 1}, "theta twice"),
        (PAIR[:2], {}, "Every scenario has scheme=none"),
        (PAIR[2:], {}, "No scenario has scheme 'none'"),
        (PAIR[:0], {}, "no runs"),
        (PAIR.assign(seed=[0, 1, 2, 3]), {}, "Nothing can be compared.*no seed in common"),
        (PAIR.assign(seed=0), {}, "have the seed 0 but different results"),
        (PAIR.rename(columns={"seed": "replicate"}), {}, "column seed"),
        (PAIR.assign(seed=[0, 1, 0, None]), {}, "column seed"),
        (PAIR.assign(replicates=2), {}, "A summary does not have the single runs"),
        (PAIR.assign(seed=0, generation=[0, 1, 0, 1]), {}, "These are histories"),
        ("results/first", {}, r"load_results\('results/first'\).runs"),
        (3, {}, "Give a sweep's runs, not this int"),
    ],
)
def test_mistakes_are_named(runs, baseline, message):
    with pytest.raises(InputError, match=message):
        differences(runs, **baseline)
