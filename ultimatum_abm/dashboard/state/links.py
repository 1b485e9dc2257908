"""What the dashboard shows, as the query of a URL: `?scheme=population&theta=0.3&seed=1`."""

import base64
import binascii
import re
import zlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from ...course.syllabus import STOCK_SYLLABUS, Syllabus, name_in_links
from ...engines import check_engine
from ...inputs.starts import ROWS
from ...network import Network
from ...parameters import DEFAULTS, INVESTOR_SETTINGS, Parameters, of_game
from ...text.errors import InputError, quoted
from ...text.parsing import plain_name, read_seed, read_whole, written
from ...user_classes.records import STOCK, Rules
from ...web.limits import MAX_SIZE, check_limits, check_typed
from .editing import with_stock_investor
from .sweep_form import BOTH, SweepForm, parameter_of, suits_both

TABS = ("Explore", "Compare", "Sweep", "Learn")
_TRACKERS = ("utm_", "fbclid", "gclid")  # added by mail and chat programs
_PACKED = "painted."  # then the start's text, compressed


class NotUploaded(InputError):
    pass


class Link(NamedTuple):
    """What a URL asks the dashboard to show."""

    tab: str = "Explore"
    settings: tuple[Parameters, ...] = ()  # one in Explore, two in Compare; none: the usual ones
    seed: int = 1
    engine: str = "compiled"
    step: int = 0  # in Learn
    lecture: str = ""  # in Learn; empty for the one on fairness and the investor
    remark: str = ""  # on how it was read
    form: SweepForm | None = None  # in Sweep; none: the one that the tab opens on


def query_for(link: Link) -> str:
    values: dict[str, Any] = {} if link.tab == "Explore" else {"tab": link.tab.lower()}
    if link.tab == "Learn":
        values |= ({"lecture": link.lecture} if link.lecture else {}) | {"step": link.step + 1}
    if link.form:
        values |= form_as_text(link.form)
    if link.settings:
        first = link.settings[0]
        values |= as_text(first)
        for rival in link.settings[1:]:
            per_side = investor_names(rival.rules)
            values |= {f"b_{n}": text for n, text in as_text(rival).items() if n in per_side}
            if rival.rules.investor != first.rules.investor:
                values["b_investor"] = "stock"
        values["seed"] = link.seed
    if link.engine != Link().engine:
        values["engine"] = link.engine
    return urlencode(values)


def read_query(
    query: str,
    rules: Rules = STOCK,
    networks: Iterable[Network] = (),
    syllabus: Syllabus = STOCK_SYLLABUS,
) -> Link:
    """`networks` are those that the visitor has uploaded: a URL names one, but cannot hold it."""
    spelt = {plain_name(f"{b}{f.name}"): f"{b}{f.name}" for f in rules.fields for b in ("", "b_")}
    pairs = [(plain_name(name), value) for name, value in parse_qsl(query, keep_blank_values=True)]
    pairs = [(spelt.get(n, n), value) for n, value in pairs if not n.startswith(_TRACKERS)]
    values, usual = dict(pairs), Link()
    if len(values) < len(set(pairs)):
        raise InputError("It gives a parameter two values.")
    typed = values.pop("tab", usual.tab)
    if (tab := typed.capitalize()) not in TABS:
        raise InputError(f"tab must be one of {', '.join(TABS).lower()}, not {quoted(typed)}.")
    if tab == "Learn":
        return _lesson(values, syllabus)
    if tab == "Sweep" and values:
        return _sweep(values, rules, networks)
    engine = check_engine(values.pop("engine", usual.engine))
    if not values:
        return Link(tab, engine=engine)

    seed = read_seed(values.pop("seed", usual.seed))
    sides = [(values, rules)]
    if tab == "Compare":
        own = values.pop("b_investor", "own")
        if own not in ("own", "stock"):
            raise InputError(f"b_investor must be own or stock, not {quoted(own)}.")
        theirs = rules if own == "own" else with_stock_investor(rules)
        rival = {n: values.pop(f"b_{n}") for n in investor_names(theirs) if f"b_{n}" in values}
        shared = {n: value for n, value in values.items() if n not in investor_names(rules)}
        sides.append((shared | rival, theirs))
    settings = tuple(from_text(*side, networks) for side in sides)
    game = settings[0].game
    reworded = settings[0].stage_game.name == "own" and values["game"] != game
    return Link(tab, settings, seed, engine, remark=f"The game was read as {game}." * reworded)


