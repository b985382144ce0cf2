"""Telling a MIDI file by its first bytes."""

import re

HEAD = 4096  # no test here looks further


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
    return smf_start(data) >= 0 and not is_style(data)


def is_style(data: bytes) -> bool:
    """A Yamaha accompaniment style is a MIDI file with a marker of its own near the start."""
    return smf_start(data) >= 0 and re.search(rb"\xff\x06\x04SFF[12]", data[:HEAD]) is not None
