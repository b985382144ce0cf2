from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs

KICK, SNARE, CLICK = 45, 48, 39
PATTERNS = {
    0: (4, b"\x10\x06", b"\x80\x70", b"\x98\x01"),  # U1A: a loud kick; then a soft snare on beat 2
    4: (3, b"\x06\x2f", b"\x8c\x30\x31", b"\x80\x30"),  # U2A, in three, with a drum of unknown key
    32: (4, b"\x06", b"\xc8\x50", b""),  # U1F
}
SETTINGS = songs.b00(1, patterns=PATTERNS, sequences=[b"\x43\0" * 3 + b"\x43\1", b"\x47\0\x09\x14"])


def beats(data):
    events, _ = songs.read_evt(data)
    return [(ms / 600, m[1], m[2]) for ms, m in events if m[0] == 0x9E]


def test_a_sequence_after_four_clicks_at_the_first_registrations_tempo(cli, write):
    result = cli("rhythm", write("a.b00", SETTINGS), "--sequence", 1, "-o", "a.evt")
    found = beats(Path("a.evt").read_bytes())
    assert [(beat, key) for beat, key, _ in found[:4]] == [(n, CLICK) for n in range(4)]
    assert found[4:] == [(4, KICK, 127), (9, SNARE, 43), (12, KICK, 127), (19, SNARE, 103)]
    assert (2400, songs.START) in songs.read_evt(Path("a.evt").read_bytes())[0]
    assert "Baroque" in result.out


def test_what_cannot_be_rendered_is_said(cli, write):
    result = cli("rhythm", write("a.b00", SETTINGS), "--sequence", "2,1", "-o", "a.evt")
    assert result.says("presets-as-clicks", " 2 ")
    assert result.says("left-out-hits", "Drum 47")
    found = [(beat, key) for beat, key, _ in beats(Path("a.evt").read_bytes())]
    assert found[4:9] == [(4.5, SNARE), (7, CLICK), (8, CLICK), (9, CLICK), (10, KICK)]


def test_each_takes_a_slot_with_the_settings(cli, write):
    cli("add", "organ.img", write("a.b00", SETTINGS))
    cli("rhythm", "organ.img:1", "--each", "-o", "organ.img")
    assert cli.titles("organ.img") == ["", "Sequence 1", "Sequence 2", "All sequences"]
    assert {mdrdisk.open("organ.img").read(f"MDR_0{n}.B00") for n in range(4)} == {SETTINGS}
    cli("rhythm", "a.b00", "--each", "-o", "r.mid")
    assert sorted(path.name for path in Path().glob("r*.mid")) == ["r-1.mid", "r-2.mid", "r.mid"]


def test_a_real_pattern_as_gm_drums(cli, shared):
    cli("rhythm", shared / "electone/el90-a.b00", "--pattern", "U8A", "--tempo", 120, "-o", "a.mid")
    hits = next(
        p["hits"]
        for p in cli("show", shared / "electone/el90-a.b00", "--json").json["patterns"]
        if p["name"] == "U8A"
    )
    struck = songs.strikes(songs.heard(Path("a.mid").read_bytes()))
    assert (len(struck), {m.channel for _, m in struck}) == (4 + hits, {9})
    assert (struck[4][0], 36) in [(at, m.note) for at, m in struck]
    assert struck[4][0] == pytest.approx(4)  # a set-up bar and the clicks


@pytest.mark.parametrize(
    ("options", "code"),
    [
        (("--sequence", 3), "sequence-empty"),
        (("--sequence", 5), "no-such-sequence"),
        (("--pattern", "U3A"), "pattern-empty"),
        (("--pattern", "X"), "no-such-pattern"),
        (("--tempo", 0), "expected-tempo"),
    ],
)
def test_refusals(cli, write, options, code):
    cli.refuses(
        "rhythm",
        write("a.b00", SETTINGS),
        *options,
        "-o",
        "new.img",
        because=code,
        naming=["a.b00"],
    )
