"""What `convert` makes of one source: a song, each song of a disk, or a whole disk."""

import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, UsageError, about
from mdrdisk.computer import saving
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song, describe
from mdrdisk.delivery import writing
from mdrdisk.disks import check, health, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import containers
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.operations import sheets
from mdrdisk.pipeline import preparing
from mdrdisk.sources import naming, reading

Recording = Callable[[SongFile], saving.Content]  # from a song to its sound
_WITH_TRACKS = tuple(each.extension for each in containers.CONTAINERS)  # these prove a disk's size


class Made(NamedTuple):
    content: saving.Content
    source: str
    damage: str = ""  # what is wrong with the source, of which the result may have only a part
    title: str = ""  # its number and title, if it is one of a disk's songs


def one(name: str, out: str, request: Request, record: Recording | None) -> Made:
    """Turn one source into its sound, into another format of song, or into another image."""
    with about(name), report.on_success(name):
        if record:
            file, damage = reading.judged(name, Role.PERFORMANCE)
            return Made(record(file), name, damage)
        if not reading.is_whole_disk(name):
            return _song(name, out, request)
        is_for_songs = request.gm or request.smf0 or request.adjustments
        if is_for_songs or (request.model and not _is_hfe_only(out, request)):
            raise UsageError("option-for-one-song", name=name)
        return Made(_disk(name, out, request.model), name)


def each_song(name: str, out: str, request: Request) -> Iterator[Made | MdrError]:
    """Convert a disk's songs. One with nothing to convert is passed over; any other may fail."""
    disk, extension = opening.for_reading(name), text.split_name(out)[1]
    role, faults = _role_for(extension), health.chain_faults(disk.store)
    for song in disk.songs:
        label = f"{name}:{song.number}"
        try:
            with about(label), report.on_success(label):
                made = _of_a_disk(disk, song, faults, extension, request)
        except MdrError as error:
            if not health.has_role(song, role):
                report.note("passed-over.unusable", song=describe(song), reason=error.cause)
            else:
                error.file = label
                yield error
        else:
            yield made


def _of_a_disk(
    disk: OpenDisk,
    song: Song,
    faults: dict[Entry, str],
    extension: str,
    request: Request,
) -> Made:
    label, role = f"{disk.name}:{song.number}", _role_for(extension)
    entry = reading.pick(disk, str(song.number), role, loosely=False)[1]
    file, damage = reading.judged_on_disk(disk, song, entry, label, faults)
    title = f"{song.number:02} {detection.without_extension(song.title)}".strip()
    if extension in sheets.EXTENSIONS:
        return Made(sheets.page_of(file, song.title), label, damage, title)
    return Made(preparing.for_file(file, extension, request), label, damage, title)


def _role_for(extension: str) -> Role:
    return Role.SETTINGS if extension in sheets.EXTENSIONS else detection.target(extension).role


def is_made_of_songs(extension: str) -> bool:
    format = detection.loosely_named(extension) or detection.named(extension)
    return bool(format) or extension in sheets.EXTENSIONS


def holds_songs(name: str) -> bool:
    return reading.is_whole_disk(name) or os.path.isdir(name)


def _is_hfe_only(out: str, request: Request) -> bool:
    """A whole disk's songs are not arranged, so a model can only say what an HFE's header is."""
    has_drive = request.model is not None and bool(request.model.kinds.value)
    return text.split_name(out)[1] == ".hfe" and has_drive and not request.assigned


def _song(name: str, out: str, request: Request) -> Made:
    if naming.is_image(naming.split_part(out)[0]):
        raise FormatError("song-is-no-image", file=out)
    extension = writing.extension_for(out)
    if extension in sheets.EXTENSIONS:
        file, damage = reading.judged(name, Role.SETTINGS)
        return Made(sheets.page_of(file, reading.listed_title(name)), name, damage)
    wanted = detection.named(extension)
    file, damage = reading.judged(name, wanted.role if wanted else Role.PERFORMANCE)
    with about(out):
        detection.target(extension)
    return Made(preparing.for_file(file, extension, request), name, damage)


def _disk(name: str, out: str, model: Model | None) -> bytes:
    if not naming.has_image_extension(out):
        raise FormatError("disk-is-no-song", file=out, name=name)
    with about(out):
        containers.require_writable(out)
    disk = opening.for_reading(name, by_size_alone=name.lower().endswith(_WITH_TRACKS))
    with about(name):
        report.extend(check.unreadable_parts(disk))
        interface = Request(type(disk.instrument), disk.size, model).hfe_interface
        return containers.transfer(disk.floppy, text.split_name(out)[1], interface)
