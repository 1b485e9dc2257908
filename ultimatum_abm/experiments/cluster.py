"""Chunks on a Dask cluster, where every worker must have exactly this code."""

import pickle
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from typing import Any

from ..network import Network
from ..text.errors import InputError, note
from .jobs import release
from .pools import Pool

_SECONDS_TO_CONNECT = 10
_SECONDS_BETWEEN_CHECKS = 10
_REMEDY = "Install the same version on every machine, and restart the workers."


class Cluster(Pool):
    """Dask itself hands a dead worker's chunks to the others."""

    def __init__(self, address: str, networks: Sequence[Network] = ()) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('A scheduler needs the dask extra: pip install ".[dask]"') from None
        try:
            self.client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {address!r}: {error}") from None
        self.networks, self._guarded = networks, _guard(release(), str(self.client.id))
        try:
            self._check_workers(address)
            _send_networks(self.client, networks)
        except BaseException:
            self.client.close()
            raise
        self.executor = self.client.get_executor(pure=False)
        self.count = sum(self.client.nthreads().values())
        self._last_check, self._no_workers = time.monotonic(), False

    def run(self, function: Callable[[Any], Any], chunks: Iterable[Any]) -> Iterator[Any]:
        from distributed import KilledWorker

        try:
            yield from super().run(function, chunks)
        except KilledWorker as error:
            raise OSError("The Dask workers keep crashing.") from error

    def close(self) -> None:
        self.client.close()

    def _check_workers(self, address: str) -> None:
        try:
            self.client.wait_for_workers(1, timeout=_SECONDS_TO_CONNECT)
        except TimeoutError:
            raise InputError(f"The Dask scheduler at {address!r} has no workers.") from None
        versions: Any = self.client.get_versions()
        machines = {f"worker at {name}": found for name, found in versions["workers"].items()}
        ours = "{}.{}".format(*sys.version_info)
        for name, found in (machines | {"scheduler": versions["scheduler"]}).items():
            python = found["host"]["python"]
            if not python.startswith(f"{ours}."):  # bytecode is sent, which only its Python runs
                raise InputError(f"The Dask {name} has Python {python}, not {ours}. {_REMEDY}")
        for reply in self.client.run(self._guarded, None).values():
            self._unwrap(reply)

    def _submit(self, work: bytes) -> Future:
        if self.client.status != "running":
            raise OSError("The connection to the Dask scheduler was lost.")
        return self.executor.submit(self._guarded, work)

    def _unwrap(self, reply: Any) -> Any:
        fault, result = reply
        if fault:
            raise InputError(f"{fault} {_REMEDY}")
        return result

    def _idle(self) -> None:
        if time.monotonic() - self._last_check < _SECONDS_BETWEEN_CHECKS:
            return
        if self.client.status != "running":
            raise OSError("The connection to the Dask scheduler was lost.")
        no_workers = not self.client.nthreads()
        if no_workers and not self._no_workers:
            note("The Dask cluster has no workers left. The sweep waits for new ones.")
        self._last_check, self._no_workers = time.monotonic(), no_workers

    def _recover(self, error: BaseException, restarts: int) -> None:
        raise OSError("The connection to the Dask scheduler was lost.") from error


def _send_networks(client: Any, networks: Sequence[Network]) -> None:
    """Send them as a plugin with the client's name. Dask also gives it to workers that join later.

    The classes are nested, so that they are sent by value.
    """
    from distributed import SchedulerPlugin, WorkerPlugin

    name = client.id

    class Networks(WorkerPlugin):
        def __init__(self, pickled: bytes) -> None:
            self.pickled = pickled

        def setup(self, worker: Any) -> None:
            self.networks = pickle.loads(vars(self).pop("pickled"))

    class Tidy(SchedulerPlugin):
        """The scheduler frees the memory, since the client may be killed."""

        def remove_client(self, scheduler: Any, client: str) -> None:
            if client == name:
                scheduler.remove_plugin(name)
                scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, name)

    client.register_plugin(Tidy(), name)
    client.register_plugin(Networks(pickle.dumps(networks)), name)


def _guard(expected: str, client: str) -> Callable[..., tuple[str, Any]]:
    """The function that workers run, which returns (what is wrong with the worker, the result).

    Being nested, it is sent by value, and its work as bytes, so a worker that lacks the package can
    still say so. Every chunk passes through it, since workers may join at any time.
    """

    def guarded(work: bytes | None, dask_worker: Any = None) -> tuple[str, Any]:
        import importlib

        from distributed import get_worker

        dask_worker = dask_worker or get_worker()
        worker = f"The Dask worker at {dask_worker.address}"
        try:
            found = importlib.import_module("ultimatum_abm").__version__
            jobs = importlib.import_module("ultimatum_abm.experiments.jobs")
        except Exception as error:
            return f"{worker} cannot import ultimatum_abm ({error}).", None
        found = jobs.release() if hasattr(jobs, "release") else f"{found} (earlier code)"
        if found != expected:
            return f"{worker} has ultimatum_abm {found}, and this machine has {expected}.", None
        if work is None:
            return "", None
        packing = importlib.import_module("ultimatum_abm.experiments.packing")
        return "", packing.run_packed(work, dask_worker.plugins[client].networks)

    return guarded
