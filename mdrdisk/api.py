"""The public API: `open`, `create` and `Disk`. docs/api.md describes it."""

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import TracebackType
from typing import TYPE_CHECKING, Self

from mdrdisk import report
from mdrdisk.disks import opening, registry, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import Song, describe
from mdrdisk.errors import MdrError, NotFoundError, about

if TYPE_CHECKING:
    from fs.base import FS

    from mdrdisk.disks.fsview import DiskFS

Path = str | os.PathLike[str]
Selector = int | str | Song


def _names(sources: Path | Iterable[Path]) -> list[str]:
    return [
        os.fspath(s) for s in ([sources] if isinstance(sources, str | os.PathLike) else sources)
    ]


class Disk:
    """One floppy image. Get one from `mdrdisk.open` or `mdrdisk.create`.

    Changes are made in memory and saved together by `close`, or by leaving a `with` block
    without an exception. A method that raises has changed nothing.
    """

    def __init__(self, disk: OpenDisk) -> None:
        self._disk = disk
        self._fs: DiskFS | None = None
        self._report = report.Report()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        with report.collecting(self._report), report.on_success():
            yield

    @property
    def kind(self) -> str:
        """'psr8000', 'electone' or 'plain'."""
        return self._disk.instrument.kind

    @property
    def size(self) -> str:
        """'720k' or '1440k'."""
        return self._disk.volume.geometry.name

    @property
    def free_bytes(self) -> int:
        return self._disk.volume.free_bytes

    @property
    def songs(self) -> list[Song]:
        return list(self._disk.songs)

    @property
    def other_files(self) -> list[str]:
        """The paths of the files that are neither songs nor catalogues."""
        return [entry.path for entry in self._disk.other_files()]

    @property
    def notes(self) -> list[str]:
        """The warnings so far, such as a title that was cut."""
        return [*self._report.notes, *(f"replaced {name}" for name in self._report.gone)]

    @property
    def fs(self) -> "FS":
        """The files as a PyFilesystem. Its writes are saved with the disk's other changes."""
        from mdrdisk.disks.fsview import DiskFS

        if self._fs is None or self._fs.isclosed():
            self._fs = DiskFS(self._disk)
        return self._fs

    def song(self, song: Selector) -> Song:
        """By its number, its file's name or its title."""
        return selection.select_song(self._disk, song)

    def read(self, name: str) -> bytes:
        """The contents of a file, such as one of `Song.files`."""
        entry = self._disk.volume.find(name)
        if entry is None or entry.is_folder:
            raise NotFoundError(f"there is no file '{name}'", file=self._disk.name)
        return self._disk.read(entry)

    def add(
        self, source: Path | Iterable[Path], *, at: int | None = None, replace: bool = False,
        title: str | None = None, smf0: bool = False,
    ) -> Song:  # fmt: skip
        """Add one song, from a file, from several files of one stem, or from 'IMAGE:SONG'."""
        from mdrdisk.sources import adding

        with self._reporting():
            incoming = adding.Incoming(_names(source), self._disk.name)
            if (found := len(incoming.songs(incoming.kind_for(self._disk)))) > 1:
                raise MdrError(f"the source holds {found} songs", "Use add_all.", self._disk.name)
            return adding.add_songs(self._disk, incoming, at, replace, title, smf0)[0]

    def add_all(
        self, sources: Path | Iterable[Path], *, at: int | None = None, replace: bool = False,
        smf0: bool = False,
    ) -> list[Song]:  # fmt: skip
        """Add every song in these files, folders, zip archives and images, or none of them."""
        from mdrdisk.sources import adding

        with self._reporting():
            incoming = adding.Incoming(_names(sources), self._disk.name)
            return adding.add_songs(self._disk, incoming, at, replace, None, smf0)

    def remove(self, *songs: Selector) -> None:
        """Remove songs or other files. All are looked up before any goes."""
        disk = self._disk
        action = "rm " + " ".join(str(s.number if isinstance(s, Song) else s) for s in songs)
        with self._reporting(), disk.editing(action) as editor:
            picks = [pick for song in songs for pick in selection.select(disk, song)]
            entries = list(dict.fromkeys(entry for pick in picks for entry in pick.entries))
            whole = [pick.song for pick in picks if pick.song and pick.is_song]
            disk.instrument.remove(editor, entries, whole)

    def move(self, song: Selector, number: int) -> Song:
        """Give a song this number. A PSR-8000's other songs make way; an Electone's swaps."""
        disk = self._disk
        with (
            self._reporting(),
            disk.editing(f"mv {describe(self.song(song))} to {number}") as editor,
        ):
            disk.instrument.move(editor, self.song(song), number)
        return self.song(number)

    def rename(self, song: Selector, title: str) -> Song:
        disk = self._disk
        with self._reporting(), disk.editing(f"rename {describe(self.song(song))}") as editor:
            number = disk.instrument.rename(editor, self.song(song), title)
        return self.song(number)

    def rebuild(self, *, compact: bool = False) -> list[str]:
        """Make the catalogue agree with the files. Returns what was changed, in words."""
        with self._reporting(), self._disk.editing("rebuild") as editor:
            return self._disk.instrument.rebuild(editor, compact)

    def close(self) -> None:
        """Save any changes and release the image."""
        try:
            with self._reporting():
                if self._fs:
                    self._fs.close()
                self._disk.save()
        finally:
            self._disk.close()

    def discard(self) -> None:
        """Release the image without saving."""
        self._disk.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:  # fmt: skip
        self.discard() if kind else self.close()

    def __del__(self) -> None:
        if self._disk.change and (self._disk.changed or self._disk.blank):
            message = f"{self._disk.name} was never closed, so its changes were not saved"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        self._disk.close()

    def __repr__(self) -> str:
        return f"<mdrdisk.Disk {self._disk.name!r}>"


def open(path: Path, *, write: bool = False) -> Disk:
    """Open an image. With `write`, other mdrdisk commands wait until it is closed."""
    name = os.fspath(path)
    return Disk(opening.for_writing(name) if write else opening.for_reading(name))


def create(
    path: Path, kind: str = "psr8000", *, size: str | None = None, label: str = "",
    force: bool = False,
) -> Disk:  # fmt: skip
    """A new, empty disk, open for writing. The file appears when the disk is closed."""
    name = os.fspath(path)
    with about(name):
        instrument = registry.named(kind)
        shape = (instrument, registry.geometry_for(instrument, size))
    with report.collecting() as told:
        disk = Disk(opening.create(name, shape, label, force))
    disk._report = told
    return disk
