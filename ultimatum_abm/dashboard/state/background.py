"""Work that takes seconds, on a thread, so that the dashboard stays live."""

import threading
from collections.abc import Callable, Sequence

from ...experiments.jobs import Job, Recorded, record_chunk
from .observable import Observable

_one_chunk_at_a_time = threading.Lock()  # so that many students' sweeps do not delay clicks


class Cancelled(Exception):
    pass


class Background(Observable):
    def __init__(self) -> None:
        super().__init__()
        self.running = False
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def begin(self, work: Callable[[], None]) -> None:
        def carry_out() -> None:
            with self.acting():
                try:
                    work()
                except Cancelled:
                    pass
                finally:
                    self.running = False

        if not self.running:
            self.running = True
            self._cancelled.clear()
            threading.Thread(target=carry_out, daemon=True).start()

    def record_chunk(self, jobs: Sequence[Job]) -> list[Recorded]:
        while not self._cancelled.is_set():
            if _one_chunk_at_a_time.acquire(timeout=0.1):
                try:
                    return record_chunk(jobs)
                finally:
                    _one_chunk_at_a_time.release()
        raise Cancelled
