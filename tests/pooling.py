import os
from collections import Counter
from uuid import uuid4


def copies_a_worker(pool, scenario):
    """How many copies of the scenario's network the workers met, each, over many chunks."""

    def mark(chunk):
        return os.getpid(), vars(chunk.network).setdefault("mark", uuid4())

    marks = set(pool.run(mark, [scenario] * 40))
    return set(Counter(worker for worker, _ in marks).values())
