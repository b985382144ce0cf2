"""Writing one song: to a file, into a numbered place in a file, or where it lies on a disk."""

from collections.abc import Callable

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import MdrError, NotFoundError, about
from mdrdisk.changes import outputs
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.computer import files
from mdrdisk.contracts.song import name_of
from mdrdisk.disks import opening
from mdrdisk.disks.account.asked import Asked
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.sources import naming, reading


def change(name: str, edit: Callable[[SongFile], bytes], action: str, *, dry_run: bool) -> None:
    """Edit a file or IMAGE:SONG in place, as one step of `undo`."""
    path, part = naming.split_part(name)
    if not naming.is_disk(path, part):
        with about(name), Lock(path, dry_run=dry_run) as lock:
            data = edit(reading.loose(path, part, lock.read(path, limits.LISTING_BYTES)))
            require_openable(path, data)
            if not dry_run:
                Change(lock, Heading(action)).write(path, data)
        return
    asked = Asked()
    with (
        opening.for_writing(path, dry_run=dry_run).saving() as disk,
        disk.editing(action, asked) as editor,
    ):
        song, entry = reading.pick(disk, part, Role.SETTINGS, loosely=False)
        with about(name):
            data = edit(reading.on_disk(disk, song, entry, disk.read(entry), name))
        asked.written = [entry.path]
        editor.overwrite(entry, data)
        disk.touched += [name_of(song)] if song else []


def require_openable(name: str, data: bytes) -> None:
    with about(name):
        limit = detection.size_limit(data, text.split_name(name)[1])
        files.require_size(len(data), limit, "result-too-large")


def extension_for(out: str) -> str:
    """The kind of file that OUT asks for. FILE:12 is a place in a file that has to exist."""
    path, part = naming.split_part(out)
    extension, host = text.split_name(path)[1], path.rpartition(":")[0]
    if part is None and detection.named(text.split_name(host)[1]):
        raise NotFoundError("no-file-for-part", file=host)
    with about(out):
        return extension if part is None else detection.target(extension).extensions[0]


def write(out: str, data: bytes, action: str, *, force: bool, dry_run: bool) -> None:
    """Write a command's result to a file, or into a numbered place within a file."""
    if naming.split_part(out)[1] is None:
        require_openable(out, data)
        outputs.write_file(out, data, action, force=force, dry_run=dry_run)
        return
    if not force:
        raise MdrError("part-taken", file=out)

    def insert(host: SongFile) -> bytes:
        return detection.identify(host).handler.insert(host, data)

    change(out, insert, action, dry_run=dry_run)
    report.gone(out)
