from pathlib import Path

import pytest

import mdrdisk
from tests.support import playable, songs
from tests.support.bands import BASS, FLUTE, Band


@pytest.fixture
def added(cli, write):
    def added(data, model, *options, name="a.mid"):
        Path("disk.img").unlink(missing_ok=True)
        added.result = cli("add", "disk.img", write(name, data), "--for", model, *options)
        disk = mdrdisk.open("disk.img")
        added.stored = disk.read(disk.songs[0].files[0])
        added.events = playable.events_of(added.stored)
        return playable.notes_of(added.events)

    return added


@pytest.fixture
def arrival(shared):
    return lambda name: (shared / "arrivals" / name).read_bytes()


def by_channel(notes):
    return {c: [n.key for n in notes if n.channel == c] for c in {n.channel for n in notes}}


def sent(added, kind):
    return [((m[0] & 15) + 1, *m[1:]) for _, m in added.events if m[0] >> 4 == kind]


def hands(added):
    return [m[-2:].hex() for _, m in added.events if m.startswith(playable.PART_EVENT)]


@pytest.mark.parametrize("model", ["MX100B", "Mark III"])
def test_both_hands_move_onto_the_keys(added, arrival, model):
    found = by_channel(added(arrival("hands23.mid"), model))
    assert (max(found[1]), min(found[2]), len(found)) == (48, 72, 2)
    assert {channel for channel, *_ in sent(added, 0xB)} == {1}


def test_the_flute_leaves_with_its_voice(added, arrival):
    found = by_channel(added(arrival("hands43.mid"), "Mark III"))
    assert (max(found[1]), max(found[2]), min(found[4]), len(found)) == (48, 76, 84, 3)
    assert (sorted(sent(added, 0xC)), hands(added)) == ([(1, 0), (2, 0), (4, FLUTE)], ["0201"])


@pytest.mark.parametrize("model", ["MX100B", "Mark III", "Chili"])
def test_repeats_get_gaps_and_keep_their_starts(added, arrival, model):
    notes = added(arrival("legato.mid"), model)
    first = 2.5 if model == "MX100B" else 0.5
    assert [round(note.start - first, 3) for note in notes] == [0, 0.5, 1, 1.5]
    assert {note.velocity for note in notes} == {100}
    assert [0.44 < note.end - note.start <= 0.45 for note in notes] == [True, True, True, False]


@pytest.mark.parametrize("options", [("Mark I",), ("Mark II", "--midi")])
def test_an_early_piano_gets_an_on_off_pedal(added, arrival, options):
    source = [m[2] for _, m in playable.events_of(arrival("halfpedal.mid")) if m[0] == 0xB0]
    added(arrival("halfpedal.mid"), *options)
    assert [value for channel, _, value in sent(added, 0xB) if channel == 3] == source
    assert {value for channel, _, value in sent(added, 0xB) if channel == 1} == {0, 127}


def test_only_the_piano_sounds_so_it_plays_every_part(added):
    band = Band().with_drums()
    notes = added(band.file, "PDS-128 Plus")
    found = {(round(note.start * 960), note.key) for note in notes}
    assert (found, list(by_channel(notes))) == (band.melody | band.chords | band.bass, [1])
    assert added.result.says("left-out-drums")


def test_a_tone_generator_keeps_the_other_parts(added):
    band = Band(lambda bar: 0, {0: FLUTE, 1: BASS}, chords=6, bass=1).with_drums()
    counts = {channel: len(keys) for channel, keys in by_channel(added(band.file, "DSR1")).items()}
    assert counts == {1: len(band.chords), 4: len(band.melody), 5: len(band.bass), 10: 192}
    assert (sorted(sent(added, 0xC)), hands(added)) == ([(4, FLUTE), (5, BASS)], ["0001"])


def test_drums_that_move_stay_drums(added):
    mode = b"\xf0\x43\x10\x4c\x08%c\x07\x01\xf7"
    band = Band().with_drums().with_drums(0)
    assert 5 in by_channel(added(songs.smf([(0, songs.sysex(mode % 0)), *band.events]), "DSR1"))
    assert [m for _, m in added.events if m[0] == 0xF0] == [mode % 4]


