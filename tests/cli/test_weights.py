"""Losses and warnings stand out, and routine notes do not crowd them."""

import json
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import messages
from mdrdisk.basics.messages import Message
from tests.support import songs


def starts(result):
    return [line.partition(":")[0] for line in result.err.splitlines()]


@pytest.fixture
def four(write):
    sung = songs.smf([(0, songs.meta(5, b"la")), *songs.note(0, 99, 60)])
    return [
        *(write(f"{n}.mid", songs.tune(f"Song {n}")) for n in range(3)),
        write("sung.mid", sung),
    ]


def test_routine_notes_on_many_songs_are_one_line(cli, four):
    result = cli("add", "a.img", *four, "--for", "MX100B")
    assert starts(result) == ["note", "loss"]
    summary, loss = result.err.splitlines()
    assert (".mid" in summary, "4 " in summary) == (False, True)
    assert loss.endswith(Message("left-out-text").about("sung.mid"))


def test_one_song_keeps_its_own_notes(cli, four):
    assert Message("converted-to-eseq").about("0.mid") in cli("add", "0.mid", "--for", "MX100B").err


def test_the_api_has_every_note_with_its_weight(four):
    notes = mdrdisk.add("a.img", four, kind="disklavier").coded_notes
    weights = [(note.code, note.weight) for note in notes]
    assert weights.count(("converted-to-eseq", "routine")) == 4
    assert ("left-out-text", "loss") in weights


def test_a_note_is_as_grave_as_what_it_lists(cli, write):
    drums = songs.smf([*songs.note(0, 99, 60), *songs.note(0, 99, 36, 9)])
    result = cli("add", write("a.mid", drums), write("b.mid", drums), "--for", "MX100B")
    assert starts(result) == ["note", "loss", "loss"]
    assert Message("arranging-cost", changes=[Message("notes-moved", notes=2)]).weight == "routine"


def test_a_warning_is_never_summed_up_and_has_colour(cli, four, monkeypatch):
    assert starts(cli("add", "a.img", *four[:2], "--for", "electone")) == ["warning", "warning"]
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert cli("add", "a.img", four[0]).err.startswith("\x1b[33mwarning")


def test_the_table_has_only_real_codes_and_all_that_leave_something_out():
    table = json.loads(Path(messages.__file__).with_name("weights.json").read_bytes())
    assert {*table["loss"], *table["routine"]} <= set(messages.english())
    assert set(table["loss"]).isdisjoint(table["routine"])
    assert {code for code in messages.english() if "left-out" in code} <= set(table["loss"])


def test_a_title_that_is_cut_to_fit_a_name_is_a_loss(cli, write):
    untitled = write("Evening serenade.mid", songs.smf(songs.note(0, 99, 60)))
    assert starts(cli("add", untitled, "--for", "midi")) == ["loss"]
