"""The file formats. Each has a handler in `music.handlers` and a view in `views`, by name."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError
from mdrdisk.midi import signatures

if TYPE_CHECKING:
    from mdrdisk.disks.handler import Handler


_HOMES = {
    "smf": "disks.midi_",
    "b00": "instruments.electone.b00_",
    "evt": "instruments.electone.evt_",
    "mng": "instruments.psr8000.",
    "e2pat": "instruments.electribe.",
}


class Format(NamedTuple):
    name: str
    noun: str
    matches: Callable[[bytes, str], bool]
    extensions: tuple[str, ...]  # a file named so is expected to be one
    loose_extensions: tuple[str, ...] = ()  # one may be named so, but so may other things
    is_song: bool = True

    @property
    def handler(self) -> "Handler":
        handler: Handler = import_module(f"mdrdisk.{_HOMES[self.name]}handler").HANDLER
        return handler


def _is_evt(data: bytes, extension: str) -> bool:
    return signatures.is_evt(data, extension) or signatures.is_evt_text(data, extension)


_ELECTRIBE = (".e2pat", ".e2spat", ".e2allpat", ".e2sallpat")
FORMATS = (
    SMF := Format(
        "smf", "a MIDI file", signatures.is_smf, (".mid", ".midi", ".kar", ".smf", ".rmi")
    ),
    B00 := Format("b00", "Electone settings (B00)", signatures.is_b00, (".b00",)),
    MNG := Format("mng", "a PSR-8000 catalogue", signatures.is_mng, (".mng",), is_song=False),
    Format("e2pat", "an Electribe 2 pattern", signatures.is_e2pat, _ELECTRIBE, (".syx",)),
    EVT := Format("evt", "an Electone performance (EVT)", _is_evt, (".evt",), (".txt",)),
)


def sniff(data: bytes, extension: str = "") -> Format | None:
    return next((format for format in FORMATS if format.matches(data, extension)), None)


def named(extension: str) -> Format | None:
    return next((format for format in FORMATS if extension in format.extensions), None)


def identify(song_file: SongFile) -> Format:
    """By content; the extension only helps to word the error."""
    if found := sniff(song_file.data, song_file.extension):
        return found
    what, claimed = signatures.stranger(song_file.data), named(song_file.extension)
    remedy = ""
    if what == "a web page":
        remedy = "The download saved the page instead of the song; download it again."
    elif claimed and "unknown" in what:
        start = claimed.handler.signature
        remedy = f"Expected {start} at its start, and found {song_file.data[:4].hex(' ').upper()}."
    raise FormatError(
        f"{what}, not {claimed.noun if claimed else 'a song'}", remedy, song_file.label
    )


def target(extension: str) -> Format:
    """The format that an output file's extension asks for."""
    for format in FORMATS:
        if extension in format.extensions + format.loose_extensions:
            return format
    offered = (f.extensions[:1] + f.loose_extensions for f in FORMATS if f.is_song)
    raise FormatError(
        f"no song format has the extension '{extension}'",
        f"Use one of {', '.join(name for names in offered for name in names)}.",
    )
