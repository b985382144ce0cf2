from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.computer import files

ENDS = st.none() | st.integers(-300, 300)


@given(start=ENDS, end=ENDS)
def test_a_window_is_sliced_as_its_bytes_would_be(write, start, end):
    data = bytes(range(256))
    with files.window(write("a.bin", data)) as window:
        assert window[start:end] == data[start:end]
        assert window.part(16, 100)[start:end] == data[16:116][start:end]
