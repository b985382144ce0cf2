import io

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import coding, summary
from mdrdisk.midi.events import TempoMap, is_note_on
from mdrdisk.midi.summary import Summary
from tests.support import songs


def agrees_with_mido(data):
    file = mido.MidiFile(file=io.BytesIO(data))
    messages = [m for track in file.tracks for m in track if not m.is_meta]
    channels = tuple(sorted({m.channel + 1 for m in messages if hasattr(m, "channel")}))
    assert Summary(data).channels == Summary(data, timed=False).channels == channels
    assert Summary(data).seconds == pytest.approx(file.length)
    assert Summary(data, channels=False).seconds == pytest.approx(file.length)
    rewritten = mido.MidiFile(file=io.BytesIO(coding.write(coding.read(data))))
    assert [list(track) for track in rewritten.tracks] == [list(track) for track in file.tracks]


def test_real_files_agree_with_mido(shared):
    odd = ("illegal", "corrupt", "not-a", "non-midi", "type-2", "tracks-type-0", "status-sysex")
    paths = [p for p in (shared / "midi").glob("*.mid") if not any(word in p.name for word in odd)]
    assert len(paths) == 17
    for path in paths:
        agrees_with_mido(path.read_bytes())


@pytest.mark.parametrize(
    "name",
    ["illegal-message-f2-xx-xx", "illegal-message-f4", "corrupt-file-missing-byte",
     "non-midi-track", "running-status-sysex", "running-status-metaevent"],
)  # fmt: skip
def test_odd_real_files_play_the_scale_that_they_promise(shared, name):
    data = (shared / f"midi/test-{name}.mid").read_bytes()
    keys = [m[1] for _, m in coding.read(data).events() if is_note_on(m)]
    assert (keys, Summary(data).seconds, Summary(data).damage) == (
        [60, 62, 64, 65, 67, 69, 71, 72],
        4,
        "",
    )


MESSAGES = st.one_of(
    st.builds(
        lambda s, a, b: bytes((s, a, b)),
        st.sampled_from([0x90, 0x81, 0xB0, 0xE5, 0x9F, 0xA3]),
        st.integers(0, 127),
        st.integers(0, 127),
    ),
    st.just(b"\x90\x3c\x40"),
    st.just(b"\xc7\x05"),
    st.just(songs.tempo(77)),
    st.just(songs.sysex(songs.GM_ON)),
)


@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 1, 127, 128, 0x810, 16383, 16384]), MESSAGES, st.integers(1, 30)
        ),
        max_size=25,
    )
)
def test_the_fast_paths_agree_with_mido(runs):
    body, status = b"", None
    for delta, message, repeats in runs:
        for _ in range(repeats):
            body += songs.number(delta) + message[status == message[0] < 0xF0 :]
            status = message[0]
    agrees_with_mido(songs.smf(body + b"\0\xff\x2f\0"))


@given(st.integers(23, 590))
def test_a_file_cut_anywhere_is_known_to_be_cut(size):
    assert summary.condition(songs.band("Cut", 600, 1)[:size]).code == "midi-cut-off"


def test_frames_instead_of_beats():
    data = songs.smf([(0, songs.tempo(30)), *songs.note(0, 3000, 60)], division=0xE728)
    song = coding.read(data)
    assert Summary(data).seconds == TempoMap(song).seconds(song.length) == 3


@pytest.mark.parametrize(
    "data", [b"MThd", songs.smf()[:14], songs.smf([], division=0), songs.smf([], kind=9)]
)
def test_files_with_nothing_to_play_are_refused(data):
    with pytest.raises(FormatError):
        Summary(data)
