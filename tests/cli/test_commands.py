"""Naming things, bad input and output, across the commands."""

import hashlib
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.sources import naming
from tests.support import songs


@pytest.fixture
def disk(cli, write):
    titles = ("Alpha", "Beta Waltz", "Gamma Waltz", "1999", "What?")
    cli("add", *(write(f"in/{n}.mid", songs.tune(title)) for n, title in enumerate(titles)))


def test_which_image_is_meant(cli, write, monkeypatch):
    cli.refuses("ls", because="no-image-here")
    assert "Created disk.img" in cli("add", write("a.mid", songs.tune("A"))).out
    Path("disk.img").rename("no extension")
    cli("add", "no extension", "a.mid")
    cli("add", "B.IMA", "a.mid")
    cli("add", "-i", "c.hfe", "a.mid")
    cli.refuses("add", "a.mid", because="several-images", naming=["B.IMA, c.hfe"])
    monkeypatch.setenv("MDRDISK_IMAGE", "no extension")
    assert len(cli("ls", "--json").json["songs"]) == 2
    cli.refuses("rm", "absent.img", 1, because="no-such-file", naming=["absent.img"])


@pytest.mark.parametrize(
    ("wanted", "gone"),
    [
        (["1", "3"], [0, 2]),
        (["2-4", "3"], [1, 2, 3]),
        (["song_002.mid"], [1]),
        (["BETA waltz"], [1]),
        (["1999"], [3]),
        (["disk.img:1", "disk.img:5"], [0, 4]),
        (["What?"], [4]),
        (["SONG_00?.MID"], [0, 1, 2, 3, 4]),
    ],
)
def test_songs_are_resolved_before_anything_changes(cli, disk, wanted, gone):
    before = cli.titles()
    cli("rm", *wanted)
    assert cli.titles() == [title for n, title in enumerate(before) if n not in gone]


def test_part_of_a_title_can_fetch_but_not_remove(cli, disk):
    assert cli("get", "gamma", "--titles").out == "Gamma Waltz.MID\n"
    cli.refuses("get", "gamma", "--titles", because="already-exists", naming=["Gamma Waltz.MID"])
    cli.refuses("rm", "gamma", because="partial-title")
    cli.refuses("get", "waltz", because="ambiguous-title", naming=["2-3"])
    cli.refuses("rm", 1, 6, because="no-such-song", naming=["'6'", "1-5"])
    cli.refuses("mv", 1, 6, because="number-out-of-range", naming=["5"])


def test_a_drive_letter_is_no_separator():
    assert naming.split_part(r"C:\songs\disk.img:3") == (r"C:\songs\disk.img", "3")
    assert naming.split_part(r"C:\songs\a.mid") == (r"C:\songs\a.mid", None)
    assert naming.split_part("disk.img:Act 1: Dawn") == ("disk.img", "Act 1: Dawn")


def test_folders_and_wildcards_go_in_natural_order(cli, write):
    for name in ("10.mid", "2.MID", "sub/1.kar", "no extension", "[a] 3.midi"):
        write(f"in/{name}", songs.tune(name))
    for name in ("._2.MID", ".DS_Store", "Thumbs.db", "cover.jpg"):
        write(f"in/{name}", b"\0\5\x16\7")
    write("in/pop.sty", songs.tune("Style"))
    notes = cli("add", "in", "in/[a]*").messages
    assert cli.titles() == [
        "2.MID",
        "10.mid",
        "[a] 3.midi",
        "no extension",
        "sub/1.kar",
        "[a] 3.midi",
    ]
    assert [(note.code, note.values["path"]) for note in notes] == [
        ("passed-over.not-a-song", f"in{os.sep}{name}") for name in ("cover.jpg", "pop.sty")
    ]


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [("a.mid", b"\xef\xbb\xbf\n<!doctype html>", "kind.web-page"), ("a.mid", b"", "kind.empty"),
     ("a.mid", b"not a midi file", "kind.text"), ("a.evt", b"PK\3\4", "kind.zip"),
     ("a.mid", songs.tune("Cut")[:25], "damaged-before-first-note"),
     ("a.b00", b"ID3\3", "kind.sound"), ("a.b00", songs.b00(), "settings-unusable"),
     ("a.mid", songs.tune() + bytes(1_500_000), "no-space")],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_one_bad_source_stops_the_whole_add(cli, write, disk, name, data, cause):
    blamed = "disk.img" if cause == "no-space" else name
    cli.refuses("add", "in/1.mid", write(name, data), because=cause, naming=[blamed])


