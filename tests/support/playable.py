"""Whether a model can play every event of a stored song. It uses nothing of mdrdisk's.

MIDI files are read by mido, and EVT and E-SEQ files by the few lines here.
"""

import io
from bisect import bisect_left
from collections import defaultdict
from typing import NamedTuple

import mido

from tests.support import songs

ORGANS = ("HS", "HX", "EL-28", "EL-40", "EL-60", "EL-70", "EL-90")
XG_ORGANS = ("EL-400", "EL-500", "EL-700", "EL-900")
EARLY_PIANOS = ("Mark I", "MX100A", "MX100B", "MX80", "MX88", "Wagon", "Mark II")
USB_PIANOS = ("Mark IV", "ENSPIRE")
XG_PIANOS = ("Mark IIXG", "Mark III", "DSR1", *USB_PIANOS)
OTHER_PIANOS = ("PDS-128 Plus", "PDS-228CFX", "Chili")
KEYBOARDS = ("PSR-8000", "PSR-620", "PSR-730", "PSR-740", "PSR-2000", "PSR-9000", "MDF2", "MDF3")
CLAVINOVAS, STAGEAS, ROLANDS = ("CVP-201", "CVP-203"), ("ELS-01", "ELS-02"), ("ep-70", "ep-90")
TYPE_0_ONLY = ("PSR-620", "MDF2", "Mark II", "PDS-128 Plus", "PDS-228CFX", *STAGEAS)
REARRANGED = (*ORGANS, *EARLY_PIANOS, *OTHER_PIANOS)
MODELS = (*REARRANGED, *XG_ORGANS, *XG_PIANOS, *KEYBOARDS, *CLAVINOVAS, *STAGEAS, *ROLANDS)
# Each of these must give the very disks of the model that it is listed under.
SOLD_AS = {
    "Mark I": ["DKC-5R"],
    "Mark II": ["MX100II", "MPX100II"],
    "Mark IIXG": ["MX100IIXG", "MPX100IIXG", "DKC-500R", "DKC-100XG"],
    "Mark IV": ["E3", "DKC-800", "DKC-850"],
    "ENSPIRE": ["DKC-900"],
    "EL-900": ["EL-900m", "EL-900B"],
    "EL-60": ["EL-37", "EL-50", "EL-57", "EL-87", "ELX-1"],
    "ELS-01": ["ELS-01C", "ELS-01X", "ELS-02C", "ELS-02X"],
    "PSR-2000": ["PSR-550", "PSR-1000", "PSR-2100", "Tyros"],
}

PART_EVENT = b"\xff\x7f\x43\x7b\x0c"
EXPRESSION_PEDAL = b"\xbf\x0b"
ROLL = b"\xff\x01@ROLL_TYPE"
PERCUSSION_KEYS = {39, *range(42, 50), *range(51, 85)}
UNPITCHED_VOICES = {47, *range(115, 128)}
GAP = 0.050


class Note(NamedTuple):
    start: float
    end: float
    channel: int  # from 1
    key: int
    velocity: int


def events_of(data):
    """(seconds, bytes) for a song in any of the three formats."""
    if data.startswith(b"MThd"):
        return [(at, _bytes_of(message)) for at, message in songs.heard(data)]
    if _is_eseq(data):
        return _eseq(data)
    return [(ms / 1000, m) for ms, m in songs.read_evt(data)[0] if m[0] != 0xFE]


def _is_eseq(data):
    return data[0x17:0x1A] == b"\x80\0\x40"


def _bytes_of(message):
    if message.type == "sequencer_specific":
        return b"\xff\x7f" + bytes(message.data)
    if message.type == "text" and message.text.startswith("@ROLL_TYPE"):
        return ROLL
    return b"\xff" if message.is_meta else bytes(message.bytes())


