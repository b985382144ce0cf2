"""Standard MIDI files as bytes: their wrappers, header and chunks, and how to tell one."""

import re
import struct
from typing import NamedTuple

from mdrdisk.basics import foreign_files, memory, sector_filler
from mdrdisk.basics.errors import FormatError

HEAD = 4096  # bytes that are enough to tell what a file is
DEFAULT_TEMPO = 500_000
TEXT, TRACK_NAME, MARKER, END_OF_TRACK, TEMPO, METER, KEY = 1, 3, 6, 0x2F, 0x51, 0x58, 0x59
LYRIC, CHANNEL_PREFIX, PORT, FOR_ONE_MAKER = 5, 0x20, 0x21, 0x7F
FIRST_PORT = b"\0"
GM_ON = b"\xf0\x7e\x7f\x09\x01\xf7"
XG_ON = b"\xf0\x43\x10\x4c\x00\x00\x7e\x00\xf7"
STRAY_DATA = {0xF1: 1, 0xF2: 2, 0xF3: 1}  # system messages do not belong in a file, yet occur


class Chunks(NamedTuple):
    format: int
    division: int
    tracks: list[tuple[int, int]]  # the span that each claims, which may pass the file's end
    promised: int
    readable: int  # the file's size, or where filler begins


def is_xg_on(message: bytes) -> bool:
    return message[:2] == XG_ON[:2] and message[3:8] == XG_ON[3:8] and message[2] >> 4 == 1


def is_gm_on(message: bytes) -> bool:
    return message[:2] == GM_ON[:2] and message[3:5] == GM_ON[3:5]


def other_chunks(data: bytes) -> list[bytes]:
    """All that lies between and after the tracks, such as an XF file's lyrics, chunk by chunk."""
    found, at = [], 8 + max(int.from_bytes(data[4:8], "big"), 6)
    layout = chunks(data)
    for start, end in (*layout.tracks, (layout.readable + 8, 0)):
        while at + 8 <= start - 8 and re.fullmatch(rb"[ -~]{4}", data[at : at + 4]):
            following = min(at + 8 + int.from_bytes(data[at + 4 : at + 8], "big"), start - 8)
            found.append(data[at:following])
            at = following
        at = end
    return found


def unwrap(data: bytes) -> bytes:
    """The MIDI file inside a RIFF or MacBinary wrapper. A bare one is returned as it is."""
    start = smf_start(data)
    if start < 0:
        raise FormatError("not-midi", what=foreign_files.name(data))
    if start == 0:
        return data
    if data.startswith(b"RIFF"):
        size = int.from_bytes(data[start - 4 : start], "little")
    else:
        size = int.from_bytes(data[83:87], "big")
    inner = data[start:]
    spans = chunks(inner).tracks
    return inner[:size] if spans[-1][1] - 1 <= size else inner  # a wrong size cuts nothing


def _is_whole_track(data: bytes, at: int, readable: int) -> bool:
    """A header may count too few tracks. One that follows the last counted is part of the song."""
    end = at + 8 + int.from_bytes(data[at + 4 : at + 8], "big")
    return data.startswith(b"MTrk", at) and at + 8 < end <= readable


@memory.remembered
def chunks(data: bytes) -> Chunks:
    if len(data) < 14 or not data.startswith(b"MThd"):
        raise FormatError("midi-header-cut-off")
    size, kind, promised, division = struct.unpack_from(">IHHH", data, 4)
    ticks = division & 0xFF if division > 0x7FFF else division  # to a frame, or to a beat
    if kind > 2 or not ticks:
        raise FormatError("midi-header-impossible", type=kind, division=division)
    readable = at if (at := sector_filler.first(data)) >= 0 else len(data)
    tracks: list[tuple[int, int]] = []
    at, last = 8 + max(size, 6), 14
    while len(tracks) < (promised or 0xFFFF) or _is_whole_track(data, at, readable):
        tag = data[at : at + 4]
        if len(tag) < 4 or not tag.isalnum():  # a wrong length: look for the next track
            at = data.find(b"MTrk", last)
        if at < 0 or at + 8 > readable:
            break
        last, end = at + 8, at + 8 + int.from_bytes(data[at + 4 : at + 8], "big")
        if data.startswith(b"MTrk", at):
            tracks.append((last, end))
        at = end
    if not tracks:
        raise FormatError("midi-has-no-track")
    # A length that is too great must not make one track swallow the next.
    for index in range(len(tracks) - 1):
        tracks[index] = (tracks[index][0], min(tracks[index][1], tracks[index + 1][0] - 8))
    return Chunks(kind, division, tracks, promised, readable)


def smpte_rate(division: int) -> float:
    """Ticks per second of a file timed in frames; 0 for one timed in beats."""
    if division < 0x8000:
        return 0
    frames = 256 - (division >> 8)
    return (30_000 / 1001 if frames == 29 else frames) * (division & 0xFF)


def read_number(data: bytes, at: int) -> tuple[int, int]:
    """A variable-length number and the offset after it. IndexError if there is none."""
    value = 0
    for index in range(at, at + 4):
        value = value << 7 | data[index] & 0x7F
        if data[index] < 0x80:
            return value, index + 1
    raise IndexError(at)


def smf_start(data: bytes) -> int:
    """Where `MThd` is, after any RIFF or MacBinary wrapper; -1 if this is no MIDI file."""
    if data.startswith(b"MThd"):
        return 0
    if data.startswith(b"RIFF") and data.startswith(b"RMID", 8):
        return data.find(b"MThd")
    return 128 if data.startswith(b"\0") and data.startswith(b"MThd", 128) else -1


def is_smf(data: bytes, extension: str) -> bool:
    return smf_start(data) >= 0


def is_song(data: bytes) -> bool:
    return smf_start(data) >= 0 and not accessory(data)


def accessory(data: bytes) -> str:
    """The code for what a MIDI file is, if a Yamaha keyboard keeps it for another purpose."""
    if (start := smf_start(data)) < 0:
        return ""
    head = data[start:HEAD]
    if re.search(rb"\xff\x06\x04SFF[12]", head):
        return "kind.style"
    if re.search(rb"(?s)\xff\x01\x06CM[0-9]{4}.{0,64}?\xff\x01\x06RP[0-9]{4}", head):
        return "kind.multi-pad"
    return "kind.voice" if _is_voice(head) else ""


def _is_voice(head: bytes) -> bool:
    """One short track, which chooses one channel's sound and has no notes."""
    events = head[22:]
    if head[10:12] != b"\0\1" or int.from_bytes(head[18:22], "big") > len(events):
        return False
    events = re.sub(rb"(?s)\xff\x51\x03...", b"", events)  # a tempo can look like anything
    if re.search(rb"[\x90-\x9f][\0-\x7f]{2}", events):
        return False
    return len(set(re.findall(rb"[\xc0-\xcf](?=[\0-\x7f])", events))) == 1
