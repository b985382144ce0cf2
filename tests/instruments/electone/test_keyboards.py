from itertools import pairwise
from pathlib import Path

import pytest

import mdrdisk
from tests.support import bands, playable, songs
from tests.support.bands import Band


@pytest.fixture
def added(cli, write):
    def added(data, *options, model="EL-90"):
        Path("disk.img").unlink(missing_ok=True)
        added.result = cli("add", "disk.img", write("a.mid", data), "--for", model, *options)
        added.stored = mdrdisk.open("disk.img").read("MDR_00.EVT")
        assert Path("a.mid").read_bytes() == data
        return playable.notes_of(playable.events_of(added.stored))

    return added


def on(notes, channel):
    return {(round(note.start * 96) * 10, note.key) for note in notes if note.channel == channel}


def keys(notes, channel=1):
    return [note.key for note in notes if note.channel == channel]


def line(pitches, channel=0, start=0, step=480):
    timed = zip(range(start, 1 << 30, step), pitches, strict=False)
    return [event for at, key in timed for event in songs.note(at, at + step - 10, key, channel)]


def test_each_part_has_its_keyboard(added):
    band = Band().with_drums()
    notes = added(band.file)
    assert (on(notes, 1), on(notes, 2), on(notes, 3)) == (band.melody, band.chords, band.bass)
    assert set(keys(notes, 15)) == {45, 53, 57}  # heavy bass drum, light snare, closed hi-hat
    assert playable.faults("EL-90", added.stored) == []
    assert added.result.says("arranged", "EL-90", "upper keyboard (channel 6)")


def test_a_close_call_is_told(added):
    tune = [72 + step for step in bands.TUNE] * 4
    other, doubling = line([key + 2 for key in tune[::-1]], 4, 240), line(tune, 4)
    added(songs.smf(line(tune) + other))
    assert added.result.says("melody-unsure", "1", "5")
    for sure in (line(tune) + doubling, line(tune) + line(tune, 4, 480 * 64), Band().events):
        added(songs.smf(sure))
        assert not added.result.says("melody-unsure")
    added(songs.smf(line(tune) + other), "--assign", "upper=1")
    assert not added.result.says("melody-unsure")


def test_every_gm_drum_has_a_key_or_is_counted(added, shared):
    names = (shared / "electone/drums.tsv").read_text(encoding="utf-8").splitlines()[1:]
    names = {key: name for _, key, name in (row.split("\t") for row in names)}
    notes = added(songs.smf(line(range(35, 82), channel=9)))
    found = dict(zip(sorted({*range(35, 82)} - {58, 71, 72}), keys(notes, 15), strict=True))
    for gm, word in {
        35: "bass",
        38: "snare",
        41: "tom",
        44: "hi-hat",
        49: "crash",
        56: "cow",
    }.items():
        assert word in names[str(found[gm])]
    assert added.result.says("left-out-drums", "3 notes")


def test_a_phrase_moves_whole(added):
    high, low = [91, 93, 95, 96, 98, 100, 96], [72, 74, 76]
    assert (
        keys(added(songs.smf(line(high) + line(low, start=9600)))) == [k - 12 for k in high] + low
    )


def test_a_phrase_wider_than_the_keyboard_is_parted(added):
    found = keys(added(songs.smf(line(range(24, 109, 2)))))
    assert [key % 12 for key in found] == [key % 12 for key in range(24, 109, 2)]
    assert playable.faults("EL-90", added.stored) == []
    assert sum(b - a != 2 for a, b in pairwise(found)) <= 3


def test_the_damper_pedal_becomes_length(added):
    chord = [event for key in (64, 67) for event in songs.note(0, 100, key, 1)]
    pedal = [(0, b"\xb1\x40\x7f"), (1920, b"\xb1\x40\0")]
    notes = added(songs.smf([*line([72, 74, 76, 77]), *pedal, *chord]))
    assert [(note.key, note.end) for note in notes if note.channel == 2] == [(64, 2), (67, 2)]


