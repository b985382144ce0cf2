"""ELS_SONG.NAM, the catalogue of a STAGEA's song folder."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mdrdisk.basics import sector_filler, text
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.stored_titles import for_room, stored_as
from mdrdisk.formats import catalogue_text
from mdrdisk.formats.catalogue_text import TextFile
from mdrdisk.formats.song_file import CatalogueEntry

NAME = "ELS_SONG.NAM"
KIND = "stagea"
PERFORMANCE = "MDR_000.MID"
_PARTS = ("UK", "LK", "PK", "LEAD", "KBP", "CTRL", "XG")
_LINE = re.compile(r"(?i)\s*S([0-9]{1,3})\s*:\s*((?a:\w+))\s*=\s?(.*)")
_KEY_WIDTH = 13
_TITLE_BYTES = 100  # assumed; the longest that has been seen has 29 characters


class ElsLine(NamedTuple):
    raw: bytes
    number: int | None  # None for a line that is no song's
    key: str = ""
    value: str = ""


@dataclass(frozen=True)
class ElsRecord:
    """One song's lines, by key."""

    values: dict[str, str]

    @property
    def title(self) -> str:
        return self.values.get("SONGNAME", "")

    @property
    def folder(self) -> str:
        return self.values.get("FOLDER", "")

    @property
    def refusal(self) -> str:
        return Message("refusal.protected") if self.is_protected else ""

    @property
    def chosen_title(self) -> str:
        """An unnamed song is called by its number, which is no title to take elsewhere."""
        return "" if re.fullmatch("SONG_[0-9]{3}", self.title) else self.title

    @cached_property
    def is_protected(self) -> bool:
        return self.values.get("SECURITY", "").upper() == "ON" or bool(self._named("SECFILE"))

    def _named(self, start: str) -> dict[str, str]:
        return dict(
            sorted(each for each in self.values.items() if each[0].startswith(start) and each[1])
        )

    @cached_property
    def files(self) -> dict[str, str]:
        """Paths by key. A protected song has no folder, whatever its lines say."""
        if self.is_protected:
            return self._named("SECFILE")
        folder = self.folder.replace("\\", "/")
        names = self._named("MIDFILE") | self._named("BLKFILE")
        return {key: f"{folder}/{name}" if folder else name for key, name in names.items()}

    def portable(self) -> bytes:
        """What another catalogue should take over: all but its number, its title and its files."""
        own = ("SONGNAME", "FOLDER", "MIDFILE", "BLKFILE", "SECFILE")
        return json.dumps({k: v for k, v in self.values.items() if not k.startswith(own)}).encode()


def fitted(title: str) -> str:
    title = for_room(title, _TITLE_BYTES)
    return stored_as(title, catalogue_text.fitted(title, _TITLE_BYTES))


def new_record(title: str, folder: str, files: list[str], portable: bytes = b"") -> ElsRecord:
    plays = PERFORMANCE in files
    values = {"SONGNAME": title or folder, "FOLDER": folder, "SECURITY": "OFF", "MODEL": ""}
    values |= {f"PART_{part}": "PLAY" if plays and part != "LEAD" else "OFF" for part in _PARTS}
    values |= json.loads(portable or "{}")
    if plays:
        values["MIDFILE"] = PERFORMANCE
    settings = sorted(name for name in files if name != PERFORMANCE)
    return ElsRecord(values | {f"BLKFILE_{n:03}": name for n, name in enumerate(settings, 1)})


class ElsCatalogue:
    def __init__(self, data: bytes = b"") -> None:
        self.file = TextFile(data)
        self.lines = [self._parsed(raw) for raw in self.file.lines]

    def _parsed(self, raw: bytes) -> ElsLine:
        found = None if sector_filler.MARK in raw else _LINE.fullmatch(self.file.read(raw))
        if found and int(found[1]):
            return ElsLine(raw, int(found[1]), found[2].upper(), found[3].strip())
        return ElsLine(raw, None)

    def _line(self, number: int, key: str, value: str) -> ElsLine:
        return self._parsed(self.file.line(f"S{number:03}:{key:{_KEY_WIDTH}}= {value}"))

    @property
    def garbled(self) -> list[int]:
        """The numbers of the lines that make no sense."""
        unread = ((n, line) for n, line in enumerate(self.lines, 1) if line.number is None)
        return [n for n, line in unread if self.file.read(line.raw).strip()]

    def records(self) -> dict[int, ElsRecord]:
        records: dict[int, ElsRecord] = {}
        for line in self.lines:
            if line.number is not None:
                record = records.setdefault(line.number, ElsRecord({}))
                record.values.setdefault(line.key, line.value)
        return dict(sorted(records.items()))

    def _insert(self, number: int, lines: list[ElsLine]) -> None:
        numbered = [
            (at, line.number) for at, line in enumerate(self.lines) if line.number is not None
        ]
        at = next(
            (at for at, other in numbered if other > number), numbered[-1][0] + 1 if numbered else 0
        )
        self.lines[at:at] = lines

    def add(self, number: int, record: ElsRecord) -> None:
        self._insert(number, [self._line(number, *pair) for pair in record.values.items()])

    def drop(self, number: int, key: str | None = None) -> None:
        self.lines = [
            line for line in self.lines if line.number != number or key not in (None, line.key)
        ]

    def set(self, number: int, key: str, value: str) -> None:
        own = [at for at, line in enumerate(self.lines) if line.number == number]
        at = next((at for at in own if self.lines[at].key == key), None)
        if at is None:
            self.lines.insert(own[0], self._line(number, key, value))
        else:
            self.lines[at] = self._line(number, key, value)

    def renumber(self, moves: Mapping[int, int]) -> None:
        """Nothing changes in a line but its number."""
        moving = {
            new: [line for line in self.lines if line.number == old] for old, new in moves.items()
        }
        self.lines = [line for line in self.lines if line.number not in moves]
        for new, lines in sorted(moving.items()):
            self._insert(new, [self._renumbered(line, new) for line in lines])

    def _renumbered(self, line: ElsLine, number: int) -> ElsLine:
        digits = re.findall("[0-9]+", self.file.read(line.raw))[0]
        old, new = (each.encode(self.file.encoding) for each in (digits, f"{number:03}"))
        return self._parsed(line.raw.replace(old, new, 1))

    def to_bytes(self) -> bytes:
        return self.file.joined([line.raw for line in self.lines])

    def as_native(self) -> "ElsCatalogue":
        """In Shift-JIS and in the instrument's own spelling. Lines that make no sense are kept."""
        native = ElsCatalogue()
        for line in self.lines:
            if line.number is None:
                native.lines.append(ElsLine(native.file.line(self.file.read(line.raw)), None))
            else:
                native.lines.append(
                    native._line(line.number, line.key, text.to_shift_jis(line.value))
                )
        return native


def matches(data: bytes, extension: str) -> bool:
    return re.match(r"(?i)[\s\ufeff]*S[0-9]{3}:\w+ *=", text.decode_file(data[:64])) is not None


def listed(data: bytes) -> list[CatalogueEntry]:
    return [
        CatalogueEntry(tuple(r.files.values()), r.chosen_title, KIND, r.portable(), r.refusal)
        for r in ElsCatalogue(data).records().values()
    ]
