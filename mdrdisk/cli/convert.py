import os
from typing import Annotated

import typer

from mdrdisk import report, text
from mdrdisk.cli import options, output
from mdrdisk.disks import formats, opening
from mdrdisk.errors import FormatError, about
from mdrdisk.floppy import containers, gotek
from mdrdisk.sources import collection, naming, reading


def run(
    thing: options.Thing,
    out: Annotated[str, typer.Argument(metavar="OUT", help="Its extension picks the format.")],
    gm: options.Gm = False,
    smf0: options.Smf0 = False,
    piano: options.Piano = None,
    tune: options.Tune = None,
    tone: options.Tone = None,
    channel: Annotated[
        int, typer.Option(min=1, max=16, metavar="N", help="The channel that the piano is set to.")
    ] = 1,
    force: options.Force = False,
    dry_run: options.DryRun = False,
) -> None:
    """Convert a song, a pattern or an image to another format.

    Songs: .mid, .evt, .txt (an EVT as text), .e2pat, .e2spat, .syx. Images: .img, .hfe. A Gotek
    stick's dump is split into the folder OUT.

    \b
    Examples:
      mdrdisk convert organ.img:2 waltz.mid --gm
      mdrdisk convert song.mid piano.mid --for ep90 --tune 442
      mdrdisk convert disk.img disk.hfe
    """
    if (tune is not None or tone or channel != 1) and (gm or not piano):
        raise options.usage(
            "--tune, --tone and --channel go with --for ep70 or ep90, without --gm."
        )
    is_dump = collection.is_dump(thing)
    if is_dump or reading.is_whole_disk(thing):
        if gm or smf0 or piano:
            raise options.usage(f"that option is for one song, such as {thing}:1.")
        convert_disks = _split if is_dump or _is_dump_of_one(thing, out) else _disk
        written = convert_disks(thing, out, force, dry_run)
    else:
        from mdrdisk.disks import conversion

        path, part = reading.require_output(out)
        if naming.is_image(path):
            raise FormatError(
                "a song cannot become an image", "'mdrdisk add' puts it on a disk.", out
            )
        item, extension = (
            reading.load(thing, settings=path.lower().endswith(".b00")),
            text.split_name(path)[1],
        )
        with about(out):
            target = formats.target(extension)
        if part is not None:
            extension = target.extensions[0]
        wishes = conversion.Options(gm, smf0, piano, tune, tone, channel)
        data = conversion.convert(item, extension, wishes)
        reading.write_output(out, data, "convert", force, dry_run)
        written = out
    output.say(f"{'Would write' if dry_run else 'Wrote'} {written}")


def _is_dump_of_one(thing: str, out: str) -> bool:
    """A dump with only one disk on it also passes for an image, so there OUT decides."""
    in_slots = os.path.isfile(thing) and os.path.getsize(thing) % gotek.STRIDE == 0
    return in_slots and not text.split_name(out)[1]


def _disk(name: str, out: str, force: bool, dry_run: bool) -> str:
    from mdrdisk.disks import check

    if not naming.has_image_extension(out):
        raise FormatError(
            "a disk converts only to .img or .hfe", f"For one song, name it: {name}:1", out
        )
    mount = opening.for_reading(name, by_size_alone=name.lower().endswith(".hfe"))
    with about(name):
        data = containers.transfer(mount.volume, text.split_name(out)[1])
        report.note(*check.unreadable_parts(mount))
    reading.write_output(out, data, "convert", force, dry_run)
    return out


def _split(name: str, out: str, force: bool, dry_run: bool) -> str:
    from mdrdisk.sources import extracting

    if naming.has_image_extension(out) and not os.path.isdir(out):
        raise FormatError("a dump holds many disks", f"Name a folder, or one disk: {name}#0", name)
    count = extracting.split_dump(name, out, force, dry_run)
    return f"{text.count(count, 'image')} to {out}"
