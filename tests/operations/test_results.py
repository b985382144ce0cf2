"""The operations as a program calls them."""

import dataclasses
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs


def test_results_are_frozen_hold_their_notes_and_print_nothing(write, capsys):
    write("in/a.mid", songs.tune("A title that is far too long for the keyboard"))
    steps = []
    packed = mdrdisk.pack(Path("in"), Path("stick"), progress=lambda *step: steps.append(step))
    assert (steps, packed.coded_notes[0].code) == ([(1, 1)], "title-cut")
    assert (packed.notes, type(packed.notes[0])) == (packed.coded_notes, str)
    with pytest.raises(dataclasses.FrozenInstanceError):
        packed.already = 1
    (match,) = mdrdisk.find("title", "stick")
    assert mdrdisk.convert(f"{match.image}:{match.song.number}", "in/a.mid", force=True).gone == (
        str(Path("in/a.mid")),
    )
    assert capsys.readouterr() == ("", "")


def test_a_description_is_what_show_prints(cli, write):
    description = mdrdisk.describe(write("a.b00", songs.b00()))
    assert description == cli("show", "a.b00", "--json").json
    with pytest.raises(TypeError):
        description["model"] = ""


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("check", ["no.img"]),
        ("find", ["x", "no.img"]),
        ("recover", ["no.img", "out"]),
        ("undo", ["no.img"]),
        ("describe", ["no.mid"]),
        ("convert", ["no.mid", "b.evt"]),
        ("diff", ["no.mid", "no.mid"]),
        ("set_fields", ["no.b00", {"a": 1}]),
        ("rhythm", ["no.b00", "a.evt"]),
        ("pack", ["no.mid", "stick"]),
        ("play", ["no.mid", "USB"]),
    ],
)
def test_each_raises_our_error(name, arguments):
    with pytest.raises(mdrdisk.NotFoundError) as error:
        getattr(mdrdisk, name)(*arguments)
    assert error.value.file.startswith("no.")
