"""Sound for a listener, a window at a time, from wherever they are in the song."""

import threading

from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.workers import Worker
from mdrdisk.midi.sound import joins, renderer, wav
from mdrdisk.midi.sound.excerpts import Excerpts
from mdrdisk.midi.sound.renderer import SECOND
from mdrdisk.midi.sound.timeline import Timeline

_LONGEST_WINDOW = 30 * SECOND


class Stream:
    """It renders in another process, so that this one stays responsive. Any thread may call it."""

    def __init__(self, timeline: Timeline, font: str) -> None:
        self._timeline, self._font = timeline, font
        self._lock = threading.Lock()
        self._worker: Worker | None = Worker()  # None once it is closed
        self._turn, self._is_rendering = -1, False
        self._begin(0)

    def _begin(self, start: int) -> None:
        self._reached = start
        self._excerpts, self._joiner = Excerpts(self._timeline, start), joins.Joiner()

    def window(self, seconds: float, until: float, turn: int) -> bytes:
        """A WAV that joins the last one if it starts where that ended.

        `turn` counts the listener's wishes. A later one drops the work on an earlier.
        """
        length = self._timeline.length
        start = min(max(0, round(seconds * SECOND)), length - 1)
        end = min(max(start + 1, round(until * SECOND)), start + _LONGEST_WINDOW, length)
        with self._lock:
            if not self._worker or turn <= self._turn:
                raise MdrError("job-stopped")
            if self._is_rendering:
                self._worker.close()
                self._worker = Worker()
            if self._is_rendering or start != self._reached:
                self._begin(start)
            self._turn, self._reached, self._is_rendering = turn, end, True
            worker, joiner = self._worker, self._joiner
            worker.send(renderer.render, self._font, *self._excerpts.of(start, end + joins.OVERLAP))
        samples = joiner.next(worker.answer(), is_last=end == length)
        with self._lock:
            if turn == self._turn:
                self._is_rendering = False
        return wav.header(len(samples)) + samples

    def close(self) -> None:
        with self._lock:
            if self._worker:
                self._worker.close()
            self._worker = None
