"""What instruments expect of a song that we rewrite."""

from pathlib import Path

import pytest

from mdrdisk.instruments.electribe import e2pat, e2pat_fields
from mdrdisk.midi import playback
from tests.support import songs

GS_RESET = bytes.fromhex("F0 41 10 42 12 40 00 7F 00 41 F7")


def converted(cli, write, source, data, out, *options):
    result = cli("convert", write(source, data), out, *options)
    return Path(out).read_bytes(), result


def on_port(port, channels, key):
    notes = [event for channel in channels for event in songs.note(0, 480, key, channel)]
    return [(0, songs.meta(0x21, bytes([port]))), *notes]


def test_a_second_ports_parts_move_to_free_channels(cli, write):
    data = songs.smf(on_port(0, range(13), 72), on_port(1, [0, 1, 2, 3, 9], 36))
    assert cli("add", write("a.mid", data)).says("several-ports", "2")
    merged, notes = converted(cli, write, "a.mid", data, "b.mid", "--smf0")
    assert sorted(m.channel for _, m in songs.strikes(songs.heard(merged)) if m.note == 36) == [
        9,
        13,
        14,
        15,
    ]
    assert [n.values["part"].values for n in notes.messages if n.code == "left-out-part"] == [
        {"channel": 4, "port": 2}
    ]
    assert not cli("add", "b.mid").says("several-ports")


def test_smf0_keeps_unknown_chunks_and_an_evt_names_them(cli, write):
    lyrics, other = b"XFKM\0\0\0\5Hello", b"ABCD\0\0\0\1!"
    data = songs.smf([], songs.note(0, 9, 60))
    data = data[:14] + other + data[14:] + lyrics
    assert converted(cli, write, "a.mid", data, "b.mid", "--smf0")[0].endswith(other + lyrics)
    assert cli("convert", "a.mid", "b.evt").says("left-out-chunks", "ABCD, XFKM")


def test_a_new_title_keeps_unknown_chunks_and_events(cli, write):
    def song(title):
        events = [(0, songs.meta(3, title)), (0, songs.meta(0x7F, b"\x43\x7b\x77"))]
        return songs.smf(events, songs.note(0, 9, 60)) + b"XFKM\0\0\0\5Hello"

    cli("add", "-i", "F/", write("a.mid", song(b"Old")), "--for", "midi")
    cli("rename", "F", 1, "Newer")
    assert Path("F/01NEWER.MID").read_bytes() == song(b"Newer")


def test_an_evt_says_that_it_has_no_lyrics(cli, write):
    data = songs.smf([(0, songs.meta(5, b"La")), *songs.note(0, 9, 60)])
    assert converted(cli, write, "a.mid", data, "a.evt")[1].says("left-out-lyrics")


@pytest.mark.parametrize("reset", [songs.GM_ON, songs.XG_ON, GS_RESET])
@pytest.mark.parametrize("first_note", [0, 960])
def test_an_evt_waits_after_a_reset(cli, write, reset, first_note):
    events = [(0, songs.sysex(reset)), (0, b"\xc0\5"), *songs.note(first_note, 1920, 60)]
    played = songs.read_evt(converted(cli, write, "a.mid", songs.smf(events), "a.evt")[0])[0]
    times = {message[0] >> 4: ms for ms, message in played if message[0] < 0xF0}
    assert (0, reset) in played
    assert times == {0xC: 50, 9: 1000 if first_note else 50, 8: 2000 if first_note else 2050}


@pytest.mark.parametrize("start", [0, 700])
def test_a_gm_file_waits_after_its_reset(cli, write, start):
    data, _ = converted(cli, write, "a.evt", songs.evt(songs.note(start, 900, 60)), "a.mid", "--gm")
    reset, *rest = ((at, m) for at, m in songs.heard(data) if not m.is_meta)
    assert (reset[0], reset[1].type) == (0, "sysex")
    assert min(at for at, _ in rest) >= 0.05
    assert songs.strikes(rest)[0][0] == pytest.approx(0.7 if start else 2, abs=0.002)


def test_a_gs_receive_channel_moves_with_its_part(cli, write):
    receive = bytes.fromhex("F0 41 10 42 12 40 11 02 00 2D F7")
    data = songs.smf([(0, songs.sysex(receive)), *songs.note(0, 9, 60)])
    played = songs.read_evt(converted(cli, write, "a.mid", data, "a.evt")[0])[0]
    assert (0, bytes.fromhex("F0 41 10 42 12 40 15 02 04 25 F7")) in played


