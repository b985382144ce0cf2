"""What a stick's disks hold, and what its index says that they hold."""

import csv
import os
from pathlib import Path

from mdrdisk.operations.ls import ls


def _disks(stick):
    return [disk for disk in ls(stick, measure=False).disks if disk.image != stick]


def titles(stick="stick"):
    return [[row.song.title for row in disk.rows] for disk in _disks(stick)]


def listed(stick="stick"):
    return [
        (os.path.basename(disk.image), row.song.number, row.song.title, disk.album or "")
        for disk in _disks(stick)
        for row in disk.rows
    ]


def indexed(stick="stick", whole=False):
    with Path(stick, "index.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    plain = [(r["disk"], int(r["song"]), r["title"].removeprefix("'"), r["album"]) for r in rows]
    return rows if whole else plain
