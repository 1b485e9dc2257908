"""The asynchronous schedule of the agent engine."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..game import TICKS, ticks
from . import randomness
from .run import Run


def update_one_by_one(model: Run, players: Sequence[Any], earned: Sequence[float]) -> None:
    """As many turns as there are players, each taken by one who is drawn with replacement."""
    turns = randomness.turns(model.seed, model.generation, len(players))
    degrees = np.array([len(player.neighbours) for player in players])[turns]
    chances = model.parameters.mutation_rate, degrees, len(model.stage_game.strategies)
    by_turn = randomness.roll(model.seed, model.generation, *chances)
    opponents_of: list[list[Any]] = [[player] for player in players]
    for player in players:
        for other in player.neighbours:
            opponents_of[other.cell].append(player)
    invested = [(player.score, player.paid) for player in players]
    still_counting = [ticks(player.score - earned[player.cell]) / TICKS for player in players]

    for turn, cell in enumerate(turns.tolist()):
        for by_cell, drawn in zip(model.dice, by_turn, strict=True):
            by_cell[cell] = drawn[turn]  # type: ignore[index]
        player = players[cell]
        before = player.strategy
        player.decide()
        player.advance()
        if player.strategy != before:
            still_counting[cell] = 0
            for affected in opponents_of[cell]:
                affected.play()
                affected.score += still_counting[affected.cell]
                affected.paid = bool(still_counting[affected.cell])

    for player, (score, paid) in zip(players, invested, strict=True):
        player.score, player.paid = score, paid  # as the investor left them, for `last_round`
