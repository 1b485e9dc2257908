import numpy as np
import pytest

from ultimatum_abm import InputError, UltimatumModel
from ultimatum_abm.parameters import HELP, NAMES, Parameters


def read(**given):
    return Parameters.read(given)


@pytest.mark.parametrize("typed", ["hh+lh", "HH LH", "HH,LH", " lh, hh ", "HH & LH", ("LH", "HH")])
def test_targets_as_people_type_them(typed):
    assert read(target=typed).target == "HH+LH"


@pytest.mark.parametrize("typed", ["25%", "25 %", "0,25", ".25", "2.5E-1", np.float32(0.25)])
def test_numbers_as_people_type_them(typed):
    assert read(threshold=typed).threshold == 0.25


def test_other_spellings():
    assert read(scheme=" Neighborhood").scheme == "neighbourhood"
    assert read(budget="1,234.5", generations="10 000") == read(budget=1234.5, generations=10_000)
    assert read(theta=0.1 + 0.2, size=50.0, budget="None") == read(theta=0.3, size=50)


def test_the_default_mutation_rate_follows_the_update_rule():
    assert read().mutation_rate == 0.01
    assert read(update="Deterministic").mutation_rate == 0
    assert read(update="deterministic", mutation_rate=0.2).mutation_rate == 0.2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"theta": float("nan")}, "theta must be a number from 0 to 1,000,000, not nan"),
        ({"noise": "inf"}, "noise must be a number"),
        ({"budget": "1e999"}, "budget must be none, or a number"),
        ({"theta": -1}, "not -1"),
        ({"theta": 1e-12}, "too small"),
        ({"theta": True}, "not True"),
        ({"size": 10**9}, "size must be a whole number from 3 to 4,000"),
        ({"size": 10**400}, "size must be"),
        ({"size": 10.5}, "whole number"),
        ({"generations": "1,000"}, "could mean 1000 or 1"),
        ({"low": 0.5}, "below high"),
        ({"thetta": 1}, "Did you mean theta"),
        ({"mu": 1}, "Did you mean mutation_rate"),
        ({"scheme": "populaton"}, "Did you mean population"),
        ({"target": "XX"}, "one or more of HH, HL, LH, LL.*not 'XX'"),
        ({"start": "randon"}, "Did you mean random"),
        ({"start": "HH=0.5 LL=0.6"}, "add up to 1"),
        ({"start": "HH=-1 LL=2"}, "share of HH"),
        ({"start": "invader at 100,0"}, "does not fit"),
        ({"start": [[0, 1], [2]]}, "square array"),
        ({"start": np.full((3, 3), 4)}, "0 to 3, not 4"),
        ({"start": np.zeros((3, 3)), "size": 4}, "3 × 3, but size is 4"),
    ],
)
def test_mistakes_are_named(given, message):
    with pytest.raises(InputError, match=message):
        read(**given)


def test_the_agent_engine_states_its_own_limit():
    with pytest.raises(InputError, match="limit of 1,000"):
        UltimatumModel(size=1001)


@pytest.mark.parametrize(
    "given",
    [{}, {"update": "deterministic", "mutation_rate": 0.01}, {"start": np.eye(4), "budget": 3}],
)
def test_departures_make_the_same_parameters(given):
    assert read(**read(**given).departures()) == read(**given)


def test_every_parameter_has_help():
    assert all(HELP[name].endswith(".") for name in NAMES)


@pytest.mark.parametrize(
    ("given", "by_game_or_network"),
    [
        ({}, "temptation sucker nodes degree rewiring"),
        ({"game": "trust", "network": "small_world"}, "high low temptation sucker"),
        ({"game": "dilemma", "network": "complete", "nodes": 9}, "size high low degree rewiring"),
    ],
)
def test_what_has_no_effect_and_why(given, by_game_or_network):
    parameters = read(**given, update="deterministic", schedule="asynchronous")
    assert list(parameters.unused("game", "network", "nodes")) == by_game_or_network.split()
    assert parameters.unused("update", "schedule") == {
        "noise": "update",
        "mutation_timing": "schedule",
    }
    assert list(parameters.unused("scheme")) == ["target", "threshold", "theta", "budget"]
