"""Putting songs on one disk: all of them or none, or as many as can go there."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, NoRoomError, about
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong, Song, describe, name_of, require_editable
from mdrdisk.contracts.store import StoreEditor
from mdrdisk.delivery.twins import Twins
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import directory
from mdrdisk.pipeline import preparing
from mdrdisk.sources.incoming import Incoming, Offered, offered


def _action(labels: Sequence[str], verb: str = "add") -> str:
    return f"{verb} {text.first_few(labels, 1)}"


def to_add(incoming: Incoming, request: Request, only: Collection[int] | None) -> list[Offered]:
    songs = offered(incoming.songs(request.disk_kind), only)
    if request.title is not None and len(songs) > 1:
        raise MdrError("one-title-for-many", songs=len(songs))
    return songs


def prepared(song: Offered, request: Request) -> NewSong:
    """Send a song through the pipeline. Each note on it starts with its file's name."""
    with report.on_success(song.label):
        return preparing.for_disk(song.files, request)


def place(
    disk: OpenDisk,
    request: Request,
    songs: list[NewSong],
    *,
    at: int | None = None,
    replace: bool = False,
    force: bool = False,
    verb: str = "",
) -> list[Song]:
    """Put prepared songs on the disk as one edit, and return them as the disk now lists them.

    `verb` is what the history calls the edit, if it is no plain `add`.
    """
    kind, verb = request.disk_kind, verb or ("add --replace" if replace else "add")
    asked = Asked(kind=kind, replaces=replace, makes_way=at is not None)
    with disk.editing(_action([song.label for song in songs], verb), asked) as editor:
        before = disk.songs if replace else []
        if replace and at is not None:
            _require_replaceable(before, kind(editor), range(at, at + len(songs)))
        if request.shuns_attributes:
            editor.omit_attributes()
        asked.added = numbers = kind(editor).add(editor, songs, at=at, replace=replace)
        if request.capacity < kind.capacity:
            _require_places(request, len(kind(editor).songs), len(before))
        for song in before:
            require_editable(song if song.number in numbers else None, force)
    if request.model and request.model.reads_midi_alone and kind.holds_midi:
        _say_in_the_way(disk, request.instrument)
    say_attributes(disk, request)
    by_number = {song.number: song for song in disk.songs}
    added = [by_number[number] for number in numbers]
    disk.touched += map(name_of, added)
    return added


def _require_replaceable(listed: list[Song], disk: InstrumentDisk, numbers: range) -> None:
    """The numbers are those that the user saw, and a disk that changes its kind may count anew."""
    meant = {song.number: song for song in listed if song.number in numbers}
    for song in (song for song in disk.songs if song.number in numbers):
        if song.number not in meant or song.files != meant[song.number].files:
            raise MdrError("number-means-another", number=song.number, instrument=disk.name)
    for song in meant.values():
        if song.slot is None and "/" in song.files[0]:
            raise FormatError("song-in-subfolder", song=describe(song), path=song.files[0])


def _require_places(request: Request, wanted: int, before: int) -> None:
    """A model may list fewer songs than its kind of disk holds."""
    if wanted > max(request.capacity, before):
        raise NoRoomError(
            "too-many-songs",
            instrument=request.instrument,
            capacity=request.capacity,
            wanted=wanted,
        )


def _say_in_the_way(disk: OpenDisk, model: str) -> None:
    owned = disk.owners()
    if others := [entry.path for entry in disk.files() if entry not in owned]:
        report.note("model-needs-bare-disk", model=model, names=others)


def say_attributes(disk: OpenDisk, request: Request) -> None:
    """Files that were there keep their attributes, and in a folder the computer gives them."""
    if request.shuns_attributes and (names := [e.path for e in disk.files() if e.attributes]):
        report.note("model-shuns-attributes", model=request.instrument, names=names)


def _raw_name(editor: StoreEditor, name: str, taken: list[str], replace: bool) -> str:
    """The 8.3 name that a file gets. The file that it replaces, if any, is removed."""
    if (old := editor.find(name)) and old.short not in taken:
        if old.is_folder or not replace:
            raise MdrError("file-on-disk", name=old.name)
        editor.remove(old)
    on_disk = {entry.short for entry in editor.root.live}
    if replace and not old and (shortened := directory.fit_name(name)) in on_disk:
        raise MdrError("short-name-ambiguous", shortened=shortened, name=name)
    fitted = directory.fit_name(name, {*taken, *on_disk})
    if fitted != name.upper():
        report.note("stored-as", name=name, short=fitted)
    return fitted


