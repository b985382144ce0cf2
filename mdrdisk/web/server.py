"""Putting the page together, and listening for this computer only."""

import logging
import secrets
import socket
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import flask
from waitress.server import BaseWSGIServer, create_server

from mdrdisk.basics import limits
from mdrdisk.basics.errors import about
from mdrdisk.web import (
    adding,
    adjusting,
    answers,
    assets,
    disks,
    drives,
    floppies,
    guards,
    jobs,
    lifetime,
    listening,
    models,
    places,
    presence,
    rescue,
    settings,
    songs,
    sticks,
    strays,
    undoing,
    uploads,
    whole_disks,
)
from mdrdisk.web.lifetime import Lifetime
from mdrdisk.web.places import Reach
from mdrdisk.web.served_folder import ServedFolder

HOST = "127.0.0.1"
PARTS = (
    *(adding, adjusting, disks, drives, floppies, jobs, listening, models),
    *(presence, rescue, settings, songs, sticks, undoing, uploads, whole_disks),
)


class Running(NamedTuple):
    address: str  # with its token
    wait: Callable[[], None]  # until it is time to stop
    quit: Callable[[], None]  # as the page's button does, so that `wait` ends when the jobs have


def application(reachable: Reach, token: str, life: Lifetime) -> flask.Flask:
    app = flask.Flask(__name__, static_folder=None)
    app.config.update(
        MAX_CONTENT_LENGTH=limits.UPLOAD_BYTES,
        MAX_FORMPARTS=limits.UPLOAD_FILES + 20,
        LIFETIME=life,
    )
    guards.install(app, token)
    lifetime.install(app)
    places.install(app, reachable)
    sticks.install(app, reachable.scratch)
    answers.install(app)
    strays.install(app)
    app.register_blueprint(assets.routes)
    for part in PARTS:
        app.register_blueprint(part.routes, url_prefix="/api")
    return app


def is_writing_floppy() -> bool:
    """Of all jobs, only that one leaves harm behind if it is broken off."""
    return any(job.request == "write_floppy" for job in jobs.running())


def _is_transferring(server: BaseWSGIServer) -> bool:
    """An upload that is still arriving is no request yet, and a download is one no longer."""
    channels = list(server.active_channels.values())  # type: ignore[attr-defined]  # it is a dict
    return any(each.request or each.requests or each.total_outbufs_len for each in channels)


@contextmanager
def running(place: str, port: int = 0, patience: float | None = None) -> Iterator[Running]:
    """The program should end after this block."""
    token, life = secrets.token_urlsafe(24), Lifetime(patience)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory(prefix="mdrdisk-", ignore_cleanup_errors=True) as scratch:
        app = application(Reach(ServedFolder(place), scratch), token, life)
        with about(f"port {port}"):
            # On Windows, a socket of waitress's own would share a port that is taken.
            listener = socket.create_server((HOST, port))
        server = create_server(
            app, sockets=[listener], threads=16, max_request_body_size=limits.UPLOAD_BYTES
        )
        assert isinstance(server, BaseWSGIServer)
        threading.Thread(target=server.run, daemon=True).start()
        address = f"http://{HOST}:{listener.getsockname()[1]}/?token={token}"
        try:
            yield Running(address, lambda: life.wait(lambda: _is_transferring(server)), life.quit)
        finally:
            listening.close_all()
            server.task_dispatcher.shutdown()
