"""How good the arrangements for an EL-90 and an MX100B are, for each set of songs.

The songs go through `mdrdisk.convert`, and `tests.support.musical` judges the results.
"""

import io
import os
import random
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import mdrdisk
from benchmarks import music
from benchmarks.measuring import report
from tests.support import bands, musical, playable


class Trial(NamedTuple):
    """A song with its true channels, and the file that the arranger gets in its place."""

    labelled: bytes
    given: bytes
    tune: Collection[int] = ()
    second_lead: Collection[int] = ()


class Targets(NamedTuple):
    """In per cent: of the tune on the upper keyboard, and of accompaniment there."""

    least: float
    aim: float
    most_accompaniment: float


def _shuffled(data: bytes, seed: int) -> bytes:
    """Drums stay where the song's own messages say that they are."""
    drums = playable.drum_channels(playable.events_of(data))
    pitched = [channel for channel in range(16) if channel not in drums]
    moves = dict(zip(pitched, random.Random(seed).sample(pitched, len(pitched)), strict=True))
    return musical.on_channels(data, moves | {channel: channel for channel in drums})


def _as_mido_reads(path: Path) -> bytes:
    out = io.BytesIO()
    bands.read(path.read_bytes()).save(file=out)
    return out.getvalue()


def _pop909() -> Iterator[tuple[str, list[Trial], Targets]]:
    if not (songs := music.pop909(range(musical.FIRST_UNSEEN, 401))):
        return
    labels = [musical.TUNE], [musical.SECOND_LEAD]
    apart = [Trial(data, _shuffled(data, n), *labels) for n, data in enumerate(songs)]
    yield "POP909, a channel for each part", apart, Targets(95, 99, 3)
    as_one = [Trial(data, musical.on_channels(data, [0] * 16), *labels) for data in songs]
    yield "POP909, all on one channel", as_one, Targets(74, 90, 10)


def _bands() -> Iterator[tuple[str, list[Trial]]]:
    openmsx, simutrans = (bands.GAMES / n for n in ("openttd/baseset/openmsx", "simutrans/music"))
    classics = music.SAMPLES / "songs"
    sets = {
        "OpenMSX": [(openmsx / f"{n}.mid", tune) for n, tune in bands.OPENMSX.items()],
        "Simutrans": list(bands.named_by_their_makers(simutrans)),
        "Four classics": [(classics / f"{n}.mid", tune) for n, tune in bands.CLASSICS.items()],
    }
    for name, labelled in sets.items():
        songs = [(_as_mido_reads(path), tune) for path, tune in labelled if path.exists()]
        trials = [Trial(data, _shuffled(data, n), tune) for n, (data, tune) in enumerate(songs)]
        yield f"{name}, disguised", trials
        yield f"{name}, with their names", [Trial(data, data, tune) for data, tune in songs]
    if folder := os.environ.get("MDRDISK_BENCH_SONGS"):
        own = map(_as_mido_reads, sorted(Path(folder).glob("*.mid")))
        yield folder, [Trial(data, data) for data in own]


def _arranged(data: bytes, model: str) -> bytes:
    Path("given.mid").write_bytes(data)
    mdrdisk.convert("given.mid", "arranged.mid", model=model, force=True)
    return Path("arranged.mid").read_bytes()


class Judged(NamedTuple):
    upper: Counter[str]
    organ: musical.Organ
    louder_by: float  # the tune on the piano
    share_kept: float  # on whichever model keeps less
    is_left_sounding: bool


def _judged(trial: Trial) -> Judged:
    results = [_arranged(trial.given, model) for model in ("EL-90", "MX100B")]
    source, (organ, piano) = musical.fingered(trial.labelled), map(musical.notes_in, results)
    return Judged(
        musical.upper_keyboard(source, organ, trial.tune, trial.second_lead),
        musical.organ(source, organ),
        musical.louder_by(source, piano, trial.tune),
        min(playable.share_kept(trial.given, result) for result in results),
        any(map(playable.left_sounding, results)),
    )


def _measure(name: str, trials: list[Trial], targets: Targets | None) -> None:
    print(f"\n{name}: {len(trials)} songs")
    songs = list(map(_judged, trials))
    if trials[0].tune:
        _report_the_tune([song.upper for song in songs], targets)
        louder = [song.louder_by for song in songs]
        _tell("% of songs whose tune is louder on the piano", 100 * fmean(n > 0 for n in louder))
    _report_the_organ([song.organ for song in songs])
    least = 100 * min(song.share_kept for song in songs)
    report("% of pitched onsets that sound, worst song", least, 90, at_least=True)
    report("songs with a note left sounding", sum(song.is_left_sounding for song in songs), 0)


def _report_the_tune(songs: list[Counter[str]], targets: Targets | None) -> None:
    total = sum(songs, Counter[str]())
    found = 100 * total["tune on upper"] / total["tune"]
    stray = 100 * total["accompaniment"] / total["upper"]
    if targets is None:  # several labelled channels may play at once, so not all of them is tune
        _tell("% of the labelled notes on the upper keyboard", found)
        _tell("% of that keyboard from other channels", stray)
        return
    whole = sum(song["tune on upper"] >= 0.9 * song["tune"] for song in songs)
    what, of = "% of the tune on the upper keyboard", f"{whole} songs have nine tenths"
    report(what, found, targets.least, aim=targets.aim, at_least=True, of=of)
    report("% of that keyboard that is accompaniment", stray, targets.most_accompaniment)


def _report_the_organ(songs: list[musical.Organ]) -> None:
    clashes = [100 * song.more_clashes for song in songs]
    over = f"{sum(share > 1 for share in clashes)} songs are over"
    report("% of the length with more clashes, worst song", max(clashes), 1, of=over)
    report("keys too many on the lower keyboard, worst song", max(s.extra_keys for s in songs), 0)
    pedals = sum(song.pedal_notes for song in songs) or 1
    _tell("% of pedal notes outside keys 36 to 55", 100 * sum(s.too_high for s in songs) / pedals)
    _tell("% not below the lower keyboard", 100 * sum(s.not_lowest for s in songs) / pedals)
    _tell("% doubled at its bottom", 100 * sum(s.doubled for s in songs) / pedals)


def _tell(what: str, value: float) -> None:
    print(f"{what:52} {value:7.2f}", flush=True)


def musicianship() -> None:
    for name, trials, targets in _pop909():
        _measure(name, trials, targets)
    for name, trials in _bands():
        if trials:
            _measure(name, trials, None)
