"""Follows docs/tutorial.md as a reader does; shared by its test and by docs/pictures.py."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
TEXT = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
BLOCK = r"(?:Save this as `(\S+)`:\n\n)?```(\w+)\n(.*?)```"


def follow(folder):
    """Does each step after the dashboard in `folder`, and checks what the page says it prints."""
    package = folder / "ultimatum_abm"
    shutil.copytree(ROOT / package.name, package, ignore=shutil.ignore_patterns("__pycache__"))
    run("git init -q", folder)
    run("git add ultimatum_abm/investor.py", folder)
    printed = ""
    for file, language, code in re.findall(BLOCK, TEXT[TEXT.index("\n## 2.") :], re.DOTALL):
        if file:
            (folder / file).write_text(code, encoding="utf-8")
        elif language == "sh":
            printed = run(code, folder)
        elif language == "diff":
            old, new = (line[1:] for line in code.splitlines())
            rules = (package / "investor.py").read_text(encoding="utf-8")
            assert rules.count(old) == 1
            (package / "investor.py").write_text(rules.replace(old, new), encoding="utf-8")
        else:
            assert language == "text"
            assert all(line in printed for line in code.splitlines()), printed
            assert ("Note:" in printed) == ("Note:" in code), printed


def run(line, folder):
    words = shlex.split(line.removeprefix("uv run "))
    program = {"python": [sys.executable], "ultimatum": [sys.executable, "-m", "ultimatum_abm"]}
    ran = subprocess.run(
        [*program.get(words[0], words[:1]), *words[1:]],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert ran.returncode == 0, ran.stderr
    return ran.stdout + ran.stderr
