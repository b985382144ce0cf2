"""Disklavier disks: E-SEQ songs in the root, listed by PIANODIR.FIL."""

import re
from collections.abc import Iterator
from dataclasses import replace as replaced

from mdrdisk.basics import text
from mdrdisk.basics.errors import DamagedError, FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import Problem
from mdrdisk.contracts.song import NewSong, Song, describe, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.contracts.stored_titles import ascii_lines
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.instruments.disklavier import eseq, pianodir
from mdrdisk.instruments.disklavier.listing import DisklavierListing, has_midi_songs
from mdrdisk.instruments.disklavier.pianodir import NAME, PianoDirRecord
from mdrdisk.midi import title_lines

_SONG_NAME = r"[^.]+|.+\.(FIL|P[0-9]{2})"


class Disklavier(DisklavierListing[PianoDirRecord]):
    effort = 20
    needs_every_song = True
    holds_midi = False
    marks = r"PIANODIR\.FIL$"
    own_files = (NAME,)
    catalogue_name = NAME

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        data, damage = pianodir.blank(text.to_ascii(store.label)), ""
        if self.file:
            data, damage = store.salvage(self.file)
        self._catalogue = pianodir.PianoDir(data)
        self.records = self._catalogue.records
        self.is_garbled = self._catalogue.is_garbled or bool(damage)

    @classmethod
    def claims(cls, store: Store) -> bool:
        """Also a disk that has lost its catalogue."""
        named = (e for e in store.root.live if re.fullmatch(_SONG_NAME, e.short))
        kinds = (eseq.variant_of(store.head(entry)) for entry in named if not entry.is_folder)
        return super().claims(store) or (any(kinds) and not has_midi_songs(store))

    def is_song(self, head: bytes) -> bool:
        return eseq.variant_of(head) in (eseq.FIL, eseq.Q11) and len(head) >= eseq.TITLE.stop

    def record_for(self, entry: Entry) -> PianoDirRecord:
        return PianoDirRecord.of(self.store.head(entry), entry.raw)

    def _header(self, name: bytes) -> bytes:
        """Empty if the file is gone, or is no song."""
        entry = self.files.get(name.upper())
        head = self.store.head(entry) if entry else b""
        return head if self.is_song(head) else b""

    def described(self, song: Song, record: PianoDirRecord | None) -> Song:
        record = record or self.record_for(entries_of(song)[0])
        header = self._header(record.name)
        records = [record, PianoDirRecord.of(header, record.name)] if header else []
        return replaced(
            song,
            title=record.title,
            lines=title_lines.lines(record.title_field),
            protected=any(each.is_protected for each in records),
        )

    def columns(self, song: Song) -> dict[str, str]:
        if not any(each.protected for each in self.songs):
            return {}
        return {"Protected": "yes" if song.protected else ""}

    @property
    def catalogued_album(self) -> str:
        return self._catalogue.title if self.file else ""

    def catalogue_album(self, editor: StoreEditor, title: str) -> None:
        self.require_sound()
        if not self.file:  # an empty catalogue would hide the songs from the piano
            self.enter_strays()
        self._catalogue.retitle(text.to_ascii(title))
        self.save(editor)

    def catalogue_bytes(self) -> bytes:
        return self._catalogue.to_bytes()

    def format(self, editor: StoreEditor) -> None:
        self.file = self.file or editor.create(NAME, self._catalogue.to_bytes())

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        if not self.file and has_midi_songs(editor):
            raise FormatError("cannot-mix-midi-and-eseq")
        return super().add(editor, songs, at=at, replace=replace)

    @classmethod
    def without_place(cls, data: bytes) -> bytes:
        return data[: eseq.NAME.start] + data[eseq.NAME.stop :]

    def put_file(self, editor: StoreEditor, song: NewSong, taken: set[str]) -> PianoDirRecord:
        ((name, data),) = song.files.items()
        if name == ".FIL" or name in taken:
            name = self.free_name(".FIL", taken)
        raw = directory.raw_name(name)
        editor.create(name, eseq.with_field(data, eseq.NAME, raw) if song.converted else data)
        return PianoDirRecord(song.record).named(raw)

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        self.require_sound()
        if not song.slot:
            self.enter_strays()
        field = ascii_lines(title)
        for entry in entries_of(song):
            data, damage = editor.salvage(entry)
            if damage or not self.is_song(data):
                damage = damage or Message("damage.not-for-disklavier")
                raise DamagedError("file-has-damage", path=entry.name, damage=damage)
            editor.overwrite(entry, eseq.with_field(data, eseq.TITLE, field))
        self.records[song.number - 1] = self.records[song.number - 1].titled(field)
        self.save(editor)
        return song.number

    def rewrite(self, editor: StoreEditor, entry: Entry, data: bytes) -> None:
        old, records = self.store.head(entry), list(self.records)
        editor.overwrite(entry, data)
        for index, record in enumerate(records):
            if record.name.upper() == entry.raw.upper():
                self.records[index] = record.following(old, data)
        if self.records != records:
            self.require_sound()
            self.save(editor)

    def _corrected(self, record: PianoDirRecord) -> PianoDirRecord:
        header = self._header(record.name)
        return record.agreeing_with(header) if header else record

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        done: list[str] = [] if self.file else [Message("did.create", name=NAME)]
        if self.is_garbled:
            done.append(Message("did.rewrite-garbled", name=NAME))
        elif not self._catalogue.adds_up:
            done.append(Message("did.correct-totals"))
        done += self.drop_missing()
        for index, record in enumerate(self.records):
            if (corrected := self._corrected(record)) != record:
                self.records[index] = corrected
                done.append(Message("did.correct-entry", title=record.title))
        done += self.enter_what_fits(self.strays())
        self.save(editor)
        return done

    def problems(self) -> Iterator[Problem]:
        if not self.file:
            yield Problem.of(Message("catalogue-absent", name=NAME), True)
        elif self.is_garbled:
            yield Problem.of(Message("catalogue-garbled", name=NAME), True)
        elif not self._catalogue.adds_up:
            yield Problem.of(Message("catalogue-counts.totals", name=NAME), True)
        yield from self.song_problems()
        for song, record in zip(self.songs, self.records, strict=False):
            if self._corrected(record) != record:
                message = Message("catalogue-flags", song=describe(song))
                yield Problem.of(message, True, (song.number,))
