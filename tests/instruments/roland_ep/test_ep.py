from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.contracts.request import Request
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.roland_ep import ep
from mdrdisk.lookup import model_names
from mdrdisk.pipeline import preparing
from tests.support import songs


def arranged(*tracks, **options):
    item = SongFile("a", "a.mid", songs.smf(*tracks))
    return preparing.for_file(item, ".mid", Request(model=model_names.named("ep90"), **options))


def piano_at(data, tick):
    piano = ep.EpSimulation(omni=False)
    for at, message in songs.ticked(data)[0]:
        if at <= tick and not message.is_meta:
            piano.receive(bytes(message.bin()))
    return piano


def after(*messages, **settings):
    piano = ep.EpSimulation(**settings)
    for message in messages:
        piano.receive(bytes.fromhex(message))
    return piano


def test_the_tones_and_rolands_tuning_table():
    assert [ep.TONES[n - 1] for n in (7, 9, 15, 16, 36)] == [
        "Strings", "Piano 1 + Piano 2", "Piano 1 + Choir", "Piano 2 + E.Piano", "Strings + Choir",
    ]  # fmt: skip
    table = bytes.fromhex("3A7A 3D3D 4000 4242 4503 4744 4A03 4C43")
    assert b"".join(bytes(divmod(ep.tuning_value(hz), 128)) for hz in range(438, 446)) == table


@pytest.mark.parametrize(
    ("messages", "sounding"),
    [
        (["900240", "907f40"], {26: 0, 103: 0}),
        (["903c40", "c006", "903e40", "c024", "904040"], {60: 0, 62: 6, 64: 6}),
        (["903c40", "b04040", "803c00", "b07b00"], {60: 0}),
        (["903c40", "b04040", "803c00", "b07900"], {}),
        (["903c40", "b0427f", "903e40", "903c00", "903e00"], {60: 0}),
        (["b07c00", "913c40", "b07d00", "913e40"], {62: 0}),
    ],
)
def test_the_receiver(messages, sounding):
    assert after(*messages).sounding == sounding


def test_show_tells_what_the_piano_would_do(cli, write):
    events = [
        (0, songs.sysex(songs.GM_ON)),
        (0, b"\xc0\6"),
        (0, b"\xc1\x30"),
        (0, b"\xe0\0\0"),
        *songs.note(0, 9, 120),
        *songs.note(0, 9, 36, 9),
    ]
    shown = cli("show", write("a.mid", songs.smf(events)), "--for", "ep90", "--json").json["piano"]
    assert [(c["meant"], c["tone"]) for c in shown["program_changes"]] == [
        ("Harpsichord", "Strings"),
        ("Strings 1", None),
    ]
    assert (shown["folded"], shown["drum_notes"]) == (
        [{"note": "C9", "plays": "C8", "count": 1}],
        [{"channel": 10, "count": 1}],
    )
    assert set(shown["ignored"]) == {"SysEx and resets", "pitch bend", "programs above 36"}
    assert "1 note on channel 10" in cli("show", "a.mid", "--for", "ep90").out


def test_each_part_gets_its_nearest_tone_or_the_chosen_one():
    tracks = (
        [(0, b"\xc0\6"), *songs.note(0, 99, 60)],
        [(0, b"\xc1\x30"), *songs.note(0, 99, 120, 1)],
        songs.note(0, 99, 36, 9),
    )
    assert piano_at(arranged(*tracks), 50).sounding == {60: 4, 108: 6}
    piano = piano_at(arranged(*tracks, tone="strings+piano1", tune=442), 50)
    assert (piano.sounding, piano.tuning) == ({60: 13, 108: 13}, 0x45 * 128 + 3)


def test_one_parts_pedal_and_volume_leave_the_other_alone():
    pedalled = [(0, b"\xb0\x40\x7f"), *songs.note(0, 10, 60), (400, b"\xb0\x40\0")]
    quiet = [(0, b"\xb1\7\x19"), (50, b"\xb1\x40\0"), *songs.note(20, 30, 72, 1)]
    data = arranged(pedalled, quiet)
    assert (
        set(piano_at(data, 399).sounding),
        piano_at(data, 399).volume,
        piano_at(data, 400).sounding,
    ) == ({60}, 127, {})
    assert [m.velocity for _, m in songs.strikes(songs.ticked(data)[0])] == [100, 25]


