"""An investor in one method."""

import json
import math
import random
import re
import sys
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from functools import cache
from itertools import count
from random import uniform
from types import SimpleNamespace
from typing import Annotated, ClassVar, Literal, NamedTuple

import numpy as np
import pandas as pd
import pytest
from paper_lattices import lattice
from pydantic import Field
from scipy.interpolate import CubicSpline

from ultimatum_abm import CompiledModel, InputError, Investor, Player, UltimatumModel, WholeRun
from ultimatum_abm.engines import make_model, rules_for
from ultimatum_abm.text.errors import Note
from ultimatum_abm.user_classes.records import Rules

SMALL = {"size": 10, "generations": 12, "seed": 1}


class Frontier(Investor):
    until: int = 50

    def payment(self, seen):
        exposed = seen.strategy == "HH" and seen.neighbours["LL"] >= 2
        return 0.1 if exposed and seen.generation <= self.until else 0


def paying(payment, **more):
    return type("Mine", (Investor,), {"payment": payment, **more})


def finished(model):
    model.run_model()
    return model


def test_what_is_seen():
    noted = []
    start = lattice("HH LL LL \n HL LH LL \n LL LL LL")
    investor = paying(lambda self, seen: noted.append(seen) or 0.5)
    model = UltimatumModel(start=start, investor_class=investor)
    model.step()
    seen = noted[0]
    assert (seen.strategy, seen.score, seen.degree, seen.rank) == ("HH", 1.25, 4, 9)
    assert seen.neighbours == {"HH": 0, "HL": 1, "LH": 0, "LL": 3}
    assert (seen.generation, seen.spent, seen.shares["LL"], seen.players) == (1, 0, 6 / 9, 9)
    model.step()
    assert (noted[-1].generation, noted[-1].spent) == (2, 4.5)


def test_any_amount_and_the_budget_holds_for_the_whole_bill(engine):
    start = lattice("HH LL LL \n HL LH LL \n LL LL LL")
    investor = paying(lambda self, seen: {"HH": 1 / 3, "HL": 2}.get(seen.strategy, 0))
    for budget, cost in ((None, 2.333333333), (2.333333333, 2.333333333), (2.333333332, 0)):
        model = finished(engine(start=start, generations=1, investor_class=investor, budget=budget))
        assert (model.cost, model.paid) == (cost, 2 * bool(cost))
        assert model.last_round().payments[1, 0] == 2 * bool(cost)


def test_a_bill_past_64_bits(engine):
    model = engine(size=80, generations=1, investor_class=paying(lambda self, seen: 10**6))
    assert finished(model).cost == 6400 * 10**6


def calls_of(method, model):
    calls = count()
    sys.setprofile(
        lambda f, event, _: event == "call" and f.f_code is method.__code__ and next(calls)
    )
    try:
        model.run_model()
    finally:
        sys.setprofile(None)
    return next(calls)


@pytest.mark.parametrize("network", ["lattice", "ring"])
def test_each_situation_is_asked_about_once_until_what_was_read_changes(network):
    frozen = {"size": 6, "generations": 40, "start": "HH", "mutation_rate": 0, "network": network}
    for payment, calls in [
        (lambda self, seen: seen.score, 1),
        (lambda self, seen: seen.shares["HH"], 1),
        (lambda self, seen: seen.generation, 40),
        (lambda self, seen: 1 if seen.spent < 100 else 0, 4),  # at 0, 36, 72 and 108
        (lambda self, seen: seen.generation if seen.strategy == "LL" else 1, 1),
    ]:
        assert calls_of(payment, CompiledModel(**frozen, investor_class=paying(payment))) == calls
    payment = lambda self, seen: seen.score  # noqa: E731
    busy = CompiledModel(size=50, mutation_rate=1, network=network, investor_class=paying(payment))
    assert calls_of(payment, busy) == 4 * 35


RATES, LOG, TICKET, DRAWS = {"HH": 0.3}, [], count(), np.random.default_rng(1)


def remember(self, seen):
    self.asked = getattr(self, "asked", 0) + 1
    return self.asked % 3


def late_import(self, seen):
    from random import random

    return random()


def through_helper(investor):
    return investor.model.fairness


