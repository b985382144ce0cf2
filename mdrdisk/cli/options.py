"""The arguments that commands share, and the disk that they name."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from mdrdisk import report, text
from mdrdisk.cli import output
from mdrdisk.disks import registry
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sources import naming

if TYPE_CHECKING:
    from mdrdisk.api import Disk


def _kind(name: str | None) -> str | None:
    names = [kind.kind for kind in registry.INSTRUMENTS]
    if name is not None and name.lower().replace("-", "") not in names:
        raise typer.BadParameter(f"'{name}' is not one of {', '.join(names)}.")
    return name and name.lower().replace("-", "")


Image = Annotated[
    str | None, typer.Option("--image", "-i", metavar="IMAGE", help="The floppy image.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, one object to a line.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would happen; write nothing.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]
Smf0 = Annotated[bool, typer.Option("--smf0", help="Merge a MIDI file's tracks into one.")]
Kind = Annotated[
    str | None,
    typer.Option(
        "--for", callback=_kind, metavar="|".join(kind.kind for kind in registry.INSTRUMENTS),
        help="The instrument that a new disk is for.",
    ),
]  # fmt: skip
Size = Annotated[
    Literal["720k", "1440k"] | None,
    typer.Option(case_sensitive=False, help="A new disk's size. Usually 720k for an Electone."),
]
Piano = Annotated[
    Literal["ep70", "ep90"] | None,
    typer.Option("--for", case_sensitive=False, help="The Roland piano that is to play it."),
]
Tune = Annotated[float | None, typer.Option(metavar="HZ", help="Tune the piano's A to this.")]
Tone = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="One piano tone for all, such as 'Piano 1+Strings'."),
]
Gm = Annotated[bool, typer.Option("--gm", help="Use General MIDI voices and drums.")]
Thing = Annotated[str, typer.Argument(metavar="THING", help="A file, or IMAGE:SONG.")]
Places = Annotated[
    list[str] | None,
    typer.Argument(metavar="[IMAGE|FOLDER]...", help="Images, or folders of them."),
]


def usage(message: str) -> typer.BadParameter:
    return typer.BadParameter(message)


def numbers(typed: str | None, option: str) -> tuple[int, ...]:
    """'1,3-4'."""
    found: list[int] = []
    for word in (typed or "").replace(",", " ").split():
        low, _, high = word.partition("-")
        first, last = text.whole_number(low), text.whole_number(high or low)
        if first is None or last is None or not first <= last < 1000:
            raise usage(f"{option} takes numbers such as 1,2 or 1-4, not '{typed}'.")
        found += range(first, last + 1)
    return tuple(found)


def split_image(
    arguments: list[str] | None, image: str | None, *, least: int = 0, most: int | None = None,
    needs: str = "", may_create: bool = False,
) -> tuple[str, list[str]]:  # fmt: skip
    """The image, from -i, the first argument or the surroundings; and the other arguments."""
    rest = list(arguments or ())
    if image is None and rest and not may_create:
        path, part = naming.split_thing(rest[0])
        if part is not None and naming.is_image(path):  # IMAGE:SONG, as other commands take it
            rest = [path, *(word.removeprefix(f"{path}:") for word in rest)]
    is_image = naming.is_image
    if may_create and rest and not (rest[1:] and rest[0].lower().endswith(".imz")):
        is_image = naming.is_writable_image
    if image is None and rest and (is_image(rest[0]) or len(rest) - 1 == most):
        image = rest.pop(0)
    if len(rest) < least or (most is not None and len(rest) > most):
        raise usage(f"expected {needs or 'only an image'}.")
    return image or naming.usual_image(may_create=may_create), rest


def places(arguments: list[str] | None, image: str | None) -> list[str]:
    return [*([image] if image else []), *(arguments or ())] or [naming.usual_image()]


@contextmanager
def changing(mount: OpenDisk, dry_run: bool) -> Iterator["Disk"]:
    """Save on the way out. A dry run does everything but write."""
    from mdrdisk.api import Disk

    disk = Disk(mount)
    try:
        yield disk
        mount.contents() if dry_run else disk.close()
    finally:
        disk.discard()
    report.forward(disk._report)
    output.dry_run_note(dry_run)
