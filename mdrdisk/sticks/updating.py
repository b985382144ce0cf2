"""Making one of a stick's disks agree with its sources."""

from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NoRoomError
from mdrdisk.contracts.catalogued_disk import CataloguedDisk
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song, entries_of, refusal_of
from mdrdisk.delivery import adding
from mdrdisk.disks import edits
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sticks import reconciling, sightings
from mdrdisk.sticks.ledger import DiskRecord, Row
from mdrdisk.sticks.offers import ReadySong


def _last_number(disk: InstrumentDisk) -> int:
    """A stray counts, since it is entered in the catalogue when a song is added."""
    strays = set(disk.strays() if isinstance(disk, CataloguedDisk) else ())
    placed = (s for s in disk.songs if disk.is_catalogued(s) or strays.intersection(entries_of(s)))
    return max((song.number for song in placed if disk.is_counted(song)), default=0)


class DiskUpdate:
    """It edits the disk in memory, and leaves the ledger's own record as it is."""

    def __init__(self, disk: OpenDisk, record: DiskRecord) -> None:
        self._disk, self._record = disk, record
        self._rows = list(record.songs)
        self._absent = [row for row in record.rows if not row.number]
        self._turns: dict[Row, int] = {}
        self.replaced: list[Row] = []  # by these
        self.joined: list[Row] = []
        self.removed: list[Row] = []
        self.going: list[Row] = []  # those that were removed or replaced
        self.is_reordered = False

    @property
    def coming(self) -> list[Row]:
        return [*self.replaced, *self.joined]

    def _let_go(self, rows: list[Row]) -> None:
        self._rows = [row for row in self._rows if row not in rows]
        self.going += rows

    def remove(self, rows: list[Row], *, is_moved: bool = False) -> None:
        """A song's write protection came from its source, and so is no reason to keep it."""
        if rows:
            edits.remove(self._disk, tuple(self._songs(rows).values()), force=True)
            self._let_go(rows)
            self.removed += () if is_moved else rows

    def _songs(self, rows: list[Row]) -> dict[Row, Song]:
        """Find songs by what they are, since their numbers change as others come and go.

        Two copies of one song are told apart by their order.
        """
        wanted, digests = {row.title for row in rows}, {row.digest for row in rows}
        by_digest: dict[str, list[Song]] = {}
        for song in (s for s in self._disk.songs if s.title in wanted and not refusal_of(s)):
            by_digest.setdefault(sightings.digest_on(self._disk, song), []).append(song)
        found = {}
        for row in (row for row in self._rows if row.digest in digests):
            if not by_digest.get(row.digest):
                raise MdrError("changed-meanwhile")
            found[row] = by_digest[row.digest].pop(0)
        return {row: found[row] for row in rows}

    def _place(
        self, chain: list[ReadySong], request: Request, at: int | None, *, over: bool = False
    ) -> list[Row]:
        new = [ready.song for ready in chain]
        songs = adding.place(self._disk, request, new, at=at, replace=over, force=True)
        rows = [r.row_on(self._disk.instrument, s) for r, s in zip(chain, songs, strict=True)]
        self._rows += rows
        return rows

    def renew(self, row: Row, ready: ReadySong, request: Request) -> bool:
        """Put the new version in the old one's place. False if it does not fit there."""
        disk, old = self._disk, self._songs([row])[row]
        is_counted = disk.instrument.is_counted(old)
        try:
            with disk.editing("", Asked()):
                if disk.instrument.keeps_settings:  # where a part that the new one lacks would stay
                    with report.collecting():
                        edits.remove(disk, (old,), force=True)
                    new = self._place([ready], request, old.number if is_counted else None)
                else:
                    new = self._place([ready], request, old.number, over=True)
        except NoRoomError:
            return False
        new[0].has_moved = row.has_moved
        self._let_go([row])
        self.replaced += new
        report.extend(ready.notes)
        return True

    def join(self, chain: list[ReadySong], request: Request) -> bool:
        """Add songs behind the others. False if they do not fit."""
        last = _last_number(self._disk.instrument)
        has_room_behind = last + len(chain) <= request.capacity
        if len(chain) > 1 and not has_room_behind:
            return False
        try:
            self.joined += self._place(chain, request, last + 1 if has_room_behind else None)
        except NoRoomError:
            return False
        report.extend(note for ready in chain for note in ready.notes)
        return True

    def put_in_order(self, turns: dict[Row, int], *, anew: bool) -> None:
        """Note the turns that a playlist's old songs have now, and sort all its songs `anew`."""
        turns = turns | {row: row.turn for row in self.coming if row.playlist}
        self._turns = {row: turns[row] for row in self._rows if row in turns}
        waiting = sorted(self._turns, key=self._turns.__getitem__) if anew else []
        while waiting:
            songs = self._songs(waiting)
            first, row = min(song.number for song in songs.values()), waiting.pop(0)
            if songs[row].number != first:
                with report.collecting():  # which would tell of each swap on the way
                    edits.move(self._disk, songs[row], first)
                self.is_reordered = True

    def finished(self) -> DiskRecord:
        """Return the disk's record as it is now, with the numbers that its new rows end up with.

        The edits may have changed how the disk lists its other songs, so it is looked at afresh.
        """
        new = set(self.coming)
        rows = [
            row if row in new else replace(row, turn=self._turns.get(row, row.turn))
            for row in self._rows
        ]
        absent = list(map(replace, self._absent))
        if self.removed and not any(row.left_as for row in (*rows, *absent)):
            # This leaves a trace of whose disk it was, for that folder's next songs.
            absent.append(replace(self.removed[0], number=0, digest="", left_as="", is_lost=True))
        record = DiskRecord(self._record.name, rows=[*rows, *absent])
        seen = sightings.of_disk(self._disk, {row.digest: row.opening for row in rows}, rows)
        reconciling.follow(record, seen)
        return record
