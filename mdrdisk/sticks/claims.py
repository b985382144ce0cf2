"""Pairing the sources that are offered to a stick with the ledger's songs that they stand for."""

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from mdrdisk.contracts.request import Request
from mdrdisk.disks.account.comparison import paired
from mdrdisk.midi.adjusting.adjustments import Adjustments
from mdrdisk.sources import song_notes
from mdrdisk.sticks import places
from mdrdisk.sticks.earlier_releases import key
from mdrdisk.sticks.known_songs import KnownSongs
from mdrdisk.sticks.ledger import Row
from mdrdisk.sticks.offers import Offers, ReadySong
from mdrdisk.sticks.places import Arrival, Moves, Place


class _Side(NamedTuple):
    """A row or a source, as far as pairing goes."""

    number: int
    place: Place | None
    content: str
    is_listed: bool  # in a playlist, which has copies of its own
    path: Place  # as it was written, even if nobody knows what it starts from


def _has_source(row: Row) -> bool:
    return bool(row.left_as or row.content)


def _place_and_content(side: _Side) -> Hashable:
    return (side.place, side.content) if side.place and side.content else None


def _content_and_ending(steps: int, side: _Side) -> Hashable:
    """Of several copies, the one whose path ends most like the old one's is its source."""
    ending = side.path[len(side.path) - steps :] if steps <= len(side.path) else None
    return (side.content, ending) if side.content and not side.is_listed else None


def _content(side: _Side) -> Hashable:
    """A playlist's song is looked for only in that playlist."""
    home = side.place and side.place[:-1] if side.is_listed else ()
    return (side.content, home) if side.content and home is not None else None