def adding(self, seen):
    log = self.log
    log += [1]
    return len(log) % 2


def adding_to_a_default(self, seen, log=[]):  # noqa: B006
    log += (1,)
    return len(log) % 2


def adding_to_an_item(self, seen):
    log = LOGS[seen.strategy]
    log += [1]
    return len(log) % 2


def counting(self, seen):
    counts = COUNTS
    counts += 1
    return counts[0] % 2


class Tally:
    calls = 0

    def __call__(self):
        self.calls += 1
        return self.calls

    next = __call__


@dataclass(frozen=True)
class Frozen:
    rate: float = 0.2

    def twice(self):
        return 2 * self.rate


@dataclass(slots=True)
class Slotted:
    rate: float
    steps: list = field(default_factory=list)


class Span(NamedTuple):
    first: int
    last: int = 6


class Mood(Enum):
    MILD = 0.1
    LOGGED = [1]  # noqa: RUF012


class Level(IntEnum):
    TWO = 2


class Constants:
    RATE = 0.3
    BY_STRATEGY: ClassVar = {"HH": 0.2}

    @staticmethod
    def half(amount):
        return amount / 2


class Line:
    def __init__(self, slope):
        self.slope = slope

    def __call__(self, x):
        return self.slope * x


def summing(self, seen):
    total, parts = self.scale, []
    for strategy, number in seen.neighbours.items():
        total += RATES.get(strategy, 0) * number
        parts.append(number)
        parts += [1]
    return total / sum(parts)


LOGS, COUNTS, TALLY, FROZEN, LINE = {"HH": []}, np.zeros(1), Tally(), Frozen(), Line(0.1)
NOTES = SimpleNamespace(lines=[], draw=DRAWS.uniform, rate=0.4)
SLOTTED, SPAN, CURVE, FIT = Slotted(0.1), Span(2), CubicSpline([0, 9], [0, 1]), np.poly1d([0.1, 0])


@cache
def cached_rate(strategy):
    return RATES.get(strategy, 0)


@pytest.mark.parametrize(
    ("payment", "reason"),
    [
        (remember, "keeps state in asked"),
        (lambda self, seen: LOG.append(1) or len(LOG) % 2, "may keep state in LOG"),
        (lambda self, seen: next(TICKET) % 2, "uses TICKET"),
        (lambda self, seen: random.random(), "uses random numbers"),
        (lambda self, seen: uniform(0, 1), "uses random numbers"),
        (lambda self, seen: np.random.rand(), "uses random numbers"),
        (lambda self, seen: DRAWS.uniform(), "uses random numbers"),
        (late_import, "uses random numbers"),
        (lambda self, seen: self.model.generation % 2, "reads the model's generation"),
        (lambda self, seen: len(self.model.players), "reads the model"),
        (adding, "may keep state in self.log"),
        (adding_to_a_default, "may keep state in log"),
        (adding_to_an_item, "may keep state in LOGS"),
        (counting, "may keep state in COUNTS"),
        (lambda self, seen: TALLY(), "keeps state in calls"),
        (lambda self, seen: TALLY.next(), "keeps state in calls"),
        (lambda self, seen: NOTES.lines.append(1) or 1, "may keep state in NOTES.lines"),
        (lambda self, seen: NOTES.draw(), "uses random numbers"),
        (lambda self, seen: Mood.LOGGED.value.pop(), "may keep state in Mood.LOGGED"),
        (lambda self, seen: through_helper(self), "reads the model"),
        (lambda self, seen: self.cost < 3 and 1, "reads the cost"),
        (lambda self, seen: vars(self)["model"].HH, "uses vars"),
    ],
)
def test_what_is_not_a_function_of_seen_runs_on_agents(payment, reason):
    with pytest.raises(InputError, match=f"Mine.payment {reason}.*use the agent engine"):
        CompiledModel(**SMALL, investor_class=paying(payment, log=[]))
    with pytest.warns(Note, match="slower agent engine"):
        assert type(make_model(**SMALL, investor_class=paying(payment, log=[]))) is UltimatumModel


