"""From SOURCE arguments to songs' addresses: files, folders, archives, playlists and disks."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import MdrError, NotFoundError, about, too_deep
from mdrdisk.changes import plan_files
from mdrdisk.computer import archives, files, saving
from mdrdisk.contracts.song import Song, entries_of, refusal_of, require_open
from mdrdisk.disks import image_files, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import directory
from mdrdisk.sources import addresses, disk_search, naming, playlists, reading, sorting
from mdrdisk.sources.addresses import Address, Addresses
from mdrdisk.sources.converted_images import Neighbours
from mdrdisk.sources.folder_catalogues import Catalogues, Mention
from mdrdisk.sources.sorting import Sorter


def _on_disk(image: Address, path: str, song: Song | None) -> Address:
    return image._replace(on_disk=path, song=(image.label, song.number) if song else None)


def _song_key(file: Address, mention: Mention | None, folder: str, name: str) -> object:
    """What one `get` wrote need not be a whole song, so there a shared stem counts for more."""
    if file.playlist:
        return file.playlist, file.turn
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
        self,
        avoid: Callable[[str], bool],
        *,
        everything: bool = False,
        disks: bool = False,
        within: str = "",
    ) -> None:
        """If the sources were handed over in one folder, `within` keeps a playlist inside it."""
        self._within = within
        self.unreached: list[str] = []  # the paths of what may hold songs that could not be got at
        self.failures: list[MdrError] = []
        self.passed_over: dict[Address, Addresses] = {}  # named with a song, and no part of it
        self.albums: dict[str, str] = {}  # of the disks and folders that are taken whole, by home
        self.sizes: Counter[str] = Counter()  # of the disks among the sources
        self._kinds: dict[str, str] = {}
        self._everything = everything  # not only songs
        self._disks = disks  # also the images met in folders
        self._catalogues: dict[str, Catalogues] = {}
        self._sorter = Sorter()
        self._above: dict[str, tuple[str, str]] = {}
        self._avoid = avoid  # says which real paths are the output

    def gather(self, sources: Iterable[str]) -> list[Addresses]:
        """Find the sources' files, and group those of one folder and stem for `sorting` to part."""
        groups: dict[object, Addresses] = {}
        for source in naming.expand(sources):
            for file in self._guarded(self._source(source), source):
                folder, name = file.place
                if mention := self._mention(file, folder, name):
                    file = file._replace(listed=mention.song, song=mention[:2])
                if name[:1].isdigit() and not (file.on_disk or self._everything):
                    file = file._replace(is_numbered=self._catalogues_in(folder).is_numbered(name))
                key = _song_key(file, mention, folder, name)
                is_named_twice = any(file.label == other.label for other in groups.get(key, ()))
                if is_named_twice:
                    key = len(groups)
                groups[key] = (*groups.get(key, ()), file)
        found = _in_listed_order(list(map(self._without_owners_files, groups.values())))
        return self._without_escorts(found) if self._within else found

    def _without_escorts(self, groups: list[Addresses]) -> list[Addresses]:
        """A song that came with its playlist counts once, but a folder keeps its own disk."""
        listed = {file.path for group in groups for file in group if file.playlist}

        def is_escort(file: Address) -> bool:
            return file.path in listed and not file.playlist and (file.named or not self._disks)

        return [group for group in groups if not is_escort(group[0])]

    def listed_for(self, file: Address) -> str:
        """Return the kind of disk that a gathered file lies on, or whose catalogue names it."""
        if file.listed:
            return file.listed.kind
        return self._kinds.get(file.home, "") if file.on_disk else ""

    def _disk(self, image: Address) -> OpenDisk:
        disk = addresses.disk_at(image.path, image.member)
        self._kinds[image.label] = disk.instrument.kind
        self.sizes[disk.size] += 1
        return disk

    def _without_owners_files(self, group: Addresses) -> Addresses:
        """A score or a recording with a song's stem is no part of it, even if it is named."""
        patterns = sorting.companion_patterns(group) if len(group) > 1 else {}
        if not patterns or self._everything:
            return group
        strangers = tuple(
            file
            for file in group
            if file.named and not (file.on_disk or self._is_companion(file, patterns))
            if not self._sorter.is_song_as_named(file)
        )
        kept = tuple(file for file in group if file not in strangers)
        for file in strangers:
            report.note("passed-over.not-a-song", path=file.label)
            self.passed_over.update(dict.fromkeys(kept, strangers))
        return kept

    def _mention(self, file: Address, folder: str, name: str) -> Mention | None:
        """A catalogue may also name the files of the folders beside it."""
        if file.on_disk or self._everything:
            return None
        own_catalogues = self._catalogues_in(folder)
        if mention := own_catalogues.about(name):
            return mention
        if folder not in self._above:
            self._above[folder] = os.path.split(
                folder if os.path.basename(folder).strip(".") else os.path.abspath(folder)
            )
        above, own = self._above[folder]
        outer = self._catalogues_in(above)
        outer.match(f"{own}/", own_catalogues)
        return outer.about(f"{own}/{name}")

    def _catalogues_in(self, folder: str) -> Catalogues:
        if folder not in self._catalogues:
            names = sorted(files.names_in(folder or "."))
            neighbours = [Address(os.path.join(folder, name)) for name in names]
            self._read_catalogues(folder, neighbours)
        return self._catalogues[folder]

    def _read_catalogues(self, folder: str, neighbours: list[Address]) -> None:
        catalogues = filter(self._sorter.is_catalogue, neighbours)
        self._catalogues[folder] = Catalogues(folder, neighbours, catalogues)

    def _guarded(self, found: Iterator[Address], label: str) -> Iterator[Address]:
        try:
            with about(label):
                yield from found
        except MdrError as error:
            self.failures.append(error)
            self.unreached.append(label)

    def _source(self, source: str) -> Iterator[Address]:
        """Yield the files that one name means: a folder's, an archive's, a disk's, or one alone."""
        path, part = naming.split_part(source)
        if part is None and os.path.isdir(path):
            yield from self._folder(path, set())
        elif part is not None and naming.is_disk(path, part):
            for pick in selection.select(self._disk(Address(path)), part, loosely=True):
                require_open(pick.song)
                if not pick.entries or pick.entries[0].is_folder:
                    raise NotFoundError("nothing-to-copy", part=part)
                yield from (
                    _on_disk(Address(path, named=True), entry.path, pick.song)
                    for entry in pick.entries
                )
        elif archives.is_archive(path):
            yield from self._zip(path)
        elif playlists.is_playlist(path) and not self._everything:
            yield from self._playlist(path)
        elif part is None and not self._everything and reading.is_whole_disk(path):
            if self._is_avoided(Address(path)):
                report.note("passed-over.output", path=path)
            else:
                yield from self._image(Address(path))
        elif path.lower().endswith(".zip") and not reading.is_song(path):
            yield from self._zip(path)
        else:
            os.stat(path)
            if not self._everything and self._sorter.is_catalogue_among_songs(Address(path)):
                report.note("passed-over.catalogue", path=path)  # *.FIL matches one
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
        entries = [entry for entry in entries if not directory.is_litter(entry.name)]
        entries = [entry for entry in entries if not entry.name.endswith(saving.TEMPORARY)]
        yield from self._sift([Address(entry.path) for entry in entries if not entry.is_dir()])
        for entry in entries:
            if entry.is_dir():
                yield from self._guarded(self._folder(entry.path, above | {real}), entry.path)
        for title in self._catalogues_in(folder).without_folders(e.name for e in entries):
            report.note("passed-over.folder-missing", title=title, folder=folder)

    def _playlist(self, playlist: str) -> Iterator[Address]:
        """Yield each line's song, with the settings and companions that lie beside it."""
        song: list[Address] = []
        for line in playlists.read(playlist, self._within):
            if line.path is None:
                self.unreached.append(os.path.join(playlist, line.name))
                number, words = line.number, line.words[:200]
                self.failures.append(
                    NotFoundError("playlist-line", file=playlist, number=number, line=words)
                )
            elif (file := Address(line.path)) not in song[1:]:
                song = self._song_with(file)
                for each in song:
                    yield each._replace(named=True, playlist=playlist, turn=line.number)

    def _song_with(self, file: Address) -> list[Address]:
        """Return a file, and then those of its stem that make one song with it."""
        folder, name = file.place
        others = self._catalogues_in(folder).namesakes(name)
        patterns = sorting.companion_patterns([file, *others])
        group = [
            other
            for other in others
            if self._sorter.is_song_by_name(other) or self._is_companion(other, patterns)
        ]
        songs = sorting.songs_among([file, *group], keeps_settings=True)
        return [file, *(each for each in next(s for s in songs if file in s) if each != file)]

    def _zip(self, path: str) -> Iterator[Address]:
        names = archives.opened(path).members
        members = [Address(path, name) for name in names if not directory.is_litter(name)]
        if path.lower().endswith(".imz") and len(members) == 1 and not self._everything:
            yield from self._image(members[0])
            return
        members.sort(key=lambda file: tuple(map(text.natural, file.place)))
        for _, neighbours in groupby(members, key=lambda file: file.place[0]):
            yield from self._sift(list(neighbours))

    def _image(self, image: Address) -> Iterator[Address]:
        if not image.member and (slots := disk_search.slots_of(image.path)):
            for slot in slots:
                yield from self._image(Address(slot))
            return
        disk = self._disk(image)
        if album := disk.instrument.album:
            self.albums[image.label] = album
        for song in disk.songs:
            if refusal := refusal_of(song):
                report.note("passed-over.protected-song", refusal=refusal)
                continue
            if not entries_of(song):
                self.unreached.append(f"{image.label}:{song.files[0]}")
                self.failures.append(
                    NotFoundError("song-file-gone", file=image.label, number=song.number)
                )
            yield from (_on_disk(image, entry.path, song) for entry in entries_of(song))
        others = [entry.path for entry in disk.other_files() if not directory.is_litter(entry.path)]
        yield from self._sift([image._replace(on_disk=path) for path in others])

    def _sift(self, neighbours: list[Address]) -> Iterator[Address]:
        """Yield the songs among one folder's files, and then those in its archives and images."""
        if neighbours and not neighbours[0].on_disk:
            folder = neighbours[0].place[0]
            self._read_catalogues(folder, neighbours)
            if album := self._catalogues[folder].album:
                self.albums[folder] = album
            neighbours = list(self._unprotected(neighbours, self._catalogues[folder]))
        patterns = sorting.companion_patterns(neighbours)
        containers, beside = [], Neighbours(neighbours)
        for file in neighbours:
            if self._sorter.is_song_by_name(file):
                yield file
            elif self._is_avoided(file):
                continue
            elif self._everything or self._is_companion(file, patterns):
                yield file
            elif inner := self._songs_inside(file, beside):
                containers.append(self._guarded(inner, file.label))
            elif self._sorter.is_song_by_content(file):
                yield file
            elif not self._sorter.is_catalogue(file):
                report.note("passed-over.not-a-song", path=file.label)
        for found in containers:
            yield from found

    def _songs_inside(self, file: Address, beside: Neighbours) -> Iterator[Address] | None:
        """None for a file that is no archive or image, or that is not to be opened here."""
        if file.on_disk:
            return None
        if file.extension in archives.EXTENSIONS and not file.member:
            return self._zip(file.path)
        if file.member:
            is_disk = image_files.is_image_member(file.path, file.member)
        else:
            is_disk = self._disks and disk_search.is_disk_among_files(file.path)
        if is_disk and (twin := beside.image_of(file)):
            report.note("passed-over.converted", path=file.label, image=twin.place[1])
            return iter(())
        return self._image(file) if is_disk else None

    def _is_companion(self, file: Address, patterns: dict[str, str]) -> bool:
        """A file of any kind is one if `get` took it from a floppy along with its song."""
        folder, name = file.place
        pattern = patterns.get(text.split_name(name)[0].casefold())
        if pattern is None:
            return False
        was_fetched = not file.on_disk and self._catalogues_in(folder).was_fetched(name)
        return was_fetched or re.match(pattern, name) is not None

    def _unprotected(self, files: list[Address], catalogues: Catalogues) -> Iterator[Address]:
        for file in files:
            mention = catalogues.lists_songs and catalogues.about(file.place[1])
            if mention and mention.song.refusal:
                report.note(
                    "passed-over.protected-file", path=file.label, refusal=mention.song.refusal
                )
            else:
                yield file

    def _is_avoided(self, file: Address) -> bool:
        return file == Address(file.path) and self._avoid(os.path.realpath(file.path))
