"""Finding the ledger's disks and songs again among those that a stick holds now.

A disk is known by its songs, and a song by its contents, so both are followed through new names
and numbers. A song that its owner removed stays away. One that an accident took is packed again.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence

from mdrdisk.sticks.ledger import DiskRecord, Row
from mdrdisk.sticks.sightings import SeenDisk, Sighting


def reconcile(
    records: Sequence[DiskRecord], seen: Sequence[SeenDisk], *, is_old: bool
) -> list[DiskRecord]:
    """Return a record for each disk that was seen, and then those of the disks that are gone."""
    partners = _by_songs(records, seen)
    partners |= _renamed_and_edited(records, seen, partners)
    paired = set(partners.values())
    unpaired = [record for record in records if record not in paired]
    by_name = {record.name: record for record in sorted(unpaired, key=lambda r: not r.is_gone)}
    present = []
    for disk in seen:
        record = partners.get(disk.name) or by_name.get(disk.name)
        found = _songs_again(record, disk, is_old) if record else {}
        is_that_disk = record and (found or _may_have_none_left(record, disk))
        present.append(record if record and is_that_disk else DiskRecord(disk.name))
        _bring_up_to_date(present[-1], disk, found)
    kept = set(present)
    gone = [record for record in records if record not in kept]
    for record in gone:
        record.is_gone = True
    return [*present, *gone]


def follow(record: DiskRecord, disk: SeenDisk) -> None:
    """Bring a record up to date with a disk that is known to be its own."""
    _bring_up_to_date(record, disk, _songs_again(record, disk, is_old=False))


def _may_have_none_left(record: DiskRecord, disk: SeenDisk) -> bool:
    """Whether a disk of the record's name is still that disk, though no song shows it."""
    has_its_ruins = any(row.title in disk.damaged for row in record.songs)
    return not record.is_gone and (has_its_ruins or not record.songs)


def _by_songs(records: Sequence[DiskRecord], seen: Sequence[SeenDisk]) -> dict[str, DiskRecord]:
    """Pair disks with the records that share the most songs, by the disks' names.

    A disk of another name needs more than half of a record's songs, since they may be copies.
    """
    holders: dict[str, list[DiskRecord]] = {}
    sizes = {record: len({row.digest for row in record.songs}) for record in records}
    for record in records:
        for digest in {row.digest for row in record.songs}:
            holders.setdefault(digest, []).append(record)
    ranked = []
    for disk in seen:
        digests = {each for song in disk.songs for each in (song.row.digest, *song.was)}
        shared = Counter(record for digest in digests for record in holders.get(digest, ()))
        for record, count in shared.items():
            has_its_name = record.name == disk.name
            if has_its_name or 2 * count > sizes[record]:
                likeness = count / (sizes[record] + len(disk.songs) - count)
                ranked.append(((likeness, has_its_name, not record.is_gone), disk.name, record))
    partners: dict[str, DiskRecord] = {}
    taken = set()
    for _, name, record in sorted(ranked, key=lambda each: each[0], reverse=True):
        if name not in partners and record not in taken:
            partners[name] = record
            taken.add(record)
    return partners


def _renamed_and_edited(
    records: Sequence[DiskRecord], seen: Sequence[SeenDisk], partners: dict[str, DiskRecord]
) -> dict[str, DiskRecord]:
    """Pair a name that has just gone with a new one, if half their songs start alike."""
    names, taken = {disk.name for disk in seen}, set(partners.values())
    left = [r for r in records if not (r.is_gone or r.name in names or r in taken)]
    used, found = {*partners, *(record.name for record in records)}, {}
    for disk in (disk for disk in seen if left and disk.name not in used):
        openings = Counter(song.row.opening for song in disk.songs if song.row.opening)
        for record in left:
            shared = (openings & Counter(row.opening for row in record.songs)).total()
            if shared and 2 * shared >= len(record.songs):
                found[disk.name] = record
                left.remove(record)
                break
    return found


class _Matcher:
    def __init__(self, rows: list[Row], songs: list[Sighting]) -> None:
        self.rows, self.songs = rows, songs  # those that are still single
        self.found: dict[Row, Sighting] = {}

    def pair(
        self,
        row_key: Callable[[Row], Hashable],
        song_keys: Callable[[Sighting], Iterable[Hashable]],
    ) -> dict[Row, Sighting]:
        """Pair, in their order, the rows and the songs that have a key in common. None is none."""
        waiting: dict[Hashable, list[Row]] = {}
        for row in self.rows if self.songs else ():
            waiting.setdefault(row_key(row), []).append(row)
        waiting.pop(None, None)
        pairs, single = {}, []
        for song in self.songs:
            if rows := next(filter(None, map(waiting.get, song_keys(song))), None):
                pairs[rows.pop(0)] = song
            else:
                single.append(song)
        self.rows, self.songs = [row for row in self.rows if row not in pairs], single
        self.found |= pairs
        return pairs


def _songs_again(record: DiskRecord, disk: SeenDisk, is_old: bool) -> dict[Row, Sighting]:
    """Find each row's song: as it was, else as `pack` left it, else as its owner has edited it."""
    match = _Matcher(record.rows, disk.songs)
    match.pair(lambda r: (r.number, r.digest), lambda s: [(s.row.number, s.row.digest)])
    match.pair(lambda row: row.digest, lambda song: [song.row.digest])
    match.pair(lambda row: row.left_as, lambda song: [song.row.digest])
    same = match.pair(lambda row: row.digest, lambda song: song.was)
    match.rows = [row for row in match.rows if row.number]
    match.songs = [song for song in match.songs if not song.is_damaged]
    match.pair(lambda row: row.digest, lambda song: song.if_retitled)
    titles = Counter(row.title for row in match.rows), Counter(s.row.title for s in match.songs)
    match.pair(lambda r: (r.number, r.opening or None), lambda s: [(s.row.number, s.row.opening)])
    match.pair(lambda row: row.opening or None, lambda song: [song.row.opening])
    namesakes = match.pair(lambda row: row.title or None, lambda song: [song.row.title])
    if is_old and disk.holds_places:  # its digests were taken before the places were written
        same |= {r: s for r, s in namesakes.items() if titles[0][r.title] == titles[1][r.title]}
    for row, song in same.items():
        row.left_as = song.row.digest if row.left_as == row.digest else row.left_as
    return match.found


def _bring_up_to_date(record: DiskRecord, disk: SeenDisk, found: dict[Row, Sighting]) -> None:
    missing = [row for row in record.rows if row not in found and row.source]
    for row in (row for row in missing if row.number):
        row.number, row.is_lost = 0, row.title in disk.damaged
    rows = {song.row: song.row for song in disk.songs}
    for row, (now, *_) in found.items():
        first_title = row.left_title or row.title
        row.left_title = first_title if row.left_as and first_title != now.title else ""
        row.number, row.title, row.opening, row.is_lost = now.number, now.title, now.opening, False
        row.digest = row.left_as if row.left_as == now.digest else now.digest
        rows[now] = row
    record.name, record.album, record.is_gone = disk.name, disk.album, False
    record.rows = [*rows.values(), *missing]
