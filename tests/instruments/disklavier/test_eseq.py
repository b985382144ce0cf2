import io
import struct
from pathlib import Path

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.contracts.request import Request
from mdrdisk.formats.song_file import SongFile
from mdrdisk.pipeline import preparing
from tests.support import songs

NOTE = b"\x90\x3c\x40\xf4\0\3\x90\x3c\0"  # a beat long


def convert(data, extension, **options):
    return preparing.for_file(SongFile("a", "a", data), extension, Request(**options))


def timed(data):
    """As mido hears it, in seconds."""
    now, found = 0, []
    for message in mido.MidiFile(file=io.BytesIO(data)):
        now += message.time
        found.append((now, message))
    return found


def starts(data):
    return [(t, m.note) for t, m in timed(data) if m.type == "note_on" and m.velocity]


def test_the_start_of_a_real_song(cli, shared):
    assert cli("convert", shared / "eseq/opening.fil", "a.mid").says(
        "damage.cut-off-at-byte", "511"
    )
    ticks = zip((47, 417, 578, 740, 1074), (45, 61, 62, 64, 61), strict=True)
    expected = [(pytest.approx((1887 + t) / 384 * 60 / 117, abs=1e-4), key) for t, key in ticks]
    assert starts(Path("a.mid").read_bytes())[:5] == expected
    shown = cli("show", shared / "eseq/opening.fil", "--json").json
    assert [shown[key] for key in ("format", "title", "meter")] == ["eseq", "Kei's Song", "4/4"]
    assert (shown["half_pedal"], shown["protected"]) == (True, True)


def test_a_factory_song_is_its_published_midi_version(shared):
    """That starts at the first event, without the opening wait."""
    fil, published = ((shared / f"eseq/whole.{kind}").read_bytes() for kind in ("fil", "mid"))
    ours, theirs = (
        [e for e in timed(d) if not e[1].is_meta] for d in (convert(fil, ".mid"), published)
    )
    assert (len(ours), len(starts(published))) == (6928, 1404)
    assert [message.bytes() for _, message in ours] == [message.bytes() for _, message in theirs]
    assert [at - ours[0][0] for at, _ in ours] == pytest.approx([at for at, _ in theirs], abs=0.001)


def test_a_factory_song_comes_back_from_midi_with_the_same_events_and_counts(cli, shared):
    real = (shared / "eseq/whole.fil").read_bytes()
    ours = convert(convert(real, ".mid"), ".fil")
    for start, end in (0x17, 0x27), (0x32, 0x41), (0x43, 0x4F), (0x50, 0x53), (0x77, None):
        assert ours[start:end] == real[start:end]
    cli("add", "disk.img", shared / "eseq/whole.fil", shared / "eseq/cut-off.fil")
    assert [(p["code"], p["songs"]) for p in cli("check", "--json", code=1).json["problems"]] == [
        ("eseq-cut-off", [2])
    ]


def test_our_header_is_the_real_one(shared):
    real = (shared / "eseq/opening.fil").read_bytes()
    ours = convert(convert(real, ".mid"), ".fil")
    for start, end in (
        (7, 15),
        (0x17, 0x1F),
        (0x23, 0x27),
        (0x32, 0x37),
        (0x3B, 0x3D),
        (0x43, 0x4F),
    ):
        assert ours[start:end] == real[start:end]
    assert (ours[0x50:0x53], ours[0x54:0x57]) == (real[0x50:0x53], real[0x54:0x57])
    assert ours[0x77:0x1FD] == real[0x77:0x1FD]


