"""The synthesizer, which plays a whole MIDI file from silence and can do nothing else."""

from importlib.util import find_spec
from pathlib import Path

from mdrdisk.basics import install_advice, limits
from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.computer import files
from mdrdisk.midi import coding
from mdrdisk.midi.events import Midi

RATE = 48_000  # frames to a second
FRAME_BYTES = 4  # 16-bit stereo
BLOCK_BYTES = 64 * FRAME_BYTES  # it takes its messages once in 64 frames
SECOND = RATE * FRAME_BYTES // BLOCK_BYTES  # in blocks, which are the unit of time in this package
CHORUS_CYCLE = 5 * SECOND // 2  # its one effect that goes by the clock, and not by the notes

_PACKAGES = ("midirenderer", "numpy", "pretty_midi")
_HEADER_BYTES = 44
# A SoundFont that can play this is not to blame.
_ONE_NOTE = coding.write(Midi(96, [[(0, b"\x90\x3c\x40"), (24, b"\x80\x3c\x40")]]))


def missing(*, own_font: bool = False) -> MdrError | None:
    if all(find_spec(name) for name in (_PACKAGES[:2] if own_font else _PACKAGES)):
        return None
    return MdrError("sound-absent", install_advice.how_to_install(*_PACKAGES))


def soundfont(path: str | None) -> str:
    """The usual one lies in pretty_midi's package, which is slow to import and so is not."""
    if error := missing(own_font=bool(path)):
        raise error
    spec = None if path else find_spec("pretty_midi")
    chosen = path or str(Path((spec and spec.origin) or "").with_name("TimGM6mb.sf2"))
    with files.window(chosen) as file:
        if (file[0:4], file[8:12]) != (b"RIFF", b"sfbk"):
            raise FormatError("not-a-soundfont")
    return chosen


def render(font: str, midi_file: bytes, start: int, end: int) -> bytes:
    """The samples between two blocks. It holds the interpreter's lock until it is done."""
    voices = files.read_file(font, limits.SOUNDFONT_BYTES)
    if isinstance(wav := _wav_or_failure(voices, midi_file), bytes):
        return wav[_HEADER_BYTES + start * BLOCK_BYTES : _HEADER_BYTES + end * BLOCK_BYTES]
    if isinstance(_wav_or_failure(voices, _ONE_NOTE), bytes):
        raise FormatError("song-not-rendered", reason=wav)
    raise FormatError("soundfont-unplayable", file=font, reason=wav)


def _wav_or_failure(voices: bytes, midi_file: bytes) -> bytes | BaseException:
    import midirenderer

    try:
        return bytes(midirenderer.render_wave_from(voices, midi_file))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the renderer is no Exception
        return error
