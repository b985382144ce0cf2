"""Telling that a new song has the same notes as one on the stick, or as an earlier new one."""

from collections.abc import Iterator

from mdrdisk.contracts.request import Request
from mdrdisk.sources import song_notes
from mdrdisk.sources.originals import Clues, Originals
from mdrdisk.sources.song_notes import Onsets
from mdrdisk.sticks import sightings
from mdrdisk.sticks.ledger import Row
from mdrdisk.sticks.offers import Offers, ReadySong
from mdrdisk.sticks.outcome import Duplicate
from mdrdisk.sticks.planning import StickPlan
from mdrdisk.sticks.stick import Stick


def _clues(row: Row, body: bytes = b"") -> Clues:
    return Clues(row.opening + row.source_opening, body)


class DuplicateFinder:
    """Songs are compared as their sources have them, and as they are stored.

    A playlist is chosen song by song, so its songs do not count. A song that its owner removed
    from the stick does, or it would come back under another name.
    """

    def __init__(
        self, stick: Stick, offers: Offers, plan: StickPlan, request: Request, *, update: bool
    ) -> None:
        self._stick, self._offers, self._plan, self._request = stick, offers, plan, request
        self._originals: Originals[Row | int] = Originals(self._forms)
        self._disks = {row: disk.name for disk in stick.disks if plan.new for row in disk.rows}
        for row in (row for row in self._disks if not (row.playlist or row.is_lost)):
            if update and row in plan.outdated:
                if isinstance(ready := offers.one(*plan.outdated[row]), ReadySong):
                    self._originals.add(ready.source, _clues(ready.row, ready.body))
            elif not (update and row in plan.deleted) and (row.number or row in plan.sources):
                self._originals.add(row, _clues(row))

    def of(self, ready: ReadySong) -> Duplicate | None:
        if ready.row.playlist:
            return None
        twin = self._originals.twin_of(ready.source, _clues(ready.row, ready.body))
        if isinstance(twin, Row):
            place = f"{self._disks[twin]}:{twin.number}"
            return Duplicate(ready.row.source, place if twin.number else twin.source)
        return None if twin is None else Duplicate(ready.row.source, self._offers.label(twin))

    def _forms(self, song: Row | int) -> Iterator[Onsets]:
        source = self._plan.sources.get(song) if isinstance(song, Row) else song
        read = [] if source is None else self._offers.files_of(source)
        is_outdated = isinstance(song, Row) and song in self._plan.outdated
        if read and not is_outdated:
            yield song_notes.notes_of(read)
        if (stored := self._stored(song)) and (is_outdated or stored != read):
            yield song_notes.notes_of(stored)

    def _stored(self, song: Row | int) -> list[bytes]:
        if isinstance(song, int):
            ready = self._offers.one(song, self._request)
            return sightings.new_contents(ready.song) if isinstance(ready, ReadySong) else []
        return sightings.contents_at(self._stick.paths[self._disks[song]], song.number)
