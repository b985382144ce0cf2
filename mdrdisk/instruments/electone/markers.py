"""How an Electone's own events travel in a MIDI file.

Sequencers drop unknown status bytes and private meta events, but they keep markers and let the
user move them. So each event that MIDI lacks is a marker such as "Electone: rhythm start".
"""

import re

from mdrdisk.instruments.electone import evt
from mdrdisk.midi import smf
from mdrdisk.midi.events import Midi, distinct, is_note_on, meta

CLOCK_ON, CLOCK_OFF = b"clock on", b"clock off"

_WORDS = {
    evt.START: b"start",
    evt.RHYTHM_START: b"rhythm start",
    evt.RHYTHM_STOP: b"rhythm stop",
    CLOCK_ON: CLOCK_ON,
    CLOCK_OFF: CLOCK_OFF,
}
_EVENTS = {word: event for event, word in _WORDS.items()}
# Later models put these in their own MIDI files.
START_SYSEX, STOP_SYSEX = b"\xf0\x43\x60\x7a\xf7", b"\xf0\x43\x60\x7d\xf7"
MODE_SYSEX = evt.ELECTONE_SYSEX + b"\x70\x73\xf7"  # a STAGEA's files start with it
_REAL_TIME = {
    b"\xf7\xfa": evt.RHYTHM_START,
    b"\xf7\xfc": evt.RHYTHM_STOP,
    START_SYSEX: evt.RHYTHM_START,
    STOP_SYSEX: evt.RHYTHM_STOP,
}
_MARK = re.compile(rb"\xff[\x01\x06\x07]electone: *(.*?)[ \0]*", re.DOTALL)
_ONE_EVENT = re.compile(rb"(?s)\xfe\x72..|\xfe[^\x72]|\xf1[\0-\x7f]|[\xf5\xf7-\xfd\xff]")


def clocks(count: int) -> bytes:
    return b"1 clock" if count == 1 else b"%d clocks" % count


def count_of(event: bytes) -> int | None:
    """The number in an event that `clocks` made."""
    found = re.fullmatch(rb"([0-9]{1,7}) clocks?", event)
    return int(found[1]) if found else None


def mark(event: bytes) -> bytes:
    words = event if count_of(event) else _WORDS.get(event, event.hex(" ").upper().encode())
    return meta(smf.MARKER, b"Electone: " + words)


def unmark(message: bytes) -> bytes:
    """The event that a MIDI event stands for; empty if it is not one of ours."""
    found = _MARK.fullmatch(message.lower()) if message[0] == 0xFF else None
    if not found:
        return _REAL_TIME.get(message, b"")
    if re.fullmatch(rb"[0-9a-f]{2}( [0-9a-f]{2}){0,3}", found[1]):
        event = bytes.fromhex(found[1].decode())
        return event if _ONE_EVENT.fullmatch(event) else b""
    return found[1] if count_of(found[1]) else _EVENTS.get(found[1], b"")


def as_electones(song: Midi) -> Midi:
    """With a marker that says that its channels are the organ's, so that they stay."""
    return song if is_electone(song) else song.starting_with(mark(evt.START))


def is_electone(song: Midi) -> bool:
    """Whether a song's channels are an Electone's: it came from an EVT, or from a later model."""
    return any(
        message.startswith(evt.ELECTONE_SYSEX) or (message[0] != 0xF7 and unmark(message))
        for message in distinct(*song.asides)
    )


def is_only_for_xg(song: Midi) -> bool:
    """Whether it has notes, and uses nothing of the organ but its XG parts.

    So it plays no keyboard, starts no rhythm and touches no registration.
    """

    def is_for_the_organ(message: bytes) -> bool:
        if message[0] < 0xF0:
            return message[0] & 15 not in evt.BACKING
        is_own_sysex = message.startswith(evt.ELECTONE_SYSEX) and message != MODE_SYSEX
        return is_own_sysex or unmark(message) == evt.RHYTHM_START

    return any(map(is_note_on, song.messages)) and not any(map(is_for_the_organ, song.messages))
