"""What is wrong with a disk, in terms of its songs; and mending what can be mended."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import NoRoomError, about
from mdrdisk.basics.messages import Message
from mdrdisk.computer import mac_tags
from mdrdisk.contracts.disk import Problem
from mdrdisk.contracts.song import Song, describe
from mdrdisk.contracts.store import StoreEditor
from mdrdisk.disks import health
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.aliased_folder import AliasedFolder
from mdrdisk.disks.folder import Folder
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import audit, containers, directory
from mdrdisk.floppy import repair as structure
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.editor import Editor
from mdrdisk.floppy.volume import Volume
from mdrdisk.formats import catalogue_aliases
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.lookup import detection
from mdrdisk.midi import smf

_OF_THE_MEDIUM = (
    *("boot-sector.unreadable", "fat-unreadable", "directory-unreadable"),
    *("bad-sector", "bad-free-sector", "image-cut-off", "image-cut-off.files"),
)


class Verdict(NamedTuple):
    image: str
    problems: tuple[Problem, ...]
    repaired: tuple[str, ...] = ()


def problems(disk: OpenDisk, remembered: Sequence[CatalogueEntry] = ()) -> tuple[Problem, ...]:
    """Gather the faults of the volume, of the instrument's catalogue and of each song's file."""
    with about(disk.name):
        faults = audit.faults(disk.store) if isinstance(disk.store, Volume) else []
        found = [_fault_problem(disk, f) for f in faults]
        if isinstance(disk.store, Folder) and disk.store.is_unfinished:
            found.append(Problem.of(Message("change-unfinished"), True))
        found += disk.instrument.problems()
        found += _contents(disk)
        found += _mixture(disk)
        if held := disk.in_use():  # all else that was found may follow from that alone
            return tuple(Problem.of(Message("file-in-use", path=path), False) for path in held)
        if is_by_titles(disk, remembered):
            found = [p for p in found if p.code not in ONLY_FOR_INSTRUMENTS]
            report.note("named-by-titles", folder=disk.name)
    is_blind = any(each.code == "directory-unreadable" and not each.repairable for each in faults)
    if is_blind or disk.is_capture:
        return tuple(problem._replace(repairable=False) for problem in found)
    return tuple(found)


def stray_sectors(volume: Volume) -> list[Message]:
    """The notes on sectors that a copy leaves out, since they have no place on the disk."""
    strangers = volume.medium.strangers()
    lines = [Message("left-out-stray-sector", sector=each) for each in strangers[:10]]
    if (more := len(strangers) - len(lines)) > 0:
        lines.append(Message("left-out-more-sectors", count=more))
    return lines


def unreadable_parts(disk: OpenDisk) -> list[str]:
    """Only what a copy of the disk inherits: its bad sectors and a missing end."""
    if not isinstance(volume := disk.store, Volume):
        return []
    lines: list[str] = [*stray_sectors(volume)]
    size = volume.geometry.size
    if volume.medium.size >= size and not volume.unreadable(0, size):
        return lines
    faults = (fault for fault in audit.faults(volume) if fault.code in _OF_THE_MEDIUM)
    return lines + [_fault_problem(disk, fault).message for fault in faults]


def _named(disk: OpenDisk, entries: Iterable[Entry]) -> tuple[str, tuple[int, ...]]:
    """These files in terms of their songs, and those songs' numbers."""
    owners = disk.owners()
    songs = {entry: owners.get(entry) for entry in entries}
    names = [_name_of(entry, song) for entry, song in songs.items()]
    numbers = tuple(sorted({song.number for song in songs.values() if song}))
    if len(names) < 4:
        return Message("thing.and", names=names), numbers
    files = Message("thing.and-more", first=names[0], count=len(names) - 1)
    return Message("thing.with-songs", files=files, numbers=numbers) if numbers else files, numbers


def _name_of(entry: Entry, song: Song | None) -> str:
    if song is None:
        return entry.path
    if len(song.files) > 1:
        return Message("thing.files-of-song", names=entry.name, song=describe(song))
    return describe(song)


def _fault_problem(disk: OpenDisk, fault: audit.Fault) -> Problem:
    files, numbers = _named(disk, fault.entries)
    return Problem.of(fault.message(files), fault.repairable, numbers)


def _damage_problem(disk: OpenDisk, code: str, entry: Entry, damage: str) -> Problem:
    file, numbers = _named(disk, [entry])
    return Problem(code, Message("file-has-damage", path=file, damage=damage), False, numbers)


