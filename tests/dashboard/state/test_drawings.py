"""The network's layout and the downloads."""

import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageColor
from playbacks import latest, playback
from scipy.spatial import KDTree

from ultimatum_abm.charts.layout import layout
from ultimatum_abm.charts.style import COLOURS
from ultimatum_abm.dashboard.state import downloads
from ultimatum_abm.network import Network
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.simulation.networks import network_for


def generated(name, nodes):
    return network_for(Parameters.read({"network": name, "nodes": nodes}), 1)


@pytest.mark.parametrize(
    "network",
    [
        *(generated(name, 2500) for name in ("scale_free", "triangles", "small_world")),
        *(generated(name, 60) for name in ("scale_free", "regular", "complete")),
        Network.from_links("star", 300, [(0, n) for n in range(1, 300)]),
        Network.from_links("parts", 7, [(0, 1), (2, 3), (3, 4)]),
        Network.from_links("nobody meets", 250, np.empty((0, 2), int)),
        Network.from_links("alone", 1, np.empty((0, 2), int)),
    ],
    ids=repr,
)
def test_every_player_can_be_seen(network):
    dots = layout(network)
    places, radii = dots[:, :2], dots[:, 2]
    assert (places.T - radii).min() >= 0 and (places.T + radii).max() <= 1
    assert radii.min() * 480 > 1  # pixels, on a projector
    covering = KDTree(places).query_ball_point(places, radii, return_length=True)
    assert covering.max() == 1  # no dot lies on the middle of another


def test_hubs_are_large_and_neighbours_near():
    network = generated("scale_free", 2500)
    dots, (one, other) = layout(network), network.pairs().T
    assert dots[network.degrees.argmax(), 2] > 4 * np.median(dots[:, 2])
    linked, strangers = (
        np.hypot(*(dots[one] - dots[ends])[:, :2].T) for ends in (other, other[::-1])
    )
    assert linked.mean() < 0.75 * strangers.mean()


def test_the_history_has_what_was_painted():
    run = playback(size=10, start="LL", mutation_rate=0)
    run.paint(range(10), 0)
    run.step()
    run.paint(range(100), 1)
    history = pd.read_csv(io.BytesIO(downloads.history_csv(run)))
    assert history[["HH", "HL"]].to_numpy().tolist() == [[0.1, 0], [0, 1]]


def test_pictures_have_the_lattice_its_generation_and_a_legend():
    run = playback(2, size=20, start="LL", mutation_rate=0)
    run.paint([21], 0)
    with Image.open(io.BytesIO(downloads.lattice_png(run))) as picture:
        assert (np.asarray(picture)[:800:40, ::40].ravel() == latest(run).lattice).all()
        legend = {
            colour for _, colour in picture.convert("RGB").crop((0, 850, 800, 1020)).getcolors()
        }
    assert legend > {*map(ImageColor.getrgb, COLOURS.values()), (0, 0, 0)}
    with Image.open(io.BytesIO(downloads.run_gif(run))) as gif:
        assert gif.n_frames == 3  # the first two differ only in their number

    run = playback(game="<a>&: 1 0 / ζ: 0 1", network="scale_free", nodes=50)
    with Image.open(io.BytesIO(downloads.lattice_png(run))) as picture:
        x, y, _ = (layout(latest(run).network) * picture.width).astype(int).T
        assert (np.asarray(picture)[y, x] == latest(run).lattice).all()


def test_the_charts_picture_has_the_theory_if_the_dashboard_has(monkeypatch):
    monkeypatch.setattr(downloads, "to_png", str.encode)
    run = playback(5, generations=20)
    assert b"stroke-dasharray" not in downloads.charts_png(run)
    run.set("theory", True)
    drawn = downloads.charts_png(run)
    assert drawn.count(b"stroke-dasharray") >= 4 and b"To generation 5, seed 1" in drawn
