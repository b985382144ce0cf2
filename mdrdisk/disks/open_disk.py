"""An open disk: its files, its instrument's reading of them, and the way to save it."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, InUseError, MdrError, StaleError, about
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import Song, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.volume import Volume
from mdrdisk.lookup import disk_kinds

if TYPE_CHECKING:
    from mdrdisk.changes.change import Change, Lock
    from mdrdisk.contracts.request import Request
    from mdrdisk.disks.account.asked import Asked
    from mdrdisk.disks.account.holdings import Holdings
    from mdrdisk.floppy.editor import Editor


class OpenDisk:
    """An image. `OpenFolder` is the same for a folder."""

    def __init__(self, name: str, store: Store, lock: "Lock | None" = None) -> None:
        self.name = name  # as the user gave it, for messages
        # Resolved once, since the current folder or a link may change while the disk is open.
        self.path = str(lock.target) if lock else os.path.realpath(name)
        self.store = store
        self.lock = lock
        self.blank: bytes | None = None  # for a new disk, the file as it was formatted
        self.made_for: Request | None = None  # and what it was made for
        self._editor: Editor | None = None
        self._actions: list[str] = []
        self.touched: list[str] = []  # the songs that were edited, by their titles
        self._instrument: InstrumentDisk | None = None
        self._held: list[Holdings] = []  # before any edit, and after the latest

    @property
    def instrument(self) -> InstrumentDisk:
        if self._instrument is None:
            with about(self.name):
                self._instrument = disk_kinds.of_volume(self.store)(self.store)
        return self._instrument

    @property
    def songs(self) -> list[Song]:
        with about(self.name):
            return self.instrument.songs

    @property
    def size(self) -> str:
        return self.instrument.store.size_name

    @property
    def free_bytes(self) -> int:
        return self.instrument.store.free_bytes

    @property
    def floppy(self) -> Volume:
        """Its sectors, for what goes below the files."""
        assert isinstance(self.store, Volume)
        return self.store

    @property
    def is_capture(self) -> bool:
        return isinstance(self.store, Volume) and self.store.medium.is_read_only

    @property
    def version(self) -> str:
        """It changes whenever the disk does."""
        return self.store.fingerprint()

    def require_version(self, version: str | None) -> None:
        if version is not None and version != self.version:
            raise StaleError("disk-stale", file=self.name)

    def files(self) -> list[Entry]:
        with about(self.name):
            return self.store.files()

    def owners(self) -> dict[Entry, Song]:
        """The song that each of the songs' files belongs to."""
        return {entry: song for song in self.songs for entry in entries_of(song)}

    def other_files(self) -> list[Entry]:
        owned = self.owners()
        own = self.instrument.own_files
        return [e for e in self.files() if e not in owned and (e.folder or e.short not in own)]

    def in_use(self) -> dict[str, InUseError]:
        """The songs' files and catalogues that another program has kept us from reading so far."""
        return {}

    def require_all_read(self) -> None:
        """A file that could not be read would pass for a damaged one, and lose its title."""
        for error in self.in_use().values():
            raise error

    def read(self, entry: Entry) -> bytes:
        data, damage = self.store.salvage(entry)
        if damage:
            self.require_all_read()
            raise DamagedError("file-damaged", file=self.name, path=entry.path, damage=damage)
        return data

    @property
    def changed(self) -> bool:
        return self._editor is not None and self._editor.changed

    def _store_to_edit(self, mended: "Editor | None") -> StoreEditor:
        from mdrdisk.floppy.editor import Editor  # which loads pyfatfs

        self.store = self._editor = mended or self._editor or Editor(self.floppy)
        return self._editor

    @contextmanager
    def editing(
        self, action: str, asked: "Asked", mended: "Editor | None" = None
    ) -> Iterator[StoreEditor]:
        """One change, which happens whole or not at all. Nothing else can change the disk.

        Afterwards the disk is compared with what it was, and a difference that does not follow
        from `asked` fails the change. A repair starts from `mended`, because a damaged volume
        cannot be edited as it is. `action` is empty for an edit that is part of making the disk.
        """
        from mdrdisk.disks.account import comparison, holdings  # a listing needs neither

        with about(self.name):
            if self.lock is None:
                raise MdrError("not-open-for-writing")
            held = [holdings.of(self.instrument)] if mended else self._held
            editor = self._store_to_edit(mended)
            self._instrument = None
            self._held = held = held or [holdings.of(self.instrument)]
            try:
                with report.on_success() as told, editor.step():
                    yield editor
                    self._instrument = None
                    self._finish_edit()
                    after = holdings.of(self.instrument)
                    # An edit within this one has accounted for itself, and has moved `_held` on.
                    comparison.settle(self._held[-1], after, asked, told.notes)
            except BaseException:
                self._instrument, self._held = None, held
                raise
            self._held = [held[0], after]
            self._actions.append(action)

    def _finish_edit(self) -> None:
        """What a folder has to see to."""

    def require_not_owners(self, entries: Iterable[Entry]) -> None:
        """In a folder, only songs and catalogues are ours to change. An image is all ours."""

    def call_the_edits(self, action: str, touched: list[str]) -> None:
        """Give the edits so far one name in the history, where the owner sees only one deed."""
        self._actions, self.touched = [action], touched

    @property
    def action(self) -> str:
        """What `undo` will call the changes."""
        actions = list(dict.fromkeys(filter(None, self._actions))) or ["new"]
        return ", ".join(actions if len(actions) <= 3 else [*actions[:3], "..."])

    def contents(self) -> bytes | None:
        """The image file as it would be saved, checked; None if there is nothing to save."""
        with about(self.name):
            return self._editor.finish() if self._editor and self.changed else self.blank

    def _keeps_everything(self) -> bool:
        """A new image keeps nothing of the file that it replaces."""
        return bool(self._held) and not self.blank and self._held[0].is_within(self._held[-1])

    def _change(self, lock: "Lock") -> "Change":
        from mdrdisk.changes.change import Change  # a listing needs no history
        from mdrdisk.changes.step_writer import Heading

        return Change(lock, Heading(self.action, self.touched), self._keeps_everything)

    def save(self) -> None:
        if self.lock and (data := self.contents()) is not None:
            self._change(self.lock).write(self.name, data, blank=self.blank)

    @contextmanager
    def saving(self) -> Iterator["OpenDisk"]:
        """Save on the way out, and let go in any case. A dry run does everything but write."""
        try:
            yield self
            if self.lock and self.lock.dry_run:
                self.contents()
            else:
                self.save()
        finally:
            self.close()

    def close(self) -> None:
        """Let go of the lock without saving."""
        if self.lock:
            self.lock.close()
            self.lock = None
