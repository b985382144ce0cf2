"""A song as an EL-90 gets it."""

from pathlib import Path

import mdrdisk
from tests.support import musical


def on_the_organ(data, assign=None):
    Path("a.mid").write_bytes(data)
    mdrdisk.convert("a.mid", "b.mid", model="EL-90", assign=assign, force=True)
    return musical.notes_in(Path("b.mid").read_bytes())
