"""Making one song of an organ's settings and a performance, and parting them again."""

from dataclasses import replace
from itertools import chain, filterfalse

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song, describe, name_of, require_editable
from mdrdisk.delivery import adding
from mdrdisk.disks import edits, health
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


def stored_files(disk: OpenDisk, request: Request, song: Song) -> list[SongFile]:
    """The main one comes first. Without settings, a MIDI file and its companions come apart."""
    groups = Incoming([f"{disk.path}:{song.number}"], disk.name).songs(request.disk_kind)
    files = (file for group in groups for file in group)
    return sorted(files, key=lambda file: detection.sniff(file.data, file.extension) is None)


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
    own = stored_files(disk, request, song)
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


def _require_halves(disk: OpenDisk, song: Song, *roles: Role) -> None:
    """The song has to have these halves and no other."""
    held = {role for role in (Role.SETTINGS, Role.PERFORMANCE) if health.has_role(song, role)}
    if not (disk.instrument.has_slots and disk.instrument.is_counted(song) and held == set(roles)):
        raise MdrError("not-two-halves" if len(roles) == 1 else "not-a-whole", song=describe(song))


def join_songs(disk: OpenDisk, request: Request, songs: list[Song], *, force: bool) -> Song:
    """Move a song that is only settings into one that is only a performance."""
    settings, played = sorted(songs, key=lambda song: health.has_role(song, Role.PERFORMANCE))
    _require_halves(disk, settings, Role.SETTINGS)
    _require_halves(disk, played, Role.PERFORMANCE)
    source = Offered(1, [replace(file, title="") for file in stored_files(disk, request, settings)])
    if settings.title and played.title and settings.title != played.title:
        report.note("title-of-settings-gone", title=settings.title)
    edits.remove(disk, (settings,), force=force)
    played = replace(played, title=played.title or settings.title)
    joined = join(disk, request, played, source, replaces=False, force=force)
    disk.call_the_edits("join", [name_of(joined)])
    return joined


def next_free_number(disk: OpenDisk, request: Request, song: Song) -> int:
    """A number whose settings an earlier song would load, as it plays on, is not free."""
    taken = {each.number for each in disk.songs}
    unanswered = (each for each in disk.instrument.problems() if each.code == "next-song")
    taken |= {number + 1 for problem in unanswered for number in problem.songs}
    for number in chain(range(song.number, request.capacity + 1), range(1, song.number)):
        if number not in taken:
            return number
    raise disk.instrument.full(request.capacity + 1)


def part_song(disk: OpenDisk, request: Request, song: Song, *, force: bool) -> Song:
    """Move a song's settings to the next free number, and return them as the song they now are."""
    _require_halves(disk, song, Role.SETTINGS, Role.PERFORMANCE)
    free = next_free_number(disk, request, song)
    files = [replace(f, title="") for f in stored_files(disk, request, song) if _is_settings(f)]
    new = adding.prepared(Offered(1, files), replace(request, model=None))
    edits.remove(disk, tuple(file.name for file in files), force=force)
    (parted,) = adding.place(disk, request, [replace(new, title="")], at=free)
    disk.call_the_edits("part", [name_of(song)])
    return parted


def perform_anew(
    disk: OpenDisk, request: Request, song: Song, source: Offered, force: bool
) -> Song:
    """Make a song's performance again from its source. Its settings stay as they are now."""
    files = source.files
    if request.disk_kind.keeps_settings:
        files = [files[0], *(stored_files(disk, request, song)[1:] if len(song.files) > 1 else ())]
    return _store(disk, request, song, files, "arrange", force)
