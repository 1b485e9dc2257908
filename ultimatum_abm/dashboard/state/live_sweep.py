"""A small sweep held in memory, whose summary grows while it runs."""

import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from ...experiments.jobs import Outcome, in_chunks, jobs_for
from ...experiments.results import means_of
from ...network import Network
from ...parameters import Parameters
from ...plans.plan import Plan
from ...text.errors import InputError
from .background import Background
from .editable import Editable
from .findings import Findings, chart_width, example, findings_of
from .links import as_text, form_as_text, from_text
from .stored import are_stock
from .sweep_form import SweepForm

_SECONDS_BETWEEN_PICTURES = 1.0


class LiveSweep(Background, Editable):
    def __init__(self, base: Parameters, both: bool = False) -> None:
        super().__init__()
        self.form = self.opening = SweepForm.around(base, both)
        self._linked = False  # a URL's form wins over the one that the browser kept
        self.findings: Findings | None = None
        self.done = self.total = 0
        self.screen = 1366  # its width

    @property
    def settings(self) -> list[Parameters]:
        return [self.form.base]

    @property
    def shown(self) -> Findings | None:
        """The visitor's own results; until there are some, the stored example."""
        return self.findings or (None if self.running else example(chart_width(self.screen)))

    @property
    def outdated(self) -> bool:
        """Whether the results shown are for another form than the present one."""
        found = self.shown
        return found is not None and form_as_text(found.form) != form_as_text(self.form)

    @property
    def foreign(self) -> bool:
        """Whether the example is shown to a visitor whose rules would not give its results."""
        return not self.findings and not are_stock(self.form.base.rules)

    def follow(self, form: SweepForm | None, remark: str) -> None:
        """Take the `form` of a URL, or the opening one, and a `remark` on how it was read."""
        with self.acting():
            self.form, self.remark, self._linked = form or self.opening, remark, bool(form)
            if form:
                form.plan()  # a faulty range gets its message at once

    def enter(self, entries: Mapping[str, Any], side: int | None = None) -> None:
        self.form, self.remark = self.form.with_entries(entries)

    def set_range(self, name: str, text: str) -> None:
        with self.acting():
            self.form = self.form.with_range(name, text)
            if name in self.form.ranges:
                self.form.values(name)

    def start(self) -> None:
        with self.acting():
            if not self.running:
                form, plan = self.form, self.form.plan()
                self.findings, self.done, self.total = None, 0, plan.runs
                self.begin(lambda: self._run(form, plan))

    def scenario(self, row: int) -> tuple[Parameters, int] | None:
        """The parameters of a row of the summary, and the seed of its first replicate."""
        found = self.shown
        if not found or self.foreign or not 0 <= row < len(found.means):
            return None
        return found.plan.scenarios[list(found.means)[row]], found.plan.seeds[0]

    def kept(self) -> dict[str, Any]:
        found = self.findings
        results = found and {"form": _as_data(found.form), "means": list(found.means.items())}
        return {"rules": self._digests(), "form": _as_data(self.form), "results": results}

    def restore(self, data: Any, networks: Iterable[Network] = ()) -> None:
        def form_of(base: Any, ranges: Any, replicates: Any, both: Any = False) -> SweepForm:
            form = SweepForm.around(from_text(base, self.form.base.rules, networks), bool(both))
            for name, text in ranges.items():
                form = form.with_range(name, str(text))
            return form.with_entries({"replicates": replicates})[0]

        if data["rules"] != self._digests():
            if data["results"]:
                raise InputError("it was made with other classes, or they have been edited.")
            return
        if not self._linked:
            self.form = form_of(*data["form"])
        if results := data["results"]:
            form = form_of(*results["form"])
            means = {int(at): [int(n), *map(float, rest)] for at, (n, *rest) in results["means"]}
            self.findings = found = findings_of(form, form.plan(), means, chart_width(self.screen))
            self.done, self.total = found.runs, found.plan.runs

    def _digests(self) -> list[str]:
        rules = self.form.base.rules
        edits = [name + digest for name, digest in rules.edits]
        return [own.digest for own in (rules.investor, rules.player) if own] + edits

    def _run(self, form: SweepForm, plan: Plan) -> None:
        outcomes: dict[int, list[Outcome]] = defaultdict(list)

        def summarise() -> None:
            run = ((at, outcomes[key]) for at, key in enumerate(plan.keys) if key in outcomes)
            means = {at: [*means_of(runs, plan)] for at, runs in run}
            self.findings = findings_of(form, plan, means, chart_width(self.screen))

        due = 0.0
        try:
            for chunk in in_chunks(jobs_for(plan), seconds=0.15):
                for outcome, _, generations in self.record_chunk(chunk):
                    length = [generations] * plan.counts_generations
                    outcomes[outcome[0]].append((*outcome, *length))
                self.done += len(chunk)
                if time.monotonic() > due and self.done < self.total:
                    began = time.monotonic()
                    summarise()  # which may take a fifth of the time at most
                    due = began + max(_SECONDS_BETWEEN_PICTURES, 5 * (time.monotonic() - began))
                self.announce()
        finally:
            if outcomes:
                summarise()


def _as_data(form: SweepForm) -> list[Any]:
    return [as_text(form.base), dict(form.ranges), form.replicates, form.both]
