"""`set GROUP=GROUP`. The offsets here are those of the format's description."""

import struct
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from tests.support import songs

REGISTRATIONS, VOICES, FLUTES, PATTERNS = 12, 0x0D07, 0x29CE, 0x2E9C


def blocks(data):
    """By their types. Each checksum has to be right, and the file has to end well."""
    found, at = {}, 6
    while data[at] != 0xF7:
        end = at + 6 + data[at + 2] + 128 * data[at + 3]
        assert sum(data[at + 6 : end + 1]) % 128 == 127
        found[data[at]], at = data[at + 6 : end], end + 1
    assert len(data) % 2048 == 0 and len(data) - at <= 2048
    return found


def patterns(data):
    block = blocks(data)[3]
    starts = [struct.unpack_from("<H", block, 21 * n + 17)[0] for n in range(40)]
    ends = [*starts[1:], *struct.unpack_from("<H", block, 840)]
    assert ends[-1] == len(block) - 884
    return [
        (
            block[21 * n : 21 * n + 17],
            block[21 * n + 19 : 21 * n + 21],
            block[842 + n],
            block[882 + a : 882 + b],
        )
        for n, (a, b) in enumerate(zip(starts, ends, strict=True))
    ]


def read(name):
    return Path(name).read_bytes()


@pytest.fixture
def real(write, shared):
    return [read(write(f"{n}.b00", (shared / f"electone/el90-{n}.b00").read_bytes())) for n in "ab"]


@pytest.mark.parametrize(
    ("assignment", "to", "source", "size"),
    [
        ("registration.3=registration.5", REGISTRATIONS + 2 * 202, REGISTRATIONS + 4 * 202, 202),
        ("User Voice.02=user_voice.16", VOICES + 460, VOICES + 15 * 460, 460),
        ("user_flute.9=user_flute.2", FLUTES + 0x80, FLUTES + 8, 8),
        ("registration.1.lower_flutes=user_flute.1", REGISTRATIONS + 89, FLUTES, 8),
        ("registration=registration", REGISTRATIONS, REGISTRATIONS, 16 * 202),
    ],
)
def test_every_byte_of_a_group_is_copied_and_no_other(cli, write, assignment, to, source, size):
    ours, theirs = songs.b00(1), songs.b00(2)
    cli("set", write("a.b00", ours), assignment, "--from", write("b.b00", theirs))
    expected = ours[:to] + theirs[source : source + size] + ours[to + size :]
    assert blocks(read("a.b00"))
    assert sum(a != b for a, b in zip(read("a.b00"), expected, strict=True)) <= 1  # the checksum
    assert read("a.b00")[to : to + size] == theirs[source : source + size]
    assert read("b.b00") == theirs


def test_two_registrations_swap_within_a_song_and_undo_brings_them_back(cli, real):
    cli("add", "disk.img", "a.b00")
    swap = {"registration.1": "registration.2", "registration.2": "registration.1"}
    result = mdrdisk.set_fields("disk.img:1", {"registration.2.tempo": 77} | swap)
    assert (result.copies, result.notes) == (tuple(swap.items()), ())
    old, new = blocks(real[0])[0], blocks(mdrdisk.open("disk.img").read("MDR_00.B00"))[0]
    assert new == old[202:404] + old[:46] + bytes([77 - 40]) + old[47:202] + old[404:]
    cli("undo", "disk.img")
    assert mdrdisk.open("disk.img").read("MDR_00.B00") == real[0]


def test_a_real_pattern_makes_room_and_can_be_put_back(cli, write, real):
    cli("set", "b.b00", "pattern.u1b=pattern.U4A", "--from", "a.b00")
    expected = patterns(real[1])
    expected[1] = patterns(real[0])[12]
    assert patterns(read("b.b00")) == expected
    assert read("b.b00")[: PATTERNS - 6] == real[1][: PATTERNS - 6]
    cli("set", "b.b00", "pattern=pattern", "--from", write("old.b00", real[1]))
    assert blocks(read("b.b00")) == blocks(real[1])


_BAR = st.binary(max_size=120).map(lambda bar: bar.replace(b"\xff", b""))
_PATTERNS = st.dictionaries(
    st.integers(0, 39), st.tuples(st.integers(1, 5), st.just(b"\1"), _BAR, _BAR)
)


