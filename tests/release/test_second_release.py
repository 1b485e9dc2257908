"""What commit 2002819 added to the public interface. Never change an expectation here."""

import json

import pytest
from release.released_runs import outcome
from release.second_release import RECORD, evaluated, room_replies, settings, subclassed

import ultimatum_abm
from ultimatum_abm import UltimatumModel
from ultimatum_abm.cli import make_parser

RELEASED = json.loads(RECORD.read_bytes())
SETTINGS, SUBCLASSED = dict(settings()), dict(subclassed())
OWN_FILE = "from ultimatum_abm import *\nclass A(Investor): ...\nclass B(Player): ...\n"
CLASSES = "--investor a.py:A --player a.py:B"
PARAMETERS = (
    "--game dilemma --temptation 1 --sucker 0 --goal C --network ring --nodes 9 --degree 2 "
    "--rewiring 0 --self-play yes --scores averaged --schedule asynchronous"
)
COMMANDS = [
    f"app --public-url https://example.org --room a {CLASSES}",
    f"run --nodes-out a.csv {CLASSES} {PARAMETERS}",
    f"sweep plan.toml --out a --history-every 2 --part 1/2 {CLASSES}",
    "merge a b --out c",
    "reproduce --classics",
    f"optimise --min-fairness 0.9 --refine {CLASSES} {PARAMETERS}",
]


def within(now, then):
    """`now`, less the keys that have been added since `then`."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: within(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(within, now, then))
    return now


def test_names():
    assert all(callable(getattr(ultimatum_abm, name)) for name in ("Seen", "evaluate"))


@pytest.mark.parametrize("command", COMMANDS)
def test_flags(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.py").write_text(OWN_FILE)
    assert make_parser().parse_args(command.split()).execute


@pytest.mark.parametrize("case", SETTINGS)
def test_a_seed_keeps_its_history(engine, case):
    assert outcome(engine, SETTINGS[case]) == RELEASED[case]


@pytest.mark.parametrize("case", SUBCLASSED)
def test_lines_copied_from_the_model_keep_their_effect(case):
    assert outcome(UltimatumModel, SUBCLASSED[case]) == RELEASED[case]


def test_evaluate():
    assert evaluated() == RELEASED["evaluate"]


def test_the_rooms_routes():
    released = {case: reply for case, reply in RELEASED.items() if case.startswith("room: ")}
    replies = {f"room: {request}": reply for request, reply in room_replies().items()}
    listed = "room: questions"  # a later release may add lessons
    replies[listed] = [key for key in replies[listed] if key in released[listed]]
    assert within(replies, released) == released
