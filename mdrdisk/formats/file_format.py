"""What a file format says about itself, and what it can do."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import TYPE_CHECKING, Protocol

from mdrdisk.basics import limits
from mdrdisk.basics.condition import Condition
from mdrdisk.basics.messages import Message
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.midi import smf, summary

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Handler


class Role(Enum):
    PERFORMANCE = auto()
    SETTINGS = auto()
    CATALOGUE = auto()


class Likelihood(IntEnum):
    """What a song that has lost its name has in common with a catalogue's entry."""

    NOTHING = auto()
    FACTS = auto()  # such as its channels
    TITLE = auto()
    TITLE_AND_FACTS = auto()


class ConditionTest(Protocol):
    def __call__(self, data: bytes, *, timed: bool = False) -> Condition: ...


def _no_opinion(data: bytes, *, timed: bool = False) -> Condition:
    return Condition()


def _no_handler() -> "Handler":
    from mdrdisk.formats.handler import Handler

    return Handler()


@dataclass(frozen=True, eq=False)
class Format:
    """All that a listing needs. The converters are loaded when they are used."""

    name: str
    noun_code: str  # of its name in messages; with `.signature`, of what its first bytes are
    matches: Callable[[bytes, str], bool]  # by its first bytes, and its extension
    extensions: tuple[str, ...]  # a file named so is expected to be one
    load_handler: "Callable[[], Handler]" = _no_handler
    role: Role = Role.PERFORMANCE
    condition: ConditionTest = _no_opinion
    first_bytes: tuple[bytes, ...] = ()  # with one of these, a nameless cluster is worth a look
    loose_extensions: tuple[str, ...] = ()  # one may be named so, but so may other things
    also_named: str = ""  # a pattern for the other extensions that it has on disks
    collections: tuple[str, ...] = ()  # the extensions of files in which FILE:12 names a part
    is_listing: Callable[[bytes], bool] = lambda data: False  # it is the format's text form
    size_limit: int = limits.FILE_BYTES
    takes_settings: bool = False  # it plays with the settings file of the same stem
    companions: str = ""  # a pattern for other files of its stem that belong to its song
    needs_gm: bool = False  # as plain MIDI it would not sound right on another instrument
    shuns_midi: bool = False  # its instruments want no MIDI song on the same disk
    listed: Callable[[bytes], list[CatalogueEntry]] = lambda data: []  # a catalogue's songs
    album: Callable[[bytes], str] = lambda data: ""  # and its disk's own title
    # For one of its entries, a song that has lost its name, and that song's own title.
    likelihood: Callable[[CatalogueEntry, bytes, str], Likelihood] | None = None
    show_options: tuple[str, ...] = ()  # the fields of a Details that only this format obeys

    @property
    def noun(self) -> Message:
        return Message(self.noun_code)

    @property
    def signature(self) -> Message:
        return Message(f"{self.noun_code}.signature")

    @property
    def is_song(self) -> bool:
        return self.role is not Role.CATALOGUE

    @property
    def handler(self) -> "Handler":
        return self.load_handler()


def _midi_handler() -> "Handler":
    from mdrdisk.formats.handler import MidiHandler

    return MidiHandler()


SMF = Format(
    name="smf",
    noun_code="format.smf",
    matches=smf.is_smf,
    extensions=(".mid", ".midi", ".kar", ".smf", ".rmi"),
    load_handler=_midi_handler,
    condition=summary.condition,
    first_bytes=(b"MThd", b"RIFF"),
)
