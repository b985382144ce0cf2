"""Disks of the PSR-2000 and the CVP-201/203: subfolders, long names and icon codes."""

import os

import pytest

from mdrdisk.midi import smf
from tests.support import cvp, songs
from tests.support.folders import tree

LATER = {
    "My first tune.S713.MID": songs.tune(key=60),
    "Ballads/Slow one.s671.mid": songs.tune(key=61),
    "Ballads/FEELINGS.MID": songs.tune(key=62),
    "Ballads/words.txt": b"la la",
}


@pytest.fixture(params=["psr2000.img", "F"])
def later(request, write, mtools):
    mtools.make("psr2000.img", LATER, 1440)
    for name, data in LATER.items():
        write(f"F/{name}", data)
    return request.param


def test_every_song_is_listed_and_converted_without_its_icon_code(cli, later):
    assert sorted(cli.titles(later)) == ["FEELINGS.MID", "My first tune", "Slow one"]
    cli("check", later)
    cli("convert", later, "out/*.mid")
    names = sorted(name[3:] for name in os.listdir("out"))
    assert names == ["FEELINGS.mid", "My first tune.mid", "Slow one.mid"]


@pytest.mark.long("F-stagea")
@pytest.mark.parametrize("kind", ["psr8000", "electone", "disklavier", "stagea"])
def test_their_titles_travel(cli, later, kind):
    cli("add", "-i", "new/", later, "--for", kind)
    assert {"My first tune", "Slow one"} < set(cli.titles("new"))


def test_a_song_in_a_subfolder_can_be_fetched_and_removed_but_has_no_place(cli, later):
    cli.refuses("rename", "-i", later, "Slow one", "New", because="song-cannot-be-catalogued")
    cli.refuses("mv", "-i", later, "Slow one", 1, because="song-cannot-be-catalogued")
    cli("get", "-i", later, "Ballads", "-o", "out")
    assert len(os.listdir("out/Ballads")) == 3
    cli("rm", "-i", later, "Slow one")
    assert sorted(cli.titles(later)) == ["FEELINGS.MID", "My first tune"]


@pytest.mark.parametrize("title", ["New", "Exactly 4", "A title that is a lot longer", "Who/what?"])
def test_renaming_changes_the_name_that_the_keyboard_shows_and_no_more(cli, mtools, later, title):
    name = f"{title.replace('/', '_').replace('?', '_')}.S713.MID"
    assert cli("rename", "-i", later, 1, title).says("changed.name", "My first tune", name)
    files = tree("F") if later == "F" else mtools.files(later)
    assert files == {name: songs.tune(title)} | {n: d for n, d in LATER.items() if "/" in n}
    assert (cli("ls", "-i", later, "--json").json["kind"], len(cli.songs(later))) == ("plain", 3)
    assert mtools.complaints("psr2000.img") == []


def test_a_new_name_keeps_the_files_place_and_takes_no_others(cli, mtools):
    names = ["Long name one.S001.MID", "TWO.MID", "Long name three.S003.MID"]
    mtools.make("disk.img", dict.fromkeys(names, songs.tune()))
    cli("rename", 2, "Long name two")
    cli("rename", 3, "Long name one")
    assert mtools.names("disk.img") == [names[0], "Long name two.MID", "Long name one.S003.MID"]
    assert mtools.complaints("disk.img") == []


def test_nor_do_moving_and_rebuilding_give_it_catalogues(cli, write, later):
    assert cli("rebuild", "-i", later).messages == ()
    cli("add", "-i", later, "--raw", write("TWO.MID", songs.tune("Two")))
    other = 3 - next(s["number"] for s in cli.songs(later) if s["title"] == "Two")
    assert cli("mv", "-i", later, "Two", other).says("changed.kind", "MIDI")
    assert (cli.titles(later)[other - 1], len(cli.songs(later))) == ("Two", 4)


def test_a_song_in_a_music_folder_is_renamed_where_it_is(cli, write):
    write("M/Evening song.mid", songs.tune("Old"))
    write("M/16TONS.MID", songs.tune())
    cli("rename", "M", "Old", "New")
    assert tree("M") == {"Evening song.mid": songs.tune("New"), "16TONS.MID": songs.tune()}


def test_and_so_is_one_in_its_subfolder(cli, write):
    write("M/Old/Evening song.mid", songs.tune("Old"))
    cli("rename", "M", 1, "New")
    assert tree("M") == {"Old/Evening song.mid": songs.tune("New")}


