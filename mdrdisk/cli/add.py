from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks import opening, registry
from mdrdisk.sources import naming


def run(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SOURCE...", help="Files, folders, zips or IMAGE:SONG."),
    ],
    at: Annotated[int | None, typer.Option(metavar="N", help="Give the song this number.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Replace what is there.")] = False,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The song's title.")] = None,
    smf0: options.Smf0 = False,
    raw: Annotated[bool, typer.Option("--raw", help="Copy any file, as no song.")] = False,
    kind: options.Kind = None,
    size: options.Size = None,
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Put songs on a disk, creating it if need be.

    \b
    Examples:
      mdrdisk add song.mid
      mdrdisk add organ.img waltz.b00 waltz.evt
      mdrdisk add b.img a.img:3 --at 1
    """
    from mdrdisk.sources import adding

    if raw and (at is not None or title is not None or smf0):
        raise options.usage(
            "--raw copies files as they are, so --at, --title and --smf0 do not apply."
        )
    if image is None and (last := naming.image_named_last(arguments)):
        image, arguments = last, arguments[:-1]
    name, sources = options.split_image(
        arguments, image, least=1, needs="a song to add", may_create=True
    )
    incoming = adding.Incoming(sources, name, raw=raw)

    def shape() -> opening.Shape:
        instrument = registry.named(kind) if kind else incoming.kind
        return instrument, registry.geometry_for(instrument, size)

    mount = opening.for_writing(name, shape)
    with options.changing(mount, dry_run) as disk:
        if not mount.blank and (
            size not in (None, disk.size) or disk.kind not in (kind or disk.kind, "plain")
        ):
            raise options.usage(
                f"--for and --size are for a new disk; {name} is {disk.kind}, {disk.size}."
            )
        if raw:
            lines = adding.add_raw(mount, incoming, replace)
        else:
            incoming.wanted = registry.named(kind) if kind else None
            songs = adding.add_songs(mount, incoming, at, replace, title, smf0)
            lines = [
                f"song {s.number}: {s.title or '(no title)'}  ({', '.join(s.files)})" for s in songs
            ]
    if mount.blank:
        verb = "Would create" if dry_run else "Created"
        output.say(f"{verb} {name}: {mount.instrument.name} disk, {disk.size}")
    output.say_all(f"{'Would add' if dry_run else 'Added'} {line}" for line in lines)
    used = f"{len(disk.songs)} of {mount.instrument.capacity} songs"
    output.say(f"{name}: {used}, {text.size(disk.free_bytes)} free")
