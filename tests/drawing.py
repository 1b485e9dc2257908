"""Made-up summaries, and what a chart really draws."""

import itertools

import pandas as pd
import vl_convert

from ultimatum_abm.parameters import DEFAULTS, RELEASED_NAMES


def grid(**values):
    """Every combination, each more expensive and fairer than the one before."""
    lists = {name: each if isinstance(each, list) else [each] for name, each in values.items()}
    rows = pd.DataFrame(itertools.product(*lists.values()), columns=list(lists))
    usual = {name: getattr(DEFAULTS, name) for name in RELEASED_NAMES}
    frame = pd.DataFrame(usual | {"scheme": "population", "budget": "none"}, rows.index)
    place = (rows.index + 1) / (len(rows) + 1)
    return frame.assign(**rows).assign(
        replicates=2, fairness=place, fairness_se=0.01, cost=rows.index + 1.0, cost_se=0.1
    )


class Drawing:
    """Vega's scene of a chart, from the very specification that a notebook would get."""

    def __init__(self, chart):
        self.items = []
        scene = vl_convert.vegalite_to_scenegraph(chart.to_dict(), allowed_base_urls=[])
        self._walk(scene["scenegraph"], 0, 0)

    def _walk(self, mark, x, y):
        for item in mark.get("items", ()):
            place = {"x": x + (item.get("x") or 0), "y": y + (item.get("y") or 0)}
            self.items.append(item | place | {"kind": mark["marktype"], "role": mark.get("role")})
            for inner in item.get("items", ()):
                self._walk(inner, place["x"], place["y"])

    def marks(self, kind):
        return [item for item in self.items if (item["kind"], item["role"]) == (kind, "mark")]

    def places(self, kind):
        return {(round(item["x"], 2), round(item["y"], 2)) for item in self.marks(kind)}

    def texts(self, role=None):
        found = (item.get("text") or "" for item in self.items if role in (None, item["role"]))
        lines = (text if isinstance(text, str) else " ".join(text) for text in found)
        return [line.replace("\u2060", "") for line in lines if line]
