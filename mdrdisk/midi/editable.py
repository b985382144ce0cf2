"""A song's events in its file's own time, with the way back into that file.

A converter works on MIDI's terms and writes a new file. An edit must instead keep all that it does
not mean to change, so each format lends it the events just as they are stored. Whatever MIDI has no
message for stands among them as a `kept` event, which only that format understands.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import coding, smf
from mdrdisk.midi.events import Event, Midi, TempoMap, Track, as_track, is_meta, meta, tempo_event

CLOCK = b"\xf7\xf8"  # MIDI's timing clock, as a file holds it
KEPT = 0xF0  # as the kind of a meta event. No file has it, since a kind has seven bits
_ONE_SECOND = 1_000_000


class Editable(NamedTuple):
    song: Midi
    rewritten: Callable[[Midi], bytes]  # from the changed song to the whole file


def kept(stored: bytes) -> bytes:
    return meta(KEPT, stored)


def of_midi(data: bytes) -> Editable:
    """Lend the events of an undamaged MIDI file.

    Its header, its other chunks and each track that does not change keep their bytes.
    """
    inner = smf.unwrap(data)
    layout = smf.chunks(inner)
    if layout.format == 2 and len(layout.tracks) > 1:
        raise FormatError("type-2-not-edited")
    stored = [
        Track.of(*coding.decode(inner[start:end], 0, keeps_strays=True))
        for start, end in layout.tracks
    ]
    rate = smf.smpte_rate(layout.division)

    def rewritten(song: Midi) -> bytes:
        file, tracks = bytearray(inner), _in_frames(song) if rate else song.tracks
        changes = zip(layout.tracks, stored, map(as_track, tracks), strict=True)
        for (start, end), old, new in reversed(list(changes)):
            if not new.is_like(old):
                body = _encoded(new, running_status=end - start < len(_encoded(old)))
                file[start - 4 : end] = len(body).to_bytes(4, "big") + body
        return _wrapped(bytes(file), data, len(inner))

    return Editable(_in_seconds(stored, rate) if rate else Midi(layout.division, stored), rewritten)


def _encoded(track: Track, *, running_status: bool = False) -> bytearray:
    coding.encode(track, body := bytearray(), running_status, keeps_releases=True)
    return body


def _in_seconds(tracks: Sequence[Track], rate: float) -> Midi:
    """A file that is timed in frames heeds no tempo event. Here each second becomes a beat."""
    song = Midi(round(rate), tracks).with_each_track(
        lambda track: ((tick, kept(m) if is_meta(m, smf.TEMPO) else m) for tick, m in track)
    )
    return song.starting_with(tempo_event(_ONE_SECOND))


def _in_frames(song: Midi) -> list[list[Event]]:
    stretch = TempoMap(song).tempos[0] / _ONE_SECOND
    return [
        [
            (round(tick * stretch), message[2:] if is_meta(message, KEPT) else message)
            for tick, message in track
            if not is_meta(message, smf.TEMPO)
        ]
        for track in song.tracks
    ]


def _wrapped(inner: bytes, old: bytes, old_size: int) -> bytes:
    """Put a MIDI file back into the RIFF file that it came in, if it came in one."""
    start = smf.smf_start(old)
    if not old.startswith(b"RIFF"):
        report.extend(["left-out-wrapper"] if start else [])
        return inner
    others = old[start + old_size + old_size % 2 :]
    body = old[8 : start - 4] + len(inner).to_bytes(4, "little") + inner
    body += bytes(len(inner) % 2) + others
    return b"RIFF" + len(body).to_bytes(4, "little") + body
