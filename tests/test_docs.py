"""Runs the examples in the README and the manual."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from browsing import free_port

from ultimatum_abm import __version__
from ultimatum_abm.cli import make_parser
from ultimatum_abm.course.syllabus import read_courses
from ultimatum_abm.plans.plan import read_plan

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
# These never end or take minutes. tests/dashboard starts the servers, and test_paper.py makes a
# thinner reproduction; here only our own flags are checked.
TOO_LONG = r"ultimatum app|ultimatum reproduce (?!.*--quick)|pytest|jupyter|python -m benchmarks"
TOO_LONG += r"|pip install|\.ci/"


def examples(*languages):
    return [
        pytest.param(language, code, id=f"{page.stem}:{number}")
        for page in PAGES
        if page.name != "tutorial.md"  # test_tutorial.py follows its steps in order
        for number, (language, code) in enumerate(
            re.findall(r"```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL), 1
        )
        if language in languages
    ]


@pytest.mark.parametrize(("language", "code"), examples("python"))
def test_python(language, code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {"__name__": "example"})


@pytest.mark.parametrize(("language", "code"), examples("toml", "csv"))
def test_plans_and_courses(language, code, tmp_path):
    (file := tmp_path / f"example.{language}").write_text(code, encoding="utf-8")
    if "[[lesson]]" in code:
        assert read_courses([file], with_stock=False).lessons
    else:
        assert len(read_plan(file).scenarios) > 1


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="the examples are written for a POSIX shell")
@pytest.mark.parametrize(("language", "code"), examples("sh"))
def test_commands(language, code, tmp_path):
    shutil.copytree(ROOT / "batch", tmp_path / "batch")
    for port in ("8786", "8787"):
        code = code.replace(port, str(free_port()))
    script = []
    for line in code.splitlines():
        line = re.sub(r"^uv run (--offline )?", "", line)
        if line.startswith("ultimatum"):
            make_parser().parse_args(shlex.split(line, comments=True)[1:])
        if not re.match(TOO_LONG, line):
            script.append(line)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    with subprocess.Popen(
        ["sh", "-ec", "\n".join(script)],
        cwd=tmp_path,
        env=os.environ | {"PATH": path, "DASK_TEMPORARY_DIRECTORY": str(tmp_path)},
        start_new_session=True,
    ) as shell:
        try:
            assert shell.wait(240) == 0
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(shell.pid, signal.SIGKILL)  # what the example left in the background


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere_in_the_repository(page):
    text = page.read_text(encoding="utf-8")
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / (file or page.name)
        assert target.is_file()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_pages_that_the_code_names_exist():
    folders = ("ultimatum_abm", "batch", "benchmarks", "notebooks", "tests")
    files = [file for folder in folders for file in (ROOT / folder).rglob("*")]
    texts = [f.read_text("utf-8") for f in files if f.suffix in (".py", ".js", ".toml", ".ipynb")]
    named = set(re.findall(r"docs/[\w/-]+\.md", "\n".join(texts)))
    assert named and [page for page in named if not (ROOT / page).is_file()] == []


def test_the_citation_and_the_changelog_have_the_packages_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    changelog = (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")
    assert re.search(r"^## (\S+)", changelog, re.MULTILINE)[1] == __version__
