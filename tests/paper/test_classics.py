import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import ndimage

from ultimatum_abm import sweep
from ultimatum_abm.paper import classics, investors


@pytest.mark.parametrize("classic", classics.CLASSICS[:3], ids=lambda classic: classic.setting)
def test_nowak_and_mays_shares(classic):
    ours = sweep(classic.parameters, replicates=2, workers=1, progress=False).summary
    assert ours.fairness.item() == pytest.approx(classic.published, abs=0.01)


def test_santos_and_pachecos_ring_and_hubs():
    # Single runs on the scale-free network spread widely, so it is held only to "most cooperate",
    # at a temptation far past the one that ends cooperation on the ring.
    plan = {"grid": [classic.parameters for classic in classics.CLASSICS[3:]]}
    table = classics.compared(sweep(plan, replicates=3, workers=1, progress=False).summary)
    assert table.ours[:2].tolist() == pytest.approx(table.published[:2].tolist(), abs=0.06)
    assert table.ours[2] > 0.6


def test_an_investors_public_costs():
    table = investors.compared_costs(None, replicates=10, workers=1, progress=False)
    # A single run spreads √10 times as widely as our mean of ten.
    theirs = table.published_se.fillna(table.ours_se * 10**0.5)
    assert (abs(table.ours - table.published) < 3 * np.hypot(theirs, table.ours_se)).all()
    assert (table.generations_run < table.generations).tolist() == [False, True, True, True]


def test_the_grid_with_edges_is_that_of_networkx():
    assert nx.is_isomorphic(investors.grid_with_edges(4).to_networkx(), nx.grid_2d_graph(4, 4))


def test_the_kaleidoscope_grows_and_keeps_its_symmetries():
    lattices = classics.kaleidoscope(221)
    assert all(map(classics.is_symmetric, lattices))
    assert (
        lattices[1][48:51, 48:51].sum() == lattices[1].sum() == 9
    )  # D earns 14.8, and C 9 at most
    assert len({lattice.tobytes() for lattice in lattices}) == 222


def test_the_kaleidoscope_is_what_the_rule_gives_in_plain_arrays():
    def best_score(among):
        return ndimage.maximum_filter(np.where(among, scores, -1), 3, mode="wrap")

    defects = np.zeros((99, 99), bool)
    defects[49, 49] = True
    for lattice in classics.kaleidoscope(221):
        assert np.array_equal(lattice, defects)
        cooperators = ndimage.convolve(1 - defects, np.ones((3, 3), int), mode="wrap")
        scores = cooperators * np.where(defects, 185, 100)
        defects = best_score(defects) > best_score(~defects)


def test_a_pinwheel_and_a_stripe_are_not_symmetric():
    pinwheel = np.zeros((5, 5), np.uint8)
    pinwheel[[0, 1, 4, 3], [1, 4, 3, 0]] = 1
    assert np.array_equal(pinwheel, np.rot90(pinwheel))
    assert not classics.is_symmetric(pinwheel)
    assert not classics.is_symmetric(np.eye(5, dtype=np.uint8))


def test_the_command_prints_and_reports(ultimatum, tmp_path, monkeypatch):
    small = {"size": 20, "generations": 20}
    thin = [c._replace(parameters=c.parameters | small) for c in classics.CLASSICS]
    monkeypatch.setattr(classics, "CLASSICS", thin)
    monkeypatch.setattr(investors, "SIDE", 10)
    monkeypatch.setattr(classics, "_PICTURED", (5,))
    command = "reproduce", "--classics", "--replicates", 2, "--workers", 1
    status, printed, _ = ultimatum(*command)
    assert (status, "symmetries in 5 of 5 generations" in printed) == (0, True)
    assert ultimatum(*command, "--out", tmp_path)[1].startswith(printed)
    table = pd.read_csv(tmp_path / "tables/classics.csv")
    assert table.published.tolist() == [0.318, 0.299, 0.374, 0.95, 0.06, 0.91]
    assert list(map(float, re.findall(r"(\S+) ± 0\.", printed))) == pytest.approx(
        table.ours, abs=1e-4
    )
    costs = pd.read_csv(tmp_path / "tables/costs.csv")
    assert f"383,581            {costs.ours[3]:,.0f} ± " in printed
    assert (tmp_path / "figures/kaleidoscope.png").exists()
    assert ultimatum("reproduce", "--quick", "--out", tmp_path)[0] == 2  # it would take the report


@pytest.mark.parametrize("flag", ["--classics", "--quick"])
def test_a_file_is_refused_as_the_folder(ultimatum, tmp_path, flag):
    (tmp_path / "out").touch()
    status, _, error = ultimatum("reproduce", flag, "--out", tmp_path / "out")
    assert (status, "is a file, not a folder" in error) == (2, True)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--classics --quick", "--replicates"),
        ("--classics --mutation-timing immediate", "no mutation"),
        ("--quick", "needs --out"),
    ],
)
def test_flags_that_cannot_act_are_refused(ultimatum, flags, message):
    status, _, error = ultimatum("reproduce", *flags.split())
    assert (status, message in error) == (2, True)
