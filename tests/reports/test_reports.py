import csv
import re
import xml.etree.ElementTree as ET

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from drawing import grid
from markdown_it import MarkdownIt
from PIL import Image

from ultimatum_abm import Investor, load_results, sweep
from ultimatum_abm.experiments.analysis import read_summary
from ultimatum_abm.game import own_game
from ultimatum_abm.reports import tables
from ultimatum_abm.reports.file_names import described
from ultimatum_abm.reports.over_time import worth_showing

SMALL = {"size": 10, "generations": 20, "replicates": 2}
TABLE = pd.DataFrame(
    {
        "min_fairness": [0.75, 0.99],
        "theta": [0.1, None],
        "cost": [1234.4, None],
        "cost_se": [5.6, None],
    }
)


def test_markdown_and_latex():
    assert tables.as_markdown(TABLE).splitlines()[2:] == [
        "| 75% | 0.1 | 1,234 ± 6 |",
        "| 99% | – | – |",
    ]
    assert tables.as_latex(TABLE).splitlines()[2:] == [
        r"\toprule",
        r"Minimum fairness & Payment $\theta$ & Cost \\",
        r"\midrule",
        r"75\% & 0.1 & 1,234 $\pm$ 6 \\",
        r"99\% & -- & -- \\",
        r"\bottomrule",
        r"\end{tabular}",
    ]


@pytest.mark.parametrize(
    ("plan", "figures"),
    [
        ({"replicates": 1}, {"pareto"}),
        ({"mutation_rate": [0, 0.1]}, {"trend"}),
        (
            {"scheme": ["none", "population"], "threshold": [0, 1], "theta": [0, 1]},
            {"heat_maps_population", "pareto"},
        ),
    ],
)
def test_any_sweep_gets_a_self_contained_report(ultimatum, tmp_path, plan, figures):
    folder = tmp_path / "a & b"
    sweep(SMALL | plan, folder, workers=1)
    assert ultimatum("report", folder, "--min-fairness", "1%", "100%")[0] == 0
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "Sweep: a &amp; b" in page
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    assert {path.stem for path in folder.glob("figures/*.svg")} == figures
    for name in figures:
        assert "NaN" not in (folder / f"figures/{name}.svg").read_text(encoding="utf-8")
        with Image.open(folder / f"figures/{name}.png") as picture:
            assert picture.width > 500
        assert (folder / f"figures/{name}.pdf").read_bytes().startswith(b"%PDF")
    assert {path.suffix for path in folder.glob("tables/cheapest.*")} == {".csv", ".md", ".tex"}
    assert pd.read_csv(folder / "tables/cheapest.csv").scheme[0] == "none"


def test_a_folder_without_a_sweep(ultimatum, tmp_path):
    assert ultimatum("report", tmp_path)[::2] == (
        2,
        f"ultimatum: {tmp_path} is not a sweep's folder.\n",
    )


def test_names_stay_text_in_every_form():
    names = ["=A1", "[a](b)|*c*", r"\input{x}~^", "<b>&amp;"]
    frame = pd.DataFrame({"target": names, "sucker": -1.0})
    rows = list(csv.reader(tables.as_csv(frame).splitlines()))[1:]
    assert rows == [[name, "-1.0"] for name in ("'=A1", *names[1:])]
    rendered = MarkdownIt().enable("table").render(tables.as_markdown(frame))
    cells = re.findall("<td>(.*?)</td>", rendered)
    assert cells == re.findall("<td>(.*?)</td>", tables.as_html(frame))
    assert cells[::2] == [*names[:3], "&lt;b&gt;&amp;amp;"]
    assert tables.as_latex(frame).splitlines()[6:9] == [
        r"{[}a{]}(b)\textbar{}{*}c{*} & -1 \\",
        r"\textbackslash{}input\{x\}\textasciitilde{}\textasciicircum{} & -1 \\",
        r"\textless{}b\textgreater{}\&amp; & -1 \\",
    ]


def reported(ultimatum, folder):
    assert ultimatum("report", folder)[0] == 0
    figures = {path.stem: path.read_text("utf-8") for path in folder.glob("figures/*.svg")}
    return (folder / "report.html").read_text(encoding="utf-8"), figures


def test_a_scattered_sample(ultimatum, tmp_path):
    points = pd.DataFrame(
        np.random.default_rng(0).random((40, 3)), columns=["theta", "threshold", "noise"]
    )
    sweep(points.assign(scheme="population", **SMALL), tmp_path, workers=1)
    page, figures = reported(ultimatum, tmp_path)
    assert set(figures) == {"sample", "pareto"}
    assert all(words in figures["sample"] for words in ("Payment θ", "Threshold", "Noise K"))
    assert page.count("<table>") == 1
    assert pd.read_csv(tmp_path / "tables/cheapest.csv").noise.size == 3


