"""Directory entries and their names."""

import re
import struct
import time as clock
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError, NoRoomError

ENTRY = 32
LABEL_LENGTH = 11
DELETED = 0xE5
READ_ONLY, HIDDEN, SYSTEM, LABEL, FOLDER, ARCHIVE = (1 << bit for bit in range(6))
CASE_AT, STAMP_AT, CLUSTER_AT = 12, 22, 26
DOT, DOT_DOT = b".".ljust(11), b"..".ljust(11)

NO_NAME = b"?" * 11  # for a file in a folder whose name is not 8.3, which no instrument can name
_EARLIEST, _LATEST = 315_532_800, 4_354_819_199  # 1980 to 2107, all that FAT can say
_LONG_NAME, _LAST_PIECE = 0x0F, 0x40
_PIECE = struct.Struct("<B10sBxB12sxx4s")  # of a long name
_LOWER_STEM, _LOWER_EXTENSION = 0x08, 0x10
_RECORD = struct.Struct("<11sBB9xHHHI")
_CONTROL = re.compile(rb"[\x01-\x04\x06-\x1f]")
_NOT_IN_A_NAME = r"[^A-Z0-9!#$%&'()@^_`{}~-]"
_LITTER = {".ds_store", ".trashes", ".fseventsd", ".spotlight-v100", "__macosx", "thumbs.db",
           ".temporaryitems", "system volume information", "$recycle.bin"}  # fmt: skip


class Entry(NamedTuple):
    """A file or folder. `offset`, its place in the image, identifies it."""

    offset: int
    raw: bytes
    short: str  # the 8.3 name in upper case, which is what an instrument sees
    name: str  # what a PC shows
    folder: str
    attributes: int
    cluster: int
    size: int
    stamp: tuple[int, int]
    long_offsets: tuple[int, ...] = ()

    @property
    def path(self) -> str:
        return self.folder + self.name

    @property
    def is_folder(self) -> bool:
        return bool(self.attributes & FOLDER)

    @property
    def modified(self) -> datetime | None:
        """None for the zero and impossible dates that instruments write."""
        day, time = self.stamp
        try:
            date = (1980 + (day >> 9), day >> 5 & 15, day & 31)
            return datetime(*date, time >> 11, time >> 5 & 63, (time & 31) * 2)
        except ValueError:
            return None


@dataclass
class Directory:
    live: list[Entry] = field(default_factory=list)
    deleted: list[Entry] = field(default_factory=list)
    stranded: list[Entry] = field(default_factory=list)  # after the end mark, where nothing looks
    junk: list[int] = field(default_factory=list)  # offsets of nonsense, and ownerless long names
    labels: list[Entry] = field(default_factory=list)
    dots: list[Entry] = field(default_factory=list)


def find(path: str, listing: Callable[[Entry | None], Directory]) -> Entry | None:
    """The entry at this path, by long or short names in any case."""
    entry = None
    for name in filter(None, path.upper().split("/")):
        if entry and not entry.is_folder:
            return None
        entry = next(
            (e for e in listing(entry).live if e.short == name or e.name.upper() == name), None
        )
        if entry is None:
            return None
    return entry


def stamp_of(seconds: float, *, utc: bool = False) -> tuple[int, int]:
    """A directory entry's date and time."""
    margin = 0 if utc else 86_400  # room for any time zone
    seconds = min(max(seconds, _EARLIEST + margin), _LATEST - margin)
    then = clock.gmtime(seconds) if utc else clock.localtime(seconds)
    day = then.tm_year - 1980 << 9 | then.tm_mon << 5 | then.tm_mday
    return day, then.tm_hour << 11 | then.tm_min << 5 | then.tm_sec // 2


