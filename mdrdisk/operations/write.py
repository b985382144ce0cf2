"""Writing an image to a real floppy. It is the only operation that writes to a device."""

import os
import re
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, MdrError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes import keepsakes
from mdrdisk.changes.change import Change
from mdrdisk.contracts.song import Song
from mdrdisk.devices import choosing
from mdrdisk.devices.floppy_drive import Advance, FloppyDrive
from mdrdisk.disks import check, floppy_contents, image_files, opening
from mdrdisk.disks.floppy_contents import FloppyContents
from mdrdisk.floppy import containers, reads
from mdrdisk.floppy.geometry import SECTOR, Geometry
from mdrdisk.floppy.reads import Copy
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.floppy_box import Mapped, mapped
from mdrdisk.operations.read import RETRIES
from mdrdisk.operations.result import Progress, Result, operation, staying_here

Stage = Callable[[Message], object]
"""Called as each part of the work begins, with the words for it."""

_NOTHING_READ = ("disk-unreadable", "drive-empty-or-unreadable", "unsupported-size")


@dataclass(frozen=True)
class Written(Result):
    size: str
    songs: tuple[Song, ...]  # those that were on the floppy before
    kept: str | None  # the name under which `undo` brings back what was on it, as an image
    was_there: bool = False  # the floppy already had every byte of the image


@dataclass(frozen=True)
class LookedAt(Result):
    """What is on a floppy, for a face to show before it asks."""

    contents: FloppyContents
    mapped: Mapped | None  # None if it is no disk that we know
    was_there: bool  # it already has every byte of the image


@operation
def write(
    image: Path,
    device: Path,
    *,
    force: bool = False,
    dry_run: bool = False,
    progress: Progress | None = None,
    stage: Stage | None = None,
) -> Written:
    """Write an image to the floppy in a drive, and read it all back.

    The floppy is read first, and kept among the deleted disks of the image's folder. If it has any
    file, or cannot be read, only `force` writes over it.
    """
    name = name_of_path(image)
    job = _Writing(name, name_of_path(device), progress, stage)

    def permit(old: FloppyContents) -> None:
        if old.copy and job.needs_formatting(old) and not force:
            found, wanted = old.copy.geometry.name, job.geometry.name
            raise MdrError("wrong-density", "advice.format-by-force", found=found, wanted=wanted)
        if old.losses and not force:
            raise MdrError("floppy-not-empty", losses=old.losses)

    return job.run(permit, _folder_of(name), dry_run=dry_run)


@operation
def look_at_floppy(image: str, device: str, progress: Progress) -> LookedAt:
    """Read the floppy that `write` would write over, and refuse whatever `write` would refuse."""
    job = _Writing(image, device, None, None)
    with choosing.to_write(device, job.geometry, dry_run=True) as drive:
        old = _contents(drive, progress)
    job.tell_formatting(old)
    return LookedAt(old, _mapped(old), job.is_on(old))


@operation
def write_over(image: str, device: str, seen: LookedAt, folder: str, progress: Progress) -> Written:
    """Write over the floppy that was looked at, and no other. It is kept in `folder`."""

    def permit(old: FloppyContents) -> None:
        then, now = seen.contents.copy, old.copy
        is_same = reads.compare(then, now).is_same if then and now else then is now
        if old.losses and not is_same and then != now:
            raise MdrError("floppy-swapped")

    return _Writing(image, device, progress, None).run(permit, folder, dry_run=False)


def _mapped(old: FloppyContents) -> Mapped | None:
    with suppress(MdrError):
        return old.copy and mapped(image_files.mount_bytes(old.copy.sectors, by_size_alone=True))
    return None


def _folder_of(image: str) -> str:
    """The image's folder, or its archive's; but the current one if `undo` could not write there."""
    folder = next(each for each in FilePath(image).parents if each.is_dir())
    return str(folder) if os.access(folder, os.W_OK) else os.curdir


def _contents(drive: FloppyDrive, advance: Advance) -> FloppyContents:
    try:
        return floppy_contents.of(drive.copy(None, RETRIES, advance))
    except MdrError as error:
        if error.code not in _NOTHING_READ:
            raise
        return floppy_contents.of(None)


def _require_still_there(drive: FloppyDrive, old: Copy | None) -> None:
    """A floppy that was put in while another was being read has not been kept."""
    if old is None:
        return
    listing = range(reads.root_sectors(old.geometry).start + 1)
    known = [number for number in listing if number in old.good]
    again = drive.fetch(old.geometry, known, RETRIES, lambda *_: None)
    if any(sector != old.good[number] for number, sector in again.items()):
        raise MdrError("floppy-swapped")


def _sectors_of(image: str) -> tuple[bytes, Geometry]:
    """Return every sector that the floppy is to have."""
    if os.path.isdir(image):
        raise MdrError("folder-is-no-floppy", file=image)
    disk = opening.for_reading(image)
    with about(image):
        report.extend(Message(note).about(image) for note in check.unreadable_parts(disk))
        sectors, geometry = containers.transfer(disk.floppy, ".img"), disk.floppy.geometry
    if any(map(reads.is_telling, reads.numbered(sectors[geometry.size :]).values())):
        report.note("left-out-extra-tracks")
    return sectors[: geometry.size], geometry


