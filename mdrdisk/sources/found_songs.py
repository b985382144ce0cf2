"""The files that were recovered from a disk, as songs that can go on a new one."""

from collections import Counter
from collections.abc import Sequence

from mdrdisk.basics import text
from mdrdisk.disks import disk_kinds
from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.disks.recover import Find
from mdrdisk.formats import detection
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.formats.song_file import SongFile


def _format(find: Find) -> Format | None:
    return detection.sniff(find.data, text.split_name(find.name)[1])


def erased(finds: Sequence[Find]) -> list[Find]:
    """Those from free space. Moving a song leaves a copy there, which does not count."""
    seen, found = {find.data for find in finds if find.origin == "live"}, []
    for find in finds:
        if find.data not in seen:
            seen.add(find.data)
            found.append(find)
    return found


def songs(finds: Sequence[Find]) -> list[list[SongFile]]:
    """Settings go with the performance of the same name. Catalogued songs keep their order."""
    groups: dict[object, list[SongFile]] = {}
    namesakes: Counter[tuple[str, str]] = Counter()
    formats = [(find, _format(find)) for find in finds]
    for find, format in sorted(formats, key=lambda pair: pair[0].place or len(finds)):
        if format is None or not format.is_song:
            continue
        path = (find.folder + find.name).upper()
        namesakes[find.origin, path] += 1
        has_partner = format.takes_settings or format.role is Role.SETTINGS
        stem = text.split_name(path)[0] if has_partner else path
        group = groups.setdefault((find.origin, stem, namesakes[find.origin, path]), [])
        kind, record = (find.listed.kind, find.listed.record) if find.listed else ("", b"")
        file = SongFile(find.name, find.name, find.data, title=find.title, kind=kind, record=record)
        group.insert(0 if format.role is Role.PERFORMANCE else len(group), file)
    return list(groups.values())


def home(finds: Sequence[Find]) -> type[InstrumentDisk] | None:
    """The kind of disk that they came from, as far as the songs and any catalogue show."""
    formats = list(map(_format, finds))
    with_disks = (each for each in disk_kinds.INSTRUMENTS if each.disks)
    catalogued = (each.disks[0] for each in with_disks if set(each.formats) & set(formats))
    return disk_kinds.home_of(formats) or next(catalogued, None)
