import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ultimatum_abm.game import fermi, payoff, payoff_matrix


@given(st.lists(st.integers(0, 10**6), min_size=2, max_size=2, unique=True))
def test_matrix_equals_the_papers_formula(millionths):
    lo, hi = sorted(n / 10**6 for n in millionths)
    published = [
        [1, 1, 1 - hi, 1 - hi],
        [1, 1, 1 - hi + lo, 1 - hi + lo],
        [hi, 1 + hi - lo, 0, 1 - lo],
        [hi, 1 + hi - lo, lo, 1],
    ]
    np.testing.assert_allclose(payoff_matrix(hi, lo), np.divide(published, 2), rtol=0, atol=1e-12)


def test_matrix_at_the_defaults():
    assert payoff_matrix().tolist() == [
        [0.5, 0.5, 0.25, 0.25],
        [0.5, 0.5, 0.3, 0.3],
        [0.25, 0.7, 0, 0.45],
        [0.25, 0.7, 0.05, 0.5],
    ]


def test_an_offer_equal_to_the_demand_is_accepted():
    assert payoff(0.3, 1, 0, 0.3) == 0.35


def test_fermi_matches_its_closed_form():
    assert fermi(0.1, 0.1) == pytest.approx(1 / (1 + math.exp(-1)))
    assert fermi(-0.3, 0.1) == pytest.approx(1 / (1 + math.exp(3)))


@pytest.mark.parametrize("noise", [0, 5e-324, 1e-6])
def test_fermi_in_the_limit(noise):
    assert [fermi(lead, noise) for lead in (-1e6, -0.05, 0.05, 1e6)] == [0, 0, 1, 1]
    assert 0.1 + 0.2 != 0.3
    assert fermi(0.1 + 0.2 - 0.3, noise) == 0.5
