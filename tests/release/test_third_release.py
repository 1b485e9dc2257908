"""What version 0.2.0 added to the public interface. Never change an expectation here."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import ultimatum_abm
from ultimatum_abm import load_results, sweep
from ultimatum_abm.cli import make_parser
from ultimatum_abm.course.syllabus import read_courses

STORED = Path(__file__).with_name("third")
COMMANDS = [
    "app --course a.toml --course b.toml",
    "export --out a --course a.toml --answer-key a.html",
    "run --stop fixation --network a.txt:2,3",
    "report a --baseline scheme=none theta=0.1",
]


def test_names():
    assert all(map(callable, (ultimatum_abm.Parameters, ultimatum_abm.differences)))
    assert callable(ultimatum_abm.Investor.pure)


@pytest.mark.parametrize("command", COMMANDS)
def test_flags(command):
    assert make_parser().parse_args(command.split()).execute


def test_a_folder_of_format_3_opens_and_grows(tmp_path):
    folder = shutil.copytree(STORED / "folder", tmp_path / "folder")
    stored = pd.read_csv(folder / "runs.csv", keep_default_na=False)
    pd.testing.assert_frame_equal(load_results(folder).runs, stored, check_dtype=False)
    grown = sweep(STORED / "plan.toml", folder, replicates=3, progress=False).runs
    kept = grown[grown.replicate < 2].reset_index(drop=True)
    pd.testing.assert_frame_equal(kept, stored, check_dtype=False)
    assert len(grown) == 6


def test_a_course_of_format_1_with_every_key_opens():
    (lecture,) = read_courses([STORED / "course.toml"], with_stock=False).lectures
    lesson, challenge = lecture.steps
    assert (lecture.key, lesson.key, challenge.key) == ("hawks", "contest", "peace")
    assert (lesson.options[lesson.answer], lesson.runs[0].seed) == ("Neither", 7)
    assert challenge.reference().points == 100