def _lesson(values: dict[str, str], syllabus: Syllabus) -> Link:
    taught = syllabus.lecture_named(values.get("lecture", ""))
    step = read_whole("step", values.get("step", 1), 1, len(taught.steps)) - 1
    return Link("Learn", step=step, lecture=name_in_links(taught))


def _sweep(values: dict[str, str], rules: Rules, networks: Iterable[Network]) -> Link:
    unread = [name for name in ("seed", "engine") if values.pop(name, None) is not None]
    replicates = {"replicates": values.pop("replicates")} if "replicates" in values else {}
    if both := values.get("scheme", BOTH * suits_both(rules)) == BOTH:
        values["scheme"] = "neighbourhood"
    # The rest of the URL decides which parameters are swept; only those may be lists or ranges.
    sweepable = {*investor_names(rules), *(f.name for f in rules.fields), *of_game("dilemma")}
    deciding = {
        n: v for n, v in values.items() if n == "scheme" or parameter_of(n) not in sweepable
    }
    usual = SweepForm.around(from_text(deciding, rules, networks), both)
    swept = {*usual.ranges, *map(parameter_of, usual.ranges)}
    # In this order, one scheme's own thresholds come after those for both.
    ranges = {name: values.pop(name) for name in sorted(swept & values.keys())}
    form = SweepForm.around(base := from_text(values, rules, networks), both)
    for name, text in ranges.items():
        form = form.with_range(name, text)
    unread += [name for name in base.unused() if name in base.departures()]
    remark = f"In this sweep, {' and '.join(unread)} can have no effect." * bool(unread)
    form = form.with_entries(replicates)[0] if replicates else form
    return Link("Sweep", remark=remark, form=form)


def form_as_text(form: SweepForm) -> dict[str, str]:
    """All that decides the results of a `form`, as a URL holds it."""
    setting = {name: text for name, text in as_text(form.base).items() if name not in form.swept}
    return {**setting, "scheme": form.scheme, **form.ranges, "replicates": str(form.replicates)}


def investor_names(rules: Rules) -> tuple[str, ...]:
    """The parameters in which the two sides of Compare may differ."""
    return (*INVESTOR_SETTINGS, *(f.name for f in rules.fields if f.role == "investor"))


def as_text(given: Parameters) -> dict[str, str]:
    values = {name: written(value) for name, value in given.departures().items()}
    if given.start.startswith(ROWS):
        packed = base64.urlsafe_b64encode(zlib.compress(given.start.encode(), 9))
        values["start"] = _PACKED + packed.decode().rstrip("=")
    return values


def from_text(text: Mapping[str, str], rules: Rules, networks: Iterable[Network]) -> Parameters:
    values: dict[str, Any] = dict(text)
    check_typed(values)
    if text.get("start", "").startswith(_PACKED):
        values["start"] = _unpacked(text["start"].removeprefix(_PACKED))
        values.setdefault("size", DEFAULTS.size)  # or the start's length would be taken for `nodes`
    if uploaded := re.fullmatch(r"(.+)#([0-9a-f]{8})", text.get("network", "")):
        values["network"] = next((n for n in networks if n.digest[:8] == uploaded[2]), None)
        if values["network"] is None:
            raise NotUploaded(
                f"Its network, {quoted(uploaded[1])}, is a file, which a URL cannot hold. "
                "Upload that file, and the rest of the URL will be used."
            )
    return check_limits(Parameters.read(values, rules))


def _unpacked(text: str) -> str:
    unpacker = zlib.decompressobj()
    try:
        start = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), 2 * MAX_SIZE**2).decode()
    except (binascii.Error, zlib.error, ValueError):
        start = ""
    if not (start and unpacker.eof):
        raise InputError("Its painted start is damaged. Perhaps only a part of the URL was copied.")
    return start
