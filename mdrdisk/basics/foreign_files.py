"""What to call a file that none of our formats claims."""

import re

_KINDS = (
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
    (rb"\xfe.{6}COM-ESEQ", "a Yamaha E-SEQ file of an unknown instrument"),
    (rb"\xf0", "a SysEx dump of another instrument"),
    (rb"\xff\xfe|\xfe\xff|[^\0-\x08\x0e-\x19]+\Z", "a text file"),
)


def name(data: bytes) -> str:
    if not data:
        return "an empty file"
    found = (noun for pattern, noun in _KINDS if re.match(pattern, data[:4096], re.DOTALL))
    return next(found, "a file of an unknown kind")
