"""What Mesa users do by habit acts as they expect, or is refused with what to do instead."""

import copy
import pickle
import subprocess
import sys

import mesa
import numpy as np
import pytest

from ultimatum_abm import CompiledModel, InputError, Investor, Player, UltimatumModel, WholeRun
from ultimatum_abm.mesa_compat.versions import HAS_CLOCK
from ultimatum_abm.text.errors import Note

RULES = {"size": 20, "generations": 30, "scheme": "neighbourhood", "theta": 0.2}
SMALL = RULES | {"size": 8}
needs_clock = pytest.mark.skipif(not HAS_CLOCK, reason="needs Mesa 3.5")


def finished(model):
    model.run_model()
    return model


def after(generations, model):
    for _ in range(generations):
        model.step()
    return model


def batch(model_class, rules, **options):
    return mesa.batch_run(model_class, rules, display_progress=False, **options)


@pytest.mark.parametrize("when", ["before", "after"])
def test_collecting_in_step_adds_no_rows(engine, when):
    class Collecting(engine):
        def step(self):
            if when == "before":
                self.datacollector.collect(self)
            super().step()
            if when == "after":
                self.datacollector.collect(self)

    model = finished(Collecting(**RULES, seed=1))
    assert (len(model.history()), model.result()["fairness"]) == (31, 0.8892)
    rows = batch(Collecting, SMALL, data_collection_period=1)
    assert [(row["Step"], row["generation"]) for row in rows] == [(n, n) for n in range(31)]


@pytest.mark.parametrize("collects", ["never", "at the start", "in step"])
def test_an_own_collector_under_batch_run(engine, collects):
    class Watched(engine):
        def __init__(self, **rules):
            super().__init__(**rules)
            self.datacollector = mesa.DataCollector({"when": "generation", "fair": "fairness"})
            if collects == "at the start":
                self.datacollector.collect(self)

        def step(self):
            super().step()
            if collects == "in step":
                self.datacollector.collect(self)

    (row,) = batch(Watched, SMALL | {"seed": 1})
    assert (row["when"], row["fair"]) == (30, finished(engine(**SMALL, seed=1)).fairness)
    first = collects != "at the start"
    assert finished(Watched(**SMALL)).datacollector.model_vars["when"] == list(range(first, 31))


RESEEDINGS = {
    "reset_rng": lambda model: model.reset_rng(5),
    "reset_randomizer": lambda model: model.reset_randomizer(5),
    "seed": lambda model: setattr(model, "seed", 5),
}


@pytest.mark.parametrize("reseed", RESEEDINGS.values(), ids=RESEEDINGS)
def test_reseeding_forks_a_run(engine, reseed):
    model = after(10, engine(**SMALL, seed=1))
    past = model.history()
    twin = after(10, UltimatumModel(**SMALL, seed=5))  # seed 5's future, from seed 1's present
    twin.lattice = model.lattice
    reseed(model)
    assert (model.seed, model.random.random()) == (5, twin.random.random())
    assert (finished(model).lattice == finished(twin).lattice).all()
    assert model.history()[:11].equals(past)
    assert (model.lattice != finished(engine(**SMALL, seed=1)).lattice).any()


@pytest.mark.parametrize("reseed", RESEEDINGS.values(), ids=RESEEDINGS)
def test_reseeding_a_whole_run(reseed):
    whole, model = WholeRun(**SMALL, seed=1), CompiledModel(**SMALL, seed=1)
    for run in (whole, model):
        reseed(run)
        run.run_model()
    assert (whole.seed, whole.cost) == (5, model.cost)


def test_a_whole_run_takes_a_change_and_copies():
    whole = copy.deepcopy(WholeRun(**SMALL, seed=1))
    whole.theta = 0.7
    cost = finished(CompiledModel(**SMALL | {"theta": 0.7}, seed=1)).cost
    assert finished(whole).datacollector.model_vars["cost"] == [cost]


class Late(Investor):
    since: int = 3

    def payment(self, seen):
        return 0.2 * (seen.strategy == "HH" and seen.generation >= self.since)


