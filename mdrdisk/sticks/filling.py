"""Filling one disk after another with songs, in their order."""

import os
import re
from collections.abc import Mapping
from operator import add

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import MdrError, NoRoomError
from mdrdisk.basics.messages import Message
from mdrdisk.computer import archives, saving
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.store import FOLDER, StoreEditor
from mdrdisk.disks import albums, image_files, opening
from mdrdisk.disks.folder import Folder
from mdrdisk.floppy import containers
from mdrdisk.floppy.editor import Editor
from mdrdisk.floppy.first_fill import FirstFill
from mdrdisk.sources import naming, playlists
from mdrdisk.sticks.batches import Batch
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.ledger import DiskRecord
from mdrdisk.sticks.offers import ReadySong


def _subject(home: str) -> str:
    """Return the name of a folder, an archive, an image or a playlist, without any ending."""
    name = os.path.basename(os.path.abspath(home))
    endings = (*archives.EXTENSIONS, *containers.READ_EXTENSIONS, *playlists.EXTENSIONS)
    return text.split_name(name)[0] if name.lower().endswith(endings) else name


def named_after(subject: str, album: str) -> str:
    """Return what to call a disk on the stick. A name such as 'disk07' says less than an album."""
    is_only_a_number = re.fullmatch(r"(?i)(dska|disk|floppy|image)?[\W\d_]*", subject)
    return album if album and is_only_a_number else subject


class DiskPacker:
    """Collects songs for one disk at a time, and writes it when the next would not fit."""

    def __init__(
        self,
        request: Request,
        layout: Layout,
        batch: Batch | None,
        source_albums: Mapping[str, str],
        *,
        fill: bool,
    ) -> None:
        """`source_albums` has the titles of the disks that songs come from, by their names.

        Without a `batch`, nothing is written.
        """
        self._batch, self._source_albums = batch, source_albums
        self.files: list[int] = []  # the sizes of what is new on the stick
        self.request, self.kind, self._size = request, request.disk_kind, request.size
        self._interface, self._shuns_attributes = request.hfe_interface, request.shuns_attributes
        self.disks: list[DiskRecord] = []
        self.skipped: list[MdrError] = []
        self._layout, self._fill = layout, fill
        self._blank = None if self._size == FOLDER else opening.blank("disk.img", request).floppy
        empty = self._editor()
        self._cluster = empty.cluster_size
        self._room = (request.capacity, empty.free_entries, empty.free_bytes // self._cluster)
        self._songs: list[ReadySong] = []
        self._used = (0, 0, 0)

    def _editor(self) -> StoreEditor:
        if self._blank:
            return FirstFill(self._blank)
        folder = Folder(str(saving.temporary_in(self._layout.folder)))  # it is never made
        self.kind(folder).format(folder)
        return folder

    def _cost(self, chain: list[ReadySong]) -> tuple[int, int, int]:
        sizes = [len(data) for ready in chain for data in ready.song.files.values()]
        return len(chain), len(sizes), sum(-(-size // self._cluster) for size in sizes)

    def _fits(self, songs: int, files: int, clusters: int) -> bool:
        if growth := songs * self.kind.entry_bytes:  # and the album title has a file of its own
            clusters += -(-growth // self._cluster) + 1
        most_songs, most_files, most_clusters = self._room
        return songs <= most_songs and files <= most_files and clusters <= most_clusters

    def take(self, chain: list[ReadySong]) -> None:
        """The songs of a chain go on one disk."""
        cost = self._cost(chain)
        if not self._fits(*cost):
            code = "chain-does-not-fit" if len(chain) > 1 else "song-does-not-fit"
            self._skip(chain, Message(code, size=self._size))
            return
        fits = self._fits(*map(add, self._used, cost))
        homes = {ready.folder for ready in (*self._songs[-1:], chain[0])}
        has_playlist = any(map(playlists.is_playlist, homes))
        if has_playlist and len(homes) == 1 and not fits:
            report.note("playlist-needs-more-disks", playlist=chain[0].folder)
        if not fits or (len(homes) > 1 and (has_playlist or not self._fill)):
            self.flush()
        self._songs += chain
        self._used = (self._used[0] + cost[0], self._used[1] + cost[1], self._used[2] + cost[2])

    def _skip(self, songs: list[ReadySong], cause: str) -> None:
        self.skipped += (NoRoomError(cause, file=ready.song.label) for ready in songs)

    def flush(self) -> None:
        songs, self._songs, self._used = self._songs, [], (0, 0, 0)
        try:
            if songs:
                self._write(songs)
        except NoRoomError as error:  # the emulator has run out of disks
            self._skip(songs, error.cause)

    def _write(self, songs: list[ReadySong]) -> None:
        editor = self._editor()
        if self._shuns_attributes:
            editor.omit_attributes()
        with report.collecting() as told:
            instrument = self.kind(editor)
            numbers = instrument.add(editor, [ready.song for ready in songs], at=1, replace=False)
            needs_none = self.kind.is_named_by_album
            album = "" if needs_none else self._name_album(instrument, editor, songs)
        subject = named_after(_subject(songs[0].folder), album)
        if self.kind.is_named_by_album:
            name = album = self._layout.claim(self._album_or(subject, songs[0].folder))
        else:
            name = self._layout.claim(subject)
        sizes = [len(data) for ready in songs for data in ready.song.files.values()]
        self.files += self._layout.new_files(name, self._size, sizes)
        filled = self.kind(editor)
        stored = {song.number: song for song in filled.songs}
        rows = [ready.row_on(filled, stored[n]) for n, ready in zip(numbers, songs, strict=True)]
        if self._batch:
            self._batch.announce(name, rows, [])
            disk = containers.mount(editor.finish()) if isinstance(editor, Editor) else editor
            self._layout.write(name, disk, self._interface)
        report.extend(note for ready in songs for note in ready.notes)
        report.extend(note.about(name) for note in told.notes)
        self.disks.append(DiskRecord(name, album, sorted(rows, key=lambda row: row.number)))

    def _album_or(self, subject: str, home: str) -> str:
        """A label that only has the start of its image's name says less than that name."""
        album = self._source_albums.get(home, "")
        label, name = (re.sub(r"\W|_", "", text.fold(each)) for each in (album, subject))
        return subject if label in name else album

    def _name_album(self, disk: InstrumentDisk, editor: StoreEditor, songs: list[ReadySong]) -> str:
        """It is that of the disk that the songs come from, or else their folder's name."""
        home, titles = songs[0].folder, self._source_albums
        travelling = [titles[ready.folder] for ready in songs if ready.folder in titles]
        is_an_image = naming.has_image_extension(home) or image_files.stick_slot(home)
        name = "" if is_an_image or text.has_kanji(_subject(home)) else _subject(home)
        keeps_label = self._layout.keeps_labels
        return albums.inherit(disk, editor, travelling, otherwise=name, keeps_label=keeps_label)
