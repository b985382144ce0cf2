"""Long work, which runs on while the page watches it."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import flask
from flask import request

from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.operations.result import Progress, Result
from mdrdisk.web import shapes
from mdrdisk.web.lifetime import lifetime

R = TypeVar("R", bound=Result)

routes = flask.Blueprint("jobs", __name__)
_SECONDS_TO_TELL = 3
_KEPT = 20


class _CancelledError(MdrError):
    pass


@dataclass
class _Job:
    present: Callable[[Any], object]
    done: float = 0
    total: float = 0
    result: Result | MdrError | None = None
    cancelled: threading.Event = field(default_factory=threading.Event)
    told: threading.Event = field(default_factory=threading.Event)  # the page has its result

    def advance(self, done: float, total: float) -> None:
        self.done, self.total = done, total
        if self.cancelled.is_set():
            raise _CancelledError("job-cancelled")


_jobs: dict[str, _Job] = {}


def is_busy() -> bool:
    return any(job.result is None for job in list(_jobs.values()))


def start(work: Callable[[Progress], R], present: Callable[[R], object]) -> shapes.StartedJson:
    """`work` runs outside any request. `present` runs in the one that fetches its result."""
    key, job, life = secrets.token_hex(8), _Job(present), lifetime()

    def run() -> None:
        try:
            job.result = work(job.advance)
        except MdrError as error:
            job.result = error
        finally:
            job.result = job.result or MdrError("packing-fault")
            job.told.wait(_SECONDS_TO_TELL)
            life.end_job()

    for old, each in list(_jobs.items())[:-_KEPT]:
        if each.result is not None:
            _jobs.pop(old, None)
    _jobs[key] = job
    life.begin_job()
    threading.Thread(target=run, daemon=True).start()
    return {"job": key}


def _named() -> _Job:
    if job := _jobs.get(request.values["job"]):
        return job
    raise NotFoundError("job-gone")


def result() -> Result | MdrError | None:
    return _named().result


@routes.get("/job")
def watch() -> shapes.JobStateJson:
    job = _named()
    if job.result is None:
        return {"done": job.done, "total": job.total}
    job.told.set()
    if isinstance(job.result, _CancelledError):
        return {"cancelled": True}
    if isinstance(job.result, MdrError):
        raise job.result
    return {"result": job.present(job.result)}


@routes.post("/cancel")
def cancel() -> shapes.NothingJson:
    _named().cancelled.set()
    return {}
