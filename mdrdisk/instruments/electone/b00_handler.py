"""What `convert`, `set` and `diff` do with an Electone's settings."""

from mdrdisk.formats.fields import FieldMap
from mdrdisk.formats.handler import Handler
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00, b00_fields


class B00Handler(Handler):
    no_notes = "b00-has-no-notes"

    def recode(self, file: SongFile, extension: str) -> bytes:
        b00.parse(file.data).note_faults()
        return file.data

    def has_fields(self, file: SongFile) -> bool:
        return b00.model_of(file.data) is not None

    def record(self, file: SongFile) -> FieldMap:
        return b00_fields.record(b00.parse(file.data))


class R00Handler(Handler):
    """The layout of the HS and HX series' settings is not known, so they are only carried."""

    no_notes = "r00-has-no-notes"
