"""What only a player piano understands: a muted piano, and a pedal on channel 3."""

import wave
from pathlib import Path

import pytest

from mdrdisk.midi.sound import renderer
from tests.support import playable, songs


def volumes(name):
    """For each channel, the volume at each of its notes, as mido plays them."""
    now, found = {}, {}
    for _, message in songs.heard(Path(name).read_bytes()):
        if message.type == "control_change" and message.control == 7:
            now[message.channel] = message.value
        elif message.type == "sysex" and message.data[2:4] == (0x4C, 8) and message.data[5] == 11:
            now[message.data[4]] = message.data[6]
        elif message.type == "note_on" and message.velocity:
            found.setdefault(message.channel + 1, []).append(now.get(message.channel, 100))
    return found


def song(*start, later=()):
    notes = [e for n in range(4) for at in (10, 500) for e in songs.note(at, at + 400, 60, n)]
    return songs.smf([(0, message) for message in start] + [(450, m) for m in later], notes)


def hands(right, left):
    return songs.meta(0x7F, bytes((0x43, 0x7B, 0x0C, right, left)))


MUTES = [bytes((0xB0 | channel, 7, 0)) for channel in range(4)]
XG_MUTE = songs.sysex(b"\xf0\x43\x10\x4c\x08\x01\x0b\0\xf7")


@pytest.mark.parametrize(
    ("data", "silent"),
    [
        (song(*MUTES), [3, 4]),
        (song(XG_MUTE), []),
        (song(hands(4, 3), b"\xc0\x49", b"\xc1\x30", *MUTES), [1, 2]),
        (song(hands(1, 1), b"\xc0\x10", MUTES[0]), []),
        (song(later=MUTES[:1]), [1]),  # a fade
    ],
)
def test_only_the_piano_is_unmuted_and_only_for_gm(cli, write, data, silent):
    write("a.mid", data)
    cli("convert", "a.mid", "gm.mid", "--gm")
    cli("convert", "a.mid", "same.mid", "--smf0")
    assert [channel for channel, levels in volumes("gm.mid").items() if 0 in levels] == silent
    assert volumes("same.mid") == volumes("a.mid")


@pytest.mark.parametrize(("arrangement", "voice", "left"), [(1, 16, 100), (0, 0, 100), (2, 48, 0)])
def test_both_hands_of_an_eseq_song_sound(cli, write, arrangement, voice, left):
    data = songs.fil(b"\xc1%c\xb0\7\0\xb1\7\0\x90\x3c\x40\x91\x30\x40\xf4\0\3" % voice)
    write("a.fil", data[:0x50] + bytes([arrangement]) + data[0x51:])
    cli("convert", "a.fil", "gm.mid", "--gm")
    assert volumes("gm.mid") == {1: [100], 2: [left]}


@pytest.mark.skipif(bool(renderer.missing()), reason="the sound extra is not installed")
def test_it_is_heard_in_a_wav(cli, write):
    for name, start in ("muted", MUTES[:1]), ("plain", []):
        write(f"{name}.mid", songs.smf([(0, m) for m in start] + songs.note(10, 400, 60)))
        cli("convert", f"{name}.mid", f"{name}.wav")
    with wave.open("muted.wav") as muted, wave.open("plain.wav") as plain:
        assert muted.readframes(20_000) == plain.readframes(20_000) != bytes(80_000)


DEPTHS = [
    (480 * beat + 30 * n, bytes((0xB2, 64, depth)))
    for beat in range(3)
    for n, depth in enumerate((40, 127, 70, 0))
]
MELODY = [event for beat in range(3) for event in songs.note(480 * beat, 480 * beat + 99, 72)]


def presses(name):
    """For each channel, how often its sustain pedal goes down."""
    down, found = set(), {}
    for _, m in playable.events_of(Path(name).read_bytes()):
        if m[0] >> 4 == 0xB and m[1] == 64 and (m[2] >= 64) != (m[0] in down):
            down ^= {m[0]}
            found[m[0] - 0xAF] = found.get(m[0] - 0xAF, 0) + (m[2] >= 64)
    return found


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        ("b.mid --gm", {1: 3}),
        ("b.mid --for PDS128Plus", {1: 3}),
        ("b.mid --for DSR1", {1: 3}),
        ("b.mid --for ep90", {1: 3}),
        ("b.fil --for MX100B", {1: 3, 3: 3}),
    ],
)
def test_a_pedal_that_is_only_on_channel_3_reaches_the_piano(cli, write, arguments, wanted):
    write("a.mid", songs.smf([(0, b"\xb0\x40\0"), *MELODY, *DEPTHS]))
    assert cli("convert", "a.mid", *arguments.split()).says("pedal-given-to-keys")
    assert presses(arguments.split()[0]) == wanted


@pytest.mark.parametrize(
    ("more", "wanted"),
    [
        (songs.note(0, 99, 48, 1), {1: 3, 2: 3}),
        (songs.note(0, 99, 48, 2), {3: 3}),
        ([(0, b"\xc0\x49")], {3: 3}),
        ([(0, b"\xb0\x40\x7f"), (9, b"\xb0\x40\0")], {1: 1, 3: 3}),
    ],
)
def test_it_goes_to_both_hands_unless_it_is_anothers_or_they_have_one(cli, write, more, wanted):
    cli("convert", write("a.mid", songs.smf([*more, *MELODY, *DEPTHS])), "b.mid", "--gm")
    assert presses("b.mid") == wanted
