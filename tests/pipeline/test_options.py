"""Each option is declared once, and a request can be stored."""

import inspect
import json
from dataclasses import fields

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.cli.options import SHARED
from mdrdisk.contracts.request import Request
from mdrdisk.midi.adjusting.adjustments import Adjustments
from mdrdisk.pipeline import options, settling
from tests.support import songs

FOR_A_SONG = {"model", "assign", "as_is"}
RELEASED = {
    "add": {*FOR_A_SONG, "kind", "mine", "size", "title", "smf0", "midi"},
    "pack": {*FOR_A_SONG, "kind", "mine", "size", "smf0", "midi"},
    "convert": {*FOR_A_SONG, "kind", "mine", "gm", "smf0", "tune", "tone", "channel"},
    "play": {*FOR_A_SONG, "kind", "mine", "gm", "tune", "tone", "channel"},
    "describe": {*FOR_A_SONG, "kind"},
}


@pytest.mark.parametrize("name", RELEASED)
def test_the_signatures_still_name_their_keywords(name):
    assert RELEASED[name] <= set(inspect.signature(getattr(mdrdisk, name)).parameters)


def test_an_option_has_its_field_and_its_flag():
    declared = set(options.Options.__annotations__)
    assert declared ^ {field.name for field in (*fields(Request), *fields(Adjustments))} == {
        "adjustments",
        "assign",
        "assigned",
        "mine",
        "owned",
    }
    assert declared ^ set(SHARED) == {"model", "mine"}


def test_a_keyword_that_a_call_would_not_obey_is_refused(write, tmp_path):
    write("a.mid", songs.tune())
    with pytest.raises(TypeError, match="tune"):
        mdrdisk.add("a.img", "a.mid", tune=442)
    with pytest.raises(TypeError, match="title"), mdrdisk.create("b.img") as disk:
        disk.add_all("a.mid", title="One")
    assert [path.name for path in tmp_path.iterdir()] == ["a.mid"]


@given(
    st.sampled_from(
        [
            {},
            {"kind": "Electone", "size": "2HD"},
            {"kind": "stagea"},
            {"kind": "el90", "assign": "upper=1,3 pedal=none"},
            {"kind": "mark 2", "midi": True, "as_is": True},
        ]
    ),
    st.fixed_dictionaries(
        {},
        optional={
            "title": st.text(max_size=5),
            "smf0": st.booleans(),
            "transpose": st.sampled_from([0, 2, "−3"]),
            "tempo": st.sampled_from([1, "33,3 %"]),
            "mute": st.sampled_from(["none", "3 bass", [2, "upper"]]),
            "trim": st.booleans(),
            "gm": st.booleans(),
            "tune": st.sampled_from([440, "442,5"]),
            "tone": st.just("Choir"),
            "channel": st.integers(1, 16),
        },
    ),
)
def test_a_settled_request_comes_back_from_json(whom_for, others):
    def settled(words):
        return settling.for_new_disk(options.read(**words), None, is_image=False)

    request = settled(whom_for | others)
    assert settled(json.loads(json.dumps(options.as_options(request)))) == request
