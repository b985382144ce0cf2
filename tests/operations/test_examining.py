"""Examining a disk again gives what a first look would."""

import random
from pathlib import Path

import pytest

from mdrdisk.midi import summary
from mdrdisk.operations import browse
from mdrdisk.operations.editing import mv
from tests.support import songs


@pytest.mark.long("midi")
@pytest.mark.parametrize("kind", ["psr8000", "electone", "disklavier", "midi"])
def test_after_changes_and_damage(cli, write, kind):
    tunes = [write(f"{n}.mid", songs.band(f"Tune {n}", 2000, n)) for n in range(4)]
    cli("add", "a.img", *tunes, "--for", kind, "--size", "720k")
    cli("new", "other.img")
    chance, verdicts = random.Random(1), set()
    for turn in range(12):
        browse.examine("a.img")
        if turn < 3:
            mv("a.img", 1, 2 + turn)
        else:
            data, at = Path("a.img").read_bytes(), 512 * chance.randrange(14, 50)
            write("a.img", data[:at] + bytes(1024) + data[at + 1024 :])
        again = browse.examine("a.img")
        browse.examine("other.img")  # which makes it forget
        assert browse.examine("a.img") == again
        verdicts.add(again.problems)
    assert len(verdicts) > 1


def test_songs_that_are_unchanged_are_not_read_through_again(cli, write, monkeypatch):
    cli("add", "a.img", *(write(f"{n}.mid", songs.tune(n)) for n in "AB"))
    browse.examine("a.img")
    mv("a.img", 1, 2)
    monkeypatch.setattr(summary, "Summary", None)
    assert [row.song.title for row in browse.examine("a.img").disk.rows] == ["B", "A"]
