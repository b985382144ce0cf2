"""Work that runs on while the page watches it, and that outlasts a reload.

The page names each job with a ticket of its own making. A request whose ticket is known starts
nothing, so a page that was reloaded can send its request again and have it carried out just once.
"""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps

import flask
from flask import request
from werkzeug.exceptions import HTTPException

from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.operations.stick_care import index_language
from mdrdisk.web import answers, shapes
from mdrdisk.web.lifetime import lifetime

routes = flask.Blueprint("jobs", __name__)
_SECONDS_TO_ANSWER = 0.25  # most jobs end sooner, and so need only the one request
_SECONDS_TO_TELL = 3
_KEPT = 50


class _CancelledError(MdrError):
    pass


@dataclass(eq=False)
class Job:
    ticket: str
    request: str
    values: dict[str, str]
    done: float = 0
    total: float = 0
    result: object = None
    error: MdrError | HTTPException | None = None
    attachment: object = None  # what a later request may fetch, such as a sound file
    ended: threading.Event = field(default_factory=threading.Event)
    cancelled: threading.Event = field(default_factory=threading.Event)
    told: threading.Event = field(default_factory=threading.Event)  # the page has its result

    def advance(self, done: float, total: float) -> None:
        self.done, self.total = done, total
        if self.cancelled.is_set():
            raise _CancelledError("job-cancelled")

    def as_asked(self) -> shapes.ActionJson:
        return {"request": self.request, "values": self.values | {"ticket": self.ticket}}

    def state(self) -> shapes.JobStateJson:
        if not self.ended.wait(_SECONDS_TO_ANSWER):
            return {"done": self.done, "total": self.total}
        self.told.set()
        if isinstance(self.error, _CancelledError):
            return {"cancelled": True}
        if self.error:
            raise self.error
        return {"result": self.result}


_jobs: dict[str, Job] = {}
_forgotten: set[str] = set()  # the tickets of older ones, which a restored tab may send again
_lock = threading.Lock()


def running() -> list[Job]:
    return [job for job in list(_jobs.values()) if not job.ended.is_set()]


def current() -> Job:
    job: Job = flask.g.job
    return job


def _start(job: Job, view: Callable[[], object]) -> None:
    life = lifetime()

    @flask.copy_current_request_context
    def work() -> object:
        flask.g.job = job
        with index_language(answers.language()):
            return view()

    def run() -> None:
        try:
            job.result = work()
        except (MdrError, HTTPException) as error:
            job.error = error
        except BaseException:
            job.error = MdrError("packing-fault")
            raise
        finally:
            job.ended.set()
            job.told.wait(_SECONDS_TO_TELL)
            life.end_job()

    for old in [each for each in _jobs.values() if each.ended.is_set()][:-_KEPT]:
        _forgotten.add(_jobs.pop(old.ticket).ticket)
    _jobs[job.ticket] = job
    life.begin_job()
    threading.Thread(target=run, daemon=True).start()


def as_job(view: Callable[[], object]) -> Callable[[], shapes.JobStateJson]:
    """Make a route run in a thread of its own. What it returns becomes its job's result."""

    @wraps(view)
    def begin() -> shapes.JobStateJson:
        values = request.form.to_dict()
        ticket = values.get("ticket") or secrets.token_hex(8)
        with _lock:
            if not (job := _jobs.get(ticket)):
                if ticket in _forgotten:
                    raise NotFoundError("job-gone")
                _start(job := Job(ticket, request.path.rpartition("/")[2], values), view)
        return job.state()

    return begin


def remember(job: Job) -> None:
    """Let requests name a job again, however many have come since."""
    with _lock:
        _jobs[job.ticket] = _jobs.pop(job.ticket, job)


def named(name: str = "ticket") -> Job:
    if job := _jobs.get(request.values[name]):
        return job
    raise NotFoundError("job-gone")


@routes.get("/job")
def watch() -> shapes.JobStateJson:
    return named().state()


@routes.post("/cancel")
def cancel() -> shapes.NothingJson:
    named().cancelled.set()
    return {}
