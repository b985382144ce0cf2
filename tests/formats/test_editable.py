"""Each format lends its events to an edit, and takes them back with all else as it was."""

import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.basics.errors import FormatError
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import editable, evt
from mdrdisk.lookup import detection
from tests.support import playable, songs


def edited(data, change=lambda message: message):
    """`change` gives a message anew, or nothing to leave it out."""
    file = SongFile("song", "song", data)
    song, rewritten = detection.identify(file).handler.editable(file)
    return rewritten(
        song.with_each_track(lambda track: ((t, new) for t, m in track if (new := change(m))))
    )


def softer(message):
    return message[:2] + b"\x22" if message[0] >> 4 == 9 and message[2] else message


def without_notes(message):
    return message if message[0] >= 0xA0 else None


def test_real_songs_come_back_to_the_byte(shared):
    paths = [shared / "eseq/whole.fil", shared / "eseq/whole.mid", *(shared / "songs").iterdir()]
    for path in (*paths, *(shared / "midi").glob("test-illegal-*")):
        data = path.read_bytes()
        assert edited(data) == data
        changed = edited(data, softer)
        assert len(changed) == len(data), path
        assert {new for old, new in zip(data, changed, strict=True) if old != new} == {0x22}


def test_a_midi_file_keeps_its_type_its_running_status_and_its_other_chunks():
    body = b"\0\x90\x3c\x40\x10\x3e\x40\x10\x80\x3c\x40\0\x3e\x40\0\xff\x2f\0"
    plain = songs.smf(body, kind=1)
    data = plain[:14] + b"XFIH\0\0\0\2ab" + plain[14:] + b"XFKM\0\0\0\1c"
    assert edited(data, softer) == data.replace(b"\x3c\x40\x10\x3e\x40", b"\x3c\x22\x10\x3e\x22")


def test_a_riff_file_keeps_its_other_chunks():
    def riff(inner):
        body = b"RMIDdata" + struct.pack("<I", len(inner)) + inner + bytes(len(inner) % 2)
        return b"RIFF" + struct.pack("<I", len(body) + 10) + body + b"DISP\2\0\0\0ab"

    silent = songs.smf(b"\x83\x60\xff\x2f\0")
    assert edited(riff(songs.tune()), without_notes) == riff(silent)


def test_the_pieces_of_a_type_2_file_are_not_edited_as_one():
    with pytest.raises(FormatError) as refusal:
        edited(songs.smf(songs.note(0, 9, 60), songs.note(0, 9, 62), kind=2))
    assert refusal.value.code == "type-2-not-edited"


def test_an_eseq_song_keeps_its_bar_lines_and_the_waits_inside_a_sysex():
    rest = b"\xf9\3\2\xf0\x43\xf3\x20\x10\xf7\xff\1\xf6\xfb\x74\3\xf3\x10"
    data = songs.fil(rest + b"\x90\x3c\x40\xf3\x50\x80\x3c\0", b"Air")
    assert edited(data) == data
    silent = edited(data, without_notes)
    expected = songs.fil(rest[:-1] + b"\x60", b"Air")
    assert (silent[:0x37], silent[0x41:]) == (expected[:0x37], expected[0x41:])
    assert struct.unpack_from("<IHHH", silent, 0x37) == (0x80, 0x20, 2, 0x60)


def test_an_evt_keeps_its_running_status_its_filler_and_what_is_unknown():
    stream = b"\x90\x3c\x40\x3e\x40\0\0\0\xfe\x78\xfe\x72\1\2\xf3\5\x3c\0\xf0\x43\x70\xfe\x4c"
    data = songs.evt_file(stream, b"Air")[:-2] + b"??"
    assert edited(data, softer) == data.replace(b"\x3c\x40\x3e\x40", b"\x3c\x22\x3e\x22")


def test_an_evts_filler_never_becomes_a_message():
    data = songs.evt_file(b"\xe1\0\x40\x90\x3c\x40\0\0\0\0\xf3\5\x3c\0")
    assert playable.events_of(edited(data, without_notes)) == [(0, b"\xe1\0\x40")]


SCRAPS = [
    b"\x90\x3c\x40",
    b"\x3e\x40",
    b"\0",
    b"\xb1\7\1",
    b"\xc2\5",
    b"\xf3\2",
    b"\xf0\x43",
    b"\x90",
]


@given(st.lists(st.sampled_from([*SCRAPS, songs.CLOCK]), max_size=12).map(b"".join))
def test_leaving_notes_out_of_any_evt_leaves_the_other_events(stream):
    def meaning(data):
        return [(ms, message) for ms, _, message in evt.tokens(evt.parse(data).stream) if message]

    data = songs.evt_file(stream)
    assert meaning(edited(data)) == meaning(data)
    assert meaning(edited(data, without_notes)) == [e for e in meaning(data) if e[1][0] >= 0xA0]


@given(st.lists(st.sampled_from([*SCRAPS, songs.CLOCK, songs.START, b"\xf4\1\2"]), max_size=8))
def test_the_quick_reading_of_an_evt_agrees_with_the_plain_one(pieces):
    stream = b"".join(piece for piece in pieces if piece[0] >= 0x80)
    assert list(editable._of_whole_messages(stream)) == list(editable._of_any_stream(stream))
