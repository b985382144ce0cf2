"""Which of today's songs a source in the ledger stands for."""

import pytest

from mdrdisk.sticks.origins import Origins


@pytest.mark.parametrize(
    ("source", "labels", "found"),
    [
        ("Music/a.mid", ["Music/a.mid", "Music/A.mid"], "Music/a.mid"),
        ("Music/a.mid", ["Old\\Music\\a.mid", "Music\\a.mid"], "Music\\a.mid"),
        ("Music/a.mid", ["/upload/Music/a.mid", "/upload/More/a.mid"], "/upload/Music/a.mid"),
        ("/Users/me/Cafe\u0301/a.mid", ["CAF\u00c9\\A.MID"], "CAF\u00c9\\A.MID"),
        ("Music/a.mid", ["One/Music/a.mid", "Two/Music/a.mid"], None),
        ("One/CD1/01.mid", ["Two/CD1/01.mid"], None),
        ("", ["a.mid"], None),
    ],
)
def test_a_source_has_one_origin_or_none(source, labels, found):
    assert Origins(labels).of(source) == found
