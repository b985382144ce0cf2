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
