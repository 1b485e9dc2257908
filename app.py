"""The dashboard with your own rules. Start it with `solara run app.py`.

To try the example below without editing this file, run `ultimatum app --investor app.py:Frontier`.
The commands `ultimatum run` and `ultimatum sweep` take the same flag.
"""

import solara

from ultimatum_abm import Investor, Player, Seen
from ultimatum_abm.dashboard import Dashboard


class Frontier(Investor):
    """Pays θ to fully fair players who have enough unfair proposers as neighbours."""

    unfair_neighbours: int = 3  # a new parameter: it becomes a control, a flag and a plan's key

    def payment(self, seen: Seen) -> float:
        exposed = seen.neighbours["LH"] + seen.neighbours["LL"] >= self.unfair_neighbours
        return self.theta if seen.strategy == "HH" and exposed else 0


@solara.component
def Page() -> None:
    # Replace Investor with Frontier to try it. You can also give your own subclass of either class.
    Dashboard(player_class=Player, investor_class=Investor)
