"""No row of a table is lost, and none is made up."""

import numpy as np
import pandas as pd
import pytest

from ultimatum_abm.plans.plan import plan_as_given, plan_of_rows, read_plan
from ultimatum_abm.text.errors import InputError, Note
from ultimatum_abm.user_classes.records import STOCK

FRAME = pd.DataFrame(
    {"scheme": "population", "theta": [0.5, None, 0.7], "budget": [None, 100000, 50]},
    index=[4, 4, 9],
)
MEANT = [(0.5, None), (0.1, 100000), (0.7, 50)]


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8"):
        (tmp_path / "plan.csv").write_bytes(content.encode(encoding))
        return read_plan(tmp_path / "plan.csv").scenarios

    return read


def noises(scenarios):
    return [scenario.noise for scenario in scenarios]


@pytest.mark.parametrize(
    "error", ["#DIV/0!", "#N/A", "#NAME?", "#REF!", "#WERT!", "#NV", "########"]
)
@pytest.mark.parametrize("row", ["{},5", ",{}"])
def test_a_failed_formula_is_no_comment(read, error, row):
    with pytest.raises(InputError, match=r"row 3: .* a spreadsheet's error"):
        read(f"noise,size\n1,5\n{row.format(error)}\n")


@pytest.mark.parametrize(
    "content",
    [
        "noise,size\n1,5\n# 7, 8\n#7,8\n########\n2,5\n",
        'noise,size\n1,5\n# as they say, "later\n2,5\n',
        "label,noise\n#1,1\n#2 again,2\n",
        "label,noise\n#REF!,1\nb,2\n",
        "size,note,noise\n5,a,1\n,#2,2\n",
        'noise,note\n1,"two\nlines, with a comma"\n2,a 5" screen\n',
        'noise,note\n1,"best" so far\n2,\n',
        "noise\n1\nnoise\n2\n",
    ],
)
def test_comments_are_told_from_scenarios(read, content):
    assert noises(read(content)) == [1, 2]


def test_a_note_beside_empty_cells_is_the_default_scenario(read):
    assert noises(read("noise,note\n,the baseline\n2,\n")) == [0.1, 2]


@pytest.mark.parametrize("row", ["Noisy runs,", "#old,3"])
def test_a_row_that_might_be_a_scenario_is_not_passed_over_in_silence(read, row):
    with pytest.warns(Note, match="not run: row 2"):
        assert noises(read(f"name,noise\n{row}\na,2\n")) == [2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('noise,note\n1,"big\n2,x\n3,small"\n4,y\n', "row 2: a quote opens a cell .* 3 lines"),
        ('noise,note\n1,a\n2,"\n3,"\n', "row 3: a quote opens"),
        ('note;noise\n"a;1\nb";2\n', "row 2: a quote opens"),
        ('noise, note\n1, "big\n2, small"\n', "row 2: a quote opens"),
        ('noise,note\n1,5" wide\n2,"big\n3,x\n', "row 3: a quote is never closed"),
        ('noise,note\n"0.1"5,a\n', "row 2: .* inside the number"),
        ("0.5,5\nnoise,size\n1,5\n", "row 1 is above the columns' names"),
        (",noise\n0.5,1\n", "row 2: '0.5' is in column 1, which has no name"),
        (",noise\npopulation,1\n", "column 1, which has no name"),
        ("scheme,?\npopulation,1\n", "encoding has no θ"),
        ("noise,cost\n1,2\n", "Unknown parameter 'cost'"),
        ("noise,investor\n1,a.py:A\n", "cannot load code"),
    ],
)
def test_what_would_lose_or_change_a_row_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        FRAME.to_csv(),
        FRAME.to_csv(na_rep="NaN"),
        FRAME.set_axis(list("abc")).to_csv(na_rep="<NA>"),
        FRAME.reset_index().to_csv(na_rep="None"),
        '"","scheme","theta","budget"\n"1","population",0.5,NA\n"2","population",NA,1e+05\n'
        '"3","population",0.7,50\n',
        '"";"scheme";"theta";"budget"\n"1";"population";0,5;NA\n"2";"population";NA;1e+05\n'
        '"3";"population";0,7;50\n',
        '"scheme" "theta" "budget"\n"1" "population" 0.5 NA\n"2" "population" NA 1e+05\n'
        '"3" "population" 0.7 50\n',
    ],
)
def test_what_pandas_and_r_write(read, content):
    assert [(s.theta, s.budget) for s in read(content)] == MEANT


