"""A song keeps its id through any changes, though many songs are alike."""

from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.web.roster import Hints, Roster, SongMark

LOOKS = st.tuples(st.sampled_from("AB"), st.sampled_from("xy"))
CHANGES = st.tuples(st.sampled_from(["add", "rm", "mv", "rename"]), *[st.integers(0, 7)] * 2, LOOKS)


def marks(*looks):
    return [SongMark(number, *look) for number, look in enumerate(looks, 1) if look]


@pytest.mark.parametrize("keeps_numbers", [False, True])
@given(changes=st.lists(CHANGES, min_size=10, max_size=30))
def test_ids_follow_the_pages_own_changes(keeps_numbers, changes):
    """The model is a list of (serial, looks), with None for an empty slot."""
    roster, serials, ids, disk = Roster(), count(), {}, [None] * 8 * keeps_numbers
    for verb, pick, place, looks in changes:
        taken = [at for at, song in enumerate(disk) if song]
        at = taken[pick % len(taken)] if taken else None
        if verb == "add" or at is None:
            place = min(place, len(disk))
            if keeps_numbers and disk[place]:
                continue
            disk[place : place + keeps_numbers], hints = (
                [(next(serials), looks)],
                Hints({place + 1: None}),
            )
        elif verb == "rm":
            hints, disk[at : at + 1] = Hints(gone=[ids[disk[at][0]]]), [None] * keeps_numbers
        elif verb == "rename":
            hints, disk[at] = Hints({at + 1: ids[disk[at][0]]}), (disk[at][0], looks)
        else:
            place %= len(disk)
            hints = Hints({place + 1: ids[disk[at][0]]})
            if keeps_numbers:
                disk[at], disk[place] = disk[place], disk[at]
            else:
                disk.insert(place, disk.pop(at))
        roster.follow(
            marks(*(song and song[1] for song in disk)), hints, keeps_numbers=keeps_numbers
        )
        for (serial, _), key in zip(filter(None, disk), roster.songs, strict=True):
            assert ids.setdefault(serial, key) == key
    assert len(set(ids.values())) == len(ids)


def test_undo_brings_back_the_ids_even_of_twins():
    roster, twin, other = Roster(), ("A", "x"), ("B", "y")
    roster.follow(marks(twin, other, twin), None, keeps_numbers=False)
    before = list(roster.songs)
    roster.follow(marks(other, twin), Hints(gone=before[:1]), keeps_numbers=False)
    assert list(roster.songs) == before[1:]
    roster.follow(marks(twin, other, twin), Hints(), keeps_numbers=False)
    assert list(roster.songs) == before


def test_a_recording_over_a_song_is_another_song_but_a_new_title_is_not():
    roster = Roster()
    roster.follow(marks(("A", "x"), ("B", "y")), None, keeps_numbers=True)
    first, second = roster.songs
    roster.follow(marks(("A", "recorded"), ("Mine", "y")), None, keeps_numbers=True)
    assert (first in roster.songs, roster.id_at(2)) == (False, second)
    assert roster.is_stranger(marks(("A", "z"))) and not roster.is_stranger(marks(("C", "x")))
