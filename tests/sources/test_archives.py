"""Zip archives and styles, as people really have them."""

import os
import zipfile
from pathlib import Path
from unittest import mock

import pytest

import mdrdisk
from mdrdisk.computer import archives
from tests.support import songs


def archive(write, names, encoding):
    """Names in this encoding, with no flag to say so."""
    stand_ins = [(b"%d" % n * 99)[: len(name.encode(encoding))] for n, name in enumerate(names, 1)]
    with zipfile.ZipFile("set.zip", "w") as made:
        for stand_in in stand_ins:
            made.writestr(stand_in.decode(), songs.tune())
    data = Path("set.zip").read_bytes()
    for stand_in, name in zip(stand_ins, names, strict=True):
        data = data.replace(stand_in, name.encode(encoding))
    return write("set.zip", data)


@pytest.mark.parametrize(
    ("encoding", "names", "titles"),
    [
        ("cp932", ["アニメ/さくら.mid", "アニメ/ソナタ.mid"], ["sakura.mid", "sonata.mid"]),
        ("utf-8", ["Stücke/Für Elise.mid", "Stücke\\Rêve.mid"], ["Fur Elise.mid", "Reve.mid"]),
        (
            "cp437",
            ["Stücke/Für Elise.mid", "Stücke/Bérénice.mid"],
            ["Berenice.mid", "Fur Elise.mid"],
        ),
    ],
)
def test_names_in_any_encoding(cli, write, encoding, names, titles):
    cli("pack", archive(write, names, encoding), "-o", "stick")
    assert [song["title"] for song in cli("ls", "stick", "--json").json["songs"]] == titles


@pytest.mark.parametrize("name", ["disks.zip", "disk.imz"])
def test_an_archive_of_images_is_read_and_never_written(cli, shared, write, name):
    write(name, (shared / "arrivals" / name).read_bytes())
    assert cli.titles(name) == ["Song A", "Song B", "Song C"]
    match = cli("find", "song b").out.split()[0]
    assert cli("show", match, "--json").json["title"] == "Song B"
    cli("check", name)
    cli("get", name, 2)
    cli.refuses("rm", name, 1, because="archive-read-only")
    cli.refuses("add", "-i", name, "B.MID", because="archive-read-only")
    cli("add", name)
    cli("add", f"{name}:2")
    assert cli.titles() == ["Song A", "Song B", "Song C", "Song B"]


def test_several_images_in_one_archive(cli, write):
    with zipfile.ZipFile("set.zip", "w") as made:
        for title in "AB":
            cli("add", f"{title}.img", write("a.mid", songs.tune(title)))
            made.write(f"{title}.img", f"disks/{title}.img")
    assert "2 disks, 2 songs" in cli("ls", "set.zip").out
    cli.refuses("get", "set.zip", because="archive-holds-many", naming=["2", "set.zip/disks/A.img"])
    cli("convert", "set.zip/disks/B.img", "out.img")
    assert cli.titles("out.img") == ["B"]


def test_a_style_is_no_song_whatever_its_name(cli, write):
    style = write("in/beat.mid", songs.smf([(0, songs.meta(6, b"SFF2")), *songs.note(0, 9, 60)]))
    write("in/song.mid", songs.tune("A"))
    cli.refuses("add", style, because="accessory kind.style")
    assert cli("add", "in").says("passed-over.accessory")
    assert cli("pack", "in", "-o", "stick").says("passed-over.accessory")
    cli("add", "--raw", style)
    assert cli.titles() == cli.titles("stick/0001 in.img") == ["A"]


def test_an_archive_is_opened_once_by_an_operation_and_by_no_other(write):
    def zipped(*titles):
        with zipfile.ZipFile("songs.zip", "w") as archive:
            for title in titles:
                archive.writestr(f"{title}.mid", songs.tune(title))
        os.utime("songs.zip", (0, 0))

    zipped("One", "Two")
    with mock.patch.object(archives, "Archive", wraps=archives.Archive) as opened:
        first = mdrdisk.add("a.img", "songs.zip")
    zipped("Six", "Ten")  # of the same size and date
    with mdrdisk.open("a.img", write=True) as disk:
        second = disk.add_all("songs.zip")
    assert [song.title for song in (*first.songs, *second)] == ["One", "Two", "Six", "Ten"]
    assert opened.call_count == 1
    os.remove("songs.zip")  # which Windows refuses while it is open
