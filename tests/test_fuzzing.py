"""A quick, seeded share of what scripts/fuzz.py does, and the inputs that it found."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import targets

EDITS = st.lists(
    st.tuples(st.integers(0, 1 << 16), st.integers(0, 4), st.binary(max_size=4)), max_size=8
)


@pytest.mark.parametrize("name", targets.TARGETS)
def test_the_seeds_reach_a_result(name):
    assert targets.survives(name, targets.seeds(name)[0])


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
