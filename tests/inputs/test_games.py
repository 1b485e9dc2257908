import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ultimatum_abm import CompiledModel, Parameters
from ultimatum_abm.inputs.games import read_game_and_goal
from ultimatum_abm.plans.plan import read_plan
from ultimatum_abm.text.errors import InputError, Note

CLEAN = ",Hawk,Dove\nHawk,-1,4\nDove,0,2.5\n"
MEANT = "Hawk: -1 4 / Dove: 0 2.5"
FRAME = pd.DataFrame([[-1, 4], [0, 2.5]], index=["Hawk", "Dove"], columns=["Hawk", "Dove"])


def read_game(source):
    return read_game_and_goal(source)["game"]


@pytest.fixture
def saved(tmp_path):
    def saved(content, encoding="utf-8"):
        (tmp_path / "game.csv").write_bytes(content.encode(encoding))
        return tmp_path / "game.csv"

    return saved


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        "strategy" + CLEAN,
        CLEAN[1:],
        "Hawks and doves, 1973\n\n# The row's payoff, not the column's\n"
        + CLEAN
        + "\nFrom a book\n",
        CLEAN.replace(",", ";").replace(".", ",").replace("-", "−"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        CLEAN.replace(",", "   "),
        ",dove,HAWK\nHawk,4,-1\nDove,2.5,0\n",
        "Hawk,Dove\n-1,4\n0,2.5\n",
        "Hawk,-1,4\nDove,0,2.5\n",
        ",,Player 2,\n,,Hawk,Dove\nPlayer 1,Hawk,-1,4\n,Dove,0,2.5\n",
        ',Hawk,Dove\nHawk,"(-1, -1)","(4, 0)"\nDove,"(0, 4)","(2.5, 2.5)"\n',
        ",Hawk,Dove\nHawk,(-1,-1),(4,0)\nDove,(0,4),(2.5,2.5)\n",
        "Hawk Dove\nHawk (-1, -1) (4, 0)\nDove (0, 4) (2.5, 2.5)\n",
        ",Hawk,Dove\nHawk,-2/2,4\nDove,0,5/2\n",
        '"","Hawk","Dove"\n"1",-1,4\n"2",0,2.5\n',
        '"","V1","V2"\n"Hawk",-1,4\n"Dove",0,2.5\n',
        FRAME.reset_index(drop=True).to_csv(),
        '"Hawk" "Dove"\n"Hawk" -1 4\n"Dove" 0 2.5\n',
    ],
)
def test_matrices_as_people_write_them(saved, content):
    assert read_game(saved(content)) == MEANT


@pytest.mark.parametrize(
    "source",
    [
        FRAME,
        FRAME[["Dove", "Hawk"]],
        FRAME.reset_index(),
        FRAME.reset_index(drop=True),
        FRAME.astype(np.float32),
        FRAME + 0.1 + 0.2 - 0.3,
        {"Hawk": [-1, 4], "Dove": np.array([0, 2.5])},
        FRAME.to_dict("index"),
        {name: row[["Dove", "Hawk"]] for name, row in FRAME.iterrows()},
        pd.read_csv(io.StringIO(CLEAN + "goal,Dove\n"), index_col=0),
    ],
)
def test_matrices_from_python(source):
    assert read_game(source) == MEANT


def test_a_workbook_with_a_sheet_of_notes(tmp_path):
    with pd.ExcelWriter(tmp_path / "game.xlsx") as book:
        pd.DataFrame({"About": ["a book"]}).to_excel(book, sheet_name="Notes")
        FRAME.to_excel(book, startrow=2, startcol=1)
    assert read_game(tmp_path / "game.xlsx") == MEANT
    book = openpyxl.load_workbook(tmp_path / "game.xlsx")
    book.copy_worksheet(book["Sheet1"])
    book.save(tmp_path / "game.xlsx")
    with pytest.raises(InputError, match="with the payoffs to 'game'"):
        read_game(tmp_path / "game.xlsx")


def test_a_vast_merged_cell_is_refused_before_it_is_filled(tmp_path):
    book = openpyxl.Workbook()
    book.active.merged_cells.add("A1:XFD1048576")
    book.save(tmp_path / "game.xlsx")
    with pytest.raises(InputError, match="merged cells are past the limit"):
        read_game(tmp_path / "game.xlsx")


