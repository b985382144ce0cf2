"""Albums for a Disklavier that takes a USB stick."""

import gzip
import os
from pathlib import Path

import mido
import pytest

import mdrdisk
from tests.support import playable, songs
from tests.support.folders import tree
from tests.support.sticks import indexed, listed, titles


@pytest.fixture(autouse=True)
def floppies(cli, write):
    for n, title in enumerate(("Moon River", "Why? A/B", "Für Elise")):
        write(f"in/{n}.mid", songs.tune(title.encode("cp1252"), key=60 + n))
    os.mkdir("Floppies")
    cli("add", "Floppies/disk07.img", "in", "--for", "MX100B", "--album", "Quiet Evenings")
    cli("add", "Floppies/Jazz Standards.img", "in/0.mid", "--album", "Jazz Standards")


def test_each_floppy_becomes_a_folder_of_numbered_midi_files(cli):
    cli("pack", "Floppies", "-o", "stick", "--for", "ENSPIRE")
    files = tree("stick")
    assert sorted(files) == [
        "Jazz Standards/01 - Moon River.mid",
        "Quiet Evenings/01 - Moon River.mid",
        "Quiet Evenings/02 - Why_ A_B.mid",
        "Quiet Evenings/03 - Fur Elise.mid",
        "index.csv",
        "index.html",
        "index.jsonl",
    ]
    assert [playable.faults("ENSPIRE", files[n]) for n in files if "/" in n] == [[]] * 4
    assert mido.MidiFile("stick/Quiet Evenings/02 - Why_ A_B.mid").tracks[0].name == "Why? A/B"
    assert (indexed(), titles()[1][1]) == (listed(), "Why? A/B")
    assert "4 already there" in cli("pack", "Floppies", "-o", "stick").out
    assert tree("stick") == files


@pytest.mark.parametrize("source", ["a.mid", "a.fil"])
def test_a_piano_that_starts_at_volume_0_is_turned_up(write, source):
    strings = [
        (0, b"\xc4\x30"),
        (0, b"\xb4\x07\0"),
        *songs.note(9, 99, 70, 4),
        (50, b"\xb4\x07\x50"),
    ]
    write("a.mid", songs.smf([(0, b"\xb0\x07\0"), *songs.note(5, 480, 60), *strings]))
    mdrdisk.convert("a.mid", "a.fil")
    mdrdisk.pack(source, "stick", model="Mark IV")
    (file,) = Path("stick").glob("*/*.mid")
    volumes = [(m.channel, m.value) for m in mido.MidiFile(file) if m.is_cc(7)]
    assert (0, 0) not in volumes
    assert [level for channel, level in volumes if channel == 4] == [0, 80]


def test_real_floppies_keep_every_song(cli, write, shared):
    for name in ("dkv", "markii"):
        write(
            f"real/{name}.img", gzip.decompress((shared / f"arrivals/{name}.img.gz").read_bytes())
        )
    done = mdrdisk.pack("real", "stick", model="ENSPIRE")
    count = sum(len(cli.songs(path)) for path in Path("real").iterdir())
    assert (done.skipped, len(listed()), indexed()) == ((), count, listed())
    assert all(mido.MidiFile(path).length for path in Path("stick").glob("*/*.mid"))


def test_an_update_leaves_numbers_and_recordings(cli, write):
    cli("pack", "in", "-o", "stick", "--for", "E3")
    take = songs.tune("Take", key=30)
    write("stick/in/PIANO001.MID", take)
    os.remove("in/0.mid")
    write("in/1.mid", songs.tune("Because", key=40))
    write("in/07 - さくら.mid", songs.tune(key=41))
    before = tree("stick")
    cli("pack", "in", "-o", "stick", "--update")
    assert sorted(tree("stick/in")) == [
        "02 - Because.mid",
        "03 - Für Elise.mid",
        "04 - さくら.mid",
        "PIANO001.MID",
    ]
    assert (tree("stick/in")["PIANO001.MID"], indexed()) == (take, listed())
    cli("undo", "stick")
    assert tree("stick/in") == {n[3:]: data for n, data in before.items() if "/" in n}


def test_an_album_is_edited_like_any_disk(cli):
    cli("add", "-i", "Album/", "in", "--for", "ENSPIRE")
    cli("mv", "Album", 1, 3)
    cli("rename", "Album", 2, "Señor: 2")
    cli("rm", "Album", 1)
    cli("add", "-i", "Album", "in/0.mid", "--at", 100)
    assert sorted(os.listdir("Album")) == [
        "002 - Señor_ 2.mid",
        "003 - Moon River.mid",
        "100 - Moon River.mid",
    ]
    assert cli("ls", "Album", "--json").json["album"] == "Album"
    cli.refuses("rename", "Album", "--album", "X", because="album-is-folders-name")
    cli.refuses("add", "a.img", "in", "--for", "ENSPIRE", because="needs-folder")


def test_an_owners_numbered_folder_is_no_album(cli, write):
    write("Mine/01 - Moon River.mid", songs.tune("Moon River"))
    write("Mine/02 - Waltz.mid", songs.tune())
    assert cli("ls", "Mine", "--json").json["kind"] == "plain"


def test_an_album_is_followed_through_new_names_and_can_be_emptied(cli, write):
    write("other/a.mid", songs.tune("Other"))
    cli("pack", "in", "other", "-o", "stick", "--for", "ENSPIRE")
    cli("mvdisk", "stick/in", "Evenings")
    cli("rm", "stick/Evenings", 1)
    for name in ("1", "2"):
        os.remove(f"in/{name}.mid")
    for _ in range(2):
        cli("pack", "in", "other", "-o", "stick", "--update")
        assert (titles(), indexed()) == ([["Other"]], listed())


def test_an_album_that_has_only_a_recording_left_is_still_one(cli, write):
    write("other/a.mid", songs.tune("Other"))
    os.renames("in", "Music/in")
    os.rename("other", "Music/other")
    cli("pack", "Music", "-o", "stick", "--for", "ENSPIRE")
    write("stick/other/My take.mid", songs.tune(key=30))
    os.remove("Music/other/a.mid")
    cli("pack", "Music", "-o", "stick", "--update")
    assert (titles()[1], indexed()) == (["My take"], listed())
    write("Music/other/b.mid", songs.tune("x" * 70))
    assert cli("pack", "Music", "-o", "stick", "--update").says("title-cut")
    assert sorted(os.listdir("stick/other")) == [f"01 - {'x' * 64}.mid", "My take.mid"]
