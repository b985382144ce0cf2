"""Drums and effects that their channel does not give away."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import musical, playable, songs
from tests.support.bands import Band
from tests.support.organ import on_the_organ

KICK, SNARE, HI_HAT, LOW_TOM, MIDDLE_TOM, HIGH_BLOCK, LOW_BLOCK = 45, 53, 57, 54, 56, 75, 73


def with_band(keys, voice=0, name=None, step=480, length=60, bank=None, count=32):
    """The band, and one more part on channel 8 that goes round these keys."""
    events = [(0, songs.meta(3, name))] if name else []
    events += [(0, songs.sysex(songs.XG_ON)), (0, bytes((0xB7, 0, bank)))] if bank else []
    events.append((0, bytes((0xC7, voice))))
    for n in range(count):
        events += songs.note(n * step + 5, n * step + 5 + length, keys[n % len(keys)], 7)
    return songs.smf([], Band().events, events)


def percussion_of(data):
    """It also requires that the keyboards play the band and no more."""
    notes, alone = on_the_organ(data), on_the_organ(Band().file)
    assert [note[2:] for note in notes if note.channel != 15] == [note[2:] for note in alone]
    return {note.key for note in notes if note.channel == 15}


@pytest.mark.parametrize("voice", [0, 30, 118, 127])
@pytest.mark.parametrize(
    ("name", "drum"),
    [
        (b"snare1  ", SNARE),
        (b"HiHat 2", HI_HAT),
        (b"Bass Drum", KICK),
        (b"KICK_2", KICK),
        ("スネア".encode("cp932"), SNARE),
    ],
)
def test_a_name_says_which_drum(name, drum, voice):
    assert percussion_of(with_band([60, 72], voice, name)) == {drum}


def test_a_kit_with_another_voice():
    assert percussion_of(with_band([36, 42, 38, 42], 30, b"Drums")) == {KICK, SNARE, HI_HAT}


@pytest.mark.parametrize(
    ("key", "step", "voice", "drum"),
    [(38, 960, 0, SNARE), (96, 240, 80, HI_HAT), (24, 480, 38, KICK), (90, 960, 127, SNARE)],
)
def test_one_key_that_is_tapped(key, step, voice, drum):
    assert percussion_of(with_band([key], voice, step=step)) == {drum}


@pytest.mark.parametrize(
    ("voice", "drums"), [(47, {LOW_TOM, MIDDLE_TOM}), (115, {HIGH_BLOCK, LOW_BLOCK})]
)
def test_timpani_and_other_drums_voices(voice, drums):
    assert percussion_of(with_band([41, 48], voice, length=400)) == drums


@pytest.mark.parametrize(
    "effect",
    [
        {"keys": [70, 82], "voice": 96},
        {"keys": [70, 82], "name": b"SFX 1"},
        {"keys": [70, 74, 82], "voice": 122},
        {"keys": [70, 74, 82], "voice": 33, "bank": 64},
    ],
)
def test_effects_are_left_out(effect):
    assert percussion_of(with_band(**effect, length=400, count=8)) == set()


@pytest.mark.parametrize(
    "music",
    [
        {"keys": [79], "length": 470},
        {"keys": [67], "name": b"Piano left"},
        {"keys": [67], "name": b"Horn in F", "voice": 60},
        {"keys": [67, 69, 71], "name": b"Tom Dooley"},
        {"keys": [67, 69, 71], "name": b"Sleigh Ride"},
        {"keys": [67, 69, 71, 72, 74, 76], "voice": 11, "name": b"Percussion"},
        {"keys": [67, 71, 74], "voice": 114, "name": b"Steel Drums"},
        {"keys": [67, 71, 74], "voice": 99, "count": 8},
        {"keys": [67, 71], "voice": 99},
    ],
)
def test_what_is_music_after_all(music):
    data = with_band(**music)
    assert all(note.channel != 15 for note in on_the_organ(data))
    assert playable.share_kept(data, Path("b.mid").read_bytes()) == 1


def for_a_piano(data, model):
    Path("a.mid").write_bytes(data)
    mdrdisk.convert("a.mid", "b.mid", model=model, force=True)
    return Path("b.mid").read_bytes()


def test_a_piano_leaves_out_such_drums_but_plays_the_timpani():
    plain, snare, timpani = (
        len(musical.notes_in(for_a_piano(data, "MX100B")))
        for data in (Band().file, with_band([30], name=b"Snare"), with_band([30, 32], 47))
    )
    assert (snare, timpani) == (plain, plain + 32)


@pytest.mark.parametrize(("voice", "key", "is_a_kit"), [(0, 38, True), (115, 30, False)])
def test_a_tone_generator_gets_a_kit_only_where_no_voice_was_chosen(voice, key, is_a_kit):
    data = for_a_piano(with_band([30], voice, b"Snare"), "Mark III")
    assert {note.key for note in musical.notes_in(data) if note.channel == 8} == {key}
    assert (b"\x4c\x08\x07\x07\x01" in data) == is_a_kit


@pytest.mark.parametrize("model", ["EL-90", "MX100B", "Mark III"])
def test_a_guess_is_told_and_can_be_overruled(cli, write, model):
    guessed, named = write("a.mid", with_band([67])), write("b.mid", with_band([67], name=b"Snare"))
    assert cli("convert", guessed, "1.mid", "--for", model).says("taken-for-drums", "8")
    assert not cli("convert", named, "2.mid", "--for", model).says("taken-for-drums")
    assign = "lower=8" if model == "EL-90" else "keys=3,8"
    result = cli("convert", guessed, "3.mid", "--for", model, "--assign", assign)
    assert not result.says("taken-for-drums")
    notes = musical.notes_in(Path("3.mid").read_bytes())
    assert sum(note.key == 67 and note.channel <= 2 for note in notes) == 32


def test_a_garage_bands_kit(shared):
    data = (shared / "arrivals/kit.mid").read_bytes()
    others = {(note.channel, note.key) for note in on_the_organ(data) if note.channel > 1}
    assert others == {(15, SNARE), (15, HI_HAT)}
    assert len(musical.notes_in(for_a_piano(data, "MX100B"))) == 32
