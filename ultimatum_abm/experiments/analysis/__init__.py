"""Questions asked of a summary: what varies, what is cheapest, what differs from a baseline."""

from .choices import FLOORS, cheapest, on_front
from .pairing import differences
from .parameter_columns import UNLIMITED
from .reading import read_summary
from .summary import POLICY, Summary

__all__ = [
    "FLOORS",
    "POLICY",
    "UNLIMITED",
    "Summary",
    "cheapest",
    "differences",
    "on_front",
    "read_summary",
]
