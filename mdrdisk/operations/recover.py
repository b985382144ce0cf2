import os
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path as FilePath

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, MdrError, NoRoomError, NotFoundError, about
from mdrdisk.changes import next_steps
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song
from mdrdisk.delivery import adding, extracting
from mdrdisk.disks import albums, edits, health, image_files, opening
from mdrdisk.disks import recover as searching
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.finds import Find
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.formats.catalogue_aliases import PARTIAL
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.ls import measured
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import options
from mdrdisk.sources import found_songs
from mdrdisk.sources.incoming import offered


@dataclass(frozen=True)
class RecoveredGap:
    offset: int  # in the file as it was on the disk
    bytes: int
    seconds: float  # into the song


@dataclass(frozen=True)
class RecoveredFile:
    file: str  # within the output folder
    name: str  # on the disk
    title: str
    origin: str  # "live", "deleted" or "found"
    whole: bool
    bytes: int
    reason: str | None  # why it is not whole
    inferred: bool = False  # its partner or its title is only likely
    gaps: tuple[RecoveredGap, ...] = ()


@dataclass(frozen=True)
class Recovered(Result):
    files: tuple[RecoveredFile, ...]
    folder: str


@dataclass(frozen=True)
class RecoveredToDisk(Result):
    songs: tuple[Song, ...]
    skipped: tuple[MdrError, ...]


@dataclass(frozen=True)
class Erased(Result):
    songs: int


def _finds(name: str, erased: bool) -> list[Find]:
    with about(name):
        finds = searching.recover(opening.for_reading(name, by_size_alone=True).floppy)
    if finds := found_songs.erased(finds) if erased else finds:
        return finds
    raise NotFoundError("nothing-recovered", file=name)


def _beyond_undo(name: str, everything: list[Find]) -> list[Find]:
    """Return the erased files that were erased before the changes that `undo` can take back."""
    finds = found_songs.erased(everything)
    earlier = next_steps.furthest_back(FilePath(os.path.realpath(name))) if finds else None
    if earlier is None:
        return finds
    with suppress(MdrError), report.collecting():
        volume = earlier and image_files.mount_bytes(earlier, by_size_alone=True)
        then = found_songs.erased(searching.recover(volume)) if volume else []
        return found_songs.also_in(finds, then)
    return finds


@operation
def count_erased(image: str) -> Erased:
    """Count the songs in a disk's free space that `undo` cannot bring back.

    The free space of a folder cannot be seen.
    """
    with suppress(NotFoundError):
        if not os.path.isdir(image):
            return Erased(len(found_songs.songs(_beyond_undo(image, _finds(image, erased=False)))))
    return Erased(0)


def _request(old: OpenDisk, finds: list[Find], mine: bool) -> Request:
    """Choose the old disk's kind, or for MIDI files that give no sign, the owner's model's."""
    kinds = [found_songs.home(finds)]
    with suppress(MdrError):
        kept = old.instrument.kept_kind()
        kinds.insert(0, kept if kept and disk_kinds.find(kept.kind) else None)
        kinds.append(disk_kinds.bare() if old.songs else None)
    owned = (model for model in options.read(mine=mine).owned if model.reads_midi)
    usual = (disk_kinds.named(word) for model in owned for word in model.kinds.value)
    size = old.floppy.size_name
    candidates = (*kinds, *(each for each in usual if each.holds_midi), disk_kinds.named(None))
    return Request(
        next(each for each in candidates if each and size in each.sizes), size, midi=True
    )


def _titled_as_listed(old: OpenDisk, finds: list[Find]) -> None:
    """Without a catalogue, a song's title may be in the long name that it is about to lose."""
    with suppress(MdrError):
        titles = {song.files[0]: song.title for song in old.songs}
        for find in (find for find in finds if find.origin == "live" and not find.title):
            find.title = titles.get(find.folder + find.name, "")


def _copy_disk_file(disk: OpenDisk, name: str, finds: list[Find]) -> None:
    """It names the model or the album, and so makes the disk a CVP's and not a PSR-8000's."""
    whole = (find for find in finds if find.origin == "live" and not find.why_partial)
    if find := next((f for f in whole if (f.folder + f.name).upper() == name), None):
        with disk.editing("new", Asked(is_new=True, written=[name])) as editor:
            if formatted := editor.find(name):
                editor.overwrite(formatted, find.data)
            else:
                editor.create(name, find.data)


def _album_of(old: OpenDisk, finds: list[Find]) -> list[str]:
    """Return the old disk's title, if any. It may be in a catalogue that has lost its name."""
    found = (detection.album_in(find.data, "") for find in finds if not find.why_partial)
    with suppress(MdrError):
        if title := old.instrument.album:
            return [title]
    return list(islice(filter(None, found), 1))


