"""What a sweep was: the first lines of its report."""

from .. import __version__
from ..charts.style import label
from ..charts.wording import value_labels
from ..experiments.analysis import Summary
from ..game import Game
from ..network import Network
from ..plans.plan import Plan
from ..text.parsing import written
from ..text.wording import counted
from .document import Document

_MOST_LISTED = 6  # of a parameter's values


def add_opening(page: Document, plan: Plan, table: Summary) -> None:
    page.text(
        f"{counted(len(plan.scenarios), 'scenario')}, {counted(plan.replicates, 'replicate')}, "
        f"seed {plan.seed}; ultimatum_abm {__version__}."
    )
    if table.origin.unfinished:
        page.text(table.origin.unfinished, warning=True)
    fixed = [name for name in table.parameters if name not in table.varied and table.values(name)]
    facts = {
        "Varied": "; ".join(_values(table, name) for name in table.varied) or "nothing",
        "Fixed": "; ".join(_values(table, name) for name in fixed),
    }
    games = dict.fromkeys(scenario.stage_game for scenario in plan.scenarios)
    if len(games) <= _MOST_LISTED and {game.name for game in games} != {"ultimatum"}:
        facts["Payoffs"] = ". ".join(map(_payoffs, games))
    networks = {str(s.network): s.network for s in plan.scenarios if isinstance(s.network, Network)}
    if networks:
        facts["Networks"] = "; ".join(
            f"{name}: {counted(network.players, 'player')}, {counted(network.links, 'link')}"
            for name, network in networks.items()
        )
    if plan.rules.edits:
        facts["Rules"] = f"Not the built-in rules: {plan.rules.edited}."
    classes = {"Investor": plan.rules.investor, "Player": plan.rules.player}
    page.facts(facts | {role: own.name for role, own in classes.items() if own})
    for own in filter(None, classes.values()):
        page.source(f"The source of {own.name}, as it was run", own.source)


def _payoffs(game: Game) -> str:
    rows = zip(game.strategies, game.payoffs, strict=True)
    earned = "; ".join(f"{name} earns {', '.join(map(written, row))}" for name, row in rows)
    return f"Against {', '.join(game.strategies)}: {earned}"


def _values(table: Summary, name: str) -> str:
    texts = list(value_labels(name, table.values(name)).values())
    if len(texts) > _MOST_LISTED and table.is_number(name):
        return f"{label(name)}: {len(texts):,} values from {texts[0]} to {texts[-1]}"
    more = f" and {len(texts) - _MOST_LISTED:,} more" * (len(texts) > _MOST_LISTED)
    return f"{label(name)}: {', '.join(texts[:_MOST_LISTED])}{more}"
