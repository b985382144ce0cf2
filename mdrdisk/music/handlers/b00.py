from typing import TYPE_CHECKING

from mdrdisk import report
from mdrdisk.formats import b00
from mdrdisk.formats.condition import Condition
from mdrdisk.music.handlers import Handler
from mdrdisk.music.item import Item

if TYPE_CHECKING:
    from mdrdisk.formats.fields import Record


class B00Handler(Handler):
    signature = "F0 43 70"
    no_notes = ("a B00 holds settings, not notes", "'mdrdisk rhythm' renders its drum patterns.")

    def recode(self, item: Item, extension: str) -> bytes:
        report.note(*(f"the file {why}" for _, why in b00.parse(item.data).faults))
        return item.data

    def has_fields(self, item: Item) -> bool:
        return b00.model_of(item.data) is not None

    def record(self, item: Item) -> "Record":
        from mdrdisk.formats import b00_fields

        return b00_fields.record(b00.parse(item.data))

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        return b00.condition(data)


HANDLER = B00Handler()