def add_raw(
    disk: OpenDisk, request: Request, incoming: Incoming, *, replace: bool, force: bool = False
) -> list[str]:
    """Copy files under 8.3 names, with no conversion and no catalogue entry."""
    files = list(incoming.files.values())
    action = _action([song_file.label for song_file in files])
    names: list[str] = []
    paths: list[str] = []  # a file that is replaced may have had a long name
    with disk.editing(action, Asked(written=paths, replaces=replace)) as editor:
        owners = disk.owners() if replace else {}
        for song_file in files:
            if replace and (old := editor.find(song_file.name)):
                require_editable(owners.get(old), force)
                disk.require_not_owners([] if force else [old])
                paths.append(old.path)
            names.append(_raw_name(editor, song_file.name, names, replace))
        paths += names
        editor.require_room([len(song_file.data) for song_file in files])
        if request.shuns_attributes:
            editor.omit_attributes()
        for name, song_file in zip(names, files, strict=True):
            editor.create(name, song_file.data)
    return names


class Shares(NamedTuple):
    songs: Sequence[Song] = ()
    placed: Sequence[Offered] = ()  # where each of them came from
    left_over: Sequence[Offered] = ()  # they need another disk
    skipped: Sequence[MdrError] = ()


def add_all(
    disk: OpenDisk,
    request: Request,
    sources: Sequence[Offered],
    *,
    at: int | None,
    replace: bool,
    force: bool,
) -> Shares:
    """Prepare and add every song. If one cannot be added, none is."""
    with about(disk.name):
        ready = [prepared(source, request) for source in sources]
    return Shares(place(disk, request, ready, at=at, replace=replace, force=force), sources)


class _Ready(NamedTuple):
    source: Offered
    song: NewSong
    told: report.Report


def _size(song: NewSong) -> int:
    return sum(map(len, song.files.values()))


def _prepare(disk: OpenDisk, request: Request, source: Offered) -> _Ready:
    with about(source.label), report.collecting() as told:
        song = prepared(source, request)
        if _size(song) > disk.store.capacity:
            raise NoRoomError("song-does-not-fit", size=disk.size)
    return _Ready(source, song, told)


def _place_the_most(
    disk: OpenDisk, request: Request, ready: list[_Ready], at: int | None
) -> list[Song]:
    """Offer the disk ever fewer songs, since only the disk knows what fits. No chain is cut."""
    for count in range(len(ready), 0, -1):
        if count == len(ready) or not ready[count - 1].song.leads_on:
            try:
                return place(disk, request, [each.song for each in ready[:count]], at=at)
            except NoRoomError:
                if not disk.songs and all(each.song.leads_on for each in ready[: count - 1]):
                    raise  # another empty disk would not help
    return []


def _free_slots(disk: OpenDisk, kind: type[InstrumentDisk], at: int) -> list[int]:
    """Return them from the slot with this number upward, and then those below it."""
    taken = {song.slot for song in disk.songs}
    in_order = (*range(at - 1, kind.capacity), *range(at - 1))
    return [slot for slot in in_order if slot not in taken]


def add_some(
    disk: OpenDisk,
    request: Request,
    sources: Sequence[Offered],
    at: int | None = None,
    *,
    near: int | None = None,
    twins: Twins | None = None,
    progress: Callable[[int, int], object] = lambda *_: None,
) -> Shares:
    """Add as many songs as fit, in order. Preparing stops once the disk is sure to be full.

    On a disk with slots, the songs take the free ones from number `near` on. With `twins`, those
    that the disk has already are left out.
    """
    ready: list[_Ready] = []
    skipped: list[MdrError] = []
    waiting = [source for source in sources if not (twins and twins.has_source(source))]
    room, total = disk.free_bytes, len(waiting)
    while waiting and room >= 0 and len(ready) <= request.disk_kind.capacity:
        progress(total - len(waiting), total)
        try:
            new = _prepare(disk, request, waiting.pop(0))
        except MdrError as error:
            skipped.append(error)
            continue
        if not (twins and twins.has_prepared(new.source, new.song)):
            ready.append(new)
            room -= _size(new.song)
    if near and request.disk_kind.has_slots:
        for each, slot in zip(ready, _free_slots(disk, request.disk_kind, near), strict=False):
            each.song.slot = slot
    with report.collecting() as on_placing:
        songs = _place_the_most(disk, request, ready, at)
    for told in (*(each.told for each in ready[: len(songs)]), on_placing):
        report.forward(told)
    in_order = [*(each.source for each in ready), *waiting]
    return Shares(songs, in_order[: len(songs)], in_order[len(songs) :], skipped)
