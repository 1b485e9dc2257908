"""The three model files stay easy to follow."""

import sys
from pathlib import Path

import mesa
import pytest

import ultimatum_abm
from ultimatum_abm import Investor, Player, UltimatumModel

PACKAGE = Path(ultimatum_abm.__file__).parent
READERS_OF_CODE = {"ast", "dis", "inspect", "linecache", "tokenize"}


class Watchful(Investor):
    until: int = 5

    def payment(self, seen):
        early = seen.generation <= self.until and seen.rank > 0 and seen.neighbours["LL"]
        return super().payment(seen) * early


class Stepping(Player):
    def step(self):
        pass


def test_one_class_lies_between_the_model_and_mesas():
    assert UltimatumModel.__mro__.index(mesa.Model) == 2
    assert mesa.Agent in Player.__bases__
    model = UltimatumModel(size=3)
    assert (type(model.grid), type(model.datacollector)) == (
        mesa.space.MultiGrid,
        mesa.DataCollector,
    )


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"scheme": "population", "budget": 3, "update": "deterministic"},
        {"scheme": "neighbourhood", "mutation_timing": "immediate", "scores": "averaged"},
        {"scheme": "hubs", "network": "scale_free", "game": "dilemma", "schedule": "asynchronous"},
        {"scheme": "neighbourhood", "investor_class": Watchful, "player_class": Stepping},
    ],
)
def test_a_generation_enters_few_files_and_reads_no_code(given):
    model, files, modules = UltimatumModel(size=6, generations=2, rng=1, **given), set(), set()

    def note(frame, event, _):
        files.add(Path(frame.f_code.co_filename))
        modules.add(frame.f_globals.get("__name__"))

    sys.setprofile(note)
    try:
        model.run_model()
    finally:
        sys.setprofile(None)
    ours = {file.relative_to(PACKAGE) for file in files if file.is_relative_to(PACKAGE)}
    assert {Path("model.py"), Path("agents.py"), Path("investor.py")} <= ours
    assert len(ours) <= 8, ours
    assert not [file for file in ours if file.parts[0] == "user_classes"]
    assert not modules & READERS_OF_CODE
