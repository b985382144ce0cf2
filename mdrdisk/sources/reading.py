"""Reading one song: a file on the computer, IMAGE:SONG, or a numbered part of a larger file."""

import os
from dataclasses import replace

from mdrdisk.basics import limits, report, text, user_input
from mdrdisk.basics.errors import DamagedError, FormatError, NotFoundError, about
from mdrdisk.computer import files
from mdrdisk.contracts.song import Song, require_open
from mdrdisk.disks import health, opening, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.midi import smf
from mdrdisk.sources import naming


def read_loose(path: str, part: str | None = None) -> SongFile:
    with files.window(path) as file:
        if len(file) > limits.FILE_BYTES:
            limit = detection.size_limit(file[0 : smf.HEAD], text.split_name(path)[1])
            files.require_size(len(file), limit)
        return loose(path, part, file[:])


def loose(path: str, part: str | None, data: bytes) -> SongFile:
    if part is None:
        return SongFile(path, os.path.basename(path), data)
    file = SongFile(f"{path}:{part}", os.path.basename(path), data, user_input.whole(part))
    if not detection.identify(file).collections:
        raise FormatError("has-no-parts-to-name", file=file.label)
    if file.part is None:
        raise FormatError("expected-part-number", file=path, typed=part)
    return file


def on_disk(disk: OpenDisk, song: Song | None, entry: Entry, data: bytes, label: str) -> SongFile:
    """A disk's file, with what the disk knows about it."""
    file = SongFile(label, entry.name, data)
    return disk.instrument.with_context(file, song) if song else file


def pick(
    disk: OpenDisk, part: str | None, role: Role, *, loosely: bool
) -> tuple[Song | None, Entry]:
    """Of a song's files, the one with this role if there is one."""
    if part is None:
        raise FormatError("song-needed", file=disk.name, name=disk.name)
    picks = selection.select(disk, part, loosely=loosely)
    song, entries = picks[0]
    if len(picks) > 1:
        raise NotFoundError("several-songs", file=disk.name, words=part)
    with about(disk.name):
        require_open(song)
    if not entries or entries[0].is_folder:
        code = "part-is-a-folder" if entries else "part-is-gone"
        raise NotFoundError(code, file=disk.name, part=part)

    def rank(entry: Entry) -> tuple[bool, bool]:
        format = detection.named(text.split_name(entry.short)[1])
        return format is None, format is None or format.role is not role

    return song, min(entries, key=rank)


def _loose_song(name: str) -> SongFile | None:
    """Read a song's file with the settings beside it. Return None for a song on a disk."""
    path, part = naming.split_part(name)
    if naming.is_disk(path, part) and not (part is None and is_song(path)):
        return None
    file = read_loose(path, part)
    format = detection.named(file.extension)
    if format and format.takes_settings:
        return replace(file, settings=_settings_beside(path))
    return file


def _found_on_disk(name: str, role: Role) -> tuple[OpenDisk, Song | None, Entry]:
    path, part = naming.split_part(name)
    disk = opening.for_reading(path)
    return disk, *pick(disk, part, role, loosely=True)


def load(name: str, role: Role = Role.PERFORMANCE) -> SongFile:
    if file := _loose_song(name):
        return file
    disk, song, entry = _found_on_disk(name, role)
    data, damage = disk.store.salvage(entry)
    if damage:
        report.note("file-has-damage", path=entry.name, damage=damage)
    return on_disk(disk, song, entry, data, name)


def listed_title(name: str) -> str:
    """Return the title that a disk gives a song, which may be in another of its files, or none."""
    if _loose_song(name):
        return ""
    song = _found_on_disk(name, Role.SETTINGS)[1]
    return song.title if song else ""


def judged(name: str, role: Role) -> tuple[SongFile, str]:
    """Read a song with its damage, for a command that must not pass the song as whole."""
    if file := _loose_song(name):
        return file, health.condition(file.name, file.data).damage
    disk, song, entry = _found_on_disk(name, role)
    return judged_on_disk(disk, song, entry, name, health.chain_faults(disk.store))


def judged_on_disk(
    disk: OpenDisk, song: Song | None, entry: Entry, label: str, faults: dict[Entry, str]
) -> tuple[SongFile, str]:
    data, damage = health.judged(disk.store, entry, song, faults)
    if entry.size and not data:  # or it would be called an empty file
        raise DamagedError("file-damaged", path=entry.name, damage=damage)
    return on_disk(disk, song, entry, data, label), damage


def is_song(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    with files.window(path) as file:
        return detection.sniff(file[0 : smf.HEAD]) is not None


def is_whole_disk(name: str) -> bool:
    path, part = naming.split_part(name)
    return part is None and naming.is_image(path) and not is_song(path)


def _settings_beside(path: str) -> bytes | None:
    stem = os.path.splitext(path)[0]
    endings = [f.extensions[0] for f in detection.formats() if f.role is Role.SETTINGS]
    for name in (stem + spell(ending) for ending in endings for spell in (str.upper, str.lower)):
        if os.path.isfile(name) and os.path.getsize(name) <= limits.FILE_BYTES:
            return files.read_file(name)
    return None
