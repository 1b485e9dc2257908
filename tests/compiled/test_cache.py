"""Compiled code is loaded only if it was built from these sources for this processor."""

import shutil

import pytest
from numba.core.registry import cpu_target

from ultimatum_abm.compiled import jit, sources

FACTOR = 2  # stands for a kernel's constant


def times(x):
    return FACTOR * x


@pytest.fixture
def cached(tmp_path, monkeypatch):
    """Compiles again, as another process would: whether it came from the cache."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))

    def call():
        compiled = jit.entry_point(times)
        assert compiled(4) == 4 * FACTOR
        return bool(compiled.stats.cache_hits)

    assert (call(), call()) == (False, True)
    return call


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Changes the constant, and a source in a copy of the package."""
    ignored = shutil.ignore_patterns("__pycache__", "dashboard")
    package = shutil.copytree(sources.PACKAGE, tmp_path / "package", ignore=ignored)
    monkeypatch.setattr(sources, "PACKAGE", package)

    def change(name="game.py", restart=True):
        with (package / name).open("a") as file:
            file.write("\n")
        monkeypatch.setitem(globals(), "FACTOR", FACTOR + 1)
        if restart:
            monkeypatch.setattr(sources, "AT_IMPORT", sources.digest())

    return change


@pytest.mark.parametrize(
    "damage",
    [lambda b: b"", lambda b: b[:20], lambda b: b[:-1], lambda b: b[:999] + b"damaged!" + b[1007:]],
    ids=["empty", "just begun", "nearly whole", "overwritten in part"],
)
def test_a_damaged_file_is_replaced(cached, tmp_path, damage):
    (file,) = tmp_path.rglob("*.nbc")
    file.write_bytes(damage(file.read_bytes()))
    assert (cached(), cached()) == (False, True)


def test_a_cache_that_cannot_be_written(cached, tmp_path):
    (file,) = tmp_path.rglob("*.nbc")
    file.unlink()
    file.mkdir()
    assert (cached(), cached()) == (False, False)


@pytest.mark.parametrize(
    "name",
    ["compiled/torus/kernel.py", "compiled/vectors.py", "game.py", "simulation/randomness.py"],
)
def test_an_edit_to_any_source_of_a_kernel_is_noticed(cached, edit, tmp_path, name):
    assert cached()
    edit(name)
    assert (cached(), cached()) == (False, True)
    assert len(list(tmp_path.rglob("*.nbc"))) == 1  # edits leave no litter


def test_an_edit_and_then_a_full_disk(cached, edit):
    resource = pytest.importorskip("resource")
    edit()
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4000, usual[1]))  # room for an index, not for code
    try:
        assert not cached()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert (cached(), cached()) == (False, True)


def test_old_code_that_a_slower_process_saves_last(cached, edit, tmp_path):
    (file,) = tmp_path.rglob("*.nbc")
    old = file.read_bytes()
    edit()
    assert not cached()
    file.write_bytes(old)
    assert (cached(), cached()) == (False, True)


def test_a_process_that_began_before_an_edit_leaves_the_cache_alone(cached, edit, tmp_path):
    (file,) = tmp_path.rglob("*.nbc")
    old = file.read_bytes()
    edit(restart=False)
    assert (cached(), cached(), file.read_bytes()) == (False, False, old)


def test_processors_share_a_folder_but_never_code(cached, tmp_path, monkeypatch):
    (ours,) = tmp_path.rglob("*.nbc")
    codegen = cpu_target.target_context.codegen()
    triple, name, features = codegen.magic_tuple()
    with monkeypatch.context() as other:
        other.setattr(codegen, "magic_tuple", lambda: (triple, name, f"{features},+more"))
        assert (cached(), cached()) == (False, True)
    assert cached()
    (theirs,) = set(tmp_path.rglob("*.nbc")) - {ours}
    theirs.replace(ours)
    assert (cached(), cached()) == (False, True)
