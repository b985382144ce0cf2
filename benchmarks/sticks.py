"""Coming back to a stick: packing it again, updating it, and putting many disks on it."""

import shutil
from functools import partial
from pathlib import Path

import mdrdisk
from benchmarks import music
from benchmarks.measuring import MDRDISK, peak_megabytes, process, ratio, report, times
from tests.support import songs

_clear = partial(shutil.rmtree, "kept", ignore_errors=True)


def _library(name: str, files: list[bytes]) -> Path:
    for n, data in enumerate(files):
        path = Path(name, f"{n // 30:03}", f"{n}.mid")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    return Path(name)


def _different(count: int) -> Path:
    """No two of these songs have the same notes."""
    return _library(f"{count} songs", [songs.band(f"Song {n}", 6000, n) for n in range(count)])


def _again() -> None:
    libraries = {"300 songs": _different(300)}
    if music.real():
        libraries[f"{len(music.real())} real songs"] = _library("played", music.real())
    for name, folder in libraries.items():
        pack = process(MDRDISK, "pack", folder, "-o", "kept", "--for", "MX100B")
        first, again = times(5, lambda pack=pack: (_clear(), pack()), pack)
        ratio(f"pack again / at first, {name}, MX100B", again, first, 0.2)


def _ten_times() -> None:
    seconds = []
    for folder in (_different(300), _different(3000)):
        pack = (MDRDISK, "pack", folder, "-o", "kept")
        changed = sorted(folder.rglob("*0.mid"))

        def update(pack: tuple[str | Path, ...] = pack, changed: list[Path] = changed) -> None:
            for path in changed:
                path.write_bytes(path.read_bytes() + b"\0")
            process(*pack, "--update")()

        seconds.append(
            times(
                3,
                lambda pack=pack: (_clear(), process(*pack)()),
                process(*pack),
                update,
                process(MDRDISK, "find", "--duplicates", folder, "kept"),
            )
        )
    names = ("pack", "pack again", "update of a tenth", "find --duplicates")
    for name, few, many in zip(names, *seconds, strict=True):
        ratio(f"3,000 songs / 300, {name}", many, few, 12)


def _put() -> None:
    _clear()
    Path("disks").mkdir()
    mdrdisk.add("full.img", sorted(music.library("one", 1).rglob("*.MID"))[:59])
    for n in range(300):
        Path("own.mid").write_bytes(songs.band(f"Song {n}", 500, n))
        mdrdisk.add(shutil.copy("full.img", f"disks/{n}.img"), "own.mid")
    disks = sorted(Path("disks").iterdir())
    report("put of 300 disks, peak MB", peak_megabytes(MDRDISK, "put", *disks, "-o", "kept"), 120)
    for folder in ("disks", "kept"):
        shutil.rmtree(folder)


def sticks() -> None:
    _again()
    _ten_times()
    _put()
