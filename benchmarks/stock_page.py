"""Our agent model under Mesa's own SolaraViz, which the dashboard is measured against."""

from mesa.visualization import SolaraViz, make_plot_component, make_space_component
from mesa.visualization.components import AgentPortrayalStyle

from ultimatum_abm import Player, UltimatumModel
from ultimatum_abm.charts.style import COLOURS
from ultimatum_abm.dashboard.server.offline import stay_offline


def portray(player: Player) -> AgentPortrayalStyle:
    return AgentPortrayalStyle(color=COLOURS[player.strategy], marker="s", size=6)


stay_offline()
page = SolaraViz(
    UltimatumModel(scheme="neighbourhood", rng=1),
    components=[
        make_space_component(portray),
        make_plot_component(COLOURS),
        make_plot_component("cost"),
    ],
    model_params={"scheme": "neighbourhood"},
    play_interval=1,
)
