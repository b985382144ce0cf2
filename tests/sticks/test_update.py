"""`pack --update` makes a stick agree with its sources."""

import os
import shutil
import tempfile
import zipfile
from contextlib import chdir, suppress
from itertools import count
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.pipeline import preparing
from tests.support import faults, songs, tools
from tests.support.folders import tree
from tests.support.sticks import indexed, listed, titles
from tests.support.updating import (
    AS_PACKED,
    WORKED_ON,
    codes,
    deeds,
    song,
    update,
    work_on,
    write_music,
)

JAZZ, POP = "stick/0001 Jazz.img", "stick/0002 Pop.img"
STICKS = [
    "--for PSR-8000",
    "--for MX100B --emulator indexed --hfe",
    "--for EL-90",
    "--for EL-900 --midi --emulator folders",
    "--for PSR-620 --emulator folders",
    "--for PSR-8000 --emulator gotek",
    "--for ELS-02",
]


@pytest.fixture(autouse=True)
def _music(write):
    write_music(write)


@pytest.mark.parametrize("options", STICKS)
def test_it_is_one_step_that_a_dry_run_foretells(cli, write, mtools, options):
    cli("pack", "Music", "-o", "stick", *options.split())
    before, names = tree("stick"), sorted(os.listdir("stick"))
    work_on(write)
    plan = mdrdisk.pack("Music", "stick", update=True, dry_run=True)
    assert tree("stick") == before
    done = update()
    assert deeds(done) == [["Song 1b"], ["Song 2"], ["Song 6"], []]
    assert (plan.replaced, plan.removed, plan.joined) == (done.replaced, done.removed, done.joined)
    assert (titles(), sorted(os.listdir("stick")), done.already) == (WORKED_ON, names, 4)
    assert Path(indexed(whole=True)[2]["source"]).name == "three.mid"
    assert not mdrdisk.check("stick").problems
    assert not [line for p in Path("stick").glob("0*.img") for line in mtools.complaints(p)]
    after = tree("stick")
    assert (deeds(update()), tree("stick")) == ([[]] * 4, after)
    cli("undo", "stick")
    assert tree("stick") == before
    cli("undo", "stick", "--redo")
    assert tree("stick") == after


def test_without_it_no_old_disk_changes_and_no_song_is_doubled(cli, write):
    cli("pack", "Music", "-o", "stick")
    work_on(write)
    for _ in range(2):
        assert cli("pack", "Music", "-o", "stick").says("update-would", "1 changed", "1 deleted")
        assert titles() == [*AS_PACKED, ["Song 6"]]
    told = cli("pack", "Music", "-o", "stick", "--update").out
    assert "0001 Jazz.img: replaced song 2, Song 1b" in told
    assert titles() == [WORKED_ON[0], AS_PACKED[1], ["Song 6"]]


@pytest.mark.parametrize("model", ["PSR-8000", "MX100B", "EL-90", "Mark III"])
def test_what_the_owner_did_on_the_stick_stays(cli, write, mtools, model):
    mdrdisk.pack("Music", "stick", model=model)
    cli("rename", JAZZ, 2, "Mine")
    cli("rename", JAZZ, 3, "Mine too")
    cli("rm", JAZZ, 1)
    cli("add", POP, write("Music/Pop/7.mid", song("By hand", 7)), "--for", model)
    assert deeds(update()) == [[]] * 4
    mtools.put(POP, {"TAKE1.REC": b"a recording"})
    before = {path: Path(path).read_bytes() for path in (JAZZ, POP)}
    for name in ("Jazz/0", "Jazz/1", "Pop/7"):
        write(f"Music/{name}.mid", song("Changed", 20))
    os.remove("Music/Jazz/2.mid")
    notes = codes(update())
    assert (notes.count("song-stays"), notes.count("song-stays-removed")) == (3, 1)
    assert {path: Path(path).read_bytes() for path in before} == before
    os.remove("Music/Pop/4.mid")
    assert deeds(update())[1] == ["Song 4"]
    assert mtools.files(POP)["TAKE1.REC"] == b"a recording"


