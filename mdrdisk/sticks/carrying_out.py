"""Carrying out a plan for a stick: filling new disks, and for an update, changing the old ones."""

from collections.abc import Iterable, Iterator
from contextlib import closing

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NoRoomError
from mdrdisk.contracts.request import Request
from mdrdisk.sticks import editing
from mdrdisk.sticks.batches import Batch
from mdrdisk.sticks.filling import DiskPacker
from mdrdisk.sticks.ledger import DiskRecord, Row
from mdrdisk.sticks.offers import Offer, Offers, ReadySong
from mdrdisk.sticks.outcome import Outcome, SongChange
from mdrdisk.sticks.planning import StickPlan
from mdrdisk.sticks.repeats import DuplicateFinder
from mdrdisk.sticks.stick import Stick
from mdrdisk.sticks.updating import DiskUpdate

_LONGEST_CHAIN = 99  # more songs than any disk holds, so such a chain is refused in any case
_OF_AN_EMPTIED_FOLDER = ("changed.kind", "changed.album")  # to its owner, it is the same as before


def _chains(songs: Iterable[ReadySong]) -> Iterator[list[ReadySong]]:
    """Songs that lead on to one another."""
    chain: list[ReadySong] = []
    for ready in songs:
        leads_here = chain and chain[-1].song.leads_on and chain[-1].folder == ready.folder
        if chain and not (leads_here and len(chain) < _LONGEST_CHAIN):
            yield chain
            chain = []
        chain.append(ready)
    if chain:
        yield chain


