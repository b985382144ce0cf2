"""Write mdrdisk/midi/arranging/inner_tune.json anew: python -m scripts.fit_tune POP909.zip

The archive has the songs as 001.mid and so on. It takes about five minutes.
"""

import json
import re
import sys
import zipfile
from collections import Counter, defaultdict

from mdrdisk.midi.arranging import inner_tune
from mdrdisk.midi.arranging.inner_tune import Weights
from scripts.fit_tune import examples, training
from scripts.fit_tune.examples import BEAT, SECOND_LEAD, TUNE, Note

_FITTED, _TRIED = range(1, 261), range(261, 301)  # the benchmark reports on the songs after these
_CREDIT = (
    "Fitted by scripts/fit_tune to POP909, which musicians arranged and labelled for Ziyu Wang "
    "and others (ISMIR 2020, MIT licence)."
)


def _played(archive: zipfile.ZipFile, numbers: range) -> list[tuple[str, list[Note]]]:
    songs = (examples.ways_of_playing(archive.read(f"{n:03}.mid"), seed=n) for n in numbers)
    return [each for ways in songs for each in ways]


def _try_out(weights: Weights, songs: list[tuple[str, list[Note]]]) -> None:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for way, song in songs:
        line = inner_tune.find(examples.as_columns(song), range(len(song)), BEAT, weights)
        found = {(song[n].start, song[n].key) for n in line}
        tune, second = (
            {(note.start, note.key) for note in song if note.channel == channel}
            for channel in (TUNE, SECOND_LEAD)
        )
        counts[way].update(
            tune=len(tune),
            right=len(found & tune),
            found=len(found),
            stray=len(found - tune - second),
        )
    for way, own in counts.items():
        found, stray = own["right"] / own["tune"], own["stray"] / own["found"]
        print(f"{way:14} {found:.1%} of the tune is found, with {stray:.1%} accompaniment")


def main(path: str) -> None:
    with zipfile.ZipFile(path) as archive:
        weights = training.fit([song for _, song in _played(archive, _FITTED)])
        _try_out(weights, _played(archive, _TRIED))
    text = json.dumps({"credit": _CREDIT, "weights": weights._asdict()}, indent=1)
    on_one_line = re.sub(r"\[[-\d.,\s]+\]", lambda row: "".join(row[0].split()), text)
    inner_tune.TABLE.write_text(on_one_line + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(sys.argv[1])
