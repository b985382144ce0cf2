"""Start the page, or open the one that is running."""

import sys
import threading
import time
import webbrowser
from pathlib import Path

from mdrdisk.basics.errors import MdrError
from mdrdisk.desktop import DEMOS, instance, message_box
from mdrdisk.operations import first_start
from mdrdisk.web import server

PATIENCE = 300  # seconds without a word from any page
_SECONDS_TO_ANSWER = 30  # for another start that is still on its way up or down


def run(arguments: list[str]) -> None:
    if arguments == ["--quit"]:  # the installer's request
        instance.ask("quit")
    elif arguments:
        raise MdrError("icon-takes-no-files", file=arguments[0])
    elif address := _serve_or_find():
        _show(address)


def _serve_or_find() -> str | None:
    """The address of the page that was running already; or None, once our own has ended."""
    deadline = time.monotonic() + _SECONDS_TO_ANSWER
    while time.monotonic() < deadline:
        with instance.claimed() as is_first:
            if is_first:
                _serve()
                return None
        if address := instance.ask("stay"):
            return address
        time.sleep(0.2)
    raise MdrError("running-without-answer")


def _serve() -> None:
    folder = first_start.prepare(Path(sys.prefix, DEMOS)).folder
    with server.running(folder, patience=PATIENCE) as page:
        instance.publish(page.address)
        # Neither a browser nor a message box that is left open may keep the program alive.
        threading.Thread(target=_show, args=[page.address], daemon=True).start()
        page.wait()


def _show(address: str) -> None:
    if not webbrowser.open(address):
        message_box.no_browser(address)
