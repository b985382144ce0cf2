"""The command line. The command `add` is the function `add_command`, and so on."""

import atexit
import gc


def main(arguments: list[str] | None = None) -> None:
    """Worker processes import this module too, so Typer is loaded only here."""
    gc.set_threshold(100_000)  # commands make many small objects and almost no cycles
    atexit.register(gc.freeze)  # a last search for them would take a twelfth of a listing's time
    from mdrdisk.cli.app import run

    run(arguments)
