"""The quick reader of a track, against a plain one."""

from contextlib import suppress

from hypothesis import example, given, settings
from hypothesis import strategies as st

from mdrdisk.midi import coding, smf
from tests.support import songs


def plainly_read(track):
    at = tick = running = 0
    with suppress(IndexError):
        while at < len(track):
            delta, at = smf.read_number(track, at)
            tick += delta
            status, at = (track[at], at + 1) if track[at] >= 0x80 else (running, at)
            if not status:
                return
            if status < 0xF0:
                running, width = status, 1 if status >> 4 in (0xC, 0xD) else 2
                yield tick, bytes((status, *(min(track[at + n], 127) for n in range(width))))
                at += width
            elif status == 0xFF and track[at] == smf.END_OF_TRACK:
                yield tick, b"\xff\x2f"
                return
            elif status in (0xF0, 0xF7, 0xFF):
                head = track[at - 1 : at + (status == 0xFF)]
                size, at = smf.read_number(track, at - 1 + len(head))
                if at + size > len(track):
                    return
                yield tick, head + track[at : at + size]
                at += size
            else:
                at += smf.STRAY_DATA.get(status, 0)


DELTAS = st.sampled_from([0, 1, 127, 128, 20_000, 0x0FFFFFFF]).map(songs.number)
MESSAGES = st.sampled_from(
    [
        *(b"\x90\x3c\x40", b"\x3c\0", b"\xc1\x05", b"\x05", b"\xd2\xff", b"\xe0\x80\xff"),
        *(songs.tempo(90), songs.meta(1, b"x" * 200), songs.sysex(songs.XG_ON), b"\xf7\0"),
        *(b"\xf2\1\2", b"\xf4", b"\xff\x2f\0"),
    ]
)
EVENTS = st.builds(bytes.__add__, DELTAS, MESSAGES)


@settings(max_examples=400)
@given(st.lists(EVENTS | EVENTS | EVENTS | st.binary(max_size=5), max_size=30), st.integers(0, 3))
@example([b"\0\x90\x3c\x40", b"\x81\x81\x81\x81\1\x3c\0"], 0)
@example([b"\xff\xff\xff\x7f\x90\x3c\x40"] * 20, 0)  # past four bytes of ticks
def test_any_bytes_give_the_same_events(pieces, cut):
    track = b"".join(pieces)
    track = track[: len(track) - cut]
    assert list(zip(*coding.decode(track, 0), strict=True)) == list(plainly_read(track))
