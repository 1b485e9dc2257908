"""A folder never mixes runs that were made under different rules."""

import json
import random
from types import SimpleNamespace

import numpy as np
import pytest
from folders import contents

from ultimatum_abm import InputError, Investor, evaluate, sweep
from ultimatum_abm.experiments import replaying
from ultimatum_abm.experiments.merging import merge
from ultimatum_abm.text.errors import Note

pytestmark = pytest.mark.filterwarnings("ignore:.*slower agent engine")
PLAN = {"size": 4, "generations": 3, "replicates": 2}
QUIET = {"progress": False}


def depending_on(source, folder):
    """An investor that pays 0.5, and a function that makes it pay another amount."""
    settings, curve, file = SimpleNamespace(rate=0.5), np.poly1d([0.5]), folder / "rate.json"
    file.write_text("0.5")
    read, write = {
        "a namespace": (lambda: settings.rate, lambda rate: setattr(settings, "rate", rate)),
        "a curve": (lambda: curve(1), lambda rate: curve.coeffs.fill(rate)),
        "a file": (lambda: json.loads(file.read_text()), lambda rate: file.write_text(str(rate))),
    }[source]

    class Mine(Investor):
        level: int = 0

        def payment(self, seen):
            return read() if self.level in (0, 17) else 0.1

    return {"investor_class": Mine} | QUIET, write


@pytest.mark.parametrize("source", ["a namespace", "a curve", "a file"])
@pytest.mark.parametrize(
    "more", [{"replicates": 3}, {}, {"history_every": 1}], ids=["more", "no more", "histories"]
)
@pytest.mark.parametrize("tool", [sweep, evaluate])
def test_a_change_that_no_source_shows_is_refused(tmp_path, source, more, tool):
    own, set_rate = depending_on(source, tmp_path)
    tool(PLAN, tmp_path / "out", **own)
    before = contents(tmp_path / "out")
    set_rate(1)
    with pytest.raises(InputError, match=r"different rules: replicate .* cost 24, .* cost 48\."):
        tool(PLAN, tmp_path / "out", **own, **more)
    assert contents(tmp_path / "out") == before
    set_rate(0.5)
    assert sweep(PLAN, tmp_path / "out", replicates=3, **own).runs.cost.tolist() == [24] * 3


def test_a_change_to_one_value_of_a_large_plan_is_found(tmp_path):
    own, set_rate = depending_on("a namespace", tmp_path)
    plan = PLAN | {"level": list(range(1, 21)), "noise": [0.1, 0.2, 0.3, 0.4, 0.5], "replicates": 1}
    sweep(plan, tmp_path / "out", **own)
    set_rate(1)
    with pytest.raises(InputError, match="level = 17"):
        sweep(plan, tmp_path / "out", replicates=2, **own)


@pytest.mark.parametrize(("replicates", "replays"), [(1, 0), (2, 3)])
def test_slow_runs_are_replayed_sparingly(tmp_path, monkeypatch, replicates, replays):
    plan = PLAN | {"noise": "0.1 to 2 by 0.1", "replicates": 1}
    sweep(plan, tmp_path, **QUIET)
    played, real = [], replaying.model_for
    monkeypatch.setattr(replaying, "nominal_seconds", lambda *_: 10)
    monkeypatch.setattr(replaying, "model_for", lambda *given: played.append(1) or real(*given))
    sweep(plan, tmp_path, replicates=replicates, **QUIET)
    assert len(played) == replays


def test_a_change_that_shows_under_one_seed_only_is_found(tmp_path):
    settings = SimpleNamespace(favoured=None)

    class Partial(Investor):
        def payment(self, seen):
            return 1 if self.model.seed == settings.favoured else 0.5

    own = {"investor_class": Partial} | QUIET
    for settings.favoured in sweep(PLAN, tmp_path, replicates=3, **own).runs.seed:
        with pytest.raises(InputError, match="different rules"):
            sweep(PLAN, tmp_path, replicates=4, **own)


def test_rules_that_no_seed_fixes_go_on_with_a_note(tmp_path):
    rng = random.Random(1)

    class Careless(Investor):
        def payment(self, seen):
            return rng.random()

    sweep(PLAN, tmp_path, investor_class=Careless, **QUIET)
    with pytest.warns(Note, match="same seed gives different runs"):
        assert len(sweep(PLAN, tmp_path, replicates=3, investor_class=Careless).runs) == 3


def test_parts_of_other_rules_are_not_merged(tmp_path):
    own, set_rate = depending_on("a file", tmp_path)
    for name, part, rate in (("one", "1/2", 0.5), ("two", "2/2", 0.5), ("odd", "2/2", 1)):
        set_rate(rate)
        sweep(PLAN, tmp_path / name, part=part, **own)
    with pytest.raises(InputError, match="made under different rules"):
        merge([tmp_path / "one", tmp_path / "odd"], tmp_path / "all", False)
    merge([tmp_path / "one", tmp_path / "two"], tmp_path / "all", False)
    set_rate(0.5)
    sweep(PLAN, tmp_path / "whole", **own)
    assert contents(tmp_path / "all") == contents(tmp_path / "whole")
    with pytest.raises(InputError, match="made under different rules"):
        merge([tmp_path / "odd"], tmp_path / "all", False)