def test_every_command(write, cli):
    stream = b"\xff\2\xf0\x43\x10\x4c\0\0\x7e\0\xf7\xf6\xfb\x74\3" + NOTE + b"\xf9\6\3\xf9\0\0"
    stream += b"\xfb\x50\x0f\xf3\xc0\xb2\x40\x30" + NOTE
    midi = convert(songs.fil(stream, b"Two lines       of a title"), ".mid")
    assert starts(midi) == [(0, 60), (1.125, 60)]  # half the tempo, then twice the header's
    messages = [message for _, message in timed(midi)]
    assert [(m.numerator, m.denominator) for m in messages if m.type == "time_signature"] == [
        (3, 4),
        (6, 8),
    ]
    assert {"channel_prefix", "sysex", "control_change"} < {m.type for m in messages}
    assert messages[0].name == "Two lines of a title"
    back = convert(midi, ".fil")
    assert struct.unpack_from("<BBBxI2sH2s", back, 0x33) == (91, 3, 4, 960, b"\0\3", 3, b"\0\3")
    assert (back[0x45], back[0x51], back[0x54], len(back)) == (1, 1, 5, 2048)
    assert back[0x77 + int.from_bytes(back[0x1F:0x23], "little") - 1] == 0xF2


@pytest.mark.parametrize(
    ("mark_at", "mark", "size", "title"),
    [(0x0F, b"Q11V1.00", 0x200, "Named"), (0x17, b"\x80\0\x21\0\x30\0\0\0", 0x57, "")],
)
def test_its_relatives_under_any_name(cli, write, mtools, mark_at, mark, size, title):
    header = bytearray(b"\xfe" + bytes(6) + b"COM-ESEQ").ljust(0x200, b"\0")
    header[mark_at : mark_at + 8], header[0x24], header[0x57:0x77] = mark, 31, b"Named".ljust(32)
    write("a.evt", header[:size] + b"\xf1\0" + NOTE + b"\xf2")
    shown = cli("show", "a.evt", "--json").json
    assert (shown["format"], shown["title"], shown["seconds"]) == ("eseq", title, 1)
    cli("diff", "a.evt", write("b.mda", Path("a.evt").read_bytes()))
    cli("add", "a.evt")
    assert (cli.titles(), cli.codes()) == ([title or "a"], [])
    assert mtools.files("disk.img")["PIANODIR.FIL"][0x10 + 0x0C] == 31


@pytest.mark.parametrize("wait", [b"\xf3\xc0\xf3\xc0", b"\xf4\x80\2"])
def test_waits_as_other_converters_write_them(wait):
    assert starts(convert(songs.fil(wait + NOTE), ".mid")) == [(0.5, 60)]


def test_an_hour_at_an_odd_tempo_does_not_drift():
    original = songs.fil(NOTE * 7000, bpm=117)
    midi = convert(original, ".mid")
    assert max(abs(t - n * 60 / 117) for n, (t, _) in enumerate(starts(midi))) < 0.001
    assert convert(midi, ".fil")[0x77:] == original[0x77:]


@given(
    st.lists(st.tuples(st.integers(1, 40_000), st.integers(20, 400)), max_size=30),
    st.sampled_from([96, 384, 480]),
)
def test_any_tempos_keep_their_times(steps, division):
    events, tick = [(0, songs.tempo(101.5))], 0
    for wait, bpm in steps:
        tick += wait
        events += [(tick, songs.tempo(bpm)), (tick, b"\x90\x3c\x40")]
    midi = songs.smf(songs.track(events), division=division)
    back = starts(convert(convert(midi, ".fil"), ".mid"))
    half_a_slow_tick = 60 / 20 / 384 / 2
    assert [t for t, _ in back] == pytest.approx(
        [t for t, _ in starts(midi)], abs=half_a_slow_tick + 0.001
    )


@pytest.mark.parametrize(
    ("pedals", "kept"), [(b"\xb2\x40\x50\xb0\x40\x7f", 127), (b"\xb2\x40\x50", 80)]
)
def test_gm_has_a_piano_that_sounds_and_one_pedal(pedals, kept):
    midi = convert(songs.fil(b"\xb0\7\0" + pedals + NOTE), ".mid", gm=True)
    controls = [(m.channel, m.control, m.value) for _, m in timed(midi) if m.is_cc()]
    assert controls == [(0, 64, kept)]


