"""Runs as the dashboard holds them, and classes of the kinds that users bring to it."""

from typing import Annotated, Literal

from pydantic import Field

from ultimatum_abm import Investor
from ultimatum_abm.dashboard.state.playback import Playback
from ultimatum_abm.parameters import Parameters
from ultimatum_abm.user_classes.records import STOCK

STAR = "hub ann\nhub bob\nhub cy\nhub <b>di</b>\nann bob\nann ann\n"


class Graded(Investor):
    """Pays more to the more exposed."""

    until: Annotated[int, Field(ge=0, le=40)] = 3
    who: Literal["HH", "HL"] = "HH"

    def payment(self, seen):
        due = seen.strategy == self.who and seen.generation <= self.until
        return self.theta * seen.neighbours["LL"] if due else 0


def playback(steps=0, rules=STOCK, **given):
    made = Playback([Parameters.read({"size": 12} | given, rules)], 1)
    for _ in range(steps):
        made.step()
    assert not made.problem
    return made


def latest(run):
    return run.recordings[0].frames[-1]


def upload(source, kind, name, text):
    source.upload(kind, name, len(text), text.encode())
