import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from ultimatum_abm.experiments.analysis import cheapest, on_front
from ultimatum_abm.parameters import DEFAULTS


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1, max_size=12))
def test_the_front_is_what_nothing_dominates(points):
    def dominated(cost, fairness):
        return any(c <= cost and f >= fairness and (c, f) != (cost, fairness) for c, f in points)

    frame = pd.DataFrame(points, columns=["cost", "fairness"])
    assert on_front(frame).tolist() == [not dominated(*point) for point in points]


def test_cheapest_within_each_condition():
    rows = [(0.01, 0.1, 0.8, 5), (0.01, 0.2, 0.9, 9), (0.01, 0.3, 0.95, 20), (0.2, 0.1, 0.76, 1)]
    summary = pd.DataFrame(rows, columns=["mutation_rate", "theta", "fairness", "cost"])
    rest = {n: v for n, v in DEFAULTS.as_dict().items() if n not in summary}
    summary = summary.assign(**rest | {"scheme": "population"}, fairness_se=0, cost_se=0)
    assert cheapest(summary).theta.fillna(-1).tolist() == [0.1, 0.2, -1, 0.1, -1, -1]
