"""The files that were recovered from a disk, as songs that can go on a new one."""

import re
from collections import Counter
from collections.abc import Sequence

from mdrdisk.basics import text
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.disks.finds import Find
from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments import INSTRUMENTS
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.midi import smf


def _format(find: Find) -> Format | None:
    """None also for a style, a multi pad or a voice, though each is a MIDI file inside."""
    if smf.accessory(find.data):
        return None
    return detection.sniff(find.data, text.split_name(find.name)[1])


def _stem(find: Find) -> str:
    return text.split_name((find.folder + find.name).upper())[0]


def erased(finds: Sequence[Find]) -> list[Find]:
    """Those from free space. Moving a song leaves a copy there, which does not count."""
    seen, found = {find.data for find in finds if find.origin == "live"}, []
    for find in finds:
        if find.data not in seen:
            seen.add(find.data)
            found.append(find)
    return found


def also_in(finds: Sequence[Find], earlier: Sequence[Find]) -> list[Find]:
    """Return the finds that an earlier version of their disk had too, though perhaps more whole."""
    whole = {find.data for find in earlier}
    present = {find.data for find in finds}
    starts = Counter(find.data[:SECTOR] for find in earlier if find.data not in present)
    found = []
    for find in finds:
        if find.data in whole:
            found.append(find)
        elif starts[find.data[:SECTOR]] > 0:  # many settings start alike, so each answers once
            starts[find.data[:SECTOR]] -= 1
            found.append(find)
    return found


def songs(finds: Sequence[Find]) -> list[list[SongFile]]:
    """Settings go with the performance of the same name. Catalogued songs keep their order.

    Those that have lost their names come last, as they lay.
    """

    def order(pair: tuple[Find, Format | None]) -> tuple[int, int]:
        return pair[0].place or len(finds), pair[0].extent.start

    groups: dict[object, list[SongFile]] = {}
    namesakes: Counter[tuple[str, str]] = Counter()
    formats = [(find, _format(find)) for find in finds]
    for find, format in sorted(formats, key=order):
        if format is None or not format.is_song:
            continue
        path = (find.folder + find.name).upper()
        namesakes[find.origin, path] += 1
        has_partner = format.takes_settings or format.role is Role.SETTINGS
        stem = _stem(find) if has_partner else path
        group = groups.setdefault((find.origin, stem, namesakes[find.origin, path]), [])
        listed = None if find.gaps else find.listed  # a mended song no longer fits its record
        kind, record = (listed.kind, listed.record) if listed else ("", b"")
        file = SongFile(find.name, find.name, find.data, title=find.title, kind=kind, record=record)
        group.insert(0 if format.role is Role.PERFORMANCE else len(group), file)
    for find in (find for find, format in formats if format is None):
        group = groups.get((find.origin, _stem(find), 1), [])
        main = detection.named(group[0].extension) if group else None
        if main and main.companions and re.match(main.companions, find.name):
            group.append(SongFile(find.name, find.name, find.data))
    return list(groups.values())


def left_out(finds: Sequence[Find], taken: Sequence[list[SongFile]]) -> list[Find]:
    """The listed files that are neither catalogues nor among these songs."""
    contents, catalogues = {f.data for song in taken for f in song}, disk_kinds.catalogue_names()
    others = (find for find in finds if find.origin == "live" and find.data not in contents)
    return [find for find in others if find.name.upper() not in catalogues]


def home(finds: Sequence[Find]) -> type[InstrumentDisk] | None:
    """The kind of disk that they came from, as far as the songs and any catalogue show."""
    formats = list(map(_format, finds))
    with_disks = (each for each in INSTRUMENTS if set(each.formats) & set(formats))
    catalogued = (kind for each in with_disks for kind in each.disks if kind.holds_midi)
    return disk_kinds.home_of(formats) or next(catalogued, None)
