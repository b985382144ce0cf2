"""Putting sources on one disk, all of them or none."""

import os
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import FormatError, MdrError, NoRoomError, NotFoundError, about
from mdrdisk.contracts.disk import InstrumentDisk, Shape, Wishes
from mdrdisk.contracts.song import NewSong, Song, describe, name_of, require_editable
from mdrdisk.contracts.store import StoreEditor
from mdrdisk.disks import disk_kinds
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import directory
from mdrdisk.formats import detection
from mdrdisk.formats.song_file import SongFile
from mdrdisk.sources import addresses, gathering, grouping
from mdrdisk.sources.addresses import Address
from mdrdisk.sources.purpose import Purpose


class Incoming:
    """Sources that have been found and read."""

    def __init__(
        self,
        names: list[str],
        image: str,
        purpose: Purpose,
        *,
        raw: bool = False,
        partial: bool = False,
    ) -> None:
        """With `partial`, what cannot be read is listed in `failures`, and stops nothing."""
        with about(image):
            gatherer = gathering.Gatherer(os.path.realpath(image).__eq__, everything=raw)
        self.files: dict[Address, SongFile] = {}
        self.purpose = purpose
        self.failures, self._is_partial = gatherer.failures, partial
        try:
            self._groups = gatherer.gather(names)
            if self.failures and not partial:
                raise self.failures[0]
            self._read(image, raw)
        finally:
            addresses.forget()
        if not self.files and not self.failures:
            raise NotFoundError("no-songs", file=", ".join(names))

    def _read(self, image: str, raw: bool) -> None:
        total = 0
        for group in self._groups:
            try:
                for address in group:
                    for file in (
                        [addresses.load(address)] if raw else addresses.load_song([address])
                    ):
                        self.files[address] = file
                        total += len(file.data)
            except MdrError as error:
                if not self._is_partial:
                    raise
                self.failures.append(error)
                for address in group:  # half a song is not that song
                    self.files.pop(address, None)
            if total > limits.LISTING_BYTES or len(self._groups) > 1000:
                raise NoRoomError("far-too-much", file=image)

    @cached_property
    def home(self) -> type[InstrumentDisk] | None:
        """The kind of disk that these files ask for, if any."""
        found = (detection.sniff(file.data, file.extension) for file in self.files.values())
        return disk_kinds.home_of(found)

    def shape_for(self, disk: OpenDisk) -> Shape:
        with about(disk.name):
            kind, model = self.purpose.for_disk(disk, self.home)
        return Shape(kind, disk.size, model)

    def songs(self, kind: type[InstrumentDisk]) -> list[list[SongFile]]:
        groups = ([address for address in group if address in self.files] for group in self._groups)
        songs = (song for group in groups for song in grouping.songs(group, kind))
        return [[self.files[address] for address in song] for song in songs]


def _action(labels: Sequence[str]) -> str:
    return f"add {text.first_few(labels, 1)}"


class Offered(NamedTuple):
    """One song among the sources."""

    number: int  # from 1, in their order
    files: list[SongFile]

    @property
    def label(self) -> str:
        return self.files[0].label


def offered(songs: list[list[SongFile]], only: Collection[int] | None = None) -> list[Offered]:
    if only is not None and (absent := set(only).difference(range(1, len(songs) + 1))):
        raise NotFoundError("no-such-source", number=min(absent), songs=len(songs))
    numbered = (Offered(number, files) for number, files in enumerate(songs, 1))
    return [song for song in numbered if only is None or song.number in only]


def to_add(
    incoming: Incoming, shape: Shape, wishes: Wishes, only: Collection[int] | None
) -> list[Offered]:
    songs = offered(incoming.songs(shape.kind), only)
    if wishes.title is not None and len(songs) > 1:
        raise MdrError("one-title-for-many", songs=len(songs))
    return songs


def add_songs(
    disk: OpenDisk,
    incoming: Incoming,
    wishes: Wishes,
    *,
    at: int | None = None,
    replace: bool = False,
    force: bool = False,
    only: Collection[int] | None = None,
) -> list[Song]:
    shape, prepared = incoming.shape_for(disk), []
    wishes = wishes._replace(target=incoming.purpose.target(shape.model))
    with about(disk.name):
        for song in to_add(incoming, shape, wishes, only):
            with report.on_success(song.label):
                prepared.append(shape.kind.prepare(song.files, wishes))
    return place(disk, shape, prepared, at=at, replace=replace, force=force)