def _eseq(data):
    at, now, tempo, events = 0x79, 0.0, 1000, []
    while (status := data[at]) != 0xF2:
        size = {0xF3: 2, 0xFF: 2}.get(status, 3 - (status >> 5 == 6))
        size = data.index(0xF7, at) - at + 1 if status == 0xF0 else size
        number = data[at + 1] + 128 * data[at + 2] * (size == 3)
        if status in (0xF3, 0xF4):
            now += number / 384 * 60 / (data[0x33] + 29) * 1000 / tempo
        elif status == 0xFB:
            tempo = number
        elif status <= 0xF0:
            events.append((now, data[at : at + size]))
        at += size
    return [*events, (now, b"\xff")]


def notes_of(events):
    """One that is never released has no end."""
    notes, down = [], defaultdict(list)
    for at, m in events:
        place = (m[0] & 15) + 1, m[1:2]
        if m[0] >> 4 == 9 and m[2]:
            down[place].append(len(notes))
            notes.append(Note(at, float("inf"), place[0], m[1], m[2]))
        elif m[0] >> 4 in (8, 9) and down[place]:
            first = down[place].pop(0)
            notes[first] = notes[first]._replace(end=at)
    return notes


def faults(model, data):
    return sorted(set(_faults(model, data)))


def _faults(model, data):
    events = events_of(data)
    notes, sent = notes_of(events), [m for _, m in events if m[0] <= 0xF0]
    channels = {(m[0] & 15) + 1 for m in sent if m[0] < 0xF0}
    if data.startswith(b"MThd"):
        file = mido.MidiFile(file=io.BytesIO(data))
        if file.type == 2 or (model in TYPE_0_ONLY and (file.type or len(file.tracks) > 1)):
            yield "the file's type"
        if model in CLAVINOVAS and len(file.tracks) > 17:
            yield "too many tracks"
    if model in ORGANS:
        yield from _organ(notes, sent)
    elif model in XG_ORGANS and not channels <= set(range(5, 15)):
        if not (data.startswith(b"MThd") and len({note.channel for note in notes}) > 10):
            yield "a channel without XG"
    elif model in ROLANDS and len(channels) > 1:
        yield "several channels"
    elif model in (*EARLY_PIANOS, *XG_PIANOS, *OTHER_PIANOS):
        yield from _piano(model, data, events, notes, sent)


def _clashes(notes, where, gap):
    latest = {}
    for note in notes:
        if note.start - latest.get(where(note), -1) < gap - 1e-6 or note.end == float("inf"):
            return True
        latest[where(note)] = note.end
    return False


def _organ(notes, sent):
    sent = [m for m in sent if not m.startswith(EXPRESSION_PEDAL)]
    if not {(m[0] & 15) + 1 for m in sent if m[0] < 0xF0} <= {1, 2, 3, 15}:
        yield "a silent channel"
    if any(m[0] >= 0xA0 for m in sent):
        yield "something that could change the registration"
    if any(n.key not in (PERCUSSION_KEYS if n.channel == 15 else range(36, 97)) for n in notes):
        yield "a key that the organ lacks"
    if _clashes(notes, lambda note: (note.channel, note.key), 0):
        yield "a key struck while it is down"
    if _clashes([note for note in notes if note.channel == 3], lambda note: 3, 0):
        yield "two pedals at once"


def _piano(model, data, events, notes, sent):
    keys = {1} if model in OTHER_PIANOS else {1, 2}
    if model in XG_PIANOS and data.startswith(b"MThd"):
        named = [m[-2:] for at, m in events if m.startswith(PART_EVENT) and not at]
        if len(named) != 1 or not set(named[0]) <= {0, 1, 2}:
            yield "the part event"
        elif len({n.channel for n in notes}) < 15:
            if any(n.channel in keys - set(named[0]) for n in notes):
                yield "another part on a channel of the keys"
        else:
            keys = set(named[0])
    on_keys = [note for note in notes if note.channel in keys]
    if model not in XG_PIANOS and len(on_keys) < len(notes):
        yield "a silent channel"
    if any(m[0] >> 4 == 0xC and (m[0] & 15) + 1 in keys and m[1] > 7 for m in sent):
        yield "another voice on the keys"
    if any(not 21 <= note.key <= 108 for note in on_keys):
        yield "a key that the piano lacks"
    if any(not 20 <= note.velocity <= 100 for note in on_keys):
        yield "a velocity"
    # E-SEQ's ticks are coarser than most MIDI files'.
    if _clashes(on_keys, lambda note: note.key, GAP if data.startswith(b"MThd") else GAP - 0.004):
        yield "no gap before a repeated note"
    pedals = [
        m for m in sent if m[0] >> 4 == 0xB and m[1] in (64, 66, 67) and (m[0] & 15) + 1 in keys
    ]
    if model in EARLY_PIANOS and any(m[2] not in (0, 127) for m in pedals):
        yield "a half pedal"
    if any({m[:2]: m[2] for m in pedals}.values()):
        yield "a pedal that stays down"


