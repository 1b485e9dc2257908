"""Lines, and whole files, that people have copied from the released model."""

import json
from importlib import import_module
from types import FunctionType

import pytest
from release.copied import agents, investor, model
from release.released_runs import outcome
from release.second_release import RECORD, SMALL, settings

from ultimatum_abm import Investor, Player, UltimatumModel

RELEASED = json.loads(RECORD.read_bytes())
STOCK = {case: given for case, given in settings() if "investor_class" not in given}


def with_methods(stock, copied):
    methods = vars(copied).items()
    kept = {k: v for k, v in methods if isinstance(v, FunctionType | property) and k[:2] != "__"}
    return type("Copied", (stock,), kept)


@pytest.mark.parametrize("case", STOCK)
def test_every_method_still_works_in_a_subclass(case):
    own = {
        "player_class": with_methods(Player, agents.Player),
        "investor_class": with_methods(Investor, investor.Investor),
    }
    copied = with_methods(UltimatumModel, model.UltimatumModel)
    assert outcome(copied, STOCK[case] | own) == RELEASED[case]


@pytest.mark.parametrize("case", list(STOCK)[::4])
def test_the_whole_files_still_work(case):
    assert outcome(model.UltimatumModel, STOCK[case]) == RELEASED[case]


@pytest.mark.parametrize(
    "name",
    [
        *("agent_ids.let_models_be_freed", "base.LatticeModel", "base.Round", "base.subclass"),
        *("batching.run_batch", "errors.InputError", "files.replacing", "history.History"),
        *("parsing.written", "progress.progress_bar", "randomness.replicate_seeds"),
        *("starts.starting_lattice", "torus.seat_on_torus", "wording.command_line"),
    ],
)
def test_the_first_releases_modules(name):
    module, _, attribute = name.partition(".")
    assert callable(getattr(import_module(f"ultimatum_abm.{module}"), attribute))


class Masked(Investor):
    def choose(self, players):
        return players[:20]

    def payment(self, seen):
        return 2 * super().payment(seen)


class Fining(Investor):
    theta = property(lambda self: -self.model.random.random())

    def is_isolated(self, player):
        return player.cell % 2


class Thrifty(Investor):
    def affordable_payments(self):
        return 8


class Lucky(Investor):
    def is_rare(self, members, among):
        return self.model.random.random() < 0.5

    def payment(self, seen):
        return 2 * super().payment(seen)


class Twice(Investor):
    def choose(self, players):
        return super().choose(players) * 2


class Deserving(Investor):
    def _deserves(self, seen):
        return seen.strategy == "LL"


CORNERS = {
    Masked: 23.4,
    Fining: -1.597029408,
    Thrifty: 14.4,
    Lucky: 73.8,
    Twice: 40.2,
    Deserving: 144.3,
}


@pytest.mark.parametrize(("own", "cost"), CORNERS.items())
def test_overrides_that_meet_keep_their_cost(own, cost):
    """The costs are those of commit 2002819."""
    assert outcome(UltimatumModel, SMALL | {"investor_class": own})["cost"] == cost
