"""Clavinova disks, which are read and never changed."""

from pathlib import Path

import pytest

from tests.support import songs

NAMES = [b"CLP_0%d  MDA" % n for n in (1, 2, 3)]
FILES = {
    f"CLP_0{n}.MDA": songs.mda(b"\x90%c\x40\xf4\0\3\x80%c\0" % (60 + n, 60 + n), name)
    for n, name in enumerate(NAMES, 1)
} | {"MUSIC.DIR": songs.music_dir(NAMES, [2, 0xFF, 0, 1])}
IN_ORDER = ["CLP_03", "CLP_01", "CLP_02"]


@pytest.fixture(params=["clp.img", "CLP"])
def disk(request, write, mtools):
    mtools.make("clp.img", FILES)
    for name, data in FILES.items():
        write(f"CLP/{name}", data)
    return request.param


def test_songs_have_the_catalogues_numbers(cli, disk):
    found = cli("ls", disk, "--json").json
    assert (found["kind"], found["other_files"]) == ("clavinova", [])
    assert [(s["number"], s["title"]) for s in found["songs"]] == list(
        zip((1, 3, 4), IN_ORDER, strict=True)
    )
    cli("check", disk)


@pytest.mark.parametrize("kind", ["psr8000", "disklavier"])
def test_it_is_a_source(cli, disk, kind):
    cli("add", "new.img", disk, "--for", kind)
    assert cli.titles("new.img") == IN_ORDER
    cli("convert", "new.img", "out/*.mid")
    heard = (songs.heard(path.read_bytes()) for path in sorted(Path("out").iterdir()))
    assert [message.note for events in heard for _, message in songs.strikes(events)] == [
        63,
        61,
        62,
    ]


@pytest.mark.parametrize(
    "change", ["add a.mid", "rm 1", "rm CLP_01.MDA", "mv 1 2", "rename 1 New", "rebuild"]
)
def test_it_is_never_changed(cli, write, disk, change):
    write("a.mid", songs.tune("A"))
    cli.refuses(*change.split(), "-i", disk, because="clavinova-read-only", naming=[disk])


def test_songs_outlive_their_catalogue(cli, write, disk):
    write("CLP/MUSIC.DIR", songs.music_dir(NAMES, [2, 9]))
    assert cli.titles("CLP") == IN_ORDER
    assert cli.codes("CLP") == ["catalogue-garbled", "song-uncatalogued"]
    Path("CLP/MUSIC.DIR").unlink()
    assert cli.titles("CLP") == sorted(IN_ORDER)


def test_a_stick_that_has_one_can_still_be_packed(cli, write, disk):
    write("stick/DSKA0000.IMG", Path("clp.img").read_bytes())
    cli("pack", write("a.mid", songs.tune("A")), "-o", "stick")
    assert cli.titles("stick/DSKA0001.IMG") == ["A"]