@pytest.mark.parametrize("twin_of", [copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))])
@pytest.mark.parametrize("more", [{"size": 60}, {"network": "scale_free", "investor_class": Late}])
def test_a_copy_goes_on_exactly_and_alone(engine, twin_of, more):
    model = after(3, engine(**RULES | more | {"generations": 6}, seed=1))
    twin = twin_of(model)
    assert (twin.last_round().scores == model.last_round().scores).all()
    finished(twin)
    assert (model.generation, twin.generation, twin.steps) == (3, 6, 6)
    assert twin.history().equals(finished(model).history())
    assert twin_of(twin).history().equals(model.history())


def test_a_copy_keeps_what_players_hold():
    model = UltimatumModel(size=40, seed=1)
    for player, partner in zip(model.players, model.players[1:], strict=False):
        player.partner = partner
    player = copy.deepcopy(model.players[5])
    assert player.partner is player.model.players[6] is not model.players[6]
    assert player.model.grid.get_cell_list_contents([(5, 0)]) == [player]
    assert copy.copy(player).neighbours is player.neighbours
    assert mesa.Agent(player.model).unique_id == 1601


@pytest.mark.parametrize(
    "act",
    [
        lambda model: model.players[0].remove(),
        lambda model: model.grid.remove_agent(model.players[0]),
        lambda model: model.grid.move_agent(model.players[0], (1, 1)),
        lambda model: model.grid.swap_pos(*model.players[:2]),
        lambda model: Player(model, 9, "HH"),
        lambda model: (model.players.pop(), model.step()),
        lambda model: (model.remove_all_agents(), model.step()),
    ],
)
def test_players_keep_their_places(act):
    with pytest.raises(
        InputError, match=r"cannot be added, moved or removed\. You can set a player's"
    ):
        act(UltimatumModel(size=3))


def test_agents_of_other_kinds_come_and_go():
    model = UltimatumModel(size=3)
    visitor = mesa.Agent(model)
    model.grid.place_agent(visitor, (0, 0))
    model.grid.move_agent(visitor, (1, 1))
    visitor.remove()
    assert len(after(1, model).agents) == 9


@pytest.mark.parametrize("attribute", ["strategy", "next_strategy"])
def test_a_players_own_step_acts(attribute):
    class Convert(Player):
        def step(self):
            setattr(self, attribute, "LH")

    assert after(1, UltimatumModel(size=4, player_class=Convert)).history().LH[1] == 1


def test_players_are_not_stepped_twice():
    class Ageing(Player):
        age = 0

        def step(self):
            self.age += 1

    class Stepping(UltimatumModel):
        def step(self):
            self.agents.do("step")
            super().step()

    with pytest.warns(Note, match="it must call the players' `step`"):
        assert after(3, Stepping(size=3, player_class=Ageing)).players[0].age == 3


def test_an_investor_may_end_the_run():
    class Quitter(Investor):
        def invest(self, players):
            self.model.running = self.model.generation < 4

    model = finished(UltimatumModel(**SMALL, investor_class=Quitter))
    model.theta = 1
    assert (model.generation, model.steps, model.running) == (4, 4, False)
    assert batch(UltimatumModel, SMALL | {"investor_class": Quitter})[0]["generation"] == 4


def test_a_subclass_may_end_the_run(engine):
    class Brief(engine):
        def step(self):
            super().step()
            if self.generation == 7:
                self.running = False

    assert batch(Brief, SMALL)[0]["generation"] == finished(Brief(**SMALL)).generation == 7


def test_each_of_eight_neighbours_is_imitated():
    looked_at = []

    class Noting(Player):
        def role_model(self):
            looked_at.append(self.neighbours.index(other := super().role_model()))
            return other

    model = UltimatumModel(size=40, mutation_rate=0, player_class=Noting, seed=1)
    for player in model.players:
        player.neighbours = model.grid.get_neighbors(player.pos, moore=True)
    after(2, model)
    assert np.bincount(looked_at) == pytest.approx([400] * 8, abs=70)


