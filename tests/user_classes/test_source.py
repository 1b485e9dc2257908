"""A class is recorded in the same words on every Python. CI runs this on the oldest and newest."""

import json
import shutil
from pathlib import Path

import pytest

from ultimatum_abm import InputError, sweep
from ultimatum_abm.engines import load_class
from ultimatum_abm.user_classes.source import source_of

HERE = Path(__file__).parent / "recorded"
OWN = (HERE / "own.py").read_text(encoding="utf-8")
PLAN = {"size": 4, "generations": 3, "replicates": 2}


def loaded(folder, name, text=OWN):
    (folder / "own.py").write_text(text, encoding="utf-8")
    return load_class(f"{folder / 'own.py'}:{name}", "investor")


@pytest.mark.parametrize("above", ["", "# A comment moves every line.\n"])
def test_the_record_holds_only_what_the_user_wrote(tmp_path, above):
    expected = (HERE / "helped.txt").read_text(encoding="utf-8")
    assert source_of(loaded(tmp_path, "Helped", above + OWN)) == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("    low: float\n    high: float\n", "    high: float\n    low: float\n"),
        ("lambda: [1]", "lambda: [2]"),
        ("MILD = 1", "MILD = 3"),
        ("last: int = 2", "last: int = 1"),
        ("until: int = 2", "until: int = 3"),
    ],
)
def test_an_edit_to_a_helper_is_noticed(tmp_path, old, new):
    before = source_of(loaded(tmp_path, "Helped"))
    assert source_of(loaded(tmp_path, "Helped", OWN.replace(old, new))) != before


@pytest.mark.parametrize("python", ["3.11", "3.14"])
def test_a_released_folder_resumes_and_merges_on_any_python(tmp_path, ultimatum, python):
    """Commit 2002819 made these parts, on those Pythons."""
    first = shutil.copytree(HERE / f"part_on_{python}", tmp_path / "first")
    own = {"investor_class": loaded(tmp_path, "Early", "# Moved.\n" + OWN), "progress": False}
    sweep(PLAN, tmp_path / "second", part="2/2", **own)
    status, out, _ = ultimatum("merge", first, tmp_path / "second", "--out", tmp_path / "all")
    assert (status, "holds 2 of 2 runs" in out) == (0, True)
    assert sweep(PLAN, first, replicates=3, **own).runs.cost.tolist() == [16 * 2 * 0.5] * 3


def test_a_released_folder_with_generated_code_resumes_on_its_python(tmp_path):
    own = {"investor_class": loaded(tmp_path, "Helped"), "engine": "agents", "progress": False}
    sweep(PLAN, tmp_path / "out", **own)
    file = tmp_path / "out" / "sweep.json"
    manifest = json.loads(file.read_bytes())
    released = source_of(own["investor_class"], with_generated=True)
    assert "# __eq__ has no source on file" in released
    manifest["rules"]["investor"]["source"] = released
    file.write_text(json.dumps(manifest))
    assert len(sweep(PLAN, tmp_path / "out", replicates=3, **own).runs) == 3
    assert b"no source on file" not in file.read_bytes()  # from now on, on any Python


def test_code_in_no_file_is_known_by_its_bytecode_and_the_refusal_says_so(tmp_path):
    def typed(amount):
        names = {"__name__": "typed", "Early": loaded(tmp_path, "Early")}
        exec(f"class Typed(Early):\n    def payment(self, seen): return {amount}", names)
        return {"investor_class": names["Typed"], "progress": False}

    sweep(PLAN, tmp_path / "out", **typed(1))
    with pytest.raises(InputError, match=r"has been edited .* or ran on another Python"):
        sweep(PLAN, tmp_path / "out", **typed(2))