@pytest.mark.parametrize(
    "payment",
    [
        lambda self, seen: math.exp(-seen.score) * np.sqrt(seen.neighbours["LL"]),
        lambda self, seen: RATES.get(seen.strategy, 0) * self.scale,
        lambda self, seen: cached_rate(seen.strategy) + self.half(seen),
        lambda self, seen: 2 * Investor.payment(self, seen) + self.model.parameters.low,
        lambda self, seen: sum(n for s, n in seen.neighbours.items() if s[0] == "L") and 0.25,
        lambda self, seen: FROZEN.twice() + Frozen(0.1).rate + SLOTTED.rate,
        lambda self, seen: SPAN.first <= seen.generation <= Span(1).last and 0.2,
        lambda self, seen: Mood.MILD.value * Level.TWO,
        lambda self, seen: Constants.half(Constants.BY_STRATEGY.get(seen.strategy, Constants.RATE)),
        lambda self, seen: self.model.theta * self.model.high / self.model.size,
        lambda self, seen: LINE(seen.score) + Line(2)(0.1) + NOTES.rate,
        lambda self, seen: CURVE(seen.score) + FIT(seen.score),
        lambda self, seen: 0.1 if re.match("H", seen.strategy) else 0,
        lambda self, seen: seen.chosen and seen.score,
        summing,
    ],
)
def test_ordinary_helpers_run_compiled(payment):
    investor = paying(payment, scale=2, half=lambda self, seen: seen.score / 2)
    rules = SMALL | {"investor_class": investor, "scheme": "population"}
    assert (
        finished(CompiledModel(**rules))
        .history()
        .equals(finished(UltimatumModel(**rules)).history())
    )


def test_state_that_reading_cannot_see_is_caught_as_it_changes():
    def payment(self, seen):
        return np.negative(self.notes, out=self.notes)[0] + 1

    with pytest.raises(InputError, match=r"changed what it reads, in self\.notes"):
        CompiledModel(size=3, start="HH", investor_class=paying(payment, notes=np.ones(1))).step()


def test_a_method_can_be_declared_pure():
    class Looking(Investor):
        table = pd.Series({"HH": 0.2})

        def payment(self, seen):
            return self.table.get(seen.strategy, 0)

    with pytest.warns(Note, match="write @Investor.pure above `def payment`"):
        slow = finished(make_model(**SMALL, investor_class=Looking))
    Looking.payment = Investor.pure(Looking.payment)
    assert finished(CompiledModel(**SMALL, investor_class=Looking)).history().equals(slow.history())


@pytest.mark.parametrize(
    "payment",
    [
        lambda self, seen: self.model.generation,
        lambda self, seen: self.cost,
        lambda self, seen: through_helper(self),
        lambda self, seen: self.now(),
        lambda self, seen: (model := self.model).HH * model.generation,
    ],
)
def test_no_declaration_covers_reading_the_run(payment):
    with pytest.raises(InputError, match="seen") as refusal:
        CompiledModel(**SMALL, investor_class=paying(Investor.pure(payment), now=through_helper))
    assert "@Investor.pure" not in str(refusal.value)


def test_an_attribute_changed_in_mid_run_acts(engine):
    def rate():
        return rate.now

    line = Line(1)
    for holder, payment in [
        (rate, lambda *_: rate()),
        (line, lambda *_: line.now),
        (line, Investor.pure(lambda *_: vars(line)["now"])),
    ]:
        holder.now = 0.3
        model = engine(size=3, start="HH", mutation_rate=0, investor_class=paying(payment))
        model.step()
        holder.now = 1
        model.step()
        assert model.history().cost.tolist() == [0, 2.7, 11.7]


@pytest.mark.parametrize(
    ("stock", "members", "meant"),
    [
        (Investor, {"payments": lambda self, player: 1}, "payment"),
        (Investor, {"reward": lambda self, seen: 1}, "payment"),
        (Investor, {"Choose": lambda self, players: []}, "choose"),
        (Investor, {"step": lambda self: None}, "invest"),
        (Investor, {"thetta": 0.3}, "theta"),
        (Player, {"chance_of_copy": lambda self, other: 0}, "chance_of_copying"),
        (Player, {"mutate": lambda self: False}, "mutates"),
    ],
)
def test_a_misspelt_override_is_noted(stock, members, meant):
    own = {f"{stock.__name__.lower()}_class": type("Mine", (stock,), members)}
    with pytest.warns(Note, match=rf"uses Mine\.{next(iter(members))}\. Did you mean {meant}\?"):
        UltimatumModel(size=3, **own)