def test_a_piano_on_another_channel_is_noted(cli, write):
    assert cli("convert", write("a.mid", songs.tune("A", (3,))), "a.fil").says(
        "piano-part-elsewhere", "4"
    )
    assert cli("convert", write("b.mid", songs.tune("B")), "b.fil").err == ""


@pytest.mark.parametrize("damage", [b"\x12", b"\xf2", b"\xf5", bytes(9)])
def test_it_converts_up_to_the_damage(cli, write, damage):
    data = songs.fil(NOTE + b"\x90\x3e\x40" + damage + NOTE)
    assert cli("convert", write("a.fil", data), "a.mid").says("damage.garbled-at-byte", "133")
    notes = [
        (m.note, m.velocity) for _, m in timed(Path("a.mid").read_bytes()) if m.type == "note_on"
    ]
    assert notes == [(60, 64), (60, 0), (62, 64), (62, 0)]
    cli.refuses(
        "convert",
        write("b.fil", data[:60]),
        "b.mid",
        because="eseq-header-cut-off",
        naming=["b.fil"],
    )


def pedalled(cli, write, values, number=64, other=()):
    events = [(10 * n, bytes((0xB0, number, value))) for n, value in enumerate(values)]
    write("a.mid", songs.smf([*songs.note(0, 480, 60), *events, *other]))
    cli("convert", "a.mid", "a.fil")
    cli("convert", "a.fil", "back.mid")
    heard = songs.heard(Path("back.mid").read_bytes())
    return [(m.channel + 1, m.value) for _, m in heard if m.type == "control_change"]


def test_a_half_pedal_becomes_on_off_and_depth(cli, write):
    assert pedalled(cli, write, (10, 83, 84, 82, 81, 0)) == [
        *((3, 10), (3, 83), (1, 127), (3, 84)),
        *((3, 82), (1, 0), (3, 81), (3, 0)),
    ]
    assert cli("show", "a.fil", "--json").json["half_pedal"]


def test_the_soft_pedal_has_its_own_points(cli, write):
    found = pedalled(cli, write, (63, 64, 61, 60), number=67)
    assert found == [(3, 63), (1, 127), (3, 64), (3, 61), (1, 0), (3, 60)]


def test_a_switch_that_sends_64_still_presses(cli, write):
    assert pedalled(cli, write, (64, 0, 64, 0)) == [(1, 127), (1, 0)] * 2


def test_a_pedal_that_never_reaches_84_still_presses(cli, write):
    assert pedalled(cli, write, (70, 30)) == [(1, 127), (3, 70), (1, 0), (3, 30)]


def test_no_depth_goes_where_notes_are(cli, write):
    flute = songs.note(0, 480, 72, channel=2)
    assert pedalled(cli, write, (10, 90, 20), other=flute) == [(1, 127), (1, 0)]


def test_split_hands_are_named_in_midi(cli, shared):
    cli("convert", shared / "arrivals/split.fil", "a.mid")
    heard = songs.heard(Path("a.mid").read_bytes())
    named = [(at, bytes(m.data)) for at, m in heard if m.type == "sequencer_specific"]
    assert named == [(0, bytes.fromhex("43 7B 0C 02 01"))]
    cli("convert", shared / "arrivals/split.fil", "gm.mid", "--gm")
    assert b"\x43\x7b\x0c" not in Path("gm.mid").read_bytes()


@pytest.mark.parametrize("wait", [b"\xf4\0\3", b"\xf3\xf7\xf3\x7f\xf3\x0a"])
def test_a_wait_inside_a_sysex_is_read(wait):
    inside = songs.fil(NOTE + songs.XG_ON[:4] + wait + songs.XG_ON[4:] + NOTE)
    assert convert(inside, ".mid") == convert(songs.fil(NOTE + songs.XG_ON + wait + NOTE), ".mid")
    assert mido.MidiFile(file=io.BytesIO(convert(inside, ".mid"))).length == pytest.approx(1.5)


def test_the_awkward_wait(shared):
    data = convert((shared / "arrivals/wait.fil").read_bytes(), ".mid")
    assert sum(message.type == "note_on" for _, message in songs.heard(data)) == 16
