"""Sound that is made in windows, against the same song rendered in one piece."""

import io
import threading
import wave
from pathlib import Path

import midirenderer
import mido
import numpy
import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.basics.errors import MdrError
from mdrdisk.midi import coding
from mdrdisk.midi.sound import excerpts, renderer, wav
from mdrdisk.midi.sound.renderer import RATE, SECOND
from mdrdisk.midi.sound.stream import Stream
from mdrdisk.midi.sound.timeline import Timeline
from tests.support import bands, songs

ORGAN, STRINGS = 19, 48


def frames(data):
    with wave.open(io.BytesIO(data)) as file:
        assert file.getparams()[:3] == (2, 2, RATE)
        return numpy.frombuffer(file.readframes(file.getnframes()), "<i2").astype(float)


def song_of(*events):
    """From (seconds, bytes)."""
    timed = [(round(SECOND * seconds), message) for seconds, message in events]
    return songs.smf(timed, division=SECOND // 2)


def in_one_piece(data, seconds=None):
    """mido times the events, and the renderer gets them all in one call."""
    track, last = mido.MidiTrack(), 0
    for now, message in songs.heard(data):
        if seconds and now > seconds + 1:
            break
        tick = max(0, 2 * round(SECOND * now + 1e-6) - 1)  # between two of its blocks
        is_bank = message.is_cc(0) or message.is_cc(32)
        if hasattr(message, "channel") and not (message.is_meta or is_bank):
            track.append(message.copy(time=tick - last))
            last = tick
    track.append(mido.MetaMessage("end_of_track", time=tick + 2 - last))
    file = io.BytesIO()
    mido.MidiFile(type=0, ticks_per_beat=SECOND, tracks=[track]).save(file=file)
    font = Path(renderer.soundfont(None)).read_bytes()
    return frames(midirenderer.render_wave_from(font, file.getvalue()))


@pytest.fixture
def stream_of():
    opened = []

    def stream_of(data):
        opened.append(Stream(Timeline(coding.read(data)), renderer.soundfont(None)))
        return opened[-1]

    yield stream_of
    for stream in opened:
        stream.close()


def in_windows(stream, start, end, length):
    starts = enumerate(numpy.arange(start, end, length))
    return numpy.concatenate([frames(stream.window(at, at + length, n)) for n, at in starts])


def levels(samples, seconds=0.02):
    size = round(2 * RATE * seconds)
    return numpy.sqrt((samples[: len(samples) // size * size].reshape(-1, size) ** 2).mean(axis=1))


def worst_difference(sound, whole):
    """In decibels: the fiftieth of a second that differs most, against the song's level."""
    size = min(len(sound), len(whole)) - RATE // 10  # without the fade at the end
    assert size > RATE and whole[:size].any()
    worst = levels(sound[:size] - whole[:size]).max()
    return 20 * numpy.log10((worst + 1e-3) / numpy.sqrt((whole[:size] ** 2).mean()))


def control(seconds, number, value, channel=0):
    return seconds, bytes((0xB0 | channel, number, value))


def voice(number, channel=0):
    return 0, bytes((0xC0 | channel, number))


BEND_RANGE = [control(0, *each) for each in ((101, 0), (100, 0), (6, 12), (101, 127), (100, 127))]
CARRIED_OVER = {
    "a note of 30 seconds": [voice(ORGAN), *songs.note(0.3, 30.3, 60), (33, b"\xb0\7\x64")],
    "the pedal": [
        *(voice(STRINGS), control(0.1, 64, 127), control(17, 64, 0), control(20, 64, 0)),
        *(event for n in range(5) for event in songs.note(n + 0.2, n + 0.5, 60 + n % 3)),
    ],
    "a pedal that is lifted and pressed at one moment": [
        *(voice(STRINGS), control(0, 64, 127), *songs.note(0.2, 0.5, 60)),
        *(control(2, 64, 0), control(2, 64, 127), control(16, 64, 0)),
    ],
    "a bend and its range": [
        *(voice(ORGAN), *BEND_RANGE, (0.5, b"\xe0\0\x60"), *songs.note(13, 25, 64)),
        *((14 + n / 10, bytes((0xE0, 0, 96 - n))) for n in range(90)),
    ],
    "reverberation and chorus": [
        *(voice(9), control(0, 91, 127), control(0, 93, 127)),
        *(event for n in range(8) for event in songs.note(2.1 * n, 2.1 * n + 0.2, 50 + n)),
    ],
    "a reset, and all notes off": [
        *(voice(ORGAN), control(0, 11, 30), control(1, 121, 0), (2, b"\x90\x3c\x60")),
        *(control(3, 64, 127), control(4, 123, 0), control(15, 121, 0), control(17, 7, 100)),
    ],
}


@pytest.mark.long("the pedal")
@pytest.mark.parametrize("what", CARRIED_OVER)
def test_what_carries_over(what, stream_of):
    data = song_of(*CARRIED_OVER[what])
    whole = in_one_piece(data)
    sound = in_windows(stream_of(data), 0, len(whole) / 2 / RATE - 0.1, 3.3)
    assert len(sound) == pytest.approx(len(whole), abs=200)
    assert worst_difference(sound, whole) < -35


def test_a_seek_lands_in_the_middle_of_a_held_note(stream_of):
    data = song_of(*CARRIED_OVER["a note of 30 seconds"])
    whole = in_one_piece(data)[2 * RATE * 21 :]
    assert worst_difference(in_windows(stream_of(data), 21, 29, 2), whole) < -60


@pytest.mark.long
def test_a_note_that_is_held_for_minutes_keeps_its_level(stream_of):
    """It is struck late, so it is out of step with the one piece, and only its level can agree."""
    data = song_of(voice(ORGAN), *songs.note(0.3, 150, 48))
    timeline = Timeline(coding.read(data))
    assert excerpts.Excerpts(timeline, 0).of(140 * SECOND, 141 * SECOND).start <= 85 * SECOND
    heard = levels(in_windows(stream_of(data), 100, 130, 5), 0.04)
    whole = levels(in_one_piece(data)[2 * RATE * 100 : 2 * RATE * 130], 0.04)
    assert 0.8 * whole.min() < heard.min() < heard.max() < 1.25 * whole.max()


def test_a_pedal_that_is_never_lifted_does_not_lengthen_the_lead_in():
    run = (event for n in range(3000) for event in songs.note(n / 10, n / 10 + 0.05, 30 + n % 61))
    late = [voice(ORGAN, 1), *songs.note(260, 300, 48, 1)]
    timeline = Timeline(coding.read(song_of(control(0, 64, 127), *run, *late)))
    leads = [
        excerpts.Excerpts(timeline, at * SECOND).of(at * SECOND, (at + 1) * SECOND).start / SECOND
        for at in (250, 290)
    ]
    assert leads == [15, 30]  # the second goes back to the organ's key, which is still down


@pytest.mark.long
@bands.not_on_windows
def test_real_songs(stream_of):
    for path in bands.real_songs()[::14]:
        data = path.read_bytes()
        sound = in_windows(stream_of(data), 0, 24, 6)
        assert worst_difference(sound, in_one_piece(data, 24)) < -25, path


CHANNELS, KEYS = st.sampled_from([0, 1]), st.sampled_from([60, 64])
MESSAGES = st.one_of(
    st.builds(lambda n, key, on: bytes((0x90 | n, key, 90 * on)), CHANNELS, KEYS, st.booleans()),
    st.builds(
        lambda n, number, value: bytes((0xB0 | n, number, value)),
        CHANNELS,
        st.sampled_from([64, 64, 64, 10, 93, 120, 121, 123]),
        st.sampled_from([0, 127]),
    ),
    st.builds(lambda n, number: bytes((0xC0 | n, number)), CHANNELS, st.sampled_from([16, 73])),
)


@pytest.mark.long
@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 9), MESSAGES), min_size=10, max_size=40))
def test_any_playing(events):
    drone = [voice(ORGAN, 2), *songs.note(9, 17, 48, 2)]
    data = song_of(voice(ORGAN), voice(ORGAN, 1), *drone, *events)
    excerpt = excerpts.Excerpts(Timeline(coding.read(data)), 0).of(15 * SECOND, 17 * SECOND)
    sound = numpy.frombuffer(renderer.render(renderer.soundfont(None), *excerpt), "<i2")
    assert worst_difference(sound, in_one_piece(data)[2 * RATE * 15 :]) < -50


