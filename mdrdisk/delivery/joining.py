"""Making one song of an organ's settings and a performance, whatever their names."""

from dataclasses import replace
from itertools import filterfalse

from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song, describe, require_editable
from mdrdisk.delivery import adding
from mdrdisk.disks import health
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.sources.incoming import Incoming, Offered


def _is_settings(file: SongFile) -> bool:
    format = detection.sniff(file.data, file.extension)
    return format is not None and format.role is Role.SETTINGS


def _are_settings(source: Offered) -> bool:
    """A song's performance is its first file, if it has one."""
    return _is_settings(source.files[0])


def paired(sources: list[Offered]) -> list[Offered]:
    """Return one song for a performance and settings that came alone. Any others stay apart."""
    if len(sources) != 2:
        return sources
    played, settings = sorted(sources, key=_are_settings)
    if not _are_settings(settings) or any(map(_is_settings, played.files)):
        return sources
    return [played._replace(files=[*played.files, *settings.files])]


def belongs_to(song: Song, sources: list[Offered]) -> bool:
    """Whether the offer is just settings, or just the performance that this song lacks."""
    if len(sources) != 1:
        return False
    lacks_performance = not health.has_role(song, Role.PERFORMANCE)
    is_performance = not any(map(_is_settings, sources[0].files))
    return _are_settings(sources[0]) or (lacks_performance and is_performance)


def _stored_files(disk: OpenDisk, request: Request, song: Song) -> list[SongFile]:
    (files,) = Incoming([f"{disk.path}:{song.number}"], disk.name).songs(request.disk_kind)
    return files


def _store(
    disk: OpenDisk, request: Request, song: Song, files: list[SongFile], verb: str, force: bool
) -> Song:
    new = adding.prepared(Offered(1, files), request)
    (stored,) = adding.place(
        disk, request, [new], at=song.number, replace=True, force=force, verb=verb
    )
    return stored


def join(
    disk: OpenDisk, request: Request, song: Song, source: Offered, *, replaces: bool, force: bool
) -> Song:
    """Give a song settings, or the performance that it lacks. Its title and its other files stay.

    New settings take the place of the song's own only if `replaces`.
    """
    require_editable(song, force)
    if not disk.instrument.is_counted(song):
        raise MdrError("xg-song-has-no-slot", song=describe(song))
    own = _stored_files(disk, request, song)
    if _are_settings(source):
        if any(map(_is_settings, own)) and not replaces:
            raise MdrError("song-has-settings", song=describe(song))
        main, *others = *filterfalse(_is_settings, own), *source.files
        request = replace(request, model=None)  # so that its notes stay as they are
    else:
        main, *others = *source.files, *own
    if song.title or _are_settings(source):
        request = replace(request, title_from="inside")
    files = [replace(main, title=song.title or main.title), *others]
    return _store(disk, request, song, files, "join", force)


def perform_anew(
    disk: OpenDisk, request: Request, song: Song, source: Offered, force: bool
) -> Song:
    """Make a song's performance again from its source. Its settings stay as they are now."""
    files = source.files
    if request.disk_kind.keeps_settings:
        files = [files[0], *(_stored_files(disk, request, song)[1:] if len(song.files) > 1 else ())]
    return _store(disk, request, song, files, "arrange", force)
