"""The Typer application."""

import os
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from typing import Annotated

import typer

from mdrdisk import __version__
from mdrdisk.basics.errors import MdrError, UsageError, from_system
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.cli import grouped_help, options, output, streams, typed_words

COMMANDS = tuple(name for names in grouped_help.JOBS.values() for name in names)
# Any other command is in the module of its name.
_HOMES = {
    "put": "pack",
    **dict.fromkeys(("rm", "mv", "rename", "rebuild"), "editing"),
    **dict.fromkeys(grouped_help.JOBS["Whole disks"], "manage_disks"),
    **dict.fromkeys(grouped_help.JOBS["Real floppies"], "floppies"),
    **dict.fromkeys(("set", "diff"), "compare_and_set"),
}
_ERROR, _INVALID = "Error: ", "Invalid value: "  # Typer puts both before a usage error


def _version(wanted: bool) -> None:
    if wanted:
        print(f"mdrdisk {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Floppy images and songs for the Yamaha Electone, PSR-8000 and Disklavier.

    \b
    Examples:
      mdrdisk add song.mid       put a song on disk.img, creating it
      mdrdisk ls disk.img        list it as the instrument will
      mdrdisk add --help         more about one command
    """


def _with_usage(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(**arguments: object) -> None:
        try:
            command(**arguments)
        except UsageError as error:
            lines = output.wrapped(_ERROR, f"{_INVALID}{error.cause}.")
            words = lines.removeprefix(_ERROR + _INVALID.rstrip()).removeprefix(" ")
            raise typer.BadParameter(words) from None

    return run


def _app(arguments: list[str]) -> typer.Typer:
    """Only the command that is asked for is loaded, which keeps the start quick."""
    wanted = [name for name in COMMANDS if [name] == arguments[:1]]
    app = typer.Typer(
        cls=grouped_help.ByJob,
        add_completion=not wanted,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in wanted or COMMANDS:
        module = import_module(f"mdrdisk.cli.{_HOMES.get(name, name)}")
        command = spelled_out(getattr(module, f"{name}_command"), options.SHARED)
        app.command(name, cls=grouped_help.ByPurpose)(_with_usage(command))
    return app


def run(arguments: list[str] | None) -> None:
    """The only place where an error becomes a message."""
    arguments = list(map(typed_words.as_meant, sys.argv[1:])) if arguments is None else arguments
    streams.prepare(only_prints=arguments[:1] in (["ls"], ["find"], ["show"]))
    try:
        # Passing the arguments stops Typer from expanding a title's wildcards on Windows.
        _app(arguments)(args=typed_words.regrouped(arguments), prog_name="mdrdisk")
    except MdrError as error:
        output.error(error)
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except Exception as error:
        if os.environ.get("MDRDISK_DEBUG"):
            raise
        if isinstance(error, OSError):
            output.error(from_system(error, error.filename or ""))
        else:
            output.error(MdrError("unexpected", "advice.report-fault", reason=repr(error)))
        sys.exit(1)
    finally:
        streams.flush()
