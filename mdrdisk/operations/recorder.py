"""Songs as WAV files for `convert`. They wait in one temporary file until they are saved."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mdrdisk.computer import files, saving
from mdrdisk.contracts.request import Request
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi.sound import renderer, wav
from mdrdisk.midi.sound.timeline import Timeline
from mdrdisk.pipeline import preparing


@contextmanager
def recorder(
    soundfont: str | None, request: Request
) -> Iterator[Callable[[SongFile], saving.Content]]:
    font = renderer.soundfont(soundfont)

    def record(song: SongFile) -> saving.Content:
        timeline, start = Timeline(preparing.for_sound(song, request)), spool.seek(0, os.SEEK_END)
        size = wav.append(spool, timeline, font, lambda *_: None)
        return files.Window(spool, start, size).pieces

    with wav.spool() as spool:
        yield record
