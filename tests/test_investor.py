import numpy as np
import pytest
from paper_lattices import lattice, paid_cells

START = lattice("""
    HH HH LL LL HH
    HL LL LL LL LL
    LL LL LH LH LL
    LL LL LH LL LL
    HL HL LL LL LL
""")
HH = {(0, 0), (1, 0), (4, 0)}
HL = {(0, 1), (0, 4), (1, 4)}
LH = {(2, 2), (3, 2), (2, 3)}


@pytest.mark.parametrize(
    ("target", "share", "members"),
    [("HH", 0.12, HH), ("HH+HL", 0.24, HH | HL), ("HH+LH", 0.24, HH | LH)],
)
def test_population_scheme_pays_up_to_the_threshold_exactly(engine, target, share, members):
    rules = {"start": START, "scheme": "population", "target": target}
    assert paid_cells(engine(**rules, threshold=share)) == members
    assert paid_cells(engine(**rules, threshold=share - 1e-9)) == set()


# Allies under HH+HL: (0,0) has four, two of them across the edges; (1,0), (0,4) and (1,4) two.
@pytest.mark.parametrize(
    ("target", "threshold", "paid"),
    [
        ("HH", 0.24, set()),
        ("HH", 0.25, {(1, 0), (4, 0)}),
        ("HH", 0.5, HH),
        ("HH+HL", 0.25, {(4, 0), (0, 1)}),
        ("HH+HL", 0.75, (HH | HL) - {(0, 0)}),
        ("HH+HL", 1, HH | HL),
        ("HH+LH", 0.25, {(1, 0), (4, 0), (3, 2), (2, 3)}),
        ("HH+LH", 0.5, HH | LH),
    ],
)
def test_neighbourhood_scheme(engine, target, threshold, paid):
    model = engine(start=START, scheme="neighbourhood", target=target, threshold=threshold)
    assert paid_cells(model) == paid
    assert (model.paid, model.cost) == (len(paid), len(paid) / 10)


def test_1425_of_2500_meets_a_threshold_of_057(engine):
    model = engine(size=50, start="HH=0.57 LL=0.43", scheme="population", threshold=0.57)
    assert len(paid_cells(model)) == 1425


def test_a_payment_adds_theta_once(engine):
    model = engine(start=START, scheme="population", theta=2)
    model.step()
    assert model.last_round().scores[0, 4] == pytest.approx(0.5 + 3 * 0.25 + 2)


@pytest.mark.parametrize(("budget", "paid"), [(0.3, HH), (0.299999999, set()), (0, set())])
def test_a_bill_is_paid_in_full_or_not_at_all(engine, budget, paid):
    assert paid_cells(engine(start=START, scheme="population", budget=budget)) == paid


def test_a_smaller_bill_is_paid_after_one_that_did_not_fit(engine):
    model = engine(start=START, scheme="population", budget=0.2)
    assert paid_cells(model) == set()
    model.lattice = np.where(np.arange(25).reshape(5, 5) == 7, "HH", "LL")
    assert paid_cells(model) == {(2, 1)}


def test_cost_does_not_drift(engine):
    model = engine(size=3, start="HH", mutation_rate=0, scheme="population", threshold=1)
    model.run_model()
    assert model.history().cost.tolist() == [9 * generation / 10 for generation in range(501)]
