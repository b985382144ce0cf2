"""From SOURCE arguments to songs: files, folders, zip archives and other disks.

Gathering reads as little as it can. It gives only addresses, so that thousands cost little
memory and can be handed to another process.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from mdrdisk import limits, report, text
from mdrdisk.disks import formats, health, opening, selection
from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.disks.listed import Listed
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import entries_of
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError, MdrError, NotFoundError, about, too_deep
from mdrdisk.floppy import directory, gotek
from mdrdisk.midi import signatures
from mdrdisk.sources import naming, origins, reading
from mdrdisk.sources.beside import Catalogues, Mention
from mdrdisk.storage import archives, files, saving

_STYLES = (".sty", ".prs", ".sst", ".bcs", ".pcs", ".pst", ".fps", ".usr")  # they start with MThd
_COMPANION = re.compile(r"(?i)MDR_..\.|.*\.(bak|[a-z][0-9]{2})$")


class Address(NamedTuple):
    path: str
    member: str = ""  # within the zip archive at `path`
    on_disk: str = ""  # within the image at `path` or `member`
    part: str | None = None
    listed: Listed | None = None  # what a catalogue beside it says
    named: bool = False  # by the user, and not only met in a folder

    @property
    def label(self) -> str:
        label = f"{self.path}/{self.member}" if self.member else self.path
        return f"{label}:{self.on_disk or self.part}" if self.on_disk or self.part else label

    @property
    def place(self) -> tuple[str, str]:
        """Its folder and its name."""
        if not (self.member or self.on_disk):
            return os.path.split(self.path)
        inner, _, name = (self.on_disk or self.member).rpartition("/")
        outer = self._replace(on_disk="").label if self.on_disk else self.path
        return f"{outer}/{inner}".rstrip("/"), name


Addresses = tuple[Address, ...]
"""The files of one song, the main one first."""


def _member(file: Address, most: int | None = None) -> bytes:
    return archives.opened(file.path).read(file.member, most)


@lru_cache(maxsize=2)
def _disk(image: Address) -> OpenDisk:
    if image.member:
        return OpenDisk(image.label, opening.mount_bytes(_member(image)))
    return opening.for_reading(image.path)


def forget() -> None:
    """Let go of the archives and disks that were read, which may change from now on."""
    archives.forget()
    _disk.cache_clear()


def load(file: Address) -> SongFile:
    with about(file.label):
        if file.on_disk:
            disk = _disk(Address(file.path, file.member))
            song, (entry, *_) = selection.select(disk, "/" + file.on_disk)[0]
            data = disk.read(entry)
            if (found := health.of_file(entry, data)).code == "blank-sector":
                report.note(f"{entry.name} {found.damage}")
            return reading.on_disk(disk, song, entry, data, file.label)
        if file.member:
            song_file = SongFile(file.label, file.place[1], _member(file))
        else:
            song_file = reading.read_loose(file.path, file.part)
    if listed := file.listed:
        return replace(song_file, title=listed.title, kind=listed.kind, record=listed.record)
    return song_file


def load_song(song_files: Sequence[Address]) -> list[SongFile]:
    """Nothing, for a style that was met among the songs."""
    loaded = [load(file) for file in song_files]
    if not signatures.is_style(loaded[0].data):
        return loaded
    if song_files[0].named:
        raise FormatError(
            "a Yamaha style, not a song", "Copy it with 'add --raw'.", loaded[0].label
        )
    report.note(f"passed over {loaded[0].label}, which is a style and not a song")
    return []


def name_as_released(file: Address) -> str:
    """The first release read every unmarked name in an archive as code page 437."""
    if file.member and not file.on_disk:
        stored = archives.opened(file.path).members[file.member].filename
        return stored.replace("\\", "/").rpartition("/")[2]
    return file.place[1]


def _catalogues(folder: str, neighbours: list[Address]) -> Catalogues:
    songs = origins.recall(folder or ".") if neighbours and not neighbours[0].member else []
    for file in neighbours:
        extension = text.split_name(file.place[1])[1]
        if (format := formats.named(extension)) and not format.is_song:
            with suppress(MdrError):
                data = load(file).data
                songs += format.handler.listed(data) if format.matches(data, extension) else ()
    return Catalogues(folder, songs, (file.place[1] for file in neighbours))


class Gatherer:
    """`failures` gets what could not be opened."""

    def __init__(
        self, avoid: Callable[[str], bool], *, everything: bool = False, disks: bool = False
    ) -> None:
        self.failures: list[MdrError] = []
        self._everything = everything  # not only songs
        self._disks = disks  # also the images met in folders
        self._catalogues: dict[str, Catalogues] = {}
        self._avoid = avoid  # says which real paths are the output

    def gather(self, sources: Iterable[str]) -> list[Addresses]:
        """Files that share a folder and a stem come together, to be sorted out by `songs`."""
        forget()
        groups: dict[object, Addresses] = {}
        for source in naming.expand(sources):
            for file in self._guarded(self._source(source), source):
                folder, name = file.place
                key: object = (folder, text.split_name(name)[0].casefold(), file.part)
                if mention := self._mention(file):
                    file = file._replace(listed=mention.song)
                if any(
                    file.label == other.label for other in groups.get(key, ())
                ):  # named twice, so wanted twice
                    key = len(groups)
                groups[key] = (*groups.get(key, ()), file)
        return list(groups.values())

    def _mention(self, file: Address) -> Mention | None:
        folder, name = file.place
        if file.on_disk or self._everything:
            return None
        if folder not in self._catalogues:
            names = []
            with suppress(OSError):
                names = sorted(os.listdir(folder or "."), key=text.natural)
            neighbours = [Address(os.path.join(folder, name)) for name in names]
            self._catalogues[folder] = _catalogues(folder, neighbours)
        return self._catalogues[folder].about(name)

    def _guarded(self, found: Iterator[Address], label: str) -> Iterator[Address]:
        try:
            with about(label):
                yield from found
        except MdrError as error:
            self.failures.append(error)

    def _source(self, source: str) -> Iterator[Address]:
        path, part = naming.split_thing(source)
        if os.path.isdir(path):
            yield from self._folder(path, set())
        elif part is not None and naming.is_image(path):
            for pick in selection.select(_disk(Address(path)), part, loosely=True):
                if not pick.entries or pick.entries[0].is_folder:
                    raise NotFoundError(f"'{part}' has no file to copy")
                yield from (Address(path, on_disk=entry.path) for entry in pick.entries)
        elif archives.is_archive(path):
            yield from self._zip(path)
        elif part is None and not self._everything and reading.is_whole_disk(path):
            if self._is_avoided(Address(path)):
                report.note(f"passed over {path}, which is the disk being written")
            else:
                yield from self._image(Address(path))
        elif path.lower().endswith(".zip") and not reading.is_song(path):
            yield from self._zip(path)
        else:
            os.stat(path)
            yield Address(path, part=part, named=True)

    def _folder(self, folder: str, above: set[str]) -> Iterator[Address]:
        real = os.path.realpath(folder)
        if real in above or (above and self._avoid(real)):
            return
        if len(above) > limits.FOLDER_DEPTH:
            raise too_deep(folder)
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: text.natural(entry.name))
        entries = [
            e
            for e in entries
            if not (directory.is_litter(e.name) or e.name.endswith(saving.TEMPORARY))
        ]
        yield from self._sift([Address(entry.path) for entry in entries if not entry.is_dir()])
        for entry in entries:
            if entry.is_dir():
                yield from self._guarded(self._folder(entry.path, above | {real}), entry.path)

    def _zip(self, path: str) -> Iterator[Address]:
        members = [
            Address(path, name)
            for name in archives.opened(path).members
            if not directory.is_litter(name)
        ]
        if path.lower().endswith(".imz") and len(members) == 1 and not self._everything:
            yield from self._image(members[0])
            return
        members.sort(key=lambda file: tuple(map(text.natural, file.place)))
        for _, together in groupby(members, key=lambda file: file.place[0]):
            yield from self._sift(list(together))

    def _image(self, image: Address) -> Iterator[Address]:
        if not image.member and os.path.isfile(image.path):
            with files.window(image.path) as stick:
                numbers = list(gotek.numbers(stick)) if gotek.is_dump(stick) else []
            for number in numbers:
                yield from self._image(Address(f"{image.path}#{number}"))
            if numbers:
                return
        disk = _disk(image)
        for song in disk.songs:
            if not entries_of(song):
                self.failures.append(
                    NotFoundError(f"the file of song {song.number} is gone", file=image.label)
                )
            yield from (image._replace(on_disk=entry.path) for entry in entries_of(song))
        others = [entry.path for entry in disk.other_files() if not directory.is_litter(entry.path)]
        yield from self._sift([image._replace(on_disk=path) for path in others])

    def _sift(self, neighbours: list[Address]) -> Iterator[Address]:
        """The songs among the files of one folder."""
        if neighbours and not neighbours[0].on_disk:
            folder = neighbours[0].place[0]
            self._catalogues[folder] = _catalogues(folder, neighbours)
            neighbours = sorted(
                neighbours, key=lambda f: m.number if (m := self._mention(f)) else 1 << 30
            )
        names = [text.split_name(file.place[1]) for file in neighbours]
        electone = {stem.casefold() for stem, extension in names if extension in (".b00", ".evt")}
        containers = []
        for file, (stem, extension) in zip(neighbours, names, strict=True):
            format = formats.named(extension)
            if format and format.is_song and not extension.endswith("allpat"):
                yield file
            elif self._is_avoided(file):
                continue
            elif self._everything or (
                stem.casefold() in electone and _COMPANION.match(stem + extension)
            ):
                yield file
            elif extension in archives.EXTENSIONS and not (file.member or file.on_disk):
                containers.append(self._guarded(self._zip(file.path), file.label))
            elif (
                (self._disks or file.member)
                and naming.has_image_extension(extension)
                and not file.on_disk
            ):
                containers.append(self._guarded(self._image(file), file.label))
            elif (
                not format and extension not in _STYLES and self._looks_like_a_song(file, extension)
            ):
                yield file
            elif format is not formats.MNG:
                report.note(f"passed over {file.label}, which is not a song")
        for found in containers:
            yield from found

    def _is_avoided(self, file: Address) -> bool:
        return file == Address(file.path) and self._avoid(os.path.realpath(file.path))

    def _looks_like_a_song(self, file: Address, extension: str) -> bool:
        try:
            if file.on_disk:
                head = load(file).data
            elif file.member:
                head = _member(file, signatures.HEAD)
            else:
                with files.window(file.path) as window:
                    head = window[0 : signatures.HEAD]
        except (MdrError, OSError):
            return False
        format = formats.sniff(head, extension)
        return format is not None and format.is_song and not signatures.is_evt_text(head, "")


def songs(group: Sequence[Address], kind: type[InstrumentDisk]) -> list[Addresses]:
    """Sort files of one stem into songs: a B00, one performance and their companions are one."""
    extensions = [text.split_name(file.place[1])[1] for file in group] if len(group) > 1 else []
    settings = [extensions.index(".b00")] if ".b00" in extensions else []
    performance = kind.performances(extensions)[:1]
    if not settings and ".evt" not in extensions:
        return [(file,) for file in group]
    together = performance + settings
    together += (n for n, e in enumerate(extensions) if not formats.named(e) and e != ".txt")
    if not performance and ".txt" in extensions and kind.performances([".mid"]):
        together.insert(0, extensions.index(".txt"))
    rest = [(file,) for n, file in enumerate(group) if n not in together]
    return [tuple(group[n] for n in together), *rest]
