"""A writing command's result as one JSON object. Its keys are the result's own attributes."""

from dataclasses import fields, is_dataclass

from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.operations.ls import Listing, Song, song_json
from mdrdisk.operations.result import Result

_OF_A_DISK = ("image", "kind", "instrument", "size", "counted", "capacity", "free_bytes", "album")


def of(result: Result, dry_run: bool) -> dict[str, object]:
    coded = [_coded(note) | {"weight": note.weight} for note in result.coded_notes]
    return _record(result) | {"coded_notes": coded, "dry_run": dry_run}


def _coded(message: Message) -> dict[str, object]:
    return {
        "code": message.code,
        "values": message.values,
        "file": message.file,
        "message": message,
    }


def _record(value: object) -> dict[str, object]:
    names = [field.name for field in fields(value)] if is_dataclass(value) else _OF_A_DISK
    return {name: _plain(getattr(value, name)) for name in names}


def _plain(value: object) -> object:
    if isinstance(value, Song):
        return song_json(value, ("slot", "seconds", "damaged"))
    if isinstance(value, MdrError):
        return _coded(value.headline) | {"remedy": value.remedy}
    if isinstance(value, Listing) or is_dataclass(value):
        return _record(value)
    if isinstance(value, tuple):
        items = list(map(_plain, value))
        return dict(zip(value._fields, items, strict=True)) if hasattr(value, "_fields") else items
    return value
