"""All that one browser tab holds: the four tabs' state, its URL, and what survives a reload."""

import json
import logging
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from ...course.syllabus import STOCK_SYLLABUS, Syllabus, name_in_links
from ...network import Network
from ...parameters import Parameters
from ...text.errors import InputError
from ...user_classes.records import STOCK, Rules
from ...web.limits import check_limits
from ...web.presets import OPENING, PRESETS
from ...web.vocabulary import name_shown, with_stock_rules
from .bookmark import Bookmark
from .editing import with_true_threshold, without_effect
from .links import Link, NotUploaded, query_for, read_query
from .live_sweep import LiveSweep
from .observable import Observable
from .playback import Playback
from .sweep_form import suits_both

_RIVALS = ({"scheme": "neighbourhood"}, {"scheme": "population", "threshold": 0.3, "theta": 0.3})
_MOST_NETWORKS = 4
_FORMAT = 1


class Visit(Observable):
    def __init__(
        self,
        query: str,
        rules: Rules = STOCK,
        opening: Mapping[str, Any] | None = None,
        syllabus: Syllabus = STOCK_SYLLABUS,
    ) -> None:
        super().__init__()
        self.syllabus = syllabus
        self.contested: Callable[[str], bool] = lambda key: False  # a room hides its reference
        self.rules, self._opening = rules, dict(opening or {})
        self.tab = "Explore"
        self.turns = 0  # the moves that the Back button can undo
        self.networks: list[Network] = []  # uploaded; the latest come last
        self.kept: dict[str, str] = {}  # for the browser to hold, by name
        self._restored = False
        self._place: object = None
        self._awaiting_upload = ""  # a query that names a network which is not here yet
        both = suits_both(rules) and "scheme" not in self._opening
        self.sweep = self._watched(LiveSweep(self._usual(PRESETS[OPENING].values), both))
        self.follow_query(query)

    @cached_property
    def explore(self) -> Playback:
        return self._usual_run("Explore")

    @cached_property
    def compare(self) -> Playback:
        return self._usual_run("Compare")

    @cached_property
    def bookmark(self) -> Bookmark:
        return self._watched(Bookmark(self.syllabus.opening))

    @property
    def state(self) -> Any:
        """Of the tab that is open."""
        return getattr(self, "bookmark" if self.tab == "Learn" else self.tab.lower())

    @property
    def link(self) -> Link:
        state = self.state
        if isinstance(state, Playback):
            return Link(self.tab, tuple(state.settings), state.seed, state.engine)
        if self.tab == "Learn":
            return Link(self.tab, step=state.step, lecture=name_in_links(state.lecture))
        return Link(self.tab, form=None if state.form == state.opening else state.form)

    @property
    def query(self) -> str:
        unused = self._awaiting_upload and self.tab == "Explore" and self.explore.problem
        return self._awaiting_upload if unused else query_for(self.link)

    def open(self, tab: str) -> None:
        self.tab, self.problem = tab, ""
        self._changed()

    def replay(self, parameters: Parameters, seed: int) -> None:
        """Play one of a sweep's runs in Explore."""
        self.explore.load([parameters], seed, "")
        self.open("Explore")
        self.explore.play()

    def follow(self, link: Link) -> None:
        """Show what a URL names. A run that it names already goes on undisturbed."""
        if link.tab == "Learn":
            self.bookmark.move(self.syllabus.lecture_named(link.lecture), link.step, by_link=True)
        elif link.tab == "Sweep":
            self.sweep.follow(link.form, link.remark)
        elif link != Link(link.tab) or link.tab.lower() in vars(self):
            name, wanted = link.tab.lower(), link.settings or self._usual_settings(link.tab)
            settings, remarks = zip(*map(with_true_threshold, wanted), strict=True)
            if not (run := vars(self).get(name)):
                run = self._watched(Playback(settings, link.seed, engine=link.engine))
                setattr(self, name, run)
            elif (tuple(run.settings), run.seed, run.engine) != (settings, link.seed, link.engine):
                run.load(settings, link.seed, "Loaded from the URL", link.engine)
            run.remark = " ".join(
                filter(None, [*remarks, without_effect(settings[0]), link.remark])
            )
        self.open(link.tab)

    def follow_query(self, query: str) -> None:
        """For the first URL, and for Back and Forward: these make no entry of their own."""
        listeners, turns, self.listeners = self.listeners, self.turns, []
        try:
            self._awaiting_upload = ""
            self.follow(read_query(query, self.rules, self.networks, self.syllabus))
        except Exception as error:  # a fault of the URL, or of a user's class with its values
            if not isinstance(error, InputError):
                logging.getLogger(__name__).exception("The model failed")
            self.open("Explore")
            self.explore.problem = f"This URL cannot be used, so another scenario is shown. {error}"
            self._awaiting_upload = query if isinstance(error, NotUploaded) else ""
            self.explore.announce()
        finally:
            self.listeners, self.turns = listeners, turns
        self.announce()

    def restore(self, kept: Mapping[str, str]) -> None:
        """Take back what the browser held for this tab before it was reloaded."""
        if self._restored:
            return
        takers: dict[str, tuple[str, Callable[[Any], None]]] = {
            "networks": ("network", lambda data: self.networks.extend(map(_network_of, data))),
            "sweep": ("sweep", lambda data: self.sweep.restore(data, self.networks)),
        }
        for name in (name for name in takers if name in kept):
            what, take = takers[name]
            try:
                version, data = json.loads(kept[name])
                if version != _FORMAT:
                    raise InputError("another release stored it.")
                take(data)
            except Exception as error:  # it came from the browser, so it may be anything
                why = error if isinstance(error, InputError) else "it is damaged."
                self.problem = f"Your {what} from before the reload could not be kept: {why}"
        self._restored = True
        if self._awaiting_upload and self.networks:
            self.follow_query(self._awaiting_upload)
        self.state.announce()

    def _usual(self, values: Mapping[str, Any]) -> Parameters:
        chosen = {name: v for name, v in values.items() if name not in dict(self.rules.defaults)}
        return check_limits(Parameters.read(chosen | self._opening, self.rules))

    def _usual_settings(self, tab: str) -> list[Parameters]:
        return [
            self._usual(v) for v in (_RIVALS if tab == "Compare" else [PRESETS[OPENING].values])
        ]

    def _usual_run(self, tab: str) -> Playback:
        """If a user's class fails in the first games, the dashboard must still open to say so."""
        settings, trial = self._usual_settings(tab), Observable()
        with trial.acting():
            return self._watched(Playback(settings, Link().seed))
        run = Playback([with_stock_rules(given) for given in settings], Link().seed)
        run.problem = f"Your class failed, so the built-in rules are shown. {trial.problem}"
        return self._watched(run)

    def _watched(self, state: Any) -> Any:
        state.listeners.append(self._changed)
        return state

    def _changed(self) -> None:
        link = self.link
        place = link.tab, link.lecture, link.step, getattr(self.state, "loads", 0)
        self.turns += place != self._place
        self._place = place
        for given in getattr(self.state, "settings", ())[:1]:
            if isinstance(given.network, Network) and str(given.network) not in map(
                str, self.networks
            ):
                self._take_upload(given.network)
        if self._restored:
            self._keep("sweep", self.sweep.kept())
        self.announce()

    def _take_upload(self, network: Network) -> None:
        self.networks = [*self.networks, network][-_MOST_NETWORKS:]
        self._keep("networks", [_as_data(network) for network in self.networks])
        query, self._awaiting_upload = self._awaiting_upload, ""
        if network.digest[:8] in query:
            self.follow_query(query)

    def _keep(self, name: str, data: Any) -> None:
        self.kept = self.kept | {name: json.dumps([_FORMAT, data], separators=(",", ":"))}


def _as_data(network: Network) -> list[Any]:
    """The dashboard shows no label of a player that has a name, so the name takes its place."""
    shown = (name_shown(network, player) for player in range(network.players))
    labels = None if network.labels is None else list(shown)
    return [network.name, network.players, network.pairs().ravel().tolist(), labels]


def _network_of(data: list[Any]) -> Network:
    name, players, ends, labels = data
    if not all(0 <= end < players for end in ends) or len(labels or range(players)) != players:
        raise ValueError
    network = Network.from_links(str(name), players, ends, labels)
    check_limits(Parameters.read({"network": network}))
    return network