def test_the_dilemma_over_t_and_s_and_over_time(ultimatum, tmp_path):
    plan = SMALL | {"game": "dilemma", "temptation": [0.5, 1, 1.5], "sucker": [-0.5, 0, 0.5]}
    sweep(plan, tmp_path, workers=1, history_every=5)
    page, figures = reported(ultimatum, tmp_path)
    assert set(figures) == {"heat_maps", "histories", "shares"}
    assert "Temptation T" in figures["heat_maps"]
    assert len(re.findall("mark-area role-mark", figures["histories"])) == 8
    assert "<th>Cooperation</th>" in page
    assert "8 of the 9 scenarios" in page
    assert not re.search("fairness|high: ", re.sub('src="[^"]*"', "", page), re.IGNORECASE)


class Generous(Investor):
    until: int = 5

    def payment(self, seen):
        return 0.5 if seen.strategy == "<b>x" and seen.generation < self.until else 0


@pytest.mark.filterwarnings("ignore::ultimatum_abm.text.errors.Note")
def test_ones_own_game_network_and_investor(ultimatum, tmp_path):
    game, network = own_game(["<b>x", "a.b"], [[1, 0], [1.5, 0]]), nx.path_graph(12)
    plan = {"game": game, "network": network, "generations": 9, "until": [2, 9], "replicates": 2}
    sweep(plan, tmp_path, workers=1, investor_class=Generous)
    page, figures = reported(ultimatum, tmp_path)
    assert set(figures) == {"trend", "heat_maps_Generous", "pareto"}
    assert "<b>" not in page + "".join(figures.values())
    assert "<th>Share of &lt;b&gt;x</th>" in page
    assert "<th>Until</th>" in page
    assert "<dd>Generous</dd>" in page
    assert "12 players, 11 links" in page


def test_a_new_report_removes_only_the_old_ones_figures(ultimatum, tmp_path):
    sweep(SMALL, tmp_path, workers=1)
    assert set(reported(ultimatum, tmp_path)[1]) == {"pareto"}
    (tmp_path / "figures/mine.svg").write_text("")
    sweep(SMALL | {"mutation_rate": [0.01, 0.1]}, tmp_path, workers=1)
    assert set(reported(ultimatum, tmp_path)[1]) == {"trend", "mine"}
    assert set(named(tmp_path)) == {"trend_ultimatum_lattice_2-replicates_se"}
    sweep(SMALL | {"mutation_rate": [0.01, 0.1], "replicates": 3}, tmp_path, workers=1)
    reported(ultimatum, tmp_path)
    assert not list(tmp_path.glob("*/named/*2-replicates*"))


def named(folder):
    """The words of each figure, by its long name."""
    return {
        path.stem: " ".join(ET.parse(path).getroot().itertext())
        for path in folder.glob("figures/named/*.svg")
    }


def test_each_figure_names_its_setting_and_keeps_its_short_name(ultimatum, tmp_path):
    plan = {"scheme": "hubs", "threshold": [0.2, 1], "theta": [1, 2], "scores": "averaged"}
    sweep(SMALL | plan | {"network": ["lattice", "scale_free"]}, tmp_path, workers=1)
    short = set(reported(ultimatum, tmp_path)[1])
    assert short == {"heat_maps_hubs_1", "heat_maps_hubs_2", "pareto_1", "pareto_2"}
    figures = named(tmp_path)
    for number, file, words in (
        (1, "lattice", "lattice of 10 × 10"),
        (2, "scale-free", "scale-free network of 100 players"),
    ):
        shows = f"{number}_ultimatum_{file}_scores-averaged_2-replicates"
        for text in (figures[f"pareto_{shows}_se"], figures[f"heat_maps_hubs_{shows}"]):
            assert f"Ultimatum Game, {words}" in text
            assert "Means of 2 replicates (seed 0)." in text
            assert "unfinished" not in text
        copy = tmp_path / f"figures/named/pareto_{shows}_se.png"
        assert copy.read_bytes() == (tmp_path / f"figures/pareto_{number}.png").read_bytes()
        for form in ("md", "tex"):
            table = (tmp_path / f"tables/named/front_{shows}_se.{form}").read_text("utf-8")
            assert words.split()[0] in table
            assert "standard error" in table
    assert list(pd.read_csv(tmp_path / "tables/front_1.csv"))[-1] == "cost_se"


def test_every_file_of_an_unfinished_sweep_says_so(ultimatum, tmp_path):
    plan = SMALL | {"scheme": ["none", "population"], "theta": [1, 2], "replicates": 5}
    sweep(plan, tmp_path, workers=1, part="1/2", history_every=5)
    assert "it has 8 of its 15 runs" in reported(ultimatum, tmp_path)[0]
    assert len(figures := named(tmp_path)) == 4
    assert all("(unfinished sweep)" in text for text in figures.values())
    assert (
        "2 to 3 replicates" in figures["pareto_ultimatum_lattice_2-to-3-replicates_se_unfinished"]
    )
    assert all(path.stem.endswith("_unfinished") for path in tmp_path.glob("*/named/*"))
    assert len(files := list(tmp_path.glob("tables/*.*"))) == 9
    assert all("unfinished" in path.read_text("utf-8") for path in files)
    assert pd.read_csv(tmp_path / "tables/cheapest.csv").min_fairness.tolist() == [0.75, 0.9, 0.99]


