"""Later Disklavier disks: MIDI files, listed by PSONG.MNG.

Most of a song's block is not understood, so blocks are retitled, moved and dropped, but never made.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace as replaced

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.disks.instrument import Problem, Wishes, stored_as
from mdrdisk.disks.song import NewSong, Song, describe, entries_of
from mdrdisk.disks.store import Store, StoreEditor
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import psong, title_lines
from mdrdisk.instruments.disklavier.listing import DisklavierListing
from mdrdisk.instruments.disklavier.psong import DISK_FILE, NAME, PsongBlock
from mdrdisk.midi import signatures


def _no_new_blocks(what: str) -> FormatError:
    return FormatError("no-new-entries", what=what, name=NAME)


def _fitted(title: str) -> bytes:
    letters = (
        c if c.encode(psong.ENCODING, "ignore") else text.to_ascii(c) for c in text.printable(title)
    )
    spelled = "".join(letters).strip()
    short = stored_as(title, spelled[: title_lines.room_for(spelled)].rstrip())
    return title_lines.field(short.encode(psong.ENCODING))


class LaterDisklavier(DisklavierListing[PsongBlock]):
    marks = r"P(SONG|DISK)\.MNG$"
    own_files = (NAME, DISK_FILE)
    catalogue_name = NAME

    def __init__(self, volume: Store) -> None:
        super().__init__(volume)
        data, damage = volume.salvage(self.file) if self.file else (b"", "")
        self._catalogue = psong.PsongCatalogue(data)
        self.records = self._catalogue.blocks
        self.is_garbled = bool(self.file) and (self._catalogue.is_garbled or bool(damage))

    @classmethod
    def prepare(cls, files: Sequence[SongFile], wishes: Wishes) -> NewSong:
        raise _no_new_blocks(Message("refusal.no-adding"))

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        raise _no_new_blocks(Message("refusal.no-adding"))

    def is_song(self, head: bytes) -> bool:
        return signatures.is_song(head)

    def catalogue_bytes(self) -> bytes:
        return self._catalogue.to_bytes()

    def strays_like(self, lost: Song, *, repairing: bool) -> list[Entry]:
        """No stray can be entered here, so even one with the same title needs this entry."""
        if self.volume.is_shared:
            return self.strays()
        return [stray for stray in self.strays() if self.own_title(stray) in ("", lost.title)]

    def described(self, song: Song, record: PsongBlock | None) -> Song:
        if record is None:
            (entry,) = entries_of(song)
            return replaced(song, title=self.own_title(entry) or entry.name)
        field = record.title_field
        lines = psong.read(field[: title_lines.LINE]), psong.read(field[title_lines.LINE :])
        return replaced(song, title=record.title, lines=lines)

    def remarks(self) -> list[str]:
        file = self.volume.find(DISK_FILE)
        title = psong.disk_title(self.volume.salvage(file).data) if file else ""
        return [Message("remark.disk-title", title=title)] if title else []

    def _require_listed(self, song: Song) -> None:
        self.require_sound()
        if not song.slot:
            raise _no_new_blocks(Message("song-uncatalogued", song=describe(song)))

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        self._require_listed(song)
        super().move(editor, song, number)

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        self._require_listed(song)
        self.records[song.number - 1] = self.records[song.number - 1].titled(_fitted(title))
        self.save(editor)
        return song.number

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        self.require_sound()
        is_right = self._catalogue.adds_up and not self._catalogue.was_edited
        done: list[str] = (
            [] if is_right or not self.file else [Message("did.rewrite-count", name=NAME)]
        )
        done += self.drop_missing()
        for entry in self.strays():
            report.note("stays-uncatalogued", name=entry.name)
        self.save(editor)
        return done

    def problems(self) -> Iterator[Problem]:
        if not self.file:
            yield Problem.of(Message("catalogue-absent", name=NAME), False)
        elif self.is_garbled:
            yield Problem.of(Message("catalogue-garbled", name=NAME), False)
        elif self._catalogue.was_edited:
            yield Problem.of(Message("catalogue-line-endings", name=NAME), True)
        elif not self._catalogue.adds_up:
            yield Problem.of(Message("catalogue-counts", name=NAME), True)
        yield from self.song_problems(can_drop=not self.is_garbled, can_enter=False)
