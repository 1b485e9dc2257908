"""The record of a class. CI runs this on the oldest Python and the newest."""

import shutil
from contextlib import nullcontext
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


@pytest.mark.parametrize("python", ["3.11", "3.14"])
def test_a_released_folder_resumes_and_merges_on_any_python(tmp_path, ultimatum, python):
    """Commit 2002819 made these parts, on those Pythons."""
    first = shutil.copytree(HERE / f"part_on_{python}", tmp_path / "first")
    own = {"investor_class": loaded(tmp_path, "Early", "# Moved.\n" + OWN), "progress": False}
    sweep(PLAN, tmp_path / "second", part="2/2", **own)
    status, out, _ = ultimatum("merge", first, tmp_path / "second", "--out", tmp_path / "all")
    assert (status, "holds 2 of 2 runs" in out) == (0, True)
    assert sweep(PLAN, first, replicates=3, **own).runs.cost.tolist() == [16 * 2 * 0.5] * 3


def test_a_released_folder_with_generated_code_resumes_on_any_python(tmp_path):
    """Commit 2002819 made it on Python 3.11, and recorded the bytecode of a dataclass."""
    folder = shutil.copytree(HERE / "helped_on_3.11", tmp_path / "out")
    assert b"has no source on file" in (folder / "sweep.json").read_bytes()
    own = {"investor_class": loaded(tmp_path, "Helped"), "engine": "agents", "progress": False}
    assert sweep(PLAN, folder, replicates=3, **own).runs.cost.tolist() == [3 * 2] * 3


@pytest.mark.parametrize(
    ("old", "new", "refusal"),
    [
        ("-> float:\n", '-> float:\n        """Mine."""\n        # Mine.\n', ""),
        (
            "seen.generation <= self.until",
            "seen.generation < self.until + 1",
            "Early has been edited",
        ),
        ("until: int = 5", "until: int = 6", "the default of until was 5, not 6"),
    ],
)
def test_other_code_is_refused_even_where_no_stored_run_shows_it(tmp_path, old, new, refusal):
    sweep(PLAN, tmp_path / "out", investor_class=loaded(tmp_path, "Later"))
    edited = loaded(tmp_path, "Later", OWN.replace(old, new))
    with pytest.raises(InputError, match=refusal) if refusal else nullcontext():
        assert len(sweep(PLAN, tmp_path / "out", replicates=3, investor_class=edited).runs) == 3
