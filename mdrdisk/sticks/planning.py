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
from mdrdisk.sticks import dropped_folders, places, wishes
from mdrdisk.sticks.claims import Claims
from mdrdisk.sticks.index_page import source_name
from mdrdisk.sticks.ledger import DiskRecord, Packing, Row
from mdrdisk.sticks.offers import Offers, ReadySong
from mdrdisk.sticks.outcome import Outcome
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

    @property
    def is_behind(self) -> bool:
        return bool(self.outdated or self.deleted or self.reordered)

    def outcome_for(self, request: Request) -> Outcome:
        """Return the result as it stands before anything is written."""
        there = sum(bool(row.number) for row in self.sources)
        outcome = Outcome(request.instrument, request.size, list(self.skipped), already=there)
        outcome.kept_off = len(self.sources) - there
        return outcome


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
        suitable = (each for each in stick.disks if self._may_answer(each))
        self._disks = {row: disk for disk in suitable for row in disk.rows if not row.is_lost}
        self._options, self._named = wishes.as_stored(request), list(reached.named)
        self._copies: set[Row] = set()  # whose sources were not named, but only copies of them
        self._only_renamed: set[Row] = set()  # whose sources have new names, and nothing else
        self._claims = self._claimed()
        if offers.base:
            offers.homes = dropped_folders.homes_for(self._roots, offers.base, self._claims)
        if offers.homes:
            self._claims = self._claimed()
        self._unreached = set(map(offers.place_of, reached.unreached))

    @property
    def _roots(self) -> dict[Place, str]:
        offers = self._offers
        return {offers.place_of(name): name.removeprefix(offers.base) for name in self._named}

    def _claimed(self) -> Claims:
        in_order = sorted(
            self._disks, key=lambda r: (not self._is_ours(r), not r.left_as, not r.number)
        )
        rows = {row: self._stick.paths[self._disks[row].name] for row in in_order}
        return Claims(rows, self._offers, self._request, list(self._roots))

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
            if not self._follow(row, index):
                self._copies.add(row)
            elif remake := self._doubt(row, index):
                doubtful[row] = remake
        self._compare(doubtful, plan)
        if altered := [row for row in plan.outdated if self._wishes.alters(row.packing.options)]:
            report.note("packed-otherwise", songs=len(altered), instrument=self._request.instrument)
        if unknown := [row for row in plan.outdated if not row.packing.options]:
            report.note("options-not-known", songs=len(unknown))
        self._say_strangers()
        plan.deleted = self._deleted()
        plan.homes = self._homes(plan) if plan.new else {}
        self._take_along(plan.deleted)
        plan.reordered = [each for each in self._stick.disks if self._is_reordered(each, plan)]
        return plan

    def _follow(self, row: Row, index: int) -> bool:
        """Let a row take note of the source that it was found by. False if that is only a copy."""
        claims, offers = self._claims, self._offers
        old, expected, new = claims.old_places.get(row), claims.place_now(row), claims.places[index]
        has_its_own = old != new and bool(row.content) and self._has_its_own(row)
        if has_its_own and expected != new:
            return False
        is_renamed = source_name(row.source) != source_name(offers.label(index))
        if made := claims.alike.get(row):
            row.content, row.made_as, row.is_behind = made.content, made.made_as, False
            row.source_opening, row.packing = made.source_opening, made.packing
        elif has_its_own:
            return True
        elif content := claims.contents[index]:
            if is_renamed and row.content == content and not row.is_behind:
                self._only_renamed.add(row)
            row.is_behind |= row.content != content or (is_renamed and row.is_as_left)
            row.content = content
        is_listed_otherwise = row.playlist and row.source != offers.label(index)
        if old != new or made or is_renamed or is_listed_otherwise:
            row.has_moved |= bool(row.left_as and expected and expected[:-1] != new[:-1])
            row.source, row.playlist = offers.label(index), offers.playlist(index)
            row.packing = Packing(offers.folder_for_ledger(index), row.packing.options)
        return True

    def _has_its_own(self, row: Row) -> bool:
        """Whether the file that it was packed from is still there, outside all that was named."""
        is_named = self._claims.root_of(self._claims.old_places[row]) is not None
        return bool(row.left_as) and not is_named and places.is_still_there(row)

    def _doubt(self, row: Row, index: int) -> Remake | None:
        """Return how to make a song again, if its source or its options are not what they were."""
        has_changed = row.is_behind or row.content != self._claims.contents[index]
        if not (row.is_as_left and self._is_ours(row)):
            if has_changed:
                self._say_staying(row, "source.changed")
            elif self._misses_adjustments(row):
                report.note("song-not-adjusted", disk=self._disks[row].name, title=row.title)
            return None
        stored = row.packing.options or self._options
        request = self._wishes.for_old_song(stored, *self._stick.forms[self._disks[row].name])
        if request and (has_changed or self._wishes.alters(stored)):
            return Remake(index, request)
        return None

    def _misses_adjustments(self, row: Row) -> bool:
        is_edited = bool(row.number and row.left_as) and not row.is_as_left
        return is_edited and self._wishes.adjusts_otherwise(row.packing.options or "{}")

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
                        row.packing = row.packing._replace(options=ready.row.packing.options)
                        row.is_behind = False
                    elif self._keeps_its_title(row, ready):
                        row.is_behind = False
                    else:
                        plan.outdated[row] = doubtful[row]

    def _keeps_its_title(self, row: Row, ready: ReadySong) -> bool:
        """A new name that changes no title is no reason to replace an older arrangement."""
        is_asked_alike = not self._wishes.alters(row.packing.options or self._options)
        return row in self._only_renamed and is_asked_alike and ready.row.title == row.title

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

    def _say_strangers(self) -> None:
        """Tell of a folder that has only the name of one that is lost to view, whose songs stay."""
        claims = self._claims
        old = {r: claims.old_places[r] for r in claims.single_rows() if r.left_as and r.number}
        names = {step for place in old.values() for step in place[:-1]}
        for root, source in self._roots.items():
            if root[-1] in names and claims.is_new(root):
                namesakes = (row for row, place in old.items() if root[-1] in place[:-1])
                if songs := sum(not places.is_still_there(row) for row in namesakes):
                    report.note("another-folder", source=source, songs=songs)

    def _deleted(self) -> set[Row]:
        """A song whose own file is still there is missing only from a copy of its folder."""
        missing = {row: self._has_its_own(row) for row in self._without_source()}
        if kept := [places.real_path(row) for row, has_file in missing.items() if has_file]:
            report.note("songs-have-sources", songs=len(kept), source=kept[0])
        return {row for row, has_file in missing.items() if not has_file and self._goes(row)}

    def _goes(self, row: Row) -> bool:
        if row.is_as_left and self._is_ours(row):
            return True
        self._say_staying(row, "source.deleted")
        return False

    def _take_along(self, deleted: set[Row]) -> None:
        """Move deleted songs' sources with their folder, so that a later update still finds them.

        That is said, since a folder that seems to have moved may only be unplugged.
        """
        moves = self._claims.moves
        left = {row: old for row in deleted if (old := moves.left_by(self._claims.old_places[row]))}
        for old in sorted(set(left.values())):
            if places.is_known(old):
                report.note("folder-moved", was=moves.path_of(old))
            elif not self._offers.base:  # on the page, every folder is known only by its name
                report.note("folder-taken-by-name", name=os.path.basename(moves.path_of(old)))
        for row in left:
            path = moves.new_path(row)
            row.source, row.playlist = (row.source, path) if row.playlist else (path, "")
            row.packing = row.packing._replace(folder=self._offers.start_of(path))

    def _homes(self, plan: StickPlan) -> dict[str, list[DiskRecord]]:
        """Return the disks that each folder's songs are on. One that moved there does not count."""
        claims, sources = self._claims, self._offers.sources
        by_place = {place[:-1]: sources[index][0].home for index, place in enumerate(claims.places)}
        homes: dict[str, dict[DiskRecord, None]] = {}
        for disk in filter(self._takes_new_songs, self._stick.disks):
            for row in (row for row in disk.rows if row.source and not row.has_moved):
                if (place := self._folder_of(row, plan)) in by_place:
                    homes.setdefault(by_place[place], {})[disk] = None
        return {home: list(disks) for home, disks in homes.items()}

    def _takes_new_songs(self, disk: DiskRecord) -> bool:
        """A folder that has lost its last packed song no longer shows what kind of disk it is."""
        kind, wanted = self._stick.forms[disk.name][0], self._request.disk_kind
        was_one = os.path.isdir(self._stick.paths[disk.name]) and kind.is_plain
        return kind is wanted or (was_one and not disk.songs)

    def _folder_of(self, row: Row, plan: StickPlan) -> Place:
        if row in plan.sources and row.left_as and row not in self._copies:
            return self._claims.places[plan.sources[row]][:-1]
        is_packs = (row.left_as or row.is_lost) and row not in plan.sources
        place = self._claims.moves.applied_to(places.place_of_row(row)) if is_packs else None
        return place[:-1] if place else ()

    def _is_reordered(self, disk: DiskRecord, plan: StickPlan) -> bool:
        listed = [row for row in disk.songs if row.playlist and row in plan.sources]
        turns = [plan.sources[row] for row in sorted(listed, key=lambda row: row.turn)]
        return turns != sorted(turns)
