"""A small collection, what its owner does to it, and what an update then did."""

import os

import mdrdisk
from tests.support import songs
from tests.support.sticks import indexed, listed

AS_PACKED = [["Song 0", "Song 1", "Song 2", "Song 3"], ["Song 4", "Song 5"]]


def write_music(write):
    for n in range(6):
        write(f"Music/{'Jazz' if n < 4 else 'Pop'}/{n}.mid", song(f"Song {n}", n))


def song(title, seed, size=400):
    return songs.band(title, size, seed)


def update(sources="Music", **options):
    done = mdrdisk.pack(sources, "stick", update=True, **options)
    assert indexed() == listed()
    return done


def deeds(done):
    new = [title for disk in done.disks for title in disk.titles]
    return [[s.title for s in each] for each in (done.replaced, done.removed, done.joined)] + [new]


def codes(done):
    return [note.code for note in done.coded_notes]


def work_on(write, folder="Music"):
    """Edit one song, delete one, rename two and add one."""
    write(f"{folder}/Jazz/1.mid", song("Song 1b", 11))
    os.remove(f"{folder}/Jazz/2.mid")
    os.rename(f"{folder}/Jazz/3.mid", f"{folder}/Jazz/three.mid")
    os.rename(f"{folder}/Pop/4.mid", f"{folder}/Pop/four.mid")
    write(f"{folder}/Pop/6.mid", song("Song 6", 6))


WORKED_ON = [["Song 0", "Song 1b", "Song 3"], ["Song 4", "Song 5", "Song 6"]]
