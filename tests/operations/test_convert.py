"""What `convert` says that it wrote, and how it ends."""

import os

import mdrdisk
from tests.support import songs


def test_a_dump_gives_the_paths_of_its_images(cli, write):
    for name in "AB":
        write(f"in/{name}/a.mid", songs.tune(name))
    cli("pack", "in", "-o", "dump.bin", "--emulator", "gotek")
    written = mdrdisk.convert("dump.bin", "out").written
    assert written == tuple(os.path.join("out", name) for name in sorted(os.listdir("out")))
    assert [title for path in written for title in cli.titles(path)] == ["A", "B"]
