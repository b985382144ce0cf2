"""What `get` and `recover` write is still whole songs."""

import shutil

import pytest

import mdrdisk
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


def held(place):
    disk = mdrdisk.open(place)
    return [(song.title, *map(disk.read, song.files)) for song in disk.songs]


@pytest.mark.long("psr8000")
@pytest.mark.parametrize("is_moved", [False, True])
@pytest.mark.parametrize("command", ["get --titles", "get --titles 2 4", "recover"])
def test_a_folder_of_titles_passes_check_and_keeps_them(cli, disk, kind, command, is_moved):
    if (command, kind) == ("recover", "stagea"):  # which is never an image
        command = "get"
    cli("mv", disk, 1, 3)
    cli("add", "-i", disk, "0.mid", "--title", "Deleted later")
    cli("rm", disk, 5)
    cli(*command.split(), "-i", disk, "-o", "F")
    folder = shutil.move("F", "moved") if is_moved else "F"
    before = tree(folder)
    cli("check", folder)
    cli("check", folder, "--repair")
    assert tree(folder) == before
    if not (is_moved and command.endswith("4")):  # or nothing says that the names are the titles
        cli("add", "-i", "again/", folder, "--for", kind)
        wanted = held(disk)[1::2] if command.endswith("4") else held(disk)
        assert set(wanted) <= set(held("again"))


@pytest.mark.long("rm 1-stagea")
@pytest.mark.parametrize("kind", ["psr8000", "disklavier", "stagea"])
@pytest.mark.parametrize("change", ["mv 1 4", "rm 1", "rename 1 New", "add 0.mid --at 1 --replace"])
def test_a_folder_of_titles_can_be_edited_as_its_disk_can(cli, disk, change):
    cli("mv", disk, 3, 1)
    cli("get", disk, "--titles", "-o", "F")
    assert held("F") == held(disk)
    for place in (disk, "F"):
        cli(*change.split(), "-i", place)
    assert (held("F"), cli.codes("F")) == (held(disk), [])


def test_an_electones_titles_give_the_slots(cli, write):
    cli("add", "disk.img", write("a.b00", songs.b00()), "--title", "秋", "--at", 7)
    cli("get", "disk.img", "--titles", "-o", "F")
    write("F/秋.pdf", b"mine")
    assert [(s["number"], s["title"], s["files"]) for s in cli.songs("F")] == [
        (7, "秋", ["秋.B00"])
    ]
    cli("rename", "F", 7, "Autumn")
    assert sorted(tree("F")) == ["MDR_06.B00", "SONG.NAM", "秋.pdf"]


def test_a_disk_whose_names_happen_to_be_its_titles_is_still_checked(cli, write):
    write("P/WALTZ.FIL", songs.fil(b"", b"Waltz"))
    assert cli.codes("P") == ["catalogue-absent", "song-uncatalogued"]
    cli("check", "P", "--repair")
    cli("get", "P", "-o", "F")
    write("F/AIR.FIL", songs.fil(b"", b"Air"))
    assert cli.codes("F") == ["song-uncatalogued"]
