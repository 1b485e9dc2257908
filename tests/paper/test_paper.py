import pandas as pd
import pytest

from ultimatum_abm import sweep
from ultimatum_abm.paper import comparison, experiment
from ultimatum_abm.paper.published import SCENARIO, table_scenarios

# Published costs, naming the rows that an independent implementation matches within 5%.
EITHER_TIMING = {530, 999, 750, 1747, 487_514, 1395, 1251, 2228, 2146, 2513}
KNOWN_TO_MATCH = {"synchronous": EITHER_TIMING, "immediate": EITHER_TIMING | {3794, 4352, 5957}}


@pytest.mark.parametrize("timing", KNOWN_TO_MATCH)
def test_live_runs_match_the_published_costs(timing):
    rows = table_scenarios()
    rows = rows[rows.cost.isin(KNOWN_TO_MATCH[timing])]
    ours = sweep(rows[SCENARIO].assign(mutation_timing=timing), workers=1).summary
    assert len(ours) == len(KNOWN_TO_MATCH[timing])
    assert ours.cost.tolist() == pytest.approx(rows.cost.tolist(), rel=0.05)


def test_verdicts_follow_the_data():
    def verdicts(cost_of_hh, fairness, ll):
        rows = [
            (scheme, target, threshold, cost)
            for scheme in ("population", "neighbourhood")
            for target, threshold, cost in (("HH", 0.25, cost_of_hh), ("HH+LH", 0.5, 2))
        ]
        grid = pd.DataFrame(rows, columns=["scheme", "target", "threshold", "cost"]).assign(
            update="fermi", mutation_rate=0.2, theta=1, fairness=fairness, fairness_se=0, cost_se=0
        )
        runs = pd.DataFrame([{"mutation_rate": 0.01, "HH": 1 - ll, "HL": 0, "LH": 0, "LL": ll}])
        return [found.verdict for found in comparison.verdicts(grid, runs)]

    assert verdicts(cost_of_hh=1, fairness=0.8, ll=0.9) == ["holds"] * 4
    assert verdicts(cost_of_hh=3, fairness=0.95, ll=0.2) == ["does not hold"] * 4


def test_quick_compares_both_timings_and_keeps_out_of_others_folders(ultimatum, tmp_path):
    status, out, _ = ultimatum("reproduce", "--quick", "--replicates", 2, "--out", tmp_path / "new")
    assert (status, out.count("of 16 published costs")) == (0, 2)
    assert len(pd.read_csv(tmp_path / "new/tables/published_immediate.csv")) == 16
    table = (tmp_path / "new/tables/published_immediate.md").read_text("utf-8")
    assert "Means of 2 replicates (seed 0). ± is one standard error." in table
    assert ultimatum("reproduce", "--quick", "--out", tmp_path)[0] == 2


@pytest.mark.slow
def test_the_full_report_has_every_table_and_figure(ultimatum, tmp_path, monkeypatch):
    assert experiment.Experiment(tmp_path).plan("grid").runs == 20 * (10 + 4) * 3 * 4 * 30
    monkeypatch.setattr(experiment, "THETAS", [0.1, 1])
    assert ultimatum("reproduce", "--replicates", 2, "--workers", 1, "--out", tmp_path)[0] == 0
    numbers = [*range(1, 10), *(f"S{n}" for n in range(1, 9))]
    assert {p.stem for p in tmp_path.glob("figures/*.png")} == {f"figure_{n}" for n in numbers}
    assert len(figures := list(tmp_path.glob("figures/named/*_ultimatum_lattice_*.svg"))) == 17
    assert all("lattice of 100 × 100" in path.read_text("utf-8") for path in figures)
    assert [len(pd.read_csv(tmp_path / f"tables/table_{n}.csv")) for n in (1, 2, 3, 4)] == [
        9,
        9,
        3,
        3,
    ]
    assert ultimatum("reproduce", "--mutation-timing", "immediate", "--out", tmp_path)[0] == 2
