from collections import Counter
from urllib.parse import parse_qs

import numpy as np
import pytest

from ultimatum_abm import CompiledModel
from ultimatum_abm.classroom import evolution
from ultimatum_abm.classroom.bargaining import distribution, earnings
from ultimatum_abm.dashboard.state.links import read_query

HH, HL, LH, LL = (50, 50), (50, 10), (10, 50), (10, 10)


@pytest.fixture(autouse=True)
def a_short_run(monkeypatch):
    monkeypatch.setattr(evolution, "GENERATIONS", 15)


def test_earnings_are_the_means_of_the_papers_matrix():
    assert earnings((HH, HL, LL)) == {HH: (50 + 25) / 2, HL: (50 + 30) / 2, LL: (25 + 70) / 2}


def test_a_student_meets_a_twin_but_not_themselves():
    assert earnings((LL, LL, LH)) == {LL: (50 + 5) / 2, LH: 45}
    assert earnings((LL,)) == {}


def test_an_offer_equal_to_the_demand_is_accepted():
    assert earnings(((29, 57), (57, 29))) == {(29, 57): (71 + 57) / 2, (57, 29): (43 + 29) / 2}


def test_the_distribution():
    found = distribution(((9, 0), (10, 10), (100, 40)))
    assert found["offers"] == [1, 1, 0, 0, 0, 0, 0, 0, 0, 1]
    assert found["demands"] == [1, 1, 0, 0, 1, 0, 0, 0, 0, 0]
    # 9 is refused twice and 10 once; 10 earns 90 from two of three, and 40 earns 60 from all.
    assert "refused 50% of offers. An offer of 10 earns" in found["summary"]


def test_a_class_of_the_four_strategies_evolves_as_the_compiled_model_does():
    run = evolution.evolve((HH, HL, LH, LL), seed=3)
    frames = np.array([(HH, HL, LH, LL).index(pair) for pair in run.pairs])[run.frames]
    model = CompiledModel(size=evolution.SIZE, start=frames[0], mutation_rate=0, rng=3)
    for frame in frames[1:]:
        model.step()
        assert np.array_equal(model.lattice, frame)
    assert not np.array_equal(frames[0], frames[-1])


def test_each_student_starts_with_an_equal_part():
    run = evolution.evolve(((33, 7), (33, 7), (41, 40)), seed=1)
    cells = Counter(run.pairs[held] for held in run.frames[0].flat)
    assert cells in ({(33, 7): 1067, (41, 40): 533}, {(33, 7): 1066, (41, 40): 534})
    assert "533 or 534 random cells" in evolution.method(3, 1)


def test_the_link_rounds_each_number_to_high_or_low():
    query = evolution.as_four_strategies(((30, 29), (29, 30), (100, 100)))
    assert parse_qs(query)["start"] == ["HH=0.333 HL=0.334 LH=0.333"]
    assert read_query(query).settings
