import itertools

import pandas as pd
import pytest
from drawing import Drawing, grid

from ultimatum_abm import InputError, charts
from ultimatum_abm.charts.scales import LogAxis, round_values
from ultimatum_abm.charts.style import INK
from ultimatum_abm.game import own_game

THETAS = [0.1, 0.2, 0.3, 0.4, 0.5]


def ringed(drawing):
    return [dot for dot in drawing.marks("symbol") if dot.get("stroke") == INK]


def test_the_front_can_be_read_near_full_fairness():
    summary = grid(theta=THETAS).assign(
        fairness=[0.5, 0.99, 0.995, 1, 0.9], cost=[0, 100, 200, 1e6, 300]
    )
    drawing = Drawing(charts.pareto(summary))
    heights = sorted(dot["y"] for dot in ringed(drawing))
    assert len(heights) == 4
    assert min(below - above for above, below in itertools.pairwise(heights)) > 30
    assert drawing.texts("mark") == ["θ 0.2", "θ 0.3", "θ 0.4"]
    assert {"0", "0%", "1%", "1M"} <= set(drawing.texts("axis-label"))


def bars(drawing):
    return [(rule["x"], rule["x2"], rule["y"], rule["y2"]) for rule in drawing.marks("rule")]


def test_bars_reach_one_standard_error_each_way():
    # The middle dot's bars end level with the other dots, which have no errors.
    summary = grid(theta=THETAS[:3]).assign(fairness=[0.7, 0.8, 0.9], cost=[50, 100, 150])
    drawing = Drawing(charts.pareto(summary.assign(fairness_se=[0, 0.1, 0], cost_se=[0, 50, 0])))
    cheap, middle, expensive = sorted(ringed(drawing), key=lambda dot: dot["x"])
    assert bars(drawing) == [
        pytest.approx((cheap["x"], expensive["x"], middle["y"], middle["y"])),
        pytest.approx((middle["x"], middle["x"], expensive["y"], cheap["y"])),
    ]
    assert "Bars are ± one standard error." in " ".join(drawing.texts())


def test_a_bar_that_reaches_zero_stays_within_the_plot():
    summary = grid(theta=THETAS[:2]).assign(fairness=[0.5, 0.99], fairness_se=0.01, cost_se=1.0)
    found = bars(Drawing(charts.pareto(summary, width=500, height=300)))
    assert len(found) == 4
    assert all(-1e-6 <= end <= 500 + 1e-6 for bar in found for end in bar[:2])
    assert max(end for bar in found for end in bar[2:]) == pytest.approx(300)


def test_a_crowded_plot_has_bars_on_its_front_and_single_runs_have_none():
    summary = grid(theta=list(range(1, 62))).assign(fairness=0.5)
    drawing = Drawing(charts.pareto(summary))
    assert len(bars(drawing)) == 2
    assert "on the front only" in " ".join(drawing.texts())
    single = Drawing(charts.pareto(summary.assign(replicates=1, fairness_se=None, cost_se=None)))
    assert not bars(single)
    assert "One replicate, so no standard errors. Lower left" in " ".join(single.texts())


def test_each_condition_has_its_own_front():
    summary = grid(mutation_rate=[0.01, 0.2], theta=[1, 2]).assign(fairness=[0.9, 0.8, 0.3, 0.2])
    drawing = Drawing(charts.pareto(summary))
    assert len(ringed(drawing)) == 2
    assert {"μ 0.01", "μ 0.2"} <= set(drawing.texts())


def test_an_own_investor_beside_the_papers():
    own = grid(scheme="none", until=[5, 50], size=20).assign(fairness=[0.9, 0.95], cost=[1, 2])
    own.attrs = {"investor": "Frontier", "own_investor": ["until"]}
    drawing = Drawing(charts.pareto({"the paper's": grid(theta=THETAS), "mine": own}))
    assert drawing.texts("legend-label") == ["the paper's", "mine"]
    assert drawing.texts("mark") == ["until 5", "until 50"]
    assert "Size also varies" in " ".join(drawing.texts())


def test_a_games_own_words():
    game = own_game(['a."\\', "b"], [[1, 0], [2, 0]])
    texts = Drawing(charts.pareto(grid(game=game, target="b", theta=THETAS))).texts("axis-title")
    assert "100% − share of a.″⧵ (log scale)" in texts


@pytest.mark.parametrize("summary", [None, grid(theta=THETAS)])
def test_the_names_of_marks_are_spread(summary):
    teams = {f"<b>{n}": (0.93 + n / 1e4, 900 + n) for n in range(8)} | {7: (0.5, 0), 8: (0.5, 0)}
    drawing = Drawing(charts.pareto(summary, marks=teams, floor="90%"))
    assert set(drawing.texts("mark")) == {*(f"<b>{n}" for n in range(8)), "7, 8", "fairness 90%"}
    names = [text for text in drawing.marks("text") if "<b>" in text["text"]]
    for one, other in itertools.combinations(names, 2):
        apart = [abs(one[at] + one[f"d{at}"] - other[at] - other[f"d{at}"]) for at in "xy"]
        assert apart[0] > 20 or apart[1] > 13


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"summary": grid(theta=THETAS)[:0]}, "no rows"),
        ({"summary": "results/first"}, "load_results"),
        ({"summary": pd.DataFrame({"cost": [1]})}, "column fairness"),
        ({"summary": grid(theta=THETAS), "column": "thet"}, "Did you mean theta"),
        ({"summary": None, "marks": {"A": 0.9}}, "a pair"),
        ({"summary": None, "marks": {"A": (900, 0.9)}}, "from 0 to 1"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        charts.pareto(**arguments)


def test_zero_has_a_place_on_a_log_axis():
    axis = LogAxis([0, 10, 1000], 274, (20, 20))
    assert axis.pixel([0, 10, 100, 1000]) == pytest.approx([20, 54, 154, 254])
    assert round_values(0, 2, 7) == [1, 2, 5, 10, 20, 50, 100]
    assert round_values(0, 8, 5) == [1, 100, 1e4, 1e6, 1e8]
