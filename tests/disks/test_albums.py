"""A disk's own title."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree

LONG = "Quiet Evenings at the Piano, Vol. 2: Nocturnes and Other Pieces."


def album(cli, disk="disk.img"):
    return cli("ls", disk, "--json").json["album"]


def label(mtools, image="disk.img"):
    assert mtools.complaints(image) == []
    line = mtools.run("mlabel", "-s", "-i", image, "::").stdout.decode()
    return line.partition("label is")[2].strip()


@pytest.fixture(autouse=True)
def _song(write):
    write("a.mid", songs.tune("A"))


@pytest.mark.parametrize("kind", ["psr8000", "electone", "midi"])
def test_most_disks_keep_it_in_their_label(cli, mtools, kind):
    cli("add", "a.mid", "--for", kind)
    assert album(cli) is None
    assert not cli("rename", "--album", "Gig '98").messages
    assert (album(cli), label(mtools)) == ("GIG '98", "GIG '98")
    assert "GIG '98" in cli("ls").out
    told = cli("add", "a.mid", "--album", "Für Anna: 2nd set")
    assert told.says("album-stored-as", "FUR ANNA 2N")
    assert "GIG '98" in told.out
    assert label(mtools) == "FUR ANNA 2N"
    cli("rename", "--album", "")
    assert (album(cli), label(mtools), cli.codes(), cli.titles()) == (None, "", [], ["A", "A"])
    cli("undo")
    assert album(cli) == "FUR ANNA 2N"


def test_pianodir_has_64_characters(cli, mtools):
    assert not cli("new", "disk.img", "--for", "MX100B", "--album", LONG).messages
    cli("add", "a.mid")
    before = mtools.files("disk.img")["PIANODIR.FIL"]
    assert (before[0x12D0:0x1310], album(cli), label(mtools)) == (LONG.encode(), LONG, "")
    assert cli("rename", "--album", f"A {LONG}").says("album-stored-as")
    after = mtools.files("disk.img")["PIANODIR.FIL"]
    assert after == before.replace(LONG.encode(), f"A {LONG}"[:64].encode())


@pytest.mark.parametrize("ending", [None, b"\r\n", b"\n"])
def test_so_has_pdisk_which_is_made_if_need_be(cli, write, ending):
    write("disk/PSONG.MNG", songs.psong({}))
    head = b"PDISK   MNG   \r\nP.PLAYER      \r\nVer1.01" + (b"DMV0.53" if ending else b" " * 7)
    if ending:
        write(
            "disk/PDISK.MNG", (head + b"\r\n" + b"Old".ljust(64) + b"\r\n").replace(b"\r\n", ending)
        )
    cli("rename", "disk", "--album", "Jazz Café")
    assert (
        Path("disk/PDISK.MNG").read_bytes()[:114]
        == head + b"\r\n" + b"Jazz Caf\xe9".ljust(64) + b"\r\n"
    )
    assert (album(cli, "disk"), cli.codes("disk")) == ("Jazz Café", [])


def test_an_instruments_own_boot_sector_stays(cli, write):
    cli("add", "a.mid")
    write("disk.img", bytes(512) + Path("disk.img").read_bytes()[512:])
    cli("rename", "--album", "Mine")
    assert (album(cli), Path("disk.img").read_bytes()[:512]) == ("MINE", bytes(512))


def test_what_cannot_be_stored_is_refused(cli):
    cli("add", "a.mid")
    cli("add", "-i", "folder/", "a.mid")
    cli.refuses("rename", "--album", "荒城の月", because="title-needs-kana")
    cli.refuses("rename", "--album", "...", because="title-empty")
    cli.refuses("rename", "folder", "--album", "A", because="no-room-for-album")
    cli.refuses("add", "-i", "new/", "a.mid", "--album", "A", because="no-room-for-album")
    before = tree(".")
    cli("rename", 1, "Title", "--album", "A", code=2)
    cli("new", "b.img", "--label", "A", "--album", "B", code=2)
    cli("rename", "--album", "A", "--dry-run")
    assert tree(".") == before


def test_the_api():
    with mdrdisk.create("disk.img", "disklavier", label="OLD", album="First") as disk:
        assert disk.album == "First"
        disk.album = None
        assert disk.album is None
    assert mdrdisk.add("disk.img", "a.mid", album="Second").disk.album == "Second"
    renamed = mdrdisk.rename("disk.img", album="Third")
    assert (renamed.old_title, mdrdisk.open("disk.img").album) == ("Second", "Third")


def test_find_searches_it(cli):
    cli("add", "piano.img", "a.mid", "--for", "MX100B", "--album", LONG)
    cli("new", "empty.img", "--album", LONG)
    found = cli("find", "quiet evenings", "--json").lines
    assert [(Path(m["image"]).name, m["album"], m["number"]) for m in found] == [
        ("empty.img", "QUIET EVENI", None),
        ("piano.img", LONG, 1),
    ]
    assert cli("find", "2 nocturnes").out.split()[0] == "piano.img:1"
    assert [match.album for match in mdrdisk.find("piano001")] == [LONG]
    cli("find", "quiet mornings", code=1)
