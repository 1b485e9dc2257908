"""The words at the top of Explore: the paper's question, and at the end of a run its answer."""

import math
from typing import NamedTuple

from ...parameters import INVESTOR_SETTINGS, Parameters
from ...simulation.describing import investor_in_words
from ...text.wording import amount
from .playback import Playback
from .recording import MAX_MARKS, Recording
from .stored import Means, are_stock, known_front


class Headline(NamedTuple):
    title: str
    text: str


def headline(playback: Playback) -> Headline:
    """What to say above the first run of a `playback`, as it stands."""
    recording, given = playback.recordings[0], playback.settings[0]
    if playback.at_end and _only_the_investor_acted(recording) and (front := known_front(given)):
        result = recording.model.result()
        return _answer(result["fairness"], result["cost"], front)
    if given.word in ("fairness", "cooperation"):
        aim = f"buy {given.word}"
    else:
        aim = f"make {' or '.join(given.goals)} spread"
    # Rules of the user's own need not copy anyone.
    why = " so that others copy them" * are_stock(given.rules)
    then = "Press Reset to try again." if playback.at_end else "Press Play and watch the cost."
    return Headline(
        f"How cheaply can you {aim}?",
        f"{about_the_picture(given)} As the investor, you can pay players{why}. {then}",
    )


def about_the_picture(given: Parameters) -> str:
    """A sentence on what a square or a dot is, in a run with the `given` parameters."""
    mark = "square" if given.on_torus else "dot"
    if given.game == "ultimatum" and not given.rules.player:
        return f"Each {mark} is a player who splits a prize with its neighbours, fairly or not."
    return f"Each {mark} is a player, who plays a game with its neighbours."


def _only_the_investor_acted(recording: Recording) -> bool:
    """Steering the investor in mid-run is a way to pay. Paint and other edits change the task."""
    marks = recording.marks
    return len(marks) < MAX_MARKS and all(mark.name in INVESTOR_SETTINGS for mark in marks)


def _answer(fairness: float, cost: float, front: dict[Parameters, Means]) -> Headline:
    floor = math.floor(round(100 * fairness, 9))  # the tenths of one run are mostly luck
    yours = f"This run: {fairness:.1%} fair, cost {amount(cost)}."
    enough = [scenario for scenario, means in front.items() if means.fairness >= floor / 100]
    if not enough:
        return Headline(
            f"{yours} No investor that we know averages {floor}%.",
            "Our figures are means over many runs of this model, and one run can be lucky. "
            "Press New seed to try another.",
        )
    best = min(enough, key=lambda scenario: front[scenario].cost)
    means, policy = front[best], investor_in_words(best)
    if best.scheme == "none":
        return Headline(
            f"{yours} No investor is needed for {floor}%.",
            f"With no investor, {means.replicates} runs were {means.fairness:.1%} fair on average. "
            "A single run can be very different. Press Reset to try again.",
        )
    return Headline(
        f"{yours} Cheapest that we know for {floor}%: {means.cost:,.0f}.",
        f"Our figure is the mean of {means.replicates} runs ({means.fairness:.1%} fair); "
        f"one run can be lucky. That investor p{policy[1:]} Press Reset to try again.",
    )
