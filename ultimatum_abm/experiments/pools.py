"""Running chunks in this process, or in a pool of others that may die."""

import itertools
import os
import pickle
import signal
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import connection
from typing import Any, Self

from ..network import Network
from ..text.errors import note
from .packing import pack, run_packed

_RESTARTS = 3  # in a row, with no chunk finished between
_worker_networks: list[Network] = []  # in a worker process, its copy of `Pool.networks`


class Workers:
    """This process alone."""

    count = 1

    def run(self, function: Callable[[Any], Any], chunks: Iterable[Any]) -> Iterator[Any]:
        """The function's result for each chunk, in the order that they finish."""
        return map(function, chunks)

    def close(self) -> None:
        pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


class Pool(Workers):
    executor: Any = None
    networks: Sequence[Network] = ()  # that every worker holds

    def run(self, function: Callable[[Any], Any], chunks: Iterable[Any]) -> Iterator[Any]:
        waiting = iter(chunks)
        running: dict[Future, Any] = {}
        said: set[str] = set()
        restarts = 0
        while True:
            try:
                # Only a few are handed out ahead, so memory does not grow with the sweep.
                for chunk in itertools.islice(waiting, max(0, 3 * self.count - len(running))):
                    work = pack(partial(_with_notes, function), chunk, self.networks)
                    running[self._submit(work)] = chunk
                if not running:
                    return
                finished = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
                if not finished:
                    self._idle()
                for future in finished:
                    result, notes = self._unwrap(future.result())
                    for text in sorted(notes - said):
                        note(text)
                    said |= notes
                    yield result
                    del running[future]
                    restarts = 0
            except (BrokenExecutor, CancelledError) as error:
                restarts += 1
                self._recover(error, restarts)
                waiting, running = itertools.chain(running.values(), waiting), {}

    def _submit(self, work: bytes) -> Future:
        raise NotImplementedError

    def _unwrap(self, reply: Any) -> Any:
        return reply

    def _idle(self) -> None:
        """Called for each second in which nothing finishes."""

    def _recover(self, error: BaseException, restarts: int) -> None:
        raise NotImplementedError


def _with_notes(function: Callable[[Any], Any], chunk: Any) -> tuple[Any, set[str]]:
    """Nobody reads a worker's output, so its warnings go back with the result."""
    with warnings.catch_warnings(record=True) as caught:
        result = function(chunk)
    return result, {str(warning.message) for warning in caught}


class Processes(Pool):
    """Loky's pool, which needs no `__main__` guard and so works in scripts and notebooks."""

    def __init__(self, count: int, networks: Sequence[Network] = ()) -> None:
        self.count, self.networks = count, networks

    def _submit(self, work: bytes) -> Future:
        if self.executor is None:
            import loky

            self._lifeline = connection.Pipe(duplex=False)
            self.executor = loky.ProcessPoolExecutor(
                self.count,
                initializer=_serve_parent,
                initargs=(self._lifeline[0], pickle.dumps(self.networks)),
                env={"OPENBLAS_NUM_THREADS": "1"},
            )
            with _ignoring_ctrl_c():  # the workers start now, and inherit that
                return self._submit(work)
        try:
            return self.executor.submit(_run_in_worker, work)
        except BrokenExecutor as error:
            failed: Future = Future()
            failed.set_exception(error)
            return failed

    def _idle(self) -> None:
        """Loky waits for ever for the rest of a result whose sender died. End the pipe for it."""
        workers = list(self.executor._processes.values())
        with suppress(OSError, ValueError, AttributeError):  # it has noticed, and is clearing up
            if connection.wait([worker.sentinel for worker in workers], timeout=0):
                for worker in workers:
                    worker.terminate()
                self.executor._result_queue._writer.close()

    def _recover(self, error: BaseException, restarts: int) -> None:
        self.close()
        if restarts > _RESTARTS:
            raise OSError(
                "The worker processes keep crashing. If memory is low, use fewer workers."
            ) from error

    def close(self) -> None:
        if self.executor is not None:
            self.executor.shutdown(kill_workers=True)
            self.executor = None
            for end in self._lifeline:
                end.close()


@contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    usual = signal.getsignal(signal.SIGINT)
    if usual is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def _serve_parent(lifeline: Any, networks: bytes) -> None:
    """Leave Ctrl-C to the parent, and end if it is killed: the system then closes its pipe."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()  # nothing is ever sent
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
    _worker_networks[:] = pickle.loads(networks)

    from tqdm.auto import tqdm

    tqdm.set_lock(threading.RLock())  # batch_run's bar would make a semaphore, and leak it


def _run_in_worker(work: bytes) -> Any:
    return run_packed(work, _worker_networks)
