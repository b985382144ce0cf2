"""`open`, `create` and `Disk`. docs/api.md describes them."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self, Unpack

from mdrdisk.basics import memory, report
from mdrdisk.basics.errors import MdrError, NotFoundError, about
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song
from mdrdisk.delivery import adding
from mdrdisk.disks import albums, edits, opening, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.selection import Selector
from mdrdisk.operations import get
from mdrdisk.operations.arguments import Path, name_of_path, names
from mdrdisk.operations.ls import measured
from mdrdisk.pipeline import options, settling
from mdrdisk.pipeline.adjustment_options import AdjustmentOptions
from mdrdisk.sources.incoming import Incoming, Offered, offered
from mdrdisk.sticks.upkeep import keeping_indexes

if TYPE_CHECKING:
    from fs.base import FS


class Disk:
    """One floppy image. Get one from `mdrdisk.open` or `mdrdisk.create`.

    Changes are made in memory and saved together by `close`, or by leaving a `with` block
    without an exception. A method that raises has changed nothing.
    """

    def __init__(self, disk: OpenDisk, told: report.Report | None = None) -> None:
        self._disk = disk
        self._fs: FS | None = None
        self._report = told or report.Report()
        # The listing that was last measured, and its songs.
        self._songs: tuple[object, tuple[Song, ...]] = (None, ())

    @contextmanager
    def _reporting(self) -> Iterator[OpenDisk]:
        with report.collecting(self._report), report.on_success(), memory.holding():
            yield self._disk

    def _offered(
        self, sources: Path | Iterable[Path], **given: Unpack[options.SongOptions]
    ) -> tuple[Request, list[Offered]]:
        """Settle the request for this disk, and read the sources' songs.

        Songs for a new disk are for what that disk was made for, which an empty folder cannot show.
        """
        disk, kind = self._disk, None
        if made_for := disk.made_for:
            kind = made_for.disk_kind.kind if made_for.disk_kind.can_change_kind else None
            given["model"] = given.get("model") or (made_for.model.name if made_for.model else None)
        asked, incoming = options.read(kind=kind, **given), Incoming(names(sources), disk.path)
        with about(disk.name):
            request = settling.for_disk(asked, disk, incoming.home)
        return request, offered(incoming.songs(request.disk_kind))

    def _place(
        self, request: Request, songs: list[Offered], at: int | None, replace: bool, force: bool
    ) -> list[Song]:
        added = adding.add_all(self._disk, request, songs, at=at, replace=replace, force=force)
        return list(measured(self._disk, added.songs))

    @property
    def kind(self) -> str:
        """The instrument, as `create` takes it; or 'plain'."""
        return self._disk.instrument.kind

    @property
    def size(self) -> str:
        """'720k' or '1440k'; or 'folder' for a song folder."""
        return self._disk.size

    @property
    def album(self) -> str | None:
        """The disk's own title. Setting None takes it away."""
        return self._disk.instrument.album or None

    @album.setter
    def album(self, title: str | None) -> None:
        with self._reporting() as disk:
            albums.name(disk, title or "")

    @property
    def free_bytes(self) -> int:
        return self._disk.free_bytes

    @property
    def songs(self) -> list[Song]:
        disk = self._disk
        if self._songs[0] is not disk.instrument:
            self._songs = disk.instrument, measured(disk, disk.songs)
        return list(self._songs[1])

    @property
    def other_files(self) -> list[str]:
        """The paths of the files that are neither songs nor catalogues."""
        return [entry.path for entry in self._disk.other_files()]

    @property
    def notes(self) -> list[str]:
        """The warnings so far, such as a title that was cut or a song that was replaced."""
        return list(map(str, self.coded_notes))

    @property
    def coded_notes(self) -> list[Message]:
        """The same, each with its `code`, its `values` and the `file` that it is about."""
        replaced = (Message("replaced", name=name) for name in self._report.gone)
        return [*self._report.notes, *replaced]

    @property
    def fs(self) -> "FS":
        """The files as a PyFilesystem. Its writes are saved with the disk's other changes."""
        from mdrdisk.filesystem import DiskFS  # fs takes longer to load than all the rest

        if self._fs is None or self._fs.isclosed():
            self._fs = DiskFS(self._disk, self._report)
        return self._fs

    def song(self, song: Selector) -> Song:
        """By its number, its file's name or its title."""
        return measured(self._disk, [selection.select_song(self._disk, song)])[0]

    def read(self, name: str) -> bytes:
        """The contents of a file, such as one of `Song.files`."""
        entry = self._disk.store.find(name_of_path(name))
        if entry is None or entry.is_folder:
            raise NotFoundError("no-such-file-on-disk", file=self._disk.name, name=name)
        return self._disk.read(entry)

    def extract(
        self, folder: Path, *songs: Selector, titles: bool = False, force: bool = False
    ) -> get.Extracted:
        """Copy songs, or with none named every file, to a folder."""
        return get.extract(self._disk, folder, songs, titles=titles, force=force)

    @spelled_out
    def add(
        self,
        source: Path | Iterable[Path],
        *,
        at: int | None = None,
        replace: bool = False,
        force: bool = False,
        **given: Unpack[options.SongOptions],
    ) -> Song:
        """Add one song, from a file, from several files of one stem, or from 'IMAGE:SONG'."""
        with self._reporting() as disk:
            request, songs = self._offered(source, **given)
            if len(songs) > 1:
                raise MdrError("source-holds-many", file=disk.name, count=len(songs))
            return self._place(request, songs, at, replace, force)[0]

    @spelled_out
    def add_all(
        self,
        sources: Path | Iterable[Path],
        *,
        at: int | None = None,
        replace: bool = False,
        force: bool = False,
        **given: Unpack[options.SongsOptions],
    ) -> list[Song]:
        """Add every song in these files, folders, zip archives and images, or none of them."""
        with self._reporting():
            return self._place(*self._offered(sources, **given), at, replace, force)

    def remove(self, *songs: Selector, force: bool = False) -> None:
        """Remove songs or other files. All are looked up before any goes."""
        with self._reporting() as disk:
            edits.remove(disk, songs, force=force)

    def move(self, song: Selector, number: int) -> Song:
        """Give a song this number. By the instrument, the other songs make way or two swap."""
        with self._reporting() as disk:
            return measured(disk, [edits.move(disk, song, number)])[0]

    def rename(self, song: Selector, title: str, *, force: bool = False) -> Song:
        with self._reporting() as disk:
            return measured(disk, [edits.rename(disk, song, title, force=force)])[0]

    @spelled_out
    def adjust(
        self, *songs: Selector, force: bool = False, **given: Unpack[AdjustmentOptions]
    ) -> list[Song]:
        """Adjust all of these songs or none, and return them as they now are."""
        from mdrdisk.operations.adjust import on_disk  # which loads the steps

        with self._reporting() as disk:
            model = disk.made_for.model if disk.made_for else None
            asked = options.read(model=model.name if model else None, **given)
            done = on_disk(disk, songs, asked, force=force)
            return [self.song(each.number or 0) for each in done]

    def rebuild(self, *, compact: bool = False) -> list[str]:
        """Make the catalogue agree with the files. Returns what was changed, in words."""
        with self._reporting() as disk:
            return edits.rebuild(disk, compact=compact)

    def close(self) -> None:
        """Save any changes and release the image."""
        with self._reporting() as disk, keeping_indexes(), disk.saving():
            if self._fs:
                self._fs.close()

    def discard(self) -> None:
        """Release the image without saving."""
        self._disk.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind:
            self.discard()
        else:
            self.close()

    def __del__(self) -> None:
        if self._disk.lock and (self._disk.changed or self._disk.blank):
            message = f"{self._disk.name} was never closed, so its changes were not saved"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        self._disk.close()

    def __repr__(self) -> str:
        return f"<mdrdisk.Disk {self._disk.name!r}>"


def open(path: Path, *, write: bool = False) -> Disk:
    """Open an image. With `write`, other mdrdisk commands wait until it is closed."""
    name = name_of_path(path)
    with report.collecting() as told, memory.holding():
        return Disk(opening.for_writing(name) if write else opening.for_reading(name), told)


def create(
    path: Path,
    kind: str | None = None,
    *,
    model: str | None = None,
    size: str | None = None,
    label: str = "",
    album: str | None = None,
    force: bool = False,
) -> Disk:
    """A new, empty disk, open for writing. The file appears when the disk is closed."""
    name = name_of_path(path)
    with about(name), report.collecting() as told:
        asked = options.read(kind=kind, model=model, size=size, album=album)
        request = settling.for_new_disk(asked, None, is_image=False)
        return Disk(opening.create(name, request, label=label, force=force), told)
