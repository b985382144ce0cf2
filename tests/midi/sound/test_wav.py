"""The rendered sound's pitch and timing, against the notes."""

import sys
import wave

import numpy
import pytest

from mdrdisk.midi.sound import bends
from tests.support import songs

KEYS = (69, 57, 76, 64)


def samples(path):
    with wave.open(str(path)) as file:
        assert file.getsampwidth() == 2
        frames = numpy.frombuffer(file.readframes(file.getnframes()), "<i2")
        return (
            frames.reshape(-1, file.getnchannels()).mean(axis=1),
            abs(frames).max(),
            file.getframerate(),
        )


def key_at(sound, rate, start):
    piece = sound[int((start + 0.05) * rate) : int((start + 0.3) * rate)]
    spectrum = abs(numpy.fft.rfft(piece * numpy.hanning(len(piece)), rate))
    peaks = numpy.flatnonzero(spectrum[60:] > spectrum.max() / 4) + 60
    fundamental = max(peaks[peaks < peaks[0] * 1.06], key=spectrum.__getitem__)
    return 69 + 12 * numpy.log2(fundamental / 440)


def onset_near(sound, rate, start):
    piece = abs(sound[int((start - 0.1) * rate) : int((start + 0.1) * rate)])
    return start - 0.1 + numpy.argmax(piece > piece.max() / 4) / rate


def test_each_note_sounds_at_its_pitch_and_time_through_a_change_of_tempo(cli, write):
    events = [(0, b"\xb0\x5b\0"), (1920, songs.tempo(60)), (3360, songs.meta(1, b"end"))]
    for tick, key in zip((480, 1440, 2400, 2880), KEYS, strict=True):
        events += songs.note(tick, tick + 300, key)
    cli("convert", write("a.mid", songs.smf(events)), "a.wav")
    sound, peak, rate = samples("a.wav")
    assert (len(sound) / rate, peak / 32768) == (
        pytest.approx(4.625 + 3, abs=0.005),
        pytest.approx(0.89, abs=0.01),
    )
    starts = (0.5, 1.5, 3, 4)
    assert [key_at(sound, rate, start) for start in starts] == pytest.approx(KEYS, abs=0.3)
    assert [onset_near(sound, rate, start) for start in starts] == pytest.approx(starts, abs=0.015)


def test_an_electones_song_keeps_its_length_and_its_keyboards_sound(cli, write):
    cli("add", write("a.evt", songs.evt([*songs.note(0, 900, 69, 3), (5000, b"\xcf\0")])))
    cli("convert", "disk.img:1", "a.wav")
    sound, _, rate = samples("a.wav")
    assert (len(sound) / rate, key_at(sound, rate, 0.2)) == (
        pytest.approx(5, abs=0.005),
        pytest.approx(69, abs=0.3),
    )


@pytest.mark.parametrize(
    "events",
    [
        songs.note(0, 960, 60),
        [(0, b"\x90\x3c\x64"), (960, songs.meta(1, b"end"))],
        [(0, b"\xb0\x40\x7f"), *songs.note(0, 96, 60), (960, songs.meta(1, b"end"))],
    ],
)
def test_the_last_note_rings_out(cli, write, events):
    cli("convert", write("a.mid", songs.smf([(0, b"\xc0\x30"), *events])), "a.wav")
    sound, peak, rate = samples("a.wav")
    assert abs(sound[rate : rate + rate // 10]).max() > peak / 5
    assert abs(sound[-rate // 2 :]).max() < peak / 100


def bent(key, voice, semitones, tuning):
    """Bent up by the whole range, after a coarse tuning."""
    controls = ((101, 0), (100, 0), (6, semitones), (100, 2), (6, 64 + tuning))
    start = [bytes((0xC0, voice)), *(bytes((0xB0, *each)) for each in controls), b"\xe0\x7f\x7f"]
    return songs.smf([*((0, message) for message in start), *songs.note(0, 9600, key)])


@pytest.mark.parametrize(("key", "voice"), [(60, 0), (127, 66), (95, 66)])
def test_an_extreme_bend_does_not_stop_it(cli, write, key, voice):
    cli("convert", write("a.mid", bent(key, voice, 127, 63)), "a.wav")
    assert samples("a.wav")[1]


def test_a_wide_bend_is_heard_in_full(cli, write):
    cli("convert", write("a.mid", bent(48, 73, 24, 5)), "a.wav")
    sound, _, rate = samples("a.wav")
    assert key_at(sound, rate, 0.2) == pytest.approx(77, abs=0.3)


def test_the_soundfont_is_not_blamed_for_a_song(cli, write, monkeypatch):
    monkeypatch.setattr(bends, "limit", lambda *_: None)
    write("a.mid", bent(60, 0, 127, 63))
    assert cli("convert", "a.mid", "a.wav", code=1).says("song-not-rendered")


def test_what_cannot_be_rendered(cli, write, monkeypatch):
    write("a.mid", songs.tune())
    cli.refuses(
        "convert",
        "a.mid",
        "a.wav",
        "--soundfont",
        "a.mid",
        because="not-a-soundfont",
        naming=["a.mid"],
    )
    cli.refuses(
        "convert",
        "a.mid",
        "a.wav",
        "--soundfont",
        write("b.sf2", b"RIFF\4\0\0\0sfbk"),
        because="soundfont-unplayable",
        naming=["b.sf2"],
    )
    cli.refuses(
        "convert",
        write("long.mid", songs.smf(songs.note(0, 7300, 60), division=1)),
        "a.wav",
        because="too-long-for-sound",
        naming=["60"],
    )
    monkeypatch.setitem(sys.modules, "midirenderer", None)
    cli.refuses("convert", "a.mid", "a.wav", because="sound-absent", naming=["midirenderer"])
    cli("convert", "a.mid", "a.evt")
