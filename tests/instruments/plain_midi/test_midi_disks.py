import gzip
from pathlib import Path

import pytest

from tests.support import songs


@pytest.fixture
def three(cli, write):
    titles = ("Blue Danube", "1812 Overture", "Für Elise")
    files = [write(f"{n}.mid", songs.tune(title)) for n, title in enumerate(titles)]
    cli("add", "disk.img", *files, "--for", "midi")
    return [Path(name).read_bytes() for name in files]


def test_only_the_songs_are_on_it(cli, mtools, three):
    names = ["01BLUEDA.MID", "02_1812O.MID", "03FURELI.MID"]
    assert mtools.files("disk.img") == dict(zip(names, three, strict=True))
    assert (mtools.names("disk.img"), mtools.complaints("disk.img")) == (names, [])
    assert cli.titles() == ["Blue Danube", "1812 Overture", "Für Elise"]
    assert "01BLUEDA" in cli("ls").out


def test_an_empty_one_stays_what_it_is(cli, write, mtools):
    cli("new", "disk.img", "--for", "midi")
    cli("add", write("a.evt", songs.performance("Organ waltz", 500, 1)))
    assert cli("ls", "--json").json["kind"] == "midi"
    assert mtools.names("disk.img") == ["01ORGANW.MID"]


def test_naming_another_kind_still_changes_it(cli, write, three):
    cli("add", write("a.mid", songs.tune("More")), "--for", "psr8000")
    assert (cli("ls", "--json").json["kind"], len(cli.songs())) == ("psr8000", 4)


def test_a_real_one_stays_what_it_is(cli, write, mtools, shared):
    write("disk.img", gzip.decompress((shared / "arrivals/markii.img.gz").read_bytes()))
    cli("add", write("a.mid", songs.tune("Third")))
    assert mtools.names("disk.img") == ["01FIRST.MID", "02SECOND.MID", "03THIRD.MID"]


def test_a_psr_740s_marker_asks_for_no_catalogue(cli, write, mtools):
    mtools.make("disk.img", {"DISK.MNG": b"DISK    MNG   \r\nPSR-740       \r\n".ljust(128)})
    cli("add", write("a.mid", songs.tune("Waltz")))
    assert mtools.names("disk.img") == ["DISK.MNG", "01WALTZ.MID"]


def test_the_owners_names_stay_until_a_rebuild(cli, write, mtools):
    old = {"Slow evening.mid": songs.tune(), "NOTES.TXT": b"mine", "TANGO.MID": songs.tune("Tango")}
    mtools.make("disk.img", old)
    added = cli("add", write("a.mid", songs.tune("New")), "--for", "midi", "--at", 1)
    assert added.says("songs-not-numbered")
    assert mtools.names("disk.img") == ["01NEW.MID", "NOTES.TXT", "Slow evening.mid", "TANGO.MID"]
    assert (mtools.complaints("disk.img"), cli.codes()) == ([], [])
    cli("rebuild")
    assert mtools.names("disk.img") == ["01NEW.MID", "NOTES.TXT", "02SLOWEV.MID", "03TANGO.MID"]
    assert cli.titles() == ["New", "Slow evening", "Tango"]


def test_two_orders_are_made_one(cli, mtools):
    mtools.make("disk.img", {"02B.MID": songs.tune("B"), "01A.MID": songs.tune("A")})
    assert (cli.titles(), cli.codes()) == (["A", "B"], ["song-order"])
    cli("check", "--repair")
    assert (mtools.names("disk.img"), cli.codes()) == (["01A.MID", "02B.MID"], [])


def test_titles_travel(cli, write):
    cli("add", "psr.img", write("a.mid", songs.tune("Inner")), "--title", "From the catalogue")
    cli("add", "psr.img", write("03 - Evening.mid", songs.tune()))
    cli("add", "disk.img", "psr.img", "--for", "midi")
    cli("add", "back.img", "disk.img")
    assert cli.titles() == cli.titles("back.img") == ["From the catalogue", "EVENIN"]


@pytest.mark.parametrize("name", ["test-karaoke-kar", "test-2-tracks-type-1", "test-empty"])
def test_a_new_title_changes_no_other_event(cli, mtools, shared, name):
    def others(data):
        return [(at, m) for at, m in songs.heard(data) if m.type not in ("track_name", "text")]

    source = shared / f"midi/{name}.mid"
    cli("add", "disk.img", source, "--for", "midi")
    cli("rename", 1, "Quite another")
    assert cli.titles() == ["Quite another"]
    assert others(mtools.files("disk.img")["01QUITEA.MID"]) == others(source.read_bytes())


def test_a_folder_takes_every_command(cli, write, three):
    write("drive/letter.txt", b"mine")
    cli("add", "-i", "drive", "disk.img", "--for", "midi")
    for command in ("mv drive 3 1", "rm drive 2", "rename drive 2 Boom", "check drive"):
        cli(*command.split())
    names = sorted(path.name for path in Path("drive").iterdir())
    assert names == ["01FURELI.MID", "02BOOM.MID", "letter.txt"]
    assert cli("find", "boom", "drive", "--json").json["number"] == 2
    cli("undo", "drive")
    assert cli.titles("drive") == ["Für Elise", "1812 Overture"]


def test_a_removed_song_is_recovered(cli, three):
    cli("rm", 2)
    cli("recover", "disk.img", "-o", "out")
    assert sorted(path.read_bytes() for path in Path("out").iterdir()) == sorted(three)


def test_packing(cli, write, mtools):
    for n in range(100):
        write(f"in/{n}.mid", songs.tune(f"Etude {n}"))
    assert cli("pack", "in", "-o", "stick", "--for", "midi").says("interface-unknown")
    assert "interface" not in Path("stick/FF.CFG").read_text()
    assert mtools.names("stick/0001 in.img") == [
        f"{n:02}ETUDE{n - 1}"[:8] + ".MID" for n in range(1, 100)
    ]
    assert "100 already there" in cli("pack", "in", "-o", "stick").out
