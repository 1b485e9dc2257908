"""The paper's experiment as three sweeps in one folder."""

from dataclasses import dataclass
from pathlib import Path

from ..engines import rules_for
from ..experiments.optimising import THETAS, THRESHOLDS
from ..experiments.results import Results, load_results
from ..experiments.store import HARMLESS, MANIFEST, Store, refuse_other_files
from ..experiments.sweeping import run_plan
from ..parameters import CHOICES
from ..plans.plan import Plan, read_plan
from ..text.errors import InputError
from .published import MUTATION_RATES, SCENARIO, table_scenarios

BASELINE_RATES = (1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1)


@dataclass(frozen=True)
class Experiment:
    folder: Path
    timing: str = "synchronous"
    replicates: object = None
    seed: object = None

    def plan(self, part: str) -> Plan:
        """`published`: the tables' rows. `baseline`: no investor. `grid`: all investors."""
        if part == "published":
            rows = table_scenarios()[SCENARIO].to_dict("records")
            plan = {"mutation_timing": CHOICES["mutation_timing"], "grid": rows}
        elif part == "baseline":
            plan = {"mutation_timing": self.timing, "mutation_rate": BASELINE_RATES}
        else:
            grids = [
                {"scheme": scheme, "threshold": thresholds} | rule
                for rule in ({"mutation_rate": MUTATION_RATES}, {"update": "deterministic"})
                for scheme, thresholds in THRESHOLDS.items()
            ]
            plan = {"mutation_timing": self.timing, "target": CHOICES["target"], "theta": THETAS}
            plan["grid"] = grids
        return read_plan(plan, self.replicates, self.seed, rules=rules_for())

    def run(self, quick: bool, workers: object = None, scheduler: str | None = None) -> None:
        if not (self.folder / "published" / MANIFEST).exists():
            refuse_other_files(self.folder, HARMLESS | {"published"})
        if quick and (self.folder / "grid").exists():
            raise InputError(
                f"{self.folder} holds a full reproduction, whose report --quick would replace. "
                "Leave out --quick, or give another folder."
            )
        parts = ("published",) if quick else ("published", "baseline", "grid")
        plans = {self.folder / part: self.plan(part) for part in parts}
        for folder, plan in plans.items():
            Store(folder).finished(plan)  # any conflict is found before anything runs
        for folder, plan in plans.items():
            run_plan(plan, folder, workers, scheduler)

    def results(self, part: str) -> Results:
        return load_results(self.folder / part)
