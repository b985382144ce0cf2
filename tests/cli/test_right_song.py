"""The right song, or a refusal."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs


def test_a_shortened_name_replaces_nothing(cli, write):
    for letter in "AB":
        cli("add", "--raw", write(f"Slow Waltz {letter}.reg", letter.encode()))
    cli.refuses(
        "add",
        "--raw",
        "--replace",
        "Slow Waltz B.reg",
        because="short-name-ambiguous",
        naming=["SLOWWALT.REG"],
    )
    assert (
        "Replaced SLOWWALT.REG" in cli("add", "--raw", "--replace", write("slowwalt.reg", b"C")).out
    )
    assert mdrdisk.open("disk.img").read("SLOWWA~1.REG") == b"B"


def test_a_long_name_on_the_disk_is_a_match(cli, write, mtools):
    mtools.make("disk.img", {"Slow Waltz A.reg": b"A", "Slow Waltz B.reg": b"B"})
    cli("add", "--raw", "--replace", write("Slow Waltz B.reg", b"C"))
    assert sorted(mtools.files("disk.img").values()) == [b"A", b"C"]


@pytest.mark.parametrize("two", ["２", "٢", " 2"])
def test_a_number_in_any_digits_is_a_number(cli, write, two):
    cli(
        "add",
        *(write(f"{n}.mid", songs.tune(t)) for n, t in enumerate(("Prelude No. 2", "Air No. 3"))),
    )
    assert cli("show", f"disk.img:{two}", "--json").json["title"] == "Air No. 3"
    cli.refuses("show", "disk.img:３", because="no-such-song")


def test_the_order_of_cp(cli, write, monkeypatch):
    cli("add", write("a.mid", songs.tune("A")), "p.img")
    cli("add", write("c.mid", songs.tune("C")), "p.img")
    assert cli.titles("p.img") == ["A", "C"]
    assert cli("add", "p.img", "a.mid", "p.img").says("passed-over.output")
    assert cli.titles("p.img") == ["A", "C", "A"]
    write("other/q.img", Path("p.img").read_bytes())
    cli.refuses("add", "c.mid", "other/q.img", because="which-image", naming=["q.img", "p.img"])
    monkeypatch.setenv("MDRDISK_IMAGE", "new.img")
    cli("add", "c.mid", "p.img")
    assert cli.titles("new.img") == ["C", "A", "C", "A"]
