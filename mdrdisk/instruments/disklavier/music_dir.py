"""MUSIC.DIR, the catalogue of a Clavinova's E-SEQ songs. It has no titles."""

from mdrdisk.basics import sector_filler, text
from mdrdisk.basics.condition import Condition
from mdrdisk.floppy import directory
from mdrdisk.formats.song_file import CatalogueEntry

NAME = "MUSIC.DIR"
KIND = "clavinova"
SONGS = 64

_LENGTH, _HIGHEST, _TABLE, _RECORDS, _RECORD = slice(3, 7), 0x51, 0x60, 0xA0, 48
_GAP = 0xFF


class MusicDir:
    def __init__(self, data: bytes) -> None:
        """Never fails: it keeps every song that it can."""
        data = sector_filler.zeroed(data)
        self.is_garbled = not matches(data, "") or len(data) < _RECORDS
        self.names: dict[int, str] = {}  # the files, by the songs' numbers
        table = b"" if self.is_garbled else data[_TABLE : _TABLE + min(data[_HIGHEST], SONGS)]
        for number, index in enumerate(table, 1):
            raw = data[_RECORDS + index * _RECORD :][:11]
            if index != _GAP and len(raw) == 11 and min(raw) >= 0x20:
                self.names[number] = directory.short_name(raw)
            elif index != _GAP:
                self.is_garbled = True


def matches(data: bytes, extension: str) -> bool:
    return data.startswith(b"\xfe") and data.startswith(b"MUSICDIR", 7)


def condition(data: bytes, *, timed: bool = False) -> Condition:
    """Only for telling a catalogue's extent. The disk itself judges what it says."""
    size = int.from_bytes(data[_LENGTH], "little")
    is_sound = size <= len(data) and not MusicDir(data[:size]).is_garbled
    return Condition(end=size, padded=size, proven=True) if is_sound else Condition()


def listed(data: bytes) -> list[CatalogueEntry]:
    names = MusicDir(data).names.values()
    return [CatalogueEntry((name,), text.split_name(name)[0], KIND) for name in names]