@pytest.mark.parametrize("line", ["goal,Dove,", "Goal: Dove"])
def test_a_file_may_name_the_goal(saved, line):
    assert read_game_and_goal(saved(CLEAN + line)) == {"game": MEANT, "goal": "Dove"}


def test_strategies_may_be_numbers(saved):
    assert read_game(saved(",0,1\n0,3,0\n1,5,1\n")) == "0: 3 0 / 1: 5 1"


@pytest.mark.parametrize(
    ("content", "game"),
    [
        ('"","V1","V2"\n"1",4,0\n"2",6,2\n', "V1: 4 0 / V2: 6 2"),
        ("0,1\n4,0\n6,2\n", "0: 4 0 / 1: 6 2"),
        ("R,P,S\n0,-1,1\n1,0,-1\n-1,1,0\n", "R: 0 -1 1 / P: 1 0 -1 / S: -1 1 0"),
        (",H,D\nH,-½,1\nD,0,1/3\n", "H: -0.5 1 / D: 0 0.333333333"),
    ],
)
def test_numbers_are_not_taken_for_names(saved, content, game):
    assert read_game(saved(content)) == game


BARE = [[0, -1, 1], [1, 0, -1], [-1, 1, 0]]
LETTERED = "A: 0 -1 1 / B: 1 0 -1 / C: -1 1 0"


@pytest.mark.parametrize(
    ("content", "remark", "game"),
    [
        ("0,-1,1\n1,0,-1\n-1,1,0\n", "no names", LETTERED),
        ("# payoff matrix\n3.0e+00 0\n5 1\n", "no names", "A: 3 0 / B: 5 1"),
        ("0,5;0,25\n1,5;0,75\n", "no names|one number", "A: 0.5 0.25 / B: 1.5 0.75"),
        (";C;D\nC;1,0;0,0\nD;1,5;0,1\n", "as one number", "C: 1 0 / D: 1.5 0.1"),
        (";C;D\nC;1,0;0,0\nD;1,5;0,0\n", "as one number", "C: 1 0 / D: 1.5 0"),
        ("0 1\n1 0\n", "no names", "A: 0 1 / B: 1 0"),
        (',C,D\nC,"4,4","0,6"\nD,"6,0","2,2"\n', "as two players'", "C: 4 0 / D: 6 2"),
        (",C,D\nC,4/4,1/6\nD,6/1,2/2\n", "as two players'", "C: 4 1 / D: 6 2"),
        (";C;D\nC;-1,0;4,0\nD;0,0;2,5\n", "as one number", "C: -1 4 / D: 0 2.5"),
        (",A,B\nA,1/2,1/4\nB,3/4,1/3\n", "as one number", "A: 0.5 0.25 / B: 0.75 0.333333333"),
    ],
)
def test_a_reading_that_is_not_the_only_one_is_said(saved, content, remark, game):
    with pytest.warns(Note, match=remark):
        assert read_game(saved(content)) == game


@pytest.mark.parametrize(
    "source",
    [
        np.array(BARE),
        BARE,
        [*np.array(BARE)],
        "0 -1 1 / 1 0 -1 / -1 1 0",
        str(BARE),
        "[0 -1 1; 1 0 -1; -1 1 0]",
        "0,-1,1;1,0,-1;-1,1,0",
        str(np.array(BARE, float)),
    ],
)
def test_a_bare_matrix_in_a_model_and_in_a_plan(source):
    with pytest.warns(Note, match="no names") as notes:
        assert CompiledModel(size=3, game=source).game == LETTERED
    assert {note.filename for note in notes} == {__file__}
    with pytest.warns(Note, match="no names"):
        assert [s.game for s in read_plan({"game": source}).scenarios] == [LETTERED]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.ones(4), "a square array"),
        (pd.DataFrame(), "2 to 4 strategies, not 0"),
        ([{0: 3, 1: 0}, {0: 5, 1: 1}], "a square array"),
        (pd.read_csv(io.StringIO("3,0,1\n5,1,2\n7,8,9\n")), "5 has a row, but"),
        (np.ones((2, 3)), "as many rows and columns"),
        (np.ones((900, 900)), "2 to 4 strategies, not 900"),
        (np.array([[1, np.nan], [0, 0]]), "A against B is nan"),
    ],
)
def test_an_array_that_is_no_game(source, message):
    with pytest.raises(InputError, match=message):
        read_game(source)


