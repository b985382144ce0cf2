from typing import TYPE_CHECKING

from mdrdisk import report
from mdrdisk.condition import Condition
from mdrdisk.disks.handler import Handler
from mdrdisk.disks.song_file import SongFile
from mdrdisk.instruments.electone import b00

if TYPE_CHECKING:
    from mdrdisk.disks.fields import Record


class B00Handler(Handler):
    signature = "F0 43 70"
    no_notes = ("a B00 holds settings, not notes", "'mdrdisk rhythm' renders its drum patterns.")

    def recode(self, song_file: SongFile, extension: str) -> bytes:
        report.note(*(f"the file {why}" for _, why in b00.parse(song_file.data).faults))
        return song_file.data

    def has_fields(self, song_file: SongFile) -> bool:
        return b00.model_of(song_file.data) is not None

    def record(self, song_file: SongFile) -> "Record":
        from mdrdisk.instruments.electone import b00_fields

        return b00_fields.record(b00.parse(song_file.data))

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        return b00.condition(data)


HANDLER = B00Handler()
