import numpy as np
import pytest

from ultimatum_abm.plans.plan import read_plan
from ultimatum_abm.plans.ranges import values_of
from ultimatum_abm.text.errors import InputError, Note

TENTHS = [n / 10 for n in range(1, 11)]


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (np.arange(0.1, 1.05, 0.1), TENTHS),
        (np.arange(0.1, 1.05, 0.1, dtype=np.float32), TENTHS),
        (np.linspace(0.1, 1, 10, dtype=np.float32), TENTHS),
        (np.arange(1, -0.005, -0.01), [n / 100 for n in range(100, -1, -1)]),
        (np.arange(-0.3, 0.15, 0.1), [-0.3, -0.2, -0.1, 0, 0.1]),
        ("5.551115123125783e-17", [0]),
        ([1e-15, 0.123456789012], [1e-15, 0.123456789012]),
        ({"from": 0.1, "to": 0.7 - 0.4, "step": 0.1}, [0.1, 0.2, 0.3]),
        ({"from": 0.1 + 0.2 - 0.3, "to": 1 - 0.9999, "step": 0.0001}, [0, 0.0001]),
        ({"from": -1, "to": 1, "step": 2 / 3}, [-1, -0.333333333333333, 0.333333333333333, 1]),
        ("0 to 1 by 0.4", [0, 0.4, 0.8]),
        (["1 to 3 by 1", 10], [1, 2, 3, 10]),
        ("1 to 3 by 1; 10", [1, 2, 3, 10]),
        ("[0.1, 0.5]", [0.1, 0.5]),
        ("c(1,5)", [1, 5]),
        ("100, 200, 300", [100, 200, 300]),
        ("none; 100", ["none", 100]),
        ("10 000", [10_000]),
        ("1 500", [1500]),
        ("100\xa0200\xa0300", [100_200_300]),
        ("1,000,000", [1_000_000]),
    ],
)
def test_numbers_are_those_that_were_meant(given, meant):
    assert values_of("budget", given) == meant


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("100 200 300", "one number or 3. Write 100200300, or .* 100; 200; 300"),
        ("50 100", "one number or 2"),
        ("100,200,300", "one number or 3"),
        ("500,1000", "one number or 2"),
        ("1, 000, 000", "one number or several"),
        ("[100 100 500]", '"100 to 500 by 100", and a list "100; 100; 500"'),
        ("0:0.1:1", '"0 to 1 by 0.1"'),
        ("seq(0, 1, by=0.1)", '"0 to 1 by 0.1"'),
        ("0.1-0.5", '"0.1 to 0.5 by STEP"'),
        ("0.1 0.2", 'A list is written "0.1; 0.2"'),
    ],
)
def test_what_could_be_misread_gets_our_spelling(text, message):
    with pytest.raises(InputError, match=f"budget: .*{message}"):
        read_plan({"budget": text})


def test_netlogos_range_in_toml(tmp_path):
    (tmp_path / "plan.toml").write_text("size = 5\nbudget = [100 100 500]\n")
    with pytest.raises(InputError, match=r'line 2.*"100 to 500 by 100"'):
        read_plan(tmp_path / "plan.toml")


@pytest.mark.parametrize(
    ("name", "given", "meant"),
    [
        ("update", "fermi, proportional", ["fermi", "proportional"]),
        ("network", "ring; a, b.txt", ["ring", "a, b.txt"]),
        ("target", "C; D; C+D", ["C", "D", "C+D"]),
        ("target", "HH, HH+HL", ["HH", "HH+HL"]),
        ("target", "HH, HL", ["HH, HL"]),
        ("game", "A: 1 2; B: 3 4", ["A: 1 2; B: 3 4"]),
        ("start", "LL; invader at 3,5", ["LL", "invader at 3,5"]),
        ("start", "HH=0.5; LL=0.5", ["HH=0.5; LL=0.5"]),
        ("start", ["HH", "LL"], ["HH", "LL"]),
        ("start", [0, 1, 1], [[0, 1, 1]]),
    ],
)
def test_lists_of_words(name, given, meant):
    assert values_of(name, given) == meant


def test_a_released_spelling_of_one_target_stays_one():
    with pytest.warns(Note, match=r"the one target HH\+LH"):
        assert values_of("target", "HH; LH") == ["HH; LH"]
