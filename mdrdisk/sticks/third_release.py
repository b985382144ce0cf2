"""Knowing the songs that releases up to the third packed in another form than today's.

They stored any named file of a song's stem with the song. They took the digits of any name such as
16TONS.MID for a number. And they took a disk with one such name for a MIDI disk, whose songs are
called by their names without digits or extension.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.disks import health
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import titles
from mdrdisk.sources import addresses
from mdrdisk.sources.addresses import Address, Addresses

_NUMBERED = re.compile(r"(?ai)[0-9]{2}([A-Z_][A-Z0-9_]{0,5})\.MID")


def other_readings(
    source: Addresses, files: list[SongFile], passed_over: Addresses
) -> Iterator[list[SongFile]]:
    """A song's files as those releases read them, where that differs."""
    if passed_over:
        with suppress(MdrError):
            yield [*files, *map(addresses.load, passed_over)]
    main = files[0]
    if not main.is_numbered and any(map(_NUMBERED.fullmatch, (main.name, main.title))):
        yield [replace(main, is_numbered=True), *files[1:]]
    if _was_on_a_midi_disk(source[0]) and not health.condition(main.name, main.data).title:
        title = _title_in(main.name)
        if title != main.title:
            yield [replace(main, title=title)]


def _was_on_a_midi_disk(file: Address) -> bool:
    if not file.on_disk:
        return False
    disk = addresses.disk_at(file.path, file.member)
    names = (entry.name for entry in disk.store.root.live)
    return disk.instrument.can_change_kind and any(map(_NUMBERED.fullmatch, names))


def _title_in(name: str) -> str:
    if found := _NUMBERED.fullmatch(name):
        return found[1].removeprefix("_")
    stem = titles.from_name(text.split_name(name)[0])
    return re.sub(r"^(0[0-9]{1,2} |[0-9]{1,3} ?[._-])[ ._-]*(?=\w)", "", stem)
