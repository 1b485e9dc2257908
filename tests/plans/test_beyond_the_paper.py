"""Plans with other games, networks and classes."""

import networkx as nx
import pandas as pd
import pytest

from ultimatum_abm.parameters import RELEASED_NAMES
from ultimatum_abm.plans.plan import read_plan
from ultimatum_abm.text.errors import InputError, Note
from ultimatum_abm.user_classes.records import OwnClass, OwnField, Rules

FIELDS = (
    OwnField("until", 50, int, "investor"),
    OwnField("k", False, bool, "investor"),
    OwnField("label", "", str, "investor"),
)
RULES = Rules(OwnClass("Frontier", ""), fields=FIELDS, pays=True)


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/net.txt").write_text("a b\nb c\n")
    (tmp_path / "data/game.csv").write_text(",A,B\nA,1,2\nB,3,4\ngoal,B\n")
    (tmp_path / "plan.csv").write_text(
        "network,game,goal\ndata/net.txt,data/game.csv,\ndata\\net.txt,./data/game.csv,A\n"
    )
    return tmp_path / "plan.csv"


def test_paths_start_from_the_plan_and_each_file_is_read_once(plan):
    (plan.parent / "data/net.txt").write_text("a b 2\nb c 3\n")
    with pytest.warns(Note, match="weights") as notes:
        scenarios = read_plan(plan).scenarios
    assert len(notes) == 1
    assert [(s.players, s.strategies, s.goal) for s in scenarios] == [
        (3, ("A", "B"), g) for g in "BA"
    ]


def test_a_kept_copy_stands_in_only_for_a_file_that_is_gone(plan):
    first = read_plan(plan)
    (plan.parent / "data/net.txt").write_text("a b\na c\n")
    assert set(read_plan(plan, kept=first.files).keys).isdisjoint(first.keys)
    (plan.parent / "data/net.txt").unlink()
    with pytest.warns(Note, match="own copy"):
        assert read_plan(plan, kept=first.files).keys == first.keys
    with pytest.raises(InputError, match=r"row 2: .*net\.txt: there is no such file"):
        read_plan(plan)


def test_a_key_holds_a_networks_links_and_not_its_name(plan):
    game = {"A": [1, 2], "B": [3, 4]}
    assert read_plan({"network": nx.path_graph(3), "game": game}).keys == read_plan(plan).keys[1:]


def test_graphs_and_frames_are_single_values():
    frame = pd.DataFrame([[1, 2], [3, 4]], index=["A", "B"], columns=["A", "B"])
    plan = read_plan({"network": [nx.path_graph(5), "ring"], "game": frame, "size": 4})
    assert [(s.players, s.game) for s in plan.scenarios] == [
        (n, "A: 1 2 / B: 3 4") for n in (5, 16)
    ]


def test_a_new_parameter_is_a_column_only_if_it_is_set():
    assert read_plan({"network": "lattice", "sucker": 0}).columns == RELEASED_NAMES
    plan = read_plan({"game": "ultimatum; dilemma", "sucker": "-1 to 0 by 1", "scheme": "hubs"})
    assert plan.columns == (*RELEASED_NAMES, "game", "sucker")
    assert [(s.target, s.sucker) for s in plan.scenarios] == [("HH", 0), ("C", -1), ("C", 0)]


def test_a_parameter_that_acts_nowhere_is_named():
    with pytest.warns(Note, match="sets degree and temptation, but that has no effect"):
        read_plan({"temptation": [1.2, 1.5], "degree": 6})


def test_a_classs_own_parameters():
    plan = read_plan({"Until": "10 to 20 by 10", "k": "yes; no", "label": "1; 2"}, rules=RULES)
    meant = [(until, k, "1; 2") for until in (10, 20) for k in (True, False)]
    assert [(s.until, s.k, s.label) for s in plan.scenarios] == meant
    assert (plan.rules, plan.columns[-3:], plan.runs) == (RULES, ("until", "k", "label"), 120)
    with pytest.raises(InputError, match="Did you mean until"):
        read_plan({"untill": 1}, rules=RULES)
    with pytest.raises(InputError, match="needs --investor"):
        read_plan({"until": 1})


def test_an_apostrophe_that_guards_a_cell_is_taken_off(tmp_path):
    (tmp_path / "plan.csv").write_text("label\n'=1+1\n''a\n'tis\n")
    scenarios = read_plan(tmp_path / "plan.csv", rules=RULES).scenarios
    assert [s.label for s in scenarios] == ["=1+1", "'a", "'tis"]
