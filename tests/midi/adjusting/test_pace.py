import mido
import pytest

from mdrdisk import FormatError
from tests.support import playable, songs
from tests.support.adjusted import REAL, converted, counts, events, notes, real


def sent(path):
    return [(at, message) for at, message in events(path) if message[0] <= 0xF0]


@pytest.mark.parametrize("name", REAL)
@pytest.mark.parametrize("share", [0.5, 0.8])
def test_every_event_of_a_real_song_comes_that_much_later(shared, name, share):
    source = real(shared, name)
    result, out = converted(source, tempo=share)
    assert counts(result) == {}
    old, new = sent(source), sent(out)
    assert [message for _, message in new] == [message for _, message in old]
    assert [at for at, _ in new] == pytest.approx([at / share for at, _ in old], abs=0.001)


def test_in_a_midi_file_only_the_tempo_events_change(shared):
    source = real(shared, "songs/Schubert_Standchen.mid")
    old, new = (mido.MidiFile(path) for path in (source, converted(source, tempo="125%")[1]))
    pairs = [
        pair for a, b in zip(old.tracks, new.tracks, strict=True) for pair in zip(a, b, strict=True)
    ]
    changed = [(a, b) for a, b in pairs if a != b]
    assert changed
    assert all(b == a.copy(tempo=round(a.tempo * 0.8)) for a, b in changed)


def test_a_song_that_starts_without_a_tempo_gets_one(write):
    write(
        "a.mid",
        songs.smf([*songs.note(0, 480, 60), (480, songs.tempo(60)), *songs.note(480, 960, 62)]),
    )
    assert [note.end for note in notes(converted("a.mid", tempo="50%")[1])] == [1, 3]


def test_a_file_that_is_timed_in_frames_stays_so(write):
    def timed(tick):
        return songs.smf([(0, songs.tempo(90)), *songs.note(0, tick, 60)], division=0xE728)

    assert converted(write("a.mid", timed(1000)), tempo="80%")[1].read_bytes() == timed(1250)


def test_an_eseq_song_keeps_its_ticks_and_its_header_tempo(write):
    played = b"\x90\x3c\x40\xf3\x50\xfb%s\xf3\x50\x80\x3c\0"
    write("a.fil", songs.fil(played % b"\x74\3", bpm=117))
    expected = songs.fil(b"\xfb\x20\6" + played % b"\x10\3", bpm=117)
    assert converted("a.fil", tempo="80%")[1].read_bytes() == expected


def test_an_evts_clocks_are_stretched_and_its_rhythm_is_spoken_of(write):
    def recording(ms):
        clocks = [(n * ms, songs.CLOCK) for n in range(48)]
        return songs.evt([(0, songs.START), *clocks, *songs.note(ms, 48 * ms, 60)], b"Air")

    result, out = converted(write("a.evt", recording(20)), tempo="80 %")
    assert out.read_bytes() == recording(25)
    assert list(counts(result)) == ["rhythm-keeps-tempo"]
    assert "rhythm-keeps-tempo" in counts(converted("a.evt", "a.mid", tempo=0.8)[0])


def test_a_pianos_hammers_keep_their_time(write):
    played = [(0, 400, 60), (480, 600, 60), (0, 30, 64), (90, 99, 64)]
    write("a.mid", songs.smf([event for each in played for event in songs.note(*each)]))
    result, out = converted(converted("a.mid", "a.fil")[1], tempo=2)
    spans = sorted((n.key, round(n.start, 2), round(n.end, 2)) for n in notes(out))
    assert spans == [(60, 0, 0.19), (60, 0.25, 0.31), (64, 0, 0.05)]
    assert counts(result) == {"notes-shortened": 1, "notes-too-quick": 1}


def test_a_pianists_recording_keeps_every_note_however_fast(shared):
    source = real(shared, "eseq/whole.fil")
    result, out = converted(source, tempo=2)
    assert notes(out) == [
        pytest.approx(note._replace(start=note.start / 2, end=note.end / 2))
        for note in notes(source)
    ]
    assert list(counts(result)) == ["notes-may-be-missed"]


@pytest.mark.parametrize("name", ["lindaamiga.mid", "haendel_hallelujah.mid"])
@pytest.mark.parametrize(
    ("model", "ending"),
    [("EL-90", "evt"), ("EL-900", "evt"), ("MX100B", "fil"), ("Mark III", "mid"), ("Chili", "mid")],
)
def test_each_model_still_plays_a_real_song_that_is_adjusted_in_every_way(
    cli, shared, name, model, ending
):
    wanted = {"tempo": "150%", "transpose": -17, "loudness": "130%"}
    at_once = converted(shared / "songs" / name, f"once.{ending}", model=model, **wanted)[1]
    later = converted(shared / "songs" / name, f"later.{ending}", model=model)[1]
    assert playable.faults(model, later.read_bytes()) == []
    cli("adjust", later, "--for", model, *(f"--{key}={value}" for key, value in wanted.items()))
    assert playable.faults(model, at_once.read_bytes()) == []
    assert playable.faults(model, later.read_bytes()) == []


def test_a_tempo_that_the_format_cannot_hold_is_refused(write):
    write("a.mid", songs.smf([(0, songs.tempo(20)), *songs.note(0, 9, 60)]))
    write("a.fil", songs.fil(b"\xfb\0\x70\x90\x3c\x40"))
    for name, share, code in (("a.mid", 0.1, "tempo-too-slow"), ("a.fil", 2, "tempo-beyond-eseq")):
        with pytest.raises(FormatError) as refusal:
            converted(name, tempo=share)
        assert refusal.value.code == code