def place(
    disk: OpenDisk,
    shape: Shape,
    songs: list[NewSong],
    *,
    at: int | None = None,
    replace: bool = False,
    force: bool = False,
) -> list[Song]:
    asked = Asked(kind=shape.kind, replaces=replace, makes_way=at is not None)
    with disk.editing(_action([song.label for song in songs]), asked) as editor:
        before = disk.songs if replace else []
        if replace and at is not None:
            _require_replaceable(before, shape.kind(editor), range(at, at + len(songs)))
        asked.added = numbers = shape.kind(editor).add(editor, songs, at=at, replace=replace)
        if shape.capacity < shape.kind.capacity:
            _require_places(shape, len(shape.kind(editor).songs), len(before))
        for song in before:
            require_editable(song if song.number in numbers else None, force)
    if shape.model and shape.model.reads_midi_alone and shape.kind.holds_midi:
        _say_in_the_way(disk, shape.name)
    by_number = {song.number: song for song in disk.songs}
    added = [by_number[number] for number in numbers]
    disk.touched += map(name_of, added)
    return added


def _require_replaceable(listed: list[Song], disk: InstrumentDisk, numbers: range) -> None:
    """The numbers are those that the user saw, and a disk that changes its kind may count anew."""
    meant = {song.number: song for song in listed if song.number in numbers}
    for song in (song for song in disk.songs if song.number in numbers):
        if song.number not in meant or song.files != meant[song.number].files:
            raise MdrError("number-means-another", number=song.number, instrument=disk.name)
    for song in meant.values():
        if song.slot is None and "/" in song.files[0]:
            raise FormatError("song-in-subfolder", song=describe(song), path=song.files[0])


def _require_places(shape: Shape, wanted: int, before: int) -> None:
    """A model may list fewer songs than its kind of disk holds."""
    if wanted > max(shape.capacity, before):
        raise NoRoomError(
            "too-many-songs", instrument=shape.name, capacity=shape.capacity, wanted=wanted
        )


def _say_in_the_way(disk: OpenDisk, model: str) -> None:
    owned = disk.owners()
    if others := [entry.path for entry in disk.files() if entry not in owned]:
        report.note("model-needs-bare-disk", model=model, names=others)


def _raw_name(editor: StoreEditor, name: str, taken: list[str], replace: bool) -> str:
    """The 8.3 name that a file gets. The file that it replaces, if any, is removed."""
    if (old := editor.find(name)) and old.short not in taken:
        if old.is_folder or not replace:
            raise MdrError("file-on-disk", name=old.name)
        editor.remove(old)
    on_disk = {entry.short for entry in editor.root.live}
    if replace and not old and (shortened := directory.fit_name(name)) in on_disk:
        raise MdrError("short-name-ambiguous", shortened=shortened, name=name)
    fitted = directory.fit_name(name, {*taken, *on_disk})
    if fitted != name.upper():
        report.note("stored-as", name=name, short=fitted)
    return fitted


def add_raw(disk: OpenDisk, incoming: Incoming, *, replace: bool, force: bool = False) -> list[str]:
    """Copy files under 8.3 names, with no conversion and no catalogue entry."""
    files = list(incoming.files.values())
    action = _action([song_file.label for song_file in files])
    names: list[str] = []
    paths: list[str] = []  # a file that is replaced may have had a long name
    with disk.editing(action, Asked(written=paths, replaces=replace)) as editor:
        owners = disk.owners() if replace else {}
        for song_file in files:
            if replace and (old := editor.find(song_file.name)):
                require_editable(owners.get(old), force)
                disk.require_not_owners([] if force else [old])
                paths.append(old.path)
            names.append(_raw_name(editor, song_file.name, names, replace))
        paths += names
        editor.require_room([len(song_file.data) for song_file in files])
        for name, song_file in zip(names, files, strict=True):
            editor.create(name, song_file.data)
    return names
