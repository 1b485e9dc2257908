"""One game between the student and a partner, told move by move."""

from typing import NamedTuple

from ...parameters import Parameters
from ...text.wording import amount


class Told(NamedTuple):
    moves: tuple[str, ...]
    mine: float
    theirs: float

    @property
    def outcome(self) -> str:
        mean = "As the mean of both roles, you earn" if len(self.moves) > 1 else "You earn"
        return f"{mean} {_signed(self.mine)}; they earn {_signed(self.theirs)}."


_Role = tuple[str, float, float]  # what happened, then the first mover's and the other's earnings


def tell(given: Parameters, mine: str, theirs: str) -> Told:
    """From the rules of the game and not from its matrix, which the student can then check."""
    if given.game == "dilemma":
        game, deeds = given.stage_game, {"C": "cooperate", "D": "defect"}
        me, them = game.position(mine), game.position(theirs)
        move = f"You {deeds[mine]}, and they {deeds[theirs]}."
        return Told((move,), game.payoffs[me][them], game.payoffs[them][me])
    role = _offering if given.game == "ultimatum" else _sending
    first, my_first, their_first = role(given, mine, theirs, "You", "they")
    second, their_second, my_second = role(given, theirs, mine, "They", "you")
    moves = (
        f"{first} ({_split(my_first, their_first)}).",
        f"{second} ({_split(my_second, their_second)}).",
    )
    return Told(moves, (my_first + my_second) / 2, (their_first + their_second) / 2)


def _offering(given: Parameters, proposer: str, responder: str, one: str, other: str) -> _Role:
    level = {"H": given.high, "L": given.low}
    offer = level[proposer[0]]
    if offer >= level[responder[1]]:
        return f"{one} offer {amount(offer)}, and {other} accept", 1 - offer, offer
    return f"{one} offer {amount(offer)}, and {other} refuse", 0, 0


def _sending(given: Parameters, sender: str, trustee: str, one: str, other: str) -> _Role:
    if sender[0] == "N":
        return f"{one} keep the 1", 1, 0
    if trustee[1] == "R":
        return f"{one} trust, and {other} return half of the 3", 1.5, 1.5
    return f"{one} trust, and {other} keep all 3", 0, 3


def _split(mine: float, theirs: float) -> str:
    return f"{amount(mine)} for you, {amount(theirs)} for them"


def _signed(value: float) -> str:
    return amount(value).replace("-", "−")