def test_frames_and_their_files(tmp_path):
    FRAME.to_csv(tmp_path / "plan.csv")
    FRAME.to_excel(tmp_path / "plan.xlsx")
    frames = [FRAME.convert_dtypes(), FRAME.set_index("scheme"), pd.read_csv(tmp_path / "plan.csv")]
    for source in (*frames, FRAME.astype({"theta": np.float32}), tmp_path / "plan.xlsx"):
        assert [(s.theta, s.budget) for s in read_plan(source).scenarios] == MEANT


def test_a_missing_value_alone_in_its_row(read):
    frame = pd.DataFrame({"noise": [None, 2]})
    assert noises(read_plan(frame).scenarios) == [0.1, 2]
    assert noises(read(frame.to_csv(index=False))) == [0.1, 2]
    assert [s.mutation_rate for s in read('"mutation.rate"\nNA\n1e-04\n')] == [0.01, 0.0001]


@pytest.mark.parametrize("encoding", ["cp1253", "iso-8859-7", "cp932", "gbk", "big5", "cp949"])
def test_theta_and_mu_in_a_code_page(read, encoding):
    (scenario,) = read("scheme,θ,μ\npopulation,0.5,0.2\n", encoding)
    assert (scenario.theta, scenario.mutation_rate) == (0.5, 0.2)


@pytest.mark.parametrize("encoding", ["cp1250", "cp1251", "cp1252", "cp850", "mac-roman"])
def test_the_micro_sign_in_a_code_page(read, encoding):
    assert read("µ,size\n0.2,5\n", encoding)[0].mutation_rate == 0.2


def test_a_scenario_for_each_row():
    frame = pd.DataFrame(
        {"noise": [2, None, 2, 1 / 3], "theta": [1, None, 3, 1]}, index=list("abcd")
    )
    plan, positions = plan_of_rows(frame)
    with pytest.warns(Note, match="row 'b' is empty"):
        given = plan_as_given(frame, None, None, STOCK, None)[2]
    assert [(s.noise, s.theta) for s in given] == [
        *((2, 1), (0.1, 0.1), (2, 3), (0.333333333333333, 1))
    ]
    assert (noises(plan.scenarios)[:2], positions, plan.merged) == ([2, 0.1], [0, 1, 0, 2], 1)
    with pytest.raises(InputError, match="row 'x': noise has several values"):
        plan_of_rows(pd.DataFrame({"noise": ["1; 2"]}, index=["x"]))


@pytest.mark.parametrize("unlimited", ["Inf", "inf", "Infinity", float("inf")])
def test_an_infinite_budget_is_none(unlimited):
    rows = pd.DataFrame({"scheme": "population", "budget": [unlimited, f"5; {unlimited}"]})
    assert [scenario.budget for scenario in read_plan(rows).scenarios] == [None, 5]
    with pytest.raises(InputError, match="budget must be"):
        read_plan({"budget": "-Inf"})


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_too_many_rows_are_refused_before_any_is_read(tmp_path, monkeypatch, name):
    for module in ("rows", "plan_files"):
        monkeypatch.setattr(f"ultimatum_abm.plans.{module}.MAX_SCENARIOS", 10)
    monkeypatch.setattr("openpyxl.load_workbook", None)
    rows = pd.DataFrame({"theta": ["never read"] * 20})
    (rows.to_csv if name.endswith("csv") else rows.to_excel)(tmp_path / name, index=False)
    with pytest.raises(InputError, match=r"2[01] rows are past the limit"):
        read_plan(tmp_path / name)