@pytest.mark.long
def test_a_wav_of_many_windows_on_any_number_of_cores(write, monkeypatch):
    data = song_of(*CARRIED_OVER["a note of 30 seconds"], *CARRIED_OVER["the pedal"][1:])
    monkeypatch.setattr(wav, "_WINDOW", 4 * SECOND)
    for cores in (1, 3):
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        mdrdisk.convert(write("a.mid", data), f"{cores}.wav")
    assert Path("1.wav").read_bytes() == Path("3.wav").read_bytes()
    whole = in_one_piece(data)
    whole *= 0.89 * 32767 / abs(whole).max()
    assert worst_difference(frames(Path("3.wav").read_bytes()), whole) < -50


def test_a_seek_drops_the_work_before_it_and_closing_drops_all(stream_of, monkeypatch):
    before = set(psutil.Process().children())
    stream, outcome = stream_of(song_of(*CARRIED_OVER["a note of 30 seconds"])), []
    (worker,) = set(psutil.Process().children()) - before
    monkeypatch.setattr(stream._worker, "send", lambda *_: None)  # so it never answers

    def ask():
        with pytest.raises(MdrError) as dropped:
            stream.window(0, 30, 1)
        outcome.append(dropped.value.headline.code)

    waiting = threading.Thread(target=ask)
    waiting.start()
    while not stream._is_rendering:
        waiting.join(0.01)
    assert frames(stream.window(20, 21, 3)).any()
    waiting.join()
    assert (outcome, worker.is_running()) == (["worker-stopped"], False)
    with pytest.raises(MdrError):  # one that was overtaken on its way
        stream.window(5, 6, 2)
    stream.close()
    assert set(psutil.Process().children()) == before
