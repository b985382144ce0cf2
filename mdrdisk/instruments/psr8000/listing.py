"""The songs that a PSR-8000 or one of its relatives lists on a disk."""

from collections.abc import Callable
from dataclasses import replace as replaced
from functools import cached_property

from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.title import within
from mdrdisk.contracts.catalogued_disk import CataloguedDisk
from mdrdisk.contracts.song import Song, describe
from mdrdisk.contracts.store import Store
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.mng import MngBlock
from mdrdisk.midi import smf, titles
from mdrdisk.midi.summary import Summary, of_stored

DISK_FILE, CATALOGUE = "DISK.MNG", "SONG_N.MNG"


class PsrListing(CataloguedDisk):
    kind = mng.KIND
    name = "PSR-8000"
    capacity = mng.BLOCKS
    sizes = ("1440k", "720k")
    song_stem = "SONG_"
    interface = "ibmpc"
    marks = r"(DISK|SONG_N)\.MNG$"
    own_files = (DISK_FILE, CATALOGUE)
    disk_file = DISK_FILE
    json_keys = ("slot", "smf", "standard", "channels")
    catalogue_name = CATALOGUE
    stray_extension = ".MID"
    mending_advice = "advice.rebuild-first"
    is_cvp = False

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.catalogue, self.is_garbled = mng.MngCatalogue(), False
        if self.file:
            data, damage = store.salvage(self.file)
            self.catalogue = mng.parse(data, may_be_short=self.is_cvp)
            self.is_garbled = self.catalogue.lossy or bool(damage)
        self._blocks = list(self.catalogue.blocks)

    def is_song(self, head: bytes) -> bool:
        return smf.is_song(head)

    def catalogued_names(self) -> set[bytes]:
        return {block.name.upper() for block in self._blocks}

    def catalogue_bytes(self) -> bytes:
        return replaced(self.catalogue, blocks=tuple(self._blocks)).to_bytes()

    def drop(self, songs: list[Song]) -> None:
        for song in songs:
            if song.slot:
                self._blocks[song.slot - 1] = MngBlock()

    def columns(self, song: Song) -> dict[str, str]:
        marks = {None: "(GM)", "user": "User"}
        return {"XG/GM": marks.get(song.standard) or str(song.standard), "Type": f"SMF{song.smf}"}

    @cached_property
    def _elsewhere(self) -> list[Entry]:
        """Songs that no block can name: those in subfolders, and a folder's long names."""
        if not self.shows_long_names:
            return []
        return [
            entry
            for entry in self.store.files()
            if entry.short.endswith(".MID") and (entry.folder or entry.raw == directory.NO_NAME)
            if not directory.is_litter(entry.path) and smf.is_song(self.store.head(entry))
        ]

    @property
    def _placed(self) -> list[Song]:
        """The songs that have a block, or can get one. They come first."""
        return self.songs[: len(self.songs) - len(self._elsewhere)]

    def _require_placed(self, song: Song) -> None:
        if song not in self._placed:
            raise FormatError("song-cannot-be-catalogued", song=describe(song), path=song.files[0])

    def _summary(self, entry: Entry) -> Summary | None:
        try:
            return of_stored(self.store.salvage(entry).data)
        except FormatError:
            return None

    def _block_for(self, entry: Entry) -> MngBlock:
        if summary := self._summary(entry):
            title = within(titles.for_ascii(summary.title, entry.name), mng.TITLE_LENGTH)
            block = MngBlock.new(title, summary.format, summary.standard, summary.channels)
        else:
            block = MngBlock.new(titles.from_name(entry.name), 0, None, ())
        return block.named(entry.raw).for_model(is_cvp=self.is_cvp)

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        # The keyboard numbers songs by counting used blocks, so a gap shifts later numbers.
        rows: list[tuple[int | None, MngBlock, Entry | None]] = [
            (slot, block, self.files.get(block.name.upper()))
            for slot, block in enumerate(self._blocks, 1)
            if block.used
        ]
        rows += ((None, self._block_for(entry), entry) for entry in self.strays() + self._elsewhere)
        songs = []
        for number, (slot, block, entry) in enumerate(rows, 1):
            title, name = block.title, entry.path if entry else directory.short_name(block.name)
            if wants(f"{title}/{name}"):
                song = Song(
                    number,
                    title,
                    (name,),
                    entry.size if entry else 0,
                    slot,
                    smf=block.smf,
                    standard=block.standard,
                    channels=block.channels,
                    _entries=(entry,) if entry else (),
                )
                songs.append(song)
        return songs

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        if not song.slot:
            return song_file
        block = self.catalogue.blocks[song.slot - 1]
        return replaced(song_file, title=song.title, kind=self.kind, record=block.raw)
