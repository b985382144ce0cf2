from pathlib import Path

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk import FormatError
from tests.support import bands, playable, songs
from tests.support.adjusted import REAL, converted, counts, notes, others, real


def keys(path):
    return [(note.channel, note.key) for note in notes(path)]


@pytest.mark.parametrize("name", REAL)
def test_only_the_keys_of_a_real_song_change_and_they_come_back(shared, name):
    source = real(shared, name)
    result, up = converted(source, "up", transpose="+1")
    assert counts(result) == {}
    drums = 15 if source.suffix == ".evt" else 10
    assert notes(up) == [n._replace(key=n.key + (n.channel != drums)) for n in notes(source)]
    assert others(up) == others(source)
    assert converted(up, "down", transpose="−1")[1].read_bytes() == source.read_bytes()


@pytest.mark.parametrize(
    ("key", "by", "expected"),
    [("C", 2, "D"), ("Am", -3, "F#m"), ("Eb", 1, "E"), ("B", 2, "Db"), ("C#", -12, "C#")],
)
def test_the_key_signature_follows(write, key, by, expected):
    signature = bytes(mido.MetaMessage("key_signature", key=key).bytes())
    write("a.mid", songs.smf([(0, signature), *songs.note(0, 9, 60)]))
    assert mido.MidiFile(converted("a.mid", transpose=by)[1]).tracks[0][0].key == expected


@pytest.mark.parametrize(
    "setting",
    [b"\xb4\0\x7f", b"\xc4\x7a", songs.sysex(b"\xf0\x43\x10\x4c\x08\4\7\2\xf7")],
    ids=["drum bank", "sound effect", "XG drum part"],
)
def test_drums_and_effects_stay_on_any_channel(write, setting):
    played = [event for n in (0, 4, 9) for event in songs.note(1, 9, 40, n)]
    write("a.mid", songs.smf([(0, setting), *played]))
    assert keys(converted("a.mid", transpose=5)[1]) == [(1, 45), (5, 40), (10, 40)]


def test_so_do_drums_that_only_their_beat_gives_away_with_a_warning(write):
    write("a.mid", bands.Band().with_drums(channel=6).file)
    result, out = converted("a.mid", transpose=5)
    assert {key for channel, key in keys(out) if channel == 7} == {36, 38, 42}
    assert list(counts(result)) == ["taken-for-drums"]
    assert list(counts(converted("a.mid", mute="drums")[0])) == ["part-judged"]


def test_a_drummer_in_a_name_is_no_drum(write):
    named = [(0, songs.meta(3, b"Little Drummer Boy")), *songs.note(0, 9, 60)]
    assert keys(converted(write("a.mid", songs.smf([], named)), transpose=2)[1]) == [(1, 62)]


@pytest.mark.parametrize("channel", [1, 9])
def test_a_channel_is_drums_or_effects_only_while_its_bank_says_so(write, channel):
    events = [(0, songs.sysex(songs.XG_ON))]
    for n, bank in enumerate((0, 127, 64, 0)):
        events += [
            (10 * n, bytes((0xB0 | channel, 0, bank))),
            *songs.note(10 * n, 10 * n + 9, 40 + n, channel),
        ]
    write("a.mid", songs.smf(events))
    assert [key for _, key in keys(converted("a.mid", transpose=10)[1])] == [50, 41, 42, 53]
    assert [key for _, key in keys(converted("a.mid", mute="drums")[1])] == [40, 42, 43]


def test_a_keys_pressure_and_a_second_release_move_with_it(write):
    write("a.mid", songs.smf([*songs.note(0, 9, 60), (5, b"\xa0\x3c\x20"), (10, b"\x80\x3c\0")]))
    (track,) = mido.MidiFile(converted("a.mid", transpose=2)[1]).tracks
    assert [message.note for message in track[:-1]] == [62] * 4


def test_an_organs_keyboards_end_sooner_than_its_xg_voices(write):
    played = [event for n in (0, 4, 14, 15) for event in songs.note(0, 90, 95, n)]
    write("a.evt", songs.evt([*played, *songs.note(0, 90, 100, 1)]))
    result, out = converted("a.evt", transpose=3)
    assert keys(out) == [(1, 86), (5, 98), (15, 95), (16, 95), (2, 103)]
    assert counts(result) == {"notes-folded-back": 1}


