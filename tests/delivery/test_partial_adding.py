"""Adding what can be added."""

import os

import pytest

import mdrdisk
from tests.support import songs

KINDS = ["psr8000", "electone", "disklavier", "midi"]


@pytest.mark.parametrize("kind", [*KINDS, "stagea"])
def test_the_good_song_goes_on_and_the_others_are_named(write, kind):
    sources = [
        write("good.pdf", b"%PDF-1.4"),
        write("broken.mid", b"MThd\0\0"),
        write("good.mid", songs.tune("Good")),
        write("bad.zip", b"PK\3\4"),
        "absent.mid",
    ]
    disk = "folder" if kind == "stagea" else "disk.img"
    added = mdrdisk.add(disk, sources, kind=kind, partial=True)
    assert [song.title for song in mdrdisk.open(disk).songs] == ["Good"]
    assert {error.file for error in added.skipped} == set(sources) - {"good.mid"}
    assert [origin.file for origin in added.origins] == ["good.mid"]
    again = mdrdisk.add(disk, sources, only=[added.origins[0].number], at=1, replace=True)
    assert ([song.title for song in again.songs], again.skipped) == (["Good"], ())


@pytest.mark.parametrize("kind", KINDS)
def test_the_rest_goes_on_further_disks_in_order(write, mtools, kind):
    titles = [f"Song {n}" for n in range(1, 111)]
    for title in titles:
        write(f"in/{title}.mid", songs.tune(title))
    found, rest = [], None
    while rest != []:
        disk = f"{len(found)}.img"
        added = mdrdisk.add(disk, "in", kind=kind, partial=True, only=rest)
        rest = [song.number for song in added.left_over]
        assert not rest or len(added.songs) == added.disk.capacity
        assert mtools.complaints(disk) == []
        found += [song.title for song in mdrdisk.open(disk).songs]
    assert found == titles


def test_the_command_says_how_to_go_on(cli, write):
    for n, size in enumerate((300_000, 2_000_000, 300_000, 300_000, 10), 1):
        write(f"in/{n}.mid", songs.tune(f"Song {n} has far too long a title for it") + bytes(size))
    told = cli("add", "a.img", "in", "--size", "720k", "--partial", code=1)
    assert told.says("songs-left-over", "--only 4-5")
    assert told.says("song-does-not-fit", "2.mid")
    assert not told.says("title-cut", "4.mid")
    cli("add", "b.img", "in", "--only", "4-5")
    assert [title[:6] for title in cli.titles("a.img") + cli.titles("b.img")] == [
        f"Song {n}" for n in (1, 3, 4, 5)
    ]
    cli.refuses("add", "b.img", "in", "--only", "6", because="no-such-source")


def test_typed_numbers_need_every_source(cli, write):
    for name in ("Jazz/1", "Jazz/2", "Pop/3", "Pop/4", "Pop/5", "Pop/6"):
        write(f"{name}.mid", songs.tune(f"Song {name[-1]}"))
    for options in ((), ("--partial",)):
        cli.refuses("add", "d.img", "Jaz", "Pop", "--only", "3-4", *options, because="no-such-file")
    arguments = ("add", "d.img", write("Jazz.zip", b"PK\3\4"), "Pop", "--only", "3-4")
    cli.refuses(*arguments, because="advice.count-without", naming=["Jazz.zip"])
    assert "Jazz.zip" in cli(*arguments, "--partial", code=1).err
    assert cli.titles("d.img") == ["Song 5", "Song 6"]
    (note,) = mdrdisk.add("d.img", ["Jazz.zip", "Pop"], only=[1]).coded_notes
    assert (note.code, "Jazz.zip" in note) == ("songs-not-counted", True)
    cli.refuses("add", "e.img", "d.img:9", "Pop", "--only", 2, "--partial", because="no-such-song")


def test_a_chain_is_not_cut(write):
    mdrdisk.add("a.img", write("x.evt", songs.performance("X", 300, 1)), at=1)
    for n in range(1, 41):
        events = [(0, songs.NEXT_SONG)] if n == 39 else []
        write(f"in/{n}.evt", songs.evt(events, b"Song %d" % n))
    added = mdrdisk.add("a.img", "in", partial=True)
    assert [song.number for song in added.left_over] == [39, 40]


def test_no_disk_is_made_for_nothing(cli, write):
    assert "a.pdf" in cli("add", "a.img", write("a.pdf", b"%PDF"), "--partial", code=1).err
    assert not os.path.exists("a.img")
