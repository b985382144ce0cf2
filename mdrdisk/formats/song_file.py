"""A file's contents on their way through a command, wherever they came from."""

from dataclasses import dataclass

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
