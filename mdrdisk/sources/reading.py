"""A THING is a file on the computer, a song or file on a disk, or a pattern in a larger file."""

import os
from collections.abc import Callable
from dataclasses import replace

from mdrdisk import limits, report, text, typed
from mdrdisk.disks import formats, opening, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import Song
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError, MdrError, NotFoundError, about
from mdrdisk.floppy.directory import Entry
from mdrdisk.midi import signatures
from mdrdisk.sources import naming
from mdrdisk.storage import files


def _limit(path: str, head: bytes) -> int:
    if signatures.is_evt_text(head, ""):
        return limits.LISTING_BYTES
    is_evt = signatures.is_evt(head, text.split_name(path)[1])
    return limits.EVT_BYTES if is_evt else limits.FILE_BYTES


def read_loose(path: str, part: str | None = None) -> SongFile:
    with files.window(path) as file:
        if len(file) > limits.FILE_BYTES:
            files.require_size(len(file), _limit(path, file[0 : signatures.HEAD]))
        return _loose(path, part, file[:])


def _loose(path: str, part: str | None, data: bytes) -> SongFile:
    if part is None:
        return SongFile(path, os.path.basename(path), data)
    song_file = SongFile(f"{path}:{part}", os.path.basename(path), data, typed.whole(part))
    if not formats.identify(song_file).handler.has_parts:
        raise FormatError(
            "only an image or an all-pattern file has parts to name", file=song_file.label
        )
    if song_file.part is None:
        raise FormatError(f"expected a pattern's number after the colon, not '{part}'", file=path)
    return song_file


def on_disk(disk: OpenDisk, song: Song | None, entry: Entry, data: bytes, label: str) -> SongFile:
    """A disk's file, with what the disk knows about it."""
    song_file = SongFile(label, entry.name, data)
    return disk.instrument.with_context(song_file, song) if song else song_file


def _pick(disk: OpenDisk, part: str, prefer: str, loosely: bool) -> tuple[Song | None, Entry]:
    picks = selection.select(disk, part, loosely=loosely)
    song, entries = picks[0]
    if len(picks) > 1:
        raise NotFoundError(f"'{part}' names more than one song", file=disk.name)
    if not entries or entries[0].is_folder:
        cause = "is a folder" if entries else "is in the catalogue, but its file is gone"
        raise NotFoundError(f"'{part}' {cause}", file=disk.name)
    order = (prefer, ".EVT", ".B00", "")
    return song, next(e for ending in order for e in entries if e.short.endswith(ending))


def load(thing: str, *, settings: bool = False) -> SongFile:
    """Of a song with both, the performance; or with `settings`, the B00."""
    path, part = naming.split_thing(thing)
    if not naming.is_image(path) or (part is None and is_song(path)):
        song_file = read_loose(path, part)
        return (
            replace(song_file, settings=_settings_beside(path))
            if song_file.extension == ".evt"
            else song_file
        )
    disk = opening.for_reading(path)
    if part is None:
        raise FormatError("a whole disk, where one song is needed", f"Name one: {path}:1", path)
    song, entry = _pick(disk, part, ".B00" if settings else ".EVT", loosely=True)
    data, damage = disk.volume.salvage(entry)
    if damage:
        report.note(f"{entry.name} {damage}")
    return on_disk(disk, song, entry, data, thing)


def files_of(thing: str) -> tuple[str, dict[str, str]]:
    """The catalogue's title for a song on a disk, and its files' names by extension."""
    path, part = naming.split_thing(thing)
    disk = opening.for_reading(path)
    song, entries = selection.select(disk, part or "", loosely=True)[0]
    title = on_disk(disk, song, entries[0], b"", thing).title
    return title, {text.split_name(entry.short)[1]: entry.name for entry in entries}


def is_song(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    with files.window(path) as file:
        return formats.sniff(file[0 : signatures.HEAD]) is not None


def is_whole_disk(thing: str) -> bool:
    path, part = naming.split_thing(thing)
    return part is None and naming.is_image(path) and not is_song(path)


def _settings_beside(path: str) -> bytes | None:
    stem = os.path.splitext(path)[0]
    for name in (stem + ".B00", stem + ".b00"):
        if os.path.isfile(name) and os.path.getsize(name) <= limits.FILE_BYTES:
            return files.read_file(name)
    return None


def change(thing: str, edit: Callable[[SongFile], bytes], action: str, dry_run: bool) -> None:
    """Change a thing where it is, as one step of `undo`."""
    from mdrdisk.storage.change import Change

    path, part = naming.split_thing(thing)
    if not naming.is_image(path):
        with Change(path, action) as step:
            data = edit(_loose(path, part, step.read(path, limits.EVT_BYTES)))
            _require_openable(path, data)
            if not dry_run:
                step.write(path, data)
        return
    if part is None:
        raise FormatError("a whole disk, where one song is needed", f"Name one: {path}:1", path)
    disk = opening.for_writing(path)
    try:
        with disk.editing(action) as editor:
            song, entry = _pick(disk, part, ".B00", loosely=False)
            editor.overwrite(entry, edit(on_disk(disk, song, entry, disk.read(entry), thing)))
        disk.contents() if dry_run else disk.save()
    finally:
        disk.close()


def repackage(song_file: SongFile, data: bytes, out: str) -> bytes:
    """An song_file's changed bytes, in the format that `out` is named for."""
    from mdrdisk.disks import conversion

    (path, part), format = require_output(out), formats.identify(song_file)
    extension = text.split_name(path)[1] if part is None else format.extensions[0]
    known = formats.named(extension) or extension in format.loose_extensions
    if not known or extension == song_file.extension:
        return data
    with about(out):
        return conversion.convert(replace(song_file, data=data), extension, conversion.Options())


def _require_openable(name: str, data: bytes) -> None:
    with about(name):
        files.require_size(
            len(data),
            _limit(name, data[: signatures.HEAD]),
            "the result would be too large to open again",
        )


def require_output(out: str) -> tuple[str, str | None]:
    """OUT as the file and the part. FILE:12 names a place in a file that has to exist."""
    path, part = naming.split_thing(out)
    host = path.rpartition(":")[0]
    if part is None and formats.named(text.split_name(host)[1]):
        raise NotFoundError("no such file to put it in", "Check the name before the colon.", host)
    return path, part


def write_output(out: str, data: bytes, action: str, force: bool, dry_run: bool = False) -> None:
    """Write a command's result to a file, or into a numbered place such as FILE:12."""
    from mdrdisk.storage import outputs

    if require_output(out)[1] is None:
        _require_openable(out, data)
        outputs.write_file(out, data, action, force=force, dry_run=dry_run)
        return
    if not force:
        raise MdrError("holds a pattern already", "Use --force to replace it.", out)
    with about(out):
        change(out, lambda host: formats.identify(host).handler.insert(host, data), action, dry_run)
    report.gone(out)