def test_a_song_is_replaced_only_by_the_number_that_was_shown(cli, write):
    for name in ("Aria.S713.MID", "WALTZ.MID", "More/Encore.mid"):
        write(f"F/{name}", songs.tune())
    assert cli.titles("F") == ["WALTZ.MID", "Aria", "Encore.mid"]
    replace = ("add", "-i", "F", write("a.mid", songs.tune("A")), "--replace", "--at")
    cli.refuses(*replace, 1, because="number-means-another")
    cli.refuses(*replace, 3, because="song-in-subfolder")


def test_adding_keeps_it_a_disk_without_catalogues(cli, write, later):
    cli("add", "-i", later, write("a.mid", songs.tune("A")))
    listed = cli("ls", "-i", later, "--json", "--files").json
    assert (listed["kind"], len(listed["songs"])) == ("midi", 4)
    assert not any(file["name"].endswith(".MNG") for file in listed["files"])


def test_adding_says_which_songs_are_no_longer_listed(cli, write, later):
    added = cli("add", "-i", later, write("a.mid", songs.tune("A")), "--for", "psr8000")
    assert added.says("songs-no-longer-listed")


CVP = {
    "DISK.MNG": cvp.DISK,
    "SONG_N.MNG": cvp.catalogue({b"01MORN~1MID": b"Morning Song", b"02BIGW~1MID": b"Big Waltz"}),
    "01MORNING.s718.MID": songs.tune(key=60),
    "02BIGWALTZ.s671.MID": songs.tune(key=61),
    "More/Encore.S001.MID": songs.tune(key=62),
}


@pytest.fixture(params=["cvp.img", "C"])
def clavinova(request, write, mtools):
    mtools.make("cvp.img", CVP, 1440)
    for name, data in CVP.items():
        write(f"C/{name}", data)
    return request.param


def test_a_cvps_disk_is_sound_as_it_is(cli, mtools, clavinova):
    assert cli.titles(clavinova) == ["Morning Song", "Big Waltz", "Encore"]
    assert "CVP-201/203" in cli("ls", clavinova).out
    cli("check", clavinova, "--repair")
    cli("rebuild", clavinova)
    assert tree("C") == mtools.files("cvp.img") == CVP


def test_each_model_gets_blocks_of_its_own_kind(cli, write, mtools, clavinova):
    cli("add", "psr.img", clavinova)
    cli("add", "-i", clavinova, "psr.img:1")
    assert cli.titles("psr.img") == ["Morning Song", "Big Waltz", "Encore"]
    assert b"A,E,P" not in mtools.files("psr.img")["SONG_N.MNG"]
    catalogue = (tree("C") if clavinova == "C" else mtools.files("cvp.img"))["SONG_N.MNG"]
    assert (len(catalogue), catalogue.count(b"A,E,P,M")) == (0x80 + 3 * 0xB0, 3)
    cli("check", clavinova)


def test_a_cvps_catalogue_that_lacks_a_counted_block_is_cut_off(cli, write, clavinova):
    write("C/SONG_N.MNG", CVP["SONG_N.MNG"][:-0xB0])
    assert "catalogue-length" in cli.codes("C")


ACCESSORIES = {
    "multi pad": songs.smf(
        [(0, songs.meta(1, words)) for words in (b"CM1011", b"RP0000", b"N1Hit")],
        *(songs.note(0, 90, 60, channel) for channel in range(4)),
    ),
    "voice": songs.smf(
        [(0, songs.tempo(98)), (0, b"\xb0\0\0"), (1, b"\xc0\x10"), (2, b"\xb0\x5b\x1e")]
    ),
}


@pytest.mark.parametrize("name", ["Brass.S387.pad", "Organ.vce", "ODD.MID"])
@pytest.mark.parametrize("what", ACCESSORIES)
def test_pads_and_voices_are_no_songs(cli, write, what, name):
    write(f"F/{name}", ACCESSORIES[what])
    write("F/a.mid", songs.tune("A"))
    cli.refuses("add", "disk.img", f"F/{name}", because="accessory", naming=[name, what])
    assert cli("add", "disk.img", "F").says("passed-over.accessory", name, what)
    cli("add", "disk.img", "--raw", f"F/{name}")
    assert cli.titles() == cli.titles("F") == ["A"]


def test_no_real_song_is_taken_for_one(shared):
    files = [*shared.glob("songs/*.mid"), *shared.glob("midi/*.mid"), shared / "eseq/whole.mid"]
    assert len(files) > 20
    assert [file.name for file in files if smf.accessory(file.read_bytes())] == []


def test_recover_finds_the_titles_of_long_names(cli, clavinova):
    cli("recover", "cvp.img", "-o", "out")
    assert {"Morning Song.MID", "Big Waltz.MID"} < set(tree("out"))
    assert (cli.titles("out"), cli.codes("out")) == (cli.titles(clavinova), [])
