import signal
import sys
from typing import Annotated

import typer

from mdrdisk.cli import output


def run(
    place: Annotated[
        str, typer.Argument(metavar="[IMAGE|FOLDER]", help="Usually the current folder.")
    ] = ".",
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free one.")
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Open a page in the browser for managing and hearing the disks.

    Only this computer can reach it. Ctrl-C stops it.

    \b
    Example:
      mdrdisk serve E:\\
    """
    from mdrdisk.web import server  # `--help` loads every command, and needs no Flask

    def announce(address: str) -> None:
        output.say_all([address])
        output.notes(["keep this window open while you use the page; Ctrl-C stops it"])

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the uploads are cleared away
    server.serve(place, port, announce, open_browser=not no_browser)
