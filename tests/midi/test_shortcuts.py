"""What a song knows of itself without a walk, against walking it."""

from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.midi import gm, sysex
from mdrdisk.midi.events import Midi, Track, in_order, merge, tempo_event
from tests.support import songs

MESSAGES = st.sampled_from(
    [
        *(b"\x99\x24\x40", b"\xb9\0\0", b"\xb2\0\x7f", b"\xb3\0\x78", b"\xb4\0\x08"),
        *(songs.XG_ON, songs.GM_ON, gm.xg_part_mode(5, True), gm.xg_part_mode(9, False)),
        *(
            b"\xf0\x41\x10\x42\x12\x40\0\x7f\0\x41\xf7",
            b"\xf0\x41\x10\x42\x12\x40\x11\x15\2\x18\xf7",
        ),
        *(
            b"\xf0",
            b"\xf7\xfa",
            b"\xf7\xf0\1\xf7",
            b"\xf0\x80\xf7",
            b"\xff\x03Name",
            tempo_event(400_000),
        ),
    ]
)
TRACKS = st.lists(st.tuples(st.integers(0, 9), MESSAGES), max_size=5).map(in_order)


def test_a_track_takes_ticks_of_any_size():
    events = [(0, b"\xc0\1"), (1 << 31, b"\xc0\2"), (1 << 40, b"\xc0\3")]
    assert list(Track(events)) == events


@given(st.lists(TRACKS, min_size=1, max_size=3))
def test_its_messages_its_asides_its_sysex_and_its_drums(tracks):
    song = Midi(480, tracks)
    events = sorted((event for track in tracks for event in track), key=lambda event: event[0])
    assert list(song.events()) == events
    assert song.messages == {message for _, message in events}
    assert list(merge(song.asides)) == [e for e in events if e[1][0] >= 0xF0]
    whole = [list(sysex.whole_sysex(track)) for track in tracks]
    assert list(map(list, sysex.made_whole(song).tracks)) == whole
    assert gm.drum_channels_of(song) == gm.drum_channels(events)
