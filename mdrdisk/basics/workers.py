"""A `map` that keeps its order, uses every core, and holds only a little at a time.

The workers are plain child processes. Those of `multiprocessing` would run the caller's script
again, which a program that calls `mdrdisk.pack` has no reason to expect.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import ExitStack, suppress
from itertools import cycle
from typing import Any, Self, TypeVar

from mdrdisk.basics import memory
from mdrdisk.basics.errors import MdrError

T = TypeVar("T")
R = TypeVar("R")

_BATCH = 30
_WORTH_IT = 300  # fewer jobs are done before new processes would have started
_MOST_WORKERS = 3  # the process that builds and writes the disks cannot keep up with more
_QUEUED = 5  # batches that a worker has yet to answer
_MOST_AHEAD = 24  # batches whose results are held at a time
_PIPE_BYTES = 1 << 20


class Worker:
    """Another process. It answers calls in their order, and ends when this one does."""

    def __init__(self) -> None:
        paths = os.pathsep.join(path or os.getcwd() for path in sys.path)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.__stderr__ else subprocess.DEVNULL,  # the shortcut has no console
            env={**os.environ, "PYTHONPATH": paths},
            pipesize=_PIPE_BYTES,
        )
        self._answers: queue.SimpleQueue[tuple[bool, Any]] = queue.SimpleQueue()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
            while self._process.stdout:
                self._answers.put(pickle.load(self._process.stdout))
        self._answers.put((False, MdrError("worker-stopped")))

    def send(self, work: Callable[..., object], *arguments: object) -> None:
        if self._process.stdin:
            with suppress(OSError):  # `answer` says that it has stopped
                pickle.dump((work, arguments), self._process.stdin)
                self._process.stdin.flush()

    def answers_ready(self) -> int:
        return self._answers.qsize()

    def answer(self) -> Any:
        while True:
            with suppress(queue.Empty):  # on Windows, Ctrl-C ends no wait that lacks a limit
                succeeded, value = self._answers.get(timeout=0.1)
                if not succeeded:
                    raise value
                return value

    def close(self) -> None:
        """Whatever it is doing is dropped."""
        self._process.kill()
        self._listener.join()
        with suppress(OSError):
            self._process.__exit__(None, None, None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _serve() -> None:
    """Ctrl-C is the parent's to handle."""
    gc.set_threshold(100_000)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    calls, answers = sys.stdin.buffer, open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(2, 1)  # so that nothing that a library prints gets among the answers
    with suppress(EOFError, BrokenPipeError), memory.holding():  # it serves one operation
        while True:
            work, arguments = pickle.load(calls)
            try:
                answer = True, work(*arguments)
            except Exception as error:
                answer = False, error
            pickle.dump(answer, answers)
            answers.flush()
    os._exit(0)


def each(work: Callable[[T], R], jobs: Sequence[T]) -> list[R]:
    return [work(job) for job in jobs]


def ordered_map(
    work: Callable[[T], R], jobs: Sequence[T], *, effort: int = 1
) -> Generator[R, None, None]:
    """`effort` says how many quick jobs one of these is worth.

    This process takes a batch itself whenever it would wait, so it counts as one of the workers.
    """
    count = min((os.cpu_count() or 1) - 1, _MOST_WORKERS)
    with ExitStack() as running:
        workers = []
        if len(jobs) * effort >= _WORTH_IT:
            with suppress(OSError):
                workers = [running.enter_context(Worker()) for _ in range(count)]
        if not workers:
            yield from map(work, jobs)
            return
        size = max(1, _BATCH // effort)
        batches = deque(jobs[start : start + size] for start in range(0, len(jobs), size))
        coming: deque[Worker | list[R]] = deque()  # each batch's results, or who has them
        while batches or coming:
            for worker in workers:
                unanswered = coming.count(worker) - worker.answers_ready()
                for _ in range(min(_QUEUED - unanswered, _MOST_AHEAD - len(coming), len(batches))):
                    worker.send(each, work, batches.popleft())
                    coming.append(worker)
            first = coming[0]
            if isinstance(first, list):
                coming.popleft()
                yield from first
            elif first.answers_ready() or not batches or len(coming) >= _MOST_AHEAD:
                coming.popleft()
                yield from first.answer()
            else:
                coming.append(each(work, batches.popleft()))


def on_every_core(
    work: Callable[..., R], calls: Iterable[tuple[object, ...]], most: int
) -> Generator[R, None, None]:
    """For a few long jobs of much the same size, which up to `most` workers take in turn."""
    with ExitStack() as running:
        workers = [running.enter_context(Worker()) for _ in range(min(os.cpu_count() or 1, most))]
        coming: deque[Worker] = deque()
        for worker, arguments in zip(cycle(workers), calls):
            worker.send(work, *arguments)
            coming.append(worker)
            if len(coming) == 2 * len(workers):
                yield coming.popleft().answer()
        while coming:
            yield coming.popleft().answer()


if __name__ == "__main__":
    _serve()
