"""Help, completion and type checkers know every parameter."""

import dataclasses
import inspect
import pydoc
import re
from pathlib import Path

import jedi
import mypy.api
import pytest

import ultimatum_abm
from ultimatum_abm import InputError, Parameters, signatures
from ultimatum_abm.parameters import HELP, NAMES

MODELS = ["UltimatumModel", "CompiledModel", "WholeRun"]
ROOT = Path(ultimatum_abm.__file__).parents[1]


def test_the_stub_is_up_to_date():
    advice = "Run `python -m ultimatum_abm.signatures`."
    assert signatures.STUB.read_text(encoding="utf-8") == signatures.stub(), advice


@pytest.mark.parametrize("name", [*MODELS, "Parameters"])
def test_help(name):
    model = getattr(ultimatum_abm, name)
    text = " ".join(pydoc.plain(pydoc.render_doc(model)).replace("|", "").split())
    assert [name for name in NAMES if f"{name}: {HELP[name]}" not in text] == []
    assert inspect.signature(model).parameters["theta"].default == 0.1


@pytest.mark.parametrize("name", MODELS)
def test_completion_in_an_editor_and_in_a_notebook(name, tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))
    editor = {"project": jedi.Project(ROOT), "environment": jedi.InterpreterEnvironment()}
    for found in (
        jedi.Script(f"from ultimatum_abm import {name}\n{name}(th", **editor).complete(),
        jedi.Interpreter(f"{name}(th", [{name: getattr(ultimatum_abm, name)}]).complete(),
    ):
        assert {completion.name for completion in found} == {"theta=", "threshold="}


PROGRAM = """
from ultimatum_abm import CompiledModel, Investor, Parameters, UltimatumModel, WholeRun
class Mine(Investor): ...
UltimatumModel(size=9, theta=1, budget=None, target=["HH"], self_play=True, seed=1).step()
CompiledModel(investor_class=Mine, until=3, scheme="hubs")
WholeRun(engine="agents", nodes=9)
Parameters(theta=1).replace(size=5).theta + 1
UltimatumModel(thetta=1)  # wrong
CompiledModel(scheme="hub")  # wrong
WholeRun(size="large")  # wrong
UltimatumModel(investor_class=Mine, theta=[1])  # wrong
"""


@pytest.mark.slow
def test_a_users_type_checker(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MYPYPATH", str(ROOT))
    report = mypy.api.run(["--follow-imports=silent", "-c", PROGRAM])[0]
    wrong = [n for n, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")]
    assert list(map(int, re.findall(r":(\d+): error", report))) == wrong, report


def test_parameters_are_public():
    made = Parameters(theta="0,3", game="dilemma", update="deterministic")
    assert (made.theta, made.target, made.mutation_rate) == (0.3, "C", 0)
    assert dataclasses.replace(made, size=5) == made.replace(size=5)
    with pytest.raises(InputError, match="Did you mean theta"):
        Parameters(thetta=1)
    assert isinstance(ultimatum_abm.UltimatumModel(size=3).parameters, Parameters)