def test_a_retitling_that_is_undone_makes_the_song_packs_again(cli, write):
    mdrdisk.pack("Music", "stick", model="MX100B")
    cli("rename", JAZZ, 2, "Mine")
    cli("undo", JAZZ)
    cli("mv", JAZZ, 2, 4)
    cli("mvdisk", JAZZ, "0005 Late")
    write("Music/Jazz/1.mid", song("Song 1b", 11))
    assert update().replaced[0][:3] == ("0005 Late.img", 4, "Song 1b")


@pytest.mark.parametrize("how", ["missing", "empty"])
def test_a_source_that_is_missing_or_empty_removes_nothing(cli, how):
    mdrdisk.pack("Music", "stick")
    os.rename("Music/Pop", "Unplugged")
    if how == "empty":
        os.mkdir("Music/Pop")
    cli.refuses("pack", "Music/Pop", "-o", "stick", "--update", because="no-songs|no-such-file")
    done = update(["Music/Jazz", "Music/Pop"])
    assert (titles(), bool(done.skipped) or "source-empty" in codes(done)) == (AS_PACKED, True)
    assert deeds(update())[1] == AS_PACKED[1]  # but an album that was deleted from the source goes


def test_nor_does_one_that_cannot_be_read(write):
    with zipfile.ZipFile("Music/set.zip", "w") as archive:
        archive.writestr("a.mid", song("Zipped", 9))
    mdrdisk.pack("Music", "stick")
    before = titles()
    write("Music/set.zip", b"broken")
    write("Music/Pop/4.mid", b"<html>")
    assert (len(update().skipped), titles()) == (2, before)


@pytest.mark.skipif(os.name == "nt", reason="making a link needs special rights")
def test_nor_a_link_to_a_drive_that_is_unplugged():
    os.rename("Music/Pop", "Drive")
    os.symlink("../Drive", "Music/Pop")
    mdrdisk.pack("Music", "stick")
    os.rename("Drive", "Unplugged")
    assert deeds(update()) == [[]] * 4


@pytest.mark.parametrize("model", ["PSR-8000", "MX100B", "EL-90", "PSR-620"])
def test_a_title_from_a_name_follows_that_name(write, model):
    write("Music/Pop/WALZ.mid", songs.tune())
    mdrdisk.pack("Music", "stick", model=model)
    os.rename("Music/Pop/WALZ.mid", "Music/Pop/WALTZ.mid")
    assert "update-would" in codes(mdrdisk.pack("Music", "stick"))
    assert [song.title.removesuffix(".mid") for song in update().replaced] == ["WALTZ"]


def test_what_does_not_fit_goes_on_a_new_disk(write):
    write("Music/Pop/5.mid", song("Song 5", 5, 400_000))
    mdrdisk.pack("Music", "stick", size="720k")
    write("Music/Pop/4.mid", song("Grown", 4, 350_000))
    write("Music/Pop/6.mid", song("Small", 6))
    write("Music/Pop/7.mid", song("Large", 7, 340_000))
    write("Music/Jazz/0.mid", song("Huge", 0, 800_000))
    done = update()
    assert titles() == [AS_PACKED[0], ["Song 5", "Small"], ["Grown", "Large"]]
    assert ([e.code for e in done.skipped], done.already) == (["song-does-not-fit"], 5)
    assert "song-moved-for-room" in codes(done)


def test_a_song_is_made_again_as_it_was_made_unless_told_otherwise(cli, write):
    cli("pack", "Music/Jazz", "-o", "stick", "--smf0")
    cli("pack", "Music", "-o", "stick", "--for", "psr8000")
    write("Music/Jazz/1.mid", song("Song 1b", 11))
    update()
    assert [[s["smf"] for s in cli.songs(disk)] for disk in (JAZZ, POP)] == [[0] * 4, [0, 1]]
    assert cli("pack", "Music", "-o", "stick", "--smf0").says("update-would", "1 changed")
    assert deeds(update(smf0=True)) == [["Song 5"], [], [], []]