@pytest.mark.parametrize("by_mesas_method", [False, True])
def test_a_reporter_added_in_mid_run(engine, by_mesas_method):
    model = after(2, engine(**SMALL, seed=1))
    collector = model.datacollector
    add = (
        collector._new_model_reporter if by_mesas_method else collector.model_reporters.__setitem__
    )
    add("twice", lambda model: 2 * model.generation)
    assert len(model.history()) == 3
    history = finished(model).history()
    assert history.twice[:3].isna().all()
    assert history.twice[3:].tolist() == list(range(6, 61, 2))
    assert history.drop(columns="twice").equals(finished(engine(**SMALL, seed=1)).history())


def test_the_compiled_engine_has_no_agents_to_report_on():
    model = CompiledModel(**SMALL)
    model.datacollector.agent_reporters["offer"] = lambda player: player.p
    with pytest.raises(InputError, match="Use UltimatumModel"):
        model.run_model()


def test_a_collection_period_includes_the_end(engine):
    rows = batch(engine, SMALL | {"generations": 10}, data_collection_period=3)
    assert [row["generation"] for row in rows] == [0, 3, 6, 9, 10]


def test_a_subclass_that_names_seed_is_seeded(engine):
    class Named(engine):
        def __init__(self, seed=None, size=8):
            super().__init__(seed=seed, size=size, generations=5)

    expected = [(seed, finished(Named(seed)).HH) for seed in (1, 2)]
    assert [(row["seed"], row["HH"]) for row in batch(Named, {"seed": [1, 2]})] == expected
    if HAS_CLOCK:
        assert [(row["seed"], row["HH"]) for row in batch(Named, {}, rng=[1, 2])] == expected


@needs_clock
def test_solara_viz_can_reset(engine):
    from mesa.visualization.solara_viz import _build_model_init_kwargs

    options = {"add_scenario_when_empty": True, "require_model_accepts_scenario": True}
    keywords = _build_model_init_kwargs(engine(size=3), SMALL | {"rng": 4}, **options)
    assert "scenario" in keywords
    assert finished(engine(**keywords)).cost == finished(engine(**SMALL, seed=4)).cost
    scenario = type(keywords["scenario"])(rng=4, **SMALL)
    assert finished(engine(scenario=scenario)).cost == finished(engine(**SMALL, seed=4)).cost


@needs_clock
def test_the_clock_keeps_time_and_events_act(engine):
    model = finished(engine(**SMALL, seed=1))
    assert (model.time, after(1, model).time, model.generation) == (30, 31, 31)

    def retire():
        model.scheme = "none"

    model = engine(**SMALL, seed=1)
    model.schedule_event(retire, at=2.5)
    assert finished(model).history().paid.tolist()[2:].count(0) == 28


def test_a_misspelt_parameter_on_a_subclass_is_noted(engine):
    model = type("Mine", (engine,), {})(size=3)
    with pytest.warns(Note, match="Did you mean asynchronous"):
        model.schedule = "asynchronus"
    model = type("Mine", (engine,), {})(size=3)
    model.schedule = "asynchronous"
    assert model.parameters.schedule == "asynchronous"


NOTEBOOK = """
import mesa
before = dict(vars(mesa.Agent)), dict(vars(mesa.Model)), dict(vars(mesa.DataCollector))
from ultimatum_abm import Investor, UltimatumModel, WholeRun
UltimatumModel(size=3).step()
assert before == (vars(mesa.Agent), vars(mesa.Model), vars(mesa.DataCollector))
RATE = 0.5
class Flat(Investor):
    def payment(self, seen):
        return RATE
rules = {"size": 3, "generations": 2, "investor_class": Flat, "engine": "agents", "seed": [1, 2]}
rows = mesa.batch_run(WholeRun, rules, number_processes=2, display_progress=False)
print([(row["cost"], row["investor_class"] is Flat) for row in rows])
"""


def test_mesa_is_not_patched_and_a_class_with_no_file_reaches_its_workers():
    ran = subprocess.run([sys.executable, "-c", NOTEBOOK], capture_output=True, timeout=300)
    assert ran.stdout.strip() == b"[(9.0, True), (9.0, True)]", ran.stderr.decode()


def test_a_parameter_that_cannot_change_on_a_subclass_is_noted(engine):
    model = type("Mine", (engine,), {})(size=3)
    with pytest.warns(Note, match="network cannot change in mid-run"):
        model.network = "ring"
