"""A huge song takes other ways through the converters, which must give the same bytes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.midi import midifile, replayed
from tests.support import songs

EVENTS = st.tuples(st.integers(0, 9), st.binary(min_size=1, max_size=2))


@given(st.lists(st.lists(EVENTS, max_size=8).map(midifile.in_order), max_size=4))
def test_interleaving_is_a_stable_sort(tracks):
    expected = midifile.in_order(event for track in tracks for event in track)
    merged = replayed.Interleaved(tracks)
    assert (list(merged), len(merged), merged[1:3]) == (expected, len(expected), expected[1:3])
    assert not expected or (merged[0], merged[-1]) == (expected[0], expected[-1])


def test_more_tracks_than_a_byte_can_count():
    tracks = [[(300 - n, b"%d" % n)] for n in range(300)]
    assert list(replayed.Interleaved(tracks)) == [track[0] for track in reversed(tracks)]


@pytest.mark.long("a.evt-options0")
@pytest.mark.parametrize(
    ("out", "options"),
    [
        ("a.evt", {}),
        ("a.fil", {}),
        ("a.mid", {"smf0": True}),
        ("a.mid", {"kind": "ep90"}),
        ("a.evt", {"model": "EL-90"}),
        ("a.evt", {"model": "EL-900"}),
        ("a.fil", {"model": "MX100B"}),
        ("a.mid", {"model": "Mark III"}),
        ("a.mid", {"model": "MX100B", "gm": True}),
        ("a.mid", {"model": "EL-90", "gm": True}),
    ],
)
def test_each_conversion_is_the_same_either_way(out, options, write, monkeypatch, tmp_path):
    def converted(source):
        notes = mdrdisk.convert(source, out, force=True, **options).notes
        return (tmp_path / out).read_bytes(), notes

    pedals = [(100 * n, bytes((0xB0, 64, n * 37 % 128))) for n in range(40)]
    ports = ([(0, songs.meta(0x21, bytes([n]))), *songs.note(0, 900, 60 + n)] for n in (0, 1))
    sources = [write(f"{seed}.mid", songs.band("Band", 5000, seed)) for seed in range(3)]
    sources.append(write("ports.mid", songs.smf(*ports, pedals)))
    expected = list(map(converted, sources))
    monkeypatch.setattr(replayed, "MANY", 2)
    assert list(map(converted, sources)) == expected
