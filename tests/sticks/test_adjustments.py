"""A stick remembers its adjustments, and none of them puts a song on it twice."""

from pathlib import Path

import pytest

import mdrdisk
from tests.support import playable, songs


@pytest.fixture(autouse=True)
def music(write):
    for title in ("Air", "Bolero"):
        write(f"Music/{title}.mid", songs.tune(title))


def keys():
    disks = [mdrdisk.open(path) for path in sorted(Path("stick").rglob("*.[iI][mM][gG]"))]
    files = (disk.read(song.files[0]) for disk in disks for song in disk.songs)
    return [playable.notes_of(playable.events_of(data))[0].key for data in files]


def test_an_update_starts_from_the_sources_and_the_usual_value_ends_an_adjustment(cli, write):
    cli("pack", "Music", "-o", "stick", "--transpose", "2")
    write("Music/Czardas.mid", songs.tune("Czardas"))
    assert cli("pack", "Music", "-o", "stick", "--update").says("option.adjustments")
    assert keys() == [62, 62, 62]
    assert cli("pack", "Music", "-o", "stick", "--transpose", "5").says("packed-otherwise")
    assert keys() == [62, 62, 62]
    cli("pack", "Music", "-o", "stick", "--transpose", "5", "--update")
    assert keys() == [65, 65, 65]
    mdrdisk.pack("Music", "stick", transpose=0, update=True)
    write("Music/Dance.mid", songs.tune("Dance"))
    assert not cli("pack", "Music", "-o", "stick", "--update").says("packed-as-before")
    assert keys() == [60, 60, 60, 60]


def test_a_song_that_was_adjusted_on_the_stick_is_its_owners(cli):
    cli("pack", "Music", "-o", "stick")
    (image,) = Path("stick").rglob("*.[iI][mM][gG]")
    cli("adjust", image, "--all", "--transpose", "-3")
    assert not cli("pack", "Music", "-o", "stick", "--update").says("song-not-adjusted")
    assert cli("pack", "Music", "-o", "stick", "--update", "--trim").says(
        "song-not-adjusted", "Air"
    )
    assert keys() == [57, 57]
    cli("undo", image)
    cli("pack", "Music", "-o", "stick", "--update", "--transpose", "1")
    assert keys() == [61, 61]


def test_songs_that_came_another_way_are_known_without_their_adjustments(cli):
    cli("add", "disk.img", "Music")
    cli("put", "disk.img", "-o", "stick")
    cli("pack", "Music", "-o", "stick", "--transpose", "2")
    assert keys() == [60, 60]


def test_naming_the_instrument_ends_them_for_new_songs_and_says_so(cli, write):
    cli("pack", "Music", "-o", "stick", "--for", "PSR-8000", "--transpose", "2")
    write("Music/Czardas.mid", songs.tune("Czardas"))
    result = cli("pack", "Music", "-o", "stick", "--for", "PSR-8000", "--update")
    assert (result.says("adjustments-ended", "2 semitones"), keys()) == (True, [62, 62, 60])
