"""The live page. `Dashboard` is a Solara component; in a notebook, show it as a cell's value."""

from .offline import stay_offline
from .page import Dashboard

__all__ = ["Dashboard"]

stay_offline()
