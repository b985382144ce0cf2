"""A file on its way through a command, and what a catalogue says of a song."""

from dataclasses import dataclass
from typing import NamedTuple

from mdrdisk.basics import text


@dataclass(frozen=True)
class SongFile:
    label: str  # how messages name it
    name: str
    data: bytes
    part: int | None = None  # a pattern's number within an all-pattern file
    settings: bytes | None = None  # the B00 that goes with a performance
    title: str = ""  # from a catalogue, which overrides the file's own
    kind: str = ""  # the instrument whose catalogue that is
    record: bytes = b""  # that catalogue's whole entry for the song
    is_numbered: bool = False  # the digits that its name starts with are its place in its folder

    @property
    def stem(self) -> str:
        return text.split_name(self.name)[0]

    @property
    def extension(self) -> str:
        return text.split_name(self.name)[1]


class CatalogueEntry(NamedTuple):
    files: tuple[str, ...]  # from the catalogue's folder
    title: str
    kind: str = ""  # the instrument whose catalogue it is
    record: bytes = b""  # its whole entry, for another catalogue of that kind
    refusal: str = ""  # why its files must be left alone
    endings: str = ""  # if its one file is only a stem, a pattern for the extensions that it takes
