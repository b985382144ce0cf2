from typing import TYPE_CHECKING, Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.disks import formats
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError, about
from mdrdisk.sources import naming, reading

if TYPE_CHECKING:
    from mdrdisk.disks.fields import Difference


def run(
    thing: options.Thing,
    settings: Annotated[
        list[str],
        typer.Argument(metavar="FIELD=VALUE...", help="Fields as 'show --hex' names them."),
    ],
    out: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write a changed copy instead."),
    ] = None,
    force: options.Force = False,
    dry_run: options.DryRun = False,
) -> None:
    """Change fields of a B00 or an Electribe pattern.

    \b
    Examples:
      mdrdisk set organ.img:1 registration.3.tempo=120
      mdrdisk set groove.e2pat tempo=128 part.1.step.5.notes=C4,E4
    """
    from mdrdisk.disks.values import show

    if wrong := [setting for setting in settings if "=" not in setting]:
        raise options.usage(f"expected FIELD=VALUE, not '{wrong[0]}'.")
    assignments = [(field, value) for field, _, value in (s.partition("=") for s in settings)]
    changes: list[Difference] = []

    def edit(song_file: SongFile) -> bytes:
        with about(thing):
            data, changes[:] = (
                formats.identify(song_file).handler.record(song_file).change(assignments)
            )
        return data

    if out is None:
        reading.change(thing, edit, f"set {settings[0]}", dry_run)
    else:
        song_file = reading.load(thing, settings=True)
        if naming.is_image(naming.split_thing(out)[0]):
            raise FormatError("-o writes a file, not a disk", "'mdrdisk add' puts it on one.", out)
        data = reading.repackage(song_file, edit(song_file), out)
        reading.write_output(out, data, "set", force, dry_run)
    output.say_all(f"{change.field}: {show(change.a)} -> {show(change.b)}" for change in changes)
    output.dry_run_note(dry_run)