def test_a_failed_first_add_leaves_no_image(cli, write):
    cli.refuses("add", write("a.mid", b""), because="wrong-kind", naming=["a.mid"])


def test_content_beats_the_name(cli, write):
    assert cli("show", write("a.evt", songs.tune()), "--json").json["format"] == "smf"
    cli.refuses("ls", write("a.img", songs.tune()), because="not-an-image.but", naming=["a.img"])
    cli.refuses(
        "rhythm", "a.evt", "-o", "b.evt", because="settings-needed format.smf", naming=["a.evt"]
    )
    cli.refuses(
        "add",
        write("b.img", bytes(range(256)) * 2880),
        "a.evt",
        because="not-an-image",
        naming=["b.img"],
    )


def test_the_limits(cli, write, disk):
    for name in ("huge.mid", "huge.img"):
        write(name, songs.tune() if name == "huge.mid" else Path("disk.img").read_bytes())
        os.truncate(name, (16 << 20) + 1)
        cli.refuses("show", name, because="too-large", naming=[name, "16 MiB"])
    with zipfile.ZipFile("bomb.zip", "w") as archive:
        archive.writestr("a.mid", songs.tune())
        archive.infolist()[0].file_size = 1 << 30
    cli.refuses(
        "add",
        "disk.img",
        "bomb.zip",
        because="too-large-unpacked",
        naming=["bomb.zip", "512"],
    )


@pytest.mark.parametrize(
    "command",
    [
        ("add", "in/1.mid"),
        ("rm", 1),
        ("mv", 1, 2),
        ("rename", 1, "x"),
        ("rebuild",),
        ("undo",),
        ("new", "disk.img", "--force"),
        ("add", "new.img", "in/1.mid"),
        ("convert", "disk.img", "new.img"),
    ],
)
def test_a_dry_run_writes_nothing(cli, disk, command):
    before = Path("disk.img").read_bytes()
    assert cli(*command, "--dry-run").out
    assert (Path("disk.img").read_bytes(), sorted(os.listdir())) == (before, ["disk.img", "in"])


@pytest.mark.parametrize(
    "command",
    [
        ("mv", 1),
        ("mv", 1, "x"),
        ("add", "disk.img"),
        ("new", "a.img", "--for", "x"),
        ("set", "a", "b"),
        ("frob",),
    ],
)
def test_wrong_usage_is_exit_2(cli, disk, command):
    assert "Usage" in cli(*command, code=2).err


@pytest.mark.skipif(sys.platform == "win32", reason="making links needs a privilege")
def test_get_does_not_follow_a_link_out_of_the_folder(cli, disk):
    with mdrdisk.open("disk.img", write=True) as image:
        image.fs.makedir("SUB").writebytes("A.TXT", b"a")
    Path("out").mkdir()
    Path("out/SUB").symlink_to(Path("in").resolve(), target_is_directory=True)
    cli.refuses("get", "-o", "out", because="link-leads-outside")


def test_source_date_epoch_makes_images_equal(cli, disk, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "946684800")
    cli("add", "a.img", "in")
    cli("add", "b.img", "in")
    assert Path("a.img").read_bytes() == Path("b.img").read_bytes()
    assert "2000-01-01 00:00" in cli("ls", "a.img", "--files").out


