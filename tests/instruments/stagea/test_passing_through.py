"""What a file is follows from its content, not from where it lies."""

from pathlib import Path

import pytest

from tests.support import songs

BAND = songs.smf(
    [(0, songs.meta(3, b"Band")), (0, songs.sysex(songs.GM_ON))]
    + [(0, bytes((0xC0 | channel, 20 + channel))) for channel in range(16)]
    + [event for channel in range(16) for event in songs.note(480, 960, 50 + channel, channel)]
)


@pytest.mark.parametrize("way", [["--for", "stagea"], ["--for", "electone", "--midi"]])
@pytest.mark.parametrize("kind", ["psr8000", "disklavier"])
def test_a_general_midi_song_stays_one(cli, write, mtools, way, kind):
    cli("add", "-i", "S/", write("band.mid", BAND), *way)
    for image, source in (
        ("direct.img", "band.mid"),
        ("by-disk.img", "./S:1"),
        ("by-folder.img", "S"),
    ):
        cli("add", image, source, "--for", kind)
        assert mtools.files(image) == mtools.files("direct.img")


@pytest.mark.parametrize("output", ["a.evt", "a.mid --gm"])
def test_and_converts_as_one(cli, write, output):
    cli("add", "-i", "S/", write("band.mid", BAND), "--for", "stagea")
    name, *options = output.split()
    cli("convert", "band.mid", f"direct-{name}", *options)
    cli("convert", "./S:1", name, *options)
    assert Path(name).read_bytes() == Path(f"direct-{name}").read_bytes()


def test_a_performance_stays_one_outside_its_folder(cli, write, mtools):
    cli("add", "-i", "S/", write("a.evt", songs.performance("Organ", 500, 1)), "--for", "stagea")
    loose = Path("S/SONG_001/MDR_000.MID").read_bytes()
    assert cli("add", "disk.img", write("loose.mid", loose)).says("converted-to-gm")
    cli("add", "disk.img", "./S:1")
    cli("add", "disk.img", "loose.mid", "--midi")
    converted, from_folder, kept = (mtools.files("disk.img")[f"SONG_00{n}.MID"] for n in (1, 2, 3))
    assert converted == from_folder != kept == loose


@pytest.mark.parametrize("whom", ["ELS-02", "stagea"])
def test_the_merging_of_tracks_is_said_once(cli, write, whom):
    song = write("a.mid", songs.smf(songs.note(0, 99, 60), songs.note(0, 99, 64)))
    result = cli("add", "-i", "merged", song, "--for", whom)
    assert result.says("tracks-merged") + result.says("merged-for-model") == 1
