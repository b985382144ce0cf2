"""From SOURCE arguments to songs' addresses: files, folders, zip archives and other disks."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import InUseError, MdrError, NotFoundError, about, too_deep
from mdrdisk.disks import disk_kinds, health, selection
from mdrdisk.disks.song import Song, entries_of, refusal_of, require_open
from mdrdisk.floppy import directory, gotek
from mdrdisk.formats import detection, registry
from mdrdisk.formats.catalogue_entry import CatalogueEntry
from mdrdisk.sources import addresses, naming, reading, remembered_titles
from mdrdisk.sources.addresses import Address, Addresses
from mdrdisk.sources.folder_catalogues import Catalogues, Mention
from mdrdisk.storage import archives, files, plan_files, saving

_STYLES = (".sty", ".prs", ".sst", ".bcs", ".pcs", ".pst", ".fps", ".usr")  # they start with MThd


def _is_song_by_name(file: Address, extension: str) -> bool:
    """Where songs and catalogues share an extension, the contents decide."""
    roles = {format.is_song for format in registry.FORMATS if extension in format.extensions}
    if len(roles) > 1:
        with suppress(MdrError, OSError):
            found = detection.sniff(addresses.head(file), extension)
            return found is None or found.is_song
    return True in roles


def _require_not_in_use(catalogue: Address) -> None:
    """Songs must not travel without their titles only because another program is reading those."""
    try:
        addresses.head(catalogue)
    except InUseError:
        raise
    except (MdrError, OSError):
        return


def _catalogues(folder: str, neighbours: list[Address]) -> Catalogues:
    songs: list[CatalogueEntry] = []
    names = [file.place[1] for file in neighbours]
    endings = tuple(ending for f in registry.FORMATS if not f.is_song for ending in f.extensions)
    catalogues = disk_kinds.catalogue_names()
    for file, name in zip(neighbours, names, strict=True):
        if name.upper() in catalogues:
            _require_not_in_use(file)
        if name.lower().endswith(endings) and not _is_song_by_name(file, text.split_name(name)[1]):
            with suppress(MdrError):
                songs += detection.listed_in(addresses.load(file).data, text.split_name(name)[1])

    def own_title(name: str) -> str:
        with suppress(MdrError):
            return health.condition(name, addresses.load(neighbours[names.index(name)]).data).title
        return ""

    remembered = (
        remembered_titles.recall(folder or ".") if neighbours and not neighbours[0].member else []
    )
    return Catalogues(folder, songs, remembered, names, own_title)


def _on_disk(image: Address, path: str, song: Song | None) -> Address:
    return image._replace(on_disk=path, song=(image.label, song.number) if song else None)


def _song_key(file: Address, mention: Mention | None) -> object:
    """What one `get` wrote need not be a whole song, so there a shared stem counts for more."""
    folder, name = file.place
    if file.song and not (mention and mention.is_remembered):
        return file.song
    if mention and "/" in mention.song.files[0] and mention.song.record:  # a song's own folder
        return folder, mention.song.title, mention.song.record
    return folder, text.split_name(name)[0].casefold(), file.part


def _in_listed_order(groups: list[Addresses]) -> list[Addresses]:
    """A catalogue's songs keep their places among the rest, and take its order among themselves."""
    places: dict[str, list[int]] = {}
    for index, (file, *_) in enumerate(groups):
        if file.song and file.listed and not file.named:
            places.setdefault(file.song[0], []).append(index)
    for indexes in places.values():
        in_order = sorted((groups[index] for index in indexes), key=lambda g: g[0].song or ("", 0))
        for index, group in zip(indexes, in_order, strict=True):
            groups[index] = group
    return groups


