import gzip
from pathlib import Path

import pytest

from mdrdisk.formats import field_values
from mdrdisk.instruments.electribe import e2pat, e2pat_fields


@pytest.fixture
def real(shared, write):
    write(
        "all.e2sallpat", gzip.decompress((shared / "electribe/all-init.e2sallpat.gz").read_bytes())
    )
    return [
        write(name, (shared / "electribe" / name).read_bytes())
        for name in ("init.e2pat", "motion.syx")
    ]


def changed(a, b):
    return {n: y for n, (x, y) in enumerate(zip(a, b, strict=True)) if x != y}


def test_the_real_files(cli, real):
    init, motion = (cli("show", name, "--json").json for name in real)
    assert (init["format"], init["name"], init["tempo"], init["motions"]) == (
        "e2pat",
        "Inut",
        124.0,
        [],
    )
    assert (motion["name"], motion["tempo"], len(motion["motions"])) == ("300Miles 2", 102.0, 24)
    assert [part["steps_on"] for part in motion["parts"]] == [14] * 16
    first = motion["motions"][0]
    assert (first["part"], first["destination"], first["values"][:2]) == (16, "pitch", [65, 0])
    assert cli("show", "all.e2sallpat:250", "--json").json["name"] == "Init"
    assert cli("show", "all.e2sallpat").out.count("Init") == 250
    assert "000122  D8 04                    tempo" in cli("show", "init.e2pat", "--hex").out


@pytest.mark.parametrize(
    ("name", "number"), [("init.e2pat", None), ("motion.syx", None), ("all.e2sallpat", 12)]
)
def test_parsing_and_writing_changes_nothing(real, name, number):
    data = Path(name).read_bytes()
    record = e2pat_fields.record(e2pat.parse(data), number)
    typed = [
        (path, field_values.show(v))
        for path, v in record.values().items()
        if not (path.endswith("velocity") and v == 0)
    ]
    assert record.change(typed)[0] == data


def test_set_changes_only_its_bytes(cli, real):
    before = Path("init.e2pat").read_bytes()
    settings = "tempo=128.5 part.3.cutoff=90 part.1.step.5.notes=C4,E4 level=100 part.2.pan=-1"
    settings += " part.1.last_step=7 part.1.step.1.gate=tie gate_arp_time=-2"
    cli("set", "init.e2pat", *settings.split())
    part = 256 + 2048
    assert changed(before, Path("init.e2pat").read_bytes()) == {
        256 + 34: 0x05,
        256 + 35: 0x05,
        part + 2 * 816 + 13: 90,
        part + 48 + 52: 61,
        part + 48 + 53: 65,
        256 + 42: 27,
        part + 816 + 25: 255,
        part: 7,
        part + 49: 127,
        256 + 52: 254,
        256 + 53: 255,
    }
    cli("undo", "init.e2pat")
    assert Path("init.e2pat").read_bytes() == before


def test_set_inside_the_other_containers(cli, real):
    before = Path("all.e2sallpat").read_bytes()
    cli("set", "all.e2sallpat:12", "swing=-10", "-o", "b.e2sallpat")
    assert changed(before, Path("b.e2sallpat").read_bytes()) == {0x10100 + 11 * 16384 + 36: 246}
    assert cli("diff", "all.e2sallpat", "b.e2sallpat", code=1).out == "pattern.12.swing: 0 -> -10\n"
    cli("set", "motion.syx", "swing=-10", "-o", "b.syx")
    assert changed(Path("motion.syx").read_bytes(), Path("b.syx").read_bytes()) == {
        7 + 40: 2,
        7 + 42: 118,
    }


def test_between_containers(cli, write, real):
    cli("convert", "motion.syx", "a.e2pat")
    assert Path("a.e2pat").read_bytes()[16:26] == b"electribe\0"
    cli("convert", "a.e2pat", "a.syx")
    assert Path("a.syx").read_bytes() == Path("motion.syx").read_bytes()
    cli.refuses("convert", "a.syx", "all.e2sallpat:3", because="part-taken")
    cli("convert", "a.syx", "all.e2sallpat:3", "--force")
    cli("convert", "all.e2sallpat:3", "b.e2spat")
    assert (
        Path("b.e2spat").read_bytes()
        == Path("init.e2pat").read_bytes()[:256] + Path("a.e2pat").read_bytes()[256:]
    )
    dump = Path("a.syx").read_bytes()
    cli("diff", write("numbered.syx", dump[:6] + b"\x4c\5\0" + dump[7:]), "b.e2spat")


def test_diff_gives_offsets_for_unknown_bytes(cli, write, real):
    data = bytearray(Path("init.e2pat").read_bytes())
    data[0x907], data[0x90D] = 9, 3
    assert cli("diff", "init.e2pat", write("b.e2pat", data), code=1).out.splitlines() == [
        "part.1.cutoff: 127 -> 3",
        "unknown byte 0x0907: 00 -> 09",
    ]


def test_what_is_wrong_says_what_was_expected(cli, write, real):
    good = Path("init.e2pat").read_bytes()
    cli.refuses(
        "show",
        write("a.e2pat", good[:-1]),
        because="pattern-file-size",
        naming=["a.e2pat", "16,640", "16,639"],
    )
    cli.refuses(
        "show",
        write("a.e2pat", b"\1ORG" + good[4:]),
        because="wrong-kind format.e2pat.signature",
        naming=["a.e2pat"],
    )
    cli.refuses("show", write("a.e2pat", good.replace(b"PTST", b"XXXX")), because="pattern-start")
    cli.refuses(
        "show",
        write("a.syx", Path("motion.syx").read_bytes()[:-9]),
        because="dump-size",
        naming=["18,733"],
    )
    cli.refuses("show", "all.e2sallpat:251", because="expected-pattern-number", naming=["250"])
    cli.refuses("set", "all.e2sallpat", "tempo=90", because="holds-many-patterns")
    cli.refuses("convert", "init.e2pat", "new.e2sallpat", because="all-patterns-not-made")
    for setting, code, limit in (
        ("tempo=301", "expected.steps", "300"),
        ("tempo=120.25", "expected.steps", "0.1"),
        ("part.17.mute=on", "no-such-field", "16"),
        ("part.1.step.1.notes=C4,D4,E4,F4,G4", "expected.notes", " 4 "),
        ("part.1.step.1.gate=97", "expected.gate", "96"),
    ):
        cli.refuses("set", "init.e2pat", setting, because=code, naming=["init.e2pat", limit])


def test_set_writes_wherever_convert_does(cli, write):
    pattern = e2pat_fields.blank().data
    header = b"KORG".ljust(16, b"\0") + b"e2sampler".ljust(240, b"\0")
    write("g.e2pat", header + pattern)
    command = ("set", "g.e2pat", "tempo=100", "-o", "all.e2sallpat:12")
    cli.refuses(*command, because="no-file-for-part", naming=["all.e2sallpat"])
    write("all.e2sallpat", header.ljust(0x10100, b"\0") + pattern * 250)
    cli.refuses(*command, because="part-taken")
    cli(*command, "--force")
    tempos = [p["tempo"] for p in cli("show", "all.e2sallpat", "--json").json["patterns"]]
    assert tempos[10:13] == [120, 100, 120]
    cli("set", "g.e2pat", "tempo=100", "-o", "g.mid")
    assert cli("show", "g.mid", "--json").json["format"] == "smf"
