"""The paper's results and scenarios, as data. Nothing in the model may depend on them."""

from importlib.resources import files
from typing import Any

import pandas as pd

SOURCE = "Cimpeanu, Perret and Han (2021), arXiv:2102.03461"
SCENARIO = ["update", "scheme", "mutation_rate", "target", "threshold", "theta"]
MUTATION_RATES = (1e-4, 0.01, 0.2)

_LONELY_HH = {"scheme": "neighbourhood", "target": "HH", "threshold": 0.25, "theta": 0.1}
_BY_RATE = {"mutation_rate": MUTATION_RATES}
# By figure: the parameters in its caption, and what differs between its panels.
TIME_SERIES: dict[int, tuple[dict[str, Any], dict[str, Any]]] = {
    5: (_LONELY_HH, _BY_RATE),
    6: (_LONELY_HH | {"threshold": 0.5}, _BY_RATE),
    7: ({"scheme": "population", "target": "HH", "threshold": 0.8, "theta": 0.3}, _BY_RATE),
    8: (_LONELY_HH | {"theta": 0.2, "mutation_rate": 0.01}, {"target": ("HH", "HH+HL", "HH+LH")}),
}


def table_rows() -> pd.DataFrame:
    """Tables 1 to 4, a row for each minimum fairness; blank where the paper found none."""
    with files(__package__).joinpath("tables.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file)


def table_scenarios() -> pd.DataFrame:
    """Each investor in the tables once, with the highest minimum fairness claimed for it."""
    return table_rows().dropna().drop_duplicates(SCENARIO, keep="last").reset_index(drop=True)


def panels(figure: int) -> list[tuple[str, Any, dict[str, Any]]]:
    """A time-series figure's panels: the parameter that differs, its value, and all parameters."""
    shared, differing = TIME_SERIES[figure]
    return [(name, v, shared | {name: v}) for name, values in differing.items() for v in values]
