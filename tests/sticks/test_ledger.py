"""The ledger follows disks and songs by what they are."""

import os
import shutil
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.sticks import indexed, listed, titles

MODELS = ["PSR-8000", "MX100B", "EL-90", "Mark III"]
JAZZ, POP = "stick/0001 Jazz.img", "stick/0002 Pop.img"


@pytest.fixture(autouse=True)
def music(write):
    for n in range(7):
        write(f"Music/{'Jazz' if n < 3 else 'Pop'}/{n}.mid", songs.band(f"Song {n}", 400, n))


def packed_again():
    done = mdrdisk.pack("Music", "stick")
    assert indexed("stick") == listed("stick")
    return [title for disk in done.disks for title in disk.titles], done.already


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("by_hand", [False, True])
def test_a_disk_that_takes_a_deleted_ones_name_is_not_that_disk(model, by_hand):
    mdrdisk.pack("Music", "stick", model=model)
    if by_hand:
        os.replace(POP, JAZZ)
    else:
        mdrdisk.remove_disk(JAZZ)
        mdrdisk.rename_disk(POP, "0001 Jazz")
    assert packed_again() == (["Song 0", "Song 1", "Song 2"], 4)
    assert packed_again() == ([], 7)


@pytest.mark.parametrize("model", MODELS)
def test_removed_and_retitled_songs_follow_their_disk_to_a_new_name(cli, model):
    mdrdisk.pack("Music", "stick", model=model)
    cli("rename", POP, 2, "Mine")
    cli("rm", POP, 1)
    packed_again()
    cli("mvdisk", POP, "0007 Other")
    assert packed_again() == ([], 6)
    assert titles("stick")[1] == ["Mine", "Song 5", "Song 6"]
    assert [Path(row["source"]).name for row in indexed("stick", whole=True)[3:]] == [
        "4.mid",
        "5.mid",
        "6.mid",
    ]


def test_a_disklaviers_songs_keep_their_sources_through_later_writes(cli, write):
    mdrdisk.pack("Music/Jazz", "stick", model="MX100B")
    mdrdisk.pack("Music/Pop", "stick")
    cli("add", "gig.img", write("gig.mid", songs.tune("Gig")), "--for", "MX100B")
    mdrdisk.put("gig.img", "stick")
    assert mdrdisk.pack("gig.mid", "stick").already == 1
    assert all(row["source"] for row in indexed("stick", whole=True))


def test_a_copy_of_one_song_does_not_stand_in_for_its_deleted_disk(cli):
    mdrdisk.pack("Music", "stick")
    cli("add", "best.img", f"{POP}:1")
    os.remove(POP)
    shutil.copy("best.img", "stick/0009 Best.img")
    assert packed_again()[0] == ["Song 4", "Song 5", "Song 6"]


@pytest.mark.parametrize("line", ['[1, "a"]', '[1, 2, "c"]', '{"disk": 1}', "7", "[" * 9999])
def test_a_damaged_ledger_is_refused(cli, line):
    mdrdisk.pack("Music", "stick")
    with open("stick/index.jsonl", "a") as ledger:
        ledger.write(line + "\n")
    cli.refuses("pack", "Music", "-o", "stick", because="index-damaged")


def test_each_disk_is_headed_as_the_emulator_shows_it():
    mdrdisk.pack("Music", "stick", emulator="indexed")
    assert "<th>001</th><th>POP</th>" in Path("stick/index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("out", ["stick", "stick --emulator folders", "dump.bin --emulator gotek"])
def test_find_knows_a_song_by_its_sources_name(cli, write, out):
    write("Music/Pop/Wedding_March.mid", songs.tune("Opus 61"))
    cli("pack", "Music", "-o", *out.split())
    (match,) = cli("find", "march wedding", out.split()[0], "--json").lines
    assert (match["title"], match["number"], match["source"][-9:]) == ("Opus 61", 5, "March.mid")
    assert len(mdrdisk.find("opus", out.split()[0])) == 1
    cli("find", "music", out.split()[0], code=1)


def test_even_when_it_has_another_title_number_and_disk(cli, write):
    write("Music/Pop/Wedding.mid", songs.tune("Opus 61"))
    mdrdisk.pack("Music", "stick", model="MX100B")
    cli("rename", POP, 5, "Mine")
    cli("mv", POP, 5, 1)
    os.rename(POP, "stick/0007.img")
    assert [(Path(m.image).name, m.song.number) for m in mdrdisk.find("wedding")] == [
        ("0007.img", 1)
    ]


def test_a_disk_that_was_renamed_by_hand_is_known_through_new_titles(cli):
    mdrdisk.pack("Music", "stick")
    os.rename(JAZZ, "away.img")
    for number in (1, 2, 3):
        cli("rename", "away.img", number, f"Mine {number}")
    os.rename("away.img", "stick/0005.img")
    assert packed_again() == ([], 7)
