"""`convert`, `show` and `play` with a model."""

import io
import wave
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics.messages import Message
from mdrdisk.midi.sound import renderer
from tests.support import playable, songs
from tests.support.bands import Band


@pytest.fixture
def band(write):
    return write("band.mid", Band().with_drums().file)


def channels(name):
    return {note.channel for note in playable.notes_of(playable.events_of(Path(name).read_bytes()))}


def test_convert_gives_what_add_stores(cli, band):
    cli("convert", band, "a.evt", "--for", "EL-90", "--assign", "upper=3")
    with mdrdisk.create("disk.img", "electone") as disk:
        song = disk.add(band, model="EL-90", assign={"upper": [3]})
        assert disk.read(song.files[0]) == Path("a.evt").read_bytes()


def test_a_format_that_the_model_cannot_read_is_refused(cli, band):
    cli.refuses("convert", band, "a.evt", "--for", "MX100B", because="format-not-for-model")
    assert "expected a model" in cli("convert", band, "a.evt", "--for", "electone", code=2).err


@pytest.mark.parametrize("options", ["EL-90 --as-is", "MX80 --as-is", "ep90 --as-is", "PSR-740"])
def test_a_song_that_is_left_alone_keeps_its_bytes(cli, band, options):
    cli("convert", band, "a.mid", "--for", *options.split())
    assert Path("a.mid").read_bytes() == Path(band).read_bytes()


def test_an_organ_song_gets_gm_voices_for_a_keyboard(cli, write):
    write("a.evt", songs.evt([*songs.note(0, 500, 45, 14), *songs.note(0, 500, 60)]))
    assert cli("convert", "a.evt", "a.mid", "--for", "PSR-620").says("converted-to-gm")
    assert (channels("a.mid"), playable.faults("PSR-620", Path("a.mid").read_bytes())) == (
        {1, 10},
        [],
    )


@pytest.mark.parametrize("model", ["PSR-740", "EL-900"])
def test_a_piano_that_was_muted_for_its_strings_sounds(cli, write, model):
    write("a.mid", songs.smf([(0, b"\xb0\x07\0"), *songs.note(0, 480, 60)]))
    assert cli("add", "a.mid", "--for", model).says("piano-unmuted")
    disk = mdrdisk.open("disk.img")
    sent = [m[0] >> 4 for _, m in playable.events_of(disk.read(disk.songs[0].files[0]))]
    assert (9 in sent, 0xB in sent) == (True, False)


def test_a_whole_disk_gives_an_hfe_the_models_header(cli, band):
    cli("add", band, "--for", "MX100B")
    cli("convert", "disk.img", "disk.hfe", "--for", "MX100B")
    assert Path("disk.hfe").read_bytes()[16] == 7


def test_the_owners_model_stands_in_for_songs_only(cli, write, band):
    cli("models", "--mine", "EL-90")
    for arguments in ("own.mid", "gm.mid --gm", "plain.mid --as-is", "other.fil"):
        cli("convert", band, *arguments.split())
    mdrdisk.convert(band, "program.mid")
    assert channels("own.mid") == {1, 2, 3, 15}
    assert {
        *map(frozenset, map(channels, ("gm.mid", "plain.mid", "other.fil", "program.mid")))
    } == {frozenset(channels(band))}
    cli("convert", write("a.b00", songs.b00()), "b.b00")
    assert "arrangement" in cli("show", band, "--json").json
    assert "arrangement" not in mdrdisk.describe(band)
    assert cli("show", write("empty.mid", songs.smf([]))).says("nothing-to-play")


def test_of_two_models_the_format_decides(cli, band):
    for model in ("EL-90", "MX80"):
        cli("models", "--mine", model)
    cli("convert", band, "a.fil")
    assert cli("convert", band, "a.mid").says("for-no-model")
    assert (channels("a.fil"), channels("a.mid")) == ({1}, channels(band))


def test_show_says_what_goes_where_and_why(cli, band):
    made = cli("show", band, "--for", "el90", "--json").json["arrangement"]
    assert [(p["channel"], p["part"], p["place"], p["new_channel"]) for p in made["parts"]] == [
        (3, "harmony", "lower", 2),
        (4, "bass", "pedals", 3),
        (6, "melody", "upper", 1),
        (10, "drums", "drums", 15),
    ]
    assert mdrdisk.describe(band, model="MX80")["arrangement"]["dropped"] == 192
    lines = cli("show", band, "--for", "el90", "--assign", "upper=3").out.splitlines()
    assert any("upper keyboard" in line and "you assigned it" in line for line in lines)
    assert any(line.startswith("  C2 ") for line in lines)
    assert max(map(len, lines)) <= 80


@pytest.mark.parametrize("model", ["EL-90", "EL-900", "MX80", "DSR1"])
def test_show_counts_the_notes_that_the_result_has(cli, write, model):
    band = Band(voices={}).with_drums()
    band.events += (e for at, key in band.chords for e in songs.note(at, at + 400, key, 7, 80))
    cli("convert", write("a.mid", band.file), "b.mid", "--for", model)
    before, after = (
        len(playable.notes_of(playable.events_of(Path(name).read_bytes())))
        for name in ("a.mid", "b.mid")
    )
    made = mdrdisk.describe("a.mid", model=model)["arrangement"]
    assert (made["notes"], made["sounding"], after < before) == (before, after, model != "EL-900")
    assert f"{after} of {before} " in cli("show", "a.mid", "--for", model).out


def test_show_says_why_a_part_of_an_organs_own_song_is_silent(write):
    write("a.evt", songs.evt([*songs.note(0, 500, 60), *songs.note(0, 500, 64, 4)]))
    made = mdrdisk.describe("a.evt", model="EL-90")["arrangement"]
    reasons = [Message("why.own-song"), Message("why.not-played")]
    assert ([part["why"] for part in made["parts"]], made["sounding"]) == (reasons, 1)


@pytest.mark.long("ep90")
@pytest.mark.skipif(bool(renderer.missing()), reason="the sound extra is not installed")
@pytest.mark.parametrize("model", ["EL-90", "MX100B", "Mark III", "ep90"])
def test_a_wav_is_what_the_model_would_play(cli, write, model):
    def rendered(events, *options):
        data = songs.smf([*events, (1920, songs.meta(1, b"end"))])
        cli("convert", write("a.mid", data), "a.wav", "--force", "--for", model, *options)
        with wave.open(io.BytesIO(Path("a.wav").read_bytes())) as file:
            return file.readframes(file.getnframes())

    flute, drum = [(0, b"\xc6\x49"), *songs.note(0, 480, 72, 6)], songs.note(0, 480, 38, 9)
    assert rendered(flute).strip(b"\0")
    assert (rendered(flute + drum) == rendered(flute)) == (model in ("MX100B", "ep90"))
    is_silent = not rendered(flute, "--as-is").strip(b"\0")
    assert is_silent == (model in ("EL-90", "MX100B"))
