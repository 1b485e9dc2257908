"""A small sweep held in memory, whose summary grows while it runs."""

import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import pandas as pd

from ...charts import maps, pareto
from ...charts.export import to_spec
from ...charts.style import label, shown
from ...experiments.columns import Columns
from ...experiments.jobs import Outcome, in_chunks, jobs_for
from ...experiments.results import means_of, unfinished
from ...network import Network
from ...parameters import Parameters
from ...plans.plan import Plan
from ...text.errors import InputError
from .background import Background
from .editable import Editable
from .links import as_text, from_text
from .sweep_form import SweepForm

_SECONDS_BETWEEN_PICTURES = 1.0
_MARGINS = 150  # pixels of a screen that a chart's axes and the page take


class Findings(NamedTuple):
    """A sweep's results at one moment."""

    form: SweepForm
    plan: Plan
    means: dict[int, list[float]]  # by position in the plan
    summary: pd.DataFrame
    charts: list[dict[str, Any]]  # the Pareto plot, then the heat maps

    @property
    def names(self) -> list[str]:
        """Each row of the summary in brief."""
        scenarios = (self.plan.scenarios[at] for at in self.means)
        return [
            ", ".join(f"{label(name)} {shown(name, getattr(s, name))}" for name in self.form.ranges)
            or "the only scenario"
            for s in scenarios
        ]

    @property
    def runs(self) -> int:
        return int(sum({self.plan.keys[at]: row[0] for at, row in self.means.items()}.values()))


class LiveSweep(Background, Editable):
    def __init__(self, base: Parameters) -> None:
        super().__init__()
        self.form = SweepForm.around(base)
        self.findings: Findings | None = None
        self.done = self.total = 0
        self.screen = 1366  # its width

    @property
    def settings(self) -> list[Parameters]:
        return [self.form.base]

    @property
    def outdated(self) -> bool:
        """Whether the form has changed since the results were asked for."""
        return self.findings is not None and self.findings.form != self.form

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
        found = self.findings
        if not found or not 0 <= row < len(found.means):
            return None
        return found.plan.scenarios[list(found.means)[row]], found.plan.seeds[0]

    def kept(self) -> dict[str, Any]:
        found = self.findings
        results = found and {"form": _as_data(found.form), "means": list(found.means.items())}
        return {"rules": self._digests(), "form": _as_data(self.form), "results": results}

    def restore(self, data: Any, networks: Iterable[Network] = ()) -> None:
        def form_of(base: Any, ranges: Any, replicates: Any) -> SweepForm:
            form = SweepForm.around(from_text(base, self.form.base.rules, networks))
            for name, text in ranges.items():
                form = form.with_range(name, str(text))
            return form.with_entries({"replicates": replicates})[0]

        if data["rules"] != self._digests():
            if data["results"]:
                raise InputError("it was made with other classes, or they have been edited.")
            return
        self.form = form_of(*data["form"])
        if results := data["results"]:
            form = form_of(*results["form"])
            means = {int(at): [int(n), *map(float, rest)] for at, (n, *rest) in results["means"]}
            self.findings = found = self._findings(form, form.plan(), means)
            self.done, self.total = found.runs, found.plan.runs

    def _digests(self) -> list[str]:
        rules = self.form.base.rules
        edits = [name + digest for name, digest in rules.edits]
        return [own.digest for own in (rules.investor, rules.player) if own] + edits

    def _run(self, form: SweepForm, plan: Plan) -> None:
        outcomes: dict[int, list[Outcome]] = defaultdict(list)

        def summarise() -> None:
            run = ((at, outcomes[key]) for at, key in enumerate(plan.keys) if key in outcomes)
            self.findings = self._findings(form, plan, {at: [*means_of(r, plan)] for at, r in run})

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

    def _findings(self, form: SweepForm, plan: Plan, means: dict[int, list[float]]) -> Findings:
        columns = Columns(plan)
        rows = [(*columns.cells(plan.scenarios[at]), *row) for at, row in means.items()]
        summary = columns.labelled(pd.DataFrame(rows, columns=columns.summary))
        summary.attrs["unfinished"] = unfinished(plan, summary)
        room = max(160, self.screen - _MARGINS)
        charts = [pareto(summary, width=min(640, room), height=250)] if summary.cost.any() else []
        if len(summary) > 1:
            measures = ("fairness", "cost") if charts else ("fairness",)
            charts += [maps.heat_map(summary, name, width=min(320, room)) for name in measures]
        return Findings(form, plan, means, summary, [to_spec(chart) for chart in charts])


def _as_data(form: SweepForm) -> list[Any]:
    return [as_text(form.base), dict(form.ranges), form.replicates]