def test_a_solo_keeps_its_own_pedal_and_volume():
    piano = piano_at(
        arranged(
            [
                (0, b"\xb3\x40\x7f"),
                (5, b"\xb3\7\x50"),
                (5, b"\xb3\x5b\x28"),
                *songs.note(0, 99, 60, 3),
            ]
        ),
        50,
    )
    assert (piano.switches, piano.volume) == ({64, 91}, 80)


NOTES = st.tuples(
    st.integers(0, 20), st.integers(1, 10), st.sampled_from([3, 15, 60, 61]), st.integers(0, 3)
)
JUNK = st.sampled_from(
    [
        b"\xe1\0\0",
        b"\xb2\x0a\0",
        b"\xc1\x50",
        b"\xd0\5",
        b"\xb0\0\1",
        b"\xb1\x06\2",
        songs.sysex(songs.XG_ON),
    ]
)


@given(
    st.lists(NOTES, min_size=1, max_size=12, unique_by=lambda n: n[2:]), st.lists(JUNK, max_size=4)
)
def test_no_note_is_cut_short_none_hangs_and_nothing_is_ignored(notes, junk):
    events = [
        e
        for start, length, key, channel in notes
        for e in songs.note(start, start + length, key, channel)
    ]
    data = arranged([(0, message) for message in junk] + events)
    for tick in range(31):
        due = {
            15 if key == 3 else key
            for start, length, key, _ in notes
            if start <= tick < start + length
        }
        assert set(piano_at(data, tick).sounding) == due
    assert not piano_at(data, 99).ignored
    assert not piano_at(data, 99).folded


def test_an_electone_song_loses_its_percussion(cli, write):
    cli(
        "convert",
        write("a.evt", songs.evt([*songs.note(0, 500, 60), *songs.note(0, 500, 45, 14)])),
        "a.mid",
        "--for",
        "ep70",
    )
    assert piano_at(Path("a.mid").read_bytes(), 9).sounding == {60: 5}


def test_a_recording_becomes_gm_with_layers_on_two_channels(cli, write):
    events = [
        (0, b"\xc0\x0d"),
        (0, b"\xb0\x40\x7f"),
        *songs.note(10, 50, 60),
        (20, b"\xc0\4"),
        *songs.note(30, 40, 64),
    ]
    cli("convert", write("in.mid", songs.smf(events)), "a.mid", "--gm", "--for", "ep90")
    messages = [m.hex() for at, m in songs.ticked(Path("a.mid").read_bytes())[0] if not m.is_meta]
    assert messages[2:] == [
        "C0 00",
        "C1 30",
        "B0 40 7F",
        "B1 40 7F",
        "90 3C 64",
        "91 3C 64",
        "C0 06",
        "90 40 64",
        "80 40 40",
        "80 3C 40",
        "81 3C 40",
    ]


@pytest.mark.parametrize(
    ("option", "value", "code"),
    [
        ("--tune", 500, "expected-tuning"),
        ("--tune", "nan", "expected-tuning"),
        ("--tone", "banjo", "no-such-tone"),
    ],
)
def test_refusals(cli, write, option, value, code):
    cli.refuses(
        "convert",
        write("a.mid", songs.tune()),
        "b.mid",
        "--for",
        "ep90",
        option,
        value,
        because=code,
    )


def test_a_pedal_change_on_the_beat_does_not_catch_the_old_chord():
    change = [(100, b"\xb0\x40\0"), (100, b"\xb0\x40\x7f")]
    data = arranged(
        [(0, b"\xb0\x40\x7f"), *songs.note(0, 100, 60), *change, *songs.note(100, 200, 62)]
    )
    assert set(piano_at(data, 150).sounding) == {62}


def test_a_song_that_is_left_as_it_is_still_goes_to_the_pianos_channel(cli, write):
    source = songs.smf([(0, b"\xc1\x30"), *songs.note(0, 99, 120, 1), *songs.note(0, 99, 60, 2)])
    as_is = ("convert", write("a.mid", source), "b.mid", "--for", "ep90", "--as-is", "--force")
    cli(*as_is)
    assert Path("b.mid").read_bytes() == source
    assert cli(*as_is, "--channel", 5).says("parts-share-channel")
    sent = [m.hex() for _, m in songs.ticked(Path("b.mid").read_bytes())[0] if not m.is_meta]
    assert sent == ["C4 30", "94 78 64", "94 3C 64", "84 78 40", "84 3C 40"]