def test_a_replay_of_some_runs_is_not_unfinished(tmp_path):
    runs = sweep(SMALL | {"noise": [1, 2]}, workers=1).runs
    sweep(runs.iloc[[0, 3]], tmp_path, workers=1)
    assert not load_results(tmp_path).summary.attrs["unfinished"]


def test_long_and_odd_names_make_safe_files():
    network = "../a: b*" + "学" * 60 + " spring.txt#1a2b3c4d"
    summary = grid(game="dilemma", target="C", network=network, sucker=-0.5, noise=2)
    assert described(read_summary(summary)) == (
        "dilemma_a-spring_noise-2_sucker-minus-0.5_2-replicates_se"
    )


@pytest.mark.parametrize("place", [0, 1, 2])
def test_the_histories_have_the_run_with_no_investor(ultimatum, tmp_path, place):
    grids = [{"scheme": s, "theta": "1 to 9 by 1"} for s in ("population", "neighbourhood")]
    grids.insert(place, {"scheme": "none"})
    sweep(SMALL | {"grid": grids}, tmp_path, workers=1, history_every=10)
    figures = reported(ultimatum, tmp_path)[1]
    assert all(">no investor<" in figures[name] for name in ("histories", "shares"))


def test_each_investor_in_the_histories_has_its_own_run_with_no_investor():
    summary = pd.concat(
        [
            grid(theta=[1, 2, 3], noise=[*range(6)]),
            grid(scheme="none", noise=[*range(6)]).assign(cost=0.0),
        ]
    )
    table = read_summary(summary)
    shown = table.frame.loc[list(worth_showing(table, [0.9]))]
    assert shown.scheme.value_counts().to_dict() == {"none": 4, "population": 4}
    assert set(shown.noise) == set(shown[shown.scheme == "none"].noise)


def test_notes_follow_a_table_as_text():
    notes = ["<b>50% ± 1</b>"]
    assert tables.as_latex(TABLE, notes).splitlines()[-3:] == [
        r"\bottomrule",
        r"\multicolumn{3}{l}{\footnotesize \textless{}b\textgreater{}50\% $\pm$ 1"
        r"\textless{}/b\textgreater{}} \\",
        r"\end{tabular}",
    ]
    rendered = MarkdownIt().enable("table").render(tables.as_markdown(TABLE, notes))
    assert rendered.endswith("</table>\n<p>&lt;b&gt;50% ± 1&lt;/b&gt;</p>\n")


def test_differences_in_a_table():
    columns = {"fairness_difference": [0.1234, -0.5], "fairness_difference_se": [0.005, None]}
    columns |= {"cost_difference": [1234.4, -0.25], "cost_difference_se": [5.6, 0.01]}
    assert tables.as_rows(pd.DataFrame(columns)) == [
        ["Difference in fairness (points)", "Difference in cost"],
        ["+12.34 ± 0.50", "+1,234 ± 6"],
        ["-50.00", "-0.250 ± 0.010"],
    ]


def test_a_baseline_adds_a_table(ultimatum, tmp_path):
    grids = [{"scheme": "none"}, {"scheme": "population", "threshold": 1, "noise": [0.1, 1]}]
    summary = sweep(SMALL | {"grid": grids}, tmp_path, workers=1).summary
    status, _, said = ultimatum("report", tmp_path, "--baseline", "scheme=none")
    assert status == 0
    assert "No baseline agrees with 1 scenario" in said
    assert "No baseline agrees" in (tmp_path / "tables/differences.md").read_text("utf-8")
    found = pd.read_csv(tmp_path / "tables/differences.csv", na_values="–")
    assert found.pairs.tolist() == [2, 2, 0]
    assert found.fairness_difference[1] == pytest.approx(summary.fairness.diff()[1])
    assert ultimatum("report", tmp_path, "--baseline", "scheme=none", "K=0,1")[::2] == (0, "")
    assert pd.read_csv(tmp_path / "tables/differences.csv").pairs.tolist() == [2, 2, 2]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["none"], "takes NAME=VALUE"),
        (["noise=1", "--baseline", "noise=2"], "gives noise twice"),
        (["scheme=hubs"], "The runs have none."),
    ],
)
def test_a_wrong_baseline_writes_nothing(ultimatum, tmp_path, words, message):
    sweep(SMALL, tmp_path, workers=1)
    status, _, said = ultimatum("report", tmp_path, "--baseline", *words)
    assert (status, message in said) == (2, True)
    assert not (tmp_path / "tables").exists()
