import pytest

from ultimatum_abm.inputs.own_files import read_own_files, what_was_read
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.text.errors import InputError, Note


@pytest.mark.parametrize("game", ["Trust", "A: 1 2 / B: 3 4.5", "A:1 2/B:3 4"])
def test_names_and_typed_matrices_pass_through(game):
    values = {"game": game, "network": "Small world", "size": 5}
    assert read_own_files(values) == values


def test_files_are_read_from_the_folder(tmp_path):
    (tmp_path / "links").write_text("a b\nb c\n")
    (tmp_path / "g.csv").write_text(",A,B\nA,1,2\nB,3,4\ngoal,B\n")
    values = {"network": "links", "game": "g.csv"}
    read = Parameters.read(read_own_files(values, tmp_path))
    assert (read.players, read.game, read.goal) == (3, "A: 1 2 / B: 3 4", "B")
    assert read_own_files(values | {"goal": "A"}, tmp_path)["goal"] == "A"


def test_each_network_is_told_of_once(tmp_path):
    (tmp_path / "a.txt").write_text("a b\n")
    (tmp_path / "b.txt").write_text("a b\nb b\n")
    clean = read_own_files({"network": "a.txt"}, tmp_path)["network"]
    with pytest.warns(Note, match="self-loop"):
        noted = read_own_files({"network": "b.txt"}, tmp_path)["network"]
    assert what_was_read(["ring", clean, noted, clean]) == ["a.txt: 2 players, 1 link."]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"network": "scalefree"}, "Did you mean scale_free"),
        ({"network": "karat.txt"}, "no such file. Did you mean karate.txt"),
        ({"game": r"C:\games\1.csv"}, "no such file"),
        ({"network": "x" * 5000 + ".txt"}, "no such file"),
        ({"network": [(1, 2)]}, "networkx graph"),
        ({"game": [1, 2, 3, 4]}, "a dict of rows such as"),
    ],
)
def test_what_is_neither_gets_a_hint(tmp_path, values, message):
    (tmp_path / "karate.txt").touch()
    with pytest.raises(InputError, match=message):
        Parameters.read(read_own_files(values, tmp_path))
