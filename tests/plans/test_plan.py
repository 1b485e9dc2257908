import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from ultimatum_abm import InputError
from ultimatum_abm.plans.plan import read_plan

CLEAN = "scheme,target,threshold,theta\npopulation,HH+LH,0.25,0.5\nneighbourhood,HH,0.5,1.5\n"
MEANT = [("population", "HH+LH", 0.25, 0.5), ("neighbourhood", "HH", 0.5, 1.5)]


def policies(plan):
    return [(s.scheme, s.target, s.threshold, s.theta) for s in plan.scenarios]


def saved(tmp_path, content, name="plan.csv", encoding="utf-8"):
    (tmp_path / name).write_bytes(content.encode(encoding))
    return tmp_path / name


def workbook(tmp_path, rows, prepare=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    prepare(book.active)
    book.save(tmp_path / "plan.xlsx")
    return tmp_path / "plan.xlsx"


@pytest.mark.parametrize("theta", [{"from": 0.1, "to": 1.0, "step": 0.1}, "10% to 100% by 10%"])
def test_a_range_holds_its_decimals_exactly(theta):
    plan = read_plan({"scheme": "population", "theta": theta})
    assert [s.theta for s in plan.scenarios] == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]


@pytest.mark.parametrize("theta", ["0.1, 0.5", "0,1; 0,5", "10%;50%"])
def test_a_list_typed_in_one_cell(theta):
    plan = read_plan({"scheme": "population", "theta": theta, "target": "HH, LH"})
    assert policies(plan) == [("population", "HH+LH", 0.25, t) for t in (0.1, 0.5)]


def test_blocks_share_the_top_level_and_override_it():
    grids = [{"scheme": "population"}, {"scheme": "neighbourhood", "theta": 2}]
    plan = read_plan({"theta": [0.5, 1], "seed": 4, "replicates": 2, "grid": grids}, replicates=3)
    assert [s.theta for s in plan.scenarios] == [0.5, 1, 2]
    assert (plan.seed, plan.replicates) == (4, 3)


def test_the_same_run_is_counted_once():
    grid = {"scheme": ["none", "neighbourhood"], "threshold": [0.25, 0.3, 0.5], "theta": [0, 1]}
    plan = read_plan(grid, replicates=1)
    assert (len(plan.scenarios), plan.runs) == (7, 3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert policies(read_plan(saved(tmp_path, "Café plan\n" + CLEAN, encoding=encoding))) == MEANT


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\r\n" + CLEAN.replace(",", ";").replace("\n", "\r\n"),
        CLEAN.replace(",", "\t").replace("\n", "\r"),
        CLEAN.upper().replace(",", " , "),
        "Theta,,,\n,,,\n" + CLEAN.replace("\n", ",,\n") + ",,,\n\n",
        CLEAN.replace("0.25", "25%").replace("HH+LH", '"hh, lh"').replace("theta", "θ"),
    ],
)
def test_sheets_as_people_save_them(tmp_path, content):
    assert policies(read_plan(saved(tmp_path, content))) == MEANT


def test_a_lone_column_of_decimal_commas(tmp_path):
    plan = read_plan(saved(tmp_path, "Mutation rate\n0,1\n0,2\n"))
    assert [s.mutation_rate for s in plan.scenarios] == [0.1, 0.2]


def test_a_workbook_with_a_title_and_merged_cells(tmp_path):
    rows = [
        ["My plan"],
        [],
        [None, "Scheme", "theta"],
        [None, "population", 0.5],
        [None, None, "0,7"],
    ]
    path = workbook(tmp_path, rows, lambda sheet: sheet.merge_cells("B4:B5"))
    assert policies(read_plan(path)) == [("population", "HH", 0.25, t) for t in (0.5, 0.7)]


