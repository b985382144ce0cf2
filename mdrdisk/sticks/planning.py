"""Comparing a stick with its sources: which songs are new, which are outdated and which deleted."""

import os
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.request import Request
from mdrdisk.sticks import places, wishes
from mdrdisk.sticks.claims import Claims
from mdrdisk.sticks.index_page import source_name
from mdrdisk.sticks.ledger import DiskRecord, Packing, Row
from mdrdisk.sticks.offers import Offers, ReadySong
from mdrdisk.sticks.places import Place
from mdrdisk.sticks.stick import Stick
from mdrdisk.sticks.wishes import Wishes


class Remake(NamedTuple):
    """What a song is to be made from anew."""

    source: int
    request: Request


@dataclass
class StickPlan:
    new: Sequence[int]  # the sources that the stick has no song for
    sources: dict[Row, int] = field(default_factory=dict)  # of the songs that it has, or had
    outdated: dict[Row, Remake] = field(default_factory=dict)
    deleted: set[Row] = field(default_factory=set)
    homes: dict[str, list[DiskRecord]] = field(default_factory=dict)  # each folder's disks
    reordered: list[DiskRecord] = field(default_factory=list)  # their playlists have another order
    skipped: list[MdrError] = field(default_factory=list)


class Reached(NamedTuple):
    """How far the search for sources got."""

    named: Iterable[str]
    unreached: Iterable[str]  # what could not be read, and so may still hold its songs


def plan_for(
    stick: Stick, offers: Offers, wanted: Wishes, request: Request, reached: Reached
) -> StickPlan:
    """Nothing is written, but the ledger learns what it can about its songs' sources."""
    if not any(record.rows for record in stick.disks):
        return StickPlan(range(len(offers.sources)))
    return _Planner(stick, offers, wanted, request, reached).plan()


