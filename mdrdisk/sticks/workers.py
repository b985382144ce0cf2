"""A `map` that keeps its order, uses every core, and holds only a little at a time."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_BATCH = 30
_WORTH_IT = 300  # fewer jobs are done before new processes would have started
_MOST_WORKERS = 3  # the process that builds and writes the disks cannot keep up with more


def _follow_parent() -> None:
    """Ctrl-C is the parent's to handle, and a worker must not outlive a killed parent."""
    gc.set_threshold(100_000)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(work: Callable[[T], R], jobs: Sequence[T]) -> list[R]:
    return [work(job) for job in jobs]


def ordered_map(work: Callable[[T], R], jobs: Sequence[T]) -> Generator[R, None, None]:
    workers = min(os.cpu_count() or 1, _MOST_WORKERS)
    pool = None
    if workers > 1 and len(jobs) >= _WORTH_IT:
        # Spawned, as on Windows and macOS, so that a worker inherits no lock and no open archive.
        with suppress(OSError, NotImplementedError):  # some systems have no semaphores
            context = multiprocessing.get_context("spawn")
            pool = ProcessPoolExecutor(workers, context, _follow_parent)
    if pool is None:
        yield from map(work, jobs)
        return
    waiting: deque[Future[list[R]]] = deque()
    try:
        for start in range(0, len(jobs), _BATCH):
            waiting.append(pool.submit(_run, work, jobs[start : start + _BATCH]))
            if len(waiting) > 3 * workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
