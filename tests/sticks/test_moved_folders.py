"""An update tells a folder that has moved from a copy of it, and from another of its name."""

import os
import shutil
from pathlib import Path

import pytest

import mdrdisk
from tests.support.sticks import titles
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

PAGE = os.path.join("page", "")  # where the page keeps its copies of what was dropped


@pytest.fixture(autouse=True)
def _music(write):
    write_music(write)


def drop(*folders):
    """Update from copies, as the page does. A second one of the same name lies apart."""
    shutil.rmtree("page", ignore_errors=True)
    homes = ("page", "page/Songs 2")
    paths = [Path(home, Path(each).name) for each, home in zip(folders, homes, strict=False)]
    for folder, path in zip(folders, paths, strict=True):
        shutil.copytree(folder, path)
    return update(paths, base=PAGE)


def test_only_the_named_sources_count_whatever_they_are_called(write, monkeypatch):
    mdrdisk.pack("Music", "stick")
    for n in (0, 1):
        write(f"other/Music/Jazz/{n}.mid", song(f"Other {n}", 30 + n))
    shutil.copy("Music/Jazz/3.mid", "other/Music/Jazz")
    monkeypatch.chdir("other")
    done = mdrdisk.pack("Music", "../stick", update=True)
    assert (deeds(done), done.already) == ([[], [], [], ["Other 0", "Other 1"]], 1)
    monkeypatch.chdir("../Music")
    os.remove("Pop/4.mid")
    os.remove("Jazz/3.mid")
    assert deeds(mdrdisk.pack(".//Jazz/../Pop", "../stick", update=True))[1] == ["Song 4"]
    assert deeds(mdrdisk.pack(os.getcwd(), "../stick", update=True))[1] == ["Song 3"]


@pytest.mark.parametrize("new", ["Moved", "drive/Music", "copy/Music", "page/Music"])
def test_a_collection_is_followed_to_its_new_place(write, new):
    mdrdisk.pack("Music", "stick")
    (shutil.copytree if new[:4] in ("copy", "page") else os.renames)("Music", new)
    work_on(write, new)
    base = os.path.join("page", "") if new.startswith("page") else ""
    done = update(os.path.normpath(new), base=base)
    if os.path.exists("Music"):  # where the deleted song's file still is
        os.remove("Music/Jazz/2.mid")
        assert (done.removed, len(titles()[0])) == ((), 4)
        update(os.path.normpath(new), base=base)
    assert titles() == WORKED_ON
    assert "page" not in Path("stick/index.jsonl").read_text()


def test_a_folder_of_favourites_is_no_such_move(write):
    mdrdisk.pack("Music", "stick")
    os.mkdir("Best")
    for n in range(3):
        shutil.copy(f"Music/Jazz/{n}.mid", "Best")
    assert deeds(update("Best")) == [[]] * 4
    os.remove("Best/0.mid")
    assert deeds(update("Best")) == [[]] * 4


def test_a_song_that_changes_folders_stays_and_brings_no_others(write):
    mdrdisk.pack("Music", "stick")
    os.renames("Music/Jazz/0.mid", "Music/Xmas/0.mid")
    os.rename("Music/Pop", "Music/Rock")
    update()
    write("Music/Xmas/1.mid", song("Carol", 8))
    write("Music/Rock/1.mid", song("Roll", 9))
    assert deeds(update()) == [[], [], ["Roll"], ["Carol"]]


@pytest.mark.parametrize("base", ["", "page"])
@pytest.mark.parametrize("named", ["Gig", "Gig/Jazz"])
def test_a_partial_copy_under_the_same_name_removes_nothing(named, base):
    mdrdisk.pack("Music", "stick")
    shutil.copytree("Music/Jazz", Path(base, "Gig/Jazz"), ignore=shutil.ignore_patterns("3.mid"))
    source = Path(base, named)
    done = update(source, base=os.path.join(source.parent, "") if base else "")
    assert (deeds(done), done.already) == ([[]] * 4, 3)
    assert deeds(update()) == [[]] * 4


@pytest.mark.parametrize("is_from_page", [False, True])
def test_on_the_page_a_new_copy_does_not_take_its_originals_place(write, is_from_page):
    drop("Music") if is_from_page else update()
    write("Music/Best/Dup.mid", song("Song 4", 4))
    assert deeds(drop("Music")) == [[], [], [], ["Song 4"]]
    os.remove("Music/Best/Dup.mid")
    assert [song.disk for song in drop("Music").removed] == ["0003 Best.img"]


@pytest.mark.parametrize("base", ["", "page"])
def test_a_changed_song_is_replaced_from_a_small_part_of_a_copy(write, base):
    mdrdisk.pack("Music", "stick")
    shutil.copytree("Music/Jazz", Path(base, "copy/Music/Jazz"))
    write(Path(base, "copy/Music/Jazz/1.mid"), song("Song 1b", 11))
    source = Path(base, "copy/Music")
    done = update(source, base=os.path.join(source.parent, "") if base else "")
    assert deeds(done) == [["Song 1b"], [], [], []]
    assert codes(done) == ([] if base else ["songs-have-sources"])


def test_the_page_follows_a_folder_that_has_lost_most_of_its_songs():
    mdrdisk.pack("Music", "stick")
    shutil.rmtree("Music/Jazz")
    assert deeds(drop("Music")) == [[], AS_PACKED[0], [], []]