def _keeping(old: FloppyContents, folder: str) -> AbstractContextManager[Change | None]:
    """The name has only plain letters, since the owner may have to type it between quotes."""
    if old.copy is None or not old.is_worth_keeping:
        return nullcontext()
    album = " ".join(re.findall("[A-Za-z0-9]+", text.to_ascii(old.album)))[:32].strip()
    stem = f"{album or 'Floppy'} {time.strftime('%Y-%m-%d')}"
    return keepsakes.keeping(folder, stem, old.copy.sectors)


def _unfinished(first: str, kept: str | None) -> Message:
    code = "advice.floppy-unfinished.kept" if kept else "advice.floppy-unfinished"
    return Message(code, remedy=first, name=kept)


class _Writing:
    """One image on its way to one drive, in three passes: read, write, and read back."""

    def __init__(
        self, image: str, device: str, progress: Progress | None, stage: Stage | None
    ) -> None:
        self._sectors, self.geometry = _sectors_of(image)
        self._device = device
        self._progress, self._stage = staying_here(progress), staying_here(stage)
        self._has_begun = False  # to change the floppy

    def is_on(self, old: FloppyContents) -> bool:
        return old.copy is not None and not old.copy.bad and old.copy.sectors == self._sectors

    def needs_formatting(self, old: FloppyContents) -> bool:
        """Only a Greaseweazle gets this far with a floppy of the other size."""
        return old.copy is not None and old.copy.geometry.size != self.geometry.size

    def tell_formatting(self, old: FloppyContents) -> None:
        if old.copy and self.needs_formatting(old):
            report.note(
                "floppy-of-other-size", found=old.copy.geometry.name, wanted=self.geometry.name
            )

    def _pass(self, number: int, words: Message) -> Advance:
        size = self.geometry.size
        self._stage(words)
        return lambda done, total: self._progress(size * (number + done / total), 3 * size)

    def run(
        self, permit: Callable[[FloppyContents], None], folder: str, *, dry_run: bool
    ) -> Written:
        """`permit` raises if the floppy must not be written over. It is kept in `folder`."""
        size = self.geometry.name
        with choosing.to_write(self._device, self.geometry, dry_run=dry_run) as drive:
            old = _contents(drive, self._pass(0, Message("stage.reading")))
            if self.is_on(old):
                return Written(size, old.songs, None, was_there=True)
            permit(old)
            self.tell_formatting(old)
            kept = None if dry_run else self._replace(drive, old, folder)
        if old.losses:
            report.gone(Message("thing.floppy-with", losses=old.losses))
        if (found := _mapped(old)) and found.erased:
            report.note("floppy-has-erased-songs", count=found.erased)
        if kept:
            report.note("floppy-kept", name=kept)
        return Written(size, old.songs, kept)

    def _replace(self, drive: FloppyDrive, old: FloppyContents, folder: str) -> str | None:
        """Keep the old floppy, write the new one and check it. Return the name of what is kept."""
        _require_still_there(drive, old.copy)
        with _keeping(old, folder) as change:
            kept = change.name if change else None
            try:
                self._write(drive, kept)
            except MdrError as error:
                if error.code == "floppy-protected" and not self._has_begun:
                    if change:
                        change.take_back([])
                    raise
                is_useless = not (old.copy or self._has_begun or drive.can_format)
                raise self._explained(error, kept, is_useless) from None
            except KeyboardInterrupt:
                self._stage(_unfinished(Message("stage.stopped"), kept))
                raise
        return kept

    def _write(self, drive: FloppyDrive, kept: str | None) -> None:
        words = Message("stage.writing.kept", name=kept) if kept else Message("stage.writing")
        told = self._pass(1, words)

        def advance(done: float, total: float) -> None:
            self._has_begun = True
            told(done, total)

        drive.write(self._sectors, self.geometry, advance)
        every = range(self.geometry.size // SECTOR)
        good = drive.fetch(self.geometry, every, 0, self._pass(2, Message("stage.checking")))
        back = reads.numbered(Copy(self.geometry, len(every), good).sectors)
        if wrong := [n for n, sector in reads.numbered(self._sectors).items() if back[n] != sector]:
            raise DamagedError("floppy-differs", sectors=len(wrong), first=wrong[0])

    def _explained(self, error: MdrError, kept: str | None, is_useless: bool) -> MdrError:
        """Give a failure its own cause, and say what has become of the floppy.

        A floppy `is_useless` if the drive could neither read nor write it, and cannot format it.
        """
        if error.code == "drive-empty":
            error = MdrError("floppy-taken-out")
        elif error.code == "track-not-written" and is_useless:
            return MdrError("floppy-not-formatted", "advice.format-first")
        error.remedy = _unfinished(error.remedy, kept)
        return error
