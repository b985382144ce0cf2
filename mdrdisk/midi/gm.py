"""General MIDI's instruments, and which channels of a song are drums."""

import re
from collections.abc import Iterable
from functools import cache

from mdrdisk.basics import name_lists
from mdrdisk.midi import smf
from mdrdisk.midi.events import Event, Midi

DRUM_CHANNEL = 9
BANK, DATA_HIGH, VOLUME, PAN, EXPRESSION, BANK_LOW, DATA_LOW = 0, 6, 7, 10, 11, 32, 38
HOLD, SOSTENUTO, SOFT, REVERB, CHORUS, RPN_LOW, RPN_HIGH = 64, 66, 67, 91, 93, 100, 101
PEDALS = (HOLD, SOSTENUTO, SOFT)
PIANOS, BASSES, TIMPANI = range(8), range(32, 40), 47  # among the programs
SOUND_OFF, RESET, LOCAL, NOTES_OFF = 120, 121, 122, 123

NAMES = (
    "Grand Piano", "Bright Piano", "Electric Grand", "Honky-tonk", "Electric Piano 1",
    "Electric Piano 2", "Harpsichord", "Clavi", "Celesta", "Glockenspiel", "Music Box",
    "Vibraphone", "Marimba", "Xylophone", "Tubular Bells", "Dulcimer", "Drawbar Organ",
    "Percussive Organ", "Rock Organ", "Church Organ", "Reed Organ", "Accordion", "Harmonica",
    "Tango Accordion", "Nylon Guitar", "Steel Guitar", "Jazz Guitar", "Clean Guitar",
    "Muted Guitar", "Overdriven Guitar", "Distortion Guitar", "Guitar Harmonics", "Acoustic Bass",
    "Finger Bass", "Pick Bass", "Fretless Bass", "Slap Bass 1", "Slap Bass 2", "Synth Bass 1",
    "Synth Bass 2", "Violin", "Viola", "Cello", "Contrabass", "Tremolo Strings",
    "Pizzicato Strings", "Harp", "Timpani", "Strings 1", "Strings 2", "Synth Strings 1",
    "Synth Strings 2", "Choir Aahs", "Voice Oohs", "Synth Voice", "Orchestra Hit", "Trumpet",
    "Trombone", "Tuba", "Muted Trumpet", "French Horn", "Brass Section", "Synth Brass 1",
    "Synth Brass 2", "Soprano Sax", "Alto Sax", "Tenor Sax", "Baritone Sax", "Oboe",
    "English Horn", "Bassoon", "Clarinet", "Piccolo", "Flute", "Recorder", "Pan Flute",
    "Blown Bottle", "Shakuhachi", "Whistle", "Ocarina", "Square Lead", "Saw Lead", "Calliope Lead",
    "Chiff Lead", "Charang Lead", "Voice Lead", "Fifths Lead", "Bass and Lead", "New Age Pad",
    "Warm Pad", "Polysynth Pad", "Choir Pad", "Bowed Pad", "Metallic Pad", "Halo Pad", "Sweep Pad",
    "Rain", "Soundtrack", "Crystal", "Atmosphere", "Brightness", "Goblins", "Echoes", "Sci-fi",
    "Sitar", "Banjo", "Shamisen", "Koto", "Kalimba", "Bagpipe", "Fiddle", "Shanai", "Tinkle Bell",
    "Agogo", "Steel Drums", "Woodblock", "Taiko Drum", "Melodic Tom", "Synth Drum",
    "Reverse Cymbal", "Fret Noise", "Breath Noise", "Seashore", "Bird Tweet", "Telephone",
    "Helicopter", "Applause", "Gunshot",
)  # fmt: skip

_XG_PART_MODE = re.compile(rb"(?s)\xf0\x43[\x10-\x1f]\x4c\x08([\0-\x0f])\x07(.)")
_GS_RHYTHM_PART = re.compile(rb"(?s)\xf0\x41.\x42\x12\x40([\x10-\x1f])\x15(.)")
_GS_RESET = re.compile(rb"(?s)\xf0\x41.\x42\x12\x40\0\x7f")
DRUM_BANKS, XG_EFFECTS = {120, 126, 127}, 64
_MELODIC_BANK = bytes((0xB0 | DRUM_CHANNEL, BANK, 0))  # only XG takes channel 10 at its word
GS_CHANNELS = (9, *range(9), *range(10, 16))  # Roland numbers the drum part first


def control(channel: int, number: int, value: int) -> bytes:
    return bytes((0xB0 | channel, number, value))


def switch(channel: int, number: int, is_on: bool) -> bytes:
    return control(channel, number, 127 if is_on else 0)


def program(channel: int, number: int) -> bytes:
    return bytes((0xC0 | channel, number))


def on_channel(message: bytes, channel: int) -> bytes:
    if message[0] & 15 == channel:
        return message
    return bytes((message[0] & 0xF0 | channel,)) + message[1:]


def xg_part_mode(channel: int, drums: bool) -> bytes:
    return bytes((0xF0, 0x43, 0x10, 0x4C, 0x08, channel, 0x07, drums, 0xF7))


def is_gs_reset(message: bytes) -> bool:
    return _GS_RESET.match(message) is not None


def is_reset(message: bytes) -> bool:
    if message[0] != 0xF0:
        return False
    return smf.is_xg_on(message) or smf.is_gm_on(message) or is_gs_reset(message)


def selects_drums(message: bytes) -> bool:
    return message[0] >> 4 == 0xB and message[1] == BANK and message[2] in DRUM_BANKS


def drum_channels(events: Iterable[Event]) -> set[int]:
    """Channel 10, unless an XG or GS message says otherwise, and any on a drum bank."""
    drums, banks = {DRUM_CHANNEL: True}, DRUM_BANKS
    is_xg = False
    for _, message in events:
        if message[0] >> 4 == 0xB and message[1] == BANK and message[2] in banks:
            drums[message[0] & 15] = True
        elif is_xg and message == _MELODIC_BANK:
            drums[DRUM_CHANNEL] = False
        elif message[0] != 0xF0:
            continue
        elif smf.is_xg_on(message):
            is_xg = True
        elif found := _XG_PART_MODE.match(message):
            drums[found[1][0]] = found[2] != b"\0"
        elif found := _GS_RHYTHM_PART.match(message):
            drums[GS_CHANNELS[found[1][0] & 15]] = found[2] != b"\0"
        elif is_gs_reset(message):
            is_xg, banks = False, {120}  # under GS, banks 126 and 127 are melodic
    return {channel for channel, is_drums in drums.items() if is_drums}


def drum_channels_of(song: Midi) -> set[int]:
    """Most songs have no message that could say otherwise, and need no walk."""
    for message in song.messages:
        if message[0] == 0xF0:
            if message[1:2] in (b"\x41", b"\x43"):  # Roland's or Yamaha's
                return drum_channels(song.events())
        elif selects_drums(message):
            return drum_channels(song.events())
    return {DRUM_CHANNEL}


@cache
def _xg_voices() -> dict[tuple[int, ...], str]:
    return {tuple(map(int, row[:3])): row[3] for row in name_lists.read(__file__, "xg-voices.tsv")}


def xg_voice(bank: int, variation: int, program: int) -> str:
    """A variation that a tone generator lacks sounds as the basic voice."""
    voices = _xg_voices()
    return (
        voices.get((bank, variation, program)) or voices.get((bank, 0, program)) or NAMES[program]
    )
