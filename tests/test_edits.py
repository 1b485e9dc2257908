"""An edit to the three model files acts in every tool, as does a rule replaced at run time."""

import json
import os
import shutil
import subprocess
import sys
import warnings
from functools import wraps
from urllib.parse import urlencode

import pandas as pd
import pytest
from browsing import Tab, serving

from ultimatum_abm import (
    CompiledModel,
    InputError,
    Investor,
    Player,
    UltimatumModel,
    WholeRun,
    agents,
    evaluate,
    load_results,
    optimise,
    sweep,
)
from ultimatum_abm.dashboard.state.facts import player_facts
from ultimatum_abm.dashboard.state.recording import Recording
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.text.errors import Note
from ultimatum_abm.user_classes import edits
from ultimatum_abm.user_classes.syntax import code_digest

# Nine players of HH are each paid 0.1 in two generations, which costs 1.8.
PAYING = {"size": 3, "generations": 2, "start": "HH", "mutation_rate": 0}
PAYING |= {"scheme": "population", "threshold": 1}
FLAGS = [word for name, v in PAYING.items() for word in (f"--{name.replace('_', '-')}", str(v))]
DOUBLE = "return self.theta if seen.chosen", "return 2 * self.theta if seen.chosen"


def test_the_files_have_the_rules_that_the_kernels_are_tested_against():
    found = {file: code_digest((edits.FOLDER / file).read_bytes()) for file in edits.TESTED}
    assert found == edits.TESTED, f"If the rules are meant to change, set TESTED to {found}"


def test_the_games_are_those_that_the_browser_is_tested_against():
    found = {"game.py": code_digest((edits.FOLDER / "game.py").read_bytes())}
    assert found == edits.COPIED_FOR_BROWSERS, f"Change web/engine/ too, and put in {found}"


@pytest.mark.parametrize(
    ("old", "new", "is_an_edit"),
    [
        ("# θ, one payment", "# mine", False),
        ('"""All that has been spent so far."""', '"""Mine."""', False),
        ('"""All that has been spent so far."""', "", False),
        ("self.model = model\n", '"""Mine."""\n\n        self.model = (model)\n', False),
        ('"hubs":', "'hubs':", False),
        ("\n", "\r\n", False),
        ('"""The outside', '\ufeff"""The outside', False),
        (*DOUBLE, True),
        ("<=", "<", True),
        ("else 0", "else 0.0", True),
        ("paid = True", "paid = False", True),
        ('"hubs":', '"Hubs":', True),
    ],
)
def test_what_counts_as_an_edit(old, new, is_an_edit):
    text = (edits.FOLDER / "investor.py").read_text(encoding="utf-8")
    assert old in text
    assert (code_digest(text.replace(old, new).encode()) != code_digest(text)) == is_an_edit


class Copy:
    """The package, in a folder where it can be edited."""

    def __init__(self, folder):
        self.folder = folder
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(edits.FOLDER, folder / "ultimatum_abm", ignore=ignored)

    def edit(self, file, old, new):
        path = self.folder / "ultimatum_abm" / file
        text = path.read_text(encoding="utf-8")
        assert text.count(old) == 1
        path.write_text(text.replace(old, new), encoding="utf-8")

    def python(self, *words):
        settings = os.environ | {"PYTHONPATH": str(self.folder), "PYTHONUTF8": "1"}
        options = {"capture_output": True, "encoding": "utf-8", "timeout": 300}
        return subprocess.run([sys.executable, *words], cwd=self.folder, env=settings, **options)

    def command(self, *words):
        return self.python("-m", "ultimatum_abm", *words)


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path)


def test_an_export_says_that_it_does_not_follow_an_edit_to_the_games(copy):
    copy.edit("game.py", "as_proposer = 1 - p", "as_proposer = 2 - p")
    ran = copy.command("export", "--out", "site", "--course", "fairness")
    assert ran.returncode == 0 and "and not yours, because game.py has been edited" in ran.stderr