def _litter(disk: OpenDisk) -> list[Entry]:
    """A Mac's notes about songs. They share the songs' extensions, so instruments list them."""
    store = disk.store
    if isinstance(store, Folder):  # which is its owner's, so only what is surely a tag
        named = (
            entry
            for entry in (*store.mac_tags(), *store.root.live)
            if health.is_for_instruments(entry.short)
        )
        return [entry for entry in named if store.head(entry).startswith(mac_tags.SIGNATURE)]
    return [
        entry
        for entry in store.root.live
        if health.is_for_instruments(entry.short) and not entry.is_folder
        if store.head(entry).startswith(mac_tags.SIGNATURE)
        or (entry.name.startswith(mac_tags.PREFIX) and not health.extension_of(store.head(entry)))
    ]


def _contents(disk: OpenDisk) -> Iterator[Problem]:
    litter = _litter(disk)
    for entry in litter:
        message = Message("mac-litter", name=entry.name)
        yield Problem.of(message, True)
    owners = disk.owners()
    for entry in disk.files():
        song = owners.get(entry)
        if not health.is_judged(entry, song):
            continue
        needs_short_name = not (entry.folder or disk.instrument.shows_long_names)
        if needs_short_name and entry.raw == directory.NO_NAME:
            message = Message("long-name", name=entry.name)
            yield Problem.of(message, False)
        data, damage = disk.store.salvage(entry)
        if damage and not isinstance(disk.store, Volume):
            yield _damage_problem(disk, "bad-sector", entry, damage)
        if damage or entry in litter:
            continue
        if (found := health.of_file(entry, data, song)).code:
            yield _damage_problem(disk, found.code, entry, found.damage)


def _mixture(disk: OpenDisk) -> Iterator[Problem]:
    """An organ's disk may have both, and a folder that is no instrument's may have anything."""
    if disk.instrument.keeps_settings or (disk.store.is_shared and disk.instrument.is_plain):
        return
    midi, others = [], []
    for entry in disk.store.root.live:
        if not (entry.is_folder or directory.is_litter(entry.name)):
            head = disk.store.head(entry)
            if smf.is_song(head):
                midi.append(entry.name)
            elif (format := detection.sniff(head)) and format.shuns_midi:
                others.append(entry.name)
    if midi and others:
        yield Problem.of(Message("mixed-formats", midi=midi, eseq=others), False)


def repair(disk: OpenDisk, remembered: Sequence[CatalogueEntry] = ()) -> Verdict:
    """Mend the disk in memory, for the caller to save."""

    done: list[str] = []
    found = problems(disk, remembered)
    if not any(problem.repairable for problem in found):
        return Verdict(disk.name, found)
    with about(disk.name):
        asked, volume = Asked(mends=True, done=done), None
        try:
            if isinstance(disk.store, Volume):
                volume = structure.repair(disk.store, health.judge, health.name_found, done)
        except NoRoomError as error:
            raise NoRoomError("no-room-to-mend", file=error.file, reason=error.cause) from None
        with disk.editing("check --repair", asked, volume) as editor:
            for entry in _litter(disk):
                editor.remove(entry)
                done.append(Message("did.remove", name=entry.name))
            _fence(editor, done)
        if any(problem.repairable for problem in disk.instrument.problems()):
            try:
                with disk.editing("check --repair", asked) as editor:
                    done += disk.instrument.rebuild(editor, compact=False, repairing=True)
                    _fence(editor, done)
            except NoRoomError as error:
                report.note("catalogue-not-mended", reason=error.cause)
        image = disk.contents()
        mended = OpenDisk(disk.name, containers.mount(image)) if image else disk
    return Verdict(disk.name, problems(mended, remembered), tuple(done))


def _fence(editor: StoreEditor, done: list[str]) -> None:
    if isinstance(editor, Editor):
        structure.fence_bad_space(editor, done)


ONLY_FOR_INSTRUMENTS = ("long-name", "song-uncatalogued", "catalogue-absent", "mixed-formats")
"""The problems that are none in such a folder."""


def is_by_titles(disk: OpenDisk, remembered: Sequence[CatalogueEntry]) -> bool:
    """`remembered` are the songs that `get` or `recover` is known to have written there."""
    folder = disk.store
    if not isinstance(folder, AliasedFolder):
        return False
    files = [entry for entry in disk.files() if health.is_song_file(entry.short)]
    catalogued = {name for song in disk.songs if song.slot is not None for name in song.files}
    fetched = (song for song in remembered if song.files[0] not in catalogued)
    if folder.has_titles_for_names or any(_is_named_by(s.title, s.files[0]) for s in fetched):
        return True

    def has_its_own_title(entry: Entry) -> bool:
        """A name that an instrument could have written may be the title by chance."""
        if entry.name == directory.fit_name(entry.name):
            return False
        return _is_named_by(health.of_file(entry, folder.salvage(entry).data).title, entry.name)

    has_catalogue = any(map(folder.find, disk.instrument.own_files))
    return not has_catalogue and any(map(has_its_own_title, files))


def _is_named_by(title: str, path: str) -> bool:
    return catalogue_aliases.is_named_by(title, text.split_name(path.rpartition("/")[2])[0])
