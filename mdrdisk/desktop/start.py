"""Start the page, or open the one that is running.

Each user has one page. Its program holds a lock, and leaves its address beside that.
"""

import http.client
import json
import sys
import threading
import time
import webbrowser
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

from filelock import FileLock, Timeout

from mdrdisk.basics.errors import MdrError, about
from mdrdisk.desktop import DEMOS, message_box
from mdrdisk.operations import first_start
from mdrdisk.operations.first_start import own_folder
from mdrdisk.web import server
from mdrdisk.web.server import HOST

PATIENCE = 300  # seconds without a word from any page
_SECONDS_TO_ANSWER = 30  # for another start that is still on its way up or down


def run(arguments: list[str]) -> None:
    if arguments == ["--quit"]:  # the installer's request
        ask("quit")
    elif arguments:
        raise MdrError("icon-takes-no-files", file=arguments[0])
    elif address := _serve_or_find():
        _show(address)


def _serve_or_find() -> str | None:
    """The address of the page that was running already; or None, once our own has ended."""
    deadline = time.monotonic() + _SECONDS_TO_ANSWER
    while time.monotonic() < deadline:
        with claimed() as is_first:
            if is_first:
                _serve()
                return None
        if address := ask("stay"):
            return address
        time.sleep(0.2)
    raise MdrError("running-without-answer")


def _serve() -> None:
    folder = first_start.prepare(Path(sys.prefix, DEMOS)).folder
    with server.running(folder, patience=PATIENCE) as page:
        publish(page.address)
        # Neither a browser nor a message box that is left open may keep the program alive.
        threading.Thread(target=_show, args=[page.address], daemon=True).start()
        page.wait()


def _show(address: str) -> None:
    if not webbrowser.open(address):
        message_box.no_browser(address)


_ADDRESS = "address"


@contextmanager
def claimed() -> Iterator[bool]:
    """Whether this is the one. The lock dies with its process, so a crash leaves no obstacle."""
    folder = own_folder()
    lock = FileLock(folder / "running.lock")
    with about(folder), suppress(Timeout):
        lock.acquire(blocking=False)
    if not lock.is_locked:
        yield False
        return
    try:
        _withdraw()
        yield True
    finally:
        _withdraw()
        lock.release()


def _withdraw() -> None:
    with suppress(OSError):  # `ask` copes with an old address
        (own_folder() / _ADDRESS).unlink()


def publish(address: str) -> None:
    file = own_folder() / _ADDRESS
    with about(file):
        file.write_text(address, encoding="ascii")


def ask(request: str) -> str | None:
    """Send 'stay' or 'quit' to the running page. Gives its address, if it agrees."""
    with suppress(OSError, ValueError, http.client.HTTPException):
        address = (own_folder() / _ADDRESS).read_text(encoding="ascii")
        parts = urlsplit(address)
        if parts.port is None:  # it is still being written
            return None
        with closing(http.client.HTTPConnection(HOST, parts.port, timeout=5)) as connection:
            connection.request("POST", f"/api/{request}?{parts.query}")
            response = connection.getresponse()
            if response.status == 200 and "busy" in json.load(response):
                return address
    return None