def test_an_edit_acts_in_the_commands(copy, tmp_path):
    copy.edit("investor.py", *DOUBLE)
    why = "Note: investor.py has been edited, so the model runs on the slower agent engine.\n"
    ran = copy.command("run", *FLAGS, "--json")
    assert (json.loads(ran.stdout)["cost"], ran.stderr.count(why)) == (3.6, 1)
    refused = copy.command("run", "--engine", "compiled")
    assert (refused.returncode, "investor.py has been edited" in refused.stderr) == (2, True)

    plan = "".join(f"{name} = {json.dumps(value)}\n" for name, value in PAYING.items())
    (tmp_path / "plan.toml").write_text(plan + "replicates = 2\n")
    ran = copy.command("sweep", "plan.toml", "--out", "out", "--workers", "2")
    assert ran.stderr.count(why) == 1
    assert load_results(tmp_path / "out").runs.cost.tolist() == [3.6, 3.6]
    assert json.loads((tmp_path / "out" / "sweep.json").read_bytes())["format"] == 3
    with pytest.raises(InputError, match=r"investor\.py had other code then"):
        sweep(tmp_path / "plan.toml", tmp_path / "out", replicates=3)


@pytest.mark.slow
@pytest.mark.browser
def test_an_edit_acts_on_the_dashboard(copy, browser, monkeypatch):
    copy.edit("investor.py", *DOUBLE)
    monkeypatch.chdir(copy.folder)
    with serving(PYTHONPATH=str(copy.folder)) as (address, server):
        tab = Tab(browser.new_page()).open(f"{address}/?{urlencode(PAYING)}")
        tab.press("Step")
        tab.reach(1)
        assert tab.number("cost").inner_text() == "1.8"
        warning = tab.page.locator(".ua-warning:visible")
        assert warning.inner_text().startswith("investor.py has been edited, so the model runs")
        copy.edit("investor.py", "2 * self.theta", "3 * self.theta")
        tab.press("Learn")
        tab.page.get_by_text("Restart the server to use your latest edit").wait_for()
        assert "edited, but the lessons use the built-in rules" in warning.inner_text()
        assert (server.log.read_text().count("has been edited"), tab.faults) == (1, [])
        tab.page.close()


def test_three_exercises(copy, tmp_path):
    """Copy the best neighbour at times, pay only in even generations, record the mean offer."""
    copy.edit("agents.py", "    model: Run\n", "    model: Run\n    greed: float = 0.5\n")
    best = 'if self.model.parameters.update == "deterministic":\n            #'
    copy.edit("agents.py", best, "if self.model.random.random() < self.greed:\n            #")
    copy.edit(
        "investor.py", "if seen.chosen else", "if seen.chosen and seen.generation % 2 == 0 else"
    )
    offer = '"offer": lambda model: model.agents.agg("p", sum) / len(model.agents),'
    copy.edit("model.py", '"generation": "generation",', f'"generation": "generation", {offer}')
    ran = copy.command("run", *FLAGS, "--greed", "1", "--out", "history.csv")
    assert "agents.py and investor.py and model.py have been edited" in ran.stderr
    swept = copy.python("-c", f"from ultimatum_abm import sweep; sweep({PAYING}, replicates=1)")
    assert "A sweep's tables leave out offer" in swept.stderr
    history = pd.read_csv(tmp_path / "history.csv")
    assert (history.offer.tolist(), history.cost.tolist()) == ([0.5] * 3, [0, 0, 0.9])


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        (
            "agents.py",
            "def advance(",
            "def step(p): p.strategy = 'LL'\n    def advance(",
            '"LL": 1',
        ),
        ("model.py", "self._end_generation(earned)", "pass", "and `step` with `self._end"),
        ("model.py", "self._open(player_class)", "pass", "`__init__` must end with"),
        ("model.py", '"cost": "cost",', "", "must keep its reporter cost"),
    ],
)
@pytest.mark.slow
def test_an_edit_acts_or_is_explained(copy, file, old, new, words):
    copy.edit(file, old, new)
    ran = copy.command("run", *FLAGS, "--json")
    assert words in ran.stdout + ran.stderr


def test_a_step_given_to_the_built_in_player_acts(monkeypatch):
    model = UltimatumModel(**PAYING)
    monkeypatch.setattr(Player, "step", lambda self: setattr(self, "strategy", "LL"))
    model.step()
    assert model.LL == 1


