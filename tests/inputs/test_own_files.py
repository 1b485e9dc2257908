import networkx as nx
import pytest

from ultimatum_abm import sweep
from ultimatum_abm.inputs.networks import read_network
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
    assert what_was_read(["ring", clean, noted, clean]) == [
        "a.txt: 2 players, 1 link. "
        "Read as an edge list, from columns 1 and 2; the first link joins 'a' and 'b'."
    ]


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


CONTACTS = "time,giver,taker\n20,Ida,Zoë\n40,Zoë,Kai\n60,Kai,Ida\n80,Kai,Lu\n"


@pytest.mark.filterwarnings("ignore:.*Dropped")
@pytest.mark.parametrize(
    ("name", "plan"),
    [
        ("plan.toml", 'generations = 2\nnetwork = "in/log:2,3; in/log:giver,taker; ring"'),
        ("plan.toml", "generations = 2\nnetwork = ['in\\log:2,3', 'ring']"),
        ("plan.csv", 'generations,network\n2,"in/log:2,3"\n2,ring\n'),
    ],
)
@pytest.mark.filterwarnings("ignore:.*(same|repeat)")
def test_chosen_columns_in_a_plan_outlive_the_file(tmp_path, name, plan):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/log").write_text(CONTACTS, encoding="utf-8")
    (tmp_path / name).write_text(plan)
    options = {"replicates": 1, "workers": 1, "progress": False}
    runs = sweep(tmp_path / name, out=tmp_path / "out", **options).runs
    kite = nx.Graph([("Ida", "Zoë"), ("Zoë", "Kai"), ("Kai", "Ida"), ("Kai", "Lu")])
    assert list(runs["network"]) == [f"log:2,3#{read_network(kite).digest[:8]}", "ring"]
    (tmp_path / "in/log").unlink()
    with pytest.warns(Note, match="own copy"):
        assert sweep(tmp_path / name, out=tmp_path / "out", **options).runs.equals(runs)
    again = sweep(tmp_path / "out/runs.csv", workers=1, progress=False).runs
    assert again[["network", "fairness"]].equals(runs[["network", "fairness"]])


@pytest.mark.filterwarnings("ignore:.*Dropped")
@pytest.mark.parametrize("networks", ["log:2,3", ["log:2,3"]])
def test_chosen_columns_in_a_plan_that_is_a_dict(tmp_path, monkeypatch, networks):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log").write_text(CONTACTS, encoding="utf-8")
    plan = {"generations": 2, "network": networks}
    runs = sweep(plan, replicates=1, workers=1, progress=False).runs
    kite = nx.Graph([("Ida", "Zoë"), ("Zoë", "Kai"), ("Kai", "Ida"), ("Kai", "Lu")])
    assert list(runs["network"]) == [f"log:2,3#{read_network(kite).digest[:8]}"]


@pytest.mark.filterwarnings("ignore:.*Dropped")
def test_results_find_their_file_and_its_columns(tmp_path):
    (tmp_path / "log.csv").write_text(CONTACTS.replace("Lu", "Lu\n90,Lu,Al"), encoding="utf-8")
    network = read_own_files({"network": "log.csv:3,2"}, tmp_path)["network"]
    assert read_own_files({"network": str(network)}, tmp_path)["network"] == network
    assert network.labels == ["Al", "Ida", "Kai", "Lu", "Zoë"]
