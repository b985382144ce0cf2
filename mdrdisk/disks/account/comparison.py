"""Comparing a disk before and after an edit, and judging each difference."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.song import Song, describe, entries_of
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.account.holdings import DiskFile, DiskSong, Holdings
from mdrdisk.floppy.directory import Entry

T = TypeVar("T")


class Pairing(NamedTuple, Generic[T]):
    pairs: list[tuple[T, T]]
    lost: list[T]
    gained: list[T]


def paired(old: list[T], new: list[T], *keys: Callable[[T], Hashable]) -> Pairing[T]:
    """Each key in turn pairs, in their order, the things that are still single. None never does."""
    pairs = []
    for key in keys:
        waiting: dict[Hashable, list[int]] = {}
        for index, each in enumerate(new):
            waiting.setdefault(key(each), []).append(index)
        waiting.pop(None, None)
        single, taken = [], set()
        for each in old:
            if partners := waiting.get(key(each)):
                taken.add(partners[0])
                pairs.append((each, new[partners.pop(0)]))
            else:
                single.append(each)
        old, new = single, [each for index, each in enumerate(new) if index not in taken]
    return Pairing(pairs, old, new)


_FEW = 3  # songs with new numbers that get a note each


def settle(before: Holdings, after: Holdings, asked: Asked, notes: Sequence[Message]) -> None:
    """Report each difference that follows from what was asked, and raise for any other.

    `notes` are those that the edit has made itself. What they say is not said again.
    """
    account = _Account(before, after, asked, notes)
    account.of_the_disk()
    replaced = account.of_the_songs()
    account.of_the_files(replaced)
    account.of_the_folders()


def _words_in(value: object) -> Iterator[str]:
    """The names and titles that a message shows."""
    if isinstance(value, Message):
        yield from _words_in(list(value.values.values()))
    elif isinstance(value, list):
        for each in value:
            yield from _words_in(each)
    elif isinstance(value, str):
        yield value


def _without_digits(file: DiskFile) -> str:
    return re.sub("[0-9]", "", file.path.upper())


def _is_named_for_its_place(file: DiskFile) -> bool:
    """As SONG_003.MID is in block 3, or 03WALTZ.MID as song 3."""
    digits, song = re.search("[0-9]+", file.entry.name), file.song
    if not (digits and song):
        return False
    return int(digits[0]) == (song.number if song.slot is None else song.slot)


def _stem(file: DiskFile) -> str:
    return text.split_name(file.path)[0]


def _has_no_gap(holdings: Holdings) -> bool:
    return all(each.song.number == number for number, each in enumerate(holdings.songs, 1))


class _Account:
    def __init__(
        self, before: Holdings, after: Holdings, asked: Asked, notes: Sequence[Message]
    ) -> None:
        self.before, self.after, self.asked = before, after, asked
        self._said = set(_words_in([*notes, *asked.done]))
        self._written = {path.upper() for path in asked.written}
        self._removed = set(asked.removed)
        self._removed_folders = tuple(f"{e.path}/" for e in asked.removed if e.is_folder)
        whole = {entry for song in asked.removed_songs for entry in entries_of(song)}
        # A single file may be a catalogue or a part of a song, and so has a say in the listing.
        self._handles_files = bool(asked.written or self._removed - whole or asked.mends)
        self._is_relisted = self._handles_files or before.kind is not after.kind

    def _tell(self, difference: Message, *, follows: bool, naming: str = "") -> None:
        """`naming` is a name or a title. If the result shows it already, no note is added."""
        if not follows:
            raise MdrError("change-not-asked-for", difference=difference)
        if not (naming and naming in self._said):
            report.note(difference)

    def _is_mended(self, name: str) -> bool:
        return self.asked.mends and name in self._said

    def _is_removed(self, entry: Entry) -> bool:
        return entry in self._removed or entry.folder.startswith(self._removed_folders)

    def _is_written(self, entry: Entry) -> bool:
        return entry.path.upper() in self._written

    def of_the_disk(self) -> None:
        """Its kind, its label and its album title."""
        before, after, asked = self.before, self.after, self.asked
        if asked.is_new:
            return
        is_as_asked = asked.kind is not None and asked.kind.kind == after.kind.kind
        had_no_kind = before.kind.is_plain and not before.songs
        kind = Message("changed.kind", instrument=after.kind.name, was=before.kind.name)
        if asked.added and not is_as_asked:
            self._tell(kind, follows=False)
        if before.kind is not after.kind and not had_no_kind:
            self._tell(kind, follows=is_as_asked or self._handles_files or bool(asked.removed))
        if asked.names_album:
            return
        changes = {
            (before.album, after.album): self._is_relisted,
            (before.label, after.label): asked.mends,  # which is most disks' album title too
        }
        for (was, now), follows in changes.items():
            if was != now and not (had_no_kind and not was):
                self._tell(Message("changed.album", title=now, was=was), follows=follows)

    def of_the_songs(self) -> list[Song]:
        """Compare the songs' titles, numbers and listing, and return the replaced songs."""
        asked, gone = self.asked, {song.number for song in self.asked.removed_songs}
        if asked.song:
            gone.add(asked.song.number)
            self._of_the_named_song(asked.song)
        same = paired(
            [each for each in self.before.songs if each.song.number not in gone],
            [e for e in self.after.songs if e.song.number not in (*asked.added, asked.number)],
            lambda each: (each.song.number, each.song.title, each.contents),
            lambda each: (each.song.title, each.contents),
            lambda each: each.contents or None,
        )
        replaced = [e for e in same.lost if asked.replaces and e.song.number in asked.added]
        altered = paired(
            [each for each in same.lost if each not in replaced],
            same.gained,
            lambda each: each.song.files[0],
            lambda each: each.song.slot,
            lambda each: each.song.number if asked.mends else None,
        )
        pairs = [(old.song, new.song) for old, new in (*same.pairs, *altered.pairs)]
        pairs.sort(key=lambda pair: pair[0].number)
        for old, new in pairs:
            self._of_a_title(old, new)
        self._of_the_numbers(pairs)
        self._of_the_unlisted([each.song for each in altered.lost])
        for song, _ in altered.gained:
            difference = Message("changed.listed", song=describe(song))
            self._tell(difference, follows=True, naming=song.files[0])
        report.gone(*map(self._what_was_replaced, replaced))
        return [each.song for each in replaced]

    def _of_the_named_song(self, old: Song) -> None:
        new = next((e.song for e in self.after.songs if e.song.number == self.asked.number), None)
        if new is None:
            self._tell(Message("changed.unlisted", song=describe(old)), follows=False)
        elif not self.asked.retitles:
            self._of_a_title(old, new)

    def _of_a_title(self, old: Song, new: Song) -> None:
        """A song that no catalogue names has its title only from how the disk is read."""
        if old.title != new.title:
            difference = Message("changed.title", song=describe(old), title=new.title)
            self._tell(difference, follows=self._is_relisted or old.slot is None)

    def _of_the_numbers(self, pairs: list[tuple[Song, Song]]) -> None:
        numbers = [new.number for _, new in pairs]
        is_a_list = _has_no_gap(self.after) and (_has_no_gap(self.before) or self.asked.mends)
        if self.asked.makes_way and is_a_list and numbers == sorted(numbers):
            return
        moved = [(old, new.number) for old, new in pairs if old.number != new.number]
        olds, news = [old.number for old, _ in moved], [number for _, number in moved]
        if len(moved) > _FEW and news == sorted(news):
            report.note("changed.numbers", was=olds, numbers=news)
        else:
            report.extend(Message("changed.number", song=describe(s), number=n) for s, n in moved)

    def _of_the_unlisted(self, songs: list[Song]) -> None:
        """Whether their files are still there is for `of_the_files` to see."""
        if songs and self.before.kind is not self.after.kind and not self.asked.removed:
            name, path = self.after.kind.name, songs[0].files[0]
            report.note("songs-no-longer-listed", instrument=name, songs=len(songs), path=path)
            return
        for song in songs:
            difference = Message("changed.unlisted", song=describe(song))
            self._tell(difference, follows=self._is_relisted, naming=song.title)

    def _what_was_replaced(self, old: DiskSong) -> str:
        """An organ's song can get new settings and keep its performance, or the other way round."""
        new = next(each for each in self.after.songs if each.song.number == old.song.number)
        files = (file for file in self.before.files if file.song == old.song)
        names = [file.entry.name for file in files if file.contents not in new.contents]
        if names and len(names) < len(old.song.files):
            return Message("thing.files-of-song", names=", ".join(names), song=describe(old.song))
        return describe(old.song)

    def of_the_files(self, replaced: list[Song]) -> None:
        """Compare every file's bytes and name. A catalogue is judged by the songs that it lists."""
        asked, catalogues = self.asked, {*self.before.kind.own_files, *self.after.kind.own_files}
        if asked.replaces:
            report.gone(*(file.path for file in self.before.files if self._is_written(file.entry)))
        old, new = (each.without_catalogues(catalogues) for each in (self.before, self.after))
        added = [file for file in new if file.song and file.song.number in asked.added]
        named = paired(
            [file for file in old if file.song and file.song == asked.song],
            [file for file in new if file.song and file.song.number == asked.number],
            lambda file: text.split_name(file.path)[1],
        )
        olds, news = {was for was, _ in named.pairs}, {*added, *(now for _, now in named.pairs)}
        found = paired(
            [f for f in old if not (self._is_meant(f) or f in olds or f.song in replaced)],
            [f for f in new if not (self._is_written(f.entry) or f in news)],
            lambda file: (file.path, file.contents),
            lambda file: (_without_digits(file), file.contents),
            lambda file: file.contents,
            lambda file: file.path,
            lambda file: file.song and file.song.number,
        )
        for was, now in (*named.pairs, *found.pairs):
            self._of_a_file(was, now)
        for file in found.lost:
            self._of_a_lost_file(file, added)
        kept = {(file.path, file.contents) for file in old}  # as when two entries named one file
        for file in (file for file in found.gained if (file.path, file.contents) not in kept):
            difference = Message("changed.file-new", path=file.path)
            self._tell(difference, follows=asked.mends, naming=file.path)

    def _is_meant(self, file: DiskFile) -> bool:
        return self._is_removed(file.entry) or self._is_written(file.entry)

    def _of_a_file(self, was: DiskFile, now: DiskFile) -> None:
        asked = self.asked
        is_named = was.song is not None and was.song == asked.song
        if was.contents != now.contents and not (is_named and asked.retitles):
            difference = Message("changed.contents", path=was.path)
            naming = was.path if was.path == now.path else ""  # or the result tells only the name
            self._tell(difference, follows=is_named or asked.mends, naming=naming)
        if was.path == now.path:
            return
        keeps_its_words = is_named or _without_digits(was) == _without_digits(now)
        if keeps_its_words and _is_named_for_its_place(was) and _is_named_for_its_place(now):
            return
        stem = self.before.kind.song_stem
        is_ours = bool(stem) and was.entry.short.startswith(stem)
        is_explained = {was.entry.name, now.entry.name} <= self._said
        follows = is_named or is_ours or is_explained or asked.mends
        difference = Message("changed.name", path=was.path, name=now.entry.name)
        self._tell(difference, follows=follows, naming=now.entry.name)

    def _of_a_lost_file(self, file: DiskFile, added: list[DiskFile]) -> None:
        """A file that lay alone in an organ's slot may have joined the new song, or given way."""
        if any((each.path, each.contents) == (file.path, file.contents) for each in added):
            return
        if self.asked.replaces and not file.song and _stem(file) in map(_stem, added):
            report.gone(file.path)
        else:
            difference = Message("changed.file-gone", path=file.path)
            self._tell(difference, follows=self._is_mended(file.path), naming=file.path)

    def of_the_folders(self) -> None:
        """A folder may go with the last of its files."""
        staying = {entry.path for entry in self.after.folders}
        filled = {file.entry.folder for file in self.before.files}
        for entry in self.before.folders:
            is_meant = self._is_removed(entry) or self._is_written(entry)
            if not (entry.path in staying or is_meant or f"{entry.path}/" in filled):
                difference = Message("changed.file-gone", path=entry.path)
                self._tell(difference, follows=self.asked.mends, naming=entry.path)
