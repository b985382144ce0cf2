"""A disk with PSONG.MNG stays a Disklavier's when its songs go to a new one."""

import pytest

import mdrdisk
from tests.support import songs


def later(mtools, count=2, size=720, filler=0):
    names = [f"S{n:02}" for n in range(count)]
    files = {f"{n}.MID": songs.tune(key=30 + at) + bytes(filler) for at, n in enumerate(names)}
    titles = {f"{name:8}MID".encode(): f"Café {name}".encode("cp1252") for name in names}
    album = b"PDISK   MNG   \r\n".ljust(0x30) + b"An Evening of Jazz".ljust(80)
    mtools.make("later.img", files | {"PSONG.MNG": songs.psong(titles), "PDISK.MNG": album}, size)
    return files


@pytest.mark.parametrize("size", [720, 1440])
@pytest.mark.parametrize("mine", [None, "Mark III"])
@pytest.mark.parametrize("command", ["pack later.img -o .out", "add .out/a.img later.img"])
def test_its_songs_titles_and_album_stay(cli, write, mtools, command, mine, size):
    files = later(mtools, size=size)
    write(".out/x", b"")
    cli("models", *(["--mine", mine] if mine else []))
    cli(*command.split(), "--as-is")
    disk = cli("ls", ".out", "--json").json
    assert (disk["kind"], disk["size"]) == ("disklavier", f"{size}k")
    assert disk["album"] == "An Evening of Jazz"
    assert [song["title"] for song in disk["songs"]] == ["Café S00", "Café S01"]
    stored = mtools.files(disk["image"])
    assert [stored[f"PIANO00{n}.MID"] for n in (1, 2)] == list(files.values())
    assert (mtools.complaints(disk["image"]), cli.codes(disk["image"])) == ([], [])


def test_it_is_never_packed_twice_whatever_joins_it(cli, write, mtools):
    later(mtools)
    cli("get", "later.img", "-o", "copied")
    write("in/a.mid", songs.tune("A"))
    cli("add", "early.img", "in", "--for", "MX100B")
    assert mdrdisk.pack("later.img", "stick").instrument == "Disklavier"
    assert mdrdisk.pack("copied", "stick").already == 2
    mdrdisk.pack("in", "stick")
    assert mdrdisk.pack(["in", "later.img"], "stick").already == 3
    mdrdisk.put("early.img", "stick")
    assert mdrdisk.pack("later.img", "stick").already == 2
    assert mdrdisk.pack("in", "stick").already == 1


def test_its_catalogue_has_room_to_grow(cli, mtools):
    later(mtools, count=90, size=1440, filler=7500)
    done = mdrdisk.pack("later.img", "stick", size="720k")
    assert ([len(disk.titles) for disk in done.disks], done.skipped) == ([87, 3], ())
    assert mtools.complaints(f"stick/{done.disks[0].name}") == []


@pytest.mark.parametrize(("model", "kind"), [("MX100B", "disklavier"), ("PSR-8000", "psr8000")])
def test_a_named_model_still_decides(cli, mtools, model, kind):
    later(mtools)
    cli("pack", "later.img", "-o", "stick", "--for", model)
    disk = cli("ls", "stick", "--json").json
    assert (disk["kind"], disk["songs"][0]["title"]) == (kind, "Cafe S00")


def test_a_midi_file_among_eseq_songs_does_not_make_one(cli, write):
    cli("add", "mixed.img", write("a.mid", songs.tune("A")), "--for", "MX100B")
    cli("add", "mixed.img", "a.mid", "--raw")
    assert mdrdisk.add("new.img", "mixed.img").disk.kind == "psr8000"
