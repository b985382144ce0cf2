"""What can be undone and redone next, by name."""

import os

import mdrdisk
from tests.support import songs


def test_each_step_names_its_songs_both_ways(cli, write):
    cli("add", "disk.img", *(write(f"{n}.mid", songs.tune(n)) for n in ("Alpha", "Beta")))
    cli("mv", 2, 1)
    cli("rename", 1, "Gamma")
    cli("rm", "1-2")
    expected = ["rm Gamma, Alpha", "rename Gamma", "mv Beta", "add Alpha, Beta", "nothing"]
    for undone, following in zip(["nothing", *expected], expected, strict=False):
        shown = cli("undo", "disk.img", "--list").out
        assert shown.splitlines() == [f"Undo: {following}", f"Redo: {undone}"]
        cli("undo", "disk.img", code=int(following == "nothing"))


def test_a_step_that_a_recording_has_overtaken(cli, write, mtools):
    cli("add", "disk.img", write("a.mid", songs.tune("Alpha")))
    assert not mdrdisk.history("disk.img").undo.is_overtaken
    mtools.put("disk.img", {"NEW.MID": songs.tune()})
    assert mdrdisk.history("disk.img").undo.is_overtaken


def test_deleted_disks_are_listed_until_they_are_back(cli):
    for name in ("a/one.img", "a/two.img", "b/three.img"):
        os.makedirs(name[0], exist_ok=True)
        cli("new", name)
        cli("rmdisk", name)
    assert list(map(os.path.basename, mdrdisk.deleted_disks("a").disks)) == ["two.img", "one.img"]
    cli("undo", "a/two.img")
    assert cli("undo", "a", "--list").out.count("Deleted: ") == 1


def test_with_no_name_it_lists_what_undo_would_take(cli):
    assert "Undo: nothing" in cli("undo", "--list").out
    cli("new", "a.img")
    cli("mvdisk", "a.img", "b")
    cli("rmdisk", "b.img")
    assert ("Undo: rmdisk" in cli("undo", "--list").out, "Brought" in cli("undo").out) == (
        True,
        True,
    )


def test_a_step_that_replaced_a_song_does_not_pass_for_its_adding(cli, write):
    cli("add", "a.img", write("a.mid", songs.tune("Alpha")))
    assert mdrdisk.history("a.img").undo.action == "add a.mid"
    cli("add", "a.img", "a.mid", "--at", 1, "--replace", "--title", "Beta")
    assert mdrdisk.history("a.img").undo.action == "add --replace a.mid"