def test_doubled_notes_are_merged(added):
    band = Band()
    twice = [(at, bytes((m[0] + 5, *m[1:]))) for at, m in band.events if m[0] & 15 == 2]
    assert len(keys(added(songs.smf(band.events + twice)), 2)) == len(band.chords)
    assert added.result.says("notes-doubled", len(band.chords))


@pytest.mark.parametrize(
    "typed",
    [
        ("--assign", "upper=3", "--assign", "lower=6"),
        ("--assign", "upper=3", "lower=6"),
        ("--assign=Upper = 3, LOWER=６",),
    ],
)
def test_assigning_overrules(added, typed):
    band = Band()
    notes = added(band.file, *typed)
    assert (on(notes, 1), on(notes, 2), on(notes, 3)) == (band.chords, band.melody, band.bass)


def test_chords_on_the_pedals_keep_only_their_lowest_note(added):
    band = Band().with_drums()
    notes = added(band.file, "--assign", "pedals=3", "drums=none")
    assert on(notes, 3) == {
        (at, min(k for t, k in band.chords if t == at)) for at, _ in band.chords
    }
    assert on(notes, 2) | on(notes, 3) == band.chords | band.bass
    assert (keys(notes, 15), playable.faults("EL-90", added.stored)) == ([], [])


def test_what_cannot_be_assigned(cli, write):
    add = ("add", write("a.mid", Band().file), "--assign")
    cli.refuses(
        *add, "upper=9", "--for", "EL-90", because="assigned-channel-empty", naming=["a.mid"]
    )
    for wrong in ("keys=1 --for EL-90", "upper=17 --for EL-90", "upper --for EL-90", "upper=6"):
        cli(*add, *wrong.split(), code=2)
    cli(*add, "upper=6", "--for", "EL-900", code=2)
    cli(*add, "upper=6", "--for", "EL-90", "--as-is", code=2)
    assert not Path("disk.img").exists()


def test_as_is_keeps_the_channels(added):
    band = Band(lambda bar: 0, {}, chords=1, bass=6)
    notes = added(band.file, "--as-is")
    assert (on(notes, 1), on(notes, 2), on(notes, 7)) == (band.melody, band.chords, band.bass)
    assert added.result.says("silent-on-model", "7")


@pytest.mark.parametrize("drums", [9, 2])
def test_a_model_with_xg_gets_what_an_electone_always_got(added, drums):
    band = Band(chords=0).with_drums(drums)
    data = songs.smf(
        [(0, songs.sysex(songs.XG_ON)), (0, bytes((0xB0 | drums, 0, 127))), *band.events]
    )
    added(data, model="electone")
    assert added.result.says("only-with-xg")
    plain = added.stored
    added(data, model="EL-900")
    assert (added.stored, added.result.says("only-with-xg")) == (plain, False)


@pytest.mark.parametrize("model", ["EL-90", "EL-900"])
def test_a_performance_is_never_rearranged(cli, write, model):
    own = songs.evt([*songs.note(0, 500, 20, 0), (0, b"\xcf\2"), *songs.note(0, 500, 60, 6)])
    result = cli("add", write("a.evt", own), "--for", model)
    assert mdrdisk.open("disk.img").read("MDR_00.EVT") == own
    assert result.says("silent-on-model") == (model == "EL-90")


def test_a_song_with_nothing_to_play(cli, write):
    write("in/gun.mid", songs.smf([(0, b"\xc0\x7f"), *songs.note(0, 480, 60)]))
    write("in/tune.mid", songs.smf(line(60 + step for step in bands.TUNE)))
    cli.refuses("add", "in", "--for", "EL-90", because="nothing-to-play", naming=["gun.mid"])
    packed = cli("pack", "in", "-o", "stick", "--for", "EL-90", code=1)
    assert packed.says("nothing-to-play", "gun.mid")
    assert cli.titles("stick/0001 in.img") == ["tune"]