@pytest.mark.parametrize("size", [400, 350_000])
def test_a_song_that_was_replaced_from_a_copy_is_still_its_originals(write, size):
    write("Music/Pop/5.mid", song("Song 5", 5, 400_000))
    mdrdisk.pack("Music", "stick", size="720k")
    shutil.copytree("Music", "copy/Music")
    write("copy/Music/Pop/4.mid", song("Song 4b", 11, size))
    update("copy/Music")
    assert deeds(update("copy/Music")) == [[]] * 4
    assert deeds(update()) == [["Song 4"], [], [], []]


@pytest.mark.parametrize("together", [False, True])
def test_the_page_keeps_two_folders_of_one_name_apart(write, together):
    for n in range(3):
        write(f"other/Music/Jazz/{n}.mid", song(f"Other {n}", 30 + n))
    if together:
        drop("Music", "other/Music")
    else:
        drop("Music")
        assert "another-folder" in codes(drop("other/Music"))
    for folders in (["other/Music"], ["Music"], ["other/Music", "Music"], ["Music"]):
        assert (deeds(done := drop(*folders)), codes(done)) == ([[]] * 4, [])
    os.remove("other/Music/Jazz/2.mid")
    work_on(write)
    assert deeds(drop("other/Music")) == [[], ["Other 2"], [], []]
    assert deeds(drop("Music")) == [["Song 1b"], ["Song 2"], ["Song 6"], []]


def test_the_page_says_that_it_cannot_tell_a_folder_by_a_few_songs():
    drop("Music")
    shutil.rmtree("Music/Jazz")
    assert (deeds(done := drop("Music")), codes(done)) == ([[]] * 4, ["another-folder"])


def test_a_subfolder_that_was_dropped_alone_stays_in_its_folder():
    drop("Music")
    drop("Music/Pop")
    os.remove("Music/Pop/4.mid")
    assert deeds(drop("Music")) == [[], ["Song 4"], [], []]


def test_a_song_that_only_a_dropped_copy_has_is_not_sought_in_the_original(write):
    mdrdisk.pack("Music", "stick")
    shutil.copytree("Music", "copy/Music")
    write("copy/Music/Pop/6.mid", song("Song 6", 6))
    assert deeds(drop("copy/Music")) == [[], [], ["Song 6"], []]
    for _ in range(2):
        assert deeds(update()) == deeds(drop("copy/Music")) == [[]] * 4
    assert (deeds(done := drop("Music")), codes(done)) == ([[]] * 4, [])


def test_the_page_knows_a_folder_whose_songs_have_all_been_edited(write):
    drop("Music/Jazz")
    for n in range(3):
        write(f"Music/Jazz/{n}.mid", song(f"Song {n}", 20 + n))
    os.remove("Music/Jazz/3.mid")
    assert deeds(drop("Music/Jazz")) == [AS_PACKED[0][:3], ["Song 3"], [], []]


def test_a_small_folder_is_followed_through_a_new_name_and_an_edit(write):
    update()
    os.rename("Music/Pop", "Music/Rock")
    write("Music/Rock/4.mid", song("Song 4", 24))
    write("Music/Rock/6.mid", song("Song 6", 6))
    assert deeds(update()) == [["Song 4"], [], ["Song 6"], []]


def test_it_is_said_when_songs_go_because_a_folder_seems_to_have_moved():
    update()
    shutil.copytree("Music", "copy/Music", ignore=shutil.ignore_patterns("[45].mid"))
    os.rename("Music", "Unplugged")
    done = update("copy/Music")
    assert (deeds(done)[1], codes(done)) == (AS_PACKED[1], ["folder-moved"])
    os.remove("copy/Music/Jazz/0.mid")
    assert codes(update("copy/Music")) == []


@pytest.mark.parametrize("named", ["Moved", "Moved/Jazz", "."])
def test_a_deletion_waits_for_its_update_in_a_folder_that_has_moved(monkeypatch, named):
    mdrdisk.pack("Music", stick := os.path.abspath("stick"))
    os.rename("Music", "Moved")
    os.remove("Moved/Jazz/2.mid")
    if named == ".":
        monkeypatch.chdir("Moved")
    assert codes(mdrdisk.pack(named, stick)) == ["folder-moved", "update-would"]
    assert [song.title for song in mdrdisk.pack(named, stick, update=True).removed] == ["Song 2"]


def test_so_does_one_from_a_playlist_that_was_renamed(write):
    write("gig.m3u", b"Music/Pop/5.mid\nMusic/Jazz/0.mid\nMusic/Jazz/1.mid")
    update("gig.m3u")
    os.remove("gig.m3u")
    mdrdisk.pack(write("show.m3u", b"Music/Pop/5.mid\nMusic/Jazz/0.mid"), "stick")
    assert deeds(update("show.m3u")) == [[], ["Song 1"], [], []]


def test_the_page_knows_an_original_by_its_files_however_they_have_changed(write):
    update()
    shutil.rmtree("Music")
    write("Music/Jazz/1.mid", song("Song 1b", 11))
    gone = ["Song 0", "Song 2", "Song 3", *AS_PACKED[1]]
    assert deeds(drop("Music")) == [["Song 1b"], gone, [], []]


@pytest.mark.parametrize("first", [drop, update])
def test_a_terminal_too_says_when_a_folder_has_only_the_old_name(write, first):
    first("Music")
    shutil.rmtree("Music")
    write("new/Music/Jazz/1.mid", song("Song 1b", 11))
    assert codes(update("new/Music")) == ["another-folder"]
    assert codes(update("new/Music")) == []


def test_it_is_said_when_songs_go_from_a_folder_that_only_the_page_had_seen():
    drop("Music")
    shutil.copytree("Music", "copy/Music", ignore=shutil.ignore_patterns("[45].mid"))
    done = update("copy/Music")
    assert (deeds(done)[1], codes(done)) == (AS_PACKED[1], ["folder-taken-by-name"])
