"""Songs that are dropped on a disk: twins, free slots, joined halves and second thoughts."""

from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.operations import dropping
from mdrdisk.operations.dropping import Aim, Gathered
from tests.support import songs
from tests.support.folders import tree

HOMES = {"EL-90": "a.img", "ELS-02": "a", "MX100B": "a.img", "PSR-8000": "a.img", "MDF3": "a.img"}


def drop(*sources, on="a.img", made_from=None, progress=max, model=None, **aim):
    gathered = dropping.gather(sources, on)
    return dropping.drop(
        on, gathered, Aim(**aim), made_from=made_from or {}, progress=progress, model=model
    )


def held(image):
    disk = mdrdisk.open(image)
    return {song.number: (song.title, *sorted(map(disk.read, song.files))) for song in disk.songs}


@pytest.fixture
def bands(write):
    return [write(f"{n}.mid", songs.band(f"Band {n}", 3000, n)) for n in range(3)]


@pytest.mark.parametrize(("model", "image"), HOMES.items())
def test_a_song_that_is_there_already_is_left_out_unless_it_is_wanted(bands, model, image):
    drop(*bands[:2], on=image, model=model)
    result = drop(*reversed(bands), on=image, model=model)
    assert [(twin.source.label, twin.song.number) for twin in result.twins] == [
        ("1.mid", 2),
        ("0.mid", 1),
    ]
    again = Gathered(kept=[twin.source for twin in result.twins])
    dropping.drop(image, again, Aim(takes_twins=True), made_from={}, progress=max, model=model)
    assert [title[-1] for title, *_ in held(image).values()] == list("01210")


def test_a_retitled_song_is_known_by_its_source(cli, bands):
    (placed,) = drop(bands[0], model="EL-90").placed
    cli("rename", "a.img", 1, "Mine")
    before = Path("a.img").read_bytes()
    assert drop(bands[0], model="EL-90", made_from={1: placed.source.digest}).placed == ()
    assert Path("a.img").read_bytes() == before


def test_songs_take_the_free_slots_from_where_they_were_dropped(cli, bands, write, mtools):
    cli("add", "a.img", write("a.evt", songs.performance("There", 300, 1)), "--at", 39)
    assert [each.song.number for each in drop(*bands, number=38).placed] == [38, 40, 1]
    assert (held("a.img")[39][0], mtools.complaints("a.img")) == ("There", [])


@pytest.mark.parametrize("order", [1, -1])
def test_settings_and_a_performance_on_one_slot_are_one_song(cli, write, mtools, order):
    played, settings = songs.performance("Waltz", 300, 1), songs.b00(3)
    cli("new", "a.img", "--for", "electone")
    drop(*[write("take.evt", played), write("sounds.b00", settings)][::order], number=5)
    assert mtools.files("a.img") == {"MDR_04.EVT": played, "MDR_04.B00": settings}


@pytest.mark.parametrize("model", ["EL-90", "ELS-02"])
def test_settings_join_the_song_that_they_are_dropped_on(cli, bands, write, model):
    image, on_it = HOMES[model], {"number": 2, "is_on_song": True, "model": model}
    mdrdisk.add(image, bands, model=model, as_is=True)
    cli("rename", "-i", image, 2, "わたしの曲")
    before = held(image)
    for n, replaces in enumerate((False, True)):
        settings = write("x.b00", songs.b00(n))
        assert drop(settings, on=image, replaces_settings=replaces, **on_it).is_joined
        assert held(image) == before | {2: (before[2][0], *sorted((before[2][1], songs.b00(n))))}
    files = tree(".")
    with pytest.raises(mdrdisk.MdrError) as refusal:
        drop(settings, on=image, **on_it)
    assert (refusal.value.code, tree(".")) == ("song-has-settings", files)
    mdrdisk.undo(image)
    mdrdisk.undo(image)
    assert held(image) == before


def test_a_performance_joins_settings_but_never_replaces_a_performance(cli, write, mtools):
    cli("add", "a.img", write("x.b00", songs.b00(1)), "--at", 3)
    first, second = (songs.performance(title, 300, 1) for title in ("First", "Second"))
    for data in (first, second):
        drop(write("take.evt", data), number=3, is_on_song=True)
    assert mtools.files("a.img") == {
        "MDR_02.B00": songs.b00(1),
        "MDR_02.EVT": first,
        "MDR_00.EVT": second,
    }


def test_a_song_is_arranged_anew_from_memory_and_keeps_its_settings(cli, bands, write, mtools):
    cli("add", "b.img", bands[0], "--for", "EL-90", "--assign", "upper=4")
    (placed,) = drop(bands[0], model="EL-90").placed
    Path(bands[0]).unlink()
    drop(write("x.b00", songs.b00(1)), number=1, is_on_song=True)
    dropping.rearrange("a.img", 1, placed.source, model="EL-90", assign="upper=4")
    assert mtools.files("a.img") == mtools.files("b.img") | {"MDR_00.B00": songs.b00(1)}
    assert mdrdisk.history("a.img").undo.action == "arrange 0.mid"


def test_a_drop_that_is_stopped_changes_nothing(bands):
    def stop(done, total):
        if (done, total) == (2, 3):
            raise mdrdisk.MdrError("job-cancelled")

    with pytest.raises(mdrdisk.MdrError):
        drop(*bands, progress=stop)
    assert not Path("a.img").exists()