@pytest.mark.parametrize(
    ("members", "words"), [({"p": 0.35}, "high and low"), ({"noise": 5}, "give noise to the model")]
)
def test_a_value_on_a_class_that_cannot_act_is_noted(members, words):
    with pytest.warns(Note, match=words):
        UltimatumModel(size=3, player_class=type("Mine", (Player,), members))


def test_a_misspelt_part_of_seen(engine):
    with pytest.raises(InputError, match=r"read seen\.scor, but `seen` has only chosen, degree"):
        engine(size=3, investor_class=paying(lambda self, seen: seen.scor)).step()


def test_a_method_that_the_users_model_calls_is_no_misspelling():
    class Stepping(Investor):
        def step(self):
            self.spent_ticks += 2 * 10**9

    class Mine(UltimatumModel):
        def step(self):
            super().step()
            self.investor.step()

    assert finished(Mine(**SMALL, investor_class=Stepping)).cost == 12


def test_a_helper_is_no_misspelling():
    class Helped(Investor):
        def payments(self, players):
            return players[:1]

        def choose(self, players):
            return self.payments(players)

    assert finished(UltimatumModel(**SMALL, investor_class=Helped)).cost == 1.2


@pytest.mark.parametrize(
    "change",
    [
        lambda model: model.change(until=3),
        lambda model: setattr(model, "until", 3),
        lambda model: setattr(model.investor, "until", 3),
        lambda model: setattr(model.investor, "payment", lambda seen: 0),
    ],
)
def test_a_change_in_mid_run_acts(engine, change):
    model = engine(**SMALL, investor_class=Frontier)
    for _ in range(3):
        model.step()
    change(model)
    paid = finished(model).history().paid
    assert paid[1:4].all()
    assert not paid[4:].any()


def test_a_changed_global_acts(engine, monkeypatch):
    investor = paying(lambda self, seen: RATES["HH"])
    model = engine(size=3, start="HH", mutation_rate=0, investor_class=investor)
    model.step()
    monkeypatch.setitem(RATES, "HH", 1)
    model.step()
    assert model.history().cost.tolist() == [0, 2.7, 11.7]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda: -0.1, "returned -0.1"),
        (lambda: math.nan, "returned nan"),
        (lambda: math.inf, "returned inf"),
        (lambda: None, "returned nothing"),
        (lambda: "1", "returned '1'"),
        (lambda: True, "returned True"),
        (lambda: 1 / 0, "raised ZeroDivisionError"),
    ],
)
def test_a_bad_answer_names_the_class_the_line_and_the_situation(engine, answer, words):
    investor = paying(lambda self, seen: answer() if seen.generation == 3 else 1)
    model = engine(size=3, start="LL", mutation_rate=0, investor_class=investor)
    place = rf"Mine.payment \(test_payment.py, line \d+\) {words}"
    with pytest.raises(
        InputError, match=f"{place}.*LL with score 2 and neighbours 4 LL, in generation 3"
    ):
        model.run_model()
    assert model.history().cost.tolist() == [0, 9, 18]


def test_a_situation_that_never_arises_is_never_asked_about(engine):
    investor = paying(lambda self, seen: 1 / seen.neighbours["LL"])
    model = engine(size=3, generations=2, start="LL", mutation_rate=0, investor_class=investor)
    assert finished(model).cost == 4.5


class Tuned(Investor):
    rate: Annotated[float, Field(gt=0, le=1)] = 0.5
    whom: Literal["HH", "LL"] = "HH"
    active: bool = True
    cap: "int | None" = None
    theta = 0.4
    notes: ClassVar[int] = 0

    def payment(self, seen):
        return self.rate * self.theta * (self.active and seen.strategy == self.whom)


class Wary(Player):
    caution: float = 0

    def chance_of_copying(self, other):
        return (1 - self.caution) * super().chance_of_copying(other)