def drum_channels(events):
    """From 0: channel 10, and those that GS or XG make drums."""
    drums = {9}
    for _, m in events:
        if m[0] >> 4 == 0xB and m[1] == 0 and m[2] in (120, 126, 127):
            drums.add(m[0] & 15)
        elif m[3:6] == b"\x42\x12\x40" and m[6] >> 4 == 1 and m[7] == 0x15 and m[8]:
            drums.add((9, *range(9), *range(10, 16))[m[6] & 15])
        elif m[3:5] == b"\x4c\x08" and m[6] == 7 and m[7]:
            drums.add(m[5])
    return drums


def left_sounding(data):
    """The channels, from 1, on which a note or a pedal that holds notes is down at the end."""
    events, down = events_of(data), defaultdict(list)
    for _, m in events:
        keys, pedals = down["keys", m[0] & 15], down["pedals", m[0] & 15]
        if m[0] >> 4 == 9 and m[2]:
            keys.append(m[1])
        elif m[0] >> 4 in (8, 9) and m[1] in keys:
            keys.remove(m[1])
        elif m[0] >> 4 == 0xB and m[1] in (64, 66):
            pedals[:] = {*pedals, m[1]} if m[2] else set(pedals) - {m[1]}
        elif m[0] >> 4 == 0xB and m[1] in (120, 121, *range(123, 128)):
            (pedals if m[1] == 121 else keys).clear()
    drums = drum_channels(events)
    return {channel + 1 for (_, channel), held in down.items() if held and channel not in drums}


def pitched(events):
    """Without drums, timpani, GM's sound effects, one tapped key, and a piano roll's controls."""
    programs, unpitched, kept = {}, drum_channels(events), []
    unpitched |= {0, 3} if (0, ROLL) in events else set()
    for at, m in events:
        if m[0] >> 4 == 0xC:
            programs[m[0] & 15] = m[1]
        elif m[0] >> 4 == 9 and m[2] and programs.get(m[0] & 15, 0) not in UNPITCHED_VOICES:
            kept.append((at, m))
    notes, keys = notes_of(kept), defaultdict(list)
    for note in notes:
        keys[note.channel - 1].append(note.key)
    tapped = {channel for channel, own in keys.items() if len(own) >= 16 and len(set(own)) == 1}
    unpitched |= tapped if len(tapped) < len(keys) else set()
    return [note for note in notes if note.channel - 1 not in unpitched]


def share_kept(source, stored):
    """Of the source's pitched onsets, those that sound in some octave within 35 ms.

    An E-SEQ song may have gained a wait at its start.
    """
    notes = [note for note in notes_of(events_of(stored)) if note.channel != 15]
    times = defaultdict(list)
    for note in notes:
        times[note.key % 12].append(note.start)

    def sounds(note, wait):
        near = times[note.key % 12]
        at = bisect_left(near, note.start + wait - 0.0351)
        return at < len(near) and near[at] <= note.start + wait + 0.0351

    wanted, waits = pitched(events_of(source)), {0}
    if notes and _is_eseq(stored):
        waits |= {notes[0].start - note.start for note in wanted if note.start < notes[0].start}
    if not wanted:
        return 1
    return max(sum(sounds(note, wait) for note in wanted) for wait in waits) / len(wanted)
