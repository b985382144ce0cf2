"""Notes and errors are codes with values, and their English stands in one file."""

import copy
import pickle
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import messages
from mdrdisk.basics.errors import NotFoundError, too_deep
from mdrdisk.basics.messages import Message
from tests.support import songs


@pytest.mark.parametrize(
    ("style", "value", "words"),
    [
        ("count note", 1, "1 note"),
        ("count note", 1200, "1,200 notes"),
        ("first 2", ["a", "b", "c", "d"], "a, b and 2 more"),
        ("list", [1, 2], "1, 2"),
        ("or", ["a", "b"], "a or b"),
        ("s", [1], ""),
        ("s", [1, 2], "s"),
        ("ranges", [1, 2, 3, 7], "1-3, 7"),
        ("size", 2048, "2 KB"),
        ("clock", 61, "1:01"),
        (",", 1234, "1,234"),
    ],
)
def test_the_styles(monkeypatch, style, value, words):
    monkeypatch.setitem(messages.english(), "trial", f"<{{value:{style}}}>")
    assert Message("trial", value=value) == f"<{words}>"


def test_a_value_stays_text():
    assert Message("replaced", name="{name} \\1 no-such-file").endswith("{name} \\1 no-such-file")


def test_values_are_plain_data():
    note = Message("replaced", name=Path("a.mid"), reason=OSError("gone"), sizes={"720k": object})
    assert note.values == {"name": "a.mid", "reason": "gone", "sizes": ["720k"]}


@pytest.mark.parametrize("travel", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_codes_survive_the_way_from_a_worker(travel):
    note = travel(Message("replaced", name="a").about("b.mid").about("c.img"))
    assert (note.code, note.values, note.file) == ("replaced", {"name": "a"}, "c.img: b.mid")
    assert note == f"c.img: b.mid: {Message('replaced', name='a')}"
    error = travel(too_deep("folder"))
    assert (error.code, error.values, error.file) == ("too-deep", {"most": 32}, "folder")
    assert str(error) == str(too_deep("folder"))


def test_an_error_has_its_code_and_its_remedy():
    with pytest.raises(NotFoundError) as caught:
        mdrdisk.open("absent.img")
    assert (caught.value.code, caught.value.remedy.code) == ("no-such-file", "no-such-file.remedy")


def test_a_remedy_gets_the_values_that_can_be_read_only_once():
    error = mdrdisk.MdrError("unknown-extension", extension=".foo", extensions=iter([".a", ".b"]))
    assert error.remedy.values["extensions"] == [".a", ".b"]


def test_a_callers_own_error_keeps_its_words():
    error = mdrdisk.MdrError("I {gave} up", "Try later.", Path("a.img"))
    assert (error.cause, error.remedy, error.file) == ("I {gave} up", "Try later.", "a.img")
    assert error.args == ("I {gave} up", "Try later.", "a.img")
    assert str(mdrdisk.MdrError(cause="I gave up")) == "I gave up."


def test_an_unknown_extension_is_answered_with_the_known_ones(cli, write):
    write("a.mid", songs.tune("A"))
    cli.refuses("convert", "a.mid", "a.foo", because="unknown-extension", naming=(".mid", ".evt"))