@pytest.mark.parametrize(
    ("typed", "game"),
    [
        ("C: (4,4) (0,6) / D: (6, 0) (2, 2)", "C: 4 0 / D: 6 2"),
        ("C: 1/2 1/D: -3/4 1/4", "C: 0.5 1 / D: -0.75 0.25"),
        ("C: 4, 0,5; D: 6, 2;", "C: 4 0.5 / D: 6 2"),
    ],
)
def test_a_game_in_one_line(typed, game):
    assert Parameters(game=typed).game == game


def test_both_payoffs_in_one_line_are_not_decimal_commas(ultimatum):
    _, out, err = ultimatum("run", "--size", 3, "--game", "C: 4,4 0,6 / D: 6,0 2,2")
    assert ("C: 4 0 / D: 6 2" in out, "two players' payoffs" in err) == (True, True)
    assert ultimatum("run", "--game", "L: 4,1 0,0 / R: 0,0 1,4")[0] == 2


def test_an_investor_that_pays_against_the_goal_gets_a_note(saved, ultimatum):
    game = saved(CLEAN + "goal,Dove\n")
    paying = {"size": 3, "game": game, "scheme": "population"}
    for make in (lambda given: CompiledModel(**given).parameters, read_plan):
        with pytest.warns(Note, match="pays Hawk.*against the goal Dove"):
            make(paying)
        make(paying | {"target": "Hawk"})
        make(paying | {"scheme": "none"})
    _, out, err = ultimatum("run", "--size", 3, "--game", game, "--scheme", "population")
    assert ("each Hawk player" in out, "set target to Dove" in err) == (True, True)


def test_a_guessed_code_page_is_said(saved):
    with pytest.warns(Note, match="not UTF-8"):
        assert read_game(saved(CLEAN.replace("Dove", "Möwe"), "cp1252")).endswith("Möwe: 0 2.5")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no payoffs"),
        ("3,0,2\n5,1,2\n", "row 1: .'3', '0', '2'. does not begin a square matrix"),
        ("A,B,C\n3,0\n5,1\n", "row 2: .* does not begin a square matrix"),
        ("0,10,20\n10,3,0\n20,5,1\n", "could be payoffs, or the strategies' names"),
        ('NFG 1 R "A dilemma" { "1" "2" } { 2 2 }\n\n4 4 6 0 0 6 2 2\n', "Gambit"),
        (CLEAN.replace("2.5", "1/0"), "'1/0', not a number"),
        (CLEAN.replace("2.5", "2½"), "'2½', not a number"),
        (
            CLEAN.replace("2.5", "lots"),
            "game.csv: row 3: the payoff of Dove against Dove is 'lots'",
        ),
        (CLEAN.replace("-1", ""), "row 2: the payoff of Hawk against Hawk is empty"),
        (CLEAN.replace(",4", ","), "row 2: 'Hawk' needs 2 payoffs, not 1"),
        (CLEAN.replace("2.5", "2,5"), "row 3: 'Dove' needs 2 payoffs, not 3"),
        (CLEAN.replace("\nDove", "\nDoves"), "row 3: 'Doves' has a row, but"),
        (CLEAN + "Total,-1,6.5\n", "row 4: 'Total' has a row, but"),
        (",A,B,C\nA,1,2,3\nB,4,5,6\n", "'C' has a column, but no row"),
        (";C;D\nC;0,5;1.500\nD;1;2\n", "row 2: '1.500' could mean 1500 or 1.5"),
        (',L,R\nL,"4,1","0,0"\nR,"0,0","1,4"\n', "must be symmetric.*decimal point"),
        (",L,R\nL,3/2,1/1\nR,1/1,2/3\n", "must be symmetric"),
        (";C;D\nC;(3, 3);(0, 5)\nD;(4, 0);(1, 1)\n", "must be symmetric"),
        ("".join(f"{name},1,2,3,4,5\n" for name in "ABCDE"), "2 to 4 strategies, not 5"),
    ],
)
def test_a_bad_matrix_names_its_row(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_game(saved(content))
