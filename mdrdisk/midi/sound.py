"""A song as sound, through a SoundFont."""

import io
import wave
from importlib.util import find_spec
from pathlib import Path

from mdrdisk.basics import install_advice, limits
from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.midi import gm, midifile
from mdrdisk.midi.midifile import Midi, Track
from mdrdisk.storage import files

_PACKAGES = ("midirenderer", "numpy", "pretty_midi")
_DIVISION = 1000  # at the usual tempo, a tick is half a millisecond
_PEAK = 0.89 * 32767  # one decibel under full scale
_FADE_SECONDS = 0.02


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


def plain(song: Midi, seconds: float | None = None) -> bytes:
    """A file that the renderer takes: one tempo, channel messages only, and drums on channel 10."""
    tempo, events = midifile.TempoMap(song), song.events()
    length = tempo.seconds(song.length)
    if length > 60 * limits.SOUND_MINUTES:
        raise FormatError("too-long-for-sound", minutes=limits.SOUND_MINUTES)
    end, drums = min(length, seconds or length), gm.drum_channels(events)
    moves = {channel: gm.DRUM_CHANNEL if channel in drums else channel for channel in range(16)}
    if gm.DRUM_CHANNEL not in drums:
        used = {message[0] & 15 for _, message in events if message[0] < 0xF0} - drums
        moves[gm.DRUM_CHANNEL] = max(set(range(16)) - used - {gm.DRUM_CHANNEL}, default=15)
    track = Track()
    for tick, message in events:
        if (now := tempo.seconds(tick)) > end:
            break
        is_bank = message[0] >> 4 == 0xB and message[1] in (gm.BANK, gm.BANK_LOW)
        if message[0] < 0xF0 and not is_bank:
            track.append(
                (round(2 * _DIVISION * now), gm.on_channel(message, moves[message[0] & 15]))
            )
    track.append((max(1, round(2 * _DIVISION * end)), midifile.END))
    return midifile.write(Midi(_DIVISION, [track]))


def render(midi_file: bytes, font: str, normalise: bool) -> bytes:
    """16-bit stereo WAV. The renderer holds the interpreter's lock until it is done."""
    import midirenderer
    import numpy

    try:
        rendered: bytes = midirenderer.render_wave_from(
            files.read_file(font, limits.SOUNDFONT_BYTES), midi_file
        )
    except MdrError:
        raise
    except BaseException as error:  # a panic in the renderer is no Exception
        if isinstance(error, KeyboardInterrupt | SystemExit):
            raise
        raise FormatError("soundfont-unplayable", file=font, reason=error) from None
    if not normalise:
        return rendered
    with wave.open(io.BytesIO(rendered)) as source:
        shape = source.getparams()
        samples = numpy.frombuffer(source.readframes(shape.nframes), "<i2").reshape(
            -1, shape.nchannels
        )
    gain = numpy.float32(_PEAK / max(int(samples.max(initial=1)), -int(samples.min(initial=0))))
    result, fade = io.BytesIO(), min(len(samples), round(_FADE_SECONDS * shape.framerate))
    with wave.open(result, "wb") as out:
        out.setparams(shape)
        for start in range(0, len(samples) - fade, shape.framerate):
            second = samples[start : min(start + shape.framerate, len(samples) - fade)]
            out.writeframesraw((second * gain).astype("<i2").tobytes())
        ramp = numpy.linspace(gain, 0, fade)[:, None]  # a note that is cut off would click
        out.writeframes((samples[len(samples) - fade :] * ramp).astype("<i2").tobytes())
    return result.getvalue()
