import pytest

import mdrdisk
from tests.support import bands, playable, songs
from tests.support.adjusted import converted, counts, notes, others, real


def struck(path):
    heard = songs.strikes(songs.ticked(path.read_bytes())[0])
    return {(tick, message.note) for tick, message in heard if message.channel != 9}


def channels(path):
    return {note.channel for note in notes(path)}


@pytest.mark.parametrize(
    ("name", "part", "silent"),
    [
        ("songs/lindaamiga.mid", 2, {2}),
        ("songs/haendel_hallelujah.mid", "1, ３-4", {1, 3, 4}),
        ("songs/mozart_aveverum.evt", "Upper", {1}),
        ("songs/mozart_aveverum.evt", ["melody", "pedal"], {1, 3}),
        ("eseq/whole.fil", "keys", {1}),
    ],
)
def test_only_that_parts_notes_leave_a_real_song(shared, name, part, silent):
    source = real(shared, name)
    out = converted(source, mute=part)[1]
    assert silent <= channels(source)
    kept = [note for note in notes(source) if note.channel not in silent]
    assert notes(out) == [pytest.approx(note) for note in kept]
    assert [m for _, m in others(out)] == [m for _, m in others(source)]
    assert [at for at, _ in others(out)] == pytest.approx([at for at, _ in others(source)])


def test_the_melody_and_the_bass_are_found_and_that_is_said(write):
    band = bands.Band()
    write("a.mid", band.file)
    result, out = converted("a.mid", mute="melody")
    assert (struck(out), counts(result)) == (band.bass | band.chords, {"part-judged": 64})
    assert struck(converted("a.mid", mute="bass melody")[1]) == band.chords


def test_a_recordings_lead_voice_is_on_its_upper_keyboard(write):
    played = [event for n in (0, 1, 3, 4, 14) for event in songs.note(0, 90, 60, n)]
    write("a.evt", songs.evt([*played, (5, b"\xa0\x3c\x20")]))
    assert b"\xa0" not in (out := converted("a.evt", mute="upper")[1]).read_bytes()
    assert channels(out) == {2, 5, 15}
    assert list(counts(converted(out, "again", mute="melody")[0])) == ["no-such-part"]
    assert channels(converted("a.evt", mute="drums")[1]) == {1, 2, 4, 5}


def test_a_pianos_hands_are_those_that_it_names_or_else_are_judged(write, shared):
    result, out = converted(shared / "arrivals/split.fil", mute="left")
    assert (channels(out), list(counts(result))) == ({2}, ["part-muted"])
    assert converted(shared / "arrivals/split.fil", mute="right")[1].read_bytes()[0x54] == 0b101
    write("b.mid", songs.smf([*songs.note(0, 90, 40, 4), *songs.note(0, 90, 76, 2)]))
    result, out = converted("b.mid", mute="left")
    assert (channels(out), list(counts(result))) == ({3}, ["part-judged"])
    assert 3 not in channels(converted(shared / "arrivals/hands43.mid", mute="left")[1])
    write("a.mid", songs.smf([*songs.note(0, 90, 40), *songs.note(0, 90, 76)]))
    result, out = converted("a.mid", mute="right")
    assert (struck(out), counts(result)) == ({(0, 40)}, {"part-judged": 1})


def test_an_arranged_songs_upper_keyboard_is_left_to_the_pupil(write):
    write("a.mid", bands.Band().file)
    whole = notes(converted("a.mid", "whole.evt", model="EL-90")[1])
    for part in ("upper", "melody"):
        out = converted("a.mid", "out.evt", model="EL-90", mute=part)[1]
        assert notes(out) == [note for note in whole if note.channel != 1]


@pytest.mark.parametrize("part", ["6", "melody"])
def test_a_sources_part_goes_before_a_piano_gets_them_all_on_one_channel(write, part):
    band = bands.Band()
    out = converted(write("a.mid", band.file), model="Chili", mute=part)[1]
    assert struck(out) == band.bass | band.chords
    assert playable.faults("Chili", out.read_bytes()) == []


def test_a_song_that_needs_no_arranging_is_muted_once_in_its_own_bytes(write):
    result, out = converted(write("a.mid", songs.tune("Air", (0, 1))), model="PSR-740", mute=2)
    assert (out.read_bytes(), len(result.notes)) == (songs.tune("Air"), 1)


def test_a_part_that_no_song_has_is_refused_and_silence_is_spoken_of(cli, write):
    cli("add", "disk.img", write("a.mid", songs.tune("A", (0, 9))), write("b.mid", songs.tune("B")))
    cli.refuses("adjust", "a.mid", "--mute", "upper", because="no-such-part.organ")
    cli.refuses(
        "adjust", "--all", "--mute", "drums,5", because="no-such-part", naming=["channel 5"]
    )
    cli.refuses("adjust", "2", "--copy", "--mute", "5", because="no-such-part", naming=["2 (B)"])
    assert cli("adjust", "--all", "--mute", "drums").says("no-such-part", "song 2")
    assert cli("adjust", "b.mid", "--mute", "1").says("all-muted")
    for typed in ("tenor", "17", "0", "", "none,1", "1.5"):
        assert "not '" in cli("adjust", "a.mid", "--mute", typed, code=2).err.replace(
            "\n       ", " "
        )


def test_a_refusal_leaves_an_open_disk_as_it_was(write):
    with mdrdisk.create("disk.img") as disk:
        disk.add(write("a.mid", songs.tune("A")))
        with pytest.raises(mdrdisk.NotFoundError):
            disk.adjust(1, transpose=2, mute="drums")
        assert disk.read("SONG_001.MID") == songs.tune("A")


def test_a_psr_8000s_catalogue_loses_the_channel_too(cli, write):
    cli("add", "disk.img", write("a.mid", songs.tune("A", (0, 1, 9))))
    cli("add", "copy.img", "disk.img:1", "a.mid", "--mute", "2")
    assert cli.songs("copy.img")[1]["channels"] == [1, 10]
    cli("adjust", "disk.img", "1", "--mute", "drums")
    assert [cli.songs(image)[0]["channels"] for image in ("disk.img", "copy.img")] == [
        [1, 2],
        [1, 10],
    ]
