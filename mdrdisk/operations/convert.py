import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, UsageError, about
from mdrdisk.disks import check, opening
from mdrdisk.disks.instrument import Shape
from mdrdisk.disks.song import describe
from mdrdisk.floppy import containers, gotek
from mdrdisk.formats import conversion, detection, registry
from mdrdisk.formats.file_format import Role
from mdrdisk.model.row import Model
from mdrdisk.model.target import Assign, Target
from mdrdisk.operations import arguments
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.result import Result, operation
from mdrdisk.operations.song_options import piano_of, song_options
from mdrdisk.sources import disk_search, extracting, naming, purpose, reading, writing
from mdrdisk.sources.purpose import Purpose
from mdrdisk.storage import outputs, saving

_Record = Callable[[str], saving.Content]  # from a song's name to its sound


@dataclass(frozen=True)
class Converted(Result):
    written: tuple[str, ...]


@operation
def convert(
    source: Path,
    output: Path,
    *,
    gm: bool = False,
    smf0: bool = False,
    kind: str | None = None,
    model: str | None = None,
    mine: bool = False,
    assign: Assign = None,
    as_is: bool = False,
    tune: float | str | None = None,
    tone: str | None = None,
    channel: int = 1,
    soundfont: Path | None = None,
    force: bool = False,
    dry_run: bool = False,
) -> Converted:
    """Convert a song, a pattern or an image to the format that the output's extension names."""
    wanted = purpose.read(kind, model, mine=mine, assign=assign, as_is=as_is)
    out = os.fspath(output)
    chosen = _model(wanted, out, gm)
    has_piano_options = tune is not None or tone or channel != 1
    if has_piano_options and (gm or not piano_of(chosen)):
        pianos = " or ".join(registry.piano_models())
        raise UsageError("piano-options", pianos=pianos)
    options = song_options(wanted, chosen, gm=gm, smf0=smf0, tune=tune, tone=tone, channel=channel)
    names = arguments.songs([os.fspath(source)])
    if soundfont and not _is_sound(out):
        raise UsageError("soundfont-option")
    if len(names) > 1 and not _is_pattern(out):
        example = "*" + text.split_name(out)[1]
        raise FormatError("one-output-for-many", file=source, count=len(names), example=example)
    if not _is_sound(out):
        return _convert(names, out, options, None, force, dry_run)
    from mdrdisk.operations.recorder import recorder  # the others start quicker without it

    with recorder(os.fspath(soundfont) if soundfont else None, options) as record:
        return _convert(names, out, options, record, force, dry_run)


def _convert(
    names: list[str],
    out: str,
    options: conversion.Options,
    record: _Record | None,
    force: bool,
    dry_run: bool,
) -> Converted:
    if _is_pattern(out):
        return _many(names, out, options, record, force, dry_run)
    if disk_search.is_dump(names[0]) or _is_dump_of_one(names[0], out):
        return _split(names[0], out, force, dry_run)
    if record:  # say what is in the way before the long wait
        outputs.write_file(out, b"", "convert", force=force, dry_run=True)
        outputs.write_file(out, record(names[0]), "convert", force=force, dry_run=dry_run)
    else:
        data = _contents(names[0], out, options)
        writing.write(out, data, "convert", force=force, dry_run=dry_run)
    return Converted((out,))


def _model(wanted: Purpose, out: str, gm: bool) -> Model | None:
    """The owner's model stands in only for a song that it could play, and --gm asks for none."""
    extension = text.split_name(out)[1]
    format = detection.named(extension) or detection.loosely_named(extension)
    is_song = _is_sound(out) or (format is not None and format.role is Role.PERFORMANCE)
    return wanted.for_song(None if format is registry.SMF else format, mine=is_song and not gm)


