"""Speed and memory against their targets: python -m benchmarks.speed [GROUP]...

It needs mtools, the extra 'bench' and about 4 GB of temporary space.
"""

import io
import os
import resource
import shutil
import sys
import tempfile
import time
import tracemalloc
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path

import mido

import mdrdisk
from benchmarks import music
from benchmarks import windows as under_wine
from benchmarks.adjusting import adjusting
from benchmarks.arranging import arranging
from benchmarks.captures import captures
from benchmarks.measuring import (
    MDRDISK,
    peak_megabytes,
    process,
    ratio,
    report,
    times,
)
from benchmarks.music import library
from benchmarks.musicianship import musicianship
from benchmarks.page import measure
from benchmarks.released import no_slower
from benchmarks.sound import sound
from benchmarks.sticks import sticks
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electribe import e2pat, e2pat_fields
from mdrdisk.midi.summary import Summary
from mdrdisk.pipeline import preparing
from tests.support import songs

_MTOOLS = 'for d in "$0"/*; do i="$1/${d##*/}.img"; mformat -C -f 1440 -i "$i" :: && mcopy -i "$i" "$d"/* :: || exit 1; done'  # noqa: E501
_MDIR = 'for i in "$0"/*.img; do mdir -i "$i" :: || exit 1; done'


def full_disks() -> None:
    if not Path("psr.img").exists():
        with mdrdisk.create("psr.img") as disk:
            disk.add_all(library("one", 1))
        Path("organ").mkdir()
        for n in range(40):
            Path("organ", f"{n}.evt").write_bytes(songs.performance(f"Song {n}", 3000, n))
            Path("organ", f"{n}.b00").write_bytes(songs.b00(n, kinds=(0, 1)))
        with mdrdisk.create("organ.img", "electone") as disk:
            disk.add_all("organ")


def disk() -> None:
    full_disks()
    python = process(sys.executable, "-c", "pass")
    for image in ("psr.img", "organ.img"):
        ls, bare = times(41, process(MDRDISK, "ls", image), python)
        ratio(f"ls of {image} / python -c pass", ls, bare, 20, aim=7)
    report("ls, peak MB", peak_megabytes(MDRDISK, "ls", "psr.img"), 80)
    report("add of 60 songs, peak MB", peak_megabytes(MDRDISK, "add", "new.img", "one"), 80)
    for image in ("psr.img", "organ.img"):
        ls, check, recover = times(
            9,
            process(MDRDISK, "ls", image),
            process(MDRDISK, "check", image),
            process(MDRDISK, "recover", image, "-o", "out"),
            between=partial(shutil.rmtree, "out", ignore_errors=True),
        )
        ratio(f"check / ls, {image}", check, ls, 2)
        ratio(f"recover / ls, {image}", recover, ls, 5)

    def clear() -> None:
        for name in ("there.hfe", "back.img"):
            Path(name).unlink(missing_ok=True)

    process(MDRDISK, "convert", "psr.img", "psr.hfe")()
    ls, there, back = times(
        21,
        process(MDRDISK, "ls", "psr.img"),
        process(MDRDISK, "convert", "psr.img", "there.hfe"),
        process(MDRDISK, "convert", "psr.hfe", "back.img"),
        between=clear,
    )
    ratio("convert to HFE / ls", there, ls, 2)
    ratio("convert from HFE / ls", back, ls, 2, aim=1.3)


def no_slower_than_before() -> None:
    full_disks()
    one, usual = library("one", 1), library("usual", 100)
    song = next(one.rglob("*.MID"))
    process(MDRDISK, "add", "-i", "Full/", one)()
    process(MDRDISK, "add", "-i", "Midi/", one, "--for", "midi", "--size", "1440k")()
    shutil.copy("psr.img", "Full.img")
    for name in ("Full.img", "Full", "Midi"):
        process(MDRDISK, "rm", name, "60")()

    def afresh(start: str = "") -> None:
        for folder in ("work", os.environ["MDRDISK_STATE"]):
            shutil.rmtree(folder, ignore_errors=True)
        Path("work").mkdir()
        if start:
            (shutil.copytree if os.path.isdir(start) else shutil.copy)(start, f"work/{start}")

    for name in ("psr.img", "organ.img", "Midi"):
        no_slower(f"ls of {name}", 61, "ls", name)
    no_slower("add of a song to a new disk", 61, "add", "work/new.img", song, between=afresh)
    no_slower("add of 60 songs", 61, "add", "work/new.img", one, between=afresh)
    for name in ("Full.img", "Full", "Midi"):
        arguments = ("add", "-i", f"work/{name}", song)
        no_slower(f"add of a 60th song to {name}", 61, *arguments, between=partial(afresh, name))
    no_slower("pack of 6,000", 41, "pack", usual, "-o", "work", between=afresh)
    for name in _real_folders():
        arguments = ("pack", name, "-o", "work", "--for", "MX100B")
        no_slower(f"pack of {name} for an MX100B", 15, *arguments, between=afresh)


