from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.formats import field_values, fields
from mdrdisk.instruments.electone import b00, b00_fields, drums
from tests.support import songs


@pytest.fixture
def real(shared, write):
    return write("a.b00", (shared / "electone/el90-a.b00").read_bytes())


def changed(a, b):
    return [n for n, (x, y) in enumerate(zip(a, b, strict=True)) if x != y]


def test_the_real_files(cli, shared, real):
    shown = cli("show", real, "--json").json
    hits = {pattern["name"]: pattern["hits"] for pattern in shown["patterns"]}
    assert (shown["format"], shown["model"], sum(hits.values()), hits["U1A"]) == (
        "b00",
        "EL-90",
        775,
        57,
    )
    assert [r["tempo"] for r in shown["registrations"]][:4] == [98, 125, 178, 111]
    assert [v["name"] for v in shown["user_voices"]][10:12] == ["Piano1", "Bowed Gong"]
    assert shown["sequences"] == [["U8A"], [], [], []]
    other = cli("show", shared / "electone/el90-b.b00", "--json").json
    assert sum(pattern["hits"] for pattern in other["patterns"]) == 766
    starts = [block.start - 6 for block in b00.parse(Path(real).read_bytes()).blocks]
    assert starts == [0x0006, 0x0D01, 0x29C8, 0x2ACF, 0x2E96]


def test_the_drum_keys(shared):
    rows = [
        line.split("\t") for line in (shared / "electone/drums.tsv").read_text().splitlines()[1:]
    ]
    assert [drum.key for drum in drums.DRUMS] == [int(row[1]) if row[1] else None for row in rows]


def test_writing_back_every_field_of_a_real_file_changes_no_byte(real):
    data = Path(real).read_bytes()
    record = b00_fields.record(b00.parse(data))
    typed = [(path, field_values.show(value)) for path, value in record.values().items()]
    assert len(typed) > 4000
    assert record.change(typed)[0] == data


@pytest.mark.parametrize(
    ("setting", "offset", "byte"),
    [
        ("registration.3.tempo=120", 2 * 202 + 46, 80),
        ("Registration.1.Upper1.Volume=1", 1, 0x2C),
        ("registration.1.lower1.volume=0", 7, 0x7F),
        ("registration.1.upper1.feet=4", 2, 0x63),
        ("registration.1.upper1.effect=celeste", 2, 0x4E),
        ("registration.1.upper2.tone=-3", 16, 0x1D),
        ("registration.1.lead.to_lower=on", 27, 0x58),
        ("registration.1.pedal2.button=tuba", 36, 0x01),
        ("registration.1.rhythm.auto_bass_chord=fingered", 48, 0x08),
        ("registration.1.rhythm.accompaniment_type=4", 45, 0x76),
        ("registration.1.rhythm.buttons.waltz=u8a", 179, 0x5F),
        ("registration.1.sustain.pedal_length=3", 50, 0x3A),
        ("registration.1.foot_switch.mode=glide", 52, 0x1A),
        ("registration.1.tremolo=fast", 56, 0xD7),
        ("registration.1.upper_flutes.ft16=5", 81, 0x35),
        ("registration.1.upper_flutes.ft4=7", 82, 0x38),
        ("registration.1.upper_flutes.response=6", 87, 0x00),
        ("registration.1.lower2.buttons.strings=user 2", 152, 0x81),
    ],
)
def test_set_changes_one_byte_and_the_checksum(cli, real, setting, offset, byte):
    before = Path(real).read_bytes()
    cli("set", real, setting, "-o", "b.b00")
    after = Path("b.b00").read_bytes()
    assert (set(changed(before, after)) - {0x0D00}, after[12 + offset]) == ({12 + offset}, byte)
    assert sum(after[12:0x0D01]) % 128 == 127
    (difference,) = cli("diff", real, "b.b00", "--json", code=1).json["differences"]
    assert difference["field"] == setting.partition("=")[0].lower()