def test_an_unchanged_source_is_not_converted_so_a_better_conversion_doubles_nothing(monkeypatch):
    mdrdisk.pack("Music", "stick", model="MX100B")
    monkeypatch.setattr(preparing, "for_disk", None)
    os.rename("Music", "Moved")
    assert (update("Moved").already, titles()) == (6, AS_PACKED)


def test_an_organs_song_gains_and_loses_its_settings_in_its_slot(write, mtools):
    mdrdisk.pack("Music", "stick", model="EL-90")
    write("Music/Jazz/1.b00", songs.b00(1))
    update()
    assert mtools.files(JAZZ)["MDR_01.B00"] == songs.b00(1)
    os.remove("Music/Jazz/1.b00")
    os.remove("Music/Jazz/0.mid")
    update()
    assert sorted(mtools.files(JAZZ)) == ["MDR_01.EVT", "MDR_02.EVT", "MDR_03.EVT"]


def test_songs_from_a_disk_follow_that_disk(cli, write):
    os.mkdir("old")
    cli("add", "old/gig.img", "Music/Jazz")
    mdrdisk.pack("old", "stick")
    cli("rm", "old/gig.img", 1)
    cli("rename", "old/gig.img", 2, "Better")
    assert deeds(update("old")) == [["Better"], ["Song 0"], [], []]


@pytest.mark.parametrize("model", ["PSR-8000", "EL-90", "Mark III"])
def test_a_playlist_has_its_own_copies_and_keeps_its_order(cli, write, model):
    write("gig.m3u", b"Music/Pop/5.mid\nMusic/Jazz/0.mid\nMusic/Jazz/1.mid")
    mdrdisk.pack("Music", "stick", model=model)
    mdrdisk.pack("gig.m3u", "stick")
    cli("mv", "stick/0003 gig.img", 1, 2)
    assert deeds(update(["gig.m3u", "."])) == [[]] * 4
    assert titles()[2] == ["Song 0", "Song 5", "Song 1"]
    os.rename("gig.m3u", "show.m3u")
    write("show.m3u", b"Music/Jazz/1.mid\nMusic/Pop/4.mid\nhttp://a.invalid/\nMusic/Pop/5.mid")
    update("show.m3u")
    assert titles() == [*AS_PACKED, ["Song 1", "Song 4", "Song 5"]]
    write("show.m3u", b"Music/Pop/5.mid\nMusic/Pop/4.mid\nGone/1.mid")
    assert update("show.m3u").reordered == ("0003 gig.img",)
    assert sorted(titles()[2]) == ["Song 1", "Song 4", "Song 5"]
    assert [title for title in titles()[2] if title != "Song 1"] == ["Song 5", "Song 4"]


def test_a_disk_that_cannot_be_changed_does_not_stop_the_others(write):
    mdrdisk.pack("Music", "stick")
    work_on(write)
    os.chmod(POP, 0o444)
    assert [error.code for error in update().skipped] == ["read-only"]
    assert titles() == [WORKED_ON[0], AS_PACKED[1], ["Song 6"]]


def test_another_instruments_disks_are_updated_when_it_is_named(write):
    mdrdisk.pack("Music", "stick", model="PSR-8000")
    mdrdisk.pack("Music", "stick", model="EL-90")
    write("Music/Jazz/1.mid", song("Song 1b", 11))
    assert [song.disk for song in update().replaced] == ["0001 Jazz.img"]
    assert [song.disk for song in update(model="EL-90").replaced] == ["0003 Jazz.img"]
    assert sum(map(len, titles())) == 12


