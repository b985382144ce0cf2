"""Judging one file by its contents."""

from mdrdisk import text
from mdrdisk.condition import Condition
from mdrdisk.disks import formats
from mdrdisk.errors import FormatError
from mdrdisk.floppy import audit, directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.volume import Volume
from mdrdisk.midi import signatures

_ON_INSTRUMENTS = (".mid", ".evt", ".b00")


def condition(name: str, data: bytes, *, timed: bool = False) -> Condition:
    extension = text.split_name(name)[1]
    format = formats.sniff(data, extension)
    try:
        if format and not signatures.is_evt_text(data, extension):
            return format.handler.condition(data, timed=timed)
    except FormatError as error:
        return Condition("not-a-song", f"is {error.cause}")
    if extension in _ON_INSTRUMENTS:
        return Condition("not-a-song", f"is {signatures.stranger(data)}, not what its name says")
    return Condition()


def of_file(entry: Entry, data: bytes, *, timed: bool = False) -> Condition:
    """The one verdict on a disk's file, so that `ls`, `get` and `check` agree."""
    if not entry.short.lower().endswith(_ON_INSTRUMENTS) or directory.is_litter(entry.path):
        return Condition()
    return condition(entry.short, data, timed=timed)


def chain_faults(volume: Volume) -> dict[Entry, str]:
    """Files whose bytes may be wrong although all of them can be read."""
    return {
        entry: "may be wrong: "
        + fault.message.format("it and another file" if len(fault.entries) > 1 else "it")
        for fault in audit.chain_faults(volume)
        for entry in fault.entries
    }


def judge(name: str, data: bytes) -> bool | None:
    found = condition(name, data)
    return False if found.damage else found.proven or None


def extension_of(data: bytes) -> str:
    """For a file that has lost its name. Empty if it is nothing that we know."""
    if data.startswith((b"MThd", b"RIFF", b"\xf0\x43", b"\xfe", b"SONG_N", b"DISK ", b"KORG")):
        format = formats.sniff(data, ".evt")
        return format.extensions[0].upper() if format else ""
    return ""


def name_found(data: bytes) -> tuple[str, int]:
    """The extension that nameless data deserves, and its size if it proves whole, else 0."""
    extension = extension_of(data)
    found = condition(f"file{extension}", data) if extension else Condition()
    return extension, min(found.padded, len(data)) * found.proven
