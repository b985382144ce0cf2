"""A quick, seeded share of what scripts/fuzz.py does, and the inputs that it found."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdrdisk.midi.summary import Summary
from tests.support import songs, targets

EDITS = st.lists(
    st.tuples(st.integers(0, 1 << 16), st.integers(0, 4), st.binary(max_size=4)), max_size=8
)


@pytest.mark.parametrize("name", targets.TARGETS)
def test_the_seeds_reach_a_result(name):
    assert targets.survives(name, targets.seeds(name)[0])


@pytest.mark.long("fat")
@pytest.mark.parametrize("name", targets.TARGETS)
@settings(max_examples=30)
@given(choice=st.integers(0, 9), edits=EDITS, keep_size=st.booleans())
def test_a_spoiled_file_gives_a_result_or_our_error(name, choice, edits, keep_size):
    seeds = targets.seeds(name)
    data = bytearray(seeds[choice % len(seeds)])
    for place, removed, inserted in edits:
        at = place % (len(data) + 1)
        data[at : at + (len(inserted) if keep_size else removed)] = inserted
    targets.survives(name, bytes(data))  # any other exception fails the test


def test_a_pattern_whose_bar_lies_outside_its_block(cli, write):
    data = bytearray(songs.b00(kinds=(3,)))
    data[12 + 17 : 12 + 19] = b"\xff\xff"
    pattern = cli("show", write("a.b00", data), "--json").json["patterns"][0]
    assert (pattern["hits"], pattern["bar"]) == (0, [[], []])


def test_a_track_that_ends_inside_a_message_is_garbled_on_the_fast_path_too():
    for size in range(1, 30):
        data = songs.smf(b"\0\x90\x3c\x40" * size + b"\0\x90")
        assert Summary(data, timed=False).damage.code == "damage.garbled-at"
