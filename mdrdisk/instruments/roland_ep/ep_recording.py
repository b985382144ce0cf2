"""A recording made on an ep piano, in General MIDI."""

from mdrdisk.basics.errors import FormatError
from mdrdisk.instruments.roland_ep import ep
from mdrdisk.midi import gm, smf
from mdrdisk.midi.events import Event, Midi, is_note_off, is_note_on

_NAMES = ("Grand Piano", "Bright Piano", "Electric Piano 1", "Vibraphone", "Harpsichord",
          "Church Organ", "Strings 1", "Choir Aahs")  # fmt: skip
_PROGRAMS = {voice: gm.NAMES.index(name) for voice, name in zip(ep.VOICES, _NAMES, strict=True)}
_DEPTHS = {gm.REVERB: 64, gm.CHORUS: 64}  # the piano has switches where GM has amounts


def to_gm(song: Midi) -> Midi:
    """A layered tone sounds on two channels."""
    events = song.merged().tracks[0]
    used = sorted({message[0] & 15 for _, message in events if message[0] < 0xF0})
    free = [n for n in range(16) if n not in used and n != gm.DRUM_CHANNEL]
    changes = [m for _, m in events if m[0] >> 4 == 0xC and m[1] < len(ep.TONES)]
    layered = {message[0] & 15 for message in changes if len(ep.LAYERS[message[1]]) > 1}
    moved = [channel for channel in used if channel == gm.DRUM_CHANNEL]
    if len(layered) + len(moved) > len(free):
        raise FormatError("not-a-piano-recording")
    channels = {n: [free.pop(0) if n == gm.DRUM_CHANNEL else n] for n in used}
    for channel in sorted(layered):
        channels[channel].append(free.pop(0))
    layers = dict.fromkeys(used, 1)
    struck: dict[tuple[int, int], int] = {}
    out: list[Event] = [(0, smf.GM_ON)]
    out += ((0, gm.program(targets[0], _PROGRAMS[ep.VOICES[0]])) for targets in channels.values())
    for tick, message in events:
        kind, channel = message[0] >> 4, message[0] & 15
        if kind == 0xF:
            if message[0] == 0xFF:
                out.append((tick, message))
            continue
        targets = channels[channel]
        if kind == 0xC:
            if message[1] < len(ep.TONES):
                voices = ep.LAYERS[message[1]]
                layers[channel] = len(voices)
                pairs = zip(targets, voices, strict=False)
                out += ((tick, gm.program(target, _PROGRAMS[voice])) for target, voice in pairs)
            continue
        if is_note_on(message):
            targets = targets[: layers[channel]]
            struck[channel, message[1]] = max(len(targets), struck.get((channel, message[1]), 0))
        elif is_note_off(message):  # released where it began, whatever the tone is now
            targets = targets[: struck.pop((channel, message[1]), len(targets))]
        elif kind == 0xB and message[1] in _DEPTHS:
            depth = _DEPTHS[message[1]] if message[2] >= 64 else 0
            message = gm.control(channel, message[1], depth)
        out += ((tick, gm.on_channel(message, target)) for target in targets)
    return Midi(song.division, [out])
