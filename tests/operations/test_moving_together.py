"""Several songs, dragged to one place."""

import pytest

import mdrdisk
from mdrdisk.operations import browse
from mdrdisk.operations.editing import mv_together
from tests.support import songs
from tests.support.folders import tree


@pytest.mark.parametrize(
    ("kind", "moving", "number", "order"),
    [
        *(
            (kind, *case)
            for kind in ("psr8000", "disklavier", "midi")
            for case in (
                ([1, 3], 4, "BDACE"),
                ([5, 3], 1, "CEABD"),
                ([1, 5], 3, "BCAED"),
                ([1, 2], 5, "CDEAB"),
                ([2], 3, "ACBDE"),
            )
        ),
        ("electone", [1, 3], 7, ".B.DE.AC"),
        ("electone", [1, 2], 2, "CABDE"),
        ("electone", [4, 5], 40, "ABC" + "." * 35 + "DE"),
        ("stagea", [4, 5], 1, "DECAB"),
    ],
)
def test_they_land_side_by_side_in_one_step(write, kind, moving, number, order):
    image = "disk" if kind == "stagea" else "disk.img"
    mdrdisk.add(image, [write(f"{t}.mid", songs.tune(t)) for t in "ABCDE"], kind=kind)
    before = tree(".")
    moved = mv_together(image, moving, number, version=browse.version_of(image))
    titles = {song.number: song.title for song in mdrdisk.open(image).songs}
    assert "".join(titles.get(n + 1, ".") for n in range(max(titles))) == order
    assert {old: titles[new] for old, new in moved.numbers.items()} == {
        n: "ABCDE"[n - 1] for n in moving
    }
    mdrdisk.undo(image)
    assert tree(".") == before
