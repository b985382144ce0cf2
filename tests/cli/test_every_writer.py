"""Whatever a command replaces, it names, and `undo` brings back."""

import gzip
from pathlib import Path

import mido
import pytest

from mdrdisk.cli.app import COMMANDS
from tests.support import songs

READERS = {
    "models",
    "drives",
    "ls",
    "show",
    "diff",
    "find",
    "play",
    "serve",
}  # the page writes through the others
# For each command: its arguments, what to name in `undo`, and what it must say has gone.
WRITERS = {
    "new": [("disk.img --force", "disk.img", "song 2 (Beta)")],
    "add": [
        ("disk.img a.mid --at 2 --replace", "disk.img", "song 2 (Beta)"),
        ("disk.img out/DISK.MNG --raw --replace", "disk.img", "Replaced DISK.MNG"),
    ],
    "get": [("disk.img -o out --force", "out", "Replaced " + str(Path("out/DISK.MNG")))],
    "rm": [("disk.img 2", "disk.img", "song 2 (Beta)")],
    "mv": [("disk.img 2 1", "disk.img", "song 2 (Beta)")],
    "rename": [
        ("disk.img 2 Gamma", "disk.img", "Beta"),
        ("a.evt Gamma", "a.evt", "Waltz"),
        ("disk.img --album New", "disk.img", "FIRST"),
    ],
    "rebuild": [("gone.img", "gone.img", "Beta")],
    "convert": [
        ("a.mid a.evt --force", "a.evt", "Replaced a.evt"),
        ("disk.img gone.img --force", "gone.img", "Replaced gone.img"),
        ("dump.bin out --force", "out", "DSKA0001.IMG"),
    ],
    "set": [
        ("a.b00 registration.1.tempo=99", "a.b00", "100 -> 99"),
        ("a.b00 registration.1.tempo=99 -o b.b00 --force", "b.b00", "Replaced b.b00"),
    ],
    "adjust": [
        ("disk.img 2 --transpose 2", "disk.img", "song 2 (Beta)"),
        ("a.mid --transpose 2", "a.mid", "a.mid"),
        ("disk.img 1 --transpose 2 -o a.mid --force", "a.mid", "Replaced a.mid"),
    ],
    "rhythm": [("a.b00 --each -o a.evt --force", ".", "Replaced a.evt")],
    "pack": [
        ("a.mid -o stick", "stick", "index.csv"),
        ("a.mid -o dump.bin --emulator gotek", "dump.bin", "dump-index.csv"),
    ],
    "put": [("gone.img -o stick", "stick", "index.csv")],
    "cpdisk": [("disk.img gone.img --force", "gone.img", "Replaced gone.img")],
    "mvdisk": [("disk.img Other", ".", "disk.img")],
    "rmdisk": [("disk.img", "disk.img", "Deleted disk.img")],
    "read": [("disk.img gone.img --force", "gone.img", "Replaced gone.img")],
    "merge": [("disk.img twin.img -o gone.img --force", "gone.img", "Replaced gone.img")],
    "check": [("gone.img --repair", "gone.img", "Beta")],
    "recover": [
        ("disk.img -o out --force", "out", "Replaced " + str(Path("out/DISK.MNG"))),
        ("disk.img -o gone.img --disk --force", "gone.img", "Replaced gone.img"),
    ],
    "undo": [("disk.img", "disk.img --redo", "add")],
}


def snapshot():
    return {p: gzip.compress(p.read_bytes(), 1, mtime=0) for p in Path().rglob("*") if p.is_file()}


@pytest.fixture
def surroundings(cli, write):
    sources = [write(f"in/{title}/a.mid", songs.tune(title)) for title in ("Alpha", "Beta")]
    for image in ("disk.img", "gone.img"):
        cli("add", image, *sources, "--album", "First")
    write("twin.img", Path("disk.img").read_bytes())
    data = Path("gone.img").read_bytes()
    write("gone.img", data.replace(b"SONG_002MID\x20\0", b"\xe5ONG_002MID\x20\0"))
    cli("pack", "in", "-o", "stick")
    cli("pack", "in", "-o", "dump.bin", "--emulator", "gotek")
    write("a.mid", songs.tune("New"))
    write("a.evt", songs.evt([], b"Waltz"))
    write("a.b00", songs.b00(sequences=[b"\x43\0"], patterns={0: (4, b"\1", b"\x80\x20", b"")}))
    for name in ("b.b00", "out/DISK.MNG", "out/DSKA0001.IMG"):
        write(name, b"the only copy")


