"""A catalogue that is lines of Shift-JIS text, as an instrument wrote it or an editor saved it."""

import codecs
import re
from contextlib import suppress

from mdrdisk.basics import text

NATIVE = "cp932"
_LINE = r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+"


class TextFile:
    """Its lines stay bytes, each with its ending, so those that are not changed cannot."""

    def __init__(self, data: bytes) -> None:
        marks = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        self.mark = next(filter(data.startswith, marks), b"")
        body = data[len(self.mark) :]
        self.encoding = "utf-8"
        if self.mark != codecs.BOM_UTF8:
            self.encoding = text.utf16_order(data[:16]) or _encoding(body)
        if self.encoding.startswith("utf-16"):
            lines = re.findall(_LINE, body.decode(self.encoding, "replace"))
            self.lines = [line.encode(self.encoding) for line in lines]
        else:
            self.lines = re.findall(_LINE.encode(), body)
        first_line = b"".join(self.lines[:1]).decode(self.encoding, "replace")
        ending = re.search(r"[\r\n]+", first_line)
        self._ending = ending[0] if ending else "\r\n"

    @property
    def is_native(self) -> bool:
        return self.encoding == NATIVE and not self.mark

    def read(self, line: bytes) -> str:
        return line.decode(self.encoding, "replace").strip("\r\n\x1a\0")

    def line(self, words: str) -> bytes:
        return (words + self._ending).encode(self.encoding, "replace")

    def joined(self, lines: list[bytes]) -> bytes:
        """A line that was the last, and had no ending, gets one if it no longer is."""
        endings = tuple(ending.encode(self.encoding) for ending in "\r\n")
        ended = (line if line.endswith(endings) else line + self.line("") for line in lines[:-1])
        return b"".join((self.mark, *ended, *lines[-1:]))


def _encoding(data: bytes) -> str:
    """A few half-width kana in a row can also be UTF-8, but not for Japanese or inside a word."""
    with suppress(UnicodeDecodeError):
        if re.search(
            "[\u0800-\U0010ffff]|[A-Za-z][\x80-\u07ff]|[\x80-\u07ff][A-Za-z]|[\x80-\u07ff]{3}",
            data.decode(),
        ):
            return "utf-8"
    return NATIVE


def fitted(title: str, most_bytes: int) -> str:
    """In Shift-JIS, and never cut inside a character."""
    return text.to_shift_jis(title).encode(NATIVE)[:most_bytes].decode(NATIVE, "ignore").rstrip()