def test_an_edit_that_python_has_not_loaded_is_noted(tmp_path, monkeypatch):
    edits.current_edits()
    copy = Copy(tmp_path)
    copy.edit("investor.py", *DOUBLE)
    monkeypatch.setattr(edits, "FOLDER", tmp_path / "ultimatum_abm")
    with pytest.warns(Note) as notes:
        runs = sweep(PAYING, replicates=2, workers=2, progress=False).runs
    assert ["Restart Python" in str(note.message) for note in notes] == [True, False]
    assert "this process makes all the runs" in str(notes[1].message)
    assert runs.cost.tolist() == [1.8, 1.8]


@pytest.fixture
def paying_double(monkeypatch):
    stock = Investor.payment
    monkeypatch.setattr(Investor, "payment", wraps(stock)(lambda *given: 2 * stock(*given)))


def whole_run():
    run = WholeRun(**PAYING)
    run.run_model()
    return run.cost


@pytest.mark.parametrize(
    "cost_from",
    [
        whole_run,
        lambda: sweep(PAYING | {"network": ["lattice", "ring"]}, progress=False).runs.cost.max(),
        lambda: evaluate(PAYING, progress=False).cost[0],
    ],
)
def test_a_replaced_method_acts_and_is_told_once(paying_double, cost_from):
    with pytest.warns(Note, match="Investor.payment has been replaced, so the model runs") as notes:
        assert (cost_from(), len(notes)) == (3.6, 1)


def test_the_optimiser_and_the_dashboard_follow(paying_double):
    with pytest.warns(Note, match="has been replaced") as notes:
        optimise(0.5, **PAYING, theta=0.1, target="HH", replicates=10, progress=False)
    assert len(notes) == 1
    recording = Recording(Parameters.read(PAYING), 1, "compiled")
    recording.step()
    assert (recording.model.cost, "has been replaced" in recording.why_agents) == (1.8, True)
    facts = player_facts(recording.frames[-1], 0)
    assert (facts["payment"], facts["decider"]) == (0.2, "your edited rules decide")


def test_a_replacement_stays_in_its_process(paying_double):
    with pytest.warns(Note) as notes:
        assert sweep(PAYING, replicates=2, workers=2, progress=False).runs.cost[1] == 3.6
    assert "this process makes all the runs" in str(notes[-1].message)
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match="a cluster"):
        sweep(PAYING, scheduler="tcp://127.0.0.1:1")


def test_settings_that_only_the_built_in_rules_ignore_are_not_merged(monkeypatch):
    monkeypatch.setattr(Investor, "payment", lambda self, seen: self.theta)
    with pytest.warns(Note):
        runs = sweep(PAYING | {"scheme": "none", "theta": [1, 2]}, replicates=1).runs
    assert runs.cost.tolist() == [18, 36]


@pytest.mark.parametrize(
    ("holder", "name", "value"),
    [
        (Player, "mutates", lambda self: True),
        (Player, "step", lambda self: None),
        (Investor, "theta", 0.3),
        (Investor.pay, "__code__", (lambda self, player, amount: None).__code__),
        (UltimatumModel, "step", lambda self: None),
        (agents, "fermi", lambda lead, noise: 0),
    ],
)
def test_the_compiled_engine_refuses_also_in_mid_run(holder, name, value, monkeypatch):
    model = CompiledModel(size=3)
    with monkeypatch.context() as patch:
        patch.setattr(holder, name, value)
        for act in (CompiledModel, model.step, lambda: WholeRun(engine="compiled")):
            with pytest.raises(InputError, match=r"has been replaced\. To run the model as it"):
                act()
    assert CompiledModel(size=3).running


def test_a_setting_replaced_on_the_built_in_investor_acts(monkeypatch):
    monkeypatch.setattr(Investor, "threshold", 0.5)
    assert UltimatumModel(size=3).threshold == 0.5


def test_an_added_attribute_is_no_edit(monkeypatch):
    monkeypatch.setattr(Player, "colour", "red", raising=False)
    assert not edits.current_edits()
