"""One page for each user. Its program holds a lock, and leaves its address beside that."""

import http.client
import json
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from urllib.parse import urlsplit

from filelock import FileLock, Timeout

from mdrdisk.basics.errors import about
from mdrdisk.operations.first_start import own_folder
from mdrdisk.web.server import HOST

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
