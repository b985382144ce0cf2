"""The files of an Electone disk's forty slots, MDR_00 to MDR_39."""

import re
from functools import lru_cache

from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.song import NewSong

SLOTS = 40
SETTINGS, PERFORMANCE, MIDI = ".B00", ".EVT", ".MID"
HS_SETTINGS = ".R00"
ANY_SETTINGS = (SETTINGS, HS_SETTINGS)
STEM = r"MDR_([0-9]{2})(\.|$)"
LATER_KINDS = "BAK|[A-Z][0-9]{2}"  # extensions of settings, and of later models' own files
OWN_KINDS = rf"(?i:\.(EVT|MID|{LATER_KINDS}))"  # all that the organs give to files
XG_SONG = b"XG song"  # as a song's record: it is in no slot, and keeps its own name


@lru_cache(maxsize=512)
def slot_of(name: str) -> int | None:
    found = re.match(STEM, name, re.IGNORECASE)
    return int(found[1]) if found and int(found[1]) < SLOTS else None


def is_own_kind(name: str) -> bool:
    return re.search(f"{OWN_KINDS}$", name) is not None


def is_xg_song(song: NewSong) -> bool:
    return not next(iter(song.files)).startswith(".")


def choose(songs: list[NewSong], taken: set[int], *, replace: bool) -> list[int]:
    """A song keeps the slot that it had if it can. There are fewer places if the disk is full."""
    if replace and any(song.slot is None for song in songs):
        raise MdrError("replace-needs-number")
    places: dict[int, int] = {}
    for index, song in enumerate(songs):
        is_free = (replace or song.slot not in taken) and song.slot not in places.values()
        if song.slot is not None and is_free:
            places[index] = song.slot
    free = [n for n in range(SLOTS) if n not in taken and n not in places.values()]
    places.update(
        zip((index for index in range(len(songs)) if index not in places), free, strict=False)
    )
    return [places[index] for index in sorted(places)]
