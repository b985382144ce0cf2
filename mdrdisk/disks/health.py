"""Judging one file by its contents."""

import re

from mdrdisk.basics import foreign_files, memory, text
from mdrdisk.basics.condition import Condition
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.song import Song, refusal_of
from mdrdisk.contracts.store import Store
from mdrdisk.floppy import audit, directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.volume import Salvage, Volume
from mdrdisk.formats.file_format import Role
from mdrdisk.lookup import detection, disk_kinds


def is_for_instruments(name: str) -> bool:
    """Whether an instrument would take a file of this name for a song."""
    extension = text.split_name(name)[1]
    if len(extension) != 4:
        return False
    songs = (format for format in detection.formats() if format.is_song)
    return any(f.extensions[0] == extension or re.fullmatch(f.also_named, extension) for f in songs)


def is_song_file(name: str) -> bool:
    """By its name. A catalogue may share the songs' extension."""
    return is_for_instruments(name) and name.upper() not in disk_kinds.catalogue_names()


def condition(name: str, data: bytes, *, timed: bool = False) -> Condition:
    return _condition(
        f"file{text.split_name(name)[1]}", data, timed
    )  # a song that moves is renamed


@memory.remembered
def _condition(name: str, data: bytes, timed: bool) -> Condition:
    format = detection.sniff(data, text.split_name(name)[1])
    try:
        if format and not format.is_listing(data):
            return format.condition(data, timed=timed)
    except FormatError as error:
        return Condition("not-a-song", Message("damage.is", reason=error.cause))
    if is_for_instruments(name) and detection.named(text.split_name(name)[1]):
        return Condition(
            "not-a-song", Message("damage.not-as-named", what=foreign_files.name(data))
        )
    return Condition()


def _is_one_file(song: Song | None) -> bool:
    return song is not None and len(song.files) == 1


def is_judged(entry: Entry, song: Song | None = None) -> bool:
    """By its name; or under any name, as the one file of a song."""
    is_songs = _is_one_file(song) or is_for_instruments(entry.short)
    return is_songs and not directory.is_litter(entry.path)


def of_file(
    entry: Entry, data: bytes, song: Song | None = None, *, timed: bool = False
) -> Condition:
    """The one verdict on a disk's file, so that `ls`, `get` and `check` agree."""
    if not is_judged(entry, song):
        return Condition()
    is_named = detection.named(text.split_name(entry.short)[1])
    if _is_one_file(song) and not is_named and not detection.sniff(data):
        return Condition("not-a-song", Message("damage.not-a-song", what=foreign_files.name(data)))
    return condition(entry.short, data, timed=timed)


def chain_faults(store: Store) -> dict[Entry, str]:
    """Files whose bytes may be wrong although all of them can be read."""
    if not isinstance(store, Volume):
        return {}
    found: dict[Entry, str] = {}
    for fault in audit.chain_faults(store):
        who = Message("thing.it-and-another" if len(fault.entries) > 1 else "thing.it")
        damage = Message("damage.may-be-wrong", fault=fault.message(who))
        found |= dict.fromkeys(fault.entries, damage)
    return found


def judged(store: Store, entry: Entry, song: Song | None, faults: dict[Entry, str]) -> Salvage:
    """A file, with any reason not to trust it. `faults` are the volume's `chain_faults`."""
    data, damage = store.salvage(entry)
    return Salvage(data, damage or faults.get(entry) or of_file(entry, data, song).damage)


def has_role(song: Song, role: Role) -> bool:
    """A song's only file is its performance, whatever it is called."""
    if refusal_of(song):
        return False
    named = [detection.named(text.split_name(file)[1]) for file in song.files]
    if named == [None]:
        return role is Role.PERFORMANCE
    return any(format and format.role is role for format in named)


def judge(name: str, data: bytes) -> bool | None:
    found = condition(name, data)
    return False if found.damage else found.proven or None


def extension_of(data: bytes) -> str:
    """For a file that has lost its name. Empty if it is nothing that we know."""
    for format in detection.formats():
        if data.startswith(format.first_bytes) and format.matches(data, format.extensions[0]):
            return format.extensions[0].upper()
    return ""


def name_found(data: bytes) -> tuple[str, int]:
    """The extension that nameless data deserves, and its size if it proves whole, else 0."""
    extension = extension_of(data)
    found = condition(f"file{extension}", data) if extension else Condition()
    return extension, min(found.padded, len(data)) if found.proven else 0