def test_annotated_attributes_are_parameters(engine):
    rules = {"size": 3, "generations": 1, "start": "LL", "investor_class": Tuned}
    assert finished(engine(**rules, whom="ll", rate="25%")).cost == 0.9
    assert finished(engine(**rules, whom="LL", theta=0.1)).cost == 0.45
    assert finished(engine(**rules, whom="LL", active="no", cap=3)).cost == 0
    assert engine(**rules, cap="3").parameters.departures().keys() == {*rules, "cap"} - {
        "investor_class"
    }
    for given, message in [
        ({"rate": 0}, "rate must be a number from"),
        ({"whom": "HL"}, "whom must be HH or LL"),
        ({"cap": 1.5}, "cap must be none, or a whole number"),
        ({"rates": 1}, "Did you mean rate"),
        ({"notes": 1}, "Unknown parameter"),
    ]:
        with pytest.raises(InputError, match=message):
            engine(**rules | given)


def test_a_players_parameters():
    model = UltimatumModel(**SMALL, mutation_rate=0, player_class=Wary, caution=1)
    start = model.lattice
    model.step()
    assert (model.lattice == start).all()
    model.change(caution=0)
    assert (finished(model).lattice != start).any()
    assert WholeRun(**SMALL, player_class=Wary, caution=0.5)._run.players[0].caution == 0.5


def test_a_name_that_is_taken_is_noted():
    investor = paying(lambda self, seen: self.window, window=2, __annotations__={"window": int})
    with pytest.warns(Note, match="Mine.window cannot be a parameter"):
        assert finished(CompiledModel(size=3, generations=1, investor_class=investor)).cost == 18


def test_the_record_of_a_class_has_its_bases_and_helpers():
    class Leaning(Frontier):
        def payment(self, seen):
            return cached_rate(seen.strategy)

    before = rules_for(Leaning, Wary)
    assert all(text in before.investor.source for text in ("until: int = 50", "def cached_rate"))
    assert Rules.from_json(json.loads(json.dumps(before.to_json()))) == before
    assert rules_for(Leaning).investor.digest == before.investor.digest


def test_from_the_command_line(ultimatum, tmp_path):
    file = tmp_path / "mine.py"
    source = "from ultimatum_abm import Investor\nclass Flat(Investor):\n    per_head: float = 1\n"
    file.write_text(source + "    def payment(self, seen):\n        return self.per_head\n")
    run = ("run", "--size", 3, "--generations", 2, "--investor")
    printed = json.loads(ultimatum(*run, f"{file}:Flat", "--per-head", "0,5", "--json")[1])
    assert (printed["cost"], printed["per_head"], printed["engine"]) == (9, 0.5, "compiled")
    assert "Flat (per_head 1) decides" in ultimatum(*run, file)[1]
    assert "Did you mean Flat?" in ultimatum(*run, f"{file}:flat")[2]
    assert "Did you mean --per-head?" in ultimatum(*run, file, "--perhead", 1)[2]
    file.write_text(source + "oops\n")
    assert "mine.py, line 4: NameError" in ultimatum(*run, file)[2]


@pytest.mark.parametrize(
    ("indent", "strategy", "noted"), [("    ", "HH", False), ("", "HH", True), ("    ", "hh", True)]
)
def test_an_investor_that_pays_nobody_gets_a_note(ultimatum, tmp_path, indent, strategy, noted):
    (file := tmp_path / "mine.py").write_text(
        "from ultimatum_abm import Investor\nclass Mine(Investor):\n    theta = 1\n"
        f"{indent}def payment(self, seen):\n        return 0.1 * (seen.strategy == '{strategy}')\n"
    )
    status, _, said = ultimatum("run", "--size", 3, "--start", "HH", "--investor", file)
    assert (status, "Mine paid nobody in this run" in said) == (0, noted)


def test_a_curve_or_an_array_changed_in_mid_run_acts(engine):
    curve, array = np.poly1d([0.3]), np.array([0.3])
    for numbers, payment in ((curve.coeffs, lambda *_: curve(1)), (array, lambda *_: array[0])):
        model = engine(size=3, start="HH", mutation_rate=0, investor_class=paying(payment))
        model.step()
        numbers.fill(1)
        model.step()
        assert model.history().cost.tolist() == [0, 2.7, 11.7]