@pytest.mark.parametrize(
    ("setting", "code", "shown"),
    [("registration.3.tempo=300", "expected.whole-number", "240"),
     ("registration.3.tempo=fast", "expected.whole-number", "240"),
     ("registration.17.tempo=90", "no-such-field", "16"),
     ("registration.1.temp=90", "no-such-field", "tempo"),
     ("registration.1=3", "no-such-field", "upper1"),
     ("registration.1.reverb=25", "expected.whole-number", "24"),
     ("user_voice.1.name=" + "x" * 17, "expected.characters", "16"),
     ("shift_order=1,17", "expected.shift-order", "1,17"),
     ("sequence.1=U9A", "expected.bar-names", "U9A"),
     ("pattern.U1B.bar.1=0:1:3", "expected.hits-that-fit", "U1B")],
)  # fmt: skip
def test_a_bad_setting_writes_nothing(cli, write, setting, code, shown):
    cli.refuses(
        "set",
        write("a.b00", songs.b00()),
        "registration.1.tempo=50",
        setting,
        because=code,
        naming=["a.b00", shown],
    )


def test_lists_and_names_on_a_disk(cli, real):
    cli("add", "organ.img", real)
    cli(
        "set",
        "organ.img:1",
        "sequence.2=U1A,u1a+fill,preset9/10",
        "shift_order=3 1",
        "user_voice.2.name=Mine",
        "pattern.U1A.bar.2=12:2:7,0:1:0",
    )
    cli("get", 1)
    data = Path("MDR_00.B00").read_bytes()
    assert data[0x2AD5 + 240 :][:8] == b"\x43\0\x43\1\x09\x14\xff\xff"
    assert (data[12 + 0xCA3 :][:3], data[0x0D07 + 461 :][:16]) == (b"\2\0\xff", b"Mine".ljust(16))
    assert data[0x2E9C + 882 + 0x2C :][:5] == b"\x80\x00\x8c\x71\xff"
    assert cli.codes("organ.img") == []
    assert "user_voice.2.name: Violin1 -> Mine" in cli("diff", real, "organ.img:1", code=1).out


def test_a_bad_checksum_names_its_block_and_is_never_papered_over(cli, write, real):
    data = bytearray(Path(real).read_bytes())
    data[0x0D07 + 100] ^= 1
    shown = cli("show", write("bad.b00", data))
    assert shown.says("damage.bad-checksum", 1, "user voices")
    assert "775 hits" in shown.out
    assert "byte 0x0D6B" in cli("diff", real, "bad.b00", code=1).out
    cli.refuses("set", "bad.b00", "user_voice.1.name=x", because="checksum-would-hide-damage")
    cli("set", "bad.b00", "registration.1.tempo=60")
    assert cli("show", "bad.b00", "--json").json["bad_blocks"] == ["user voices"]


@pytest.mark.parametrize(
    ("model", "kinds", "name", "counts"),
    [(0x3B, (0, 1), "EL-40", (4, 0, 0)), (0x3E, (0, 1, 4, 3), "EL-60", (4, 0, 40)),
     (0x35, (0, 1, 2, 4, 3), "EL-70", (16, 16, 40))],
)  # fmt: skip
def test_the_other_models(cli, write, model, kinds, name, counts):
    shown = cli("show", write("a.b00", songs.b00(1, model, kinds=kinds)), "--json").json
    assert (
        shown["model"],
        *(len(shown[k]) for k in ("user_voices", "user_flutes", "patterns")),
    ) == (name, *counts)
    assert name in cli("show", "a.b00", "--all").out


def test_the_views(cli, real):
    assert len(cli("show", real).out.splitlines()) <= 24
    assert (
        " 2 Heavy snare    ······ 3····· ······ 3·····" in cli("show", real, "--pattern", "u1a").out
    )
    assert "Bowed Gong" in cli("show", real, "--block", "voices").out
    assert cli("show", real, "--block", "flutes").out.count("5 1/3'") == 16
    assert cli("show", real, "-r", "1-4").out.count("Registration") == 4
    assert "00003A  3A                       registration.1.tempo" in cli("show", real, "--hex").out
    assert "checksum of user voices" in cli("show", real, "--hex").out
    assert "000045  7F 4D 4D 2F" in cli("show", real, "--unknown").out


@given(st.integers(0, 1 << 20), st.integers(0, 1 << 20))
def test_no_field_disturbs_another(which, source):
    record = b00_fields.record(b00.parse(songs.b00(1, kinds=(2,))))
    other = b00_fields.record(b00.parse(songs.b00(source, kinds=(2,)))).values()
    path = list(other)[which % len(other)]
    if not str(other[path]).startswith("code"):
        result = b00_fields.record(
            b00.parse(record.change([(path, field_values.show(other[path]))])[0])
        )
        assert result.values() == record.values() | {path: other[path]}
        assert {difference.field for difference in fields.compare(record, result)} <= {path}
