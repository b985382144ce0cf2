"""A stand-in for Greaseweazle's `gw`, which prints what its version 1.23 prints.

`install` makes it a program. The file `floppy` is the disk in its drive, `gw.json` says what goes
wrong, and each command line is added to `gw.log`. It imports nothing of ours.
"""

import argparse
import json
import os
import sys
import time
from pathlib import Path

FILLER = b"-=[BAD SECTOR]=-" * 32
FLUX = "Raw Flux (93578 flux in 400.00ms)"
FAILURES = {
    "no disk": ("Command Failed: ReadFlux: No Index", 0),
    "no drive": ("Command Failed: Seek: Track 0 not found", 0),
    "protected": ("Command Failed: WriteFlux: Disk is Write Protected", 0),
    "no device": ("** FATAL ERROR:\nCannot find the Greaseweazle device", 1),
    "worn": ("T5.1: Writing Track (Verify Failure: Retry #1)\n"
             "** FATAL ERROR:\nFailed to verify Track 5.1", 1),
    "odd": ("Command Failed: GetFluxStatus: Flux Overflow", 0),
    "interrupted": ("", 0),
}  # fmt: skip


def install(folder="."):
    """Return the program's path."""
    words = f'"{sys.executable}" "{Path(__file__).resolve()}" "{Path(folder).resolve()}"'
    is_windows = sys.platform == "win32"
    program = Path(folder, "gw program", "gw.bat" if is_windows else "gw").resolve()
    program.parent.mkdir()
    program.write_text(f"@{words} %*\n" if is_windows else f'#!/bin/sh\nexec {words} "$@"\n')
    program.chmod(0o755)
    behave()
    return str(program)


def behave(**how):
    """`bad` sectors; and a listed `failure`, "hang" or "pause", in a `verb`, at a `track`."""
    Path("gw.json").write_text(json.dumps(how))


def calls():
    return [json.loads(line) for line in Path("gw.log").read_text().splitlines()]


def say(line):
    print(line, file=sys.stderr, flush=True)


def fail_if_due(how, asked, track):
    if how.get("failure") and (how.get("verb", asked.verb), how.get("track", 0)) == (
        asked.verb,
        track,
    ):
        if how["failure"] == "pause":
            return time.sleep(1.5)
        if how["failure"] == "hang":
            time.sleep(8)
        words, status = FAILURES.get(how["failure"], ("", 0))
        say(words)
        sys.exit(status)


def read(asked, how, floppy):
    has = len(floppy) // 512 // 160
    per_track = {"ibm.720": 9, "ibm.1440": 18}.get(asked.format, has)
    cylinders = list(map(int, asked.tracks[2:].split(","))) if asked.tracks else range(80)
    image, found = bytearray(FILLER * 160 * per_track), 0
    Path(asked.file).write_bytes(b"")
    say(f"Reading c=0-79:h=0-1 revs=2\nFormat {asked.format}")
    for track in (2 * cylinder + head for cylinder in cylinders for head in (0, 1)):
        fail_if_due(how, asked, track)
        name, numbers = f"T{track // 2}.{track % 2}", range(track * has, (track + 1) * has)
        good = [n for n in numbers if has == per_track and n not in how.get("bad", ())]
        line = f"{name}: IBM MFM ({len(good)}/{per_track} sectors) from {FLUX}"
        say(line if per_track else f"{name}: IBM Empty from {FLUX}")
        if missing := per_track - len(good):
            say(f"{line} (Retry #1.1)\n{name}: Giving up: {missing} sectors missing")
        for n in good:
            image[n * 512 : n * 512 + 512] = floppy[n * 512 : n * 512 + 512]
        found += len(good)
    if total := 2 * len(cylinders) * per_track:
        say("Cyl-> 0\nH. S: 0123\n0. 0: ..X.")
        say(f"Found {found} sectors of {total} ({100 * found // total}%)")
    Path(asked.file).write_bytes(image)


def write(asked, how, floppy):
    size = {"ibm.720": 737_280, "ibm.1440": 1_474_560}[asked.format]
    image, step = Path(asked.file).read_bytes()[:size], size // 160  # cut short, and not a word
    floppy = bytearray(floppy if len(floppy) == size else size)
    try:
        for track in range(160):
            say(f"T{track // 2}.{track % 2}: Writing Track (Flux: 200.00ms period)")
            fail_if_due(how, asked, track)
            floppy[track * step : (track + 1) * step] = image[track * step : (track + 1) * step]
    finally:
        if track:
            Path("floppy").write_bytes(floppy)
    say("All tracks verified")


def main(folder, *arguments):
    os.chdir(folder)
    with open("gw.log", "a") as log:
        print(json.dumps(arguments), file=log)
    parser = argparse.ArgumentParser()
    parser.add_argument("verb", choices=["read", "write"])
    for option in ("--format", "--drive", "--retries", "--tracks", "file"):
        parser.add_argument(option)
    asked, how = parser.parse_args(arguments), json.loads(Path("gw.json").read_text())
    {"read": read, "write": write}[asked.verb](asked, how, Path("floppy").read_bytes())


if __name__ == "__main__":
    main(*sys.argv[1:])