def test_the_model_says_where_a_midi_songs_keys_end(write):
    write("a.mid", songs.smf(songs.note(0, 90, 107, velocity=64)))
    assert keys(converted("a.mid", transpose=3)[1]) == [(1, 110)]
    assert keys(converted("a.mid", transpose=3, model="Mark III")[1]) == [(1, 98)]
    assert keys(converted("a.mid", "out.fil", transpose=3)[1]) == [(1, 98)]
    assert keys(converted("a.mid", transpose=7, model="ep-90", channel=10)[1]) == [(10, 102)]
    assert keys(converted("a.mid", transpose=24)[1]) == [(1, 119)]


def test_a_folded_note_does_not_strike_a_key_that_is_down(write):
    played = [(0, 900, 84), (0, 950, 96), (500, 1500, 96), (0, 900, 50), (400, 600, 50)]
    write("a.evt", songs.evt([event for each in played for event in songs.note(*each)]))
    result, out = converted("a.evt", transpose=1)
    spans = sorted((n.key, round(n.start, 1), round(n.end, 1)) for n in notes(out))
    assert spans == [(51, 0, 0.6), (51, 0.4, 0.9), (85, 0, 0.5), (85, 0.5, 1.5)]
    assert counts(result) == {"notes-folded-back": 2, "notes-doubled": 1, "notes-shortened": 1}


_NOTE = st.tuples(
    st.integers(0, 3000), st.integers(1, 900), st.integers(21, 108), st.integers(0, 2)
)


@given(
    played=st.lists(_NOTE, min_size=1, max_size=30),
    by=st.integers(-48, 48),
    target=st.sampled_from([("EL-90", ".evt"), ("MX100B", ".fil"), ("Mark III", ".mid")]),
)
def test_whatever_is_transposed_its_model_can_play(played, by, target):
    each = (songs.note(at, at + length, key, channel) for at, length, key, channel in played)
    Path("a.mid").write_bytes(songs.smf([event for pair in each for event in pair]))
    model, extension = target
    out = converted("a.mid", f"out{extension}", model=model, transpose=by)[1]
    assert playable.faults(model, out.read_bytes()) == []
    assert {n.key % 12 for n in notes(out)} == {(key + by) % 12 for _, _, key, _ in played}


@pytest.mark.parametrize(
    ("typed", "by"), [("+2", 2), ("−3", -3), ("－３", -3), (" + 2 ", 2), ("±0", 0)]
)
def test_semitones_as_people_type_them(write, typed, by):
    assert keys(converted(write("a.mid", songs.tune()), transpose=typed)[1]) == [(1, 60 + by)]


@pytest.mark.parametrize("typed", ["1.5", "D", "+-2", "49", "", "2%", True])
def test_other_values_are_refused(write, typed):
    with pytest.raises(FormatError) as refusal:
        converted(write("a.mid", songs.tune()), transpose=typed)
    assert refusal.value.code == "expected-semitones"


def test_what_has_no_notes_or_is_damaged_is_refused(cli, write, shared):
    write("a.b00", songs.b00())
    write("cut.mid", bands.Band().file[:300])
    write("a.e2pat", (shared / "electribe/init.e2pat").read_bytes())
    cli("add", "disk.img", "a.b00")
    for source, out, code in (
        ("a.b00", "b.b00", "not-editable"),
        ("a.e2pat", "b.e2pat", "not-editable"),
        ("cut.mid", "b.mid", "damaged-not-adjusted"),
    ):
        cli.refuses("convert", source, out, "--transpose", "2", because=code)
    cli("convert", "disk.img", "b.img", "--transpose", "2", code=2)
    cli("add", "disk.img", "cut.mid", "--raw", "--transpose", "2", code=2)


def test_a_performance_as_text_stays_text(write):
    listing = converted(write("a.evt", songs.evt(songs.note(0, 90, 60))), "a.txt", transpose=2)[1]
    assert listing.read_bytes().startswith(b"mdrdisk-evt")
    assert keys(converted(listing, "b.evt", transpose=2)[1]) == [(1, 64)]
