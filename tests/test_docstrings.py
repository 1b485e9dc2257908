"""The reference is made of these docstrings, so each must be complete and its example must run."""

import doctest
import inspect
import re

import pytest

import ultimatum_abm
from ultimatum_abm import charts, dashboard, theory

PUBLIC = {
    name: getattr(module, name)
    for module in (ultimatum_abm, theory, charts, dashboard)
    for name in module.__all__
}
OF_A_MODEL = "step history result last_round nodes_frame change"
METHODS = {
    "UltimatumModel": OF_A_MODEL,
    "CompiledModel": OF_A_MODEL + " run_model",
    "WholeRun": "step",
    "Player": "play payoff_against decide mutates role_model chance_of_copying advance",
    "Investor": "invest payment choose targets is_isolated is_rare pay pure",
    "Parameters": "replace as_dict",
}
EVERYTHING = PUBLIC | {
    f"{owner}.{name}": getattr(PUBLIC[owner], name)
    for owner, names in METHODS.items()
    for name in names.split()
}


def section(text, title):
    return "".join(re.findall(rf"^{title}:\n((?:(?:    .*)?\n)+)", text + "\n", re.MULTILINE))


@pytest.mark.parametrize("name", [n for n in EVERYTHING if n not in ("InputError", "Seen")])
def test_each_argument_and_the_result_are_explained(name):
    thing = EVERYTHING[name]
    text, signature = inspect.getdoc(thing), inspect.signature(thing)
    if inspect.isclass(thing):
        text += "\n" + inspect.getdoc(thing.__init__)
    elif signature.return_annotation not in (None, "None"):
        assert section(text, "Returns")
    explained = re.findall(r"^    \**(\w+): \S", section(text, "Args"), re.MULTILINE)
    assert set(explained) == set(signature.parameters) - {"self"}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs_and_prints_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(PUBLIC[name])
    assert ">>>" in section(text, "Example")
    example = doctest.DocTestParser().get_doctest(text, {"__name__": "example"}, name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed == 0
