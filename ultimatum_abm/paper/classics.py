"""Two well-known studies of the prisoner's dilemma in space, computed again.

The published shares are data to compare with. Nothing in the model may depend on them.
"""

import math
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import __version__
from ..engines import make_model
from ..experiments.store import HARMLESS, MANIFEST, refuse_other_files
from ..experiments.sweeping import sweep
from ..game import Lattice
from ..text.wording import counted
from . import investors

NOWAK_MAY, SANTOS_PACHECO = "Nowak and May 1992", "Santos and Pacheco 2005"
SOURCES = (
    f"{NOWAK_MAY}: Evolutionary games and spatial chaos, Nature 359, 826. Their lattice has fixed "
    "edges; ours is a torus of 200 × 200, from 90% cooperators, over generations 200 to 400.",
    f"{SANTOS_PACHECO}: Scale-free networks provide a unifying framework for the emergence of "
    "cooperation, Physical Review Letters 95, 098104. The values are read from their Figure 1, to "
    "within 0.02. They are for 10,000 players of mean degree 4, over generations 10,000 to 11,000.",
)

_DILEMMA: dict[str, Any] = {"game": "dilemma", "sucker": 0, "mutation_rate": 0}
_BEST = _DILEMMA | {"update": "deterministic", "network": "moore", "self_play": "yes"}
_CHAOS = _BEST | {"size": 200, "start": "C=0.9 D=0.1", "generations": 400, "window": 200}
_GRAPHS = _DILEMMA | {"update": "proportional", "generations": 11_000, "window": 1000}
KALEIDOSCOPE: dict[str, Any] = _BEST | {"temptation": 1.85, "size": 99, "start": "invader D in C"}
_PICTURED = (30, 45, 100, 221)


class Classic(NamedTuple):
    source: str
    setting: str
    published: float  # share of cooperators
    parameters: dict[str, Any]


CLASSICS = (
    Classic(NOWAK_MAY, "8 neighbours and self", 0.318, _CHAOS | {"temptation": 1.85}),
    Classic(NOWAK_MAY, "8 neighbours", 0.299, _CHAOS | {"temptation": 1.62, "self_play": "no"}),
    Classic(
        NOWAK_MAY,
        "4 neighbours and self",
        0.374,
        _CHAOS | {"temptation": 1.8, "network": "lattice"},
    ),
    Classic(SANTOS_PACHECO, "ring", 0.95, _GRAPHS | {"temptation": 1.05, "network": "ring"}),
    Classic(SANTOS_PACHECO, "ring", 0.06, _GRAPHS | {"temptation": 1.15, "network": "ring"}),
    Classic(
        SANTOS_PACHECO, "scale-free", 0.91, _GRAPHS | {"temptation": 1.5, "network": "scale_free"}
    ),
)


def reproduce_classics(folder: Path | None, **settings: Any) -> list[str]:
    """Returns the comparison as lines of text. With a folder, stores runs and a report too."""
    if folder and not (folder / "classics" / MANIFEST).exists():
        refuse_other_files(folder, HARMLESS | {"classics"})
    plan = {"grid": [classic.parameters for classic in CLASSICS]}
    table = compared(sweep(plan, folder and folder / "classics", **settings).summary)
    lattices = kaleidoscope(max(_PICTURED))
    verdict = _on_symmetry(lattices)
    costs = investors.compared_costs(folder and folder / "costs", **settings)
    lines = [*_as_text(table), verdict, *SOURCES, "", *investors.as_text(costs), investors.SOURCE]
    if folder:
        lines.append(f"Wrote {_report(folder, table, costs, lattices, verdict)}.")
    return lines


def compared(summary: pd.DataFrame) -> pd.DataFrame:
    """Our share of cooperators beside each published one. No two have the same temptation."""
    published = pd.DataFrame(
        [(c.source, c.setting, c.parameters["temptation"], c.published) for c in CLASSICS],
        columns=["source", "setting", "temptation", "published"],
    )
    ours = summary[["temptation", "fairness", "fairness_se", "replicates"]]
    return published.merge(ours).rename(columns={"fairness": "ours", "fairness_se": "ours_se"})


def kaleidoscope(generations: int) -> list[Lattice]:
    """Every lattice that one defector among cooperators gives, from the start on."""
    model = make_model(seed=0, generations=generations, **KALEIDOSCOPE)
    lattices = [model.lattice.copy()]
    while model.running:
        model.step()
        lattices.append(model.lattice.copy())
    return lattices


def is_symmetric(lattice: Lattice) -> bool:
    """A quarter turn and one mirror generate all eight symmetries of a square."""
    return np.array_equal(lattice, np.rot90(lattice)) and np.array_equal(lattice, lattice.T)


def _on_symmetry(lattices: list[Lattice]) -> str:
    kept = sum(map(is_symmetric, lattices[1:]))
    return (
        f"The kaleidoscope ({NOWAK_MAY}; one defector among 99 × 99) has the square's eight "
        f"symmetries in {kept} of {len(lattices) - 1} generations."
    )


def _as_text(table: pd.DataFrame) -> list[str]:
    lines = [
        f"Share of cooperators: mean ± standard error; replicates: {table.replicates.min()}.",
        f"{'Source':25}{'Setting':23}{'T':6}{'Published':11}Ours",
    ]
    for row in table.itertuples():
        error = "" if math.isnan(row.ours_se) else f" ± {row.ours_se:.4f}"
        lines.append(
            f"{row.source:25}{row.setting:23}{row.temptation:<6g}{row.published:<11g}"
            f"{row.ours:.4f}{error}"
        )
    return lines


def _report(
    folder: Path, table: pd.DataFrame, costs: pd.DataFrame, lattices: list[Lattice], verdict: str
) -> Path:
    from .. import charts
    from ..reports.document import Document

    page = Document(folder, "A reproduction of classic results")
    page.text(f"The prisoner's dilemma with S = 0 and no mutation, by ultimatum_abm {__version__}.")
    means = f"Ours are means of {counted(int(table.replicates.min()), 'replicate')}."
    caption = "The share of cooperators in the prisoner's dilemma: published, and ours."
    page.table("classics", table, caption, [means, *SOURCES])
    pictures = {f"Generation {number}": lattices[number] for number in _PICTURED}
    model = make_model(seed=0, **KALEIDOSCOPE)
    page.figure("kaleidoscope", charts.lattices(pictures, model=model), verdict)
    caption = "The cost of an investor in the prisoner's dilemma: published, and ours."
    page.table("costs", costs, caption, [means, investors.SOURCE])
    return page.save()
