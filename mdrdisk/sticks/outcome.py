"""What a `pack` or a `put` has done to a stick."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics.errors import MdrError
from mdrdisk.sticks.ledger import DiskRecord


class SongChange(NamedTuple):
    disk: str
    number: int  # that it had, if it was removed
    title: str
    source: str


class Duplicate(NamedTuple):
    source: str
    like: str  # the other song's source, or else its disk and number


@dataclass
class Outcome:
    instrument: str
    size: str
    skipped: list[MdrError] = field(default_factory=list)
    disks: list[DiskRecord] = field(default_factory=list)  # the new ones
    already: int = 0
    kept_off: int = 0  # songs that the owner has removed from the stick
    indexes: list[Path] = field(default_factory=list)
    updated: list[DiskRecord] = field(default_factory=list)  # the old ones that have changed
    replaced: list[SongChange] = field(default_factory=list)
    removed: list[SongChange] = field(default_factory=list)
    joined: list[SongChange] = field(default_factory=list)
    reordered: list[str] = field(default_factory=list)
    duplicates: list[Duplicate] = field(default_factory=list)
    unique: bool = False  # those were left out
