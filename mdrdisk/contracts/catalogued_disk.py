"""Disks whose catalogue names a file for each song, and the ways in which the two disagree.

A stray is a song's file that no entry names. A missing song is an entry whose file is gone. Such an
entry may still be all that knows some file's title, so it is kept while any file could be that one.
"""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import ClassVar

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk, Problem
from mdrdisk.contracts.song import Song, describe, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.floppy import directory, short_names
from mdrdisk.floppy.directory import Entry
from mdrdisk.midi import summary

Missing = dict[Song, list[Entry]]
"""The missing songs, each with the unlisted files that it could be."""


class CataloguedDisk(InstrumentDisk):
    """Its catalogue's songs come first, and then its strays."""

    catalogue_name: ClassVar[str]
    stray_extension: ClassVar[str] = ""  # if the instrument lists files of only one
    mending_advice: ClassVar[str] = "advice.check-catalogue"

    is_garbled: bool

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        # Of two files with one name, the instrument finds the first.
        self.files = {e.raw.upper(): e for e in reversed(store.root.live) if not e.is_folder}
        self.file = self.files.pop(directory.raw_name(self.catalogue_name), None)

    @abstractmethod
    def is_song(self, head: bytes) -> bool: ...

    @abstractmethod
    def catalogued_names(self) -> set[bytes]:
        """As a directory stores them, in upper case."""

    @abstractmethod
    def catalogue_bytes(self) -> bytes: ...

    @abstractmethod
    def drop(self, songs: list[Song]) -> None:
        """Take their entries out of the catalogue."""

    def is_catalogued(self, song: Song) -> bool:
        return song.slot is not None

    def own_title(self, entry: Entry) -> str:
        """Return the title inside a MIDI file, which may be none."""
        with suppress(FormatError):
            return summary.of_stored(self.store.salvage(entry).data).title
        return ""

    def strays(self) -> list[Entry]:
        """In directory order."""
        named = self.catalogued_names() | {directory.NO_NAME}
        return [
            entry
            for name, entry in reversed(self.files.items())
            if name not in named and entry.short.endswith(self.stray_extension)
            if not directory.is_litter(entry.name) and self.is_song(self.store.head(entry))
        ]

    def require_sound(self) -> None:
        if self.is_garbled:
            raise DamagedError("catalogue-damaged", self.mending_advice, name=self.catalogue_name)

    def save(self, editor: StoreEditor) -> None:
        self.format(editor)
        self._write_catalogue(editor)

    def _write_catalogue(self, editor: StoreEditor) -> None:
        if self.file:
            editor.overwrite(self.file, self.catalogue_bytes())
            self.file = editor.find(self.catalogue_name)

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        """Drop the songs' entries, and then delete each file that no other entry names."""
        self.drop(songs)
        if any(song.slot for song in songs) and self.file not in entries:
            self.require_sound()
            self._write_catalogue(editor)
        still_named = self.catalogued_names()
        for entry in entries:
            if entry.folder:
                editor.remove(entry)
            elif entry.raw.upper() not in still_named:
                editor.remove(entry)
                self.files.pop(entry.raw.upper(), None)

    def missing(self, *, repairing: bool = True) -> Missing:
        return {
            song: self._out_of_reach(song) + self.strays_like(song, repairing=repairing)
            for song in self.songs
            if not entries_of(song)
        }

    def strays_like(self, lost: Song, *, repairing: bool) -> list[Entry]:
        """The strays that would lose a title of theirs along with this entry."""
        return []

    def _out_of_reach(self, lost: Song) -> list[Entry]:
        """Files that could be the lost one, and that no entry can name where and as they are."""
        listed = {entry for song in self.songs if song.slot for entry in entries_of(song)}
        name = lost.files[0].upper()

        def could_be(entry: Entry) -> bool:
            if entry.folder:
                return entry.short == name or short_names.could_be(entry.name, name)
            return entry.raw == directory.NO_NAME

        return [
            entry
            for entry in self.store.files()
            if entry not in listed and could_be(entry) and not directory.is_litter(entry.path)
            if self.is_song(self.store.head(entry))
        ]

    def song_problems(self, *, can_drop: bool = True, can_enter: bool = True) -> Iterator[Problem]:
        missing = self.missing()
        doubtful = doubtful_files(missing)
        has_room = sum(1 for song in self.songs if song.slot and entries_of(song)) < self.capacity
        strays = set(self.strays())
        for song in self.songs:
            if song in missing:
                yield missing_problem(song, missing[song], can_drop=can_drop)
            elif (entry := entries_of(song)[0]) in strays:
                is_mendable = can_enter and has_room and entry not in doubtful
                yield stray_problem(song, can_enter=is_mendable)


def doubtful_files(missing: Missing) -> set[Entry]:
    return {entry for candidates in missing.values() for entry in candidates}


def droppable(missing: Missing) -> dict[Song, str]:
    """The songs that no file could be, each with a line for its dropping. The others are noted."""
    lines: dict[Song, str] = {}
    for song, candidates in missing.items():
        if candidates:
            note_kept(song, candidates)
        else:
            lines[song] = Message("did.drop-song", title=song.title)
    return lines


def note_kept(lost: Song, candidates: Sequence[Entry]) -> None:
    report.note("kept-missing-song", title=lost.title, path=candidates[0].path)


def missing_problem(
    lost: Song, candidates: Sequence[Entry], *, can_drop: bool, finding: Message | None = None
) -> Problem:
    """`finding` words it for a disk whose songs have several files."""
    message = finding or Message("song-missing", song=describe(lost), path=lost.files[0])
    if candidates:
        message = Message("song-missing.may-be", finding=message, path=candidates[0].path)
    return Problem.of(message, can_drop and not candidates, (lost.number,))


def stray_problem(stray: Song, *, can_enter: bool) -> Problem:
    message = Message("song-uncatalogued", song=describe(stray))
    return Problem.of(message, can_enter, (stray.number,))
