import gc
import weakref

import mesa
import numpy as np
import pytest

from ultimatum_abm import InputError, UltimatumModel, WholeRun, sweep
from ultimatum_abm.text.errors import Note

SMALL = {"size": 12, "generations": 30}
ENDS_EARLY = {"size": 5, "start": "invader", "update": "deterministic", "scheme": "population"} | {
    "threshold": 1,
    "theta": 5,
}


def finished(engine, **rules):
    model = engine(**rules)
    model.run_model()
    return model


def test_history_has_the_start_and_a_row_a_generation(engine):
    model = finished(engine, **SMALL, scheme="neighbourhood", rng=1)
    history = model.history()
    assert list(history) == ["generation", "HH", "HL", "LH", "LL", "fairness", "paid", "cost"]
    assert history.generation.tolist() == list(range(31))
    assert (model.steps, model.running, history.cost[0]) == (30, False, 0)
    np.testing.assert_allclose(history.fairness, history.HH + history.HL)
    np.testing.assert_allclose(history.cost, history.paid.cumsum() / 10)
    assert history.equals(model.datacollector.get_model_vars_dataframe())


@pytest.mark.parametrize(("window", "first_row"), [(1, 30), (25, 6), (100, 1)])
def test_the_result_is_the_mean_over_the_window(engine, window, first_row):
    model = finished(engine, **SMALL, window=window, rng=1)
    assert model.result()["fairness"] == pytest.approx(model.history().fairness[first_row:].mean())


def test_a_deterministic_run_ends_when_all_are_fair(engine):
    # The paid invader spreads as a diamond: 1, 5, 13, 21, then all 25.
    model = finished(engine, **ENDS_EARLY)
    model.step()
    assert model.history().paid.tolist() == [0, 1, 5, 13, 21]
    assert (model.result()["fairness"], model.result()["cost"]) == (1, 200)
    assert finished(engine, **ENDS_EARLY | {"start": "HL"}).generation == 0


def test_seeds(engine):
    one, again, other = (finished(engine, **SMALL, rng=seed).history() for seed in (1, 1, 2))
    assert one.equals(again)
    assert not one.equals(other)
    drawn = finished(engine, **SMALL)
    assert drawn.history().equals(finished(engine, **SMALL, seed=drawn.seed).history())
    assert len({engine(size=3, rng=np.random.default_rng(5)).seed for _ in range(2)}) == 1


def test_paying_nothing_equals_no_investor(engine):
    paying = finished(engine, **SMALL, scheme="neighbourhood", theta=0, rng=1).history()
    alone = finished(engine, **SMALL, rng=1).history()
    assert paying.drop(columns="paid").equals(alone.drop(columns="paid"))


def test_parameters_act_in_mid_run(engine):
    model = finished(engine, size=3, generations=1, start="HH", mutation_rate=0, threshold=1)
    model.change(scheme="population", generations=3)
    model.step()
    model.investor.theta = 1
    model.run_model()
    assert model.history().cost.tolist() == [0, 0, 0.9, 9.9]
    with pytest.raises(InputError, match="size cannot change"):
        model.size = 4
    with pytest.raises(InputError, match="theta must be"):
        model.theta = -1


def test_a_subclass_may_bring_its_own_datacollector(engine):
    class Watched(engine):
        def __init__(self, **rules):
            super().__init__(**rules)
            self.datacollector = mesa.DataCollector({"corner": lambda model: model.lattice[0, 0]})

    model = finished(Watched, **SMALL)
    assert (len(model.datacollector.model_vars["corner"]), len(model.history())) == (30, 31)


@pytest.mark.parametrize("rules", [SMALL, ENDS_EARLY])
def test_batch_run_reports_the_last_generation_of_each_seed(engine, rules):
    rows = mesa.batch_run(engine, rules | {"seed": [1, 2]}, display_progress=False)
    assert [row["seed"] for row in rows] == [1, 2]
    for row in rows:
        last = finished(engine, **rules, rng=row["seed"]).history().iloc[-1]
        assert {name: row[name] for name in last.index} == last.to_dict()
        assert row["Step"] == last.generation


def test_batch_run_reports_every_generation_up_to_max_steps(engine):
    rows = mesa.batch_run(engine, SMALL, data_collection_period=1, max_steps=7)
    assert [row["generation"] for row in rows] == list(range(8))


def test_whole_runs_in_mesas_own_processes():
    rules = SMALL | {"generations": 1200, "scheme": "neighbourhood"}
    rows = mesa.batch_run(WholeRun, rules | {"seed": [1, 2]}, number_processes=2)
    for row in rows:
        result = finished(WholeRun, **rules, seed=row["seed"])
        assert (row["fairness"], row["cost"]) == (result.fairness, result.cost)


def test_mesas_way_to_ask_for_replicates(engine):
    old = mesa.__version__.startswith("3.3.")
    rows = mesa.batch_run(engine, SMALL, **{"iterations": 3} if old else {"rng": [1, 2, 3]})
    assert len({(row["HH"], row["HL"], row["LH"], row["LL"]) for row in rows}) > 1
    if not old:
        assert rows[0]["HH"] == finished(engine, **SMALL, rng=1).HH


def test_a_model_that_nobody_holds_is_freed(engine):
    model = engine(size=5, generations=3, rng=0)
    model.run_model()
    reference = weakref.ref(model)
    del model
    gc.collect()
    assert reference() is None


def test_an_agent_added_later_gets_the_next_id():
    model = UltimatumModel(size=3, rng=0)
    assert [player.unique_id for player in model.players] == list(range(1, 10))
    assert mesa.Agent(model).unique_id == 10


def test_a_reporter_added_to_the_built_in_collector_is_collected():
    model = UltimatumModel(size=3, start="HH", mutation_rate=0, rng=0)
    model.datacollector.agent_reporters["offer"] = lambda player: player.p
    model.step()
    assert model.datacollector.get_agent_vars_dataframe()["offer"].tolist() == [model.high] * 9


@pytest.mark.parametrize(
    "act",
    [
        lambda: UltimatumModel(size=3, temptation=2),
        lambda: setattr(UltimatumModel(size=3), "sucker", 1),
        lambda: mesa.batch_run(WholeRun, SMALL | {"degree": 6}, display_progress=False),
        lambda: sweep(SMALL | {"rewiring": 1}, replicates=1, progress=False),
    ],
)
def test_a_note_points_at_the_users_own_line(act):
    with pytest.warns(Note, match="no effect") as notes:
        act()
    assert {note.filename for note in notes} == {__file__}


@pytest.mark.parametrize("holder", [lambda model: model, lambda model: model.investor])
def test_a_misspelt_attribute_is_noted_once(engine, holder):
    model = engine(size=3)
    holder(model).thetta, holder(model).label = 0.5, "mine"
    with pytest.warns(Note, match=r"thetta is not a parameter.* mean model\.theta\?") as notes:
        model.step()
        model.step()
    assert len(notes) == 1
