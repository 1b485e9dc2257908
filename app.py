"""The page, with room for your own rules: `solara run app.py`."""

from collections.abc import Sequence

import solara

from ultimatum_abm import Investor, Player
from ultimatum_abm.dashboard import Dashboard


class FrontierInvestor(Investor):
    """An example: pays those in the target who have an unfair proposer next door."""

    def choose(self, players: Sequence[Player]) -> list[Player]:
        return [
            player
            for player in players
            if self.targets(player.strategy)
            and any(other.strategy in ("LH", "LL") for other in player.neighbours)
        ]


@solara.component
def Page() -> None:
    # Put FrontierInvestor here to see it at work, or your own subclass of either.
    Dashboard(player_class=Player, investor_class=Investor)
