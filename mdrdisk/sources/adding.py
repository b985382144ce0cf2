"""Putting sources on one disk, all of them or none."""

import os
from collections.abc import Iterable, Sequence

from mdrdisk import limits, report, text
from mdrdisk.disks import registry
from mdrdisk.disks.instrument import Instrument
from mdrdisk.disks.open_disk import Mount
from mdrdisk.disks.song import Prepared, Song
from mdrdisk.disks.song_file import Item
from mdrdisk.errors import MdrError, NoRoomError, NotFoundError
from mdrdisk.floppy import directory
from mdrdisk.floppy.editor import Editor
from mdrdisk.instruments.psr8000.plain import Plain
from mdrdisk.sources import gathering


class Batch:
    """Sources that have been found and read."""

    def __init__(self, names: Iterable[str], image: str, *, raw: bool = False) -> None:
        names = list(names)
        self._raw = raw
        gatherer = gathering.Gatherer(os.path.realpath(image).__eq__, everything=raw)
        self.items: dict[gathering.File, Item] = {}
        try:
            self.groups = gatherer.gather(names)
            if gatherer.failures:
                raise gatherer.failures[0]
            if not self.groups:
                raise NotFoundError("there are no songs in it", file=", ".join(names))
            self._read(image)
            if not self.items:
                raise NotFoundError("there are no songs in it", file=", ".join(names))
        finally:
            gathering.forget()
        self.wanted: type[Instrument] | None = None  # for a disk that has no kind yet

    def _read(self, image: str) -> None:
        total = 0
        for file in (file for group in self.groups for file in group):
            for item in [gathering.load(file)] if self._raw else gathering.load_song([file]):
                self.items[file] = item
                total += len(item.data)
            if total > limits.LISTING_BYTES or len(self.groups) > 1000:
                remedy = "'mdrdisk pack' spreads songs over many disks."
                raise NoRoomError("that is far more than one disk holds", remedy, image)

    @property
    def kind(self) -> type[Instrument]:
        """The kind of disk that these files ask for."""
        items = list(self.items.values())
        return next(
            (k for k in registry.INSTRUMENTS if k.is_needed_for(items)), registry.INSTRUMENTS[0]
        )

    def kind_for(self, mount: Mount) -> type[Instrument]:
        if isinstance(mount.instrument, Plain):
            return self.wanted or self.kind
        return type(mount.instrument)

    def songs(self, kind: type[Instrument]) -> list[list[Item]]:
        bundles = (
            bundle
            for group in self.groups
            for bundle in gathering.songs([f for f in group if f in self.items], kind)
        )
        return [[self.items[file] for file in bundle] for bundle in bundles]


def _action(labels: Sequence[str]) -> str:
    return f"add {labels[0]}" + f" and {len(labels) - 1} more" * (len(labels) > 1)


def add_songs(
    mount: Mount, batch: Batch, at: int | None, replace: bool, title: str | None, smf0: bool
) -> list[Song]:
    kind = batch.kind_for(mount)
    songs = batch.songs(kind)
    if title is not None and len(songs) > 1:
        raise MdrError(f"one title cannot name {text.count(len(songs), 'song')}", file=mount.name)
    prepared = []
    for items in songs:
        with report.on_success(items[0].label):
            prepared.append(kind.prepare(items, title, smf0))
    return place(mount, kind, prepared, at, replace)


def place(
    mount: Mount, kind: type[Instrument], songs: list[Prepared], at: int | None, replace: bool
) -> list[Song]:
    with mount.editing(_action([song.label for song in songs])) as editor:
        numbers = kind(editor).add(editor, songs, at, replace)
    by_number = {song.number: song for song in mount.songs}
    return [by_number[number] for number in numbers]


def _raw_name(editor: Editor, name: str, taken: list[str], replace: bool) -> str:
    """The 8.3 name that a file gets. The file that it replaces, if any, is removed."""
    if (old := editor.find(name)) and old.short not in taken:
        if old.is_folder or not replace:
            raise MdrError(f"{old.name} is already on the disk", "Use --replace to replace it.")
        editor.remove(old)
        report.gone(old.name)
    on_disk = {entry.short for entry in editor.root.live}
    if replace and not old and (shortened := directory.fit_name(name)) in on_disk:
        raise MdrError(
            f"{shortened} could stand for '{name}' or for another file, so it is not replaced",
            "Remove the old file with 'mdrdisk rm', and add without --replace.",
        )
    fitted = directory.fit_name(name, {*taken, *on_disk})
    if fitted != name.upper():
        report.note(f"'{name}' is stored as {fitted}")
    return fitted


def add_raw(mount: Mount, batch: Batch, replace: bool) -> list[str]:
    """Copy files under 8.3 names, with no conversion and no catalogue entry."""
    items = list(batch.items.values())
    with mount.editing(_action([item.label for item in items])) as editor:
        names: list[str] = []
        for item in items:
            names.append(_raw_name(editor, item.name, names, replace))
        editor.require_room([len(item.data) for item in items])
        for name, item in zip(names, items, strict=True):
            editor.create(name, item.data)
    return names
