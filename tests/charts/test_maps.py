import altair as alt
import numpy as np
import pandas as pd
import pytest
from drawing import Drawing, grid
from PIL import ImageColor

from ultimatum_abm import InputError, charts
from ultimatum_abm.game import own_game

TWO = [0.1, 0.2]
IDLE = grid(scheme="none").assign(cost=0.0)
ODD = own_game(['a.b[0]"\\', "</script>"], [[1, 0], [2, 0]])


@pytest.mark.parametrize(
    ("summary", "words"),
    [
        (grid(theta=TWO, threshold=TWO, mutation_rate=TWO), {"μ 0.1, HH", "Threshold", "20%"}),
        (grid(theta=TWO, threshold=TWO, scheme=["population", "hubs"]), {"hubs, HH"}),
        (grid(noise=TWO, budget=[5.0, "none"]), {"Noise K", "Budget", "none"}),
        (
            pd.concat([grid(game="trust", target="TR", theta=TWO), grid(theta=TWO)]),
            {"Game", "Share of the goal"},
        ),
        (grid(theta=[0.1, 0.10000001]), {"0.10000001"}),
        (grid(theta=TWO, network=["a.txt#11111111", "a.txt#22222222"]), {"a.txt#22222222"}),
        (grid(theta=TWO, **{"until": [1, 2]}), {"Until"}),
        (pd.concat([grid(theta=TWO), grid(theta=TWO).assign(cost=9.0)]), {"Repeat"}),
        (pd.concat([grid(theta=TWO, threshold=TWO, noise=1), IDLE, IDLE.assign(noise=1)]), set()),
        (grid(game=ODD, target="</script>", theta=TWO), {'Share of a.b[0]"\\', "</script>"}),
    ],
)
def test_every_scenario_has_a_cell_of_its_own(summary, words):
    drawing = Drawing(charts.heat_maps(summary))
    assert len(drawing.places("rect")) == 2 * len(summary)
    assert words <= set(drawing.texts())


def test_a_parameter_that_follows_an_axis_is_named():
    summary = pd.concat([grid(game="trust", target="TR", theta=TWO), grid(theta=TWO)])
    assert "Target changes with game." in " ".join(Drawing(charts.heat_maps(summary)).texts())


def test_t_and_s_give_the_classic_figure():
    plane = grid(game="dilemma", scheme="none", temptation=[0.5, 1.5], sucker=[-0.5, 0.5])
    plane = plane.assign(target="C", cost=0.0, fairness=[0.4, 1, 0, 0.6])
    drawing = Drawing(charts.heat_maps(plane))
    cells = sorted(drawing.marks("rect"), key=lambda cell: (round(cell["y"]), cell["x"]))
    harmony, _, _, dilemma = (cell["fill"] for cell in cells)
    assert (harmony, dilemma) == ("rgb(253, 231, 37)", "rgb(68, 1, 84)")
    assert len(drawing.marks("rule")) == 2
    assert {"Cooperation", "Temptation T", "Sucker's payoff S"} <= set(drawing.texts())


@pytest.mark.parametrize("lowest", [0, 0.5, 0.97])
def test_cells_above_98_percent_are_told_apart(lowest):
    shares = [lowest, 0.98, 0.99, 0.995, 0.999, 1]
    summary = grid(theta=[1, 2, 3, 4, 5, 6]).assign(fairness=shares, cost=0.0)
    drawing = Drawing(charts.heat_maps(summary))
    cells = sorted(drawing.marks("rect"), key=lambda cell: cell["x"])
    colours = np.array([ImageColor.getrgb(cell["fill"]) for cell in cells[1:]])
    assert np.linalg.norm(np.diff(colours, axis=0), axis=1).min() > 40  # of 255 for each of three
    assert drawing.texts("mark")[1:] == ["98.0%", "99.0%", "99.5%", "99.9%", "100%"]
    assert {"98%", "99%", "99.5%", "99.9%", "100%"} <= set(drawing.texts("legend-label"))


def test_a_cell_is_not_rounded_up_to_everyone():
    summary = grid(theta=TWO).assign(fairness=[0.9996, 0.999999], cost=[12_345, 0])
    assert Drawing(charts.heat_maps(summary)).texts("mark") == ["99.96%", "99.99%", "12.3k", "0"]


def test_axes_can_be_chosen_and_rows_are_not_thin():
    summary = grid(theta=TWO, threshold=TWO, mutation_rate=[n / 10 for n in range(10)])
    drawing = Drawing(charts.heat_maps(summary, y="μ"))
    assert "threshold 20%, HH" in drawing.texts()
    assert min(cell["height"] for cell in drawing.marks("rect")) >= 24


def test_no_investor_is_given_in_words():
    drawing = Drawing(charts.heat_maps(pd.concat([grid(theta=TWO, threshold=TWO), IDLE])))
    assert "With no investor: 50.0%." in " ".join(drawing.texts())


def test_too_many_panels_are_refused_with_what_varies():
    with pytest.raises(InputError, match="49 panels for K and μ"):
        charts.heat_maps(
            grid(theta=TWO, threshold=TWO, noise=[*range(7)], mutation_rate=[*np.linspace(0, 1, 7)])
        )


def test_a_sample_is_drawn_against_each_parameter():
    theta, threshold = np.random.default_rng(0).random((2, 10))
    sample = grid(theta=list(theta)).assign(threshold=threshold)
    assert len(Drawing(charts.heat_maps(sample)).places("symbol")) == 2 * 2 * 10


@pytest.mark.parametrize("chart", [charts.heat_maps, charts.pareto])
def test_more_rows_than_altair_allows(chart):
    values = list(np.linspace(0.01, 1, 72))
    assert chart(grid(theta=values, threshold=values))._repr_mimebundle_()["text/html"]
    with pytest.raises(alt.MaxRowsError):  # the user's own charts are as they were
        alt.Chart(pd.DataFrame({"x": range(5001)})).mark_point().to_dict()


@pytest.mark.parametrize("chart", [charts.heat_maps, charts.pareto])
def test_a_name_cannot_close_the_script_of_a_saved_page(chart):
    def scripts(summary):
        return chart(summary).to_html().count("</script")

    odd = grid(game=ODD, goal="</script>", target=["</script>", 'a.b[0]"\\'], theta=TWO)
    assert scripts({"</script>": odd, "b": odd}) == scripts(grid(theta=TWO))
