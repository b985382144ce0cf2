"""`--title-from name`."""

import unicodedata

import pytest

import mdrdisk
from tests.support import songs

MODELS = ["PSR-8000", "MX100B", "Mark III", "EL-90", "EL-900", "ELS-01"]
BY_NAME = ["01 Moon River", "Mr. Lee", "Old air", "Organ piece", "Track 01", "Waltz"]


@pytest.fixture(autouse=True)
def _music(write):
    write("in/01_Moon__River.MID", songs.captioned(lines=["Take 1", "A. Player"], key=50))
    write("in/Mr._Lee.kar", songs.captioned(text=["@TSung"], key=51))
    write("in/Old_air.fil", songs.fil(b"\x90\x3c\x40\xf4\0\3\x90\x3c\0", b"Inside"))
    write("in/Organ_piece.evt", songs.performance("Played", 200, 1))
    write("in/Track_01.mid", songs.tune(key=53))
    write("in/Waltz.S713.mid", songs.tune("A title that is far too long for any of them", key=54))


@pytest.mark.parametrize("model", MODELS)
def test_every_title_is_its_files_name(cli, model):
    told = cli("add", "-i", "disk/", "in", "--for", model, "--title-from", "Name")
    assert cli.titles("disk") == BY_NAME
    assert not [note for note in told.messages if note.code.startswith("title")]


@pytest.mark.long("MX100B")
@pytest.mark.parametrize("order", [("name", "inside"), ("inside", "name")], ids="-".join)
@pytest.mark.parametrize("model", MODELS)
def test_the_other_choice_packs_no_song_again(model, order):
    first, *later = (mdrdisk.pack("in", "stick", model=model, title_from=o) for o in order * 2)
    assert (list(first.disks[0].titles) == BY_NAME) == (order[0] == "name")
    assert [(again.disks, again.already) for again in later] == [((), 6)] * 3


@pytest.mark.parametrize("order", [("name", "inside"), ("inside", "name")], ids="-".join)
@pytest.mark.parametrize("name", ["1812 Overture.mid", "16 Tons of Coal.mid", "~.mid"])
def test_a_song_is_known_by_the_letters_that_a_midi_disk_gave_it(write, name, order):
    write(f"untitled/{name}", songs.tune())
    _, again = (mdrdisk.pack("untitled", "stick", model="PSR-2000", title_from=o) for o in order)
    assert (again.disks, again.already) == ((), 1)


NAMED_AS_TITLED = {
    "WALTZ.MID": songs.tune(key=50),
    "Sung.kar": songs.captioned(text=["@TSung"], key=51),
    "Air by A. Player.mid": songs.captioned(lines=["Air", "by A. Player"], key=52),
}


@pytest.mark.parametrize("order", [("name", "inside"), ("inside", "name")], ids="-".join)
@pytest.mark.parametrize("model", ["PSR-2000", "MX100B"])
def test_nor_if_both_choices_give_one_title_in_different_bytes(write, model, order):
    for name, data in NAMED_AS_TITLED.items():
        write(f"alike/{name}", data)
    _, *later = (mdrdisk.pack("alike", "stick", model=model, title_from=o) for o in order * 2)
    assert [(again.disks, again.already) for again in later] == [((), 3)] * 3


def test_a_song_that_was_edited_is_outdated_under_either_choice(write):
    write("alike/WALTZ.MID", songs.tune())
    mdrdisk.pack("alike", "stick", model="PSR-2000")
    write("alike/WALTZ.MID", songs.tune(reset=songs.XG_ON))
    (song,) = mdrdisk.pack("alike", "stick", title_from="name", update=True).replaced
    assert song.title == "WALTZ"


def test_a_macs_name_keeps_its_letters(cli, write):
    write(name := unicodedata.normalize("NFD", "ワルツ_が.mid"), songs.tune("A"))
    cli("add", "-i", "disk/", name, "--for", "stagea", "--title-from", "name")
    assert cli.titles("disk") == ["ワルツ が"]


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"title_from": "file"}, "expected-title-from"),
        ({"title_from": "name", "title": "A"}, "title-or-title-from"),
        ({"title_from": "name", "raw": True}, "raw-takes-no-options"),
    ],
)
def test_it_is_obeyed_or_refused(options, code):
    with pytest.raises(mdrdisk.MdrError) as refusal:
        mdrdisk.add("disk.img", "in/Track_01.mid", **options)
    assert refusal.value.code == code