def test_a_changed_source_is_followed_even_if_its_song_stays(cli, write):
    mdrdisk.pack("Music", "stick")
    cli("rename", JAZZ, 2, "Mine")
    write("Music/Jazz/1.mid", song("Song 1b", 11))
    update()
    os.rename("Music/Jazz/1.mid", "Music/Pop/one.mid")
    assert (deeds(done := update()), "song-stays" in codes(done)) == ([[]] * 4, True)


@pytest.mark.parametrize("options", [*STICKS, "--for ENSPIRE"])
def test_an_emptied_disk_takes_its_folders_next_songs(cli, write, options):
    cli("pack", "Music", "-o", "stick", *options.split())
    os.renames("Music/Pop", "Away")
    assert codes(update()).count("changed.kind") == 0
    write("Music/Pop/6.mid", song("Song 6", 6))
    os.rename("Away/4.mid", "Music/Pop/4.mid")
    done = update()
    assert deeds(done) == [[], [], ["Song 4", "Song 6"], []]
    assert "songs-lost-from-stick" not in codes(done)


def test_the_index_lists_images_and_albums_that_share_a_stick():
    mdrdisk.pack("Music", "stick", model="MX100B")
    assert "not-for-sticks-model" in codes(update(model="ENSPIRE"))
    assert (update().instrument, len(listed())) == ("MX100B", 12)


AFTERWARDS = {
    "undo": lambda: mdrdisk.undo("stick"),
    "redo": lambda: mdrdisk.undo("stick", redo=True),
    "rebuild": lambda: mdrdisk.rebuild("stick"),
    "update": update,
}


@pytest.mark.long("undo redo-PSR-8000")
@pytest.mark.parametrize("model", ["PSR-8000", "ENSPIRE"])
@pytest.mark.parametrize("steps", ["undo redo", "undo undo", "rebuild undo", "update undo undo"])
def test_one_that_was_killed_and_undone_leaves_no_song_as_the_owners(write, steps, model):
    for turn in count(4, 10 if tools.UNDER_WINE else 5):
        with chdir(tempfile.mkdtemp(dir=".")):
            shutil.copytree("../Music", "Music")
            mdrdisk.pack("Music", "stick", model=model)
            work_on(write)
            with faults.failing(turn, "kill") as fault:
                mdrdisk.pack("Music", "stick", update=True)
            for step in steps.split():
                with suppress(mdrdisk.NotFoundError):  # an update with nothing to do is no step
                    AFTERWARDS[step]()
            write("Music/Jazz/1.mid", song("Song 1b", 12))
            assert "song-stays" not in codes(update(model=model)), turn
            assert list(map(sorted, titles())) == WORKED_ON, turn
        if not fault.happened:
            break
    assert turn > 20


def test_the_index_follows_a_playlists_song_to_another_folder(write):
    write("gig.m3u", b"Music/Pop/5.mid")
    update("gig.m3u")
    os.rename("Music/Pop", "Rock")
    write("gig.m3u", b"Rock/5.mid")
    assert deeds(update("gig.m3u")) == [[]] * 4
    assert Path(indexed(whole=True)[0]["source"]) == Path("Rock/5.mid")


@pytest.mark.parametrize("edits", [False, True])
@pytest.mark.parametrize("model", ["PSR-8000", "CVP-201", "MX100B"])
def test_a_song_that_is_in_no_catalogue_keeps_its_turn(cli, write, mtools, model, edits):
    mdrdisk.pack("Music", "stick", model=model)
    take = write("TAKE.MID", song("Take", 9))
    if model == "MX100B":
        cli("convert", take, take := "TAKE.FIL")
    mtools.put(JAZZ, {Path(take).name: Path(take).read_bytes()})
    os.remove("Music/Jazz/0.mid")
    write("Music/Jazz/1.mid", song("Song 1", 11 if edits else 1))
    write("Music/Jazz/6.mid", song("Song 6", 6))
    assert "changed.number" not in codes(update())
    assert titles()[0] == ["Song 1", "Song 2", "Song 3", "Take", "Song 6"]
    assert not mdrdisk.check("stick").problems