class Gatherer:
    """`failures` gets what could not be opened."""

    def __init__(
        self, avoid: Callable[[str], bool], *, everything: bool = False, disks: bool = False
    ) -> None:
        self.failures: list[MdrError] = []
        self._everything = everything  # not only songs
        self._disks = disks  # also the images met in folders
        self._catalogues: dict[str, Catalogues] = {}
        self._above: dict[str, tuple[str, str]] = {}
        self._avoid = avoid  # says which real paths are the output

    def gather(self, sources: Iterable[str]) -> list[Addresses]:
        """Files that share a folder and a stem come together, for `grouping` to sort out."""
        addresses.forget()
        groups: dict[object, Addresses] = {}
        for source in naming.expand(sources):
            for file in self._guarded(self._source(source), source):
                folder, name = file.place
                if mention := self._mention(file, folder, name):
                    file = file._replace(listed=mention.song, song=mention[:2])
                key = _song_key(file, mention)
                is_named_twice = any(file.label == other.label for other in groups.get(key, ()))
                if is_named_twice:
                    key = len(groups)
                groups[key] = (*groups.get(key, ()), file)
        return _in_listed_order(list(groups.values()))

    def _mention(self, file: Address, folder: str, name: str) -> Mention | None:
        """A catalogue may also name the files of the folders beside it."""
        if file.on_disk or self._everything:
            return None
        if mention := self._catalogues_in(folder).about(name):
            return mention
        if folder not in self._above:
            self._above[folder] = os.path.split(
                folder if os.path.basename(folder).strip(".") else os.path.abspath(folder)
            )
        above, own = self._above[folder]
        self._catalogues_in(above).match(f"{own}/", self._catalogues_in(folder))
        return self._catalogues_in(above).about(f"{own}/{name}")

    def _catalogues_in(self, folder: str) -> Catalogues:
        if folder not in self._catalogues:
            names = []
            with suppress(OSError):
                names = sorted(os.listdir(folder or "."))
            neighbours = [Address(os.path.join(folder, name)) for name in names]
            self._catalogues[folder] = _catalogues(folder, neighbours)
        return self._catalogues[folder]

    def _guarded(self, found: Iterator[Address], label: str) -> Iterator[Address]:
        try:
            with about(label):
                yield from found
        except MdrError as error:
            self.failures.append(error)

    def _source(self, source: str) -> Iterator[Address]:
        path, part = naming.split_part(source)
        if part is None and os.path.isdir(path):
            yield from self._folder(path, set())
        elif part is not None and naming.is_disk(path, part):
            for pick in selection.select(addresses.disk_at(path), part, loosely=True):
                require_open(pick.song)
                if not pick.entries or pick.entries[0].is_folder:
                    raise NotFoundError(f"'{part}' has no file to copy")
                yield from (
                    _on_disk(Address(path, named=True), entry.path, pick.song)
                    for entry in pick.entries
                )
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
            extension = text.split_name(path)[1]
            format = None if self._everything else detection.named(extension)
            if format and format.is_song and not _is_song_by_name(Address(path), extension):
                report.note(f"passed over {path}, which is a catalogue")  # *.FIL matches one
            else:
                yield Address(path, part=part, named=True)

    def _folder(self, folder: str, above: set[str]) -> Iterator[Address]:
        real = os.path.realpath(folder)
        if real in above or (above and self._avoid(real)):
            return
        if len(above) > limits.FOLDER_DEPTH:
            raise too_deep(folder)
        if plan_files.is_unfinished(folder):  # its songs may lie under temporary names
            yield from self._image(Address(folder))
            return
        entries = sorted(files.scan(folder), key=lambda entry: text.natural(entry.name))
        entries = [
            e
            for e in entries
            if not (directory.is_litter(e.name) or e.name.endswith(saving.TEMPORARY))
        ]
        yield from self._sift([Address(entry.path) for entry in entries if not entry.is_dir()])
        for entry in entries:
            if entry.is_dir():
                yield from self._guarded(self._folder(entry.path, above | {real}), entry.path)
        for title in self._catalogues_in(folder).without_folders(e.name for e in entries):
            report.note(f"passed over '{title}' in {folder}, whose folder is missing")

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
        disk = addresses.disk_at(image.path, image.member)
        for song in disk.songs:
            if refusal := refusal_of(song):
                report.note(f"passed over {refusal}")
                continue
            if not entries_of(song):
                self.failures.append(
                    NotFoundError(f"the file of song {song.number} is gone", file=image.label)
                )
            yield from (_on_disk(image, entry.path, song) for entry in entries_of(song))
        others = [entry.path for entry in disk.other_files() if not directory.is_litter(entry.path)]
        yield from self._sift([image._replace(on_disk=path) for path in others])

    def _sift(self, neighbours: list[Address]) -> Iterator[Address]:
        """The songs among the files of one folder."""
        if neighbours and not neighbours[0].on_disk:
            folder = neighbours[0].place[0]
            self._catalogues[folder] = _catalogues(folder, neighbours)
            neighbours = list(self._unprotected(neighbours, self._catalogues[folder]))
        names = [text.split_name(file.place[1]) for file in neighbours]
        named = [detection.named(extension) for _, extension in names]
        companions = {
            stem.casefold(): f.companions
            for (stem, _), f in zip(names, named, strict=True)
            if f and f.companions
        }
        containers = []
        for file, (stem, extension), format in zip(neighbours, names, named, strict=True):
            pattern = companions.get(stem.casefold())
            if (
                format
                and format.is_song
                and not (self._everything or _is_song_by_name(file, extension))
            ):
                continue
            if format and format.is_song and extension not in format.collections:
                yield file
            elif self._is_avoided(file):
                continue
            elif self._everything or (pattern and self._is_companion(file, pattern)):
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
            elif not format or format.is_song:
                report.note(f"passed over {file.label}, which is not a song")
        for found in containers:
            yield from found

    def _is_companion(self, file: Address, pattern: str) -> bool:
        """A file of any kind is one if `get` took it from a floppy along with its song."""
        folder, name = file.place
        was_fetched = not file.on_disk and self._catalogues_in(folder).was_fetched(name)
        return was_fetched or re.match(pattern, name) is not None

    def _unprotected(self, files: list[Address], catalogues: Catalogues) -> Iterator[Address]:
        for file in files:
            mention = catalogues.lists_songs and catalogues.about(file.place[1])
            if mention and mention.song.refusal:
                report.note(f"passed over {file.label}, which {mention.song.refusal}")
            else:
                yield file

    def _is_avoided(self, file: Address) -> bool:
        return file == Address(file.path) and self._avoid(os.path.realpath(file.path))

    def _looks_like_a_song(self, file: Address, extension: str) -> bool:
        try:
            head = addresses.head(file)
        except (MdrError, OSError):
            return False
        format = detection.sniff(head, extension)
        return format is not None and format.is_song and not format.is_listing(head)