class Claims:
    """Each row and each source is paired at most once, by the surest sign that there is.

    1. The source has the bytes that the row's source had, in the same place or in another.
    2. It lies where the row's source lay, or where that folder has been moved to.
    3. It gives the song that the row has, or one that an earlier release made otherwise.
    4. It has the name and the folder's name of a source that is lost to view, and is like it.
    """

    def __init__(
        self, rows: dict[Row, str], offers: Offers, request: Request, roots: Sequence[Place]
    ) -> None:
        """`rows` has the path of each one's disk. Those that should answer first come first."""
        self.rows: dict[int, Row] = {}  # by their sources
        # Those that are known by their finished songs, with those songs' rows.
        self.alike: dict[Row, Row] = {}
        self.contents = offers.contents
        self.places = [
            places.place_of(offers.folder_of(index), offers.label(index), offers.playlist(index))
            for index in range(len(offers.sources))
        ]
        self._paths, self._offers, self._request, self._roots = rows, offers, request, set(roots)
        self._all = list(rows)
        self._versions: set[Row] = set()  # those that are known by the fourth sign
        self.old_places = {row: places.place_of_row(row) for row in rows if row.source}
        self.moves = Moves((), (), ())
        self._pair(_place_and_content)
        self._pair(*(partial(_content_and_ending, steps) for steps in (3, 2, 1, 0)))
        self._follow_moves(lambda row: bool(row.content))
        if self.single_rows() and self.single_sources():
            self._pair_finished_songs(request, self.single_sources())
            if request.adjustments:  # the songs that the stick has may be from before them
                self._request = replace(request, adjustments=Adjustments())
                self._pair_finished_songs(self._request, self.single_sources())
            self._guess_options()
            self._follow_moves(_has_source)
            self._pair_namesakes()
            if self._versions:
                self._follow_moves(_has_source)

    def single_rows(self) -> list[Row]:
        taken = set(self.rows.values())
        return [row for row in self._all if row not in taken]

    def single_sources(self) -> list[int]:
        return [index for index in range(len(self.places)) if index not in self.rows]

    def place_now(self, row: Row) -> Place | None:
        return self.moves.applied_to(self.old_places[row]) if row.source else None

    def is_new(self, folder: Place) -> bool:
        """Whether nothing was ever packed from this folder, here or where it was before."""
        is_old = any(place[: len(folder)] == folder for place in self.old_places.values())
        return not (is_old or self.moves.origins_of(folder))

    def root_of(self, place: Place) -> Place | None:
        """Return the folder, image, archive or playlist that was named, and holds this place."""
        return next(filter(self._roots.__contains__, places.folders_of(place)), None)

    def _pair(
        self, *keys: Callable[[_Side], Hashable], among: Callable[[Row], bool] = lambda _: True
    ) -> None:
        rows = list(filter(among, self.single_rows()))
        old = [
            _Side(
                number,
                self.place_now(row),
                row.content,
                bool(row.playlist),
                self.old_places.get(row, ()),
            )
            for number, row in enumerate(rows)
        ]
        new = [
            _Side(
                index,
                self.places[index],
                self.contents[index],
                self._is_listed(index),
                self.places[index],
            )
            for index in (self.single_sources() if old else ())
        ]
        for was, now in paired(old, new, *keys).pairs:
            self.rows[now.number] = rows[was.number]

    def _is_listed(self, index: int) -> bool:
        return bool(self._offers.sources[index][0].playlist)

    def _arrivals(self) -> Iterable[tuple[Row, int]]:
        """Yield the pairs so far whose songs agree, and playlists' songs that could be pairs."""
        for index, row in self.rows.items():
            is_like = row in self.alike or row in self._versions
            if row.source and (row.content == self.contents[index] or is_like):
                yield row, index
        listed: dict[str, dict[str, int]] = {}  # each content's first line in each playlist
        for index in filter(self._is_listed, self.single_sources()):
            listed.setdefault(self.contents[index], {})[self._offers.playlist(index)] = index
        for row in (row for row in self.single_rows() if row.playlist and row.content):
            yield from ((row, index) for index in listed.get(row.content, {}).values())

    def _arrival(self, row: Row, index: int) -> Arrival:
        new, path = self.places[index], self._offers.playlist(index) or self._offers.label(index)
        return Arrival(row, self.old_places[row], new, len(self.root_of(new) or new), path)

    def _follow_moves(self, among: Callable[[Row], bool]) -> None:
        arrivals = (self._arrival(row, index) for row, index in self._arrivals())
        packed = [place for row, place in self.old_places.items() if _has_source(row)]
        self.moves = Moves(arrivals, packed, set(self.places))
        self._pair(_place_and_content, _content, _place, among=among)

    def _guess_options(self) -> None:
        """Earlier releases did not record their options, so the likely ones are tried."""
        for guess in (replace(self._request, smf0=True), replace(self._request, midi=True)):
            old = (row for row in self.single_rows() if row.left_as and not row.content)
            names = {self.old_places[row][-1:] for row in old}
            if indexes := [i for i in self.single_sources() if self.places[i][-1:] in names]:
                self._pair_finished_songs(guess, indexes)

    def _pair_finished_songs(self, request: Request, sources: list[int]) -> None:
        offers = self._offers
        rows = {row: self._paths[row] for row in self.single_rows() if not row.playlist}
        indexes = [index for index in sources if not self._is_listed(index)]
        labels = {offers.sources[index][0].label: index for index in range(len(self.places))}
        known = KnownSongs(
            rows,
            labels,
            lambda label: offers.titled_otherwise(labels[label], request),
            lambda song, old: offers.is_arranged_otherwise(labels[song.label], request, song, old),
        )
        is_unsure = not all(row.content for row in rows)
        made = offers.prepared(indexes if rows else (), request, keep=True, looking_back=is_unsure)
        with closing(made):
            for ready in (offer for offer in made if isinstance(offer, ReadySong)):
                digests = [ready.row.digest, *ready.earlier_digests]
                if row := known.row_of(ready.song, digests, ready.names):
                    self.rows[ready.source] = row
                    self.alike[row] = ready.row

    def _pair_namesakes(self) -> None:
        lost: dict[Hashable, list[Row]] = {}
        for row in (row for row in self.single_rows() if row.left_as and not row.playlist):
            if self._offers.base or not places.is_still_there(row):
                lost.setdefault(self.old_places[row][-1:], []).append(row)
                if not row.content and row.opening:
                    lost.setdefault(row.opening, []).append(row)
        for index in (each for each in self.single_sources() if lost and not self._is_listed(each)):
            if isinstance(ready := self._offers.one(index, self._request), ReadySong):
                keys = self.places[index][-1:], ready.row.opening
                likely = (r for each in keys for r in lost.get(each, ()) if r not in self._versions)
                if found := next((row for row in likely if self._is_version(ready, row)), None):
                    self.rows[index] = found
                    self._versions.add(found)

    def _is_version(self, ready: ReadySong, row: Row) -> bool:
        """Whether a source is a later version of the one that a row was packed from.

        An earlier release kept no digest of a source, so a renamed one is known by its notes.
        """
        old, new, song = self.old_places[row], self.places[ready.source], ready.row
        has_moved = (old[:-1], new[:-1]) in self.moves.votes and self.moves.is_gone(old[:-1])
        if not (has_moved or old[-2:-1] == new[-2:-1]):
            return False
        has_own_title = self._offers.has_own_title(ready.source)
        if old[-1:] != new[-1:]:
            return not (has_own_title or os.path.exists(row.source))
        has_title = key(row.left_title or row.title) in {key(song.title), *ready.names.keys}
        openings = song_notes.halves(song.opening, song.source_opening)
        starts_alike = not openings.isdisjoint(song_notes.halves(row.opening, row.source_opening))
        return starts_alike or (has_title and has_own_title)


def _place(side: _Side) -> Hashable:
    return side.place