def _many(
    names: list[str],
    pattern: str,
    options: conversion.Options,
    record: _Record | None,
    force: bool,
    dry_run: bool,
) -> Converted:
    """Each result takes its source's name, and all are one step of `undo`."""
    (folder, ending), taken, results = os.path.split(pattern), extracting.Names(), {}
    for name in names:
        stem = text.split_name(os.path.basename(name))[0]
        if record:
            results[taken.file("", stem, ending[1:])] = outputs.OutputFile(record(name))
            continue
        if detection.loosely_named(ending[1:].lower()) or detection.named(ending[1:].lower()):
            made = _songs_of(name, stem, pattern, options, is_one_of_many=len(names) > 1)
        else:
            made = iter([(stem, _contents(name, f"{stem}{ending[1:]}", options))])
        for title, data in made:
            path = taken.file("", title, ending[1:])
            writing.require_openable(str(path), data)
            results[path] = outputs.OutputFile(data)
    if not results:
        raise NotFoundError("no-songs", file=", ".join(names))
    outputs.write_folder(folder or ".", results, "convert", force=force, dry_run=dry_run)
    return Converted(tuple(os.path.join(folder, path) for path in results))


def _songs_of(
    name: str, stem: str, out: str, options: conversion.Options, *, is_one_of_many: bool
) -> Iterator[tuple[str, bytes]]:
    """A file gives one result, and a disk one for each song, named by its number and title."""
    if not (reading.is_whole_disk(name) or os.path.isdir(name)):
        if is_one_of_many and not detection.identify(reading.load(name)).is_song:
            report.note("passed-over.catalogue", path=name)
        else:
            yield stem, _contents(name, out, options)
        return
    disk, extension = opening.for_reading(name), text.split_name(out)[1]
    for song in disk.songs:
        label = f"{name}:{song.number}"
        try:
            with about(label), report.on_success(label):
                entry = reading.pick(
                    disk, str(song.number), detection.target(extension).role, loosely=False
                )[1]
                file = reading.salvaged(disk, song, entry, label)
                data = conversion.convert(file, extension, options)
        except MdrError as error:
            report.note("passed-over.unusable", song=describe(song), reason=error.cause)
        else:
            numbered = f"{song.number:02} {_without_extension(song.title)}".strip()
            yield (f"{stem} {numbered}" if is_one_of_many else numbered), data


def _without_extension(title: str) -> str:
    """An untitled song is called by its old file name."""
    stem, extension = text.split_name(title)
    return stem if detection.named(extension) else title


def _is_pattern(out: str) -> bool:
    return os.path.basename(out).startswith("*.")


def _is_sound(out: str) -> bool:
    return text.split_name(out)[1] == ".wav"


def _contents(name: str, out: str, options: conversion.Options) -> bytes:
    with about(name), report.on_success(name):
        if not reading.is_whole_disk(name):
            return _song(name, out, options)
        target = options.target
        if options != conversion.Options(target=target) or (
            target and not _is_hfe_only(out, target)
        ):
            raise UsageError("option-for-one-song", name=name)
        return _disk(name, out, target.model if target else None)


def _is_hfe_only(out: str, target: Target) -> bool:
    """A whole disk's songs are not arranged, so a model can only say what an HFE's header is."""
    return text.split_name(out)[1] == ".hfe" and not target.assigned


def _song(name: str, out: str, options: conversion.Options) -> bytes:
    if naming.is_image(naming.split_part(out)[0]):
        raise FormatError("song-is-no-image", file=out)
    extension = writing.extension_for(out)
    wanted = detection.named(extension)
    file = reading.load(name, wanted.role if wanted else Role.PERFORMANCE)
    with about(out):
        detection.target(extension)
    return conversion.convert(file, extension, options)


def _disk(name: str, out: str, model: Model | None) -> bytes:
    if not naming.has_image_extension(out):
        raise FormatError("disk-is-no-song", file=out, name=name)
    disk = opening.for_reading(name, by_size_alone=name.lower().endswith(".hfe"))
    with about(name):
        report.extend(check.unreadable_parts(disk))
        interface = Shape(type(disk.instrument), disk.size, model).hfe_interface
        return containers.transfer(disk.floppy, text.split_name(out)[1], interface)


def _is_dump_of_one(name: str, out: str) -> bool:
    """A dump with only one disk on it also passes for an image, so there OUT decides."""
    in_slots = os.path.isfile(name) and os.path.getsize(name) % gotek.STRIDE == 0
    return in_slots and not text.split_name(out)[1] and reading.is_whole_disk(name)


def _split(name: str, out: str, force: bool, dry_run: bool) -> Converted:
    if naming.has_image_extension(out) and not os.path.isdir(out):
        raise FormatError("dump-needs-folder", file=name, name=name)
    return Converted(tuple(extracting.split_dump(name, out, force=force, dry_run=dry_run)))
