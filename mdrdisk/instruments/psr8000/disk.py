"""Changing and mending PSR-8000 disks: MIDI files in the root, listed by a catalogue."""

import re
from collections.abc import Iterator
from dataclasses import replace as replaced
from itertools import chain, count
from typing import TYPE_CHECKING

from mdrdisk.basics import report
from mdrdisk.basics.messages import Message
from mdrdisk.contracts import catalogued_disk
from mdrdisk.contracts.disk import Problem
from mdrdisk.contracts.song import NewSong, Song, describe, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.contracts.stored_titles import ascii_title
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.listing import CATALOGUE, DISK_FILE, PsrListing
from mdrdisk.instruments.psr8000.mng import MngBlock

if TYPE_CHECKING:
    from mdrdisk.contracts.model import Model

_NUMBERED = re.compile(rb"(?i)SONG_([0-9]{3})MID")
_FAULTS = {
    "line-endings": "catalogue-line-endings.keyboard",
    "length": "catalogue-length",
    "garbled": "catalogue-garbled.keyboard",
}


def _name_for(number: int) -> bytes:
    return b"SONG_%03dMID" % number


def names_a_cvp(store: Store) -> bool:
    file = store.find(DISK_FILE)
    return file is not None and b"CVP-" in store.head(file)[:64]


def _names_a_keyboard_without_catalogues(store: Store) -> bool:
    file = None if store.find(CATALOGUE) else store.find(DISK_FILE)
    return file is not None and bool(re.search(rb"PSR-(?!8000)[0-9]{3}", store.head(file)[:64]))


