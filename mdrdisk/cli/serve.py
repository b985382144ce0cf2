import signal
import sys
from contextlib import suppress
from typing import Annotated

import typer

from mdrdisk.cli import output


def serve_command(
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

    Only this computer can reach it. The page's Quit, or Ctrl-C, stops it.

    \b
    Example:
      mdrdisk serve E:\\
    """
    import webbrowser

    from mdrdisk.web import server  # `--help` loads every command, and needs no Flask

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the uploads are cleared away
    with suppress(KeyboardInterrupt), server.running(place, port) as page:
        output.say_all([page.address])
        output.notes(["keep-window-open"])
        if not no_browser:
            webbrowser.open(page.address)
        with suppress(KeyboardInterrupt):
            page.wait()
        if server.is_writing_floppy():
            output.notes(["finishing-floppy"])
            page.quit()
            page.wait()
