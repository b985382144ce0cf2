from pathlib import Path

import pytest

from tests.support import damage

CASES = [(kind, size, name) for kind, size in damage.DISKS for name in damage.DAMAGES]
STILL_DAMAGED = {"bad-sector", "blank-sector", "midi-cut-off", "evt-cut-off", "b00-checksum",
                 "b00-cut-off", "eseq-cut-off", "not-a-song"}  # fmt: skip


@pytest.mark.long("electone-720k")
@pytest.mark.parametrize(("kind", "size", "name"), CASES)
def test_recover_returns_every_intact_song_and_vouches_for_no_other(cli, write, kind, size, name):
    data, intact, hit = damage.spoil(kind, size, name)
    write("disk.img", data)
    finds = cli("recover", "disk.img", "-o", "out", "--json").lines
    assert Path("disk.img").read_bytes() == data
    whole = [
        Path("out", f["file"]).read_bytes() for f in finds if f["whole"] and ".MNG" not in f["file"]
    ]
    whole = [contents for contents in whole if b"PIANODIR" not in contents[:16]]
    assert [file for file, contents in intact.items() if contents not in whole] == []
    assert all(("(partial)" in f["file"]) != f["whole"] for f in finds)
    doubtful = [contents for contents in whole if contents not in intact.values()]
    if name == "25 sectors zeroed":  # zeros in padding, or that leave a checksum right, are unseen
        assert all(c[0] in (0xF0, 0xFE) for c in doubtful)
        assert len(doubtful) <= len(hit) // 3
    else:
        assert [contents[:40] for contents in doubtful] == []


@pytest.mark.long("psr8000-720k")
@pytest.mark.parametrize(
    ("kind", "size", "name"), [c for c in CASES if "format" not in c[2] and "," not in c[2]]
)
def test_repair_leaves_a_clean_disk_with_every_intact_song(cli, write, mtools, kind, size, name):
    data, intact, _ = damage.spoil(kind, size, name)
    write("disk.img", data)
    report = cli("check", "disk.img", "--repair", "--json", code=None).json
    assert {problem["code"] for problem in report["problems"]} <= STILL_DAMAGED
    assert not any(problem["repairable"] for problem in report["problems"])
    assert mtools.complaints("disk.img") == []
    if name != "12 files deleted":
        found = mtools.files("disk.img").values()
        assert [n for n, d in intact.items() if not any(f.startswith(d) for f in found)] == []
    mended = Path("disk.img").read_bytes()
    assert cli("check", "disk.img", "--repair", "--json", code=None).json["repaired"] == []
    assert Path("disk.img").read_bytes() == mended


@pytest.mark.long("psr8000-720k")
@pytest.mark.parametrize(("kind", "size"), damage.DISKS)
def test_a_full_healthy_disk_has_no_problems(cli, write, kind, size):
    write("disk.img", damage.full_disk(kind, size)[0])
    assert cli("check", "disk.img").out == "disk.img: no problems\n"