def test_every_view_fits_80_columns_on_a_console_that_is_not_utf8(cli, write, shared):
    cli("add", "disk.img", shared / "midi/test-all-gm-sounds.mid", "--title", "W" * 30)
    organ = (
        write("a.b00", (shared / "electone/el90-a.b00").read_bytes()),
        write("a.evt", songs.performance("W" * 64, 900, 1)),
    )
    cli("add", "organ.img", *organ, write("b.evt", songs.evt([], "さくら".encode("shift_jis"))))
    pattern = shared / "electribe/motion.syx"
    for command in (
        ("ls", "."),
        ("show", "disk.img", "--all"),
        ("ls", "organ.img"),
        ("show", "disk.img:1"),
        ("show", "organ.img:1"),
        ("show", "a.b00", "--all"),
        ("show", "a.b00", "--hex"),
        ("show", "a.b00", "--unknown"),
        ("show", "disk.img:SONG_N.MNG"),
        ("show", pattern, "--all"),
        ("show", "disk.img:1", "--for", "ep70"),
    ):
        environment = {**os.environ, "PYTHONIOENCODING": "ascii", "NO_COLOR": "1"}
        result = subprocess.run(
            [*cli.process, *map(str, command)], capture_output=True, env=environment, check=True
        )
        assert 0 < max(map(len, result.stdout.splitlines())) <= 80, command
        assert result.stdout.count(b"?") <= 4, command
        assert b"\x1b" not in result.stdout


def unread(cli, *arguments):
    """Runs a command whose reader has already left. Gives its exit code and its complaints."""
    ours, theirs = os.pipe()
    os.close(ours)
    with open(theirs, "wb") as pipe:
        command = [*cli.process, *arguments]
        result = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE, timeout=60)
    return result.returncode, result.stderr


@pytest.mark.parametrize(
    "command", ["ls", "ls --json", "show a.b00 --hex", "show a.b00", "find a .", "check", "--help"]
)
def test_a_closed_pipe_is_no_error(cli, write, disk, command):
    write("a.b00", songs.b00())
    assert unread(cli, *command.split()) == (0, b"")


def test_a_closed_pipe_neither_stops_work_nor_hides_its_result(cli, write, disk):
    for name in ("a.img", "b.img"):
        write(f"old/{name}", bytes(512) + Path("disk.img").read_bytes()[512:])
    assert unread(cli, "check", "old") == (1, b"")
    assert unread(cli, "check", "old", "--repair") == (0, b"")
    assert cli.codes("old/b.img") == []


def test_the_version_and_completion(cli, monkeypatch):
    assert cli("--version").out == f"mdrdisk {mdrdisk.__version__}\n"
    for name, value in {
        "_MDRDISK_COMPLETE": "complete_bash",
        "COMP_WORDS": "mdrdisk re",
        "COMP_CWORD": "1",
    }.items():
        monkeypatch.setenv(name, value)
    assert cli().out.split() == ["rename", "rebuild", "read", "recover"]


def test_text_in_utf16_is_not_taken_for_a_disk(cli, write, disk):
    catalogue = mdrdisk.open("disk.img").read("SONG_N.MNG").decode().encode("utf-16")
    assert (
        cli("show", write("a.mng", catalogue), "--json").json["songs"][1]["title"] == "Beta Waltz"
    )
    cli.refuses("ls", write("b.img", catalogue[:2] + catalogue[34:]), because="not-an-image.but")


def test_a_listed_song_has_the_digest_of_its_files(cli, write, mtools):
    cli(
        "add",
        "a.img",
        write("a.b00", songs.b00()),
        write("a.evt", songs.evt([])),
        write("b.b00", songs.b00(1)),
    )
    stored, listed = mtools.files("a.img"), cli.songs("a.img")
    contents = [b"".join(stored[name] for name in song["files"]) for song in listed]
    assert [len(song["files"]) for song in listed] == [2, 1]
    assert [song["sha256"] for song in listed] == [
        hashlib.sha256(data).hexdigest() for data in contents
    ]
    write("cut.img", Path("a.img").read_bytes()[:8192])
    assert [song["sha256"] for song in cli.songs("cut.img")] == [None, None]
