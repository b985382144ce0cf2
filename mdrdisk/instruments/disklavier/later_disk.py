"""Later Disklavier disks: MIDI files, listed by PSONG.MNG."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace as replaced
from typing import TYPE_CHECKING

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts import catalogued_disk
from mdrdisk.contracts.disk import Problem
from mdrdisk.contracts.song import NewSong, Song, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.contracts.stored_titles import for_room, stored_as
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.instruments.disklavier import psong
from mdrdisk.instruments.disklavier.listing import DisklavierListing
from mdrdisk.instruments.disklavier.psong import DISK_FILE, NAME, PsongBlock
from mdrdisk.midi import smf, summary, title_lines, title_places, titles

if TYPE_CHECKING:
    from mdrdisk.contracts.model import Model


def title_field(title: str) -> bytes:
    title = for_room(title, title_lines.LINE)
    field = title_lines.field(title, psong.spelled)
    stored_as(title, title_lines.joined(field))
    return field.encode(psong.ENCODING)


def has_display(data: bytes) -> bool:
    """Whether a MIDI file has Yamaha's own two lines, which the piano may show in any case."""
    with suppress(FormatError):
        return bool(title_places.of_kind(summary.of_stored(data).captions, smf.FOR_ONE_MAKER))
    return False


class LaterDisklavier(DisklavierListing[PsongBlock]):
    capacity = 99
    sizes = ("720k", "1440k")
    entry_bytes = psong.BLOCK
    marks = r"P(SONG|DISK)\.MNG$"
    own_files = (NAME, DISK_FILE)
    disk_file = DISK_FILE
    catalogue_name = NAME

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        store.suit(self.sizes[:1])  # a folder counts as the usual size while its files fit
        data, damage = store.salvage(self.file) if self.file else (psong.EMPTY, "")
        self._catalogue = psong.PsongCatalogue(data)
        self.records = self._catalogue.blocks
        self.is_garbled = self._catalogue.is_garbled or bool(damage)

    @classmethod
    def suits(cls, model: "Model") -> bool:
        return super().suits(model) and model.has_synthesizer

    def record_for(self, entry: Entry) -> PsongBlock:
        with report.collecting():  # the file keeps the whole title
            block = PsongBlock.of().named(entry.raw)
            block = block.titled(title_field(titles.for_ascii(self.own_title(entry), entry.name)))
        with suppress(FormatError):
            block = block.of_type(smf.chunks(smf.unwrap(self.store.salvage(entry).data)).format)
        return block

    def format(self, editor: StoreEditor) -> None:
        self.file = self.file or editor.create(NAME, psong.EMPTY)

    def put_file(self, editor: StoreEditor, song: NewSong, taken: set[str]) -> PsongBlock:
        name = self.free_name(".MID", taken)
        editor.create(name, song.files[".MID"])
        return PsongBlock(song.record).named(directory.raw_name(name))

    def is_song(self, head: bytes) -> bool:
        return smf.is_song(head)

    def catalogue_bytes(self) -> bytes:
        return self._catalogue.to_bytes()

    def strays_like(self, lost: Song, *, repairing: bool) -> list[Entry]:
        """Even one with the same title needs this entry, whose other fields it could not get."""
        if self.store.is_shared:
            return self.strays()
        return [stray for stray in self.strays() if self.own_title(stray) in ("", lost.title)]

    def described(self, song: Song, record: PsongBlock | None) -> Song:
        if record is None:
            (entry,) = entries_of(song)
            return replaced(song, title=self.own_title(entry) or entry.name)
        field = record.title_field
        lines = psong.read(field[: title_lines.LINE]), psong.read(field[title_lines.LINE :])
        return replaced(song, title=record.title, lines=lines)

    @property
    def catalogued_album(self) -> str:
        file = self.store.find(DISK_FILE)
        return psong.disk_title(self.store.salvage(file).data) if file else ""

    def catalogue_album(self, editor: StoreEditor, title: str) -> None:
        if not (file := editor.find(DISK_FILE)):
            editor.create(DISK_FILE, psong.disk_file(title))
            return
        data, damage = editor.salvage(file)
        if damage:
            raise DamagedError("damaged-and-left", name=DISK_FILE, damage=damage)
        editor.overwrite(file, psong.disk_file(title, data))

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        self.require_sound()
        if not song.slot:
            self.enter_strays()
        block = self.records[song.number - 1].titled(title_field(title))
        for entry in entries_of(song):
            if has_display(editor.salvage(entry).data):
                self.write_title(editor, entry, text.to_ascii(block.title))
        self.records[song.number - 1] = block
        self.save(editor)
        return song.number

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        self.require_sound()
        is_right = self._catalogue.adds_up and not self._catalogue.was_edited
        done: list[str] = [] if is_right else [Message("did.rewrite-count", name=NAME)]
        if not self.file:
            done.append(Message("did.create", name=NAME))
        doubtful = catalogued_disk.doubtful_files(self.missing())
        done += self.drop_missing()
        done += self.enter_what_fits([entry for entry in self.strays() if entry not in doubtful])
        self.save(editor)
        return done

    def problems(self) -> Iterator[Problem]:
        if not self.file:
            yield Problem.of(Message("catalogue-absent", name=NAME), True)
        elif self.is_garbled:
            yield Problem.of(Message("catalogue-garbled", name=NAME), False)
        elif self._catalogue.was_edited:
            yield Problem.of(Message("catalogue-line-endings", name=NAME), True)
        elif not self._catalogue.adds_up:
            yield Problem.of(Message("catalogue-counts", name=NAME), True)
        yield from self.song_problems(can_drop=not self.is_garbled, can_enter=not self.is_garbled)
