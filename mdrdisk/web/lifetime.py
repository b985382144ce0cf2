"""When the server stops: after Quit, or long after its last page has gone. Never during a job."""

import threading
import time
from collections.abc import Callable

import flask

from mdrdisk.basics.messages import Message

_TICK = 0.2  # seconds


class Lifetime:
    def __init__(self, patience: float | None = None) -> None:
        """`patience` is how many seconds it outlives its last page. None is for ever."""
        self._patience = patience
        self._lock = threading.Lock()
        self._silence = 0.0
        self._is_over = False
        self._jobs = 0
        self.is_quitting = False

    def begin_job(self) -> bool:
        """False if it is too late."""
        with self._lock:
            if self._is_over:
                return False
            self._jobs += 1
            return True

    def end_job(self) -> None:
        with self._lock:
            self._jobs -= 1
            self._silence = 0

    def quit(self) -> None:
        self.is_quitting = True

    def wait(self, is_transferring: Callable[[], bool]) -> None:
        """Silence is counted in ticks, so that the time the computer sleeps does not count."""
        while not self._is_over:
            time.sleep(_TICK)
            with self._lock:
                self._silence += _TICK
                is_forgotten = self._patience is not None and self._silence > self._patience
                is_idle = not self._jobs and not is_transferring()
                self._is_over = is_idle and (self.is_quitting or is_forgotten)


def lifetime() -> Lifetime:
    current: Lifetime = flask.current_app.config["LIFETIME"]
    return current


def install(app: flask.Flask) -> None:
    """Every request is a job. This comes after the guards, so a stranger keeps nothing alive."""

    @app.before_request
    def begin() -> None:
        flask.g.is_job = lifetime().begin_job()
        if not flask.g.is_job:
            flask.abort(503, Message("page-stopped"))

    @app.teardown_request
    def end(_: BaseException | None) -> None:
        if flask.g.get("is_job"):
            lifetime().end_job()
