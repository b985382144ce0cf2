"""Knowing the songs that earlier releases packed in another form than today's.

The first release took any name in a MIDI file for the title, and its conversions differ a little
from today's. So a song that it packed is known by its old title and its music.

Releases up to the third stored any named file of a song's stem with the song. They took the digits
of any name such as 16TONS.MID for a number. And they took a disk with one such name for a MIDI
disk, whose songs are called by their names without digits or extension.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import MdrError
from mdrdisk.disks import health
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.midi import smf, titles
from mdrdisk.midi.events import is_note_on
from mdrdisk.midi.summary import Summary
from mdrdisk.sources import addresses
from mdrdisk.sources.addresses import Address, Addresses

_TITLE_LENGTHS = (30, 64)


def first_titles(song_file: SongFile, file_name: str) -> set[str]:
    """What it may have called this file. `file_name` is as it read a name in a zip archive."""
    inner = ""
    if smf.is_smf(song_file.data, ""):
        raw = Summary(smf.unwrap(song_file.data), timed=False, channels=False).first_name or b""
        inner = " ".join(filter(None, text.decode(raw[:1024]).split("\0")))
    names = [inner] if text.to_ascii(inner) else [file_name, text.split_name(file_name)[0]]
    return {text.to_ascii(name)[:length].rstrip() for name in names for length in _TITLE_LENGTHS}


def music(files: Iterable[bytes]) -> str:
    """Equal for two conversions of one song: it goes by which keys are struck, and how hard."""
    struck: Counter[bytes] = Counter()
    for data in files:
        with suppress(MdrError), report.collecting():
            song_file = SongFile("", "", data)
            events = detection.identify(song_file).handler.to_midi(song_file).events()
            struck.update(message[1:] for _, message in events if is_note_on(message))
    return hashlib.sha256(repr(sorted(struck.items())).encode()).hexdigest()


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
