"""What a catalogue says of a song."""

from typing import NamedTuple


class CatalogueEntry(NamedTuple):
    files: tuple[str, ...]  # from the catalogue's folder
    title: str
    kind: str = ""  # the instrument whose catalogue it is
    record: bytes = b""  # its whole entry, for another catalogue of that kind
    refusal: str = ""  # why its files must be left alone
    endings: str = ""  # if its one file is only a stem, a pattern for the extensions that it takes