class _Planner:
    def __init__(
        self, stick: Stick, offers: Offers, wanted: Wishes, request: Request, reached: Reached
    ) -> None:
        self._stick, self._offers, self._wishes, self._request = stick, offers, wanted, request
        self._roots = {self._place(name): name for name in reached.named}
        self._unreached = set(map(self._place, reached.unreached))
        suitable = (each for each in stick.disks if self._may_answer(each))
        self._disks = {row: disk for disk in suitable for row in disk.rows if not row.is_lost}
        in_order = sorted(
            self._disks, key=lambda r: (not self._is_ours(r), not r.left_as, not r.number)
        )
        rows = {row: stick.paths[self._disks[row].name] for row in in_order}
        self._claims = Claims(rows, offers, request, list(self._roots))
        self._options = wishes.as_stored(request)

    def _place(self, path: str) -> Place:
        return places.place_of(self._offers.folder, path.removeprefix(self._offers.base))

    def _may_answer(self, disk: DiskRecord) -> bool:
        """A song that is asked for another instrument than this disk's is packed for that too."""
        kind, _ = self._stick.forms[disk.name]
        return kind.is_plain or self._wishes.allows(kind)

    def _is_ours(self, row: Row) -> bool:
        """Whether this run can make its song. An organ's songs are gathered in another way."""
        kind, _ = self._stick.forms[self._disks[row].name]
        return kind.keeps_settings == self._request.disk_kind.keeps_settings

    def plan(self) -> StickPlan:
        claims = self._claims
        plan = StickPlan(claims.single_sources(), {r: i for i, r in sorted(claims.rows.items())})
        doubtful: dict[Row, Remake] = {}
        for row, index in plan.sources.items():
            if self._follow(row, index) and (remake := self._doubt(row, index)):
                doubtful[row] = remake
        self._compare(doubtful, plan)
        plan.deleted = set(filter(self._goes, self._without_source()))
        plan.homes = self._homes(plan) if plan.new else {}
        plan.reordered = [each for each in self._stick.disks if self._is_reordered(each, plan)]
        return plan

    def _follow(self, row: Row, index: int) -> bool:
        """Let a row name the source that it was found by. False if that is only a copy."""
        claims, offers = self._claims, self._offers
        old, expected, new = claims.old_places.get(row), claims.place_now(row), claims.places[index]
        if row.content and expected != new and self._has_its_own(row, expected):
            return False
        if made := claims.alike.get(row):
            row.content, row.made_as, row.was_named = made.content, made.made_as, ""
            row.source_opening, row.packing = made.source_opening, made.packing
        if old != new or made or (row.playlist and row.source != offers.label(index)):
            was_named = "" if made else row.was_named or source_name(row)
            row.has_moved |= bool(row.left_as and expected and expected[:-1] != new[:-1])
            row.source, row.playlist = offers.label(index), offers.playlist(index)
            row.was_named = "" if was_named == source_name(row) else was_named
            row.packing = Packing(offers.folder, row.packing.options)
        return True

    def _has_its_own(self, row: Row, expected: Place | None) -> bool:
        is_among_these = expected is not None and self._claims.root_of(expected) is not None
        return not is_among_these and bool(row.left_as) and places.is_still_there(row)

    def _doubt(self, row: Row, index: int) -> Remake | None:
        """Return how to make a song again, if its source or its options are not what they were."""
        has_changed = row.content != self._claims.contents[index]
        if not (row.is_as_left and self._is_ours(row)):
            if has_changed:
                self._say_staying(row, "source.changed")
            return None
        stored = row.packing.options or self._options
        request = self._wishes.for_old_song(stored, *self._stick.forms[self._disks[row].name])
        if request and (has_changed or row.was_named or self._wishes.alters(stored)):
            return Remake(index, request)
        return None

    def _say_staying(self, row: Row, what: str) -> None:
        disk, source, what = self._disks[row].name, row.source, Message(what)
        if not row.number:
            report.note("song-stays-removed", disk=disk, source=source)
        elif row.is_as_left:
            report.note(
                "song-stays.other-kind", disk=disk, title=row.title, source=source, what=what
            )
        else:
            report.note("song-stays", disk=disk, title=row.title, source=source, what=what)

    def _compare(self, doubtful: dict[Row, Remake], plan: StickPlan) -> None:
        """Make each song again. If it comes out as before, only the ledger has to change."""
        by_request: dict[int, list[Row]] = {}
        for row, remake in doubtful.items():
            by_request.setdefault(id(remake.request), []).append(row)
        for rows in by_request.values():
            indexes, request = [doubtful[row].source for row in rows], doubtful[rows[0]].request
            with closing(self._offers.prepared(indexes, request, keep=True)) as made:
                for row, ready in zip(rows, made, strict=True):
                    if isinstance(ready, MdrError):
                        plan.skipped.append(ready)
                    elif not isinstance(ready, ReadySong):
                        report.extend(ready)
                    elif ready.row.made_as in (row.made_as, row.left_as):
                        row.content, row.was_named = ready.row.content, ""
                        row.packing = ready.row.packing
                    else:
                        plan.outdated[row] = doubtful[row]

    def _without_source(self) -> Iterable[Row]:
        """Yield the songs that came from what was named, where no source stands for them now."""
        claims = self._claims
        filled = {folder for place in claims.places for folder in places.folders_of(place)}
        offered = {place: index for index, place in enumerate(claims.places)}
        for row in (row for row in claims.single_rows() if row.left_as and row.number):
            place = claims.place_now(row)
            if place is None or not self._unreached.isdisjoint((place, *places.folders_of(place))):
                continue
            root = claims.root_of(place)
            if place in offered:  # by an earlier version, or by a song that has given up its name
                if self._is_superseded(row, claims.rows.get(offered[place])):
                    yield row
            elif root is None or (row.playlist and root != place[:-1]):
                continue
            elif root not in filled:
                report.note("source-empty", source=self._roots[root])
            elif row.playlist or not self._is_only_passed_over(row, place):
                yield row

    def _is_superseded(self, row: Row, other: Row | None) -> bool:
        """The same source may be on the stick twice, for two instruments."""
        if other is None or not (other.number or other.title != row.title):
            return False
        kinds = {self._stick.forms[self._disks[each].name][0] for each in (row, other)}
        return len(kinds) == 1

    def _is_only_passed_over(self, row: Row, place: Place) -> bool:
        """Whether its source may still be there, though it was not offered as a song."""
        is_unmoved = place == self._claims.old_places[row]
        return (
            is_unmoved
            and places.is_known(place)
            and (os.path.lexists(places.real_path(row)) or places.may_be_unplugged(row))
        )

    def _goes(self, row: Row) -> bool:
        if row.is_as_left and self._is_ours(row):
            return True
        self._say_staying(row, "source.deleted")
        return False

    def _homes(self, plan: StickPlan) -> dict[str, list[DiskRecord]]:
        """Return the disks that each folder's songs are on. One that moved there does not count."""
        claims, sources = self._claims, self._offers.sources
        by_place = {place[:-1]: sources[index][0].home for index, place in enumerate(claims.places)}
        homes: dict[str, dict[DiskRecord, None]] = {}
        for row, disk in self._disks.items():
            is_suitable = self._stick.forms[disk.name][0] is self._request.kind
            place = self._folder_of(row, plan) if row.left_as and not row.has_moved else None
            if place and place in by_place and is_suitable:
                homes.setdefault(by_place[place], {})[disk] = None
        return {home: list(disks) for home, disks in homes.items()}

    def _folder_of(self, row: Row, plan: StickPlan) -> Place | None:
        place = places.place_of_row(row) if row in plan.sources else self._claims.place_now(row)
        return place and place[:-1]

    def _is_reordered(self, disk: DiskRecord, plan: StickPlan) -> bool:
        listed = [row for row in disk.songs if row.playlist and row in plan.sources]
        turns = [plan.sources[row] for row in sorted(listed, key=lambda row: row.turn)]
        return turns != sorted(turns)