def no_space(missing: int, free: int) -> NoRoomError:
    return NoRoomError("no-space", kilobytes=-(-missing // 1024), missing=missing, free=free)


def places(spans: Iterable[tuple[int, int]]) -> list[int]:
    """The offset of every entry, used or not, in a directory's spans."""
    offsets: list[int] = []
    for start, end in spans:
        offsets += range(start, end, ENTRY)
    return offsets


def parse(runs: Iterable[tuple[int, bytes]], folder: str, clusters: int) -> Directory:
    """Read a directory from its (offset, bytes) pieces."""
    listing = Directory()
    pieces: list[tuple[int, bytes]] = []
    ended = False
    for start, data in runs:
        used = min(len(data.rstrip(b"\0")) + ENTRY - 1, len(data)) // ENTRY * ENTRY
        for index, record in enumerate(_RECORD.iter_unpack(data[:used])):
            raw, attributes, case, time, day, cluster, size = record
            offset = start + index * ENTRY
            if attributes == _LONG_NAME and raw[0] not in (0, DELETED):
                pieces.append((offset, data[index * ENTRY : (index + 1) * ENTRY]))
                continue
            name, long_offsets = "", ()  # type: str, tuple[int, ...]
            if pieces:
                name, long_offsets = _long_name(pieces, raw)
                listing.junk.extend(at for at, _ in pieces if at not in long_offsets)
                pieces = []
            if raw[0] == 0:
                ended = True
                continue
            oddities = (attributes > 0x3F) + (size > 1 << 22) + (cluster >= clusters + 2)
            if oddities > 1 or (oddities and _CONTROL.search(raw)) or attributes == _LONG_NAME:
                if raw[0] != DELETED:
                    listing.junk.append(offset)
                continue
            short = short_name(raw)
            name = name or (_cased(short, case) if case else short)
            entry = Entry(
                offset,
                raw,
                short.upper(),
                name,
                folder,
                attributes,
                cluster,
                size,
                (day, time),
                long_offsets,
            )
            if raw[0] == DELETED:
                listing.deleted.append(entry)
            elif ended:
                listing.stranded.append(entry)
            elif attributes & LABEL and (cluster or size):  # a label has neither
                listing.junk.append(offset)
            elif attributes & LABEL:
                listing.labels.append(entry)
            elif raw in (DOT, DOT_DOT):
                listing.dots.append(entry)
            else:
                listing.live.append(entry)
        ended = ended or used < len(data)
    listing.junk.extend(at for at, _ in pieces)
    return listing


@lru_cache(maxsize=1024)  # instruments use the same few names on every disk
def short_name(raw: bytes) -> str:
    """'SONG_001.MID' for the 11 stored bytes. A deleted name starts with '?'."""
    if raw[0] in (DELETED, 5):
        raw = (b"?" if raw[0] == DELETED else b"\xe5") + raw[1:]
    stem, extension = raw[:8].rstrip(b" \0"), raw[8:].rstrip(b" \0")
    name = text.decode(stem + b"." + extension if extension else stem, "cp437")
    return name.replace("/", "_") or "_"


def _cased(short: str, flags: int) -> str:
    stem, dot, extension = short.partition(".")
    stem = stem.lower() if flags & _LOWER_STEM else stem
    extension = extension.lower() if flags & _LOWER_EXTENSION else extension
    return stem + dot + extension


def _checksum(raw: bytes) -> int:
    """It ties a long name to its short one."""
    checksum = 0
    for byte in raw:
        checksum = ((checksum >> 1 | checksum << 7) + byte) & 0xFF
    return checksum


def long_name_rows(name: str, raw: bytes) -> list[bytes]:
    """The entries that stand before the short name `raw`, and give its file a long one."""
    stored, room = name.encode("utf-16-le"), 26
    count = -(-len(stored) // room)
    stored = (stored + b"\0\0").ljust(count * room, b"\xff")
    rows: list[bytes] = []
    for number in range(count, 0, -1):
        part = stored[(number - 1) * room : number * room]
        mark = number | (0 if rows else _LAST_PIECE)
        rows.append(
            _PIECE.pack(mark, part[:10], _LONG_NAME, _checksum(raw), part[10:22], part[22:])
        )
    return rows


def _long_name(pieces: list[tuple[int, bytes]], raw: bytes) -> tuple[str, tuple[int, ...]]:
    checksum, name = _checksum(raw), b""
    for number, (_, piece) in enumerate(reversed(pieces), 1):
        if piece[0] & 0x3F != number or piece[13] != checksum or raw[0] in (0, DELETED):
            break
        name += piece[1:11] + piece[14:26] + piece[28:]
        if piece[0] & _LAST_PIECE:
            decoded = name.decode("utf-16-le", "replace").split("\0")[0].replace("/", "_")
            return decoded, tuple(at for at, _ in pieces[-number:])
    return "", ()


def raw_name(name: str) -> bytes:
    """The 11 stored bytes of an 8.3 name."""
    stem, _, extension = name.upper().partition(".")
    if not 0 < len(stem) <= 8 or len(extension) > 3 or re.search(_NOT_IN_A_NAME, stem + extension):
        raise FormatError("bad-short-name", name=name)
    return (stem.ljust(8) + extension.ljust(3)).encode()


def fit_name(name: str, taken: Container[str] = ()) -> str:
    """The nearest 8.3 name that is not taken."""
    stem, extension = (
        re.sub(_NOT_IN_A_NAME, "_", text.to_ascii(part).upper().replace(" ", "").lstrip("."))
        for part in text.split_name(name)
    )
    stem, extension = stem or "_", f".{extension[:3]}" if extension else ""
    fitted, number = stem[:8] + extension, 0
    while fitted in taken:
        number += 1
        fitted = f"{stem[: 7 - len(str(number))]}~{number}{extension}"
    return fitted


def raw_label(label: str) -> bytes:
    words = text.to_ascii(label).upper()
    if len(words) > LABEL_LENGTH or re.search(_NOT_IN_A_NAME, words.replace(" ", "")):
        raise FormatError("bad-label", label=label)
    return words.ljust(LABEL_LENGTH).encode()


def fit_label(words: str) -> str:
    """The nearest text that a label can be."""
    plain = text.to_ascii(words).upper()
    return " ".join(re.sub(_NOT_IN_A_NAME, " ", plain).split())[:LABEL_LENGTH].rstrip()


def is_legal(raw: bytes) -> bool:
    """Whether a PC accepts these 11 bytes as a name. After a high byte, Shift-JIS has \\ and |."""
    return not re.search(rb'^ |[\0-\x04\x06-\x1f\x7f"*./:<>?]|.\x05|(?<![\x81-\xfc])[\\|]', raw)


def is_litter(path: str) -> bool:
    """Whether macOS or Windows left this behind for its own use."""
    return any(part.startswith("._") or part in _LITTER for part in path.lower().split("/"))
