"""The Sweep tab."""

from collections.abc import Callable
from functools import partial
from typing import Any

import solara

from ...charts.captions import about
from ...experiments.analysis import cheapest, read_summary
from ...experiments.optimising.space import targets_for
from ...parameters import Parameters
from ...reports import tables
from ...web.labels import HELP, label_of
from ..state.live_sweep import LiveSweep
from ..state.sweep_form import BOTH, THRESHOLD_OF, USUAL_TARGETS
from ..widgets.browser import Browser
from ..widgets.controls import RunControls, RunLength, options_for
from ..widgets.elements import Action, Box, Fold, Heading, Problem, Table, Words, use_watched
from ..widgets.fields import control
from ..widgets.games import GameAndNetwork
from ..widgets.scripted import ChartWidget

_ADVANCED = ("noise", "mutation_timing", "budget", "size", "start")
_COARSER = (
    "The cheapest investors that Explore names can cost less than these, "
    "because they come from a search with smaller steps."
)
_LABELS = {key: f"{scheme.capitalize()} threshold" for scheme, key in THRESHOLD_OF.items()}


@solara.component
def Sweep(sweep: LiveSweep, browser: Browser, replay: Callable[[Parameters, int], None]) -> None:
    with Box("ua-tab ua-sweep"):
        with Box("ua-panel"):
            Form(sweep)
        with Box("ua-main"):
            Status(sweep, browser)
            Problem(sweep)
            Findings(sweep, replay)


@solara.component
def Form(sweep: LiveSweep) -> None:
    form = use_watched(sweep, lambda: sweep.form)
    base, ranges = form.base, form.ranges
    with Box("ua-stack"):
        own = base.rules.investor
        Heading(f"Your {own.name}: values to try" if own else "Investors to try")
        control(
            label_of("scheme"),
            form.scheme,
            partial(sweep.set, "scheme"),
            kind="menu",
            options=[[BOTH, "both schemes"], *options_for("scheme", base)],
            help=HELP["scheme"],
        )
        with Box("ua-stack ua-ranges"):
            for name, text in ranges.items():
                look: dict[str, Any] = {}
                if name == "target":
                    usual = [USUAL_TARGETS, f"the usual: {', '.join(targets_for(base))}"]
                    look = {"kind": "menu", "options": [usual, *options_for(name, base)]}
                control(
                    _LABELS.get(name) or label_of(name),
                    text,
                    partial(sweep.set_range, name),
                    **look,
                )
        Words("Type a list (0.1, 0.5) or a range.", "ua-hint")
        control(
            "Replicates",
            str(form.replicates),
            partial(sweep.set, "replicates"),
            help="Runs of each scenario, with different seeds.",
            explained=True,
        )
        Heading("The players")
        RunControls(sweep, ("mutation_rate",))
        GameAndNetwork(sweep, swept=tuple(ranges))
        with Fold("Advanced"):
            RunControls(sweep, _ADVANCED, explained=True)
            RunLength(sweep)


@solara.component
def Status(sweep: LiveSweep, browser: Browser) -> None:
    running, done, total, found = use_watched(
        sweep, lambda: (sweep.running, sweep.done, sweep.total, bool(sweep.shown))
    )

    def download(name: str) -> None:
        if results := sweep.shown:
            summary = results.summary
            table = summary if name == "summary" else cheapest(summary)
            browser.download(
                f"{name}.csv", tables.as_csv(table, summary.attrs["unfinished"]).encode()
            )

    with Box("ua-row"):
        Action("Run sweep", sweep.start, primary=True, disabled=running)
        Action("Cancel", sweep.cancel, disabled=not running)
        Action("Cheapest (CSV)", partial(download, "cheapest"), disabled=not found)
        Action("All scenarios (CSV)", partial(download, "summary"), disabled=not found)
        if total:
            Box(tag="progress", max=str(total), value=str(done), **{"aria-label": "Progress"})
            state = "" if running else "Finished: " if done == total else "Stopped: "
            Words(f"{state}{done:,} of {total:,} runs", "ua-progress", role="status")


@solara.component
def Findings(sweep: LiveSweep, replay: Callable[[Parameters, int], None]) -> None:
    use_watched(sweep, lambda: (id(sweep.shown), sweep.outdated))
    found = sweep.shown

    def watch(row: int) -> None:
        if chosen := sweep.scenario(row):
            replay(*chosen)

    if not found:
        Words("Waiting for the first results…").key("empty")
        return
    base, table = found.form.base, read_summary(found.summary)
    with Box("ua-stack ua-findings").key("found"):
        Words(*_about_the_results(sweep))
        with Box("ua-figures"):
            for spec in found.charts[:1]:
                ChartWidget.element(spec=spec, clicked=watch)
        with Box("d-none" if sweep.foreign else "ua-row"):
            Words("Click a dot or a square to watch that scenario in Explore, or:", "ua-hint")
            options = [[str(row), words] for row, words in enumerate(found.names)]
            control("Watch", "choose…", lambda row: watch(int(row)), kind="menu", options=options)
        Heading(f"The cheapest investor for each minimum {base.word}")
        with Box(
            "ua-scrolling", role="group", tabindex="0", **{"aria-label": "Cheapest investors"}
        ):
            Table(tables.as_rows(cheapest(table)))
        notes = [*about(table, tables.PLUS_MINUS), *([] if sweep.findings else [_COARSER])]
        Words(" ".join(notes), "ua-hint")
        with Box("ua-figures ua-maps"):
            for spec in found.charts[1:]:
                ChartWidget.element(spec=spec, clicked=watch)


def _about_the_results(sweep: LiveSweep) -> tuple[str, str]:
    """Words to go above the plot, and their class."""
    if sweep.findings:
        warning = "These results are for earlier settings. Press Run sweep."
        return warning, "ua-warning" if sweep.outdated else "d-none"
    if sweep.foreign or sweep.outdated:
        which = "the built-in rules" if sweep.foreign else "the paper's setting"
        return f"This is a stored example for {which}. Press Run sweep to try yours.", "ua-warning"
    return (
        "Which buys fairness more cheaply: watching the whole population, or each neighbourhood? "
        "We ran this sweep beforehand. Change the values and press Run sweep to make your own.",
        "",
    )
