"""The words in a file's name that say what it shows."""

import re
from collections.abc import Sequence

from ..charts.captions import unusual
from ..charts.style import shown
from ..experiments.analysis import Summary

# In bytes, so that a path stays within the 260 characters that Windows allows.
_LONGEST, _LONGEST_SETTING = 28, 90
_SELF_EVIDENT = ("game", "network", "scheme", "update")
_MINOR = ("size", "nodes", "generations", "window")


def described(table: Summary, by: Sequence[str] = (), errors: bool = True) -> str:
    """Such as `ultimatum_scale-free_noise-0.5_30-replicates_se_unfinished`.

    `by` are the parameters that tell this file from its siblings, and `errors` is whether it
    shows standard errors where there are any.
    """
    others = [name for name in unusual(table.fixed) if name not in (*table.policy, *_MINOR)]
    parts = [
        _safe(_value(table, name)) for name in dict.fromkeys(["game", "network", *by, *others])
    ]
    while len("_".join(parts).encode()) > _LONGEST_SETTING:
        parts.pop()
    least, most = (int(count) for count in table.frame.replicates.agg(["min", "max"]))
    parts.append(f"{f'{least}-to-' * (least < most)}{most}-replicate{'s' * (most > 1)}")
    parts += ["se"] * (errors and table.has_errors) + ["unfinished"] * bool(table.origin.unfinished)
    return "_".join(filter(None, parts))


def _value(table: Summary, name: str) -> str:
    if name not in table.fixed:
        return f"{len(table.values(name))} {name}s" if name in table.varied else ""
    text = shown(name, table.fixed[name], 15)
    if name in _SELF_EVIDENT:
        return "no investor" if text == "none" else text
    return f"{name} {re.sub('^-', 'minus ', text)}"


def _safe(text: str) -> str:
    """Letters, digits and decimal points only. A long text loses words from its middle."""
    words = re.findall(r"\d+\.\d+|[^\W_]+", re.sub(r"\.[a-z]+$", "", text))
    while len(words) > 2 and len("-".join(words).encode()) > _LONGEST:
        del words[(len(words) - 1) // 2]
    return "-".join(words).encode()[:_LONGEST].decode(errors="ignore").rstrip("-.")
