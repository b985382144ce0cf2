"""Knowing the songs that the first release packed.

It took any name in a MIDI file for the title, and its conversions differ a little from today's. So
a song that it packed has another digest now, and is known by its old title and its music.
"""

import hashlib
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import MdrError
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.midi import smf
from mdrdisk.midi.events import is_note_on
from mdrdisk.midi.summary import Summary

_TITLE_LENGTHS = (30, 64)


def titles(song_file: SongFile, file_name: str) -> set[str]:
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