class Psr8000(PsrListing):
    @classmethod
    def claims(cls, store: Store) -> bool:
        is_anothers = names_a_cvp(store) or _names_a_keyboard_without_catalogues(store)
        return super().claims(store) and not is_anothers

    def _used(self) -> list[int]:
        return [index for index, block in enumerate(self._blocks) if block.used]

    def _empty(self) -> list[int]:
        return [index for index, block in enumerate(self._blocks) if not block.used]

    def _enter(self, entries: list[Entry]) -> list[Entry]:
        """Catalogue files under their own names, as many as fit. Returns those that did."""
        waiting, entered = [], []
        for entry in entries:
            found = _NUMBERED.fullmatch(entry.raw)
            if found and (index := int(found[1]) - 1) in self._empty():
                self._blocks[index] = self._block_for(entry)
                entered.append(entry)
            else:
                waiting.append(entry)
        for index, entry in zip(self._empty(), waiting, strict=False):
            self._blocks[index] = self._block_for(entry)
            entered.append(entry)
        return entered

    def _enter_all(self, entries: list[Entry], extra: int = 0) -> None:
        if (wanted := len(self._used()) + len(entries) + extra) > self.capacity:
            raise self.full(wanted)
        if self._enter(entries):
            report.note("entered-strays", names=[e.name for e in entries])

    def _missing_files(self) -> list[int]:
        sizes = zip(self.own_files, (len(mng.DISK_FILE), mng.SIZE), strict=True)
        return [size for name, size in sizes if not self.store.find(name)]

    def format(self, editor: StoreEditor) -> None:
        if not editor.find(DISK_FILE):
            editor.create(DISK_FILE, mng.DISK_FILE)
        if not self.file:
            self.file = editor.create(CATALOGUE, mng.MngCatalogue().to_bytes())

    def _taken_names(self) -> set[bytes]:
        return {entry.raw.upper() for entry in self.store.root.live} | self.catalogued_names()

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        self.require_sound()
        self.require_target(at, replace)
        targets = []
        if at is not None:
            self.require_number(at, len(self._placed) + 1)
            targets = self._placed[at - 1 : at - 1 + len(songs)] if replace else []
            self.displace(editor, targets)
        order, strays = self._used(), self.strays()
        self._enter_all(strays, len(songs))
        order += (self._index_named(entry.raw) for entry in strays)  # as they were listed
        editor.require_room([*self._missing_files(), *(len(s.files[".MID"]) for s in songs)])
        self.format(editor)
        freed = [song.slot - 1 for song in targets if song.slot and song.slot - 1 in self._empty()]
        places = sorted([*freed, *(n for n in self._empty() if n not in freed)][: len(songs)])
        taken = self._taken_names()
        for index, song in zip(places, songs, strict=True):
            # A name that is taken gives way to one that no block will ever ask for.
            numbers = chain((index + 1,), range(self.capacity + 1, 1000))
            name = next(name for name in map(_name_for, numbers) if name not in taken)
            taken.add(name)
            entry = editor.create(directory.short_name(name), song.files[".MID"])
            self.files[name], self._blocks[index] = entry, MngBlock(song.record).named(name)
        if at is not None:
            self._arrange(editor, order[: at - 1] + places + order[at - 1 :], self._used())
        self.save(editor)
        if at is not None:
            return list(range(at, at + len(songs)))
        used = self._used()
        return [used.index(index) + 1 for index in places]

    def _arrange(self, editor: StoreEditor, order: list[int], places: list[int]) -> None:
        """Put the blocks of `order` in `places`, and rename numbered files to match."""
        old = list(self._blocks)
        names = [block.name.upper() for block in old]
        renames = {
            source: _name_for(place + 1)
            for source, place in zip(order, places, strict=True)
            if source != place
            and _NUMBERED.fullmatch(names[source])
            and names.count(names[source]) == 1
        }
        while True:  # a file that must keep its name may in turn block another
            staying = self._taken_names() - {names[source] for source in renames}
            blocked = [source for source, name in renames.items() if name in staying]
            if not blocked:
                break
            del renames[blocked[0]]
        self._blocks = [MngBlock() if block.used else block for block in old]
        for source, place in zip(order, places, strict=True):
            self._blocks[place] = old[source].named(renames.get(source, old[source].name))
        for source, name in renames.items():
            if entry := self.files.get(names[source]):
                editor.rename(entry, name)

    def _index_of(self, song: Song) -> int:
        return song.slot - 1 if song.slot else self._index_named(entries_of(song)[0].raw)

    def _index_named(self, name: bytes) -> int:
        return [block.name for block in self._blocks].index(name)

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        self.require_sound()
        self._require_placed(song)
        self.require_number(number, len(self._placed))
        if number == song.number:
            return
        involved = self.songs[: max(number, song.number, len(self._used()))]
        self._enter_all([entries_of(other)[0] for other in involved if not other.slot])
        order = [self._index_of(other) for other in involved if other is not song]
        order.insert(number - 1, self._index_of(song))
        self._arrange(editor, order, self._used())
        self.save(editor)

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        self.require_sound()
        self._require_placed(song)
        title = ascii_title(title, mng.TITLE_LENGTH)
        self._enter_all([] if song.slot else list(entries_of(song)))
        index = self._index_of(song)
        self._blocks[index] = self._blocks[index].titled(title)
        self.save(editor)
        return self._used().index(index) + 1

    def rewrite(self, editor: StoreEditor, entry: Entry, data: bytes) -> None:
        old, blocks = editor.salvage(entry).data, list(self._blocks)
        editor.overwrite(entry, data)
        for index, block in enumerate(blocks):
            if block.name.upper() == entry.raw.upper() and not entry.folder:
                self._blocks[index] = block.following(old, data)
        if self._blocks != blocks:
            self.require_sound()
            self.save(editor)

    def _reflagged(self, block: MngBlock) -> MngBlock:
        """A user song's block is the keyboard's own, and a damaged file is no authority."""
        entry = self.files.get(block.name.upper())
        summary = self._summary(entry) if entry and block.standard != "user" else None
        if not summary or summary.damage:
            return block
        return block.flagged(summary.format, summary.standard)

    def strays_like(self, lost: Song, *, repairing: bool) -> list[Entry]:
        """On an image, a file that has a title of its own is taken for another song."""
        if not repairing:
            return []
        unlisted = (s for s in self.songs if not s.slot and s.channels == lost.channels)
        titles = {entry: self.own_title(entry) for song in unlisted for entry in entries_of(song)}
        return [
            entry
            for entry, title in titles.items()
            if title != lost.title and (self.store.is_shared or not title)
        ]

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        """Correct the catalogue's blocks, drop those whose files are gone, and enter the strays."""
        missing = self.missing(repairing=repairing)
        done: list[str] = [
            Message("did.create", name=name) for name in self.own_files if not editor.find(name)
        ]
        if self.catalogue.fault:
            done.append(Message("did.rewrite-catalogue", fault=self._fault()))
        elif self.file and self.catalogue.stated != self.catalogue.counted:
            done.append(Message("did.correct-counts"))
        if self.file and (self.catalogue.lossy or self.catalogue.tail.strip(b"\0\x1a \r\n")):
            done += self._keep_old_catalogue(editor, self.file)
        self.catalogue = replaced(self.catalogue, tail=b"")
        gone = catalogued_disk.droppable(missing)
        for index, song in zip(self._used(), self.songs, strict=False):
            block = self._blocks[index]
            if song in gone:
                self.drop([song])
                done.append(gone[song])
            elif (corrected := self._reflagged(block)) != block:
                self._blocks[index] = corrected
                done.append(Message("did.correct-flags", title=block.title))
        doubtful = catalogued_disk.doubtful_files(missing)
        strays = [entry for entry in self.strays() if entry not in doubtful]
        entered = self._enter(strays)
        done += (Message("did.enter", name=entry.name) for entry in entered)
        if left := len(strays) - len(entered):
            report.note("catalogue-full", files=left)
        if compact and (used := self._used()) != list(range(len(used))):
            self._arrange(editor, used, list(range(len(used))))
            done.append(Message("did.close-gaps"))
        self.save(editor)
        return done

    def _fault(self) -> Message:
        return Message(_FAULTS[self.catalogue.fault], size=mng.SIZE)

    def _keep_old_catalogue(self, editor: StoreEditor, file: Entry) -> list[str]:
        """A garbled catalogue may still hold titles, so it stays on the disk if there is room."""
        if not editor.free_entries or editor.free_bytes < mng.SIZE + 2 * editor.cluster_size:
            return []
        name = next(name for n in count(1) if not editor.find(name := f"SONG_N.{n:03}"))
        editor.rename(file, directory.raw_name(name))
        self.file = None
        return [Message("did.keep-catalogue", name=name)]

    def problems(self) -> Iterator[Problem]:
        for name in self.own_files:
            if not self.store.find(name):
                yield Problem.of(Message("catalogue-absent.keyboard", name=name), True)
        if self.catalogue.fault:
            yield Problem.of(self._fault(), True)
        elif self.file and self.catalogue.stated != self.catalogue.counted:
            last, used = self.catalogue.counted
            yield Problem.of(Message("catalogue-counts.keyboard", last=last, used=used), True)
        found = [*self.song_problems(), *self._wrong_flags()]
        yield from sorted(found, key=lambda problem: problem.songs)

    def _wrong_flags(self) -> Iterator[Problem]:
        for index, song in zip(self._used(), self.songs, strict=False):
            if self._reflagged(self._blocks[index]) != self._blocks[index]:
                message = Message("catalogue-flags.keyboard", song=describe(song))
                yield Problem.of(message, True, (song.number,))


class Cvp(Psr8000):
    """The CVP-201 and CVP-203 use the PSR-8000's catalogues, and show long names."""

    name = "CVP-201/203"
    shows_long_names = is_cvp = True

    @classmethod
    def claims(cls, store: Store) -> bool:
        return names_a_cvp(store)

    @classmethod
    def suits(cls, model: "Model") -> bool:
        return super().suits(model) or model.name.startswith("CVP-")