@given(_PATTERNS, _PATTERNS, st.integers(0, 3), st.integers(0, 3))
def test_any_pattern_takes_any_others_place(ours, theirs, to, source):
    Path("a.b00").write_bytes(songs.b00(1, patterns=ours))
    Path("b.b00").write_bytes(songs.b00(2, patterns=theirs))
    expected = patterns(read("a.b00"))
    expected[to] = patterns(read("b.b00"))[source]
    copy = {f"pattern.U1{'ABCD'[to]}": f"pattern.U1{'ABCD'[source]}"}
    mdrdisk.set_fields("a.b00", copy, "c.b00", from_="b.b00", force=True)
    assert patterns(read("c.b00")) == expected


def test_what_a_copy_calls_for_is_named_until_it_comes_along(cli, real):
    calls = ["registration.5.rhythm.buttons.dot1=U2A", "registration.5.lead.buttons.dot1=user 3"]
    cli("set", "b.b00", *calls, "user_voice.3.name=U7A")
    copy = {"registration.3": "registration.5"}
    (note,) = mdrdisk.set_fields("a.b00", copy, from_="b.b00", dry_run=True).coded_notes
    assert note.code == "copy-needs-others"
    along = dict(pair.split("=") for pair in note.values["mending"].split())
    assert {"user_voice.3", "pattern.U2A", "pattern.U2F"} <= along.keys()
    assert mdrdisk.set_fields("a.b00", copy | along, from_="b.b00").notes == ()


def test_an_electribes_part_is_copied_from_any_container(cli, write, shared):
    ours = read(write("a.e2pat", (shared / "electribe/init.e2pat").read_bytes()))
    cli("convert", shared / "electribe/motion.syx", "b.e2pat")
    slot = next(n for n in range(24) if 1 <= read("b.e2pat")[0x200 + n] <= 16)
    part = read("b.e2pat")[0x200 + slot]
    result = cli("set", "a.e2pat", f"part.2=part.{part}", "--from", shared / "electribe/motion.syx")
    at, source = 0x900 + 816, 0x900 + 816 * (part - 1)
    assert read("a.e2pat") == ours[:at] + read("b.e2pat")[source : source + 816] + ours[at + 816 :]
    assert result.says("copy-lacks-motion")
    assert not cli("set", "a.e2pat", "part.3=part.4").messages


def test_what_does_not_fit_or_is_damaged_is_refused(cli, write, shared):
    write("a.b00", songs.b00())
    write("bad.b00", songs.b00()[:99] + b"\1\2\3" + songs.b00()[102:])
    write("el40.b00", songs.b00(model=0x3B, kinds=(0, 1)))
    write("a.e2pat", (shared / "electribe/init.e2pat").read_bytes())
    for words, code in (
        ("a.b00 registration.1=user_voice.1", "groups-differ"),
        ("a.b00 pattern.U1A=pattern", "groups-differ"),
        ("a.b00 registration.1=registration.17", "no-such-field"),
        ("a.b00 registration.1=5", "no-such-field"),
        ("a.b00 user_voice.1=user_voice.5 --from el40.b00", "no-such-field"),
        ("a.b00 registration.1=registration.2 --from bad.b00", "copy-would-hide-damage"),
        ("bad.b00 registration.1=registration.2 --from a.b00", "checksum-would-hide-damage"),
        ("a.b00 registration.1=part.1 --from a.e2pat", "copy-from-other-format"),
    ):
        cli.refuses("set", *words.split(), because=code)
    cli("set", "a.b00", "registration.1.tempo=90", "--from", "bad.b00", code=2)
    result = cli("set", "a.b00", "user_voice.1=user_voice.4", "--from", "el40.b00")
    assert result.says("copied-from-other-model", "EL-40")


def test_a_single_field_is_copied_only_from_another_file(cli, write, shared):
    write("a.e2pat", (shared / "electribe/init.e2pat").read_bytes())
    other = shared / "electribe/motion.syx"
    cli("set", "a.e2pat", "tempo=tempo", "name=swing", "--from", other)
    shown = cli("show", "a.e2pat", "--json").json
    assert (shown["tempo"], shown["name"]) == (102, "swing")
    cli("set", "a.e2pat", "name=part.1.level")
    assert cli("show", "a.e2pat", "--json").json["name"] == "part.1.level"
