"""A whole song as a WAV file, rendered on every core and never held in memory."""

import os
import struct
import tempfile
from collections.abc import Callable
from contextlib import closing
from typing import BinaryIO, cast

from mdrdisk.basics import limits, workers
from mdrdisk.basics.errors import about
from mdrdisk.midi.sound import joins, renderer
from mdrdisk.midi.sound.excerpts import Excerpts
from mdrdisk.midi.sound.renderer import BLOCK_BYTES, FRAME_BYTES, RATE, SECOND
from mdrdisk.midi.sound.timeline import Timeline

_WINDOW = 40 * SECOND  # longer ones waste less on lead-ins, and take more memory
_PEAK = 0.89 * 32767  # one decibel under full scale
_FONTS_BYTES = 1024 * limits.MIB  # each worker loads the SoundFont for itself
_PIECE_BYTES = 1 << 18


def header(size: int) -> bytes:
    """For `size` bytes of samples."""
    form = struct.pack("<HHIIHH", 1, 2, RATE, RATE * FRAME_BYTES, FRAME_BYTES, 16)
    return struct.pack(
        "<4sI8sI16s4sI", b"RIFF", 36 + size, b"WAVEfmt ", len(form), form, b"data", size
    )


def spool() -> BinaryIO:
    """Where sound waits until its loudest moment is known. It goes when it is closed."""
    with about(tempfile.gettempdir()):
        return cast(BinaryIO, tempfile.TemporaryFile())  # on Windows it is a wrapper


def append(
    file: BinaryIO, timeline: Timeline, font: str, progress: Callable[[float, float], object]
) -> int:
    """Write the WAV at the end of a spool. Returns its size."""
    import numpy

    length, excerpts, joiner = timeline.length_with_ringing, Excerpts(timeline, 0), joins.Joiner()
    starts = range(0, length, _WINDOW)
    jobs = ((font, *excerpts.of(at, min(at + _WINDOW, length) + joins.OVERLAP)) for at in starts)
    most = min(len(starts), max(1, _FONTS_BYTES // os.path.getsize(font)))
    peak, head = 1, header(length * BLOCK_BYTES)
    with (
        about(tempfile.gettempdir()),
        closing(workers.on_every_core(renderer.render, jobs, most)) as windows,
    ):
        first = file.seek(0, os.SEEK_END) + file.write(head)
        for start, window in zip(starts, windows, strict=True):
            samples = numpy.frombuffer(joiner.next(window, is_last=start == starts[-1]), "<i2")
            peak = max(peak, int(samples.max()), -int(samples.min()))
            file.write(samples.data)
            progress(start // _WINDOW + 1, len(starts))
        _amplify(file, first, _PEAK / peak)
    return len(head) + length * BLOCK_BYTES


def _amplify(file: BinaryIO, start: int, gain: float) -> None:
    import numpy

    file.seek(start)
    while piece := file.read(_PIECE_BYTES):
        file.seek(-len(piece), os.SEEK_CUR)
        file.write((numpy.frombuffer(piece, "<i2") * numpy.float32(gain)).astype("<i2").data)
    file.flush()
