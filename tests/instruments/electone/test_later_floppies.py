"""SONG.NAM, MDR_nn.MID and XG songs."""

from pathlib import Path

import pytest

from tests.support import songs

PLAYED = songs.evt(songs.note(0, 500, 60))


def names(*titles, width=17):
    lines = [title.encode("cp932").ljust(width) for title in titles]
    return b"".join(line + b"\r\n" for line in lines + [b" " * width] * (40 - len(lines)))


@pytest.fixture
def el700(mtools):
    files = {"MDR_00.B00": songs.b00(), "MDR_01.EVT": PLAYED, "MDR_02.MID": songs.tune()}
    files |= {"XG.MID": songs.tune("Extra"), "SONG.NAM": names("表ソング", "Second", "Third")}
    mtools.make("disk.img", files)
    return files


def test_titles_follow_their_songs(cli, write, mtools, el700):
    assert cli.titles() == ["表ソング", "Second", "Third", "Extra"]
    cli("mv", 1, 3)
    cli("rm", 2)
    cli("add", write("a.b00", songs.b00(1)), "--at", 4, "--title", "さくら")
    cli("rename", 1, "First")
    after = mtools.files("disk.img")
    assert after["SONG.NAM"] == names("First", "", "表ソング", "さくら")
    assert (after["MDR_02.B00"], after["XG.MID"]) == (el700["MDR_00.B00"], el700["XG.MID"])
    assert (cli.codes(), mtools.complaints("disk.img")) == ([], [])


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ending", ["\r\n", "\n", "\r"])
def test_as_an_editor_saves_it(cli, mtools, el700, encoding, ending):
    saved = f"表ソング{ending}Second{ending}".encode(encoding)
    mtools.make("edited.img", el700 | {"SONG.NAM": saved})
    cli("rename", "edited.img:2", "荒城の月")
    assert cli.titles("edited.img")[:2] == ["表ソング", "荒城の月"]


def test_its_width_is_kept(cli, mtools):
    mtools.make("disk.img", {"MDR_00.B00": songs.b00(), "SONG.NAM": names("Old", width=24)})
    cli("rename", 1, "New")
    assert mtools.files("disk.img")["SONG.NAM"] == names("New", width=24)


def test_it_appears_only_when_a_title_has_no_other_place(cli, write, mtools):
    cli("add", "disk.img", write("a.evt", PLAYED), write("b.b00", songs.b00()))
    cli("rename", 1, "In the EVT")
    assert "SONG.NAM" not in mtools.files("disk.img")
    cli("rename", 2, "Settings")
    assert mtools.files("disk.img")["SONG.NAM"] == names("", "Settings")
    assert cli.titles() == ["In the EVT", "Settings"]


def test_a_midi_file_can_be_stored_as_it_is(cli, write, mtools):
    cli("add", "disk.img", write("a.mid", songs.tune("Plain")), "--for", "electone", "--midi")
    assert mtools.files("disk.img")["MDR_00.MID"] == Path("a.mid").read_bytes()
    assert cli.titles() == ["Plain"]


@pytest.mark.long("F-unknown")
@pytest.mark.parametrize("settings", [b"\xf0\x43\x70\x70\0" + b"\1" * 300 + b"\xf7", b"unknown"])
@pytest.mark.parametrize("source", ["hs.img", "F", "F/*"])
def test_an_hs_songs_settings_keep_their_extension(cli, mtools, settings, source):
    files = {"MDR_00.R00": settings, "MDR_03.R00": settings + b"!", "MDR_03.EVT": PLAYED}
    mtools.make("hs.img", files)
    assert [song["number"] for song in cli.songs("hs.img")] == [1, 4]
    assert "HS/HX" in cli("ls", "hs.img").out
    assert cli("show", "hs.img:1", "--json").json["format"] == "r00"
    cli("check", "hs.img")
    cli("get", "hs.img", "-o", "F")
    cli("add", "new.img", source)
    assert mtools.files("new.img") == files


def test_other_instruments_have_no_place_for_them(cli, write):
    write("a.r00", b"unknown")
    for kind, code in (("psr8000", "settings-unusable"), ("stagea", "r00-has-no-place")):
        cli.refuses("add", "-i", "S/", "a.r00", "--for", kind, because=code, naming=["a.r00"])
    told = cli("add", "-i", "S/", "a.r00", write("a.evt", PLAYED), "--for", "stagea")
    assert told.says("left-out-for-stagea", "a.r00")
