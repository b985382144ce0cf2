"""Songs for an Electone with XG, and what becomes of them on one without."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import playable, songs
from tests.support.bands import Band

SIXTEEN = songs.tune("Big Band", channels=range(16))


def stored(image="disk.img"):
    """The first song's files, by their extensions."""
    disk = mdrdisk.open(image)
    return {name[-3:]: disk.read(name) for name in disk.songs[0].files}


def channels(data):
    return {note.channel for note in playable.notes_of(playable.events_of(data))}


@pytest.mark.parametrize("options", [(), ("--as-is",)])
def test_a_song_that_an_evt_would_cut_is_stored_as_midi(cli, write, options):
    sources = write("a.mid", SIXTEEN), write("a.b00", songs.b00())
    assert cli("add", *sources, "--for", "EL-900", *options).says("stored-as-midi")
    assert (stored(), cli.titles()) == ({"MID": SIXTEEN, "B00": songs.b00()}, ["Big Band"])


def test_ten_parts_still_go_into_an_evt(cli, write):
    result = cli("add", write("a.mid", songs.tune(channels=range(10))), "--for", "EL-900")
    assert (len(channels(stored()["EVT"])), result.says("stored-as-midi")) == (10, False)


def test_it_is_titled_and_adjusted_like_any_song(cli, write):
    cli("add", write("a.mid", SIXTEEN), "--for", "EL-900", "--title", "Up", "--transpose", "+2")
    notes = playable.notes_of(playable.events_of(stored()["MID"]))
    assert ([n.key for n in notes if n.channel != 10], cli.titles()) == ([62] * 15, ["Up"])


def test_only_an_evt_that_was_asked_for_loses_parts(cli, write):
    write("a.mid", SIXTEEN)
    assert mdrdisk.describe("a.mid", model="EL-900")["arrangement"]["dropped"] == 0
    assert cli("convert", "a.mid", "a.evt", "--for", "EL-900").says("left-out-channels")
    assert channels(Path("a.evt").read_bytes()) == set(range(5, 15))


@pytest.mark.parametrize("name", ["MDR_00.MID", "BAND.MID"])
def test_an_organ_that_reads_no_midi_gets_an_evt_of_it(cli, write, name):
    cli("new", "xg.img", "--for", "EL-900")
    cli("add", "xg.img", write(name, SIXTEEN), "--raw")
    cli("add", "disk.img", "xg.img:" + name, "--for", "EL-90")
    assert playable.faults("EL-90", stored()["EVT"]) == []


@pytest.mark.parametrize(("place", "model"), [("xg.img", "EL-900"), ("usb/", "ELS-02")])
@pytest.mark.parametrize("options", [(), ("--assign", "drums=10")])
def test_a_song_that_was_arranged_for_xg_is_arranged_again(cli, write, place, model, options):
    band = Band().with_drums()
    cli("convert", write("Picnic.mid", band.file), "a.evt", "--for", "EL-900")
    cli("add", "-i", place, "a.evt", "--for", model)
    assert cli("add", "disk.img", place + ":1", "--for", "EL-90", *options).says("arranged")
    result = stored()["EVT"]
    upper = [n.key for n in playable.notes_of(playable.events_of(result)) if n.channel == 1]
    assert (upper, channels(result)) == ([key for _, key in sorted(band.melody)], {1, 2, 3, 15})
    assert (playable.faults("EL-90", result), cli.titles()) == ([], ["Picnic"])


@pytest.mark.parametrize(
    "sign", [songs.note(0, 99, 72), [(0, songs.START)], [(0, b"\xcf\1")], [(9, songs.NEXT_SONG)]]
)
def test_a_song_that_uses_the_organ_itself_is_not(cli, write, sign):
    data = songs.evt([*sign, *songs.note(0, 500, 60, 4)])
    assert cli("add", write("a.evt", data), "--for", "EL-90").says("silent-on-model")
    assert stored()["EVT"] == data
