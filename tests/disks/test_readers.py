"""A command that reads never writes, whatever a killed command has left."""

import itertools
import shutil
from pathlib import Path

import pytest

import mdrdisk
from tests.support import faults, songs
from tests.support.folders import tree

CHANGES = [
    ("psr8000", "add -i drive 4.mid --at 1"),
    ("electone", "mv drive 1 3"),
    ("stagea", "add -i drive 4.mid --at 2 --replace"),
    ("stagea", "add -i drive 4.mid"),
    ("disklavier", "rm drive 1"),
]
READERS = [
    "ls drive --files",
    "ls .",
    "find tune .",
    "check drive",
    "show drive",
    "show drive:2",
    "diff drive:1 drive:2",
    "get drive -o out/got --force",
    "recover drive -o out/found --force",
    "convert drive out/*.mid --force",
    "add out/copy.img drive --dry-run",
    "pack drive -o out/stick --dry-run",
    "rm drive 1 --dry-run",
    "new drive --force --dry-run",
    "check drive --repair --dry-run",
    "convert 4.mid drive/*.mid --dry-run",
    "undo drive --dry-run",
]


def held(folder):
    disk = mdrdisk.open(folder)
    return [(song.number, song.title, *map(disk.read, song.files)) for song in disk.songs]


def stamps():
    return {p: p.stat().st_mtime_ns for p in (Path("drive"), *Path("drive").rglob("*"))}


@pytest.fixture(params=CHANGES, ids=" ".join)
def kills(request, cli, write):
    """Leaves the folder as each kill would. Gives its songs before and after the whole change."""
    kind, change = request.param
    tunes = [write(f"{n}.mid", songs.tune(f"Tune {n}", key=60 + n)) for n in (1, 2, 3, 4)]
    cli("add", "-i", "drive/", *tunes[:3], "--for", kind)
    shutil.copytree("drive", "out/before")
    cli(*change.split())
    before, after = held("out/before"), held("drive")

    def each():
        for turn in itertools.count():
            shutil.rmtree("drive")
            shutil.copytree("out/before", "drive")
            with faults.failing(turn, "kill") as fault:
                cli(*change.split())
            if not fault.happened:
                return
            yield before, after

    return each()


@pytest.mark.long
def test_every_song_is_shown_as_the_next_writer_leaves_it(cli, kills):
    unfinished = 0
    for before, after in kills:
        left, shown = tree("drive"), held("drive")
        assert shown in (before, after)
        assert mdrdisk.open("drive").other_files == []
        is_pending = cli("ls", "drive").says("change-pending")
        shutil.rmtree("out/copy", ignore_errors=True)
        cli("add", "-i", "out/copy", "drive", "--for", "stagea")
        assert cli.titles("out/copy") == [title for _, title, *_ in shown]
        assert tree("drive") == left
        cli("check", "drive", "--repair")
        assert held("drive") == shown
        assert is_pending == (tree("drive") != left)
        unfinished += is_pending
    assert unfinished > 5


@pytest.mark.long
def test_no_reader_changes_a_byte_or_a_date(cli, kills):
    seen = set()
    for _ in kills:
        left = tree("drive"), stamps()
        names = frozenset(name for name in left[0] if not name.startswith("."))
        state = names, len(left[0])
        for reader in READERS if state not in seen else ():
            cli(*reader.split(), code=None)
            assert (tree("drive"), stamps()) == left, reader
        seen.add(state)
    assert len(seen) > 4


def test_a_plan_that_makes_no_sense_does_not_stop_a_listing(cli, write):
    cli("add", "-i", "drive/", write("a.mid", songs.tune("A")))
    write("drive/MDRDISK.GO", b"{")
    assert (cli.titles("drive"), cli.codes("drive")) == (["A"], ["change-unfinished"])
    assert mdrdisk.find("a", "drive").coded_notes[0].code == "change-pending"
    cli.refuses("rm", "drive", 1, because="plan-unusable", naming=["MDRDISK.GO"])