def test_a_song_without_a_piano(added):
    band = Band(lambda bar: 0, {0: FLUTE, 2: 48, 3: BASS})
    assert (min(by_channel(added(band.file, "Mark III"))), hands(added)) == (3, ["0000"])
    assert added.result.says("keys-stay-still")
    assert len(by_channel(added(band.file, "Mark III", "--assign", "keys=1"))[1]) == 64
    assert playable.faults("Mark III", added.stored) == []


def test_velocities_are_scaled(added):
    loud = [e for n, v in enumerate((5, 40, 80, 127)) for e in songs.note(n, 480, 60 + n, 0, v)]
    assert [note.velocity for note in added(songs.smf(loud), "MX80")] == [20, 43, 69, 100]


def test_a_quiet_part_stays_quiet(added):
    quiet = [(0, b"\xc1\x30"), (0, b"\xb1\x07\x32"), *songs.note(0, 480, 50, 1, 80)]
    notes = added(songs.smf([*quiet, *songs.note(0, 480, 70, 0, 80)]), "MX80")
    assert {note.key: note.velocity for note in notes} == {50: 40, 70: 80}


def at_one_level(band, velocity):
    return [(t, bytes((*m[:2], velocity)) if m[0] >> 4 == 9 else m) for t, m in band.events]


@pytest.mark.parametrize("velocity", [5, 60, 90, 127])
@pytest.mark.parametrize(("model", "voices"), [("Chili", None), ("Chili", {}), ("DSR1", {})])
def test_a_bands_tune_is_louder_than_its_accompaniment(added, model, voices, velocity):
    notes = added(songs.smf(at_one_level(Band(voices=voices), velocity)), model)
    tune, rest = ([n.velocity for n in notes if (n.key >= 72) == is_it] for is_it in (True, False))
    assert 20 <= min(rest) <= max(rest) <= 0.85 * min(tune) <= 85
    once = added.stored
    added(once, model)
    assert added.stored == once


@pytest.mark.parametrize(("volume", "since"), [(0, 0), (30, 0), (0, 8 * 1920)])
def test_a_muted_guide_melody_does_not_pull_the_band_down(added, volume, since):
    notes = added(
        songs.smf([(since, bytes((0xB5, 7, volume))), *at_one_level(Band(), 80)]), "Chili"
    )
    tune, rest = ([n.velocity for n in notes if (n.key >= 72) == is_it] for is_it in (True, False))
    assert 65 <= min(rest) <= max(rest) < min(tune)


def test_the_accompaniment_keeps_its_level_until_the_tune_begins(added):
    notes = added(songs.smf(at_one_level(Band(intro=4), 90)), "Chili")
    assert {note.velocity for note in notes if note.start < 8} == {90}


@pytest.mark.parametrize("early", [0, 20])
def test_a_note_of_the_tune_that_is_merged_stays_loud(added, early):
    band = Band()
    tick, key = sorted(band.melody)[9]
    band.events += songs.note(tick - early, tick + 400, key, 2)
    notes = added(songs.smf(at_one_level(band, 90)), "Chili")
    assert [note.velocity for note in notes if note.key >= 72] == [100] * 64


@pytest.mark.parametrize("left", [0, 1])
def test_a_pianists_solo_keeps_its_dynamics(added, left):
    band = Band(lambda bar: 0, {}, chords=left, bass=left)
    assert {note.velocity for note in added(songs.smf(at_one_level(band, 90)), "MX80")} == {90}


def test_one_hand_does_not_strike_a_key_that_the_other_holds(added):
    left = [*songs.note(0, 1920, 60, 4), *songs.note(0, 1920, 36, 4)]
    notes = added(
        songs.smf([*left, *songs.note(480, 960, 60, 5), *songs.note(0, 480, 84, 5)]), "DSR1"
    )
    first, second = (note for note in notes if note.key == 60)
    assert (first.channel, second.channel, second.start, second.end) == (1, 2, 0.5, 2)
    assert 0.44 < first.end <= 0.45


def test_a_tremolo_too_quick_for_one_key_takes_two(added):
    data = songs.smf([e for at in range(0, 4800, 48) for e in songs.note(at, at + 40, 60)])
    assert {note.key for note in added(data, "Mark III")} == {60, 72}
    assert (playable.share_kept(data, added.stored), playable.faults("DSR1", added.stored)) == (
        1,
        [],
    )


