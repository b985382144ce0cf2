import csv
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import workers
from tests.support import songs

EMULATORS = ("flashfloppy", "indexed", "folders", "gotek")


@pytest.fixture
def music(write):
    for n in range(1, 71):
        write(f"Music/Jazz/{n}.mid", songs.tune(f"Jazz {n}"))
    write("Music/Café Pop/a.mid", songs.tune("Für Elise".encode("latin-1")))
    write("Music/Café Pop/._a.mid", b"\0\5\x16\7")
    return ["Fur Elise", *(f"Jazz {n}" for n in range(1, 71))]


def disks(cli, out="stick"):
    return [[song["title"] for song in disk["songs"]] for disk in cli("ls", out, "--json").lines]


def index(out="stick"):
    with Path(out, "index.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def snapshot(out="stick"):
    return {p: p.read_bytes() for p in Path(out).rglob("*") if p.is_file() and p.stem != "index"}


@pytest.mark.long("options0-names0")
@pytest.mark.parametrize(
    ("options", "names"),
    [
        ((), ["0001 Cafe Pop.img", "0002 Jazz.img", "0003 Jazz.img", "FF.CFG"]),
        (
            ("--emulator", "indexed", "--hfe"),
            ["DSKA0000.HFE", "DSKA0001.HFE", "DSKA0002.HFE", "FF.CFG"],
        ),
        (("--emulator", "folders"), ["001", "002", "003"]),
        (("--emulator", "gotek"), ["stick.img"]),
    ],
)
def test_the_layouts(cli, music, options, names):
    assert "71 of 71" in cli("pack", "Music", "-o", "stick", *options).err
    assert sorted(os.listdir("stick")) == sorted([*names, "index.csv", "index.html", "index.jsonl"])
    assert disks(cli) == [music[:1], music[1:61], music[61:]]
    assert [(row["title"], row["song"]) for row in index()][60:62] == [
        ("Jazz 60", "60"),
        ("Jazz 61", "1"),
    ]
    assert len(cli("ls", "stick").out.splitlines()) == 2 + 3 + 1
    (match,) = cli("find", "FÜR ELÍSE", "stick", "--json").lines
    assert (match["number"], match["title"]) == (1, "Fur Elise")
    cli("check", "stick")


def test_the_disks_are_what_other_tools_expect(cli, write, music, mtools):
    cli("pack", "Music", "-o", "dump.bin", "--emulator", "gotek", "--fill")
    dump = Path("dump.bin").read_bytes()
    assert len(dump) == 2 * 1536 * 1024
    cli("convert", "dump.bin", "split")
    assert Path("split/DSKA0001.IMG").read_bytes() == dump[1536 * 1024 :][:1_474_560]
    assert mtools.complaints("split/DSKA0001.IMG") == []
    assert mtools.files("split/DSKA0001.IMG")["SONG_011.MID"] == songs.tune("Jazz 70")
    assert cli("find", "jazz 70", "dump.bin").out.split()[0] == "dump.bin#1:11"
    assert cli("show", "dump.bin#1:11", "--json").json["title"] == "Jazz 70"
    cli.refuses("rm", "dump.bin", 1, because="dump-holds-many")


@pytest.mark.long("gotek")
@pytest.mark.parametrize("emulator", EMULATORS)
def test_a_second_run_adds_only_what_is_new(cli, write, music, emulator):
    command = ("pack", "Music", "-o", "stick", "--emulator", emulator)
    cli(*command)
    before, rows = snapshot(), index()
    assert "0 songs" in cli(*command).out
    assert (snapshot(), index()) == (before, rows)
    write("Music/Jazz/0.mid", songs.tune("Jazz 5"))
    write("Music/Jazz/00.mid", songs.tune("Newcomer"))
    cli(*command)
    assert all(snapshot()[path].startswith(data) for path, data in before.items())
    assert (index()[:71], disks(cli)[3:]) == (rows, [["Jazz 5", "Newcomer"]])


def test_what_the_player_did_to_a_disk_is_respected(cli, write, music):
    cli("pack", "Music", "-o", "stick", "--size", "720k")
    cli("rm", "stick/0003 Jazz.img", 1)
    cli("add", "stick/0003 Jazz.img", write("mine.mid", songs.tune("Recorded")))
    before = snapshot()
    Path("Music").rename("Moved")
    write("Moved/new.mid", songs.tune("New"))
    cli("pack", "Moved", "-o", "stick")
    assert before.items() < snapshot().items()
    assert (disks(cli)[3:], index()[61]["title"]) == ([["New"]], "Recorded")
    assert mdrdisk.open("stick/0004 Moved.img").size == "720k"


@pytest.mark.long("0-flashfloppy")
@pytest.mark.parametrize("emulator", EMULATORS)
@pytest.mark.parametrize("renames", [0, 2, 5])
def test_a_killed_pack_leaves_whole_disks_and_can_be_run_again(cli, music, emulator, renames):
    code = f"""
import os, sys
from mdrdisk.cli import main
real, left = os.replace, [{renames}]
def replace(*arguments):
    left[0] -= 1
    os._exit(9) if left[0] < 0 else real(*arguments)
os.replace = replace
main(sys.argv[1:])
"""
    command = ("pack", "Music", "-o", "stick", "--emulator", emulator)
    subprocess.run([sys.executable, "-c", code, *command], capture_output=True)
    assert all(not line["problems"] for line in cli("check", "stick", "--json", code=None).lines)
    cli(*command)
    assert disks(cli) == [music[:1], music[1:61], music[61:]]
    assert all(row["source"] for row in index())
    assert not list(Path("stick").rglob(".*"))


def test_unusable_files_are_listed_and_the_rest_packed(cli, write):
    write("in/1.mid", b"<!DOCTYPE html><html>")
    write("in/2.mid", songs.tune("Good"))
    write("in/3.mid", songs.tune() + bytes(1_500_000))
    write("in/4.b00", songs.b00())
    write("in/5.zip", b"broken")
    write("in/readme.txt", b"hello")
    errors = cli("pack", "in", "absent", "-o", "stick", code=1)
    for code, name in (
        ("kind.web-page", "1.mid"),
        ("song-does-not-fit", "3.mid"),
        ("settings-unusable", "4.b00"),
        ("not-a-zip", "5.zip"),
        ("no-such-file", "absent"),
        ("passed-over.not-a-song", "in"),
    ):
        assert errors.says(code, name)
    assert disks(cli) == [["Good"]]


def test_an_electones_pairs_and_chains_stay_together(cli, write, mtools):
    for n in range(1, 9):
        ending = [(5, songs.NEXT_SONG)] * (n in (5, 6))
        write(f"in/{n}.evt", songs.evt([(0, b"\xf3\1" * 50_000), *ending], b"%d" % n))
        write(f"in/{n}.b00", songs.b00(n))
    cli("pack", "in", "-o", "stick")
    assert disks(cli) == [list("1234"), list("5678")]
    assert mtools.files("stick/0002 in.img")["MDR_02.B00"] == songs.b00(7)
    assert "interface = ibmpc-hdout" in Path("stick/FF.CFG").read_text()


def test_the_directory_limit(cli, write):
    for n in range(30):
        for extension in ("evt", "r00", "r01", "bak"):
            write(f"in/{n}.{extension}", songs.evt([], b"%d" % n))
    cli("pack", "in", "-o", "stick")
    assert [len(disk) for disk in disks(cli)] == [28, 2]


def test_zips_and_images_are_sources(cli, write):
    cli("add", "old.img", write("a.mid", songs.tune()), "--title", "From a disk")
    with zipfile.ZipFile(write("in/set.zip", b""), "w") as archive:
        for name in ("b/10.mid", "b/2.mid", "../../evil.mid", "__MACOSX/b/._2.mid"):
            archive.writestr(name, songs.tune(name))
        archive.write("old.img")
    cli("pack", "in", "-o", "in/stick", "--fill")
    cli("pack", "in", "-o", "in/stick")
    assert disks(cli, "in/stick") == [["From a disk", "../../evil.mid", "b/2.mid", "b/10.mid"]]


def test_the_users_own_files_are_left_alone(cli, write, music):
    write("stick/ff/ff.cfg", "# mine\r\nInterface = IBMPC # yes\r\n".encode("utf-16"))
    write("stick/index.html", b"my page")
    before = snapshot()
    notes = cli("pack", "Music", "-o", "stick", "--emulator", "indexed")
    assert notes.says("settings-lacking", "'interface = ibmpc'", "'nav-mode = indexed'")
    assert notes.says("ignored.utf-16")
    assert before.items() < snapshot().items()
    assert (Path("stick/index.html").read_bytes(), Path("stick/FF.CFG").exists()) == (
        b"my page",
        False,
    )


def test_titles_stay_text(cli, write):
    for n, title in enumerate(("=1+1", "@SUM(A1)", '<img src=x onerror="a">', '-2,"3"')):
        write(f"in/{n}.mid", songs.tune(title))
    cli("pack", "in", "-o", "stick")
    assert [row["title"] for row in index()] == [
        "'=1+1",
        "'@SUM(A1)",
        '<img src=x onerror="a">',
        '\'-2,"3"',
    ]
    page = Path("stick/index.html").read_text(encoding="utf-8")
    assert "&lt;img src=x" in page
    assert "<img" not in page


def test_workers_give_the_same_stick(cli, write, music, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    write("Music/bad.mid", b"")
    cli("pack", "Music", "-o", "one", code=1)
    monkeypatch.setattr(workers, "_WORTH_IT", 1)
    assert cli("pack", "Music", "-o", "two", code=1).says("kind.empty", "bad.mid")
    assert sorted(snapshot("one").values()) == sorted(snapshot("two").values())
    write("two/0000.img", b"junk")
    found = cli("find", "jazz 7", "two")
    assert (len(found.out.splitlines()), "0000.img" in found.err) == (2, True)
    cli("find", "absent", "one", code=1)
    assert "3 disks" in cli("ls", "two", code=1).out


def test_a_dry_run_and_impossible_wishes_write_nothing(cli, music):
    assert "0003 Jazz.img: 10 songs" in cli("pack", "Music", "-o", "stick", "--dry-run").out
    cli.refuses(
        "pack",
        "Music",
        "-o",
        "stick",
        "--emulator",
        "folders",
        "--size",
        "1440k",
        because="emulator-size",
        naming=["720k"],
    )
    cli.refuses(
        "pack",
        "Music",
        "-o",
        "stick",
        "--emulator",
        "gotek",
        "--hfe",
        because="factory-gotek-without-hfe",
    )
    assert not Path("stick").exists()


def test_a_dump_of_one_disk_splits_too(cli, write):
    cli("pack", write("a.mid", songs.tune("Only")), "-o", "dump.bin", "--emulator", "gotek")
    cli("convert", "dump.bin", "split")
    assert cli.titles("split/DSKA0000.IMG") == ["Only"]


@pytest.mark.parametrize("kind", ["psr8000", "electone"])
@pytest.mark.parametrize("size", ["720k", "1440k"])
def test_a_packed_disk_is_the_one_that_add_makes(cli, write, monkeypatch, kind, size):
    """`pack` fills a disk in one pass, and `add` is its plain twin."""
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    for n in range(9):
        write(f"in/{n}.mid", songs.band(f"Song {n}", 700 * n, n))
    cli("pack", "in", "-o", "stick", "--for", kind, "--size", size)
    cli("add", "plain.img", "in", "--for", kind, "--size", size)
    cli("rename", "plain.img", "--album", "in")
    assert Path("stick/0001 in.img").read_bytes() == Path("plain.img").read_bytes()


def test_a_program_with_no_main_guard_can_pack_many_songs(write):
    for n in range(320):
        write(f"in/{n}.mid", songs.tune(f"Tune {n}"))
    write("program.py", b"import mdrdisk\nprint(len(mdrdisk.pack('in', 'stick').disks))\n")
    assert (
        subprocess.run([sys.executable, "program.py"], capture_output=True, text=True).stdout
        == "6\n"
    )