def _marked_as_partial(disk: OpenDisk, shares: adding.Shares, finds: list[Find]) -> list[Song]:
    """Return the new songs. One that goes on after a gap is well formed, so its title must tell.

    The mark comes first, since displays cut titles short.
    """
    bridged = {find.data for find in finds if find.gaps}
    return [
        edits.rename(disk, song.number, f"{PARTIAL.strip()} {song.title}".strip(), force=True)
        if source.files[0].data in bridged
        else song
        for source, song in zip(shares.placed, shares.songs, strict=True)
    ]


def _say_inferred(finds: list[Find]) -> None:
    for code in dict.fromkeys(find.inferred for find in finds if find.inferred):
        alike = (find for find in finds if find.inferred == code)
        songs = {text.split_name(find.name)[0]: find.title for find in alike}
        report.note(code, titles=[title or name for name, title in songs.items()])


def _say_kind(old: OpenDisk, new: OpenDisk, finds: list[Find]) -> None:
    with suppress(MdrError):
        if type(old.instrument) is type(new.instrument):
            return
        if not old.instrument.is_plain:
            report.note("kind-not-kept", was=old.instrument.name, instrument=new.instrument.name)
            return
    if found_songs.home(finds) is not type(new.instrument):
        report.note("kind-not-known", instrument=new.instrument.name)


@operation
def recover_to_disk(
    image: Path, output: Path, *, erased: bool = False, mine: bool = False, force: bool = False
) -> RecoveredToDisk:
    """Put the songs that can be saved on a new disk of the same kind. They are not arranged."""
    name, out = name_of_path(image), name_of_path(output)
    everything = _finds(name, erased=False)
    finds = found_songs.erased(everything) if erased else everything
    return _to_disk(name, out, everything, finds, mine=mine, force=force)


@operation
def recover_counted(image: str, output: str) -> RecoveredToDisk:
    """Put the songs that `count_erased` counts on a new disk."""
    everything = _finds(image, erased=False)
    finds = _beyond_undo(image, everything)
    return _to_disk(image, output, everything, finds, mine=True, force=False)


def _to_disk(
    name: str,
    out: str,
    everything: list[Find],
    finds: list[Find],
    *,
    mine: bool,
    force: bool,
) -> RecoveredToDisk:
    """Save the songs among `finds`, which are some or all of `everything` on the old disk."""
    if os.path.exists(out) and os.path.exists(name) and os.path.samefile(name, out):
        raise MdrError("output-is-source", file=out)
    with about(name):
        old = opening.for_reading(name, by_size_alone=True)
        request = _request(old, finds, mine)
        if request.disk_kind is disk_kinds.bare():
            _titled_as_listed(old, finds)
    if not (songs := found_songs.songs(finds)):
        raise NotFoundError("nothing-recovered", file=name)
    left_out = found_songs.left_out(finds, songs)
    lost = [find for find in left_out if find.why_partial and health.is_song_file(find.name)]
    for find in (find for find in finds if find not in lost):
        if find.why_partial:
            report.note("file-has-damage", path=find.title or find.name, damage=find.why_partial)
        if find in left_out:
            report.note("passed-over.not-a-song", path=find.folder + find.name)
    with opening.create(out, request, label="", force=force).saving() as disk:
        _copy_disk_file(disk, request.disk_kind.disk_file, everything)
        shares = adding.add_some(disk, request, offered(songs))
        if not shares.songs:
            raise shares.skipped[0]
        albums.after_adding(disk, None, _album_of(old, everything))
        _say_kind(old, disk, finds)
        _say_inferred(finds)
        saved = measured(disk, _marked_as_partial(disk, shares, finds))
    left = (NoRoomError("no-room-on-new-disk", file=song.label) for song in shares.left_over)
    ruined = (
        DamagedError("file-has-damage", file=name, path=f.title or f.name, damage=f.why_partial)
        for f in lost
    )
    return RecoveredToDisk(saved, (*ruined, *shares.skipped, *left))


@operation
def recover(image: Path, output: Path, *, erased: bool = False, force: bool = False) -> Recovered:
    """Extract all that can be saved from a damaged or erased disk, which is not changed."""
    name = name_of_path(image)
    finds = _finds(name, erased)
    outputs = extracting.from_finds(finds)
    folder = extracting.folder_for(name_of_path(output), name)
    extracting.write(outputs, folder, "recover", force=force, protect=name)
    _say_inferred(finds)
    files = (
        RecoveredFile(
            file=written.path.as_posix(),
            name=find.folder + find.name,
            title=find.title,
            origin=find.origin,
            whole=not find.why_partial,
            bytes=len(find.data),
            reason=find.why_partial or None,
            inferred=bool(find.inferred),
            gaps=tuple(RecoveredGap(gap.offset, gap.size, gap.seconds) for gap in find.gaps),
        )
        for find, written in zip(finds, outputs, strict=True)
    )
    return Recovered(tuple(files), folder)
