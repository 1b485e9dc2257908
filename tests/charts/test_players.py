import io

import networkx as nx
import numpy as np
import pytest
from drawing import Drawing
from PIL import Image, ImageColor

from ultimatum_abm import CompiledModel, InputError, charts
from ultimatum_abm.charts.export import to_png, to_svg
from ultimatum_abm.charts.style import COLOURS, colours
from ultimatum_abm.text.errors import Note


@pytest.mark.parametrize("size", [1, 300])
def test_a_lattice_is_drawn_in_reading_order(size):
    lattice = np.kron([[0, 1], [2, 3]], np.ones((size, size), int))
    with Image.open(io.BytesIO(to_png(to_svg(charts.lattices(lattice))))) as picture:
        corners = [picture.getpixel((x, y))[:3] for y in (110, 310) for x in (110, 310)]
    assert corners == [ImageColor.getrgb(colour) for colour in COLOURS.values()]


def test_a_bare_lattice_takes_its_game_from_a_model():
    model = CompiledModel(game="dilemma", size=5, seed=1)
    drawing = Drawing(charts.lattices({0: model.lattice, 1: model}, model=model))
    assert drawing.texts("legend-label") == ["C", "D"]
    with pytest.warns(Note, match="give model="):
        charts.lattices({0: model.lattice})


@pytest.mark.parametrize(("nodes", "linked"), [(30, True), (500, False)])
def test_on_a_network_hubs_are_large(nodes, linked):
    model = CompiledModel(game="dilemma", network="scale_free", nodes=nodes, seed=1)
    drawing = Drawing(charts.lattices(model))
    dots, palette = drawing.marks("symbol"), list(colours("CD").values())
    assert [palette.index(dot["fill"]) for dot in dots] == model.lattice.tolist()
    assert len(drawing.places("symbol")) == nodes
    assert np.argmax([dot["size"] for dot in dots]) == np.argmax(model.interaction_graph.degrees)
    assert len(drawing.marks("rule")) == model.interaction_graph.links * linked


def test_the_names_in_a_file_are_drawn(tmp_path):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict(enumerate(["Ida", "Zoë", "Kai"])), "label")
    nx.write_gexf(graph, tmp_path / "a.gexf")
    drawing = Drawing(charts.lattices(CompiledModel(network=tmp_path / "a.gexf", seed=1)))
    assert set(drawing.texts("mark")) == {"Ida", "Zoë", "Kai"}


def test_a_large_network_is_one_image():
    drawing = Drawing(charts.lattices(CompiledModel(network="ring", nodes=10_001, seed=1)))
    assert (len(drawing.marks("image")), len(drawing.marks("symbol"))) == (1, 0)


@pytest.mark.parametrize(
    ("given", "message"),
    [({}, "no lattice"), ({"a": [[0, 7]]}, "0 to 3"), (np.arange(4), "give the model")],
)
def test_mistakes_are_named(given, message):
    with pytest.raises(InputError, match=message):
        charts.lattices(given)