def test_one_channel_can_be_parted_between_the_hands(added):
    band = Band(lambda bar: 0, {}, chords=0, bass=0, triad=(48, 52, 55))
    found = by_channel(added(band.file, "MX88", "--assign", "left=1", "right=1"))
    assert (len(found[1]), len(found[2])) == (len(band.bass | band.chords), len(band.melody))


def test_one_hand_named_leaves_the_rest_to_the_other(added):
    found = by_channel(added(Band().file, "MX88", "--assign", "left=6"))
    assert (min(found[1]), len(found[1]), len(found[2])) == (72, 64, 128)


@pytest.mark.parametrize("model", ["MX100B", "Mark III"])
def test_its_own_song_is_stored_as_it_is(added, shared, model):
    own = (shared / "eseq/whole.fil").read_bytes()
    added(own, model, name="a.fil")
    assert added.stored == own


def test_its_own_song_as_midi_names_the_piano(added, shared):
    assert (
        len(added((shared / "eseq/whole.fil").read_bytes(), "DSR1", "--midi", name="a.fil")) == 1404
    )
    assert hands(added) == ["0001"]


@pytest.mark.parametrize(
    ("own", "channels", "written"),
    [
        ("0100", (0,), "0100"),
        ("0201", (0,), "0201"),
        ("0102", (0, 1), "0201"),
        ("0201", (1,), "0001"),
        ("0403", (2, 3), "0201"),
    ],
)
def test_a_files_own_part_event_stays_while_it_is_true(added, own, channels, written):
    event = (0, songs.meta(0x7F, bytes.fromhex("437b0c" + own)))
    too_loud = [e for n in channels for e in songs.note(0, 480, 48 + 12 * n, n, 127)]
    assert {note.velocity for note in added(songs.smf([event, *too_loud]), "DSR1")} == {100}
    assert hands(added) == [written]


@pytest.mark.parametrize(
    ("silence", "options", "before", "after"),
    [
        (0, "", 2.5, 2),
        (1, "", 2.5, 2),
        (4, "", 4, 4),
        (0, "--tempo 50%", 2.5, 2),
        (1, "--trim", 0, 0),
        (1, "--as-is", 1, 1),
    ],
)
def test_an_arranged_eseq_song_waits_like_a_factory_song(added, silence, options, before, after):
    start = 480 * silence
    events = [(0, songs.tempo(60)), *songs.note(start, start + 480, 60)]
    events += [(start + 480, songs.tempo(120)), (3 * start + 480, songs.meta(6, b"End"))]
    (note,) = added(songs.smf(events), "MX100B", *options.split())
    waits = note.start, added.events[-1][0] - note.end
    assert waits == pytest.approx((before, after), abs=0.01)
    assert note.end - note.start == pytest.approx(2 if "50%" in options else 1, abs=0.01)


def test_a_song_that_needs_nothing_keeps_its_bytes(added, arrival):
    added(arrival("plus.mid"), "Mark III")
    assert added.stored == arrival("plus.mid")
    assert [note.velocity > 50 for note in added(arrival("plus.mid"), "MX80")] == [True] * 3


def test_a_second_ports_part_is_not_left_on_the_keys(added):
    piano = [(0, songs.meta(0x7F, b"\x43\x7b\x0c\1\1")), *songs.note(0, 480, 60)]
    flute = [(0, songs.meta(0x21, b"\1")), (0, b"\xc0\x49"), *songs.note(0, 480, 72)]
    found = by_channel(added(songs.smf(piano, flute), "DSR1"))
    assert (found[1], 2 in found, len(found)) == ([60], False, 2)


def test_as_is_says_what_will_be_silent(added):
    assert list(by_channel(added(songs.tune(channels=(4,)), "MX80", "--as-is"))) == [5]
    assert added.result.says("silent-on-model")


def test_with_no_model_a_note_says_how_to_name_one(added):
    for channels, is_said in (((0,), False), ((0, 4), True)):
        added(songs.tune(channels=channels), "disklavier")
        assert added.result.says("only-the-keys") == is_said