@pytest.mark.parametrize(
    ("cell", "message"), [("=1/4", "never calculated"), (datetime.date(2026, 5, 1), "2026-05-01")]
)
def test_workbook_cells_that_hold_no_number(tmp_path, cell, message):
    with pytest.raises(InputError, match=f"row 2: theta.*{message}"):
        read_plan(workbook(tmp_path, [["theta"], [cell]]))


def test_a_data_frame_is_a_sheet(tmp_path):
    assert policies(read_plan(pd.read_csv(saved(tmp_path, CLEAN)))) == MEANT


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("p.csv", CLEAN.replace("1.5", "lots"), "p.csv: row 3: theta must be"),
        ("p.csv", CLEAN.replace("theta", "thetta"), "row 1: Unknown .* Did you mean theta"),
        ("p.csv", CLEAN.replace("1.5", "1,5"), "row 3: '5' is in column 5, which has no name"),
        ("p.csv", CLEAN.replace("target", "Theta"), "theta is given twice"),
        ("p.csv", "size;generations\n10;1.000\n", "row 2: generations: .* could mean 1000 or 1"),
        ("p.csv", "theta,seed\n1,1\n2,2\n", "row 3: seed must be the same"),
        ("p.csv", "theta\n", "no scenario"),
        ("p.csv", "", "no row names the columns"),
        ("p.toml", "threshold = 25%", "line 1.*need quotes"),
        ("p.toml", "theta = []", "empty list"),
        ("p.toml", "[[grid]]\n[[grid]]\nlow = 0.9", r"\[grid\] block 2: low"),
        ("p.toml", "theta = {from = 0, to = 1, step = 0}", "a step above 0"),
        ("p.toml", "theta = {from = 0, to = 1, step = 1e-300}", "past the limit"),
        ("p.toml", 'theta = "0 to 9 by 0.001"\nnoise = "0 to 9 by 0.001"', "81,018,001 scenarios"),
        ("p.toml", 'theta = "0, 5"', "one number or two. Write 0.5 or 0; 5"),
        ("p.toml", "seed = [1, 2, 3]", "set replicates"),
        ("p.toml", "replicates = 0", "replicates must be"),
        ("p.xlsx", "not a workbook", "cannot be read as xlsx"),
        ("p.ods", "", "must be a .toml, .csv or .xlsx"),
    ],
)
def test_errors_name_the_place(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        read_plan(saved(tmp_path, content, name))


@pytest.mark.parametrize(
    ("name", "scenarios"),
    [("first_sweep.toml", 45), ("two_schemes.toml", 282), ("budgets.csv", 9), ("noise.xlsx", 6)],
)
def test_the_example_plans(name, scenarios):
    assert len(read_plan(Path(__file__).parents[2] / "batch" / name).scenarios) == scenarios


@pytest.mark.parametrize("line", ["{} = 1", "[{}]", "x = {{{} = 1}}"])
@pytest.mark.parametrize("part", ["a", '"a\\"b" ', " 'a'"])
def test_a_key_of_endless_parts_is_refused(tmp_path, line, part):
    (tmp_path / "p.toml").write_text("size = 9\n" + line.format(".".join([part] * 50_000)))
    with pytest.raises(InputError, match="line 2: a key has too many dots"):
        read_plan(tmp_path / "p.toml")


def test_too_many_blocks_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr("ultimatum_abm.plans.plan_files.MAX_SCENARIOS", 10)
    with pytest.raises(InputError, match="11 blocks are past the limit"):
        read_plan({"grid": [{"never read": 1}] * 11})


def test_a_deeply_nested_manifest_is_called_damaged(ultimatum, tmp_path):
    (tmp_path / "sweep.json").write_text("[" * 200_000)
    (tmp_path / "plan.csv").write_text("size\n3\n")
    status, _, error = ultimatum("report", tmp_path)
    assert (status, "sweep.json is damaged" in error) == (2, True)
    assert len(read_plan(tmp_path / "plan.csv").scenarios) == 1  # which looks into it for a seed
