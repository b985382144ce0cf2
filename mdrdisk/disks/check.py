"""What is wrong with a disk, in terms of its songs; and mending what can be mended."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import NoRoomError, about
from mdrdisk.basics.messages import Message
from mdrdisk.disks import health, titled_folders
from mdrdisk.disks.folder import Folder
from mdrdisk.disks.instrument import Problem
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import describe
from mdrdisk.disks.store import StoreEditor
from mdrdisk.floppy import audit, containers, directory
from mdrdisk.floppy import repair as structure
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.editor import Editor
from mdrdisk.floppy.volume import Volume
from mdrdisk.formats.catalogue_entry import CatalogueEntry

_APPLE_DOUBLE = b"\0\5\x16\7"


class Verdict(NamedTuple):
    image: str
    problems: tuple[Problem, ...]
    repaired: tuple[str, ...] = ()


def problems(disk: OpenDisk, remembered: Sequence[CatalogueEntry] = ()) -> tuple[Problem, ...]:
    with about(disk.name):
        faults = audit.faults(disk.volume) if isinstance(disk.volume, Volume) else []
        found = [_problem(disk, f.code, f.message, f.entries, f.repairable) for f in faults]
        if isinstance(disk.volume, Folder) and disk.volume.is_unfinished:
            found.append(Problem("change-unfinished", "a change to it was interrupted", True))
        found += disk.instrument.problems()
        found += _contents(disk)
        if held := disk.in_use():  # all else that was found may follow from that alone
            return tuple(
                Problem("file-in-use", f"another program has {path} open", False) for path in held
            )
        if titled_folders.is_by_titles(disk, remembered):
            found = [p for p in found if p.code not in titled_folders.ONLY_FOR_INSTRUMENTS]
            report.note(
                f"the songs in {disk.name} are named by their titles, so an instrument may not "
                "find them there; 'mdrdisk add' puts them on a disk"
            )
    if any(fault.code == "directory-unreadable" and not fault.repairable for fault in faults):
        return tuple(problem._replace(repairable=False) for problem in found)
    return tuple(found)


def unreadable_parts(disk: OpenDisk) -> list[str]:
    """Only what a copy of the disk inherits: its bad sectors and a missing end."""
    if not isinstance(volume := disk.volume, Volume):
        return []
    lines = [
        f"left out {stranger}, which has no place on the disk"
        for stranger in volume.medium.strangers()[:10]
    ]
    if (more := len(volume.medium.strangers()) - len(lines)) > 0:
        lines.append(f"left out {text.count(more, 'more such sector')}")
    size = volume.geometry.size
    if volume.medium.size >= size and not volume.unreadable(0, size):
        return lines
    faults = [
        f for f in audit.faults(volume) if re.search("unreadable|bad-|cut-off", f.code + f.message)
    ]
    return lines + [_problem(disk, f.code, f.message, f.entries, False).message for f in faults]


def _problem(
    disk: OpenDisk, code: str, message: str, entries: Iterable[Entry], repairable: bool
) -> Problem:
    owners = disk.owners()
    names, numbers = [], []
    for entry in entries:
        song = owners.get(entry)
        numbers += [song.number] if song else []
        shared = song and len(song.files) > 1
        names.append(f"{entry.name} of " * bool(shared) + describe(song) if song else entry.path)
    listed = " and ".join(names) if len(names) < 4 else f"{names[0]} and {len(names) - 1} more"
    numbers = sorted(set(numbers))
    if len(names) > 3 and numbers:
        listed += f" (songs {text.ranges(numbers)})"
    return Problem(code, message.replace("{}", listed, 1), repairable, tuple(numbers))


def _litter(disk: OpenDisk) -> list[Entry]:
    """A Mac's notes about songs. They share the songs' extensions, so instruments list them."""
    volume = disk.volume
    return [
        entry
        for entry in volume.root.live
        if health.is_for_instruments(entry.short) and not entry.is_folder
        if volume.head(entry).startswith(_APPLE_DOUBLE)
        or (entry.name.startswith("._") and not health.extension_of(volume.head(entry)))
    ]


def _contents(disk: OpenDisk) -> Iterator[Problem]:
    litter = _litter(disk)
    for entry in litter:
        message = f"a Mac left {entry.name}, which an instrument would list as a song"
        yield Problem("mac-litter", message, True)
    owners = disk.owners()
    for entry in disk.files():
        song = owners.get(entry)
        if not health.is_judged(entry, song):
            continue
        needs_short_name = not (entry.folder or disk.instrument.shows_long_names)
        if needs_short_name and entry.raw == directory.NO_NAME:
            message = f"the instrument cannot list '{entry.name}', whose name is not 8.3"
            yield Problem("long-name", message, False)
        data, damage = disk.volume.salvage(entry)
        if damage and not isinstance(disk.volume, Volume):
            yield _problem(disk, "bad-sector", f"{{}} {damage}", [entry], False)
        if damage or entry in litter:
            continue
        if (found := health.of_file(entry, data, song)).code:
            yield _problem(disk, found.code, f"{{}} {found.damage}", [entry], False)


def repair(disk: OpenDisk, remembered: Sequence[CatalogueEntry] = ()) -> Verdict:
    """Mend the disk in memory. The caller saves it."""

    done: list[str] = []
    found = problems(disk, remembered)
    if not any(problem.repairable for problem in found):
        return Verdict(disk.name, found)
    with about(disk.name):
        try:
            if isinstance(disk.volume, Volume):
                disk.adopt(structure.repair(disk.volume, health.judge, health.name_found, done))
        except NoRoomError as error:
            error.cause = Message(f"mending it would need more room ({error.cause})")
            error.remedy = Message("Use 'mdrdisk recover' to get its songs.")
            raise
        with disk.editing("check --repair") as editor:
            for entry in _litter(disk):
                editor.remove(entry)
                done.append(f"removed {entry.name}")
            _fence(editor, done)
        if any(problem.repairable for problem in disk.instrument.problems()):
            try:
                with disk.editing("check --repair") as editor:
                    done += disk.instrument.rebuild(editor, compact=False, repairing=True)
                    _fence(editor, done)
            except NoRoomError as error:
                report.note(f"the catalogue was not mended: {error.cause}")
        image = disk.contents()
        mended = OpenDisk(disk.name, containers.mount(image)) if image else disk
    return Verdict(disk.name, problems(mended, remembered), tuple(done))


def _fence(editor: StoreEditor, done: list[str]) -> None:
    if isinstance(editor, Editor):
        structure.fence_bad_space(editor, done)
