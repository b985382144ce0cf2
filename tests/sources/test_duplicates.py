"""Songs that have the same notes."""

import io
from contextlib import suppress
from pathlib import Path

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.midi import coding, first_notes
from mdrdisk.sources import song_notes
from tests.support import bands, songs

SCALE = list(range(50, 80))


def melody(title, keys=SCALE, step=240, start=0, **how):
    notes = (songs.note(t := start + step * n, t + 99, key, **how) for n, key in enumerate(keys))
    return songs.smf([(0, songs.meta(3, title.encode())), *(e for note in notes for e in note)])


def groups(*places):
    found = {}
    for match in mdrdisk.find(places=places, duplicates=True):
        name = f"{Path(match.image).name}:{match.song.number}" if match.song else match.file
        found.setdefault(match.group, []).append(Path(name).name)
    return list(found.values())


def test_titles_types_of_file_and_disks_do_not_matter(cli, write):
    write("in/a.mid", songs.band("A", 3000, 1))
    write("in/other.mid", songs.band("A", 3000, 2))
    cli("convert", "in/a.mid", "in/b.mid", "--smf0")
    cli("convert", "in/a.mid", "in/c.fil")
    cli("convert", "in/a.mid", "in/d.evt")
    cli("add", "in/organ.img", "in/a.mid", "--for", "electone", "--title", "Else", "--at", 7)
    cli("add", "-i", "in/folder/", "in/a.mid", "--title", "Another")
    assert groups("in") == [["folder:1", "organ.img:7", "a.mid", "b.mid", "c.fil", "d.evt"]]
    assert groups("in", "in") == groups("in")
    assert groups("in/c.fil", "in/organ.img") == [["organ.img:7", "c.fil"]]
    lines = cli("find", "--duplicates", "in", "--json").lines
    assert [(line["group"], line["title"]) for line in lines[1:3]] == [(1, "Else"), (1, "A")]


@pytest.mark.parametrize(
    "other",
    [
        {"keys": SCALE[::-1]},
        {"keys": [*SCALE[:-2], 79, 78]},
        {"keys": [*SCALE, 60]},
        {"keys": [key + 1 for key in SCALE]},
        {"step": 260},
    ],
)
def test_another_order_ending_key_or_tempo_is_another_song(cli, write, other):
    write("in/a.mid", melody("Same"))
    write("in/b.mid", melody("Same", **other))
    assert cli("find", "--duplicates", "in", code=1).says("no-duplicates")


def test_loudness_channel_and_a_wait_do_not_count_and_silence_is_no_song(cli, write):
    write("in/a.mid", melody("A"))
    write("in/b.mid", melody("B", start=2000, channel=3, velocity=40))
    for name in "cd":
        write(f"in/{name}.mid", melody("Silent", keys=[]))
        write(f"in/{name}2.mid", melody("Low", keys=[30, 31]))
    assert groups("in") == [["a.mid", "b.mid"], ["c2.mid", "d2.mid"]]
    assert cli("find", "--duplicates", "in").out.splitlines()[2] == ""


def test_a_place_that_is_not_there_is_named(cli):
    cli.refuses("find", "--duplicates", "absent", because="no-such-file", naming=["absent"])
    cli("find", code=2)


@given(st.integers(0, 999), st.integers(40, 3000), st.integers(1, 40))
def test_the_first_notes_are_those_that_mido_finds(seed, size, count):
    data, struck = songs.band("Song", size, seed), []
    for track in mido.MidiFile(file=io.BytesIO(data)).tracks:
        tick = 0
        for message in track:
            tick += message.time
            struck += (
                [(tick, message.note)] if message.type == "note_on" and message.velocity else []
            )
    assert first_notes.of_file(data, count) == sorted(struck)[:count]


@pytest.mark.long
@bands.not_on_windows
@pytest.mark.parametrize("ending", ["fil", "mid"])
def test_real_songs_are_found_again_after_a_conversion(ending):
    for path in bands.real_songs()[::4]:
        mdrdisk.convert(path, f"copy.{ending}", force=True, smf0=ending == "mid")
        one, other = [path.read_bytes()], [Path(f"copy.{ending}").read_bytes()]
        assert song_notes.notes_of(one).are_like(song_notes.notes_of(other)), path
        assert song_notes.halves(song_notes.opening_of(one)) & song_notes.halves(
            song_notes.opening_of(other)
        )


def test_and_those_that_our_own_reader_finds_in_odd_files(shared):
    files = [path.read_bytes() for path in sorted(shared.glob("midi/*.mid"))]
    readable = [data for data in files if data.startswith(b"MThd") and b"MTrk" in data]
    assert len(readable) > 20
    for data in (whole[:size] for whole in readable for size in (None, 150)):
        with suppress(mdrdisk.MdrError):
            expected = sorted(first_notes.strikes(coding.read(data).events()))[:17]
            assert [key for _, key in first_notes.of_file(data, 17)] == [key for _, key in expected]