def test_no_command_is_left_out():
    """`write` replaces a floppy and not a file, and has tests of its own."""
    assert sorted([*READERS, *WRITERS, "write"]) == sorted(COMMANDS)


@pytest.mark.parametrize(
    ("command", "arguments", "undo", "named"),
    [(command, *case) for command, cases in WRITERS.items() for case in cases],
)
def test_what_it_replaces_is_named_and_comes_back(
    cli, surroundings, command, arguments, undo, named
):
    before = snapshot()
    result = cli(command, *arguments.split())
    after = snapshot()
    assert any(after.get(path) != data for path, data in before.items())
    assert named in result.out + result.err
    cli("undo", *undo.split())
    assert snapshot() == before
    cli("undo", *undo.split()[:1], *["--redo"] * (command != "undo"))
    assert snapshot() == after


LINE_BY_LINE = ("check", "recover")  # their JSON was released with a line for each disk or file


@pytest.mark.parametrize("command", [name for name in WRITERS if name not in LINE_BY_LINE])
def test_with_json_the_result_is_one_object(cli, surroundings, command):
    arguments, before = WRITERS[command][0][0].split(), snapshot()
    if command not in ("get", "read"):
        assert cli(command, *arguments, "--json", "--dry-run").json["dry_run"]
        assert snapshot() == before
    result = cli(command, *arguments, "--json")
    assert snapshot() != before
    assert {"notes", "coded_notes", "gone", "dry_run"} < set(result.json)
    assert not result.json["dry_run"]
    assert not result.messages


def test_json_has_every_note_and_all_that_was_left_out(cli, write):
    sources = [write(f"{n}.mid", songs.tune(f"Song {n}")) for n in range(2)]
    arguments = (*sources, write("page.mid", b"<html>"), "--for", "MX100B", "--partial", "--json")
    added = cli("add", "a.img", *arguments, code=1).json
    assert [(s["number"], s["title"], s["damaged"]) for s in added["songs"]] == [
        (1, "Song 0", False),
        (2, "Song 1", False),
    ]
    assert added["origins"] == [{"number": 1, "file": "0.mid"}, {"number": 2, "file": "1.mid"}]
    assert (added["disk"]["image"], added["disk"]["counted"]) == ("a.img", 2)
    assert [note["message"] for note in added["coded_notes"]] == added["notes"]
    converted = [n for n in added["coded_notes"] if n["code"] == "converted-to-eseq"]
    assert [(n["file"], n["weight"]) for n in converted] == [(name, "routine") for name in sources]
    assert [(error["code"], error["file"]) for error in added["skipped"]] == [
        ("wrong-kind", "page.mid")
    ]
    steps = cli("undo", "a.img", "--list", "--json").json
    assert (steps["undo"]["names"], steps["redo"], steps["deleted"]) == (
        ["Song 0", "Song 1"],
        None,
        [],
    )


def test_songs_that_did_not_fit_are_a_loss_among_the_notes(cli, write):
    sources = [write(f"{n}.evt", songs.evt([])) for n in range(42)]
    added = cli("add", "a.img", *sources, "--partial", "--json", code=1).json
    assert [(n["code"], n["weight"]) for n in added["coded_notes"]] == [("songs-left-over", "loss")]
    assert [origin["number"] for origin in added["left_over"]] == [41, 42]


def test_an_added_song_has_its_length_in_json(cli, write):
    path = write("a.mid", songs.tune("Song"))
    (song,) = cli("add", "a.img", path, "--json").json["songs"]
    assert song["seconds"] == pytest.approx(mido.MidiFile(path).length, abs=0.01)
