import shutil
from pathlib import Path

import pytest

from tests.support import songs
from tests.support.folders import tree

NAM = Path("usb/ELS_SONG.NAM")
START, STOP = b"\xf0\x43\x60\x7a\xf7", b"\xf0\x43\x60\x7d\xf7"
SETTINGS = b"\xf0\x43\x70\x78\x01\x3c" + bytes(range(128)) * 9 + b"\xf7"


def lines(number, **values):
    return "".join(f"S{number:03}:{key:13}= {value}\r\n" for key, value in values.items())


@pytest.fixture
def usb(write):
    played = [(0, songs.sysex(START)), *songs.note(0, 480, 60), (960, songs.sysex(STOP))]
    for name in ("SONG_001/REG_001.B00", "SONG_001/REG_002.B00", "OTHER/REG_001.B00"):
        write(f"usb/{name}", SETTINGS)
    write("usb/SONG_001/MDR_000.MID", songs.smf(songs.track(played), kind=0))
    first = lines(1, SONGNAME="表ソング", FOLDER="SONG_001", NEW_KEY="kept", MIDFILE="MDR_000.MID")
    first += lines(1, BLKFILE_001="REG_001.B00", BLKFILE_002="REG_002.B00")
    second = lines(2, SONGNAME="Second", FOLDER="OTHER", BLKFILE_001="REG_001.B00")
    write(NAM, (first + second).encode("cp932"))
    return first, second


def test_a_real_song_is_written_as_the_instrument_wrote_it(cli, shared):
    real = shared / "stagea/one-song"
    cli("add", "-i", "usb", real, "--for", "stagea")
    assert tree("usb") == tree(real)


def test_a_real_catalogue_keeps_the_lines_that_were_not_asked_for(cli, write, shared):
    real = (shared / "stagea/seven-songs.nam").read_bytes()
    write(NAM, real)
    assert (len(cli.songs("usb")), cli.codes("usb")) == (7, ["song-missing"])
    cli("rename", "usb", 3, "New")
    cli("rm", "usb", 5)
    kept = [line for line in real.splitlines(True) if not line.startswith((b"S005", b"S003:SONGN"))]
    new = [line for line in NAM.read_bytes().splitlines(True) if line not in kept]
    assert [line.rstrip() for line in new] == [b"S003:SONGNAME     = New"]
    assert NAM.read_bytes().replace(new[0], b"") == b"".join(kept)


def test_a_protected_song_is_listed_and_left_alone(cli, write, usb):
    bought = lines(3, SONGNAME="Bought", FOLDER="SONG_003", SECURITY="ON", SECFILE="A.C02")
    write(NAM, ("".join(usb) + bought).encode("cp932"))
    write("usb/A.C02", b"secret")
    assert [song["protected"] for song in cli.songs("usb")] == [False, False, True]
    for command in ("rm usb 3", "mv usb 1 3", "rename usb 3 x", "get usb 3", "show usb:3"):
        cli.refuses(*command.split(), because="song-refused refusal.protected")
    assert cli("add", "-i", "other", "usb", "--for", "stagea").says("refusal.protected")
    assert cli.titles("other") == ["表ソング", "Second"]


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ending", ["\r\n", "\n", "\r", "\n\n"])
def test_as_an_editor_saves_it(cli, write, usb, encoding, ending):
    expected = cli.songs("usb")
    NAM.unlink()
    edited = "".join(usb).replace("\r\n", ending).replace("FOLDER", "folder")
    write("usb/els_song.nam", edited.replace("OTHER", "other").encode(encoding))
    assert cli.songs("usb") == expected
    cli("check", "usb", "--repair")
    assert (cli.songs("usb"), cli.codes("usb")) == (expected, [])