class Run:
    """One pass over a plan. Without a `batch` it is a rehearsal, which changes nothing."""

    def __init__(
        self, stick: Stick, offers: Offers, plan: StickPlan, packer: DiskPacker, batch: Batch | None
    ) -> None:
        self._stick, self._offers, self._plan = stick, offers, plan
        self._packer, self._batch, self._request = packer, batch, packer.request
        self._waiting: dict[str, list[list[int]]] = {}  # each folder's chains of new songs
        self._moved = 0  # new versions that went on new disks
        self.outcome = plan.outcome_for(packer.request)

    def _usable(self, offers: Iterable[Offer]) -> Iterator[ReadySong]:
        for offer in offers:
            if isinstance(offer, MdrError):
                self.outcome.skipped.append(offer)
            elif isinstance(offer, list):
                report.extend(offer)
            else:
                yield offer

    def _ready(self, sources: Iterable[int], request: Request) -> list[ReadySong]:
        return list(self._usable(self._offers.one(index, request) for index in sources))

    def carry_out(self, *, update: bool, unique: bool) -> Outcome:
        """Pack the new songs, but for an update keep back those that may join an old disk."""
        plan, packer, outcome = self._plan, self._packer, self.outcome
        homes = plan.homes if update else {}
        repeats = DuplicateFinder(self._stick, self._offers, plan, self._request, update=update)
        outcome.unique = unique
        with closing(self._offers.prepared(plan.new, self._request, keep=bool(homes))) as made:
            for chain in _chains(self._usable(made)):
                if duplicate := repeats.of(chain[0]) if len(chain) == 1 else None:
                    outcome.duplicates.append(duplicate)
                if duplicate and unique:
                    continue
                if chain[0].folder in homes:
                    waiting = self._waiting.setdefault(chain[0].folder, [])
                    waiting.append([ready.source for ready in chain])
                else:
                    packer.take(chain)
        packer.flush()
        for record in self._stick.disks if update else ():
            self._update(record)
        outcome.disks = packer.disks
        outcome.skipped += packer.skipped
        outcome.already -= len(outcome.replaced) + self._moved
        return outcome

    def _update(self, record: DiskRecord) -> None:
        """One disk that cannot be changed is reported, and does not stop the others."""
        plan, layout = self._plan, self._stick.layout
        homes = [home for home in self._waiting if record in plan.homes[home]]
        is_behind = any(row in plan.deleted or row in plan.outdated for row in record.rows)
        if not (is_behind or record in plan.reordered or any(map(self._waiting.get, homes))):
            return
        waiting, is_edited = {home: list(self._waiting[home]) for home in homes}, False
        try:
            with editing.opened(layout, self._stick.paths[record.name]) as disk:
                with report.collecting() as told:
                    too_large = self._edit(update := DiskUpdate(disk, record), record, waiting)
                is_edited = True
                self._waiting |= waiting
                update.remove(self._pass_on(record, too_large), is_moved=True)
                self._finish(update, record)
                if self._batch and disk.changed:
                    self._batch.announce(record.name, update.coming, update.going)
                    editing.save(layout, disk)
        except MdrError as error:
            if is_edited:
                raise
            self.outcome.skipped.append(error)
            self._pass_on(record, {})
        else:
            notes = (note for note in told.notes if note.code not in _OF_AN_EMPTIED_FOLDER)
            report.extend(note if note.file else note.about(record.name) for note in notes)

    def _edit(
        self, update: DiskUpdate, record: DiskRecord, waiting: dict[str, list[list[int]]]
    ) -> dict[Row, ReadySong]:
        """Remove, replace and add songs, in that order. Return the new versions that do not fit."""
        plan, too_large = self._plan, {}
        update.remove([row for row in record.rows if row in plan.deleted])
        for row in (row for row in record.rows if row in plan.outdated):
            source, request = plan.outdated[row]
            for ready in self._ready([source], request):
                ready.row.take_source_of(row)  # it may have been made from a copy of that
                too_large[row] = ready
        # A song that has shrunk may make room for one that has grown.
        for row in (*too_large, *too_large) if len(too_large) > 1 else list(too_large):
            if row in too_large and update.renew(row, too_large[row], plan.outdated[row].request):
                del too_large[row]
        for chains in waiting.values():
            while chains and update.join(self._ready(chains[0], self._request), self._request):
                del chains[0]
        if record in plan.reordered or update.joined or update.replaced:
            listed = (row for row in record.songs if row.playlist and row in plan.sources)
            turns = {row: self._offers.sources[plan.sources[row]][0].turn for row in listed}
            update.put_in_order(turns, anew=record in plan.reordered or bool(update.joined))
        return too_large

    def _pass_on(self, record: DiskRecord, too_large: dict[Row, ReadySong]) -> list[Row]:
        """Put what this disk has no room for on new disks. Return the old versions that can go."""
        plan, packer, known = self._plan, self._packer, len(self._packer.disks)
        for row, ready in too_large.items():
            if plan.outdated[row].request.kind is packer.kind:
                packer.take([ready])
            else:
                packer.skipped.append(NoRoomError("song-outgrew-disk", file=ready.song.label))
        for home in (home for home in self._waiting if plan.homes[home][-1] is record):
            for chain in self._waiting[home]:
                packer.take(self._ready(chain, self._request))
            self._waiting[home] = []
        packer.flush()
        new = {row.source: disk.name for disk in packer.disks[known:] for row in disk.rows}
        moved = {row: new[r.row.source] for row, r in too_large.items() if r.row.source in new}
        for row, name in moved.items():
            report.note("song-moved-for-room", title=row.title, was=record.name, name=name)
        self._moved += len(moved)
        return list(moved)

    def _finish(self, update: DiskUpdate, record: DiskRecord) -> None:
        outcome = self.outcome
        outcome.updated.append(update.finished())
        outcome.reordered += [record.name] * (
            update.is_reordered and record in self._plan.reordered
        )
        for changes, rows in (
            (outcome.replaced, update.replaced),
            (outcome.removed, update.removed),
            (outcome.joined, update.joined),
        ):
            in_order = sorted(rows, key=lambda row: row.number)
            changes += (SongChange(record.name, r.number, r.title, r.source) for r in in_order)
