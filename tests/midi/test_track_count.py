"""A MIDI header that counts too few tracks."""

import pytest

from tests.support import songs

WHOLE = songs.smf(*(songs.note(0, 480 * n, 60 + n, n) for n in (1, 2, 3)))


@pytest.mark.parametrize(("kind", "counted"), [(1, 0), (1, 1), (1, 2), (0, 1)])
def test_every_track_is_part_of_the_song(cli, write, mtools, kind, counted):
    low = WHOLE[:9] + bytes((kind, 0, counted)) + WHOLE[12:]
    assert cli("add", "disk.img", write("low.mid", low)).says("uncounted-tracks")
    assert not cli("add", "disk.img", "low.mid", "--smf0").says("uncounted-tracks")
    kept, merged = (mtools.files("disk.img")[f"SONG_00{n}.MID"] for n in (1, 2))
    assert (kept, merged.count(b"MTrk")) == (low, 1)
    assert [m.note for _, m in songs.strikes(songs.heard(merged))] == [61, 62, 63]
    assert [(song["channels"], song["seconds"]) for song in cli.songs()] == [([2, 3, 4], 1.5)] * 2


def test_a_second_file_that_follows_is_not(cli, write):
    cli("add", "disk.img", write("two.mid", songs.tune("A") + songs.tune("B", channels=(5,))))
    assert cli.songs()[0]["channels"] == [1]
