"""An open disk that is a folder."""

from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, InUseError, MdrError, about
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import entries_of
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks import health
from mdrdisk.disks.aliased_folder import AliasedFolder
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import containers, directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.geometry import GEOMETRIES
from mdrdisk.floppy.volume import Volume
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.midi import smf

if TYPE_CHECKING:
    from mdrdisk.changes.change import Lock
    from mdrdisk.floppy.editor import Editor


class OpenFolder(OpenDisk):
    def __init__(self, name: str, lock: "Lock | None" = None) -> None:
        self.folder = AliasedFolder(name)
        super().__init__(name, self.folder, lock)
        if lock:
            self.require_all_read()

    def in_use(self) -> dict[str, InUseError]:
        songs_files = {entry.path for entry in self.owners()}
        catalogues = disk_kinds.catalogue_names()
        return {
            path: error
            for path, error in self.folder.in_use.items()
            if path in songs_files or path.upper() in catalogues or health.is_for_instruments(path)
        }

    @property
    def changed(self) -> bool:
        return self.folder.changed

    def _store_to_edit(self, mended: "Editor | None") -> AliasedFolder:
        return self.folder

    def _finish_edit(self) -> None:
        self.folder.settle()
        self.require_all_read()

    def require_not_owners(self, entries: Iterable[Entry]) -> None:
        others = set(self.other_files())
        for entry in entries:
            if entry in others and (entry.folder or not health.is_for_instruments(entry.short)):
                raise MdrError("owners-file", path=entry.path)

    def save(self) -> None:
        from mdrdisk.changes import folder_change  # a listing needs no history
        from mdrdisk.computer import ownership

        if self.lock and self.blank is not None:
            with about(self.name):
                ownership.make_folder(self.lock.target)  # an empty Electone disk has no file
        if self.lock and self.changed:
            with about(self.name):
                folder_change.commit(
                    self._change(self.lock), *self.folder.differences(), health.is_song_file
                )

    def contents(self) -> None:
        """A folder is saved file by file."""

    @property
    def floppy(self) -> Volume:
        """An image with the same files."""
        from mdrdisk.floppy.blank import blank_disk  # which loads pyfatfs
        from mdrdisk.floppy.editor import Editor

        if self.size == FOLDER:
            raise FormatError("folder-is-no-floppy", file=self.name)
        with about(self.name):
            fits = sum(-(-e.size // 1024) for e in self.files()) <= GEOMETRIES["720k"].clusters
            size = "720k" if fits and self.instrument.sizes[0] == "720k" else self.size
            editor = Editor(containers.mount(blank_disk(GEOMETRIES[size], self.instrument.oem)))
            folders: dict[str, Entry | None] = {"": None}
            for entry in self.folder.entries():
                parent = folders[entry.folder]
                taken = {each.short for each in editor.listing(parent).live}
                name = directory.fit_name(entry.short, taken)
                if name != entry.short:
                    report.note("stored-as", name=entry.name, short=name)
                if entry.is_folder:
                    folders[f"{entry.path}/"] = editor.make_folder(name, parent)
                else:
                    editor.create(name, self.read(entry), parent)
            return containers.mount(editor.finish())

    def holds_songs(self) -> bool:
        """Of any instrument, whether or not they make it that instrument's disk."""

        def is_song(entry: Entry) -> bool:
            with suppress(MdrError):
                head = self.folder.head(entry)
                format = detection.sniff(head, text.split_name(entry.name)[1])
                return format is not None and format.is_song and not smf.accessory(head)
            return False

        return bool(self.songs) or any(map(is_song, self.files()))

    def start_afresh(self, kind: type[InstrumentDisk], *, clear: bool) -> None:
        """Make it an empty disk. With `clear`, the songs and the catalogues are removed first."""
        from mdrdisk.disks.account.asked import Asked  # a listing needs no account

        asked = Asked(kind=kind, is_new=True)
        with self.editing("new", asked) as editor:
            if clear:
                asked.removed_songs = songs = self.songs
                asked.removed = entries = [entry for song in songs for entry in entries_of(song)]
                self.instrument.remove(editor, entries, songs)
                for entry in [e for e in editor.root.live if e.short in self.instrument.own_files]:
                    editor.remove(entry)
            kind(editor).format(editor)
