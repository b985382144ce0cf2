"""SONG.NAM, the titles on the floppies of the EL-500, EL-700 and EL-900: a line for each slot."""

from collections import Counter

from mdrdisk.basics import report, sector_filler, text
from mdrdisk.formats import catalogue_text
from mdrdisk.formats.catalogue_text import NATIVE, TextFile
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.instruments.electone.slots import OWN_KINDS, SLOTS

NAME = "SONG.NAM"
KIND = "electone"
_USUAL_WIDTH = 17


def _readable(data: bytes) -> bytes:
    """An unreadable sector swallows line endings, so later lines are found by their width."""
    unread = sector_filler.spans(data)
    width, rest = divmod(len(data), SLOTS)
    if not unread:
        return data
    if rest or width < 2:
        return data[: data.rfind(b"\n", 0, unread[0].start) + 1]
    blank = b"\r\n".rjust(width)
    starts = range(0, len(data), width)
    return b"".join(
        blank if sector_filler.touches(unread, at, at + width) else data[at : at + width]
        for at in starts
    )


class Titles:
    def __init__(self, data: bytes = b"") -> None:
        self.file = TextFile(_readable(data))
        self._lines = list(self.file.lines)
        lines = map(self.file.read, self._lines[:SLOTS])
        widths = Counter(
            len(line.encode(NATIVE, "replace")) for line in lines if line.endswith(" ")
        )
        self.width = max(widths, key=widths.__getitem__, default=_USUAL_WIDTH)

    def __getitem__(self, slot: int) -> str:
        return self.file.read(self._lines[slot]).strip() if slot < len(self._lines) else ""

    def _line(self, title: str) -> bytes:
        return self.file.line(title + " " * (self.width - len(title.encode(NATIVE))))

    def _fill(self) -> None:
        self._lines += [self._line("")] * (SLOTS - len(self._lines))

    def __setitem__(self, slot: int, title: str) -> None:
        short = catalogue_text.fitted(title, self.width)
        if not text.looks_like(title, short):
            code = "title-cut-in" if short != text.to_shift_jis(title) else "title-spelled-in"
            report.note(code, title=title, name=NAME, short=short)
        self._fill()
        self._lines[slot] = self._line(short)

    def move(self, moves: dict[int, int]) -> None:
        self._fill()
        old = list(self._lines)
        for slot in moves.keys() - moves.values():
            self._lines[slot] = self._line("")
        for slot, place in moves.items():
            self._lines[place] = old[slot]

    def to_bytes(self) -> bytes:
        return self.file.joined(self._lines)

    def as_native(self) -> bytes:
        native = Titles()
        native.width = self.width
        for slot in range(SLOTS):
            native[slot] = self[slot]
        return native.to_bytes()


def matches(data: bytes, extension: str) -> bool:
    """It has no signature, so only its name and its shape tell."""
    may_be = extension == ".nam" and len(data) < 8192
    return may_be and "SONGNAME" not in text.decode_file(data).upper()


def listed(data: bytes) -> list[CatalogueEntry]:
    titles = Titles(data)
    return [
        CatalogueEntry((f"MDR_{slot:02}",), titles[slot], KIND, endings=OWN_KINDS)
        for slot in range(SLOTS)
    ]
