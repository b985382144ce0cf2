"""The songs that are offered to a stick: what each source is, and the song that it gives."""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from mdrdisk.basics import limits, memory, report, workers
from mdrdisk.basics.errors import MdrError, NoRoomError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong, Song, contents_of
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks import health
from mdrdisk.formats.song_file import SongFile
from mdrdisk.sources import addresses, song_notes
from mdrdisk.sources.addresses import Address, Addresses
from mdrdisk.sticks import earlier_releases, places, sightings, wishes
from mdrdisk.sticks.earlier_releases import PossibleTitles
from mdrdisk.sticks.ledger import Packing, Row
from mdrdisk.sticks.places import Place

_LARGEST_SONG = 2 * limits.MIB  # no floppy holds more


class ReadySong(NamedTuple):
    source: int  # its place among the offers
    song: NewSong
    folder: str  # its source's home
    row: Row  # as it will be, unless its disk alters the song
    body: bytes  # as `Clues` has it
    notes: list[Message]
    names: PossibleTitles = PossibleTitles()  # this and the next are filled for `looking_back`
    earlier_digests: Sequence[str] = ()

    def row_on(self, disk: InstrumentDisk, stored: Song) -> Row:
        """Return its row, once a disk lists it. A disk may cut its title or alter its files."""
        digest, sizes = self.row.digest, list(map(len, self.song.files.values()))
        if (stored.title, [stored.size]) != (self.song.title, sizes) or disk.keeps_settings:
            contents = contents_of(disk.store, stored)
            digest = sightings.placeless_digest(type(disk), stored.title, contents)
        row = copy(self.row)
        row.number, row.title, row.digest, row.left_as = stored.number, stored.title, digest, digest
        return row


Offer = ReadySong | MdrError | list[Message]
"""A song that is ready for a disk, why it is not, or the notes on a file that is no song."""


class _Recipe(NamedTuple):
    """All that a worker needs besides the source."""

    request: Request
    packing: Packing
    base: str
    passed_over: dict[Address, Addresses] | None  # None unless earlier releases' songs are sought


def _content(files: Iterable[SongFile]) -> str:
    """Return a digest of a source's bytes and its catalogue's title, whatever it is called."""
    digest = hashlib.sha256()
    for file in files:
        digest.update(f"{len(file.data)} {file.title}\0".encode(errors="replace"))
        digest.update(file.data)
    return digest.hexdigest()[:16]


def _quietly_loaded(source: Addresses) -> list[SongFile]:
    with suppress(MdrError), report.collecting():
        return addresses.load_song(source)
    return []


def _content_of(source: Addresses) -> str:
    return _content(files) if (files := _quietly_loaded(source)) else ""


def _old_digest(song: NewSong) -> str:
    return sightings.digest_of(song.title, sightings.new_contents(song))


def _row_for(song: NewSong, files: list[SongFile], source: Address, recipe: _Recipe) -> Row:
    stored, read = sightings.new_contents(song), [file.data for file in files]
    digest = sightings.placeless_digest(recipe.request.disk_kind, song.title, stored)
    opening = song_notes.opening_of(stored)
    source_opening = opening if stored == read else song_notes.opening_of(read)
    return Row(
        0,
        song.title,
        digest,
        opening,
        source=source.label.removeprefix(recipe.base),
        left_as=digest,
        made_as=digest,
        content=_content(files),
        source_opening="" if source_opening == opening else source_opening,
        playlist=source.playlist.removeprefix(recipe.base),
        turn=source.turn,
        packing=recipe.packing,
    )


def _for_disk(files: list[SongFile], request: Request) -> NewSong:
    from mdrdisk.pipeline import preparing  # a stick that lacks nothing needs no converter

    return preparing.for_disk(files, request)


def _prepare(recipe: _Recipe, job: tuple[int, Addresses]) -> Offer:
    (index, source), request = job, recipe.request
    try:
        with memory.looking(), report.collecting() as told:
            if not (files := addresses.load_song(source)):
                return told.notes
            with report.on_success(source[0].label):
                song = _for_disk(files, request)
            if sum(map(len, song.files.values())) > _LARGEST_SONG and request.size != FOLDER:
                raise NoRoomError("larger-than-a-disk", file=song.label)
            row = _row_for(song, files, source[0], recipe)
            body = song_notes.without_titles(file.data for file in files) if row.opening else b""
            ready = ReadySong(index, song, source[0].home, row, body, told.notes)
            return ready if recipe.passed_over is None else _looked_back(ready, job, files, recipe)
    except MdrError as error:
        return error.with_traceback(None)


def _looked_back(
    ready: ReadySong, job: tuple[int, Addresses], files: list[SongFile], recipe: _Recipe
) -> ReadySong:
    """Add the titles and the digests that earlier releases may have given the song."""
    source = job[1]
    passed_over = (recipe.passed_over or {}).get(source[0], ())
    songs = (ready.song, *_as_read_before(source, files, passed_over, recipe.request))
    with report.collecting():
        names = earlier_releases.names_of(files[0], addresses.name_as_released(source[0]))
    return ready._replace(names=names, earlier_digests=list(map(_old_digest, songs)))


def _as_read_before(
    source: Addresses, files: list[SongFile], passed_over: Addresses, request: Request
) -> list[NewSong]:
    """Return the songs that a source gives if it is read as earlier releases read it."""
    songs = []
    with report.collecting():
        for reading in earlier_releases.other_readings(source, files, passed_over):
            with suppress(MdrError):
                songs.append(_for_disk(reading, replace(request, title_from="inside")))
    return songs


