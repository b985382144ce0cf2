"""How good the arrangements for an EL-90 are, for each set of songs. None of this is timed.

The songs go through `mdrdisk.convert`, and `tests.support.musical` judges the results.
"""

import io
import os
import random
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

import mdrdisk
from benchmarks.measuring import report
from tests.support import bands, musical, playable

_SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"


class Trial(NamedTuple):
    """A song with its true channels, and the file that the arranger gets in its place."""

    labelled: bytes
    given: bytes
    tune: Collection[int] = ()
    second_lead: Collection[int] = ()


def _shuffled(data: bytes, seed: int) -> bytes:
    pitched = [channel for channel in range(16) if channel != 9]
    moves = dict(zip(pitched, random.Random(seed).sample(pitched, 15), strict=True))
    return musical.on_channels(data, moves | {9: 9})


def _as_mido_reads(path: Path) -> bytes:
    out = io.BytesIO()
    bands.read(path.read_bytes()).save(file=out)
    return out.getvalue()


def _pop909() -> Iterator[tuple[str, list[Trial], tuple[float, float, float]]]:
    """Each way of giving the songs, with its least share of the tune, its aim, and its limit."""
    archive = Path(os.environ.get("MDRDISK_POP909", _SHARED / "pop909.zip"))
    if not archive.exists():
        print(f"{archive} is missing, so POP909 is not measured.")
        return
    songs = musical.pop909(archive, range(musical.FIRST_UNSEEN, 401))
    labels = [musical.TUNE], [musical.SECOND_LEAD]
    apart = [Trial(data, _shuffled(data, n), *labels) for n, data in enumerate(songs)]
    yield "POP909, a channel for each part", apart, (95, 99, 3)
    as_one = [Trial(data, musical.on_channels(data, [0] * 16), *labels) for data in songs]
    yield "POP909, all on one channel", as_one, (74, 90, 10)


def _bands() -> Iterator[tuple[str, list[Trial]]]:
    openmsx, simutrans = (bands.GAMES / n for n in ("openttd/baseset/openmsx", "simutrans/music"))
    sets = {
        "OpenMSX": [(openmsx / f"{n}.mid", tune) for n, tune in bands.OPENMSX.items()],
        "Simutrans": list(bands.named_by_their_makers(simutrans)),
        "Four classics": [(_SHARED / f"songs/{n}.mid", tune) for n, tune in bands.CLASSICS.items()],
    }
    for name, labelled in sets.items():
        songs = [(_as_mido_reads(path), tune) for path, tune in labelled if path.exists()]
        trials = [Trial(data, _shuffled(data, n), tune) for n, (data, tune) in enumerate(songs)]
        yield name, trials
        yield f"{name}, with their names", [Trial(data, data, tune) for data, tune in songs]
    if folder := os.environ.get("MDRDISK_BENCH_SONGS"):
        own = map(_as_mido_reads, sorted(Path(folder).glob("*.mid")))
        yield folder, [Trial(data, data) for data in own]


def _arranged(data: bytes) -> bytes:
    Path("given.mid").write_bytes(data)
    Path("arranged.mid").unlink(missing_ok=True)
    mdrdisk.convert("given.mid", "arranged.mid", model="EL-90")
    return Path("arranged.mid").read_bytes()


def _measure(name: str, trials: list[Trial], targets: tuple[float, float, float] | None) -> None:
    print(f"\n{name}: {len(trials)} songs")
    upper, organs, kept, whole = Counter[str](), [], [], 0
    for trial in trials:
        result = _arranged(trial.given)
        source, arranged = musical.fingered(trial.labelled), musical.notes_in(result)
        counts = musical.upper_keyboard(source, arranged, trial.tune, trial.second_lead)
        upper += counts
        whole += counts["tune on upper"] >= 0.9 * counts["tune"]
        organs.append(musical.organ(source, arranged))
        kept.append(playable.share_kept(trial.given, result))
    if upper["tune"]:
        found = 100 * upper["tune on upper"] / upper["tune"]
        wrong = 100 * upper["accompaniment"] / upper["upper"]
        if targets:
            least, aim, most = targets
            of = f"{whole} songs have nine tenths"
            report(
                "% of the tune on the upper keyboard", found, least, aim=aim, at_least=True, of=of
            )
            report("% of that keyboard that is accompaniment", wrong, most)
        else:  # several labelled channels may play at once, so not all their notes are the tune
            _tell("% of the labelled notes on the upper keyboard", found)
            _tell("% of that keyboard from other channels", wrong)
    clashes = [100 * organ.more_clashes for organ in organs]
    over = f"{sum(share > 1 for share in clashes)} songs are over"
    report("% of the length with more clashes, worst song", max(clashes), 1, of=over)
    report("keys too many on the lower keyboard, worst song", max(o.extra_keys for o in organs), 0)
    pedals = sum(organ.pedal_notes for organ in organs) or 1
    _tell("% of pedal notes outside keys 36 to 55", 100 * sum(o.too_high for o in organs) / pedals)
    _tell("% not below the lower keyboard", 100 * sum(o.not_lowest for o in organs) / pedals)
    _tell("% doubled at its bottom", 100 * sum(o.doubled for o in organs) / pedals)
    report("% of pitched onsets that sound, worst song", 100 * min(kept), 90, at_least=True)


def _tell(what: str, value: float) -> None:
    print(f"{what:52} {value:7.2f}", flush=True)


def musicianship() -> None:
    for name, trials, targets in _pop909():
        _measure(name, trials, targets)
    for name, trials in _bands():
        if trials:
            _measure(name, trials, None)
