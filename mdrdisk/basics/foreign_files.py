"""What to call a file that none of our formats claims."""

import re

from mdrdisk.basics.messages import Message

_KINDS = (
    (rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|!--|script|meta)", "kind.web-page"),
    (rb"PK[\x03\x05]", "kind.zip"),
    (rb"\x1f\x8b", "kind.gzip"),
    (rb"Rar!|7z\xbc", "kind.rar"),
    (rb"%PDF", "kind.pdf"),
    (rb"ID3|\xff[\xfb\xf3]|RIFF....WAVE|OggS|fLaC|....ftyp", "kind.sound"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "kind.picture"),
    (rb"\0\x05\x16\x07", "kind.mac-note"),
    (rb"HXC(PICFE|HFEV3)|IMD [^\x1a]*\x1a|SCP.{6}\0|.{54}FAT12", "kind.floppy-image"),
    (rb"-=\[BAD SECTOR", "kind.filler"),
    (rb"\xfe.{6}COM-ESEQ", "kind.unknown-eseq"),
    (rb"\xf0", "kind.sysex"),
    (rb"\xff\xfe|\xfe\xff|[^\0-\x08\x0e-\x19]+\Z", "kind.text"),
)
UNKNOWN = ("kind.unknown", "kind.unknown-eseq")


def name(data: bytes) -> Message:
    if not data:
        return Message("kind.empty")
    found = (code for pattern, code in _KINDS if re.match(pattern, data[:4096], re.DOTALL))
    return Message(next(found, "kind.unknown"))
