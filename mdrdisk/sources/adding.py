"""Putting sources on one disk, all of them or none."""

import os
from collections.abc import Iterable, Sequence

from mdrdisk import limits, report, text
from mdrdisk.disks import registry
from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import NewSong, Song
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import MdrError, NoRoomError, NotFoundError
from mdrdisk.floppy import directory
from mdrdisk.floppy.editor import Editor
from mdrdisk.instruments.psr8000.plain import Plain
from mdrdisk.sources import gathering


class Incoming:
    """Sources that have been found and read."""

    def __init__(self, names: Iterable[str], image: str, *, raw: bool = False) -> None:
        names = list(names)
        self._raw = raw
        gatherer = gathering.Gatherer(os.path.realpath(image).__eq__, everything=raw)
        self.files_read: dict[gathering.Address, SongFile] = {}
        try:
            self.groups = gatherer.gather(names)
            if gatherer.failures:
                raise gatherer.failures[0]
            if not self.groups:
                raise NotFoundError("there are no songs in it", file=", ".join(names))
            self._read(image)
            if not self.files_read:
                raise NotFoundError("there are no songs in it", file=", ".join(names))
        finally:
            gathering.forget()
        self.wanted: type[InstrumentDisk] | None = None  # for a disk that has no kind yet

    def _read(self, image: str) -> None:
        total = 0
        for file in (file for group in self.groups for file in group):
            for song_file in [gathering.load(file)] if self._raw else gathering.load_song([file]):
                self.files_read[file] = song_file
                total += len(song_file.data)
            if total > limits.LISTING_BYTES or len(self.groups) > 1000:
                remedy = "'mdrdisk pack' spreads songs over many disks."
                raise NoRoomError("that is far more than one disk holds", remedy, image)

    @property
    def kind(self) -> type[InstrumentDisk]:
        """The kind of disk that these files ask for."""
        files_read = list(self.files_read.values())
        return next(
            (k for k in registry.INSTRUMENTS if k.is_needed_for(files_read)),
            registry.INSTRUMENTS[0],
        )

    def kind_for(self, disk: OpenDisk) -> type[InstrumentDisk]:
        if isinstance(disk.instrument, Plain):
            return self.wanted or self.kind
        return type(disk.instrument)

    def songs(self, kind: type[InstrumentDisk]) -> list[list[SongFile]]:
        grouped = (
            song_files
            for group in self.groups
            for song_files in gathering.songs([f for f in group if f in self.files_read], kind)
        )
        return [[self.files_read[file] for file in song_files] for song_files in grouped]


def _action(labels: Sequence[str]) -> str:
    return f"add {labels[0]}" + f" and {len(labels) - 1} more" * (len(labels) > 1)


def add_songs(
    disk: OpenDisk, incoming: Incoming, at: int | None, replace: bool, title: str | None, smf0: bool
) -> list[Song]:
    kind = incoming.kind_for(disk)
    songs = incoming.songs(kind)
    if title is not None and len(songs) > 1:
        raise MdrError(f"one title cannot name {text.count(len(songs), 'song')}", file=disk.name)
    prepared = []
    for files_read in songs:
        with report.on_success(files_read[0].label):
            prepared.append(kind.prepare(files_read, title, smf0))
    return place(disk, kind, prepared, at, replace)


def place(
    disk: OpenDisk, kind: type[InstrumentDisk], songs: list[NewSong], at: int | None, replace: bool
) -> list[Song]:
    with disk.editing(_action([song.label for song in songs])) as editor:
        numbers = kind(editor).add(editor, songs, at, replace)
    by_number = {song.number: song for song in disk.songs}
    return [by_number[number] for number in numbers]


def _raw_name(editor: Editor, name: str, taken: list[str], replace: bool) -> str:
    """The 8.3 name that a file gets. The file that it replaces, if any, is removed."""
    if (old := editor.find(name)) and old.short not in taken:
        if old.is_folder or not replace:
            raise MdrError(f"{old.name} is already on the disk", "Use --replace to replace it.")
        editor.remove(old)
        report.gone(old.name)
    on_disk = {entry.short for entry in editor.root.live}
    if replace and not old and (shortened := directory.fit_name(name)) in on_disk:
        raise MdrError(
            f"{shortened} could stand for '{name}' or for another file, so it is not replaced",
            "Remove the old file with 'mdrdisk rm', and add without --replace.",
        )
    fitted = directory.fit_name(name, {*taken, *on_disk})
    if fitted != name.upper():
        report.note(f"'{name}' is stored as {fitted}")
    return fitted


def add_raw(disk: OpenDisk, incoming: Incoming, replace: bool) -> list[str]:
    """Copy files under 8.3 names, with no conversion and no catalogue entry."""
    files_read = list(incoming.files_read.values())
    with disk.editing(_action([song_file.label for song_file in files_read])) as editor:
        names: list[str] = []
        for song_file in files_read:
            names.append(_raw_name(editor, song_file.name, names, replace))
        editor.require_room([len(song_file.data) for song_file in files_read])
        for name, song_file in zip(names, files_read, strict=True):
            editor.create(name, song_file.data)
    return names