class Offers:
    """The sources are known by their places in the list. Songs that are kept wait in a file."""

    def __init__(
        self,
        sources: Sequence[Addresses],
        passed_over: dict[Address, Addresses],
        base: str,
        progress: Callable[[int, int], object],
    ) -> None:
        """`base` is the folder that the sources were copied to, if they are not where they live."""
        self.sources, self.base = sources, base
        self.homes: dict[Place, str] = {}  # of such copies, as `dropped_folders` gives them
        self._here = "" if base else os.getcwd()
        self._passed_over, self._progress = passed_over, progress
        self._spool = tempfile.SpooledTemporaryFile(limits.FILE_BYTES)  # noqa: SIM115
        self._kept: dict[tuple[int, object], int] = {}  # each one's place in the spool

    def close(self) -> None:
        with suppress(OSError):
            self._spool.close()

    def label(self, index: int) -> str:
        return self.sources[index][0].label.removeprefix(self.base)

    def start_of(self, path: str) -> str:
        """Return what a path starts from. For a copy, that is the home of what was dropped."""
        if not self.homes:
            return self._here
        place = places.place_of("", path)
        return next(filter(None, map(self.homes.get, (place, *places.folders_of(place)))), "")

    def folder_of(self, index: int) -> str:
        return self.start_of(self.playlist(index) or self.label(index))

    def folder_for_ledger(self, index: int) -> str:
        """A song that only the copy has must not count as deleted from the original."""
        folder = self.folder_of(index)
        if not self.homes:
            return folder
        row = Row(0, "", "", source=self.label(index), playlist=self.playlist(index))
        row.packing = Packing(folder)
        has_original = places.is_known(places.place_of_row(row))
        return "" if has_original and not places.is_still_there(row) else folder

    def place_of(self, path: str) -> Place:
        return places.place_of(self.start_of(name := path.removeprefix(self.base)), name)

    def playlist(self, index: int) -> str:
        return self.sources[index][0].playlist.removeprefix(self.base)

    @cached_property
    def contents(self) -> list[str]:
        """Each source's digest, which needs no converting. It is empty for an unreadable one."""
        return list(map(_content_of, self.sources))

    def _recipe(self, request: Request, looking_back: bool) -> _Recipe:
        packing = Packing(self._here, wishes.as_stored(request))
        return _Recipe(request, packing, self.base, self._passed_over if looking_back else None)

    def prepared(
        self,
        indexes: Sequence[int],
        request: Request,
        *,
        keep: bool = False,
        looking_back: bool = False,
    ) -> Generator[Offer, None, None]:
        """Yield these sources' songs in their order. One that was kept is not made again."""
        recipe, total = self._recipe(request, looking_back), len(self.sources)
        form = request.disk_kind, recipe.packing
        jobs = [
            (index, self.sources[index]) for index in indexes if (index, form) not in self._kept
        ]
        made = workers.ordered_map(partial(_prepare, recipe), jobs, effort=request.disk_kind.effort)
        with closing(made):
            for done, index in enumerate(indexes, total - len(indexes) + 1):
                if (offer := self._recall(index, form)) is None:
                    offer = next(made)
                    if keep:
                        self._keep(index, form, offer)
                self._progress(done, total)
                yield self._located(offer)

    def one(self, index: int, request: Request) -> Offer:
        recipe = self._recipe(request, looking_back=False)
        kept = self._recall(index, (request.disk_kind, recipe.packing))
        return self._located(
            _prepare(recipe, (index, self.sources[index])) if kept is None else kept
        )

    def _located(self, offer: Offer) -> Offer:
        if self.homes and isinstance(offer, ReadySong):
            folder = self.folder_for_ledger(offer.source)
            offer.row.packing = offer.row.packing._replace(folder=folder)
        return offer

    def _keep(self, index: int, form: object, offer: Offer) -> None:
        with suppress(OSError):  # with no room for it, it is made again when it is wanted
            start = self._spool.seek(0, os.SEEK_END)
            pickle.dump(offer, self._spool)
            self._spool.flush()
            self._kept[index, form] = start

    def _recall(self, index: int, form: object) -> Offer | None:
        if (index, form) not in self._kept:
            return None
        self._spool.seek(self._kept[index, form])
        offer: Offer = pickle.load(self._spool)
        return offer

    def titled_otherwise(self, index: int, request: Request) -> set[str]:
        """Return the digests that a song has with the other choice of `--title-from`."""
        other = replace(request, title_from="inside" if request.title_from == "name" else "name")
        ready = self.one(index, other)
        return (
            {ready.row.digest, _old_digest(ready.song)} if isinstance(ready, ReadySong) else set()
        )

    def is_arranged_otherwise(
        self, index: int, request: Request, song: NewSong, stored: list[bytes]
    ) -> bool:
        """Whether stored files are another arrangement of the source that gave this song."""
        from mdrdisk.sticks import other_arrangements  # which loads the converters

        source = self.sources[index]
        if not (other_arrangements.may_exist(request) and (files := _quietly_loaded(source))):
            return False
        read = [file.data for file in files]
        return any(
            other_arrangements.is_one(stored, sightings.new_contents(each), read, request)
            for each in (song, *_as_read_before(source, files, (), request))
        )

    def has_own_title(self, index: int) -> bool:
        main = _quietly_loaded(self.sources[index])[:1]
        return any(file.title or health.condition(file.name, file.data).title for file in main)

    def files_of(self, index: int) -> list[bytes]:
        return [file.data for file in _quietly_loaded(self.sources[index])]
