"""No song and no title is made of the filler that stands for an unreadable sector."""

import os

import pytest

from mdrdisk.basics import sector_filler
from tests.support import songs
from tests.support.folders import tree

TITLES = [f"Tune {n}" for n in range(30)]


@pytest.fixture(params=["PIANODIR.FIL", "PSONG.MNG", "SONG_N.MNG", "SONG.NAM", "ELS_SONG.NAM"])
def catalogue(request, cli, write):
    tunes = [write(f"in/{n}.mid", songs.tune(title, key=40 + n)) for n, title in enumerate(TITLES)]
    kinds = {"PIANODIR.FIL": "disklavier", "SONG.NAM": "electone", "ELS_SONG.NAM": "stagea"}
    cli("add", "-i", "F/", *tunes, "--for", kinds.get(request.param, "psr8000"))
    if request.param == "SONG.NAM":
        write("F/SONG.NAM", b"".join(t.encode().ljust(17) + b"\r\n" for t in TITLES + [""] * 10))
    if request.param == "PSONG.MNG":
        for name in ("DISK.MNG", "SONG_N.MNG"):
            os.remove(f"F/{name}")
        blocks = {b"SONG_%03dMID" % n: title.encode() for n, title in enumerate(TITLES, 1)}
        write("F/PSONG.MNG", songs.psong(blocks))
    return request.param


@pytest.mark.long("-1]")
@pytest.mark.parametrize("sector", [0, 1, 9])
def test_a_catalogue_on_a_bad_sector_gives_only_real_songs(cli, write, mtools, catalogue, sector):
    data, at = tree("F")[catalogue], 512 * min(sector, (len(tree("F")[catalogue]) - 1) // 512)
    write(f"F/{catalogue}", (data[:at] + sector_filler.SECTOR + data[at + 512 :])[: len(data)])
    is_floppy = catalogue != "ELS_SONG.NAM"
    for disk in ["F", mtools.make("disk.img", tree("F"))] if is_floppy else ["F"]:
        listed = cli("ls", disk)
        assert listed.says("catalogue-unreadable")
        assert "SECTOR" not in listed.out
        if is_floppy:
            assert sorted(cli.titles(disk)) == sorted(TITLES)
