from itertools import islice
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.sticks import numbering
from tests.support import songs


@pytest.mark.parametrize(
    ("own", "new"),
    [
        (["001 A.img", "002 B.img"], "003 in.img"),
        (["01_A.img", "07-B.img", "Jazz.img"], "08 in.img"),
        (["00001.img"], "00002 in.img"),
        (["001 A.img", "002 B.img", "0003 C.img"], "004 in.img"),
        (["99 A.img"], "990 in.img"),
        (["80s.img"], "0001 in.img"),
    ],
)
def test_a_new_disk_follows_the_owners_width(cli, write, own, new):
    Path("stick").mkdir()
    for name in own:
        cli("new", f"stick/{name}")
    write("in/a.mid", songs.tune("A"))
    assert cli("pack", "in", "-o", "stick", "--json").json["disks"][0]["name"] == new


@given(st.lists(st.text("0189", min_size=1, max_size=5), max_size=4))
def test_no_disks_place_shifts(numbers):
    names = sorted(f"{digits} Old.img" for digits in numbers)
    names += (f"{digits} A.img" for digits in islice(numbering.after(names), 120))
    assert names == sorted(names)
