"""Telling files by their first bytes, without loading any parser."""

import re

from mdrdisk import text

HEAD = 4096  # no test here looks further

_STRANGERS = (
    (rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|!--|script|meta)", "a web page"),
    (rb"PK[\x03\x05]", "a zip archive"),
    (rb"\x1f\x8b", "a gzip archive"),
    (rb"Rar!|7z\xbc", "a RAR or 7-Zip archive"),
    (rb"%PDF", "a PDF document"),
    (rb"ID3|\xff[\xfb\xf3]|RIFF....WAVE|OggS|fLaC|....ftyp", "a sound recording"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "a picture"),
    (rb"\0\x05\x16\x07", "a Mac's note about another file"),
    (rb"HXC(PICFE|HFEV3)|.{54}FAT12", "a floppy image"),
    (rb"-=\[BAD SECTOR", "the filler of an unreadable sector"),
    (rb"\xfe.{6}COM-ESEQ", "a Yamaha E-SEQ file that is not an Electone's"),
    (rb"\xf0", "a SysEx dump of another instrument"),
    (rb"\xff\xfe|\xfe\xff|[^\0-\x08\x0e-\x19]+\Z", "a text file"),
)


def smf_start(data: bytes) -> int:
    """Where `MThd` is, after any RIFF or MacBinary wrapper; -1 if this is no MIDI file."""
    if data.startswith(b"MThd"):
        return 0
    if data.startswith(b"RIFF") and data.startswith(b"RMID", 8):
        return data.find(b"MThd")
    return 128 if data.startswith(b"\0") and data.startswith(b"MThd", 128) else -1


def is_smf(data: bytes, extension: str) -> bool:
    return smf_start(data) >= 0


def is_style(data: bytes) -> bool:
    """A Yamaha accompaniment style is a MIDI file with a marker of its own near the start."""
    return smf_start(data) >= 0 and re.search(rb"\xff\x06\x04SFF[12]", data[:HEAD]) is not None


def is_b00(data: bytes, extension: str) -> bool:
    if re.match(rb"\xf0\x43\x70[\x70\x78][\0\x01].", data, re.DOTALL):
        return extension != ".syx" or data[5] in b"\x35\x36\x3b\x3e"
    return extension == ".b00" and data.startswith(b"\xf0\x43\x70") and len(data) > 5


def other_eseq(data: bytes) -> str:
    """Which of the EVT's relatives a file is; empty if it is none of them."""
    if not data.startswith(b"COM-ESEQ", 7):
        return ""
    marks = (
        (0x0F, b"Q11V1.00", "a Disklavier song (Q11)"),
        (0x17, b"\x80\0\x40\0\x50\0\0\0", "a Disklavier song"),
        (0x17, b"\x80\0\x21\0\x30\0\0\0", "a Clavinova song"),
    )
    return next((noun for at, mark, noun in marks if data.startswith(mark, at)), "")


def is_evt(data: bytes, extension: str) -> bool:
    """Nothing in the header is certain, so two of three signs are enough."""
    signs = (
        data.startswith(b"COM-ESEQ", 7),
        data[256:HEAD].lstrip(b"\0").startswith(b"\xf1\x00"),
        extension == ".evt",
    )
    return sum(signs) >= 2 and not other_eseq(data)


def is_evt_text(data: bytes, extension: str) -> bool:
    pattern = r"(?i)(?:[\s\ufeff]|#[^\r\n]*[\r\n])*mdrdisk-evt\s"
    return re.match(pattern, text.decode_file(data[:HEAD])) is not None


def is_mng(data: bytes, extension: str) -> bool:
    return text.decode_file(data[:32]).startswith(("SONG_N  MNG", "DISK    MNG"))


def is_e2pat(data: bytes, extension: str) -> bool:
    return (
        re.match(rb"(?s)KORG.{12}e(lectribe|2sampler)|\xf0\x42.\0\x01[\x23\x24]", data) is not None
    )


def stranger(data: bytes) -> str:
    """What a file is that none of our formats claims."""
    if not data:
        return "an empty file"
    head = data[:HEAD]
    found = (noun for pattern, noun in _STRANGERS if re.match(pattern, head, re.DOTALL))
    return other_eseq(head) or next(found, "a file of an unknown kind")