def folder() -> None:
    full_disks()
    for n in range(100):
        path = Path("hundred", f"{n}.mid")
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(songs.band(f"Song {n}", 22_000, n))
        path.with_suffix(".b00").write_bytes(songs.b00(n))
    process(MDRDISK, "add", "-i", "usb", "hundred", "--for", "stagea")()
    listings = (process(MDRDISK, "ls", name) for name in ("usb", "psr.img"))
    ratio("ls of a folder with 100 songs / of a full image", *times(15, *listings), 1.5)


def midi() -> None:
    sets = {"22 KB songs": [path.read_bytes() for path in library("one", 1).rglob("*.MID")]}
    if folder := os.environ.get("MDRDISK_BENCH_MIDI"):
        for path in Path(folder).glob("*.mid"):
            with suppress(Exception):  # only files that both can read
                mido.MidiFile(path)
                sets.setdefault("given files", []).append(path.read_bytes())
    for name, files in sets.items():
        theirs, ours = times(
            5,
            lambda files=files: [mido.MidiFile(file=io.BytesIO(data)) for data in files],
            lambda files=files: [Summary(data) for data in files],
        )
        ratio(f"mido / our summary, {name}", theirs, ours, 20, at_least=True)


def evt() -> None:
    def to_midi(data: bytes) -> bytes:
        return preparing.for_file(SongFile("a", "a.evt", data), ".mid")

    small, large = (songs.performance("Long", size, 1) for size in (74_000, 740_000))
    result = to_midi(large)
    ours, theirs, tenth = times(
        15,
        partial(to_midi, large),
        lambda: mido.MidiFile(file=io.BytesIO(result)),
        partial(to_midi, small),
    )
    ratio(f"EVT of {len(large) // 1000} KB to MIDI / mido reading it", ours, theirs, 2)
    ratio("ten times the events, time", ours, tenth, 12)
    peaks = []
    for data in (large, small):
        tracemalloc.start()
        to_midi(data)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    report("ten times the events, memory", peaks[0] / peaks[1], 12, of=f"{peaks[0] / 1e6:.0f} MB")


def pack() -> None:
    def clear() -> None:
        shutil.rmtree("stick", ignore_errors=True)
        Path("stick").mkdir()

    usual = library("usual", 100)
    command = (MDRDISK, "pack", "-o", "stick")
    mtools = process("sh", "-c", _MTOOLS, usual, "stick")
    seconds = times(15, process(*command, usual), mtools, between=clear)
    ratio("pack of 6,000 / mformat and mcopy", *seconds, 8, aim=2)
    clear()
    peak = peak_megabytes(*command, usual)
    report("pack of 6,000, peak MB with its workers", peak, 150)
    clear()
    larger = peak_megabytes(*command, library("large", 1000))
    report("pack of 60,000 / of 6,000, memory", larger / peak, 2, of=f"{larger:.0f} MB")
    shutil.rmtree("large")


def find() -> None:
    full_disks()
    for image in ("psr.img", "organ.img"):
        for name in ("thousand", "many"):
            shutil.rmtree(name, ignore_errors=True)
            Path(name).mkdir()
        for n in range(10_000):
            if n < 1000:
                shutil.copy(image, f"thousand/{n}.img")
            os.link(f"thousand/{n % 1000}.img", f"many/{n}.img")
        command = (MDRDISK, "find", "song 000017" if image == "psr.img" else "song 17")
        mdir = process("sh", "-c", _MDIR, "thousand")
        seconds = times(11, process(*command, "thousand"), mdir)
        ratio(f"find in 1,000 of {image} / mdir", *seconds, 1, aim=0.2)
    peak = peak_megabytes(*command, "thousand")
    report("find in 1,000, peak MB", peak, 150)
    report("find in 10,000 / in 1,000, memory", peak_megabytes(*command, "many") / peak, 2)