@pytest.mark.parametrize(
    ("reset", "voice"), [(songs.XG_ON, "MellowGrPiano"), (songs.GM_ON, "Drums")]
)
def test_bank_0_makes_channel_10_melodic_in_xg_only(cli, write, reset, voice):
    setup = [songs.sysex(reset), b"\xb9\0\0", b"\xb9\x20\x12", b"\xc9\0"]
    data = songs.smf([*((0, message) for message in setup), *songs.note(99, 200, 60, 9)])
    assert cli("show", write("a.mid", data), "--json").json["parts"][0]["voices"] == [voice]


@pytest.mark.parametrize("end", [b"\xf2", b"\xf2\0", b"\xf2\2"])
def test_an_evt_ends_at_any_f2(cli, write, end):
    data = songs.evt(songs.note(0, 500, 60), b"Waltz").replace(b"\xf2\x01", end)
    cli("add", write("a.evt", data))
    assert [(song["title"], song["damaged"]) for song in cli.songs()] == [("Waltz", False)]
    cli("convert", "a.evt", "a.txt")
    assert converted(cli, write, "b.txt", Path("a.txt").read_bytes(), "b.evt")[0] == data


def test_a_triplet_bar_has_12_steps(cli, write):
    data = songs.smf([event for n in range(24) for event in songs.note(160 * n, 160 * n + 80, 60)])
    converted(cli, write, "a.mid", data, "a.e2pat")
    steps = cli("show", "a.e2pat", "--json").json["parts"][0]["step"]
    assert [n for n, step in enumerate(steps, 1) if step["on"]] == [*range(1, 13), *range(17, 29)]
    cli("convert", "a.e2pat", "b.mid")
    assert [at for at, _ in songs.strikes(songs.ticked(Path("b.mid").read_bytes())[0])] == list(
        range(0, 7680, 320)
    )
    cli("set", "a.e2pat", "part.1.mute=on")
    assert cli("convert", "a.e2pat", "c.mid").says("silent-all-muted")
    assert cli("show", "a.e2pat", "--for", "ep90").says("silent-all-muted")


def test_an_electribes_ties_swing_and_names(cli, write):
    pattern = bytearray(e2pat_fields.blank().data)
    pattern[2048 + 48 + 1] = 100
    write("a.e2pat", e2pat.header(False) + pattern)
    cli.refuses(
        "set",
        "a.e2pat",
        "swing=49",
        because="expected-value expected.whole-number",
        naming=["-48", "48"],
    )
    cli.refuses("set", "a.e2pat", "part.1.oscillator=Jazz", because="ambiguous-name")
    cli(
        "set",
        "a.e2pat",
        "scale=dorian",
        "part.1.oscillator=Hardstyle",
        "part.1.ifx_type=Bit Crusher",
    )
    shown = cli("show", "a.e2pat", "--json").json
    part = shown["parts"][0]
    assert (shown["scale"], shown["scale_name"], part["step"][0]["gate"]) == (2, "Dorian", "tie")
    assert (part["oscillator"], part["oscillator_name"], part["ifx_type"]) == (4, "Hardstyle", 4)
    assert "Hardstyle" in cli("show", "a.e2pat").out


def test_an_electones_voices_have_names(cli, write):
    lead = "registration.1.lead"
    cli(
        "set",
        write("a.b00", songs.b00()),
        f"{lead}.button=oboe",
        f"{lead}.buttons.oboe=trombone section 1",
    )
    part = cli("show", "a.b00", "--json").json["registrations"][0]["lead"]
    assert (part["buttons"]["oboe"], part["voice_name"]) == (88, "Trombone Section 1")


@pytest.mark.parametrize(
    ("outputs", "inputs", "paired"),
    [
        (
            ["UM-2 MIDI 1 20:0", "UM-2 MIDI 2 20:1"],
            ["UM-2 MIDI 1 20:0", "UM-2 MIDI 2 20:1"],
            [0, 1],
        ),
        (
            ["Synth 0", "UM-2 1", "MIDIOUT2 (UM-2) 2", "MIDIOUT3 (UM-2) 3"],
            ["UM-2 0", "MIDIIN2 (UM-2) 1", "MIDIIN3 (UM-2) 2"],
            [None, 0, 1, 2],
        ),
        (["Express Out 1", "Express Out 2"], ["Express In 1", "Express In 2"], [0, 1]),
        (["Box Port 1", "Box Port 2"], ["Box Port 1"], [0, None]),
    ],
)
def test_a_port_is_paired_with_its_own_input(outputs, inputs, paired):
    expected = [None if n is None else inputs[n] for n in paired]
    assert [playback.paired_input(name, outputs, inputs) for name in outputs] == expected
