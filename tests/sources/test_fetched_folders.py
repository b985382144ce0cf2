"""What `get` and `recover` write is still whole songs."""

import pytest

from tests.support import songs
from tests.support.folders import tree

KINDS = ["psr8000", "electone", "disklavier", "stagea"]
TITLES = ["Waltz", "Op. 9: Night/Day", "Waltz", "Air"]


@pytest.fixture(params=KINDS)
def kind(request):
    return request.param


@pytest.fixture
def disk(cli, write, kind):
    """Its titles are not its files' own."""
    name = "S/" if kind == "stagea" else "disk.img"
    tunes = [write(f"{n}.mid", songs.tune(f"Tune {n}", key=60 + n)) for n in range(4)]
    cli("add", "-i", name, *tunes, "--for", kind)
    for number, title in enumerate(TITLES, 1):
        cli("rename", name, number, title)
    return name


def test_the_catalogue_beside_the_files_outranks_what_was_remembered(cli, disk, kind):
    cli("get", disk, "-o", "F")
    cli("rename", "F", 4, "New")
    cli("add", "-i", "again/", "F", "--for", kind)
    assert sorted(cli.titles("again")) == sorted([*TITLES[:3], "New"])


@pytest.mark.parametrize("option", [[], ["--titles"]])
@pytest.mark.parametrize("order", [("EVT", "B00"), ("B00", "EVT")])
def test_files_that_were_fetched_one_by_one_are_one_song(cli, write, mtools, option, order):
    cli(
        "add",
        "disk.img",
        write("a.evt", songs.performance("A", 500, 1)),
        write("a.b00", songs.b00()),
    )
    for extension in order:
        cli("get", "disk.img", f"MDR_00.{extension}", "-o", "F", *option)
    cli("add", "again.img", "F")
    assert mtools.files("again.img") == mtools.files("disk.img")


def test_a_stageas_files_too(cli, write):
    files = write("a.mid", songs.tune("A")), write("a.b00", songs.b00())
    cli("add", "-i", "S/", *files, "--for", "stagea")
    for name in cli.songs("S")[0]["files"]:
        cli("get", "S", name, "-o", "F")
    cli("add", "-i", "again/", "F", "--for", "stagea")
    assert tree("again") == tree("S")