def disklavier() -> None:
    for n in range(1200):
        path = Path("piano", f"{n // 60:02}", f"{n}.mid")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(songs.band(f"Song {n}", 6000, n))
    process(MDRDISK, "add", "piano.img", "piano/00", "--for", "disklavier")()
    convert = partial(mdrdisk.convert, "piano.img", "midi/*.mid", force=True)
    command = process(MDRDISK, "convert", "piano.img", "midi/*.mid", "--force")
    results = convert().written
    ours, whole, theirs = times(7, convert, command, lambda: list(map(mido.MidiFile, results)))
    ratio("a full Disklavier disk to MIDI / mido reading it", ours, theirs, 1)
    ratio("the same as a command, with Python's start", whole, theirs, 1)

    def processor_seconds() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = processor_seconds()
    (wall,) = times(1, process(MDRDISK, "pack", "piano", "-o", "pianos", "--for", "disklavier"))
    ratio(
        "pack of 1,200 for it, cores in use", processor_seconds() - before, wall, 1.5, at_least=True
    )


def _real_folders() -> list[str]:
    """The real songs, if there are any."""
    Path("real").mkdir(exist_ok=True)
    for n, data in enumerate(music.real()):
        Path("real", f"{n}.mid").write_bytes(data)
    return ["real"] if music.real() else []


def real_pack() -> None:
    def read() -> None:
        for data in music.real():
            mido.MidiFile(file=io.BytesIO(data))

    clear = partial(shutil.rmtree, "pianos", ignore_errors=True)
    for name, model in product(_real_folders(), ("disklavier", "MX100B")):
        command = process(MDRDISK, "pack", name, "-o", "pianos", "--for", model)
        what = f"pack of {len(music.real())} real songs for {model} / mido reading"
        ratio(what, *times(5, command, read, between=clear), 1)


def electribe() -> None:
    pattern, header = e2pat_fields.blank().data, e2pat.header(sampler=True)
    Path("one.e2spat").write_bytes(header + pattern)
    Path("all.e2sallpat").write_bytes(header.ljust(0x10100, b"\0") + pattern * 250)
    shows = (process(MDRDISK, "show", name) for name in ("all.e2sallpat", "one.e2spat"))
    ratio("show of 250 patterns / of one", *times(9, *shows), 2)


def memory() -> None:
    """The largest and the longest MIDI files that the limits allow."""
    day = songs.smf(songs.note(0, 23 * 3600 * 2, 60), division=1)
    pieces = [songs.band("Large", 1_000_000, seed)[22:-4] for seed in range(0, 64, 4)]
    Path("day.mid").write_bytes(day)
    Path("large.mid").write_bytes(songs.smf(*(piece + b"\0\xff\x2f\0" for piece in pieces)))
    report("23 hours to EVT, peak MB", peak_megabytes(MDRDISK, "convert", "day.mid", "a.evt"), 150)
    report("show of 16 MB, peak MB", peak_megabytes(MDRDISK, "show", "large.mid"), 1000)
    for out, *options in (
        ("b.evt",),
        ("b.fil",),
        ("b.mid", "--smf0"),
        ("c.mid", "--for", "ep90"),
        ("c.evt", "--for", "EL-90"),
        ("d.evt", "--for", "EL-900"),
        ("c.fil", "--for", "MX100B"),
        ("d.mid", "--for", "Mark III"),
    ):
        start = time.perf_counter()
        peak = peak_megabytes(MDRDISK, "convert", "large.mid", out, *options, may_refuse=True)
        seconds = f"{time.perf_counter() - start:.0f} s"
        report(f"16 MB to {' '.join((out[2:], *options))}, peak MB", peak, 700, of=seconds)


def page() -> None:
    full_disks()
    measure("psr.img")


def windows() -> None:
    full_disks()
    under_wine.measure("psr.img")


def main() -> None:
    groups = {
        group.__name__: group
        for group in (
            disk,
            no_slower_than_before,
            folder,
            captures,
            midi,
            evt,
            arranging,
            musicianship,
            adjusting,
            pack,
            sticks,
            find,
            disklavier,
            real_pack,
            electribe,
            memory,
            sound,
            page,
            windows,
        )
    }
    home = os.getcwd()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["MDRDISK_STATE"] = os.path.join(scratch, "state")
        os.chdir(scratch)
        try:
            for name in sys.argv[1:] or groups:
                groups[name]()
        finally:
            os.chdir(home)


if __name__ == "__main__":
    main()
