"""The Explore tab: one run, and every control."""

from functools import partial

import solara

from ...course.entries import INVESTOR
from ...course.saving import lesson_file
from ...experiments.optimising.space import read_by_the_investor
from ...network import Network
from ...simulation.describing import command_line
from ...user_classes.records import STOCK, Rules
from ...web.labels import label_of
from ...web.presets import PRESETS, TABLES, presets_for
from ..state.downloads import DOWNLOADS
from ..state.headline import headline
from ..state.playback import Playback
from ..widgets.browser import Browser
from ..widgets.controls import RunControls, RunLength, SeedAndEngine, Transport, own_names
from ..widgets.elements import Action, Box, Fold, Heading, Problem, Words, use_watched
from ..widgets.fields import control
from ..widgets.games import GameAndNetwork
from ..widgets.stage import Stage

ADVANCED = ("mutation_timing", "size", "start")
_LONGEST_START = 300  # characters in a command


@solara.component
def Explore(playback: Playback, browser: Browser) -> None:
    rules = use_watched(playback, lambda: playback.settings[0].rules)
    with Box("ua-tab ua-panel-last"):
        with Box("ua-main"):
            Headline(playback)
            Transport(playback)
            Problem(playback)
            Stage(playback)
            Replay(playback)
        with Box("ua-panel"):
            PresetMenu(playback)
            Heading(f"Your {rules.investor.name}" if rules.investor else "The investor")
            Words(_about_the_investor(rules), "ua-hint")
            RunControls(playback, (*own_names(rules, "investor"), *INVESTOR))
            Heading(f"Your {rules.player.name}" if rules.player else "The players")
            Words(
                "μ is how often they try a random strategy. K is how carelessly they copy.",
                "ua-hint",
            )
            RunControls(playback, (*own_names(rules, "player"), "mutation_rate", "noise"))
            GameAndNetwork(playback)
            with Fold("Advanced"):
                RunControls(playback, ("budget", *ADVANCED), explained=True)
                RunLength(playback)
                SeedAndEngine(playback)
                Theory(playback)
            with Fold("Download"), Box("ua-row"):
                for text in DOWNLOADS:
                    Action(text, partial(_download, playback, browser, text), small=True)
                Action("Save as a lesson", partial(_save_lesson, playback, browser), small=True)


@solara.component
def Headline(playback: Playback) -> None:
    title, text = use_watched(playback, lambda: headline(playback))
    with Box("ua-headline", **{"aria-live": "polite"}):
        Words(title, tag="h2")
        Words(text)


@solara.component
def Theory(playback: Playback) -> None:
    control(
        "Well-mixed theory",
        use_watched(playback, lambda: playback.with_theory),
        partial(playback.set, "theory"),
        kind="check",
        help="Dashed lines show the same game if everyone played with everyone.",
        explained=True,
    )


def _about_the_investor(rules: Rules) -> str:
    """Unread controls stay enabled, since a helper outside the class might still use them."""
    read = read_by_the_investor(rules)
    if unread := [label_of(name) for name in INVESTOR if name not in read]:
        return f"Its code makes no use of: {', '.join(unread)}."
    return "A payment raises a score, so that neighbours copy that player."


def _download(playback: Playback, browser: Browser, text: str) -> None:
    name, make = DOWNLOADS[text]
    with playback.acting():
        browser.download(name, make(playback))


def _save_lesson(playback: Playback, browser: Browser) -> None:
    given = playback.settings[0]
    with playback.acting():
        browser.download("lesson.toml", lesson_file(given, playback.seed).encode())
        said = ["Edit lesson.toml, and open it with: ultimatum app --course lesson.toml."]
        if isinstance(given.network, Network):
            said.append(f"Put {given.network.name} in the same folder.")
        if given.rules != STOCK:
            said.append("A lesson uses the built-in rules, so yours are left out.")
        if playback.edited:
            said.append(
                "The lesson uses your latest settings from its first generation. "
                "It leaves out what you painted during the run."
            )
        playback.remark = " ".join(said)


@solara.component
def PresetMenu(playback: Playback) -> None:
    given = use_watched(playback, lambda: playback.settings[0])
    picked, set_picked = solara.use_state("")
    presets = solara.use_memo(lambda: presets_for(given.rules), [given.rules])
    matching = [name for name, preset in presets.items() if preset == given] or ["your own"]

    def load(name: str) -> None:
        set_picked(name)
        playback.load([presets[name]], playback.seed, name)

    shown = picked if picked in matching else matching[0]
    about = "Tables and figures are those of Cimpeanu, Perret and Han (2021)."
    options = [[name, name, PRESETS[name].group] for name in presets]
    with Box():
        control("Scenario", shown, load, kind="menu", options=options, help=about)
        if shown in PRESETS and PRESETS[shown].group == TABLES:
            Words(
                "The paper's percentage is for the mean of 30 runs. One run may miss it.", "ua-hint"
            )


@solara.component
def Replay(playback: Playback) -> None:
    """The command that gives this run again."""
    given, seed, edited = use_watched(
        playback, lambda: (playback.settings[0], playback.seed, playback.edited)
    )
    with Box("ua-replay"):
        if edited:
            Words(
                "You changed this run after it started, so the URL and this command do not "
                "replay it. Press Reset to make them match.",
                "ua-hint",
            )
        if isinstance(given.network, Network):
            Words(f"To replay this elsewhere, you also need {given.network.name}.", "ua-hint")
        if len(given.start) > _LONGEST_START:
            Words("This start is too long for a command. Use the URL to replay it.", "ua-hint")
        else:
            Words(command_line(given, seed), "ua-command")
