"""Writing a disk's files, or results, into a folder, under names that cannot leave it."""

import math
import os
from collections.abc import Sequence
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import MdrError, about
from mdrdisk.changes import outputs as storing
from mdrdisk.computer import files
from mdrdisk.contracts.song import Song, refusal_of
from mdrdisk.disks import health
from mdrdisk.disks.finds import Find
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.selection import Pick
from mdrdisk.floppy import gotek
from mdrdisk.formats import catalogue_aliases
from mdrdisk.formats.song_file import CatalogueEntry, SongFile
from mdrdisk.sources import remembered_titles


class ExtractedFile(NamedTuple):
    path: Path  # within the output folder
    data: bytes | None  # None for a folder
    modified: datetime | None = None
    damage: str = ""
    song: tuple[object, CatalogueEntry] | None = None  # equal for the files of one song


class Names:
    """Hands out distinct paths. The files of one song keep sharing a stem."""

    def __init__(self) -> None:
        self._stems: dict[str, object] = {}
        self._paths: set[str] = set()

    def folder(self, folder: str) -> Path:
        path = Path(*map(text.file_name, filter(None, folder.split("/"))))
        self._paths.update(str(part).casefold() for part in (path, *path.parents))
        return path

    def file(self, folder: str, stem: str, extension: str, owner: object = None) -> Path:
        for number in count(1):
            short = catalogue_aliases.fitted(stem)
            numbered = f"{short} ({number})" if number > 1 else short
            name = text.file_name(numbered + extension)
            path = self.folder(folder) / name
            key = str(path.with_suffix("") if extension else path).casefold()
            mine = owner is None or self._stems.setdefault(key, owner) == owner
            if mine and str(path).casefold() not in self._paths:
                break
        self._paths.add(str(path).casefold())
        return path


def _split(name: str) -> tuple[str, str]:
    stem = text.split_name(name)[0]
    return (stem, name[len(stem) :]) if len(name) - len(stem) <= 12 else (name, "")


def _titled(title: str, extension: str) -> str:
    """An untitled song is called by its old file name, which needs no second extension."""
    stem, own = _split(title)
    return stem if own.upper() == extension.upper() else title


def from_disk(disk: OpenDisk, picks: Sequence[Pick] | None, *, titles: bool) -> list[ExtractedFile]:
    """Read the picked files, or every file and folder, and give each a name of its own."""
    with about(disk.name):
        entries = disk.store.entries()
    if picks is not None:
        chosen = dict.fromkeys(entry for pick in picks for entry in pick.entries)
        folders = tuple(f"{entry.path}/" for entry in chosen if entry.is_folder)
        entries = [
            *chosen,
            *(e for e in entries if e.folder.startswith(folders) and e not in chosen),
        ]
    owners = disk.owners()
    names, faults = Names(), health.chain_faults(disk.store)
    outputs = [
        ExtractedFile(names.folder(entry.path), None) for entry in entries if entry.is_folder
    ]
    numbers = {entry: song.number for entry, song in owners.items()} if titles else {}
    # Songs of one title are numbered in their order, and another file cannot take a song's name.
    for entry in sorted(entries, key=lambda entry: (entry not in numbers, numbers.get(entry, 0))):
        if refusal := refusal_of(owners.get(entry)):
            report.note("left-out-protected", refusal=refusal)
        elif not entry.is_folder:
            (stem, extension), song = _split(entry.name), owners.get(entry)
            if titles and song and song.title:
                stem = _titled(song.title, extension)
            path = names.file(
                entry.folder, stem, extension, song.number if titles and song else None
            )
            data, damage = health.judged(disk.store, entry, song, faults)
            outputs.append(ExtractedFile(path, data, entry.modified, damage, _entry_of(disk, song)))
    return outputs


def _entry_of(disk: OpenDisk, song: Song | None) -> tuple[int, CatalogueEntry] | None:
    if song is None:
        return None
    known = disk.instrument.with_context(SongFile("", "", b""), song)
    return song.number, CatalogueEntry((), song.title, known.kind, known.record)


def from_finds(finds: Sequence[Find]) -> list[ExtractedFile]:
    """In the order of `finds`. Catalogued songs get their names first, and in their order."""
    names, outputs = Names(), {}
    for index, find in sorted(enumerate(finds), key=lambda pair: pair[1].place or math.inf):
        stem, extension = _split(find.name)
        owner = (find.origin, stem)
        stem = _titled(find.title, extension) or stem
        if find.why_partial:
            stem = catalogue_aliases.marked_partial(stem)
        path = names.file(find.folder, stem, extension, owner)
        listed = (owner, find.listed or CatalogueEntry((), find.title)) if find.title else None
        outputs[index] = ExtractedFile(path, find.data, song=listed)
    return [outputs[index] for index in sorted(outputs)]


def write(
    outputs: Sequence[ExtractedFile], folder: str, action: str, *, force: bool, protect: str
) -> None:
    """Nothing is written if any file is in the way. `protect` is never replaced."""
    for output in outputs:
        path = Path(folder, output.path)
        if path.exists() and os.path.exists(protect) and path.samefile(protect):
            raise MdrError("output-is-the-image", file=path)
    contents = {output.path: storing.OutputFile(output.data, output.modified) for output in outputs}
    storing.write_folder(folder, contents, action, force=force)
    songs: dict[tuple[object, CatalogueEntry], list[str]] = {}
    for output in outputs:
        if output.song:
            songs.setdefault(output.song, []).append(output.path.as_posix())
    if songs:
        listed = [song._replace(files=tuple(names)) for (_, song), names in songs.items()]
        remembered_titles.remember(
            folder, listed, {o.path.as_posix(): o.data or b"" for o in outputs}
        )


def split_dump(name: str, folder: str, *, force: bool, dry_run: bool) -> list[str]:
    """Write each disk of a Gotek stick's dump as an image. Returns their paths."""
    with files.window(name) as stick:

        def disk(number: int) -> list[bytes]:
            return [gotek.slot(stick, number)[:]]

        images = {
            Path(f"DSKA{n:04}.IMG"): storing.OutputFile(partial(disk, n))
            for n in gotek.numbers(stick)
        }
        storing.write_folder(folder, images, "convert", force=force, dry_run=dry_run)
    return [os.path.join(folder, path) for path in images]


def _stem(source: str) -> str:
    name = os.path.basename(os.path.abspath(source))
    return name if os.path.isdir(source) else text.split_name(name)[0]


def folder_for(folder: str, source: str) -> str:
    """A `*` in the name of an output folder means the source's name."""
    return folder.replace("*", text.file_name(_stem(source)))


class OutputPattern:
    """A `*` in a folder's name is the source's name, and in the file's name the song's."""

    def __init__(self, pattern: str, *, has_many_sources: bool) -> None:
        self.root, self._file = os.path.split(pattern)
        self._folders: list[str] = []
        while "*" in self.root:
            self.root, folder = os.path.split(self.root)
            self._folders.insert(0, folder)
        self._needs_source = has_many_sources and not self._folders
        self._taken = Names()

    def path_for(self, source: str, title: str, *, is_partial: bool) -> Path:
        """A new path from the root. `title` is given for one of a disk's songs."""
        name = f"{_stem(source)} {title}" if title and self._needs_source else title
        start = text.split_name(self._file)[0]
        stem = start.replace("*", name or _stem(source))
        if is_partial:
            stem = catalogue_aliases.marked_partial(stem)
        folder = folder_for("/".join(self._folders), source)
        return self._taken.file(folder, stem, self._file[len(start) :])
