import math

import numpy as np
import pytest
from paper_lattices import lattice

from ultimatum_abm import CompiledModel, InputError, Investor, Player, UltimatumModel, WholeRun
from ultimatum_abm.text.errors import Note

HH, HL, LH, LL = range(4)
# Columns of HH and LL in turn: HH scores 2 × 0.5 + 2 × 0.25 = 1.5, and so does LL.
STRIPES = np.tile([HH, LL], (100, 50))


def after_a_step(engine, **rules):
    model = engine(**{"rng": 1, "mutation_rate": 0} | rules)
    model.step()
    return model.lattice


@pytest.mark.parametrize(
    ("theta", "noise", "chance"),
    [
        (0.1, 0.1, 1 / (1 + math.exp(-1))),
        (0.2, 0.5, 1 / (1 + math.exp(-0.4))),
        (0, 0, 0.5),
        (0.1, 0, 1),
        (0.1, 1e-6, 1),
        (1000, 0.1, 1),
    ],
)
def test_imitation_follows_the_fermi_rule(engine, theta, noise, chance):
    after = after_a_step(
        engine, start=STRIPES, scheme="population", threshold=1, theta=theta, noise=noise
    )
    # Half of all players look sideways, at the other strategy.
    for before, expected in ((LL, chance / 2), (HH, (1 - chance) / 2)):
        switched = np.mean(after[before == STRIPES] != before)
        assert switched == pytest.approx(expected, abs=4 * math.sqrt(expected / 5000))


def test_certain_mutation_gives_uniform_shares(engine):
    after = after_a_step(engine, start="LL", mutation_rate=1)
    assert np.bincount(after.ravel()) == pytest.approx([2500] * 4, abs=150)


def test_a_tie_with_the_best_neighbour_changes_nothing(engine):
    assert (
        after_a_step(engine, start=STRIPES[:4, :4], update="deterministic") == STRIPES[:4, :4]
    ).all()


@pytest.mark.parametrize(
    ("rows", "winner"),
    [
        ("LL HL LL \n HH LH LL \n LL LL LL", HL),
        ("LL HH LL \n HL LH LL \n LL LL LL", HL),
    ],
)
def test_the_best_neighbour_is_copied(engine, rows, winner):
    # With θ = 5, HL beside three LL and an LH has 6.2; HH in its place has 6.
    rules = {"scheme": "population", "target": "HH+HL", "threshold": 1, "theta": 5}
    assert (
        after_a_step(engine, start=lattice(rows), update="deterministic", **rules)[1, 1] == winner
    )


@pytest.mark.parametrize(
    ("first", "second"), [((1, 2), (2, 1)), ((2, 1), (2, 3)), ((2, 3), (3, 2)), ((1, 2), (3, 2))]
)
@pytest.mark.parametrize(("one", "other"), [(HH, HL), (HL, HH)])
def test_among_equal_best_neighbours_reading_order_decides(engine, first, second, one, other):
    # With low = 0, HH and HL earn the same among LL: 4 × 0.25, and θ on top.
    start = np.full((5, 5), LL)
    start[first], start[second] = one, other
    rules = {"scheme": "population", "target": "HH+HL", "theta": 5, "low": 0}
    assert after_a_step(engine, start=start, update="deterministic", **rules)[2, 2] == one


def test_sums_that_tie_on_paper_tie_here(engine):
    # The invader has 4 × 0.3 + 1, its neighbours 0.7 + 3 × 0.5: both 2.2.
    rules = {"size": 5, "start": "invader HL in LL", "scheme": "population", "target": "HH+HL"}
    fair = [
        np.sum(after_a_step(engine, update="deterministic", theta=theta, **rules) == HL)
        for theta in (0.999999999, 1, 1.000000001)
    ]
    assert fair == [0, 1, 5]


def test_an_immediate_mutant_is_copied_by_later_players_only(engine):
    # In a uniform field all scores tie, and half of the neighbours come earlier. So besides the
    # μ × 3/4 who mutate away, (1 - μ) × 1/2 × (μ × 3/4) × 1/2 copy a mutant.
    rules = {"start": "LL", "mutation_rate": 0.4}
    plain = after_a_step(engine, **rules)
    immediate = after_a_step(engine, **rules, mutation_timing="immediate")
    assert np.mean(plain != LL) == pytest.approx(0.3, abs=0.015)
    copied = immediate != plain
    assert copied.mean() == pytest.approx(0.045, abs=0.007)
    from_earlier = (immediate == np.roll(plain, 1, 0)) | (immediate == np.roll(plain, 1, 1))
    assert from_earlier[:-1, :-1][copied[:-1, :-1]].all()


class Stubborn(Player):
    def chance_of_copying(self, other):
        return 0


class Generous(Investor):
    def choose(self, players):
        return players


def test_overriding_one_method_of_player_has_its_effect():
    model = UltimatumModel(size=10, generations=5, mutation_rate=0, player_class=Stubborn)
    start = model.lattice
    model.run_model()
    assert (model.lattice == start).all()


def test_overriding_one_method_of_investor_has_its_effect():
    run = WholeRun(size=10, generations=5, investor_class=Generous)
    run.run_model()
    assert run.cost == 50


def test_the_compiled_engine_refuses_custom_classes():
    with pytest.raises(InputError, match="To run Stubborn, use the agent engine"):
        CompiledModel(player_class=Stubborn)
    with pytest.raises(InputError, match="To run Generous"):
        WholeRun(engine="compiled", investor_class=Generous)
    model = CompiledModel(size=3)
    model.investor = Generous(model)
    with pytest.raises(InputError, match="the changed investor"):
        model.step()


def test_a_misspelt_strategy_is_refused():
    class Careless(Player):
        def decide(self):
            self.next_strategy = "hh"

    with pytest.raises(InputError, match="one of HH, HL, LH, LL, not 'hh'"):
        UltimatumModel(size=3, rng=1, player_class=Careless).step()


def test_an_offer_set_by_hand_lasts_until_the_strategy_is_set():
    model = UltimatumModel(size=3, start="HH", mutation_rate=0)
    player = model.players[0]
    with pytest.warns(Note, match="still counted, paid and copied") as notes:
        player.p = 0.35
        model.players[4].q = 0.5
    assert [note.filename for note in notes] == [__file__]
    model.theta = 0.3
    model.step()
    # Its offers are refused, and it accepts four halves in half of its roles.
    assert (player.p, player.score, model.HH) == (0.35, 1, 1)
    player.strategy = "HH"
    assert player.p == 0.5
    player.p = 0.35
    model.high = 0.6
    assert player.p == 0.6


def test_a_subclass_may_make_its_own_offers():
    class Stingy(Player):
        @property
        def p(self):
            return self._p - 0.1

        @p.setter
        def p(self, value):
            self._p = value

    model = UltimatumModel(size=3, start="HL", player_class=Stingy)
    model.players[0].play()
    assert (model.players[0].p, model.players[0].score) == (0.4, 2)
    model.players[0].strategy = "HH"
    model.players[0].play()
    assert model.players[0].score == pytest.approx(4 * 0.6 / 2)
