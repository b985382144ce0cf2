"""Telling which format a file has, and which instrument's dialect a MIDI file is in."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

from mdrdisk.basics import foreign_files, limits, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.formats.file_format import SMF, Format
from mdrdisk.formats.song_file import CatalogueEntry, SongFile
from mdrdisk.instruments import INSTRUMENTS

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Dialect
    from mdrdisk.midi.events import Midi


def formats() -> Iterator[Format]:
    yield SMF
    for instrument in INSTRUMENTS:
        yield from instrument.formats


def sniff(data: bytes, extension: str = "") -> Format | None:
    return next((format for format in formats() if format.matches(data, extension)), None)


def named(extension: str) -> Format | None:
    return next((format for format in formats() if extension in format.extensions), None)


def loosely_named(extension: str) -> Format | None:
    return next((format for format in formats() if extension in format.loose_extensions), None)


def without_extension(title: str) -> str:
    """An untitled song is called by its old file name."""
    stem, extension = text.split_name(title)
    return stem if named(extension) else title


def _starts_like(file: SongFile, format: Format) -> bool:
    return file.data.startswith(format.first_bytes)


def identify(file: SongFile) -> Format:
    """By content; the extension only helps to word the error."""
    if found := sniff(file.data, file.extension):
        return found
    what, claimed = foreign_files.name(file.data), named(file.extension)
    remedy = ""
    if what.code == "kind.web-page":
        remedy = Message("advice.download-again")
    elif claimed and what.code in foreign_files.UNKNOWN and not _starts_like(file, claimed):
        start = file.data[:4].hex(" ").upper()
        remedy = Message("advice.expected-signature", signature=claimed.signature, start=start)
    wanted = claimed.noun if claimed else Message("thing.a-song")
    raise FormatError("wrong-kind", remedy, file.label, what=what, wanted=wanted)


def target(extension: str) -> Format:
    """The format that an output file's extension asks for."""
    if format := named(extension) or loosely_named(extension):
        return format
    offered = (f.extensions[:1] + f.loose_extensions for f in formats() if f.is_song)
    raise FormatError("unknown-extension", extension=extension, extensions=chain(*offered))


def size_limit(head: bytes, extension: str) -> int:
    format = sniff(head, extension)
    if format is None:
        return limits.FILE_BYTES
    return limits.LISTING_BYTES if format.is_listing(head) else format.size_limit


def listed_in(data: bytes, extension: str) -> list[CatalogueEntry]:
    """The songs, if the file is a catalogue."""
    format = sniff(data, extension)
    return format.listed(data) if format else []


def album_in(data: bytes, extension: str) -> str:
    """The disk's own title, if the file is a catalogue that has one."""
    format = sniff(data, extension)
    return format.album(data) if format else ""


def may_have_dialect(data: bytes) -> bool:
    """Quick, where `dialect_of` needs every event of the MIDI file."""
    return any(re.search(sign, data) for each in INSTRUMENTS for sign in each.dialect_signs)


def dialect_of(song: "Midi") -> "Dialect | None":
    dialects = (each.dialect() for each in INSTRUMENTS if each.dialect)
    return next((dialect for dialect in dialects if dialect.recognises(song)), None)