@pytest.mark.parametrize("way_out", ["..", "../usb/..", "..\\", "ABSOLUTE"])
def test_no_value_leads_outside(cli, write, way_out):
    write("REG_001.B00", SETTINGS)
    folder = Path.cwd() if way_out == "ABSOLUTE" else way_out
    write(NAM, lines(1, SONGNAME="Out", FOLDER=folder, BLKFILE_001="REG_001.B00").encode())
    assert (cli.songs("usb")[0]["bytes"], cli.codes("usb")) == (0, ["song-missing"])
    cli("add", "disk.img", "usb", "--for", "electone", code=1)
    cli("rm", "usb", 1)
    assert Path("REG_001.B00").read_bytes() == SETTINGS


def test_a_key_that_is_not_ascii_makes_no_sense(cli, write, usb):
    write(NAM, ("".join(usb) + "S003:SONGNAMÉ = x\r\n").encode("utf-16"))
    assert (len(cli.songs("usb")), "catalogue-garbled" in cli.codes("usb")) == (2, True)


def test_from_a_floppy_and_back(cli, write, mtools):
    played = [(0, b"\xfe\x7a"), *songs.note(500, 900, 60)]
    evt = songs.evt(sorted([*played, (1500, b"\xfe\x7c")], key=lambda e: e[0]), b"Waltz")
    cli("add", "disk.img", write("a.evt", evt), write("a.b00", songs.b00()))
    assert cli("add", "-i", "usb", "disk.img", "--for", "stagea").says("older-settings")
    performance = tree("usb")["SONG_001/MDR_000.MID"]
    assert all(songs.sysex(message) in performance for message in (START, STOP))
    assert (cli.titles("usb"), tree("usb")["SONG_001/REG_001.B00"]) == (
        ["Waltz"],
        songs.b00().rstrip(b"\0\xf6"),
    )
    cli("add", "back.img", "usb:1", "--for", "electone")
    back = mtools.files("back.img")["MDR_00.EVT"]
    assert (cli.titles("back.img"), b"\xfe\x7a" in back, b"\xfe\x7c" in back) == (
        ["Waltz"],
        True,
        True,
    )


def test_to_a_floppy_what_has_no_place_is_named(cli, usb, mtools):
    told = cli("add", "disk.img", "usb", "--for", "electone")
    assert told.says("left-out-settings", "REG_002.B00") and told.says("stagea-settings")
    assert cli.titles() == ["表ソング", "Second"]
    assert b"\xfe\x7a" in mtools.files("disk.img")["MDR_00.EVT"]


def test_edits_and_undo(cli, write, usb):
    before = tree("usb")
    cli("mv", "usb", 1, 2)
    assert cli.titles("usb") == ["Second", "表ソング"]
    assert b"S002:NEW_KEY      = kept\r\n" in NAM.read_bytes()
    cli("add", "-i", "usb", write("a.mid", songs.tune("Third")))
    cli("rm", "usb", 2)
    assert [match["number"] for match in cli("find", "third", ".", "--json").lines] == [3]
    for _ in range(3):
        cli("undo", "usb")
    assert tree("usb") == before


def test_rebuild_enters_and_drops(cli, write, usb):
    shutil.move("usb/OTHER", "usb/SONG_007")
    assert "its folder OTHER is missing" in cli("check", "usb", code=1).out
    cli("rebuild", "usb")
    assert (cli.titles("usb"), cli.codes("usb")) == (["表ソング", "SONG_007"], [])


def test_pack(cli, write, usb):
    cli(
        "pack",
        "usb",
        write("a.mid", songs.tune("Third")),
        "-o",
        "stick",
        "--for",
        "stagea",
        "--fill",
    )
    (catalogue,) = Path("stick").rglob("ELS_SONG.NAM")
    assert cli.titles(catalogue.parent) == ["表ソング", "Second", "Third"]


def test_add_takes_a_free_number_when_the_last_is_taken(cli, write):
    tunes = [write(f"{n}.mid", songs.tune(n)) for n in "ABC"]
    cli("add", "-i", "S/", tunes[0], "--for", "stagea", "--at", 998)
    cli("add", "-i", "S", *tunes[1:])
    cli("add", "-i", "S", tunes[0])
    cli("add", "-i", "S", tunes[0])
    assert [song["number"] for song in cli.songs("S")] == [1, 2, 3, 998, 999]
