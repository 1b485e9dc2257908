"""Choosing where chunks run: in this process, in local worker processes, or on a Dask cluster."""

from collections.abc import Iterable

from ..parameters import Parameters
from ..text.errors import InputError, note
from ..text.parsing import read_whole
from ..user_classes.edits import only_in_this_process
from .packing import networks_in
from .pools import Processes
from .pools import Workers as Workers

MAX_WORKERS = 1024


def open_workers(
    count: object = None,
    scheduler: str | None = None,
    short: bool = False,
    scenarios: Iterable[Parameters] = (),
) -> Workers:
    """All cores by default, unless the work is too `short` to be worth starting them.

    Each worker is sent the user's networks in `scenarios` once, and not with every chunk.
    """
    networks = networks_in(scenarios)
    only_here = only_in_this_process()
    if scheduler is not None:
        if only_here:
            raise InputError(f"{only_here}, so a cluster would use different rules.")
        if count is not None:
            raise InputError("Give workers or scheduler, not both: a cluster has its own workers.")
        from .cluster import Cluster

        return Cluster(scheduler, networks)
    if count is None and not short:
        from loky import cpu_count

        count = cpu_count()
    count = 1 if count is None else read_whole("workers", count, 1, MAX_WORKERS)
    if only_here and count > 1:
        note(f"{only_here}, so this process makes all the runs.")
        count = 1
    return Workers() if count == 1 else Processes(count, networks)
