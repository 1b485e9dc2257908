"""The dashboard, as a Solara component that you can serve or show in a notebook."""

from .page import Dashboard
from .server.guard import guard_server
from .server.offline import stay_offline

__all__ = ["Dashboard"]

stay_offline()
guard_server()
