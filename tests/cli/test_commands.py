import json
import shlex
import socket
import subprocess
import sys

import pandas as pd
import pytest

from ultimatum_abm.cli import COMMANDS, make_parser
from ultimatum_abm.parameters import NAMES

SMALL = ["run", "--size", 10, "--generations", 20]


def test_json_and_history_agree_on_both_engines(ultimatum, tmp_path):
    results = []
    for engine in ("agents", "compiled"):
        flags = "--scheme", "neighborhood", "--target", "hh", "lh", "--engine", engine
        status, out, err = ultimatum(
            *SMALL, *flags, "--seed", 4, "--json", "--out", tmp_path / engine
        )
        assert (status, err) == (0, "20 of 20 generations\n")
        results.append(json.loads(out) | {"engine": None})
    assert results[0] == results[1]
    assert results[0].keys() >= {*NAMES, "seed", "fairness", "cost"}
    assert (tmp_path / "agents").read_bytes() == (tmp_path / "compiled").read_bytes()
    assert pd.read_csv(tmp_path / "agents").cost.iloc[-1] == results[0]["cost"] > 0


def test_the_summary_gives_the_command_that_replays_it(ultimatum):
    _, summary, _ = ultimatum(*SMALL, "--start", "HH=30% LL=70%", "--scheme", "population")
    replay = shlex.split(summary.split("Replay")[1])[1:]
    assert ultimatum(*replay)[1] == summary


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run --theta nan", "theta must be a number"),
        ("run --theta -1e-3", "not '-1e-3'"),
        ("run --thetta 1", "Did you mean --theta?"),
        ("run --enemies 2", "A parameter of your own class needs --investor"),
        ("run --seed abc", "seed must be a whole number"),
        ("run --engine agent", "Did you mean agents?"),
        ("run --size 2000 --engine agents", "limit of 1,000"),
        ("run --out no/such/folder.csv", "there is no folder"),
        ("run --out history.xlsx", "writes CSV"),
        ("rnu", "Did you mean run?"),
    ],
)
def test_a_mistake_gets_one_line_and_status_2(ultimatum, words, message):
    status, out, err = ultimatum(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize("words", [["--help"], ["run", "--help"]])
def test_help_imports_nothing_heavy(words):
    command = [sys.executable, "-X", "importtime", "-m", "ultimatum_abm", *words]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "usage: ultimatum" in done.stdout
    assert not imported & {"mesa", "numba", "pandas", "solara", "altair"}


@pytest.mark.parametrize("command", [module.__name__.rpartition(".")[2] for module in COMMANDS])
def test_help_has_examples_that_the_command_accepts(command, capsys):
    with pytest.raises(SystemExit):
        make_parser().parse_args([command, "--help"])
    examples = capsys.readouterr().out.partition("examples:\n")[2].splitlines()
    assert examples
    for example in map(shlex.split, examples):
        assert example[:2] == ["ultimatum", command]
        assert make_parser().parse_args(example[1:]).execute


def test_a_taken_port(ultimatum):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, err = ultimatum("app", "--port", port)
    assert status == 2
    assert f"Port {port} is taken" in err
