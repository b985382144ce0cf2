"""Real songs in the three formats, and what a reader that is not ours finds in them."""

from pathlib import Path

import mdrdisk
from tests.support import playable

REAL = (
    "songs/lindaamiga.mid",
    "songs/haendel_hallelujah.mid",
    "songs/Schubert_Standchen.mid",
    "eseq/whole.mid",
    "eseq/whole.fil",
    "songs/mozart_aveverum.evt",
    "songs/haendel_hallelujah.evt",
)


def real(shared, name):
    """Copy a real song here. No real EVT is at hand, so one is arranged from a real MIDI song."""
    path = Path(Path(name).name)
    if path.suffix == ".evt":
        mdrdisk.convert((shared / name).with_suffix(".mid"), path, model="EL-90")
    else:
        path.write_bytes((shared / name).read_bytes())
    return path


def converted(source, out="out", **options):
    """Return the result of adjusting a file on its way to another of its format, and that file."""
    path = Path(out).with_suffix(Path(out).suffix or Path(source).suffix)
    return mdrdisk.convert(source, path, force=True, **options), path


def events(path):
    return playable.events_of(Path(path).read_bytes())


def notes(path):
    return playable.notes_of(events(path))


def others(path):
    """All the events that are no notes."""
    return [(at, message) for at, message in events(path) if message[0] >= 0xB0]


def counts(result):
    return {note.code: note.values.get("notes") for note in result.coded_notes}
